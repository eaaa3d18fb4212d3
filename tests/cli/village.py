"""A small synthetic village whose accidents lie at known places, for the tests of reading."""
import json
from collections import Counter

import numpy as np
from osgeo import osr

import helpers as h

ORIGIN = (600000.0, 510000.0)
COUNT = 30
PLACES = [(ORIGIN[0] + round(float(x), 2), ORIGIN[1] + round(float(y), 2))
          for x, y in h.points_on_grid(np.random.default_rng(3), COUNT)]
STREETS = ([[(x, y) for x in range(0, 601, 100)] for y in range(0, 601, 100)]
           + [[(x, y) for y in range(0, 601, 100)] for x in range(0, 601, 100)])
NAMES = ["Nariño", "Süd", "Main"] * (COUNT // 3)


def moved(points, target, source=h.UTM):
    route = osr.CoordinateTransformation(h.crs(source), h.crs(target))
    return [point[:2] for point in route.TransformPoints([tuple(map(float, p)) for p in points])]


def local(points, epsg=h.UTM):
    """From metres east and north of the village's corner."""
    return moved([(ORIGIN[0] + x, ORIGIN[1] + y) for x, y in points], epsg)


DEGREES = [(round(x, 8), round(y, 8)) for x, y in moved(PLACES, 4326)]


def line(points, epsg=h.UTM):
    return h.line(*local(points, epsg), origin=(0, 0))


def box(west, south, east, north, epsg=h.UTM):
    corners = [(west, south), (east, south), (east, north), (west, north)]
    return h.polygon(*local(corners, epsg), origin=(0, 0))


def streets(epsg=h.UTM):
    return [line(street, epsg) for street in STREETS]


def points(epsg=h.UTM):
    return [h.point(x, y, origin=(0, 0)) for x, y in moved(PLACES, epsg)]


def table(**columns):
    """A header and the accidents' rows: id, lon, lat and each keyword's values."""
    columns = {"id": range(1, COUNT + 1), "lon": [x for x, _ in DEGREES],
               "lat": [y for _, y in DEGREES], **columns}
    return [list(columns)] + [list(map(str, row)) for row in zip(*columns.values())]


def text(rows, separator=",", ending="\n"):
    return "".join(separator.join(map(str, row)) + ending for row in rows)


class Result:
    """One run. Making it checks that every row is there, and that the counts by status agree."""

    def __init__(self, output, summary, count):
        self.output, self.summary = output, summary
        self.rows = h.query(output, "SELECT * FROM accidents ORDER BY source_row")
        self.statuses = self.column("status")
        self.warnings = "\n".join(summary["warnings"])
        assert self.column("source_row") == list(range(1, count + 1))
        counts = {key[7:]: value for key, value in summary.items()
                  if key.startswith("status_") and value}
        assert counts == Counter(self.statuses) and summary["accident_rows"] == count

    def column(self, name):
        return [row[name] for row in self.rows]

    def assert_in_place(self, but=()):
        """All rows but some are used, each at its true place."""
        order = [row["source_row"] - 1 for row in h.rows(self.output, "accidents")]
        shapes = dict(zip(order, h.geometries(self.output, "accidents")))
        wanted = [row for row in range(COUNT) if row not in but]
        assert [self.statuses[row] for row in wanted] == ["ok"] * len(wanted)
        found = moved([shapes[row].GetPoint_2D() for row in wanted], h.UTM,
                      int(self.summary["crs"].split(":")[1]))
        assert np.abs(np.array(found) - np.array(PLACES)[wanted]).max() < 0.05


class Village:
    def __init__(self, folder):
        self.folder, self.output = folder, folder / "out.gpkg"
        self.roads = h.write_layer(folder / "roads.gpkg", streets())

    def write(self, content, name="accidents.csv", encoding="utf-8"):
        """Takes rows, text or bytes."""
        content = text(content) if isinstance(content, list) else content
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    def arguments(self, accidents, options):
        accidents = self.write(accidents) if isinstance(accidents, (list, str)) else accidents
        return ["run", *(["--roads", self.roads] if self.roads else ["--metric", "planar"]),
                "--accidents", accidents, "-o", self.output, "--json", "--k", 2, *options]

    def run(self, accidents, *options, count=COUNT):
        done = h.roadspot(*self.arguments(accidents, options))
        assert "ERROR" not in done.stderr and "Warning " not in done.stderr, "GDAL printed"
        return Result(self.output, json.loads(done.stdout), count)

    def refuse(self, accidents, *options, status=1):
        """The message of a run that must fail, and leave an earlier output as it was."""
        before = self.output.read_bytes() if self.output.exists() else None
        message = h.roadspot(*self.arguments(accidents, options), status=status).stderr
        assert (self.output.read_bytes() if self.output.exists() else None) == before
        starts = [line for line in message.splitlines()
                  if not line.startswith(("  ", "roadspot: warning:"))]
        assert len(starts) == 1 and starts[0].startswith("roadspot: "), message
        return message
