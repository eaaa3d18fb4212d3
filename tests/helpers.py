"""Writes small inputs, runs the program and reads what it wrote."""
import json
import os
import re
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

from osgeo import ogr, osr

ogr.UseExceptions()
ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("ROADSPOT_PROGRAM", ROOT / "build" / "roadspot")).resolve()
SAMPLE = ROOT / "sample_data"
UTM = 32618
ORIGIN = (500000.0, 500000.0)
FIELD_TYPES = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString}
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON"}


def file_name(text):
    """The text, less what Windows allows in no name when the program is its."""
    return re.sub(r'[<>:"|?*]', "", text) if "ROADSPOT_EXE" in os.environ else text


def roadspot(*arguments, status=0, **options):
    """Runs the program and checks its exit status."""
    result = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                            check=False, **options)
    assert result.returncode == status, f"exit {result.returncode}: {result.stderr}"
    return result


def run(roads, accidents, output, *options):
    """Runs the main job and returns its JSON summary."""
    inputs = ["--roads", roads] if roads else []
    return json.loads(roadspot("run", *inputs, "--accidents", accidents, "-o", output, "--json",
                               *options).stdout)


def query(path, sql, *parameters):
    """The rows of a query on an output, as dicts."""
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(sql, parameters)]


def rows(path, table):
    return query(path, f'SELECT * FROM "{table}" ORDER BY rowid')


def run_table(path):
    return {row["key"]: row["value"] for row in rows(path, "run")}


def geometries(path, layer):
    """The OGR geometry of each row, or None."""
    source = ogr.Open(str(path))
    return [feature.geometry() and feature.geometry().Clone()
            for feature in source.GetLayerByName(layer)]


def crs(code):
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def write_layer(path, wkts, epsg=UTM, **fields):
    """Writes one feature per WKT (or None); each keyword is a field with its values."""
    source = ogr.GetDriverByName(DRIVERS[path.suffix]).CreateDataSource(str(path))
    layer = source.CreateLayer(path.stem, crs(epsg) if epsg else None)
    for name, values in fields.items():
        kind = type(next(value for value in values if value is not None))
        layer.CreateField(ogr.FieldDefn(name, FIELD_TYPES[kind]))
    layer.StartTransaction()
    for row, wkt in enumerate(wkts):
        feature = ogr.Feature(layer.GetLayerDefn())
        if wkt:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for column, values in enumerate(fields.values()):
            if values[row] is not None:
                feature.SetField(column, values[row])
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def _coordinates(points, origin):
    return ",".join(f"{float(x) + origin[0]!r} {float(y) + origin[1]!r}" for x, y in points)


def point(x, y, origin=ORIGIN):
    """WKT in metres from `origin`, as are `line` and `polygon`."""
    return f"POINT({_coordinates([(x, y)], origin)})"


def line(*points, origin=ORIGIN):
    return f"LINESTRING({_coordinates(points, origin)})"


def polygon(*points, origin=ORIGIN):
    return f"POLYGON(({_coordinates([*points, points[0]], origin)}))"


def grid(blocks=6, size=100):
    """The streets of a square grid, each with a vertex at every junction."""
    steps = [i * size for i in range(blocks + 1)]
    return ([line(*[(x, y) for x in steps]) for y in steps]
            + [line(*[(x, y) for y in steps]) for x in steps])


def points_on_grid(random, count, blocks=6, size=100):
    """Uniform (x, y) on the streets of `grid`, from a numpy generator."""
    along = random.uniform(0, blocks * size, count)
    street = random.integers(0, blocks + 1, count) * size
    return [(a, s) if i % 2 else (s, a) for i, (a, s) in enumerate(zip(along, street))]
