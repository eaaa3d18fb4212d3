"""Usage, exit statuses, what is printed, and config files."""
import datetime
import json
import os
import pty
import subprocess

import numpy as np
import pytest

from helpers import (PROGRAM, grid, point, points_on_grid, polygon, roadspot, run_table,
                     write_layer)


@pytest.fixture(name="town")
def town_fixture(tmp_path):
    """The arguments of a small run."""
    places = points_on_grid(np.random.default_rng(1), 90)
    accidents = [point(*xy) for xy in places] + [point(50, 2000)] * 6 + [None] * 4
    return ["run", "--roads", write_layer(tmp_path / "roads.gpkg", grid()),
            "--accidents", write_layer(tmp_path / "accidents.gpkg", accidents),
            "-o", tmp_path / "out.gpkg"]


@pytest.mark.parametrize("options, words", [
    (["--bandwith", "5"], "Did you mean --bandwidth?"),
    (["--frobnicate"], "unknown option --frobnicate"),
    (["--k", "0"], "from 1 to 1000 or auto"),
    (["--k", "2.5"], "whole number"),
    (["--k-max", "1e9"], "--k-max"),
    (["--simulations", "100.000"], "whole number"),
    (["--bandwidth", "12,5"], "decimal point"),
    (["--bandwidth", "nan"], "--bandwidth"),
    (["--snap-distance", "-1"], "--snap-distance"),
    (["--borders", "half"], "cut|open"),
    (["--since", "2023-02-30"], "--since takes a date"),
    (["--since", "2024-01-01", "--until", "2023-01-01"], "later than"),
    (["--seed"], "needs a value"),
    (["--zones", "--json"], "--zones needs a value"),
    (["--weights", "A=1"], "--weight-field"),
    (["--covariate", "x"], "--test"),
    (["extra.csv"], "follows no option"),
])
def test_wrong_usage_is_status_2(town, options, words):
    result = roadspot(*town, *options, status=2)
    assert words in result.stderr and result.stderr.count("roadspot:") == 1
    assert result.stdout == "" and not town[-1].exists()


@pytest.mark.parametrize("arguments", [[], ["walk"], ["run"], ["merge", "-o", "x.gpkg"],
                                       ["simulate", "--roads", "x.shp", "-o", "x.gpkg"]])
def test_an_incomplete_command_is_status_2(arguments):
    assert roadspot(*arguments, status=2).stderr


def test_a_failure_names_its_cause_and_keeps_the_output(town, tmp_path):
    roadspot(*town)
    far = (700000, 900000)
    elsewhere = write_layer(tmp_path / "far.gpkg", [point(i, i, far) for i in range(30)])
    far_zones = write_layer(tmp_path / "far_zones.gpkg",
                            [polygon((0, 0), (9, 0), (0, 9), origin=far)], name=["a"])
    before = town[-1].read_bytes(), sorted(os.listdir(tmp_path))
    roads, accidents = town[2], town[4]
    for options, words in [
        (["--roads", tmp_path / "no.shp", "--accidents", accidents], "no.shp"),
        (["--roads", accidents, "--accidents", accidents], "accidents.gpkg"),
        (["--roads", roads, "--accidents", roads], "roads.gpkg"),
        (["--roads", roads, "--accidents", accidents, "--id-field", "nope"], "nope"),
        (["--roads", roads, "--accidents", elsewhere], "far.gpkg"),
        (["--roads", roads, "--accidents", accidents, "--zones", far_zones], "far_zones.gpkg"),
        (["--roads", roads, "--accidents", accidents, "--max-rejected", 9.9], "10.0%"),
        (["--roads", roads, "--accidents", accidents, "--piece-length", 1e-5], "--piece-length"),
        (["--roads", roads, "--accidents", accidents, "--bandwidth", 1e-5], "--bandwidth"),
    ]:
        result = roadspot("run", *options, "-o", town[-1], status=1)
        errors = [text for text in result.stderr.split("roadspot: ")[1:]
                  if not text.startswith("warning")]
        assert len(errors) == 1 and words in errors[0], result.stderr
        assert (town[-1].read_bytes(), sorted(os.listdir(tmp_path))) == before
    roadspot(*town, "--max-rejected", 10)


