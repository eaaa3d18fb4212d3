"""Hotspots: where they are found, what they are called and how they are ranked."""
import numpy as np
import pytest

from helpers import (SAMPLE, crs, geometries, line, point, points_on_grid, polygon, query,
                     roadspot, rows, run, write_layer)
from ranking import BLOCKS, NAMES, SIDE, assert_consistent, at_junction, on_avenue, rank_town


@pytest.fixture
def random():
    return np.random.default_rng(5)


@pytest.fixture
def clutter(random):
    return points_on_grid(random, 150, BLOCKS)


def test_a_junction_and_a_stretch_are_found_named_and_ranked(tmp_path, random, clutter):
    planted = at_junction(random, 25, 3, 9) + on_avenue(random, 70, 4, 615, 685)
    output, summary = rank_town(tmp_path, clutter + planted)
    assert_consistent(output)
    stretch, junction = rows(output, "hotspots")
    assert stretch["kind"] == "stretch" and 70 <= stretch["length"] <= 130
    assert stretch["name"] in ("Avenue 4, Street 6 to Street 7", "Avenue 4, Street 7 to Street 6")
    assert junction["kind"] == "junction" and junction["length"] < 100
    assert sorted(junction["name"].split(" × ")) == ["Avenue 9", "Street 3"]
    assert 15 <= junction["excess"] < junction["accidents"]
    background = 150 / (2 * (BLOCKS + 1) * SIDE)
    assert stretch["expected"] == pytest.approx(background * stretch["length"], rel=0.1)
    assert [h["name"] for h in summary["top_hotspots"]] == [stretch["name"], junction["name"]]


def test_a_bad_avenue_is_many_sites_and_its_black_spot_leads(tmp_path, random, clutter):
    planted = on_avenue(random, 200, 6, 0, SIDE) + at_junction(random, 60, 2, 6)
    output, _ = rank_town(tmp_path, clutter + planted)
    assert_consistent(output)
    hotspots = rows(output, "hotspots")
    assert hotspots[0]["kind"] == "junction" and "Street 2" in hotspots[0]["name"]
    assert 8 <= len(hotspots) <= 15
    assert query(output, "SELECT sum(length) AS m FROM roads WHERE hotspot NOT NULL "
                         "AND name = 'Avenue 6'")[0]["m"] > 0.9 * SIDE


def test_uniform_patterns_seldom_have_a_hotspot(tmp_path, random):
    found = [rank_town(tmp_path, points_on_grid(random, count, BLOCKS), name=f"u{count}_{i}")[1]
             ["hotspots"] for count in (30, 300, 3000) for i in range(7)]
    assert np.count_nonzero(found) <= 2


def test_a_border_does_not_cut_a_hotspot(tmp_path, random, clutter):
    halves = [polygon((west, -9), (east, -9), (east, SIDE + 9), (west, SIDE + 9))
              for west, east in ((-9, 602), (602, SIDE + 9))]
    zones = write_layer(tmp_path / "zones.gpkg", halves, name=["West", "East"])
    planted = on_avenue(random, 70, 4, 590, 660) + at_junction(random, 30, 6, 9)
    output, _ = rank_town(tmp_path, clutter + planted, "--zones", zones)
    assert_consistent(output)
    assert [h["zone"] for h in rows(output, "hotspots")] == ["East", "West"]
    assert query(output, "SELECT count(DISTINCT zone) AS n FROM roads WHERE hotspot NOT NULL "
                         "GROUP BY hotspot") == [{"n": 2}, {"n": 2}]


def test_a_busy_zone_is_judged_by_its_own_background(tmp_path, random, clutter):
    centre = polygon((-9, -9), (409, -9), (409, 409), (-9, 409))
    zones = write_layer(tmp_path / "zones.gpkg", [centre], name=["Centre"])
    accidents = clutter + points_on_grid(random, 300, 4)
    assert rank_town(tmp_path, accidents, "--zones", zones)[1]["hotspots"] == 0
    assert rank_town(tmp_path, accidents, name="whole")[1]["hotspots"] > 0


