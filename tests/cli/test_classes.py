"""The mixture, the choice of K, passes and the planar metric."""
import numpy as np
import pytest
from scipy.spatial import cKDTree

import oracles
from helpers import grid, line, point, points_on_grid, polygon, rows, run, write_layer


def run_on_grid(tmp_path, places, *options):
    output = tmp_path / "out.gpkg"
    summary = run(write_layer(tmp_path / "roads.gpkg", grid()),
                  write_layer(tmp_path / "accidents.gpkg", [point(*xy) for xy in places]), output,
                  *options)
    return summary, rows(output, "accidents"), rows(output, "zones")[0]


def with_a_busy_corner(seed):
    random = np.random.default_rng(seed)
    return points_on_grid(random, 300) + points_on_grid(random, 200, blocks=2)


def column(table, field):
    return np.array([row[field] for row in table])


@pytest.mark.parametrize("seed, k", [(1, 1), (2, 3), (3, 8), (4, 20), (5, 35)])
def test_the_fit_is_that_of_plain_em(tmp_path, seed, k):
    _, accidents, zone = run_on_grid(tmp_path, with_a_busy_corner(seed), "--k", k)
    share, high, low, scores = oracles.mixture(column(accidents, "neighbours"),
                                               column(accidents, "knn_volume"))
    assert [zone["feature_share"], zone["feature_rate"], zone["clutter_rate"]] == pytest.approx(
        [share, 1000 * high, 1000 * low], rel=1e-5)
    assert column(accidents, "feature_score") == pytest.approx(scores, abs=1e-5)
    posterior = share * scores / (share * scores + (1 - share) * (1 - scores))
    assert column(accidents, "feature_posterior") == pytest.approx(posterior, abs=1e-5)
    assert list(column(accidents, "class") == "feature") == list(scores > 0.5)
    assert (zone["status"], zone["features"]) == ("ok", (scores > 0.5).sum())
    curve = rows(tmp_path / "out.gpkg", "k_selection")
    scores = scores[scores > 0]
    assert curve[0]["entropy"] == pytest.approx(-scores @ np.log2(scores), rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_automatic_k_is_the_rounded_changepoint(tmp_path, seed):
    _, _, zone = run_on_grid(tmp_path, with_a_busy_corner(seed))
    curve = rows(tmp_path / "out.gpkg", "k_selection")
    assert list(column(curve, "k")) == list(range(1, 36))
    expected = oracles.changepoint(column(curve, "entropy"))
    assert zone["changepoint"] == pytest.approx(expected, abs=0.003)
    assert zone["k"] == round(expected)
    assert column(curve, "fitted").sum() == pytest.approx(column(curve, "entropy").sum())


@pytest.mark.parametrize("count, status", [(19, "too_few_accidents"), (20, "ok")])
def test_twenty_accidents_are_needed(tmp_path, count, status):
    summary, accidents, zone = run_on_grid(tmp_path, with_a_busy_corner(1)[290:290 + count])
    assert zone["status"] == status
    assert all((row["class"] is None) == (count < 20) for row in accidents)
    assert any("no zone has" in warning for warning in summary["warnings"]) == (count < 20)


def test_accidents_all_on_one_spot_are_not_split(tmp_path):
    summary, accidents, zone = run_on_grid(tmp_path, [(100, 150)] * 50)
    assert zone["status"] == "not_converged"
    assert len({row["class"] for row in accidents}) == 1
    assert any("one spot" in warning for warning in summary["warnings"])


def test_a_rate_that_collapses_is_flagged(tmp_path):
    # The one accident on the long island has no neighbour, and becomes all of the clutter.
    places = with_a_busy_corner(1) + [(5000, 0)]
    output = tmp_path / "out.gpkg"
    run(write_layer(tmp_path / "roads.gpkg", [*grid(), line((900, 0), (90000, 0))]),
        write_layer(tmp_path / "accidents.gpkg", [point(*xy) for xy in places]), output, "--k", 5)
    assert rows(output, "zones")[0]["status"] == "not_converged"


def test_a_second_pass_classifies_the_features_of_the_first(tmp_path):
    places = with_a_busy_corner(6)
    folders = [tmp_path / name for name in ("first", "again", "both")]
    for folder in folders:
        folder.mkdir()
    _, first, _ = run_on_grid(folders[0], places)
    kept = [i for i, row in enumerate(first) if row["class"] == "feature"]
    _, again, _ = run_on_grid(folders[1], [places[i] for i in kept])
    _, both, zone = run_on_grid(folders[2], places, "--passes", 2)
    expected = np.zeros(len(places))
    expected[kept] = 1 + (column(again, "class") == "feature")
    assert list(column(both, "passes_kept")) == list(expected)
    assert list(column(both, "class") == "feature") == list(expected == 2)
    assert zone["passes"] == 2
    assert set(column(rows(folders[2] / "out.gpkg", "k_selection"), "pass")) == {1, 2}


def test_passes_stop_when_too_few_features_remain(tmp_path):
    summary, _, zone = run_on_grid(tmp_path, with_a_busy_corner(1), "--passes", 50, "--k", 5)
    assert 1 < zone["passes"] < 50
    assert any("too few features" in warning for warning in summary["warnings"])


def test_passes_stop_on_a_uniform_pattern(tmp_path):
    even = [(x, y) for x in range(0, 601, 100) for y in range(7, 600, 20)]
    jitter = np.random.default_rng(1).uniform(0, 12, len(even))
    places = [(x, y + shift) for (x, y), shift in zip(even, jitter)]
    summary, _, zone = run_on_grid(tmp_path, places + [(y, x) for x, y in places], "--passes", 3)
    assert zone["uniform_p"] > 0.05 and zone["passes"] == 1
    assert any("features look uniform" in warning for warning in summary["warnings"])
    assert any("accidents look uniform" in warning for warning in summary["warnings"])


@pytest.mark.parametrize("borders", ["cut", "open"])
def test_planar_volumes_are_discs(tmp_path, borders):
    random = np.random.default_rng(3)
    places = np.vstack([random.uniform(0, 1000, (300, 2)), [[200, 200]] * 9]).round(3)
    zones = write_layer(tmp_path / "zones.gpkg", [polygon((0, 0), (600, 0), (600, 1e3), (0, 1e3))],
                        name=["west"])
    output = tmp_path / "out.gpkg"
    run(None, write_layer(tmp_path / "quakes.gpkg", [point(*xy) for xy in places]), output,
        "--metric", "planar", "--k", 6, "--zones", zones, "--borders", borders)
    written = rows(output, "accidents")
    west = places[:, 0] < 600
    assert list(column(written, "zone")) == list(np.where(west, "west", "(outside)"))
    for side in (west, ~west):
        tree = cKDTree(places[side] if borders == "cut" else places)
        distances = tree.query(places[side], 7)[0][:, 6]
        assert column(written, "knn_distance")[side] == pytest.approx(distances, abs=1e-6)
        assert column(written, "knn_volume")[side] == pytest.approx(
            np.pi * np.where(distances > 0, distances**2, 6 / 9 * 10**2))


def test_a_unit_square_is_not_one_spot(tmp_path):
    places = np.random.default_rng(4).random((400, 2))
    output = tmp_path / "out.gpkg"
    run(None, write_layer(tmp_path / "unit.shp", [point(*xy, (0, 0)) for xy in places], epsg=None),
        output, "--metric", "planar", "--k", 1)
    distances = cKDTree(places).query(places, 2)[0][:, 1]
    assert distances.min() < 0.01
    assert column(rows(output, "accidents"), "knn_volume") == pytest.approx(np.pi * distances**2)
