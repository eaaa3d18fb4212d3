"""One output of each kind that the styles, the project and the report must cope with."""
import numpy as np
from helpers import (SAMPLE, file_name, grid, line, point, points_on_grid, polygon, roadspot,
                     write_layer)

HOSTILE = "<script>&\"'"
AWKWARD = "[% 1 + 1 %] \uffff\\'"
SAMPLE_INPUTS = ["--roads", SAMPLE / "roads.shp", "--accidents", SAMPLE / "accidents.csv",
                 "--zones", SAMPLE / "districts.geojson"]
WITH_REPORT = ["sample", "everything", "hostile", "planar", "no_crs", "few", "many_zones",
               "merged", "spatialite"]


def town(folder, name, epsg=32618, planted=40, background=300, zone="West"):
    """The options for a grid with two zones, and a hotspot where Row 2 meets `zone` Street."""
    random = np.random.default_rng(1)
    spots = points_on_grid(random, background) + [(200 + x, 200)
                                                  for x in random.uniform(-8, 8, planted)]
    names = [f"Row {i}" for i in range(7)] + [f"Column {i}" for i in range(7)]
    names[9] = f"{zone} Street"
    halves = [polygon((x, -10), (x + 360, -10), (x + 360, 610), (x, 610)) for x in (-10, 350)]
    suffix = ".gpkg" if epsg else ".shp"
    return ["--roads", write_layer(folder / f"{name}_roads{suffix}", grid(), epsg, name=names),
            "--accidents", write_layer(folder / f"{name}_points{suffix}",
                                       [point(*spot) for spot in spots], epsg),
            "--zones", write_layer(folder / f"{name}_zones{suffix}", halves, epsg,
                                   name=[zone, "East"])]


class Results:
    """`results["planar"]` is the path of that output, made on first use, beside its report."""

    def __init__(self, folder):
        self.folder, self.made = folder, {}

    def __getitem__(self, kind):
        if kind not in self.made:
            stem = file_name(HOSTILE) if kind == "hostile" else kind
            path = self.folder / (stem + (".sqlite" if kind == "spatialite" else ".gpkg"))
            report = ["--report", path.with_suffix(".html")] if kind in WITH_REPORT else []
            roadspot(*getattr(self, kind)(), "-o", path, *report)
            self.made[kind] = path
        return self.made[kind]

    def sample(self):
        return ["run", *SAMPLE_INPUTS]

    def spatialite(self):
        return ["run", *town(self.folder, "lite")]

    def earlier(self):
        """Lacks the hotspot that starts in 2024, and has one on a geocoder's fallback point."""
        header, *rows = (SAMPLE / "accidents.csv").read_text().splitlines()
        path = self.folder / "earlier.csv"
        path.write_text("\n".join([header, *rows, *[rows[0]] * 40]))
        return ["run", "--roads", SAMPLE / "roads.shp", "--accidents", path, "--date-field", "date",
                "--until", "2023-12-31"]

    def everything(self):
        return ["run", *SAMPLE_INPUTS, "--date-field", "date", "--backtest-from", "2025-07-01",
                "--weight-field", "severity", "--weights", "fatal=10,serious=3,slight=1",
                "--passes", 2, "--test", "poisson", "--covariate", "log(traffic)",
                "--simulations", 999, "--bandwidth", 60, "--previous", self["earlier"]]

    def hostile(self):
        return ["run", *town(self.folder, "hostile", zone=HOSTILE)]

    def no_crs(self):
        return ["run", *town(self.folder, "plain", epsg=None), "--k", 5]

    def few(self):
        """Too few to classify, and so no hotspots."""
        return ["run", *town(self.folder, "few", planted=0, background=3)]

    def planar(self):
        random = np.random.default_rng(2)
        spots = [*random.uniform(0, 1, (300, 2)), *random.uniform(0, 0.5, (150, 2))]
        path = write_layer(self.folder / "quakes.shp",
                           [point(*spot, origin=(0, 0)) for spot in spots], None)
        return ["run", "--accidents", path, "--metric", "planar"]

    def many_zones(self):
        """2,100 zones along one road, of which 450 have enough accidents to classify."""
        random = np.random.default_rng(3)
        cells = [polygon((x, -50), (x + 100, -50), (x + 100, 50), (x, 50))
                 for x in range(0, 210000, 100)]
        spots = [100 * (zone + x) for zone in range(450) for x in random.beta(0.7, 2, 22)]
        return ["run", "--roads", write_layer(self.folder / "highway.gpkg",
                                              [line((0, 0), (210000, 0))]),
                "--accidents", write_layer(self.folder / "along.gpkg",
                                           [point(x, 0) for x in spots]),
                "--zones", write_layer(self.folder / "cells.gpkg", cells,
                                       name=[f"Cell {i}" for i in range(len(cells))])]

    def merged(self):
        """Its regions are an ocean apart, so it is in degrees."""
        return ["merge", self["everything"], self["hostile"]]

    def spanish(self):
        """Its texts are those that break XML, or that QGIS would run as an expression."""
        return ["run", *town(self.folder, "spanish", background=1000, zone=AWKWARD),
                "--language", "es", "--title", AWKWARD]

    def evaluated(self):
        return ["evaluate", *SAMPLE_INPUTS[:4], "--treatments", SAMPLE / "treatments.geojson"]

    def simulated(self):
        return ["simulate", "--roads", SAMPLE / "roads.shp", "--add", 300, "--add",
                "100:traffic > 10000"]
