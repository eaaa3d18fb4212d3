"""`roadspot simulate`."""
import numpy as np
import pytest
from scipy import stats

from helpers import ORIGIN, geometries, line, roadspot, rows, run, write_layer


@pytest.fixture(name="roads")
def roads_fixture(tmp_path):
    return write_layer(tmp_path / "roads.gpkg",
                       [line((0, 0), (10, 0), (700, 0)), line((700, 0), (1000, 0))],
                       kind=["street", "a:venue"])


def simulate(roads, output, *options):
    roadspot("simulate", "--roads", roads, "-o", output, *options)
    return (np.array([row["component"] for row in rows(output, "accidents")]),
            np.array([shape.GetX() - ORIGIN[0] for shape in geometries(output, "accidents")]))


def test_each_component_is_uniform_on_its_roads(roads, tmp_path):
    output = tmp_path / "fake.gpkg"
    component, x = simulate(roads, output, "--add", 3000, "--add", "1000:kind = 'a:venue'")
    for number, mean, start in ((1, 3000, 0), (2, 1000, 700)):
        assert abs((component == number).sum() - mean) < 4 * mean**0.5
        assert stats.kstest(x[component == number], "uniform", (start, 1000 - start)).pvalue > 0.001
    assert run(roads, output, tmp_path / "out.gpkg")["status_ok"] == len(x)


def test_counts_are_poisson(roads, tmp_path):
    component, _ = simulate(roads, tmp_path / "fake.gpkg", *["--add", 30] * 200)
    counts = np.bincount(component)[1:]
    assert counts.mean() == pytest.approx(30, abs=1.5) and counts.var() == pytest.approx(30, abs=10)


def test_the_seed_fixes_the_pattern(roads, tmp_path):
    first, again, other = (list(simulate(roads, tmp_path / "fake.gpkg", "--add", 50, *options)[1])
                           for options in ([], ["--seed", 1, "--threads", 3], ["--seed", 2]))
    assert first == again != other


@pytest.mark.parametrize("addition, status, words", [
    ("many", 2, "--add takes"), ("-5", 2, "--add takes"), ("5:", 2, "--add takes"),
    ("5:kind = 'lane'", 1, "match")])
def test_a_bad_addition_is_refused(roads, tmp_path, addition, status, words):
    result = roadspot("simulate", "--roads", roads, "--add", addition, "-o", tmp_path / "x.gpkg",
                      status=status)
    assert words in result.stderr
