"""A named grid town to rank, and the checks that an outsider can make on any ranking."""
import numpy as np
import pytest
from scipy.spatial import cKDTree

from helpers import geometries, grid, point, query, rows, run, write_layer

BLOCKS = 12
SIDE = BLOCKS * 100
# Avenue n runs east at y = 100 n, and Street n north at x = 100 n.
NAMES = [f"{kind} {n}" for kind in ("Avenue", "Street") for n in range(BLOCKS + 1)]


def rank_town(folder, positions, *options, road_fields=None, name="out", **fields):
    """Runs the grid town on accidents at `positions`; returns the output and the summary."""
    road_fields = {"name": NAMES} if road_fields is None else road_fields
    roads = write_layer(folder / f"{name}_roads.gpkg", grid(BLOCKS), **road_fields)
    accidents = write_layer(folder / f"{name}_accidents.gpkg", [point(*p) for p in positions],
                            **fields)
    output = folder / f"{name}.gpkg"
    return output, run(roads, accidents, output, *options)


def on_avenue(random, count, number, west, east):
    return [(x, 100 * number) for x in random.uniform(west, east, count)]


def at_junction(random, count, street, avenue):
    return list(random.normal((100 * street, 100 * avenue), 2, (count, 2)))


def assert_consistent(output):
    """What holds for every output: the risk's total, and hotspots that agree with their links."""
    (total,) = query(output, """SELECT sum(risk * length) / 1000 AS risk, min(risk) AS least,
        sum(accidents) AS accidents, count(*) - count(risk) AS missing FROM roads""")
    assert total["risk"] == pytest.approx(total["accidents"], rel=1e-6)
    assert total["least"] > 0 and total["missing"] == 0

    hotspots = rows(output, "hotspots")
    assert [h["rank"] for h in hotspots] == list(range(1, len(hotspots) + 1))
    assert [h["excess"] for h in hotspots] == sorted((h["excess"] for h in hotspots), reverse=True)
    assert len({h["name"] for h in hotspots}) == len(hotspots)
    pieces = query(output, """SELECT sum(length) AS length, sum(accidents) AS accidents,
        sum(risk * length) / 1000 AS risk FROM roads
        WHERE hotspot NOT NULL GROUP BY hotspot ORDER BY hotspot""")
    linked = query(output, """SELECT count(*) AS accidents FROM accidents
        WHERE hotspot NOT NULL GROUP BY hotspot ORDER BY hotspot""")
    for hotspot, shape, piece, link in zip(hotspots, geometries(output, "hotspots"), pieces,
                                           linked, strict=True):
        assert hotspot["accidents"] == piece["accidents"] == link["accidents"] >= 3
        assert [piece["length"], shape.Length()] == pytest.approx([hotspot["length"]] * 2)
        assert hotspot["excess"] > 0
        assert hotspot["predicted_low"] <= hotspot["predicted_high"]
        assert hotspot["predicted_low"] <= hotspot["predicted"] <= hotspot["predicted_high"] + 1
        assert 1 <= hotspot["rank_low"] <= hotspot["rank"] <= hotspot["rank_high"]
        if hotspot["weight"] is None:
            assert hotspot["excess"] == pytest.approx(hotspot["predicted"] - hotspot["expected"])
        if hotspot["weight"] is None and hotspot["focus_accidents"] is None:
            assert hotspot["predicted"] == pytest.approx(piece["risk"])
        west, east, south, north = shape.GetEnvelope()
        assert west - 1e-6 <= hotspot["centre_x"] <= east + 1e-6 and east - west < 400
        assert south - 1e-6 <= hotspot["centre_y"] <= north + 1e-6 and north - south < 400


def nearest_pieces(output, positions):
    """For each position, the index of the nearest row of `roads`."""
    lines = [np.array(line.GetPoints()) for line in geometries(output, "roads")]
    piece = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    starts = np.vstack([line[:-1] for line in lines])
    spans = np.vstack([line[1:] for line in lines]) - starts
    marks = np.ceil(np.hypot(*spans.T) / 10).astype(int)
    segment = np.repeat(np.arange(len(starts)), marks)
    share = (np.arange(len(segment)) - (np.cumsum(marks) - marks)[segment] + 0.5) / marks[segment]
    tree = cKDTree(starts[segment] + spans[segment] * share[:, None])
    near = segment[tree.query(positions, 24)[1]]
    offsets = np.asarray(positions)[:, None] - starts[near]
    along = ((offsets * spans[near]).sum(2) / (spans[near] ** 2).sum(2)).clip(0, 1)
    distances = np.linalg.norm(offsets - spans[near] * along[..., None], axis=2)
    return piece[near[np.arange(len(near)), distances.argmin(1)]]


def share_caught(output, score, later_pieces, road_share, weights=None):
    """The share of later accidents on the top of the road by the SQL expression `score`."""
    pieces = query(output, f"SELECT {score} AS score, length FROM roads ORDER BY fid")
    level = np.unique([-piece["score"] for piece in pieces], return_inverse=True)[1]
    length = np.r_[0, np.bincount(level, [piece["length"] for piece in pieces]).cumsum()]
    found = np.r_[0, np.bincount(level[later_pieces], weights, level.max() + 1).cumsum()]
    return np.interp(road_share * length[-1], length, found) / found[-1]
