"""Kernel intensity against fine quadrature."""
import numpy as np
import pytest
from shapely import wkb

import oracles
from helpers import ORIGIN, geometries, line, point, rows, run, write_layer

STREETS = [[(0, 0), (300, 0), (310, 4), (318, 15), (320, 400)], [(300, 0), (900, -300)],
           [(0, 0), (0, 200), (3, 203), (6, 204), (250, 210)], [(40000, 0), (40100, 50)]]
SEGMENTS = [pair for street in STREETS for pair in zip(street, street[1:])]


def run_streets(tmp_path, *options):
    random = np.random.default_rng(1)
    ends = np.array(SEGMENTS)[random.integers(0, len(SEGMENTS), 60)]
    places = ends[:, 0] + (ends[:, 1] - ends[:, 0]) * random.random((60, 1))
    output = tmp_path / "out.gpkg"
    summary = run(write_layer(tmp_path / "roads.gpkg", [line(*street) for street in STREETS]),
                  write_layer(tmp_path / "accidents.gpkg", [point(*xy) for xy in places]), output,
                  *options)
    return summary, places, output


@pytest.mark.parametrize("correction", ["uniform", "diggle"])
@pytest.mark.parametrize("sigma", [20, 150, 20000])
def test_every_piece_and_accident_matches(tmp_path, sigma, correction):
    _, places, output = run_streets(tmp_path, "--bandwidth", sigma, "--correction", correction)
    middles = [wkb.loads(bytes(shape.ExportToWkb())).interpolate(0.5, normalized=True).coords[0]
               for shape in geometries(output, "roads")]
    targets = np.vstack([places, np.subtract(middles, ORIGIN)])
    expected = oracles.intensity(SEGMENTS, places, targets, sigma, correction == "diggle")
    written = [row["intensity"] for layer in ("accidents", "roads") for row in rows(output, layer)]
    assert written == pytest.approx(expected, rel=0.004, abs=1e-5 * expected.max())


def test_diggle_integrates_to_the_accidents(tmp_path):
    _, places, output = run_streets(tmp_path, "--bandwidth", 50, "--correction", "diggle")
    total = sum(row["intensity"] * row["length"] for row in rows(output, "roads")) / 1000
    assert total == pytest.approx(len(places), rel=0.01)


def test_scott_is_the_default(tmp_path):
    summary, places, _ = run_streets(tmp_path)
    expected = np.sqrt(places.std(axis=0, ddof=1).prod()) * len(places) ** (-1 / 6)
    assert summary["bandwidth"] == pytest.approx(expected)


def test_piece_length_is_a_limit(tmp_path):
    _, _, output = run_streets(tmp_path, "--piece-length", 7)
    assert max(row["length"] for row in rows(output, "roads")) <= 7 + 1e-9


def test_one_straight_road_has_a_bandwidth(tmp_path):
    output = tmp_path / "out.gpkg"
    run(write_layer(tmp_path / "roads.gpkg", [line((0, 0), (1000, 0))]),
        write_layer(tmp_path / "accidents.gpkg", [point(x, 0) for x in range(5, 1000, 10)]), output)
    middle = rows(output, "accidents")[50]
    assert middle["intensity"] == pytest.approx(100, rel=0.01)