def test_json_and_the_run_table_agree(town):
    result = roadspot(*town, "--json", "--timings", "--k=7")
    summary, table = json.loads(result.stdout), run_table(town[-1])
    expected = {"format_version": 1, "k": 7, "snap_distance": 50, "accident_rows": 100,
                "status_ok": 90, "status_too_far": 6, "status_no_coordinates": 4, "components": 1,
                "network_length": 8400}
    for key, value in expected.items():
        assert summary[key] == float(table[key]) == value
    assert summary["roads"] == [table["roads"]] == [str(town[2])]
    assert summary["warnings"] == [table[key] for key in table if key.startswith("warning_")]
    assert all(stage["stage"] in result.stderr for stage in summary["stages"])


def test_the_name_of_another_format_is_warned_of(town):
    assert "in spite of its name" not in roadspot(*town).stderr
    assert "in spite of its name" in roadspot(*town[:-1], town[-1].with_suffix(".shp")).stderr


def test_quiet_prints_no_summary(town):
    assert "90 ok" in roadspot(*town).stdout
    assert roadspot(*town, "--quiet").stdout == ""


def test_the_bar_shows_only_on_a_terminal(town):
    assert "\r" not in subprocess.run([PROGRAM, *town], capture_output=True).stderr.decode()
    screen, terminal = pty.openpty()
    with subprocess.Popen([PROGRAM, *town], stderr=terminal, stdout=subprocess.DEVNULL) as process:
        os.close(terminal)
        shown = b""
        try:
            while chunk := os.read(screen, 4096):
                shown += chunk
        except OSError:  # Linux ends a terminal's stream with EIO.
            os.close(screen)
    assert process.returncode == 0 and b"100%" in shown


def test_progress_lines_never_go_back(town):
    lines = roadspot(*town, "--progress").stderr.splitlines()
    percents = [int(text.split()[1]) for text in lines if text.startswith("progress:")]
    assert percents == sorted(percents) and (percents[0], percents[-1]) == (0, 100)


@pytest.mark.parametrize("command", [[], ["run"], ["simulate"], ["merge"]])
def test_help_has_examples(command):
    text = roadspot(*command, "--help").stdout
    assert "Examples:" in text and max(map(len, text.splitlines())) <= 100


def options_in_force(*arguments):
    return json.loads(roadspot("run", "--dry-run", *arguments).stdout)


CONFIG = """\
# Nightly run
[run]
roads = data/roads.shp   ; beside this file
accidents = "data/año 2022.csv"
    accidents = /srv/feeds/2023.csv
Snap_Distance: 30
accidents-where = "class" = 'a ; b'
node-crossings
since = 90d
"""


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                               ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_a_config_gives_options(tmp_path, encoding, newline):
    config = tmp_path / "city.ini"
    config.write_bytes(CONFIG.replace("\n", newline).encode(encoding))
    options = options_in_force("--config", config)
    assert options["roads"] == [f"{tmp_path}/data/roads.shp"]
    assert options["accidents"] == [f"{tmp_path}/data/año 2022.csv", "/srv/feeds/2023.csv"]
    assert (options["snap_distance"], options["node_crossings"]) == (30, True)
    assert options["accidents_where"] == "\"class\" = 'a ; b'"
    age = datetime.date.today() - datetime.date.fromisoformat(options["since"])
    assert age.days in (90, 91)


def test_the_command_line_wins(tmp_path):
    config = tmp_path / "city.ini"
    config.write_text(CONFIG + f"weight-field = {'x' * 3000}\n", encoding="utf-8")
    options = options_in_force("--accidents", "new.csv", "--config", config, "--snap-distance", 5,
                               "--node-crossings=no")
    assert (options["accidents"], options["snap_distance"]) == (["new.csv"], 5)
    assert (options["node_crossings"], options["weight_field"]) == (False, "x" * 3000)


@pytest.mark.parametrize("text, words", [
    ("bandwith = 3", "Did you mean"), ("k = many", "--k takes"), ("k 5", "name = value"),
    ("snap-distance = 40", "already set on line 6"), ("zones =", "needs a value"),
    ("config = other.ini", "cannot name another")])
def test_a_config_error_gives_the_line(tmp_path, text, words):
    config = tmp_path / "city.ini"
    config.write_bytes((CONFIG + text).replace("\n", "\r\n").encode())
    message = roadspot("run", "--config", config, status=2).stderr
    assert f"{config}:10: " in message and words in message


def test_a_password_is_not_recorded():
    options = options_in_force("--roads", "PG:dbname=city password=secret user=x",
                               "--accidents", "a.csv")
    assert options["roads"] == ["PG:dbname=city password=****** user=x"]
