"""Distances and volumes on small random graphs, against a brute-force oracle."""
import itertools

import numpy as np
import pytest
from scipy.spatial import cKDTree

import oracles
from helpers import ORIGIN, UTM, line, point, polygon, query, rows, run, write_layer


def random_network(random):
    """Lines on a lattice, so that many distances tie, with loops, parallel roads and islands."""
    lines = []
    for x, y in itertools.product(range(0, 400, 100), repeat=2):
        if random.random() < 0.6:
            lines.append([(x, y), (x + 100, y)])
        if random.random() < 0.6:
            lines.append([(x, y), (x, y + 50), (x, y + 100)])
        if random.random() < 0.2:
            lines.append([(x, y), (x + 50, y - 20), (x + 100, y)])
        if random.random() < 0.2:
            lines.append([(x, y), (x + 40, y + 10), (x + 10, y + 40), (x, y)])
    lines.append([(600, 0), (700, 0), (700, 100), (600, 0)])
    lines.append([(600, 300), (608, 300)])
    return lines


def random_placements(random, segments, count):
    shares = np.where(random.random(count) < 0.5, random.integers(0, 3, count) / 2,
                      random.integers(1, 64, count) / 64)
    placements = list(zip(random.integers(0, len(segments), count), shares))
    return placements + [placements[0]] * 6 + [(len(segments) - 1, 0.25)]


def segments_of(lines):
    return [pair for points in lines for pair in zip(points, points[1:])]


def place(segments, placements):
    return [point(*np.add(segments[segment][0], np.subtract(*segments[segment][::-1]) * share))
            for segment, share in placements]


def assert_matches(written, expected):
    assert len(written) == len(expected)
    for row, (neighbours, distance, volume) in zip(written, expected):
        assert row["neighbours"] == neighbours
        assert row["knn_distance"] == pytest.approx(distance, abs=1e-6)
        assert row["knn_volume"] == pytest.approx(volume, abs=1e-6)


