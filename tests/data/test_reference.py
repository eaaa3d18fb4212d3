"""Agreement with spatstat, and with the published study."""
import csv
import subprocess
import sys

import numpy as np
import pytest

from helpers import PROGRAM, ROOT, rows, run


def read(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(table, field):
    return np.array([float(row[field]) for row in table])


def run_chicago(shared, tmp_path, *options):
    points, output = shared / "reference" / "chicago_points.csv", tmp_path / "out.gpkg"
    summary = run(shared / "data" / "study" / "chicago.gpkg", points, output, *options)
    return summary, rows(output, "accidents"), read(points)


@pytest.mark.parametrize("k", [1, 5, 10, 35])
def test_distances_and_volumes(shared, tmp_path, k):
    _, written, expected = run_chicago(shared, tmp_path, "--k", k)
    for ours, theirs in (("knn_distance", f"distance_{k}"), ("knn_volume", f"volume_{k}")):
        assert column(written, ours) == pytest.approx(column(expected, theirs), abs=1e-6, rel=0)


def test_mixture_and_bandwidth(shared, tmp_path):
    summary, _, _ = run_chicago(shared, tmp_path, "--k", 10)
    (zone,), (curve,) = (rows(tmp_path / "out.gpkg", table) for table in ("zones", "k_selection"))
    assert [zone["feature_share"], zone["feature_rate"], zone["clutter_rate"], curve["entropy"],
            summary["bandwidth"]] == pytest.approx([0.390600, 68.6984, 13.3583, 7.9531, 87.6708],
                                                   rel=1e-4)
    assert zone["features"] == 231


@pytest.mark.parametrize("correction", ["uniform", "diggle"])
def test_intensity(shared, tmp_path, correction):
    _, written, expected = run_chicago(shared, tmp_path, "--bandwidth", 60,
                                       "--correction", correction)
    assert column(written, "intensity") / 1000 == pytest.approx(
        column(expected, f"intensity_{correction}"), rel=0.01)


def test_planar_scores(shared, tmp_path):
    points, output = shared / "reference" / "planar_points.csv", tmp_path / "out.gpkg"
    run(None, points, output, "--metric", "planar", "--k", 10)
    written, expected = rows(output, "accidents"), read(points)
    assert column(written, "feature_score") == pytest.approx(column(expected, "score"), abs=1e-4)
    assert [row["class"] for row in written] == [row["class"] for row in expected]


def test_a_short_study(shared, monkeypatch):
    monkeypatch.setenv("ROADSPOT_LIBRARY", str(PROGRAM.parent / "libroadspot.so"))
    result = subprocess.run(
        [sys.executable, ROOT / "scripts" / "study" / "study.py", shared / "data" / "study",
         "--patterns", "20", "--designs", "1.1", "2.1", "3.1", "4.2"],
        capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "4 designs" in result.stdout
