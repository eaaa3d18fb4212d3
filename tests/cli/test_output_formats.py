"""GeoPackage and SpatiaLite, as GDAL and SQLite see them."""
import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
from helpers import ORIGIN, PROGRAM, UTM, crs, geometries, point, query, roadspot, rows
from osgeo import ogr
from outputs import Town, assert_sound, near

LAYERS = ["accidents", "roads", "zones", "hotspots"]


@pytest.fixture(name="town", scope="module")
def town_fixture(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("formats") / "town", {(300, 300): 40}, street="Nariño")


@pytest.fixture(name="output", params=["out.gpkg", "out.sqlite"])
def output_fixture(request, town, tmp_path):
    roadspot(*town.arguments(tmp_path / request.param))
    return tmp_path / request.param


def test_layers_have_their_crs_count_extent_and_index(output):
    assert_sound(output)
    source = ogr.Open(str(output))
    assert source.GetDriver().GetName() == {".gpkg": "GPKG", ".sqlite": "SQLite"}[output.suffix]
    for name in LAYERS:
        layer = source.GetLayerByName(name)
        boxes = np.array([shape.GetEnvelope() for shape in geometries(output, name)])
        assert layer.GetSpatialRef().GetAuthorityCode(None) == str(UTM)
        assert layer.GetFeatureCount() == len(rows(output, name))
        assert layer.TestCapability(ogr.OLCFastSpatialFilter)
        low, high = boxes.min(axis=0), boxes.max(axis=0)
        assert layer.GetExtent() == pytest.approx((low[0], high[1], low[2], high[3]), abs=0.1)


@pytest.mark.parametrize("name", ["accidents", "roads"])
def test_spatial_filters_agree_with_brute_force(output, name):
    shapes = geometries(output, name)
    source = ogr.Open(str(output))
    layer = source.GetLayerByName(name)
    found = 0
    for x, y, radius in np.random.default_rng(2).uniform(0, (1000, 1000, 150), (12, 3)):
        area = ogr.CreateGeometryFromWkt(point(x, y)).Buffer(radius, 1)
        layer.SetSpatialFilter(area)
        expected = [i + 1 for i, shape in enumerate(shapes) if shape.Intersects(area)]
        assert sorted(feature.GetFID() for feature in layer) == expected
        found += len(expected)
    assert found > 20


def test_edits_through_gdal_keep_the_index_and_the_count(output, town):
    source = ogr.Open(str(output), update=1)
    layer = source.GetLayerByName("accidents")
    layer.StartTransaction()
    for fid in range(2, 202):
        layer.DeleteFeature(fid)
    moved = layer.GetFeature(1)
    moved.SetGeometry(ogr.CreateGeometryFromWkt(point(5000, 5000)))
    layer.SetFeature(moved)
    for _ in range(120):
        added = ogr.Feature(layer.GetLayerDefn())
        added.SetGeometry(ogr.CreateGeometryFromWkt(point(-900, -900)))
        layer.CreateFeature(added)
    layer.CommitTransaction()
    del layer, source

    assert_sound(output)
    assert [row["source_row"] for row in near(output, "accidents", 5000, 5000)] == [1]
    assert len(near(output, "accidents", -900, -900)) == 120
    source = ogr.Open(str(output))
    assert source.GetLayerByName("accidents").GetFeatureCount() == town.count - 80


def test_spatialite_holds_the_same_and_passes_its_own_checks(town, tmp_path):
    package, lite = tmp_path / "a.gpkg", tmp_path / "a.SQLite"
    for path in (package, lite):
        roadspot(*town.arguments(path))
    source = ogr.Open(str(lite))
    for name in LAYERS:
        assert ([{**row, "geom": None} for row in rows(lite, name)]
                == [{**row, "geom": None} for row in rows(package, name)])
        assert ([shape.ExportToWkb() for shape in geometries(lite, name)]
                == [shape.ExportToWkb() for shape in geometries(package, name)])
        verdict = source.ExecuteSQL(f"SELECT CheckSpatialIndex('{name}', 'geom')")
        assert verdict.GetNextFeature().GetField(0) == 1
        source.ReleaseResultSet(verdict)
    assert rows(lite, "k_selection") == rows(package, "k_selection")


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
def test_a_crs_without_a_code_is_kept(town, tmp_path, name):
    custom = "+proj=tmerc +lat_0=4.5 +lon_0=-75 +datum=WGS84 +units=m"
    roadspot(*town.arguments(tmp_path / name, "--crs", custom))
    assert_sound(tmp_path / name)
    shape = geometries(tmp_path / name, "roads")[0]
    shape.TransformTo(crs(UTM))
    x, y = np.subtract(shape.GetPoint_2D(0), ORIGIN)
    assert min(abs(x - round(x, -2)), abs(y - round(y, -2))) < 0.01 and -1 < x < 1001


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
def test_clashing_and_awkward_source_fields_all_arrive(town, tmp_path, name):
    fields = {"fid": "src_fid", "GEOM": "src_GEOM", "Class": "src_Class_2", "rowid": "src_rowid",
              "src_class": "src_class", "Name": "Name", "NAME": "src_NAME", "a'); --": "a'); --"}
    table = tmp_path / "accidents.csv"
    table.write_text(",".join(["x", "y", *fields]) + "\n" + "".join(
        ",".join([str(ORIGIN[0] + 7 * i), str(ORIGIN[1]), *[f"v{k}" for k in range(len(fields))]])
        + "\n" for i in range(30)))
    roadspot("run", "--roads", town.roads, "--accidents", table, "-o", tmp_path / name)
    assert_sound(tmp_path / name)
    first = query(tmp_path / name, "SELECT * FROM accidents LIMIT 1")[0]
    assert [first[stored] for stored in fields.values()] == [f"v{k}" for k in range(len(fields))]


# Without QGIS, our own folder tests/qgis passes for a package, though one with no origin.
@pytest.mark.skipif(not getattr(find_spec("qgis"), "origin", None), reason="QGIS is not installed")
def test_qgis_can_edit_and_only_editing_blocks_a_run(output, town):
    script = Path(__file__).with_name("edit_in_qgis.py")
    printed = subprocess.run([sys.executable, script, output, PROGRAM, *town.arguments(output)],
                             stdout=subprocess.PIPE, check=True).stdout
    blocked = {"while_editing": 1} if output.suffix == ".gpkg" else {}
    assert json.loads(printed) == {"viewed": town.count, "crs": f"EPSG:{UTM}", "while_viewing": 0,
                                   "in_corner": 2, "count": town.count - 99, **blocked}
    assert_sound(output)
