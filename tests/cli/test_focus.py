"""Ranking for one kind of accident, and by weights."""
import numpy as np
import pytest

from helpers import point, points_on_grid, query, roadspot, rows, write_layer
from ranking import BLOCKS, assert_consistent, at_junction, rank_town


def town(seed=1):
    """Ten busy junctions and clutter, in which one accident in a hundred is fatal."""
    random = np.random.default_rng(seed)
    positions = points_on_grid(random, 1200, BLOCKS)
    for number in range(10):
        positions += at_junction(random, 60 - 3 * number, 1 + number, 2 + 2 * (number % 2))
    return random, positions, [int(i % 100 == 0) for i in range(len(positions))]


def rank_of(output, street, avenue):
    wanted = {f"Street {street}", f"Avenue {avenue}"}
    return next((h["rank"] for h in rows(output, "hotspots")
                 if set(h["name"].split(" × ")) == wanted), None)


@pytest.mark.parametrize("options", [
    ["--weight", "1 + 999 * killed"], ["--focus", "killed > 0"], ["--focus", "fatal"],
    ["--weight-field", "killed", "--weights", "0=1,1=1000"]], ids=" ".join)
def test_five_deaths_lead_the_list_and_one_makes_no_hotspot(tmp_path, options):
    random, positions, killed = town()
    positions += at_junction(random, 5, 3, 9) + at_junction(random, 1, 9, 9)
    output, _ = rank_town(tmp_path, positions, *options, killed=killed + [1] * 6)
    assert_consistent(output)
    assert rank_of(output, 3, 9) <= 5 and rank_of(output, 9, 9) is None


def test_a_focus_ranks_and_forecasts_its_own_kind(tmp_path):
    random, positions, _ = town()
    mode = list(random.choice(["car", "walk"], len(positions), p=[0.9, 0.1]))
    positions += at_junction(random, 25, 6, 9)
    mode = [str(m) for m in mode] + ["walk"] * 20 + ["car"] * 5
    plain, _ = rank_town(tmp_path, positions, name="plain", mode=mode)
    output, summary = rank_town(tmp_path, positions, "--focus", "mode = 'walk'", mode=mode)
    assert rank_of(plain, 6, 9) > 8 and rank_of(output, 6, 9) == 1
    assert rows(plain, "hotspots")[0]["focus_accidents"] is None
    assert summary["focus_accidents"] == mode.count("walk")
    hotspots = rows(output, "hotspots")
    assert [h["focus_accidents"] for h in hotspots] == [row["n"] for row in query(output, """
        SELECT sum(mode = 'walk') AS n FROM accidents WHERE hotspot NOT NULL GROUP BY hotspot""")]
    assert 10 < hotspots[0]["predicted"] < 21
    # The busy junctions have the city's share, which the model learns from all their accidents.
    busy = [h for h in hotspots[1:] if h["accidents"] > 30]
    assert len(busy) == 10
    assert all(0.05 < h["predicted"] / h["accidents"] < 0.15 for h in busy)


def test_any_row_of_an_accident_brings_it_into_focus(tmp_path):
    random = np.random.default_rng(2)
    positions = points_on_grid(random, 100, BLOCKS) + at_junction(random, 20, 4, 4)
    _, summary = rank_town(tmp_path, positions * 2, "--id-field", "crash", "--focus", "age < 12",
                           crash=list(range(120)) * 2, age=[40] * 210 + [8] * 30)
    assert summary["focus_accidents"] == 30


def test_a_formula_gives_each_accident_its_weight(tmp_path):
    random = np.random.default_rng(3)
    dead, hurt = [0, 1, None, 2] * 10, [3, 0, 1, None] * 10
    light = ["day", "it's dark"] * 20
    output, _ = rank_town(tmp_path, at_junction(random, 40, 4, 4), "--weight",
                          """10 * dead + "people hurt" / 2 + (light = 'it''s dark')""",
                          dead=dead, light=light, **{"people hurt": hurt})
    assert rows(output, "hotspots")[0]["weight"] == 10 * 30 + 40 / 2 + 20


def test_the_backtest_of_a_focus_has_both_ways_to_count(tmp_path):
    random, positions, killed = town()
    later = write_layer(tmp_path / "later.gpkg", [point(100, 200)] * 7, killed=[1] * 3 + [0] * 4)
    output, _ = rank_town(tmp_path, positions, "--focus", "killed = 1", "--backtest", later,
                          killed=killed)
    scores = {row["method"]: row["accidents"] for row in rows(output, "list_backtest")
              if row["list"] == "hotspots" and row["size"] == 10}
    assert scores.keys() == {"model", "counting", "counting_all"}
    assert scores["model"] == scores["counting_all"] == 3


@pytest.mark.parametrize("options, status, message", [
    (["--focus", "cost > 99"], 1, "matches none"), (["--focus", "cots > 1"], 2, "Its fields"),
    (["--focus", "cyclist"], 1, "no field says"), (["--weight", '2 * "cots"'], 2, "cots"),
    (["--weight", "cost - 5"], 1, "gives -4 for row 1"),
    (["--weight", "1 / (cost - 1)"], 1, "no number"),
    (["--weight", "0 * cost"], 1, "weight of 0"),
    (["--weight", "1); SELECT (2"], 2, "not one formula"),
    (["--weight", "cost", "--weight-field", "cost"], 2, "do not go together")])
def test_a_focus_or_formula_that_cannot_work_is_refused(tmp_path, options, status, message):
    rank_town(tmp_path, [(100, 100)] * 4, cost=[1, 2, 3, 9])
    failed = roadspot("run", "--roads", tmp_path / "out_roads.gpkg", "--accidents",
                      tmp_path / "out_accidents.gpkg", *options, "-o", tmp_path / "x.gpkg",
                      status=status)
    assert message in failed.stderr
