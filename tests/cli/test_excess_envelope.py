"""The envelope of --test, its null models and its warnings."""
import numpy as np
import pytest
from helpers import (ORIGIN, geometries, grid, line, point, points_on_grid, roadspot, rows, run,
                     run_table, write_layer)

BLOCKS, SIZE, LENGTH = 10, 200, 44000
STEPS = np.arange(0.5, BLOCKS * SIZE)
ROAD = np.array([place for street in np.arange(BLOCKS + 1) * SIZE for along in STEPS
                 for place in ((along, street), (street, along))])  # a point for each metre


def uniform(seed, count=900):
    return np.array(points_on_grid(np.random.default_rng(seed), count, BLOCKS, SIZE))


def clustered(seed, size, radius, count):
    random = np.random.default_rng(seed)
    centres = random.choice(ROAD, random.poisson(count / size))
    return np.vstack([random.choice(ROAD[np.hypot(*(ROAD - centre).T) <= radius],
                                    random.poisson(size)) for centre in centres])


def run_test(folder, accidents, model, *options, roads=None):
    inputs = [write_layer(folder / "roads.gpkg", roads or grid(BLOCKS, SIZE)),
              write_layer(folder / "accidents.gpkg", [point(*xy) for xy in accidents])]
    output = folder / "out.gpkg"
    summary = run(*inputs, output, "--test", model, "--bandwidth", 60, *options)
    for path in inputs:
        path.unlink()
    return output, summary


def column(output, table, name):
    return np.array([row[name] for row in rows(output, table)], dtype=float)


def middles(output):
    return np.array([piece.Centroid().GetPoint_2D()
                     for piece in geometries(output, "envelope")]) - ORIGIN


def warned(summary, text):
    return any(text in warning for warning in summary["warnings"])


def kernel(a, b):
    return np.exp(-((a[:, None] - b[None]) ** 2).sum(2) / (2 * 60**2))


@pytest.mark.parametrize("correction", ["uniform", "diggle"])
def test_observed_is_the_kernel_intensity(tmp_path, correction):
    accidents = uniform(1, 200)
    output, _ = run_test(tmp_path, accidents, "poisson", "--correction", correction,
                         "--test-spacing", 200, "--simulations", 4000)
    at = middles(output)
    masses = kernel(at if correction == "uniform" else accidents, ROAD).sum(1) / 1000
    wanted = (kernel(at, accidents) / (masses[:, None] if correction == "uniform" else masses))
    assert column(output, "envelope", "observed") == pytest.approx(wanted.sum(1), 3e-3, 0.02)
    if correction == "uniform":
        assert column(output, "envelope", "expected") == pytest.approx(200 / 44, rel=0.07)


def test_the_locations_cover_the_roads_once(tmp_path):
    output, summary = run_test(tmp_path, uniform(2), "poisson", "--test-spacing", 70)
    lengths = [piece.Length() for piece in geometries(output, "envelope")]
    assert sum(lengths) == pytest.approx(LENGTH)
    assert 66 < min(lengths) <= max(lengths) <= 70
    assert summary["test_locations"] == len(lengths)


def test_a_uniform_pattern_raises_nothing(tmp_path):
    output, summary = run_test(tmp_path, uniform(3), "poisson")
    assert summary["significant_locations"] == 0
    assert not warned(summary, "K function") and not warned(summary, "simulations")
    assert float(run_table(output)["test_spacing"]) == 30
    distances = column(output, "k_function", "r")
    assert distances == pytest.approx(np.linspace(0, 200, 100))
    assert column(output, "k_function", "fitted")[20:] == pytest.approx(distances[20:], rel=0.02)
    assert column(output, "k_function", "observed")[20:] == pytest.approx(distances[20:], rel=0.15)


def test_a_planted_stretch_is_found(tmp_path):
    planted = np.c_[np.random.default_rng(4).uniform(600, 1400, 65), np.full(65, 1000)]
    output, summary = run_test(tmp_path, np.vstack([uniform(4), planted]), "poisson")
    observed, expected, upper, significant, exceedance = (
        column(output, "envelope", name)
        for name in ("observed", "expected", "upper", "significant", "exceedance"))
    assert (significant == (observed > upper)).all()
    assert exceedance == pytest.approx((observed - upper) / (upper - expected))
    x, y = middles(output).T
    gap = np.hypot(x - x.clip(600, 1400), y - 1000)
    assert significant[gap < 1].mean() > 0.7
    assert (gap[significant > 0] > 3 * 60).mean() <= 0.1
    assert summary["significant_locations"] == significant.sum()


