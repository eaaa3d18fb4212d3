"""Corridors in a synthetic grid town, whose Avenue n runs east at y = 150 n."""
import numpy as np
import pytest

from helpers import ORIGIN, geometries, line, point, points_on_grid, query, rows, run, write_layer

BLOCK, BLOCKS = 150, 20
STEPS = range(0, BLOCK * BLOCKS + 1, BLOCK)
MIDDLE = 10 * BLOCK


def town(folder, positions, *options, avenue=None, crossings=(), **fields):
    """`avenue` replaces Avenue 10 by these named lines, which meet the streets at `crossings`."""
    roads = [(f"Avenue {n}", [(x, y) for x in STEPS]) for n, y in enumerate(STEPS)
             if not (avenue and y == MIDDLE)]
    roads += [(f"Street {n}", [(x, y) for y in sorted([*STEPS, *crossings])])
              for n, x in enumerate(STEPS)] + (avenue or [])
    folder.mkdir(exist_ok=True)
    summary = run(write_layer(folder / "roads.gpkg", [line(*points) for _, points in roads],
                              name=[name for name, _ in roads]),
                  write_layer(folder / "accidents.gpkg", [point(*p) for p in positions], **fields),
                  folder / "out.gpkg", *options)
    return folder / "out.gpkg", summary


def accidents(seed, *planted, background=600):
    """Each of `planted` is a count, a west end, an east end and a y."""
    random = np.random.default_rng(seed)
    return points_on_grid(random, background, BLOCKS, BLOCK) + [
        (x, y) for count, west, east, y in planted for x in random.uniform(west, east, count)]


def spans(output):
    return sorted((shape.GetEnvelope()[0] - ORIGIN[0], shape.GetEnvelope()[1] - ORIGIN[0])
                  for shape in geometries(output, "corridors"))


@pytest.mark.parametrize("method", ["model", "window"])
def test_the_layers_agree(tmp_path, method):
    positions = accidents(1, (200, 450, 2400, MIDDLE), (90, 300, 1200, 300))
    output, summary = town(tmp_path, positions, "--corridor-method", method, "--corridor-share", 3)
    corridors = rows(output, "corridors")
    (total,) = query(output, "SELECT sum(length) AS road FROM roads")
    road, seen = 0, 0
    assert [c["rank"] for c in corridors] == [1, 2] and summary["corridors"] == 2
    for corridor, shape in zip(corridors, geometries(output, "corridors")):
        (own,) = query(output, """SELECT
            (SELECT sum(length) FROM roads WHERE corridor = ?1) AS road,
            (SELECT count(*) FROM accidents WHERE corridor = ?1) AS seen""", corridor["rank"])
        road, seen = road + own["road"], seen + own["seen"]
        assert [own["road"], shape.Length()] == pytest.approx([corridor["road_length"]] * 2)
        assert corridor["accidents"] == own["seen"]
        assert [corridor["road_share"], corridor["accident_share"]] == pytest.approx(
            [road / total["road"], seen / len(positions)])
    assert road <= 0.03 * total["road"]
    assert query(output, "SELECT 1 FROM hotspots WHERE corridor NOT NULL")


@pytest.mark.parametrize("seed", range(3))
def test_a_planted_road_is_one_named_row_despite_a_quiet_block(tmp_path, seed):
    output, _ = town(tmp_path, accidents(seed, (70, 450, 1350, MIDDLE), (70, 1500, 2400, MIDDLE)))
    assert [c["name"] for c in rows(output, "corridors")] == ["Avenue 10, Street 3 to Street 16"]
    ((west, east),) = spans(output)
    assert (min(east, 2400) - max(west, 450)) / (max(east, 2400) - min(west, 450)) >= 0.8


def test_a_long_quiet_gap_parts_two_corridors(tmp_path):
    output, _ = town(tmp_path, accidents(2, (80, 0, 900, MIDDLE), (80, 2100, 3000, MIDDLE)))
    assert np.array(spans(output)) == pytest.approx(np.array([(0, 900), (2100, 3000)]), abs=160)


@pytest.mark.parametrize("spot", [0, 60])
def test_neither_chance_nor_one_junction_makes_a_corridor(tmp_path, spot):
    found = [town(tmp_path, accidents(seed, (spot, 1499, 1501, MIDDLE)))[1]["corridors"]
             for seed in range(5)]
    assert found.count(0) >= 4


def test_both_carriageways_are_one_corridor(tmp_path):
    sides = (MIDDLE - 12, MIDDLE + 12)
    output, _ = town(tmp_path, accidents(3, (120, 450, 2400, sides[0]), (40, 450, 2400, sides[1])),
                     avenue=[("Grand", [(x, y) for x in STEPS]) for y in sides], crossings=sides)
    (corridor,) = rows(output, "corridors")
    assert [corridor["length"], corridor["road_length"]] == pytest.approx([1950, 3900], rel=0.1)


def test_a_corridor_ends_with_its_name_but_not_at_a_bridge(tmp_path):
    parts = (("West", 0, 750), ("Bridge", 750, 900), ("West", 900, 1650), ("East", 1650, 3000))
    output, _ = town(tmp_path, accidents(4, (250, 0, 3000, MIDDLE)), avenue=[
        (name, [(x, MIDDLE) for x in STEPS if west <= x <= east]) for name, west, east in parts])
    assert sorted(c["name"] for c in rows(output, "corridors")) == [
        "East, Street 11 to Street 20", "West, Street 0 to Street 11"]


def test_the_focus_chooses_the_corridor(tmp_path):
    positions = accidents(5, (200, 450, 2400, MIDDLE), (60, 300, 1500, 300))
    walking = [int(i >= len(positions) - 60 or i % 30 == 0) for i in range(len(positions))]
    output, _ = town(tmp_path, positions, "--focus", "pedestrian", pedestrians=walking)
    first = rows(output, "corridors")[0]
    assert first["name"].startswith("Avenue 2,") and first["focus_accidents"] == first["pedestrian"]


def test_the_backtest_gives_each_method_the_same_road(tmp_path):
    later = accidents(7, (100, 450, 2400, MIDDLE), background=0)
    held_back = write_layer(tmp_path / "later.gpkg", [point(*p) for p in later])
    output, _ = town(tmp_path, accidents(6, (200, 450, 2400, MIDDLE)), "--backtest", held_back)
    scores = {row["method"]: row for row in rows(output, "list_backtest")
              if row["list"] == "corridors"}
    ((west, east),) = spans(output)
    assert scores["model"]["accidents"] == sum(west <= x <= east for x, _ in later)
    assert 0 <= scores["model"]["length"] - scores["window"]["length"] < 250
