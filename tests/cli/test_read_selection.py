"""Dates, filters, duplicates, stacks, weights and the backtest's rows."""
import datetime

import pytest

import helpers as h
import village as v


@pytest.fixture
def village(tmp_path):
    return v.Village(tmp_path)


DAYS = [datetime.datetime(2022, 12, 20, 21, 5) + datetime.timedelta(days=i) for i in range(v.COUNT)]
PERIOD = ["--since", "2023-01-02", "--until", "2023-01-11"]
IN_PERIOD = ["ok" if 13 <= i <= 22 else "outside_period" for i in range(v.COUNT)]


def dated(form):
    return [day.strftime(form) for day in DAYS]


@pytest.mark.parametrize("cells", [
    *map(dated, [
        "%Y-%m-%d", "%Y-%m-%dT%H:%M:%S-05:00", "%d/%m/%Y", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y",
        "%d-%b-%Y", "%Y%m%d"]), [44915.88 + i for i in range(v.COUNT)],
    [1671570300000 + 86400000 * i for i in range(v.COUNT)]], ids=lambda cells: str(cells[0]))
def test_period_includes_both_ends(village, cells):
    result = village.run(v.table(Fecha=cells, last_update=["2024-01-01"] * v.COUNT), *PERIOD)
    assert result.statuses == IN_PERIOD and result.summary["date_field"] == "Fecha"


def test_open_order_is_an_error_only_when_dates_are_needed(village):
    rows = v.table(date=["03/01/2023", "01/03/2023"] * 15)
    assert "--date-format" in village.refuse(rows, *PERIOD)
    result = village.run(rows)
    assert "--date-format" in result.warnings and result.summary["date_field"] is None
    assert village.run(rows, *PERIOD, "--date-format",
                       "dmy").statuses[:2] == ["ok", "outside_period"]
    assert village.run(rows, *PERIOD, "--date-format",
                       "%m/%d/%Y").statuses[:2] == ["outside_period", "ok"]
    assert "gives no order" in village.refuse(rows, "--date-format", "soon", status=2)


def test_bad_dates_matter_only_with_a_period(village):
    rows = v.table(date=["", "31/02/2023", "soon"] + dated("%d/%m/%Y")[3:])
    assert village.run(rows, *PERIOD).statuses == ["bad_date"] * 3 + IN_PERIOD[3:]
    village.run(rows).assert_in_place()


def test_period_needs_one_date_field(village):
    rows = v.table(a=dated("%F"), b=dated("%F")[::-1], year=[2023] * v.COUNT)
    assert "--date-field" in village.refuse(rows, *PERIOD)
    assert village.run(rows, *PERIOD, "--date-field", "a").statuses == IN_PERIOD
    assert "holds no dates" in village.refuse(rows, *PERIOD, "--date-field", "id")


def test_filtered_rows_keep_their_place(village):
    rows = v.table(**{"Straße name": v.NAMES, "day": dated("%d/%m/%Y")})
    result = village.run(rows, "--accidents-where",
                         "\"Straße name\" <> 'Süd' AND day >= '2023-01-01'")
    assert result.statuses == [
        "ok" if i >= 12 and i % 3 != 1 else "excluded" for i in range(v.COUNT)]
    assert "Its fields: id" in village.refuse(rows, "--accidents-where", "colour = 1", status=2)
    assert "no row passes" in village.refuse(rows, "--accidents-where", "id < 0")


def test_filter_on_many_rows(village):
    rows = [["id", "lon", "lat"]] + [[i, *v.DEGREES[i % v.COUNT]] for i in range(9000)]
    result = village.run(rows, "--accidents-where", "id % 7 = 0", count=9000)
    assert [row["id"] for row in result.rows if row["status"] == "ok"] == list(range(0, 9000, 7))


def test_one_row_per_casualty(village):
    rows = v.table()
    rows += [
        rows[1], rows[1], ["", *rows[2][1:]], ["", *rows[2][1:]], ["77", "", ""],
        ["77", *rows[3][1:]]]
    result = village.run(rows, "--id-field", "id", count=36)
    assert result.statuses[v.COUNT:] == [
        "duplicate", "duplicate", "ok", "ok", "no_coordinates", "ok"]
    assert "duplicates" not in result.warnings


def test_ids_that_restart_in_each_file_are_reported(village):
    other = village.write([["id", "lon", "lat"]] + [[i + 1, *at]
                                                    for i, at in enumerate(v.DEGREES[::-1])],
                          "b.csv")
    result = village.run(v.table(), "--accidents", other, "--id-field", "id", count=60)
    assert "over 100 m" in result.warnings


def test_fallback_coordinate(village):
    lon, lat = (round(value, 6) for value in v.local([(300, 300)], 4326)[0])
    rows = v.table() + [[0, lon, lat]] * 200 + [[0, *v.DEGREES[0]]] * 5
    result = village.run(rows, count=235)
    assert [stack["accidents"] for stack in result.summary["stacks"]] == [200, 6]
    assert result.warnings.count(
        "--exclude-at") == 1 and f"--exclude-at {lon},{lat}" in result.warnings
    for place in f"{lon},{lat}", "600300,510300":
        result = village.run(rows, f"--exclude-at={place}", count=235)
        assert result.statuses == ["ok"] * 30 + ["excluded"] * 200 + ["ok"] * 5
        assert "--exclude-at" not in result.warnings
    assert "no accident lies at" in village.run(v.table(), "--exclude-at", "1,2").warnings
    assert "not a coordinate" in village.refuse(rows, "--exclude-at", "here", status=2)


def test_every_value_needs_a_weight(village):
    rows = v.table(severity=["SOLO DAÑOS", '"Herido, grave"', ""] * 10, cost=[-1] + [2.5] * 29)
    options = ["--weight-field", "severity", "--weights"]
    message = village.refuse(rows, *options, "solo danos=1")
    assert "no weight: Herido, grave, (blank)." in message
    assert "found: SOLO DAÑOS, Herido" in message
    village.run(rows, *options, "solo danos=1, herido, grave = 2.5,(blank)=0").assert_in_place()
    assert "no weight: -1." in village.refuse(rows, "--weight-field", "cost")
    assert "cannot read" in village.refuse(rows, *options, "a=-1", status=2)
    assert "two weights" in village.refuse(rows, *options, "a=1,Á=2", status=2)


def test_backtest_from(village):
    rows = v.table(date=dated("%F"))
    result = village.run(rows, "--backtest-from", "2023-01-10")
    assert result.statuses == ["ok"] * 21 + ["outside_period"] * 9
    assert result.summary["backtest_accidents"] == 9
    for until, later in ("2023-01-05", 9), ("2023-01-12", 3):
        result = village.run(rows, "--backtest-from", "2023-01-10", "--until", until)
        assert result.summary["backtest_accidents"] == later
    assert "earlier date" in village.refuse(rows, "--backtest-from", "2024-01-01")


def test_backtest_file_takes_the_options_that_suit_it(village):
    later = h.write_layer(village.folder / "later.gpkg", v.points(),
                          id=[i // 2 for i in range(v.COUNT)])
    result = village.run(v.table(date=dated("%F"),
                                 cost=[1] * v.COUNT), *PERIOD, "--backtest", later, "--id-field",
                         "id", "--weight-field", "cost", "--x-field", "lon", "--y-field", "lat")
    assert result.summary[
        "backtest_accidents"] == 15 and "--weight-field does not apply" in result.warnings