def test_road_far_from_every_accident_is_never_significant(tmp_path):
    roads = [line((0, 0), (900000, 0))]
    output, _ = run_test(tmp_path, [(100, 0), (5e5, 0), (7e5, 0)], "poisson",
                         "--simulations", 19, "--test-spacing", 500, roads=roads)
    tied = [row for row in rows(output, "envelope") if row["observed"] == row["upper"] == 0]
    assert len(tied) > 1000
    assert {(row["significant"], row["exceedance"]) for row in tied} == {(0, None)}


def test_clusters_are_fitted_and_then_explain_the_pattern(tmp_path):
    accidents = clustered(5, size=8, radius=40, count=2000)
    _, poisson = run_test(tmp_path, accidents, "poisson", "--simulations", 2000)
    assert warned(poisson, "K function shows clustering")
    assert poisson["significant_locations"] > 50
    output, matern = run_test(tmp_path, accidents, "matern", "--simulations", 2000)
    assert matern["significant_locations"] == 0
    assert not warned(matern, "edge")
    model = {row["term"]: row["estimate"] for row in rows(output, "model")}
    assert model["cluster_size"] == pytest.approx(8, rel=0.3)
    assert model["cluster_radius"] == pytest.approx(40, rel=0.3)
    assert column(output, "k_function", "fitted")[20:] == pytest.approx(
        column(output, "k_function", "observed")[20:], rel=0.1)


@pytest.mark.parametrize("given", [{"size": 8}, {"radius": 40}, {"size": 3, "radius": 500}])
def test_given_cluster_parameters_stay(tmp_path, given):
    options = [word for name, value in given.items() for word in (f"--cluster-{name}", value)]
    _, summary = run_test(tmp_path, clustered(5, size=8, radius=40, count=2000), "matern",
                          "--simulations", 19, *options)
    for name, truth in (("size", 8), ("radius", 40)):
        assert summary[f"cluster_{name}"] == given.get(name, pytest.approx(truth, rel=0.3))
    assert not warned(summary, "edge")
    assert warned(summary, "19 simulations are too few")


def test_an_optimum_on_the_edge_is_reported(tmp_path):
    _, summary = run_test(tmp_path, ROAD[::101], "matern", "--simulations", 19)
    assert warned(summary, "cluster size lies on the lower edge")


@pytest.mark.parametrize("model", ["poisson", "matern"])
def test_the_seed_alone_decides_the_result(tmp_path, model):
    def tables(*options):
        output, _ = run_test(tmp_path, clustered(6, 4, 50, 400), model, "--simulations", 333,
                             *options)
        return [rows(output, table) for table in ("envelope", "model", "k_function")]

    alone = tables("--threads", 1)
    assert tables("--threads", 3) == alone
    assert tables("--seed", 2)[0] != alone[0]


@pytest.mark.parametrize("options, message", [
    (["--test-spacing", 0.001], "Give a larger --test-spacing"),
    (["--test-spacing", 100, "--bandwidth", 0.01], "Give a --bandwidth above 0.012 m"),
    (["--cluster-size", 2, "--cluster-radius", 0.001], "Give a --cluster-radius above 0.0074 m"),
])
def test_scales_too_fine_to_compute_are_refused(tmp_path, options, message):
    roads = write_layer(tmp_path / "roads.gpkg", grid(BLOCKS, SIZE))
    accidents = write_layer(tmp_path / "accidents.gpkg", [point(*xy) for xy in uniform(7, 30)])
    result = roadspot("run", "--roads", roads, "--accidents", accidents, "-o", tmp_path / "o.gpkg",
                      "--test", "matern", *options, status=1)
    assert message in result.stderr


@pytest.mark.parametrize("model", ["poisson", "matern"])
def test_two_accidents_on_one_spot_can_be_tested(tmp_path, model):
    output, _ = run_test(tmp_path, [(0, 0), (0, 0)], model, "--simulations", 400)
    for table, name in (("envelope", "upper"), ("model", "estimate"), ("k_function", "fitted")):
        assert np.isfinite(column(output, table, name)).all()
