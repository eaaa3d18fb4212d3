"""What a hotspot can expect: its dates, its intervals, and the list's score against counting."""
import datetime

import numpy as np
import pytest
from scipy.spatial import cKDTree

from helpers import ORIGIN, point, points_on_grid, roadspot, rows, run_table, write_layer
from ranking import BLOCKS, assert_consistent, at_junction, rank_town

JUNCTIONS = [(street, avenue) for street in range(1, BLOCKS) for avenue in range(1, BLOCKS)]


def dates(random, count, first=0.0, last=6.0):
    return [str(datetime.date(2018, 1, 1) + datetime.timedelta(int(365 * years)))
            for years in random.uniform(first, last, count)]


def rank_dated(folder, random, *planted):
    """Each planted junction is (accidents, first year, last year); returns their hotspots."""
    positions, days = points_on_grid(random, 200, BLOCKS), dates(random, 200)
    for index, (count, first, last) in enumerate(planted):
        positions += at_junction(random, count, 2 + 4 * index, 5)
        days += dates(random, count, first, last)
    output, _ = rank_town(folder, positions, date=days)
    assert_consistent(output)
    return [next(h for h in rows(output, "hotspots") if f"Street {2 + 4 * index}" in h["name"])
            for index in range(len(planted))]


def test_a_site_that_stopped_falls_and_one_that_began_rises(tmp_path):
    stopped, steady, began = rank_dated(tmp_path, np.random.default_rng(1),
                                        (45, 0, 3), (36, 0, 6), (30, 3.5, 6))
    assert [h["rank"] for h in (began, steady, stopped)] == [1, 2, 3]
    assert stopped["predicted"] < 20 and steady["predicted"] == pytest.approx(32, abs=6)


def test_one_bad_year_does_not_outrank_six(tmp_path):
    steady, late = rank_dated(tmp_path, np.random.default_rng(2), (36, 0, 6), (9, 5, 6))
    assert steady["rank"] < late["rank"]


def test_a_change_of_the_whole_city_moves_no_site(tmp_path):
    random = np.random.default_rng(3)
    positions = points_on_grid(random, 300, BLOCKS) + at_junction(random, 60, 4, 4)
    even = sorted(dates(random, len(positions)))
    falling = sorted(dates(random, 300, 0, 2) + dates(random, 60, 2, 6))
    order = random.permutation(len(positions))
    forecasts = [rows(rank_town(tmp_path, positions, name=name, date=[days[i] for i in order])[0],
                      "hotspots")[0]["predicted"]
                 for name, days in (("even", even), ("falling", falling))]
    assert forecasts[0] == pytest.approx(forecasts[1], rel=0.03)


@pytest.mark.parametrize("wandering", [False, True])
def test_old_years_fade_only_where_sites_change(tmp_path, wandering):
    random = np.random.default_rng(4)
    positions, days = [], []
    for junction in JUNCTIONS:
        steps = random.normal(0, 0.35 * wandering, 6).cumsum()
        for year, rate in enumerate(random.gamma(1, 8) * np.exp(steps)):
            count = random.poisson(rate)
            positions += at_junction(random, count, *junction)
            days += dates(random, count, year, year + 1)
    _, summary = rank_town(tmp_path, positions, date=days)
    assert summary["oldest_weight"] < 0.5 if wandering else summary["oldest_weight"] == 1
    assert (summary["site_drift"] > 0.3) == wandering


def periods(seed, count=2):
    """Periods in a town whose junctions have fixed rates, each with some unrest of its own."""
    random = np.random.default_rng(seed)
    rates = random.gamma(0.7, 25, len(JUNCTIONS))
    counts = [random.poisson(rates * random.lognormal(0, 0.15, len(rates))) for _ in range(count)]
    return [points_on_grid(random, 150, BLOCKS)
            + [p for junction, n in zip(JUNCTIONS, row) for p in at_junction(random, n, *junction)]
            for row in counts]


def centres(hotspots):
    return np.array([(h["centre_x"], h["centre_y"]) for h in hotspots]) - ORIGIN


def test_the_intervals_hold_most_later_counts_and_ranks(tmp_path):
    past, later = periods(5)
    hotspots = rows(rank_town(tmp_path, past)[0], "hotspots")[:60]
    counts = cKDTree(later).query_ball_point(centres(hotspots), 14, return_length=True)
    held = [h["predicted_low"] <= n <= h["predicted_high"] for h, n in zip(hotspots, counts)]
    assert 0.7 <= np.mean(held) <= 0.97
    assert sum(counts) / sum(h["predicted"] for h in hotspots) == pytest.approx(1, abs=0.15)
    again = rows(rank_town(tmp_path, later, name="later")[0], "hotspots")
    ranks = 1 + cKDTree(centres(again)).query(centres(hotspots))[1]
    assert np.mean([h["rank_low"] <= r <= h["rank_high"] for h, r in zip(hotspots, ranks)]) >= 0.7
    assert hotspots[0]["rank_high"] < hotspots[-1]["rank_low"]


def greedy_circles(points, count):
    """Counting, by brute force. Returns the centres."""
    near = np.linalg.norm(points[:, None] - points, axis=2) <= 50
    left, chosen = np.ones(len(points)), []
    for _ in range(count):
        chosen.append((near @ left).argmax())
        left[near[chosen[-1]]] = 0
    return points[chosen]


def test_the_list_is_scored_against_counting(tmp_path):
    random = np.random.default_rng(6)
    spots = [(100 * street, 100 * avenue) for street, avenue in JUNCTIONS[::2][:30]]
    past = np.repeat(spots, 6 + np.arange(30), axis=0).astype(float)  # No two counts tie.
    later = np.repeat(spots, random.integers(1, 40, 30), axis=0).astype(float)
    source = write_layer(tmp_path / "later.gpkg", [point(*p) for p in later])
    output, summary = rank_town(tmp_path, list(past), "--backtest", source)
    lists = {"model": centres(rows(output, "hotspots")), "counting": greedy_circles(past, 30)}
    table = [row for row in rows(output, "list_backtest") if row["list"] == "hotspots"]
    assert [(row["method"], row["size"]) for row in table] == [
        (method, size) for method in lists for size in (10, 25, 30)]
    for row in table:
        distances = cKDTree(lists[row["method"]][:row["size"]]).query(later)[0]
        assert row["accidents"] == (distances <= 50).sum()
    ratios = [(ours["accidents"] + 1) / (theirs["accidents"] + 1)
              for ours, theirs in zip(table, table[3:])]
    assert summary["list_over_counting"] == pytest.approx(np.mean(ratios + ratios[-1:]))


def test_the_summary_says_when_counting_wins(tmp_path):
    random = np.random.default_rng(7)
    past = points_on_grid(random, 200, BLOCKS) + at_junction(random, 40, 3, 3)
    days = dates(random, 200) + dates(random, 40, 0, 2)
    for junction in JUNCTIONS[60::5]:
        past += at_junction(random, 25, *junction)
        days += dates(random, 25)
    rank_town(tmp_path, past, date=days)
    later = write_layer(tmp_path / "later.gpkg",
                        [point(*p) for p in at_junction(random, 90, 3, 3)])
    printed = roadspot("run", "--roads", tmp_path / "out_roads.gpkg", "--accidents",
                       tmp_path / "out_accidents.gpkg", "--backtest", later,
                       "-o", tmp_path / "again.gpkg").stdout
    assert "Counting wins here" in printed
    assert float(run_table(tmp_path / "again.gpkg")["list_over_counting"]) < 0.9
