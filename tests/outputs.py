"""A small town with hotspots at will, and checks that any output must pass."""
import numpy as np
from helpers import ORIGIN, UTM, line, point, points_on_grid, query, write_layer
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg

BLOCKS = 10


class Town:
    """A grid of streets in a folder of its own, with accidents piled at the given junctions."""

    def __init__(self, folder, spots=None, origin=ORIGIN, epsg=UTM, **fields):
        """`spots` maps (x, y) to a count; each of `fields` is a value that all accidents get."""
        folder.mkdir()
        steps = [100 * i for i in range(BLOCKS + 1)]
        streets = ([line(*[(x, y) for x in steps], origin=origin) for y in steps]
                   + [line(*[(x, y) for y in steps], origin=origin) for x in steps])
        places = points_on_grid(np.random.default_rng(1), 300, BLOCKS)
        for (x, y), count in (spots or {}).items():
            along = np.random.default_rng([x, y]).uniform(-8, 8, count)
            places += [(x + a, y) if i % 2 else (x, y + a) for i, a in enumerate(along)]
        self.roads = write_layer(folder / "roads.shp", streets, epsg)
        self.accidents = write_layer(
            folder / "accidents.gpkg", [point(x, y, origin) for x, y in places], epsg,
            **{name: [value] * len(places) for name, value in fields.items()})
        self.count = len(places)

    def arguments(self, output, *options):
        return ["run", "--roads", self.roads, "--accidents", self.accidents, "-o", output, *options]


def near(path, layer, x, y, origin=ORIGIN):
    """The fields of the features within 15 m of a place, found through the spatial index."""
    source = ogr.Open(str(path))
    features = source.GetLayerByName(layer)
    x, y = x + origin[0], y + origin[1]
    features.SetSpatialFilterRect(x - 15, y - 15, x + 15, y + 15)
    return [feature.items() for feature in features]


def assert_sound(path):
    """The file passes SQLite's checks and, if a GeoPackage, GDAL's validator."""
    assert query(path, "PRAGMA integrity_check") == [{"integrity_check": "ok"}]
    indexes = query(path, "SELECT name, rtreecheck(name) AS verdict FROM sqlite_master"
                          " WHERE sql LIKE 'CREATE VIRTUAL TABLE%USING rtree%'")
    assert indexes and all(index["verdict"] == "ok" for index in indexes), indexes
    if path.suffix == ".gpkg":
        assert not validate_gpkg.check(str(path), abort_at_first_error=False, extra_checks=True,
                                       warning_as_error=True)
