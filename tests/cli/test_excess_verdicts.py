"""What --test says about each covariate, when the accidents cluster and when they do not."""
import math
import sqlite3
from contextlib import closing

import helpers as h
import numpy as np
import pytest
from scipy import stats

LENGTH, SIZE, RADIUS = 20000, 8, 5
CLUSTERS = ["--test", "matern", "--cluster-size", SIZE, "--cluster-radius", 25]


def two_roads(folder, centres, size):
    """The second of two equal roads is `busy`. Each has its number of evenly spread clusters."""
    random = np.random.default_rng(1)
    roads = [h.line((0, y), (LENGTH, y)) for y in (0, 1000)]
    accidents = [h.point(LENGTH * (i + 0.5) / count + random.uniform(-RADIUS, RADIUS), y)
                 for y, count in zip((0, 1000), centres) for i in range(count) for _ in range(size)]
    return (h.write_layer(folder / "roads.gpkg", roads, busy=[0, 1]),
            h.write_layer(folder / "accidents.gpkg", accidents))


def judge(folder, centres, *options, size=SIZE):
    """The row of `busy`, all that was printed, and the report."""
    roads, accidents = two_roads(folder, centres, size)
    result = h.roadspot("run", "--roads", roads, "--accidents", accidents, "--covariate", "busy",
                        "--simulations", 40, "--bandwidth", 200, "--report", folder / "out.html",
                        "-o", folder / "out.gpkg", *options)
    row, = h.query(folder / "out.gpkg", "SELECT * FROM model WHERE term = 'busy'")
    return row, result.stdout + result.stderr, (folder / "out.html").read_text()


def test_a_difference_that_clusters_explain_is_no_effect(tmp_path):
    row, printed, report = judge(tmp_path, (40, 52), *CLUSTERS)
    assert row["estimate"] > 1.96 * row["std_error"]
    # A count of whole clusters has 1 + size times the variance of a Poisson count.
    error = math.sqrt((1 + SIZE) * (1 / 40 + 1 / 52) / SIZE)
    assert row["cluster_std_error"] == pytest.approx(error, rel=0.02)
    assert row["p_value"] == pytest.approx(2 * stats.t.sf(math.log(52 / 40) / error, 80), rel=0.06)
    assert row["effect"] == "unclear"
    assert "No clear effect of busy" in printed
    assert "No clear effect" in report and "Goes with" not in report
    assert f"<td>{row['cluster_std_error']:.3g}<td" in report


@pytest.mark.parametrize("centres, effect", [((30, 90), "more"), ((90, 30), "fewer")])
def test_a_large_difference_stays_an_effect(tmp_path, centres, effect):
    row, printed, report = judge(tmp_path, centres, *CLUSTERS)
    assert row["effect"] == effect
    assert f"{effect.title()} accidents with busy" in printed
    assert f"Goes with {effect} accidents" in report


@pytest.mark.parametrize("width", [1, 2])
def test_a_pattern_wider_than_the_clusters_widens_the_error(tmp_path, width):
    """Each of 16 squares has a plain and a busy road, whose counts swing every `width` squares."""
    side, swings = LENGTH / 16, 16 // width
    swing = np.array([[50, -30], [-50, 30]] * (swings // 2))
    blocks = np.random.default_rng(2).integers((70, 80), (90, 110), (swings, 2)) + swing
    counts = np.repeat(blocks, width, axis=0)
    roads = h.write_layer(tmp_path / "roads.gpkg",
                          [h.line((i * side, y), ((i + 1) * side, y))
                           for i in range(16) for y in (0, 1000)], busy=[0, 1] * 16)
    accidents = h.write_layer(tmp_path / "accidents.gpkg",
                              [h.point((i + (j + 0.5) / count) * side, 1000 * road)
                               for (i, road), count in np.ndenumerate(counts)
                               for j in range(count)])
    busy = h.run(roads, accidents, tmp_path / "out.gpkg", "--covariate", "busy", "--test", "matern",
                 "--cluster-size", 1, "--cluster-radius", 25, "--simulations", 40)["model"][1]
    rest = blocks.sum(axis=0) - blocks
    error = math.sqrt((swings - 1) * np.log(rest[:, 1] / rest[:, 0]).var())
    assert error > 2 * busy["std_error"]
    assert busy["cluster_std_error"] == pytest.approx(error, rel=0.02)
    assert busy["p_value"] == pytest.approx(
        2 * stats.t.sf(abs(busy["estimate"]) / error, swings - 1), rel=0.1)


def test_a_covariate_that_varies_within_clusters_loses_little(tmp_path):
    roads = h.write_layer(tmp_path / "roads.gpkg",
                          [h.line((x, 0), (x + 5, 0)) for x in range(0, 5000, 5)],
                          odd=[i % 2 for i in range(1000)])
    accidents = h.write_layer(tmp_path / "accidents.gpkg",
                              [h.point(x + 2, 0) for x in range(0, 5000, 15)])
    summary = h.run(roads, accidents, tmp_path / "out.gpkg", "--covariate", "odd", *CLUSTERS,
                    "--simulations", 40)
    odd = summary["model"][1]
    assert odd["cluster_std_error"] == pytest.approx(odd["std_error"], rel=0.03)


@pytest.mark.parametrize("size, clustered", [(1, False), (SIZE, True)])
def test_poisson_verdicts_are_flagged_when_accidents_cluster(tmp_path, size, clustered):
    row, printed, report = judge(tmp_path, (30, 90), "--test", "poisson", size=size)
    assert row["cluster_std_error"] is None
    assert row["p_value"] == pytest.approx(2 * stats.norm.sf(row["estimate"] / row["std_error"]))
    assert h.run_table(tmp_path / "out.gpkg")["k_function_clustered"] == str(int(clustered))
    assert ("effects of covariates that have none" in printed) == clustered
    assert ("unreliable" in printed) == clustered
    assert ("links that are not there" in report) == clustered


def test_an_output_without_verdicts_is_not_judged_by_its_poisson_errors(tmp_path):
    judge(tmp_path, (40, 52), *CLUSTERS)
    with closing(sqlite3.connect(tmp_path / "out.gpkg")) as database:
        for column in ("cluster_std_error", "p_value", "effect"):
            database.execute(f"ALTER TABLE model DROP COLUMN {column}")
    h.roadspot("merge", tmp_path / "out.gpkg", "-o", tmp_path / "all.gpkg",
               "--report", tmp_path / "all.html")
    report = (tmp_path / "all.html").read_text()
    assert "Not judged" in report and "Goes with" not in report
