"""A synthetic town for `roadspot evaluate`: straight roads, each place with a known rate."""
import json

import numpy as np

import helpers as h

ROADS, SPACING = 12, 300
PLACES, WIDTH = 100, 19.9  # On each road. They are the units that the program cuts it into.
FIRST, WORKS, LAST = map(np.datetime64, ("2016-01-01", "2020-01-01", "2022-12-31"))
SHAPE, MEAN = 0.8, 3.0  # Of the Gamma that a place's accidents before the works are drawn around.


def middle(place):
    road, step = np.divmod(place, PLACES)
    return (step + 0.5) * WIDTH, road * SPACING


def box(place, count=1):
    """A polygon over `count` places, from this one eastward."""
    x, y = middle(place)
    west, east = x - WIDTH / 2 + 0.001, x + (count - 0.5) * WIDTH - 0.001
    return h.polygon((west, y - 9), (east, y - 9), (east, y + 9), (west, y + 9))


class WorksTown:
    """`place`, `x`, `y`, `day` and `kind` are arrays over the accidents."""

    def __init__(self, folder, seed=1):
        self.folder, self.output = folder, folder / "out.gpkg"
        self.random = random = np.random.default_rng(seed)
        self.roads = h.write_layer(folder / "roads.gpkg", [
            h.line((0, y), (PLACES * WIDTH, y)) for y in range(0, ROADS * SPACING, SPACING)])
        rates = random.gamma(SHAPE, MEAN / SHAPE, ROADS * PLACES)
        self.place = np.repeat(np.arange(len(rates)),
                               random.poisson(rates * ((LAST + 1 - FIRST) / (WORKS - FIRST))))
        self.x, self.y = middle(self.place)
        self.x = self.x + random.uniform(-9, 9, len(self.x)).round(2)
        self.day = FIRST + random.integers(0, (LAST + 1 - FIRST).astype(int), len(self.x))
        self.day[:2] = FIRST, LAST
        self.kind = random.choice(["car", "bicycle"], len(self.x))

    def drop(self, where, share=1.0):
        kept = ~(where & (self.random.random(len(self.x)) < share))
        for name in ("place", "x", "y", "day", "kind"):
            setattr(self, name, getattr(self, name)[kept])

    def counts(self, when):
        return np.bincount(self.place[when], minlength=ROADS * PLACES)

    def worst(self, count):
        """Every second one of the places with the worst record, none near another or an end."""
        chosen = []
        for place in np.argsort(-self.counts(self.day < WORKS), kind="stable")[::2]:
            if 5 < place % PLACES < PLACES - 6 and all(abs(place - c) > 10 for c in chosen):
                chosen.append(int(place))
        return chosen[:count]

    def works(self, shapes, **fields):
        fields = {"start": [str(WORKS)] * len(shapes), **fields}
        (self.folder / "works.gpkg").unlink(missing_ok=True)
        return h.write_layer(self.folder / "works.gpkg", shapes, **fields)

    def arguments(self, works, *options):
        accidents = self.folder / "accidents.csv"
        accidents.write_text("x,y,date,kind\n" + "".join(
            f"{x + h.ORIGIN[0]:.2f},{y + h.ORIGIN[1]},{day},{kind}\n"
            for x, y, day, kind in zip(self.x, self.y, self.day, self.kind)))
        return ["evaluate", "--roads", self.roads, "--accidents", accidents, "--treatments", works,
                "-o", self.output, *options]

    def evaluate(self, works, *options):
        """Returns the row (all), and keeps `summary`, `warnings` and the rows of `treatments`."""
        self.summary = json.loads(h.roadspot(*self.arguments(works, "--json", *options)).stdout)
        self.warnings = "\n".join(self.summary["warnings"])
        self.sites = h.query(self.output, "SELECT * FROM treatments ORDER BY treatment")
        return h.query(self.output, "SELECT * FROM effects WHERE type = '(all)'")[0]

    def column(self, name):
        return [site[name] for site in self.sites]