def test_a_huge_stack_hides_no_other_hotspot(tmp_path, random, clutter):
    output, _ = rank_town(tmp_path, clutter + [(250, 300)] * 8000 + at_junction(random, 20, 9, 9))
    assert_consistent(output)
    stack, junction = rows(output, "hotspots")
    assert stack["excess"] > 7000 and 10 < junction["excess"] < 21


@pytest.mark.parametrize("names, wanted", [
    ({}, "Junction at 500300, 500900"),
    ({"name": [n if n == "Avenue 9" else None for n in NAMES]},
     "Avenue 9, junction at 500300, 500900"),
    ({"name": [f" {n}\r\n" if n == "Avenue 9" else "\n\t\t" for n in NAMES]},
     "Avenue 9, junction at 500300, 500900"),
    ({"name": [n if n in ("Avenue 9", "Street 7") else None for n in NAMES]},
     "Avenue 9, junction near Street 7")])
def test_the_surroundings_stand_in_for_missing_names(tmp_path, random, clutter, names, wanted):
    output, _ = rank_town(tmp_path, clutter + at_junction(random, 25, 3, 9), road_fields=names)
    assert [h["name"] for h in rows(output, "hotspots")] == [wanted]


def test_a_zone_stands_in_when_no_road_has_a_name(tmp_path, random, clutter):
    north = polygon((-9, 550), (SIDE + 9, 550), (SIDE + 9, SIDE + 9), (-9, SIDE + 9))
    zones = write_layer(tmp_path / "zones.gpkg", [north], name=["North"])
    planted = at_junction(random, 40, 3, 9) + at_junction(random, 20, 8, 2)
    output, _ = rank_town(tmp_path, clutter + planted, "--zones", zones, road_fields={})
    assert [h["name"] for h in rows(output, "hotspots")] == ["Junction in North",
                                                             "Junction at 500800, 500200"]


def test_repeated_names_are_numbered(tmp_path, random, clutter):
    names = ["High St"] * (BLOCKS + 1) + ["Low St"] * (BLOCKS + 1)
    planted = at_junction(random, 40, 3, 9) + at_junction(random, 20, 8, 2)
    output, _ = rank_town(tmp_path, clutter + planted, road_fields={"name": names})
    first, second = (h["name"] for h in rows(output, "hotspots"))
    assert second == first + " (2)"


@pytest.mark.parametrize("streets", [
    [[(0, 0), (3, 0)]],
    [[(0, 0), (400, 0), (400, 400), (0, 400), (0, 0)]],
    [[(0, 0), (300, 0)], [(0, 0), (0, 1)], [(0, 0), (-0.01, 0)], [(0, 0), (9, 9), (9, 5), (0, 0)]],
    [[(0, 0), (200 * np.cos(turn), 200 * np.sin(turn))] for turn in np.arange(40) / 7]],
    ids=["stub", "ring", "slivers", "star"])
@pytest.mark.parametrize("count", [1, 2, 20])
def test_tiny_inputs(tmp_path, streets, count):
    roads = write_layer(tmp_path / "roads.gpkg", [line(*points) for points in streets])
    accidents = write_layer(tmp_path / "accidents.gpkg", [point(i % 3, 0) for i in range(count)])
    summary = run(roads, accidents, tmp_path / "out.gpkg")
    assert_consistent(tmp_path / "out.gpkg")
    assert (summary["hotspots"] > 0) == (count == 20 and summary["network_length"] > 10)


def test_the_sample_town_s_planted_hotspots_lead_its_summary(tmp_path):
    output = tmp_path / "town.gpkg"
    printed = roadspot("run", "--roads", SAMPLE / "roads.shp", "--accidents",
                       SAMPLE / "accidents.csv", "-o", output).stdout
    assert_consistent(output)
    hotspots = rows(output, "hotspots")
    assert all(h["name"] in printed for h in hotspots[:10]) and len(hotspots) > 10
    sites = geometries(output, "hotspots")[:10]
    for planted in geometries(SAMPLE / "planted_hotspots.geojson", "planted_hotspots"):
        planted.TransformTo(crs(32629))
        assert any(site.Distance(planted) < 1 for site in sites)
