"""A caller without signals, such as the QGIS plugin on Windows, stops a run by a closed pipe."""
import os
import subprocess

from helpers import PROGRAM, roadspot
from outputs import Town


def start(town, output):
    arguments = town.arguments(output, "--progress", "--piece-length", "0.1")
    return subprocess.Popen([PROGRAM, *map(str, arguments)], stdin=subprocess.PIPE,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                            env={**os.environ, "ROADSPOT_STOP_WITH_STDIN": "1"})


def test_the_end_of_input_stops_a_run_and_leaves_the_earlier_output(tmp_path):
    town, output = Town(tmp_path / "town"), tmp_path / "out.gpkg"
    roadspot(*town.arguments(output))
    before = output.read_bytes()
    with start(town, output) as process:
        assert process.stderr.readline().startswith("progress")
        assert "roadspot: stopped" in process.communicate()[1]
    assert process.returncode == 1 and output.read_bytes() == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.gpkg", "town"]


def test_an_open_input_does_not_keep_a_finished_run_alive(tmp_path):
    with start(Town(tmp_path / "town"), tmp_path / "out.gpkg") as process:
        process.stderr.read()
        assert process.wait() == 0


def test_unasked_the_input_is_ignored(tmp_path):
    roadspot(*Town(tmp_path / "town").arguments(tmp_path / "out.gpkg"), stdin=subprocess.DEVNULL)