@pytest.mark.parametrize("seed", range(24))
def test_random_graphs_match_the_oracle(tmp_path, seed):
    random = np.random.default_rng(seed)
    lines = random_network(random)
    segments = segments_of(lines)
    placements = random_placements(random, segments, int(random.integers(20, 90)))
    k = ["1", "2", "5", "12", "40", "auto"][seed % 6]
    radius = [10, 130][seed // 6 % 2]
    output = tmp_path / "out.gpkg"
    run(write_layer(tmp_path / "roads.gpkg", [line(*points) for points in lines]),
        write_layer(tmp_path / "accidents.gpkg", place(segments, placements)), output,
        "--k", k, "--position-error", radius, "--join-tolerance", 0)
    used_k = rows(output, "zones")[0]["k"]
    assert k in ("auto", str(used_k))
    assert_matches(rows(output, "accidents"), oracles.volumes(segments, placements, used_k, radius))


@pytest.mark.parametrize("borders", ["cut", "open"])
def test_the_search_stops_at_a_border_only_when_cut(tmp_path, borders):
    random = np.random.default_rng(7)
    # The oracle is given the vertices at x = 250, which the program must find by cutting.
    west = [((0, y), (250, y)) for y in (0, 100)] + [((0, 0), (0, 100))]
    east = [((250, y), (600, y)) for y in (0, 100)] + [((600, 0), (600, 100))]
    sides = [[(int(random.integers(3)), random.random()) for _ in range(30)] for _ in range(2)]
    output = tmp_path / "out.gpkg"
    zones = write_layer(tmp_path / "zones.gpkg",
                        [polygon((x, -50), (250, -50), (250, 150), (x, 150)) for x in (-50, 650)],
                        name=["west", "east"])
    ring = line((0, 0), (600, 0), (600, 100), (0, 100), (0, 0))
    run(write_layer(tmp_path / "roads.gpkg", [ring]),
        write_layer(tmp_path / "accidents.gpkg", place(west, sides[0]) + place(east, sides[1])),
        output, "--zones", zones, "--k", 6, "--borders", borders)
    if borders == "cut":
        expected = oracles.volumes(west, sides[0], 6) + oracles.volumes(east, sides[1], 6)
    else:
        expected = oracles.volumes(west + east, sides[0] + [(s + 3, t) for s, t in sides[1]], 6)
    written = rows(output, "accidents")
    assert [row["zone"] for row in written] == ["west"] * 30 + ["east"] * 30
    assert_matches(written, expected)


@pytest.mark.parametrize("seed", range(4))
def test_order_direction_and_threads_change_nothing(tmp_path, seed):
    random = np.random.default_rng(100 + seed)
    lines = random_network(random) + [[(-80, 30), (-0.4, 30)], [(-80, 30), (-80, 90)]]
    segments = segments_of(lines)
    points = place(segments, random_placements(random, segments, 300))
    shapes = [polygon((-99, -99), (333, -99), (111, 555), (-99, 555)),
              polygon((111, 555), (200, -99), (555, -99), (555, 555))]

    def labels(name, lines, order, zone_order, threads):
        output = tmp_path / f"{name}.gpkg"
        run(write_layer(tmp_path / f"{name}_roads.gpkg", [line(*bends) for bends in lines]),
            write_layer(tmp_path / f"{name}_accidents.gpkg", [points[i] for i in order],
                        number=[int(i) for i in order]),
            output, "--threads", threads, "--zones",
            write_layer(tmp_path / f"{name}_zones.gpkg", shapes[::zone_order],
                        name=["a", "b"][::zone_order]))
        fields = ("zone", "class", "feature_score", "knn_volume", "intensity", "hotspot")
        return {row["number"]: [row[field] for field in fields]
                for row in rows(output, "accidents")}

    shuffled = [lines[i][::random.choice([1, -1])] for i in random.permutation(len(lines))]
    plain = labels("plain", lines, range(len(points)), 1, 1)
    assert {row[1] for row in plain.values()} >= {"feature", "clutter"}
    assert labels("shuffled", shuffled, random.permutation(len(points)), -1, 3) == plain


def test_large_zones_get_the_exact_distances_and_mixture(tmp_path):
    """Two zones that each fill a batch, and whose volumes are fitted through a histogram."""
    random, count, length = np.random.default_rng(5), 66000, 2e5
    along = [np.sort(np.r_[random.uniform(0, length, count // 2),
                           random.uniform(0, length / share, count // 2)]) for share in (5, 8)]
    table = tmp_path / "accidents.csv"
    np.savetxt(table, np.c_[np.concatenate(along), np.repeat([0, 1000], count)] + ORIGIN, "%.6f",
               ",", header="x,y", comments="")
    roads = write_layer(tmp_path / "roads.gpkg", [line((-99, y), (length + 99, y))
                                                  for y in (0, 1000)])
    zones = write_layer(tmp_path / "zones.gpkg", [
        polygon((-200, y), (length + 200, y), (length + 200, y + 900), (-200, y + 900))
        for y in (-400, 600)], name=["a", "b"])
    output = tmp_path / "out.gpkg"
    run(roads, table, output, "--zones", zones, "--accidents-crs", f"EPSG:{UTM}", "--k", 6)
    for places, zone in zip(along, rows(output, "zones"), strict=True):
        distances = cKDTree(places[:, None]).query(places[:, None], 7)[0][:, -1]
        written = query(output, "SELECT knn_distance AS d FROM accidents WHERE zone = ? "
                                "ORDER BY source_row", zone["zone"])
        assert np.abs([row["d"] for row in written] - distances).max() < 1e-5
        expected = oracles.mixture(np.full(count, 6), 2 * distances)
        assert [zone["feature_share"], zone["feature_rate"] / 1000,
                zone["clutter_rate"] / 1000] == pytest.approx(expected[:3], rel=1e-6)
