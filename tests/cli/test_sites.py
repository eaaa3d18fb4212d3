"""A hotspot is one whole site, whatever the drawing of its roads."""
import numpy as np
import pytest
from osgeo import ogr

from helpers import ORIGIN, ROOT, line, point, query, rows, run, write_layer
from ranking import assert_consistent

FAR = 600  # Every arm is this long.
RIVAL = (5000, 0)


def street(name, *points):
    return name, list(points)


def crossing(xs, ys, names=("North Road", "East Road")):
    """Parallel carriageways at each of `xs` and `ys`, with a node wherever they meet."""
    return ([street(names[0], *[(x, y) for y in (-FAR, *ys, FAR)]) for x in xs]
            + [street(names[1], *[(x, y) for x in (-FAR, *xs, FAR)]) for y in ys],
            [(x, y) for x in xs for y in ys])


def roundabout(radius, arms, squash=1.0):
    ring = [(radius * np.cos(t), squash * radius * np.sin(t))
            for t in np.arange(24) * np.pi / 12]
    entries = ring[::24 // arms]
    return ([street(None, *ring, ring[0])]
            + [street(f"Arm {i}", (x, y), (x * FAR / radius, y * FAR / radius))
               for i, (x, y) in enumerate(entries)], entries)


def staggered(gap):
    return ([street("Main Road", (-FAR, 0), (0, 0), (gap, 0), (FAR, 0)),
             street("Up Lane", (0, 0), (0, FAR)), street("Down Lane", (gap, 0), (gap, -FAR))],
            [(0, 0), (gap, 0)])


def slip_lanes(reach):
    ends = [(reach, 0), (0, reach), (-reach, 0), (0, -reach)]
    steps = (-FAR, -reach, 0, reach, FAR)
    return ([street("East Road", *[(x, 0) for x in steps]),
             street("North Road", *[(0, y) for y in steps])]
            + [street(None, a, ((a[0] + b[0]) / 3, (a[1] + b[1]) / 3), b)
               for a, b in zip(ends, ends[1:] + ends[:1])], [(0, 0), *ends])


def divided(gap, name="Wide Road", side_street=False):
    roads = [street(name, (-FAR, y), (0, y), (FAR, y)) for y in (0, gap)]
    return roads + [street("Side Lane", (0, 0), (0, -FAR))] * side_street, [(0, 0), (0, gap)]


def rank(folder, roads, groups, turn=0.4, **fields):
    """Runs `roads`, turned, beside a plain crossing. Returns the output and each group's ranks."""
    random = np.random.default_rng(4)
    roads = roads + [street("Far Road", (4000, 0), RIVAL, (6000, 0)),
                     street("Far Lane", (5000, -1000), RIVAL, (5000, 1000))]
    spin = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    spots = [random.normal(spots[i % len(spots)], 3) for spots, count in groups
             for i in range(count)]
    clutter = [(x, 0) for x in np.linspace(4050, 4850, 5)]
    names = {"name": [name for name, _ in roads]}
    fields = {key: values + values[-1:] * 2 for key, values in fields.items()}
    source = write_layer(folder / "roads.gpkg", [line(*(np.array(p) @ spin).round(3))
                                                 for _, p in roads], **names, **fields)
    accidents = write_layer(folder / "accidents.gpkg",
                            [point(*np.array(p) @ spin) for p in spots + clutter])
    output = folder / "out.gpkg"
    run(source, accidents, output, *(["--level-field", "level"] if "level" in fields else []))
    assert_consistent(output)
    ranks = [row["hotspot"] for row in rows(output, "accidents")]
    ends = np.cumsum([count for _, count in groups])
    return output, [set(ranks[end - count:end]) for end, (_, count) in zip(ends, groups)]


WHOLE = {
    "divided crossing": crossing((-16, 16), (-20, 20)),
    "boulevards": crossing((-30, -10, 10, 30), (-12, 12)),
    "unnamed divided crossing": crossing((-20, 20), (-18, 18), (None, None)),
    "divided and plain": crossing((0,), (-22, 22)),
    "small roundabout": roundabout(15, 3), "large roundabout": roundabout(55, 4),
    "oval roundabout": roundabout(45, 6, 0.7),
    "stagger": staggered(38), "slip lanes": slip_lanes(45),
    "mid-block": divided(24), "unnamed mid-block": divided(30, None),
    "side street on one carriageway": divided(24, side_street=True),
}


@pytest.mark.parametrize("shape", WHOLE)
def test_a_site_is_whole_and_outranks_a_lesser_plain_junction(tmp_path, shape):
    roads, spots = WHOLE[shape]
    output, ranks = rank(tmp_path, roads, [(spots, 48), ([RIVAL], 28)], turn=0.4)
    assert ranks == [{1}, {2}]
    first = rows(output, "hotspots")[0]
    assert first["kind"] == ("stretch" if "mid-block" in shape else "junction")
    middle = np.mean(spots, axis=0) @ [[np.cos(0.4), np.sin(0.4)], [-np.sin(0.4), np.cos(0.4)]]
    assert np.hypot(*np.subtract((first["centre_x"], first["centre_y"]), ORIGIN) - middle) < 20


def test_a_divided_crossing_has_one_name(tmp_path):
    roads, spots = WHOLE["divided crossing"]
    output, _ = rank(tmp_path, roads, [(spots, 48)])
    assert sorted(rows(output, "hotspots")[0]["name"].split(" × ")) == ["East Road", "North Road"]


def dense_grid(block, named):
    steps = [block * i for i in range(-6, 7)]
    return ([street(f"Street {x}" if named else None, *[(x, y) for y in steps]) for x in steps]
            + [street(f"Avenue {y}" if named else None, *[(x, y) for x in steps]) for y in steps])


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("block", [14, 28, 45])
def test_sites_do_not_chain_through_a_dense_grid(tmp_path, block, named):
    spots = [(block * i, 0) for i in range(-6, 7)]
    output, _ = rank(tmp_path, dense_grid(block, named), [(spots, 260)], turn=0)
    source = query(output, "SELECT source_row, hotspot FROM accidents WHERE hotspot NOT NULL")
    for hotspot in {row["hotspot"] for row in source}:
        xs = [spots[(row["source_row"] - 1) % 13][0] for row in source if row["hotspot"] == hotspot]
        assert max(xs) - min(xs) <= 130
    assert len(source) > 200


@pytest.mark.parametrize("lesser", [20, 9])
def test_the_next_crossroads_is_a_site_of_its_own(tmp_path, lesser):
    output, ranks = rank(tmp_path, dense_grid(70, True), [([(0, 0)], 40), ([(70, 0)], lesser)], 0)
    assert ranks == [{1}, {2}]
    assert abs(rows(output, "hotspots")[0]["centre_x"] - ORIGIN[0]) < 15


@pytest.mark.parametrize("noded", [False, True])
def test_a_bridge_is_not_one_site_with_the_road_below(tmp_path, noded):
    middle = [(0, 0)] * noded
    roads = [street("High Bridge", (-FAR, 0), *middle, (FAR, 0)),
             street("Low Road", (0, -FAR), *middle, (0, FAR))]
    _, ranks = rank(tmp_path, roads, [([(-18, 0), (18, 0)], 40), ([(0, -18), (0, 18)], 24)],
                    level=[1, 0])
    assert ranks == [{1}, {2}]


def test_a_parallel_street_is_no_carriageway(tmp_path):
    roads = [street(name, (-FAR, y), (FAR, y)) for name, y in (("High St", 0), ("Back St", 40))]
    assert rank(tmp_path, roads, [([(0, 0)], 40), ([(0, 40)], 24)])[1] == [{1}, {2}]


def test_a_junction_reaches_up_the_approach_that_has_its_queue(tmp_path):
    queue = [(0, 0), (25, 0), (50, 0), (70, 0)]
    assert rank(tmp_path, crossing((0,), (0,))[0], [(queue, 60)])[1] == [{1}]


def test_a_long_bad_road_is_several_sites_below_a_bad_junction(tmp_path):
    along = [(x, 0) for x in np.linspace(-250, 250, 70)]
    output, ranks = rank(tmp_path, [street("Long Road", (-FAR, 0), (FAR, 0))],
                         [(along, 70), ([RIVAL], 35)])
    assert ranks[1] == {1} and len(ranks[0] - {None}) >= 4
    assert max(h["length"] for h in rows(output, "hotspots")[1:]) <= 165


def test_the_last_digits_of_the_roads_change_no_site(tmp_path):
    """Another machine's arithmetic differs as little."""
    source = ogr.Open(str(ROOT / "sample_data" / "roads.shp"))
    roads = [road.geometry().GetPoints() for road in source.GetLayer()]
    lists = []
    for shift in (0, 1e-5, 2e-5, 3e-5):
        moved = write_layer(tmp_path / f"roads{len(lists)}.gpkg",
                            [line(*points, origin=(shift, shift)) for points in roads], 32629)
        output = tmp_path / f"out{len(lists)}.gpkg"
        run(moved, ROOT / "sample_data" / "accidents.csv", output)
        lists.append([(h["kind"], h["accidents"], round(h["length"]))
                      for h in rows(output, "hotspots")])
    assert len(lists[0]) > 100 and all(other == lists[0] for other in lists)
