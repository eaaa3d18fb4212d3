"""Synthetic accidents on a street grid anywhere on Earth, written in a publisher's layout.

A layout is the file's header and one row. Each cell of the row is a format string over an
`Accident`, as in "{a.when:%d/%m/%Y}".
"""
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np
from osgeo import osr

import helpers as h

COUNT = 48
FIRST = datetime(2017, 1, 14, 8, 5)
STEP = timedelta(days=19, minutes=197)


class Number(float):
    """Also takes the formats `comma5` (a decimal comma) and `times5` (times 10^5, whole)."""

    def __format__(self, form):
        if form.startswith("comma"):
            return f"{float(self):.{form[5:]}f}".replace(".", ",")
        if form.startswith("times"):
            return str(round(self * 10 ** int(form[5:])))
        return format(float(self), form or ".7f")

    @property
    def d(self):
        return int(abs(self))

    @property
    def m(self):
        return Number(abs(self) * 60 % 60)

    @property
    def whole_m(self):
        return int(self.m)

    @property
    def s(self):
        return Number(abs(self) * 3600 % 60)

    @property
    def ms(self):
        return int(self.s * 1000)


@dataclass
class Accident:
    number: int
    when: datetime
    lon: Number
    lat: Number
    x: Number
    y: Number

    @property
    def roc_year(self):
        return self.when.year - 1911

    @property
    def era_year(self):
        reiwa = self.when >= datetime(2019, 5, 1)
        year = self.when.year - (2018 if reiwa else 1988)
        return ("令和" if reiwa else "平成") + ("元" if year == 1 else str(year))

    @property
    def weekday(self):
        return self.when.isoweekday()

    @property
    def grade(self):
        """1 is rare, as deaths are."""
        return 1 if self.number % 16 == 0 else 2 + self.number % 2

    @property
    def born(self):
        return datetime(1940 + self.number, 1 + self.number % 12, 1 + self.number % 28)

    @property
    def later(self):
        return self.when + timedelta(40 + self.number % 9)


class Town:
    """`place` is a longitude and a latitude, and `epsg` the system of each accident's x and y."""

    def __init__(self, folder, place, epsg=None):
        utm = (32601 if place[1] > 0 else 32701) + int((place[0] + 180) // 6)
        origin = self.move([place], 4326, utm)[0]
        self.folder, self.output = folder, folder / "out.gpkg"
        streets = [[(origin[0] + a * 100, origin[1] + b * 100) for a, b in street]
                   for i in range(7) for street in ([(i, j) for j in range(7)],
                                                    [(j, i) for j in range(7)])]
        self.roads = h.write_layer(folder / "roads.gpkg",
                                   [h.line(*street, origin=(0, 0)) for street in streets], utm)
        points = [(origin[0] + x, origin[1] + y)
                  for x, y in h.points_on_grid(np.random.default_rng(8), COUNT)]
        self.accidents = [
            Accident(i + 1, FIRST + i * STEP, *map(Number, (*degrees, *metres)))
            for i, (degrees, metres) in enumerate(zip(self.move(points, utm, 4326),
                                                      self.move(points, utm, epsg or utm)))]

    @staticmethod
    def move(points, source, target):
        route = osr.CoordinateTransformation(h.crs(source), h.crs(target))
        return [point[:2] for point in route.TransformPoints(points)]

    def elsewhere(self, count):
        """Accidents in the rest of the country, 20 to 200 km to the north and east."""
        random = np.random.default_rng(3)
        return [replace(a, number=COUNT + 1 + i,
                        lon=Number(a.lon + east), lat=Number(a.lat + north),
                        x=Number(a.x + east * 8e4), y=Number(a.y + north * 1.1e5))
                for i, (east, north) in enumerate(random.uniform(0.2, 1.8, (count, 2)))
                for a in [self.accidents[i % COUNT]]]

    def write(self, header, *rows, encoding="utf-8", name="accidents.csv", others=()):
        """With several `rows`, each accident gets them all."""
        lines = [row.format(a=a) for a in [*self.accidents, *others] for row in rows]
        (self.folder / name).write_bytes("\r\n".join([header, *lines, ""]).encode(encoding))
        return self.folder / name

    def run(self, accidents, *options):
        """The summary, once the town's accidents are seen to be used, each once and in place."""
        summary = h.run(self.roads, accidents, self.output, "--threads", 1, "--k", 3, *options)
        assert summary["status_ok"] == COUNT, summary["warnings"]
        assert max(row["snap_distance"] for row in self.used()) < 1.5
        return summary

    def used(self):
        return [row for row in h.rows(self.output, "accidents") if row["status"] == "ok"]

    def period(self, form="%Y-%m-%d"):
        return [f"{self.accidents[i].when:{form}}" for i in (0, -1)]
