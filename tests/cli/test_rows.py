"""Rows that are one accident, rows that are unusable, and `roadspot check`."""
import json
from datetime import date, timedelta

import pytest

import helpers as h
import village as v

HEADER = ["Num_Acc", "date", "lon", "lat", "role", "harm"]
DAYS = [str(date(2022, 12, 1) + timedelta(3 * i)) for i in range(v.COUNT)]
DRIVERS = [[500 + i, DAYS[i], *v.DEGREES[i], "driver", 1] for i in range(v.COUNT)]
PEOPLE = DRIVERS + [[*row[:4], "pedestrian", 5] for row in DRIVERS[:12]]


@pytest.fixture(name="command")
def command_fixture(tmp_path):
    roads = h.write_layer(tmp_path / "roads.gpkg", v.streets())

    def command(name, *options, header=HEADER, **files):
        for file, rows in files.items():
            (tmp_path / f"{file}.csv").write_text(v.text([header, *rows]), "utf-8")
            options += ("--backtest" if file == "later" else "--accidents", f"{file}.csv")
        return h.roadspot(name, "--roads", roads, *options, cwd=tmp_path)
    return command


@pytest.fixture(name="check")
def check_fixture(command):
    def check(*options, **files):
        summary = json.loads(command("check", "--json", *options, **files).stdout)
        return summary, "\n".join(summary["warnings"])
    return check


def test_one_row_per_person_is_counted_once(check):
    summary, warnings = check(a=PEOPLE)
    assert (summary["status_ok"], summary["id_field_found"], warnings) == (30, "Num_Acc", "")
    assert check("--id-field", "none", a=PEOPLE)[0]["status_ok"] == 42


def test_doubtful_repeats_get_a_warning(check):
    summary, warnings = check(a=PEOPLE, header=["azonosito", *HEADER[1:]])
    assert summary["status_ok"] == 42 and '--id-field "azonosito"' in warnings
    summary, warnings = check(a=[row[1:] for row in PEOPLE], header=HEADER[1:])
    assert summary["status_ok"] == 42 and "12 of 42 rows repeat" in warnings


def test_accidents_that_share_a_place_and_day_all_count(check):
    twins = [[900 + i, *row[1:]] for i, row in enumerate(DRIVERS[:3])]
    for files in {"a": DRIVERS + twins}, {"a": DRIVERS, "b": twins}:
        summary, warnings = check(**files)
        assert (summary["status_ok"], warnings) == (33, "")


def test_an_id_of_several_fields(check):
    rows = [[row[0] % 15, *row[1:5], 2000 + (row[0] - 500) // 15] for row in PEOPLE]
    summary, warnings = check("--id-field", "an, id", a=rows, header=["id", *HEADER[1:5], "an"])
    assert (summary["status_ok"], warnings) == (30, "")


def test_a_filter_sees_every_row(command, tmp_path):
    for where in "role = 'pedestrian'", "role = 'driver' AND Num_Acc < 512":
        command("run", "-o", "out.gpkg", "--accidents-where", where, a=PEOPLE)
        statuses = [row["status"] for row in h.rows(tmp_path / "out.gpkg", "accidents")]
        assert [statuses.count(name) for name in ("ok", "duplicate", "excluded")] == [12, 12, 18]


def test_overlapping_files_without_ids(check):
    rows, header = [row[1:] for row in DRIVERS], HEADER[1:]
    summary, _ = check(a=rows[:20], b=rows[12:], header=header)
    assert summary["status_ok"] == 30 and "b.csv repeats 8 rows of a.csv" in summary["finding_1"]
    twins = rows + rows[:1]
    assert check(a=twins, b=twins, header=header)[0]["status_ok"] == 31
    revised = [[*row[:4], 2] for row in rows[12:]]
    summary, warnings = check(a=rows[:20], b=revised, header=header)
    assert summary["status_ok"] == 38 and "--id-field" in warnings


def test_a_backtest_that_overlaps_the_fit(check):
    assert check(a=DRIVERS[:20], later=DRIVERS[20:])[1] == ""
    warnings = check(a=DRIVERS[:20], later=DRIVERS[14:])[1]
    assert "6 of the backtest's 16 accidents repeat fitted ones" in warnings
    assert "overlaps the fitted period" in check(a=DRIVERS[::2], later=DRIVERS[1::2])[1]


def test_unusable_rows_are_told_by_file_and_cause(check):
    far = v.local([(5000, 5000)], 4326)[0]
    losses = [[1, DAYS[0], "", "", "driver", 1], [2, DAYS[0], *far, "driver", 1]]
    assert check(a=DRIVERS + losses)[1] == ""
    warnings = check(a=DRIVERS[:22], b=DRIVERS[22:] + losses)[1]
    assert "b.csv: 2 of 10 rows (20%) are unusable: 1 without coordinates, 1 too far" in warnings
    assert "a.csv" not in warnings


def test_check_writes_nothing_and_says_what_run_records(command, tmp_path):
    rows = PEOPLE + [[i, DAYS[0], "", "", "driver", 1] for i in range(9)]
    result = command("check", "-o", "out.gpkg", "--report", "out.html", a=rows)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "roads.gpkg"]
    assert "1 doubt:" in result.stdout and "Wrote" not in result.stdout and not result.stderr
    command("run", "-o", "out.gpkg", a=rows)
    facts = h.run_table(tmp_path / "out.gpkg")
    assert "Num_Acc" in facts["finding_1"]
    assert facts["finding_1"] in result.stdout and facts["warning_1"] in result.stdout
    assert "Nothing in the inputs is in doubt" in command("check", a=DRIVERS).stdout
