"""Building, repairing and cutting the network, and snapping to it."""
import numpy as np
import pytest
from shapely import wkt
from shapely.ops import unary_union

from helpers import (ORIGIN, geometries, grid, line, point, points_on_grid, polygon, query, rows,
                     run, write_layer)


def run_roads(tmp_path, roads, *options, accidents=(point(0, 0),), **fields):
    return run(write_layer(tmp_path / "roads.gpkg", roads, **fields),
               write_layer(tmp_path / "accidents.gpkg", accidents), tmp_path / "out.gpkg", *options)


def zone_lengths(tmp_path, roads, *options, **zones):
    layer = write_layer(tmp_path / "zones.gpkg", list(zones.values()), name=list(zones))
    run_roads(tmp_path, roads, "--zones", layer, *options)
    return {row["zone"]: row["length"] for row in rows(tmp_path / "out.gpkg", "zones")}


MAIN = line((0, 0), (100, 0))
OVER = line((50, -50), (50, 50))


@pytest.mark.parametrize("roads, components, length", [
    ([MAIN, OVER], 2, 200),
    ([line((0, 0), (50, 0), (100, 0)), line((50, -50), (50, 0), (50, 50))], 1, 200),
    ([MAIN, MAIN, line((100, 0), (0, 0))], 1, 100),
    ([line((0, 0), (0, 0), (30, 0), (30, 0)), line((9, 9), (9, 9))], 1, 30),
    ([line((0, 0), (30, 0), (30, 40), (0, 0))], 1, 120),
    ([line((0, 0), (30, 0), (0, 0))], 1, 30),
    ([MAIN, f"MULTI{line((0, 9), (7, 9)).replace('(', '((')},{line((0, 0), (0, -5))[10:]})"], 2,
     112),
    ([MAIN, "LINESTRING ZM (500100 500000 7 1, 500100 500040 900 2)"], 1, 140),
], ids=["bridge", "junction", "drawn thrice", "zero length", "ring", "there and back", "multi-part",
        "z and m"])
def test_lines_meet_at_shared_vertices(tmp_path, roads, components, length):
    summary = run_roads(tmp_path, roads)
    assert (summary["components"], summary["network_length"]) == (components, pytest.approx(length))
    pieces = geometries(tmp_path / "out.gpkg", "roads")
    assert sum(piece.Length() for piece in pieces) == pytest.approx(length)


@pytest.mark.parametrize("others, components, joins", [
    ([line((100.6, 0), (200, 0))], 1, 1),
    ([line((101.2, 0), (200, 0))], 2, 0),
    ([line((50, 0), (50, 80))], 1, 1),
    ([line((50, 0.7), (50, 80))], 1, 1),
    ([line((50, -0.7), (50, 80))], 1, 1),
    ([line((100.4, 0.1), (200, 0)), line((100.2, 0.5), (100, 90))], 1, 2),
    ([line((50, 0.8), (0, 80)), line((50.1, 0.8), (90, 80))], 1, 2),
    ([line((50, 0.9), (50, 1.1), (50, 1.3), (50, 1.5), (50, 80))], 1, 1),
    ([line((100.7, 0), (101.2, 0)), line((101.9, 0), (200, 0))], 1, 2),
    ([line((0, 50), (40, 50), (40, 90), (0, 50.5))], 2, 1),
], ids=["near miss", "too far", "t", "undershoot", "overshoot", "three ends", "two ends and a road",
        "dense vertices", "short link", "open ring"])
def test_dead_ends_join(tmp_path, others, components, joins):
    summary = run_roads(tmp_path, [MAIN, *others])
    assert (summary["components"], summary["joins"]) == (components, joins)


def test_the_join_tolerance_can_be_changed(tmp_path):
    roads = [MAIN, line((100.5, 0), (200, 0)), line((204, 0), (300, 0))]
    for tolerance, components in ((0, 3), (5, 1)):
        folder = tmp_path / str(tolerance)
        folder.mkdir()
        assert run_roads(folder, roads, "--join-tolerance", tolerance)["components"] == components


def test_crossings_are_joined_on_one_level(tmp_path):
    roads = [MAIN, OVER, line((80, -50), (80, 50)), line((20, 0.5), (20, 50))]
    summary = run_roads(tmp_path, roads, "--node-crossings", "--level-field", "level",
                        level=[0, 0, 1, 1])
    assert (summary["components"], summary["crossings"], summary["joins"]) == (3, 1, 0)


def test_crossings_make_a_grid_of_bare_lines(tmp_path):
    steps = range(0, 500, 100)
    roads = ([line((-30, y + 1 / 3), (430, y + 7)) for y in steps]
             + [line((x + 1 / 7, -30), (x + 3, 430)) for x in steps])
    summary = run_roads(tmp_path, roads, "--node-crossings")
    assert (summary["components"], summary["crossings"]) == (1, 25)
    assert summary["network_length"] == pytest.approx(sum(wkt.loads(r).length for r in roads))


