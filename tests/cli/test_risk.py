"""Risk, its pieces, severity weights and the backtest."""
import numpy as np
import pytest

from helpers import ORIGIN, point, points_on_grid, query, rows, write_layer
from ranking import (BLOCKS, NAMES, SIDE, assert_consistent, at_junction, nearest_pieces,
                     on_avenue, rank_town, share_caught)

SCORES = {"risk": "risk", "intensity": "intensity", "past_counts": "accidents / length"}


def period(seed):
    """The accidents of one period in a town with a bad avenue and two bad junctions."""
    random = np.random.default_rng(seed)
    return (points_on_grid(random, 300, BLOCKS) + on_avenue(random, 90, 5, 0, SIDE)
            + at_junction(random, 30, 2, 2) + at_junction(random, 20, 9, 10))


def mean_risk(output, where):
    return query(output, f"SELECT sum(risk * length) / sum(length) AS r FROM roads WHERE {where}"
                 )[0]["r"]


def ranking_of(output):
    return (query(output, "SELECT geom, risk, hotspot FROM roads"), rows(output, "hotspots"))


def test_risk_is_near_the_true_rates(tmp_path):
    output, _ = rank_town(tmp_path, period(1))
    assert_consistent(output)
    background = 300 / (2 * (BLOCKS + 1) * SIDE / 1000)
    assert mean_risk(output, "name = 'Avenue 5'") == pytest.approx(75 + background, rel=0.3)
    assert mean_risk(output, "name = 'Avenue 7'") == pytest.approx(background, rel=0.4)


def test_risk_stays_flat_on_a_uniform_pattern(tmp_path):
    output, _ = rank_town(tmp_path, points_on_grid(np.random.default_rng(1), 1000, BLOCKS))
    assert mean_risk(output, "accidents > 0") < 1.25 * mean_risk(output, "accidents = 0")


@pytest.mark.parametrize("values", [["local", "main"], [900.0, 20000.0]])
def test_a_telling_road_field_is_used_and_reported(tmp_path, values):
    random = np.random.default_rng(2)
    main = [row % 3 == 0 and row <= BLOCKS for row in range(len(NAMES))]
    accidents = points_on_grid(random, 40, BLOCKS)
    for number in (0, 3, 6, 9):  # Avenue 12 is a main road that has been lucky.
        accidents += on_avenue(random, 14, number, 0, SIDE)
    fields = {"paint": ["red", "blue"] * (BLOCKS + 1), "kind": [values[m] for m in main]}
    with_field, summary = rank_town(tmp_path, accidents, road_fields=fields)
    without, _ = rank_town(tmp_path, accidents, road_fields={}, name="plain")
    assert summary["risk_fields"] == "kind"
    assert mean_risk(with_field, "road_row = 13") > 1.3 * mean_risk(without, "road_row = 13")


def test_pieces_are_short_at_accidents_and_their_limit_changes_no_estimate(tmp_path):
    free, _ = rank_town(tmp_path, period(1))
    limited, _ = rank_town(tmp_path, period(1), "--piece-length", 5, name="limited")
    longest = "SELECT max(length) AS m FROM roads WHERE accidents >= ?"
    assert query(free, longest, 1)[0]["m"] <= 14 < query(free, longest, 0)[0]["m"]
    assert query(limited, longest, 0)[0]["m"] <= 5
    assert rows(free, "hotspots") == rows(limited, "hotspots")
    assert_consistent(limited)


def test_threads_and_row_order_change_nothing(tmp_path):
    accidents = period(1) + points_on_grid(np.random.default_rng(2), 3000, BLOCKS)
    one, _ = rank_town(tmp_path, accidents, "--threads", 1)
    other, _ = rank_town(tmp_path, accidents[::-1], "--threads", 3, name="other")
    assert ranking_of(one) == ranking_of(other)


@pytest.mark.parametrize("kind", ["junction", "stretch"])
def test_weights_turn_the_ranking_and_leave_the_classes(tmp_path, kind):
    random = np.random.default_rng(3)
    clutter = points_on_grid(random, 150, BLOCKS)
    if kind == "junction":
        slight, fatal = at_junction(random, 50, 2, 2), at_junction(random, 20, 9, 9)
    else:
        slight, fatal = on_avenue(random, 70, 2, 215, 285), on_avenue(random, 35, 9, 615, 685)
    accidents = clutter + slight + fatal
    severity = ["slight"] * len(clutter + slight) + ["fatal"] * len(fatal)
    plain, _ = rank_town(tmp_path, accidents, severity=severity)
    weighted, _ = rank_town(tmp_path, accidents, "--weight-field", "severity", "--weights",
                            "fatal=10,slight=1", name="weighted", severity=severity)
    assert_consistent(weighted)
    before, after = rows(plain, "hotspots"), rows(weighted, "hotspots")
    assert [h["name"] for h in after] == [before[1]["name"], before[0]["name"]]
    assert before[0]["weight"] is None
    assert after[0]["weight"] == query(weighted, """SELECT sum(iif(severity = 'fatal', 10, 1)) AS w
                                                    FROM accidents WHERE hotspot = 1""")[0]["w"]
    classes = "SELECT class, feature_score FROM accidents"
    assert query(plain, classes) == query(weighted, classes)


def test_equal_weights_change_no_risk(tmp_path):
    accidents = period(1)
    plain, _ = rank_town(tmp_path, accidents)
    weighted, _ = rank_town(tmp_path, accidents, "--weight-field", "cost", name="weighted",
                            cost=[7.0] * len(accidents))
    assert ([piece["risk"] for piece in rows(weighted, "roads")]
            == pytest.approx([piece["risk"] for piece in rows(plain, "roads")]))


def test_the_backtest_is_what_an_outsider_gets_from_the_roads_layer(tmp_path):
    past, later = period(1), period(2)
    costs = np.random.default_rng(3).uniform(1, 9, len(later)).tolist()
    source = write_layer(tmp_path / "later.gpkg", [point(*p) for p in later], cost=costs)
    output, summary = rank_town(tmp_path, past, "--backtest", source, "--weight-field", "cost",
                                cost=[1.0] * len(past))
    pieces, table = nearest_pieces(output, np.add(later, ORIGIN)), rows(output, "backtest")
    assert ([(row["method"], row["road_share"]) for row in table]
            == [(method, share) for method in SCORES for share in (0.01, 0.05, 0.1)])
    for row in table:
        asked = output, SCORES[row["method"]], pieces, row["road_share"]
        assert row["accident_share"] == pytest.approx(share_caught(*asked), abs=1e-3)
        assert row["weight_share"] == pytest.approx(share_caught(*asked, costs), abs=1e-3)
    assert table[1]["accident_share"] > max(table[4]["accident_share"], table[7]["accident_share"])
    assert summary["backtest_accidents"] == len(later)


def test_later_accidents_touch_no_fit(tmp_path):
    past = period(1)
    later = at_junction(np.random.default_rng(2), 200, 7, 7)
    alone, _ = rank_town(tmp_path, past)
    held_back, _ = rank_town(tmp_path, past + later, "--backtest-from", "2024-01-01", name="held",
                             date=["2023-12-31"] * len(past) + ["2024-01-01"] * len(later))
    assert ranking_of(alone) == ranking_of(held_back)
    assert rows(held_back, "backtest")[0]["accident_share"] < 0.05
    assert not query(alone, "SELECT 1 FROM sqlite_master WHERE name = 'backtest'")