def test_a_fragmented_network_is_warned_of(tmp_path):
    summary = run_roads(tmp_path, [line((0, y), (100, y)) for y in range(0, 200, 20)])
    assert any("fragmented" in warning for warning in summary["warnings"])


@pytest.mark.parametrize("seed", range(6))
def test_cutting_agrees_with_an_overlay(tmp_path, seed):
    random = np.random.default_rng(seed)
    roads = grid() + [line(*random.uniform(0, 600, (5, 2))) for _ in range(4)]
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    outlines = {f"z{i}": polygon(*(random.uniform(0, 600, 2) + random.uniform(60, 300, (40, 1))
                                   * np.c_[np.cos(angles), np.sin(angles)])) for i in range(4)}
    lengths = zone_lengths(tmp_path, roads, "--join-tolerance", 0, **outlines)
    left = unary_union([wkt.loads(road) for road in roads])
    assert sum(lengths.values()) == pytest.approx(left.length, rel=1e-9)
    for name, shape in sorted(((n, wkt.loads(o)) for n, o in outlines.items()),
                              key=lambda zone: zone[1].area):
        assert lengths[name] == pytest.approx(left.intersection(shape).length, abs=0.05)
        left = left.difference(shape)
    assert lengths["(outside)"] == pytest.approx(left.length, abs=0.05)
    pieces = query(tmp_path / "out.gpkg", "SELECT zone, sum(length) AS m FROM roads GROUP BY zone")
    assert {row["zone"]: row["m"] for row in pieces} == pytest.approx(lengths)


def test_a_road_along_a_border_counts_once(tmp_path):
    # The road's vertices are a rounding error off the slanted border, on either side.
    road = line(*[(x, x / 3) for x in np.linspace(0, 300, 24)])
    lengths = zone_lengths(tmp_path, [road], small=polygon((0, 0), (300, 100), (0, 100)),
                           large=polygon((0, 0), (300, 100), (300, -500)))
    assert lengths == pytest.approx({"small": np.hypot(300, 100), "large": 0})
    assert [row["status"] for row in rows(tmp_path / "out.gpkg", "zones")] == [
        "too_few_accidents", "no_roads"]


def test_a_hole_is_outside(tmp_path):
    ring = wkt.loads(polygon((-9, -50), (109, -50), (109, 50), (-9, 50))).difference(
        wkt.loads(polygon((20, -9), (45, -9), (45, 9), (20, 9))))
    assert zone_lengths(tmp_path, [MAIN], ring=ring.wkt) == pytest.approx(
        {"ring": 75, "(outside)": 25})


@pytest.mark.parametrize("reach", [5, 50, 5000])
def test_snapping_finds_the_nearest_road(tmp_path, reach):
    random = np.random.default_rng(reach)
    roads = [line(*random.uniform(0, 900, (12, 2))) for _ in range(5)]
    places = [point(*xy) for xy in random.uniform(-200, 1100, (300, 2))]
    run_roads(tmp_path, roads, "--snap-distance", reach, "--join-tolerance", 0, accidents=places)
    shapes = [wkt.loads(road) for road in roads]
    written = zip(rows(tmp_path / "out.gpkg", "accidents"),
                  geometries(tmp_path / "out.gpkg", "accidents"))
    for place, (row, snapped) in zip(map(wkt.loads, places), written, strict=True):
        distances = [shape.distance(place) for shape in shapes]
        moved = np.hypot(snapped.GetX() - place.x, snapped.GetY() - place.y)
        if min(distances) > reach:
            assert (row["status"], row["class"], moved) == ("too_far", None, 0)
        else:
            assert (row["status"], row["road_row"]) == ("ok", np.argmin(distances) + 1)
            assert [row["snap_distance"], moved] == pytest.approx([min(distances)] * 2, abs=1e-6)


def test_a_zone_without_its_roads_is_warned_of(tmp_path):
    random = np.random.default_rng(1)
    places = points_on_grid(random, 40) + list(random.uniform(700, 900, (15, 2)))
    zones = write_layer(tmp_path / "zones.gpkg",
                        [polygon((x, x), (x + 620, x), (x + 620, x + 620), (x, x + 620))
                         for x in (-10, 650)], name=["mapped", "unmapped"])
    summary = run_roads(tmp_path, grid(), "--zones", zones,
                        accidents=[point(*xy) for xy in places])
    found = [warning for warning in summary["warnings"] if "far from any road" in warning]
    assert len(found) == 1 and "zone unmapped." in found[0]


def test_the_one_zone_covers_the_roads(tmp_path):
    run_roads(tmp_path, [MAIN])
    (outline,) = geometries(tmp_path / "out.gpkg", "zones")
    assert outline.IsValid() and outline.GetEnvelope()[1] > ORIGIN[0] + 100
