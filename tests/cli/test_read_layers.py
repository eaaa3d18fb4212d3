"""Layers, zips and geometries as offices publish them."""
import json
import pathlib
import sqlite3
import zipfile
from contextlib import closing

import pytest
import shapely.wkt
from osgeo import gdal

import helpers as h
import village as v


@pytest.fixture
def village(tmp_path):
    return v.Village(tmp_path)


def zip_shapefile(folder, stem, wkts, inside=""):
    h.write_layer(folder / f"{stem}.shp", wkts)
    with zipfile.ZipFile(folder / "all.zip", "a", zipfile.ZIP_DEFLATED) as archive:
        for part in folder.glob(f"{stem}.*"):
            archive.write(part, inside + part.name)
            archive.writestr(f"__MACOSX/{inside}._{part.name}", b"\0\5\x16\7")
    return folder / "all.zip"


def test_zip_with_subfolders_and_several_layers(village):
    zip_shapefile(village.folder, "vias", v.streets(), "datos/año 2023/")
    village.roads = zip_shapefile(village.folder, "crashes", v.points(), "other/")
    village.run(village.roads).assert_in_place()
    zip_shapefile(village.folder, "rivers", v.streets()[:1])
    message = village.refuse(village.roads)
    assert "vias.shp" in message and "rivers.shp" in message and "--roads-layer" in message
    village.run(village.roads, "--roads-layer", "vias").assert_in_place()


@pytest.mark.parametrize("driver, name", [("GPKG", "all.gpkg"), ("SQLite", "all.sqlite")])
def test_one_database_with_layers_in_different_crss(village, driver, name):
    path = village.folder / name
    layers = {"a": (v.points(4326), 4326), "b": (v.streets(3116), 3116),
              "c": ([v.box(-9, -9, 609, 609, 3857)], 3857)}
    for layer, (wkts, epsg) in layers.items():
        source = h.write_layer(village.folder / f"{layer}.gpkg", wkts, epsg)
        spatialite = ["SPATIALITE=YES"] if driver == "SQLite" and not path.exists() else []
        gdal.VectorTranslate(str(path), str(source), format=driver,
                             datasetCreationOptions=spatialite,
                             accessMode="update" if path.exists() else None)
    village.roads = path
    result = village.run(path, "--zones", path)
    result.assert_in_place()
    assert set(result.column("zone")) == {"Zone 1"}
    assert "Its layers: a, b, c" in village.refuse(path, "--roads-layer", "d")


@pytest.mark.parametrize("written, cpg", [("utf-8", None), ("utf-8", "1252"), ("cp1252", None),
                                          ("cp1252", "UTF-8"), ("cp850", "850"),
                                          ("cp1252", "junk")])
def test_shapefile_with_a_missing_or_wrong_cpg(village, written, cpg):
    path = h.write_layer(village.folder / "a.shp", v.points(), street=["@" * 20] * v.COUNT)
    table = path.with_suffix(".dbf")
    name = "Nariño Süd Bogotá"
    table.write_bytes(table.read_bytes().replace(b"@" * 20, name.encode(written).ljust(20)))
    if cpg:
        path.with_suffix(".cpg").write_text(cpg)
    assert set(village.run(path).column("street")) == {name}


def test_road_geometries(village):
    x, y = v.ORIGIN
    extra = [
        None, "LINESTRING EMPTY",
        h.point(0, 0, v.ORIGIN),
        v.line([(0, 0), (0, 0)]), f"CIRCULARSTRING({x} {y},{x - 50} {y + 50},{x} {y + 100})",
        f"MULTILINESTRING ZM(({x} {y} 1 2,{x} {y - 10} 9 3),({x} {y - 10} 0 0,{x} {y - 30} 0 0))",
        f"GEOMETRYCOLLECTION(POINT({x} {y}),{v.line([(600, 0), (607, 0)])})"]
    village.roads = h.write_layer(village.folder / "r.gpkg", extra + v.streets())
    result = village.run(v.table())
    result.assert_in_place()
    assert result.summary["network_length"] == pytest.approx(8400 + 157.08 + 30 + 7, abs=0.1)
    assert min(result.column("road_row")) > len(extra) and "are not lines" in result.warnings


def test_accident_geometries(village):
    (x, y), (x1, y1) = v.PLACES[:2]
    wkts = [f"MULTIPOINT Z(({x} {y} 7))", f"MULTIPOINT(({x1} {y1}),({x} {y}))", None, "POINT EMPTY",
            v.streets()[0]] + v.points()[5:]
    result = village.run(h.write_layer(village.folder / "a.gpkg", wkts))
    result.assert_in_place(but=[2, 3, 4])
    assert result.statuses[2:5] == ["no_coordinates", "no_coordinates", "bad_coordinates"]
    assert "several points" in result.warnings


def test_geojson_with_blank_coordinates(village):
    features = [{
        "type": "Feature",
        "properties": {},
        "geometry": {
            "type": "Point",
            "coordinates": at}} for at in [["", ""], [None, None], [], *v.DEGREES[3:]]]
    result = village.run(
        village.write(json.dumps({
            "type": "FeatureCollection",
            "features": features}), "a.json"))
    result.assert_in_place(but=range(3))
    assert result.statuses[:3] == ["no_coordinates"] * 3


def test_layer_without_geometry_uses_its_columns(village):
    lon, lat = zip(*v.DEGREES)
    village.run(h.write_layer(village.folder / "a.gpkg", [None] * v.COUNT, lon=lon,
                              lat=lat)).assert_in_place()


def test_a_named_key_is_a_field(village):
    path = village.folder / "a.gpkg"
    source = h.write_layer(village.folder / "b.shp", v.points(), case_id=range(500, 530))
    gdal.VectorTranslate(str(path), str(source), layerCreationOptions=["FID=case_id"])
    assert village.run(path).column("case_id") == list(range(500, 530))


def test_roads_and_zones_as_wkt_in_a_table(village):
    village.roads = village.write([["the_geom", "street"]] + [[f'"{wkt}"', "A"]
                                                              for wkt in v.streets(4326)], "r.csv")
    zones = village.write([["name", "WKT"], ["Z", f'"{v.box(-9, -9, 609, 609, 4326)}"']], "z.csv")
    result = village.run(v.table(), "--zones", zones)
    result.assert_in_place()
    assert set(result.column("zone")) == {"Z"}


def test_invalid_overlapping_and_repeated_polygons(village):
    bow_tie = h.polygon((0, 400), (600, 600), (600, 400), (0, 600), origin=v.ORIGIN)
    first = h.write_layer(village.folder / "y.gpkg", [v.box(-9, -9, 250, 350), bow_tie, None],
                          code=["01", "02", "03"], NOMBRE=["Süd", "Bow", "Nothing"])
    second = h.write_layer(village.folder / "z.gpkg", [v.box(150, -9, 609, 350)], name=["Süd"])
    result = village.run(v.table(), "--zones", first, "--zones", second)
    names = [row["zone"] for row in h.rows(result.output, "zones")]
    shapes = {name: shapely.wkt.loads(shape.ExportToWkt())
              for name, shape in zip(names, h.geometries(result.output, "zones")) if shape}
    assert {name: round(shape.area)
            for name, shape in shapes.items()} == {
                "Süd": 618 * 359,
                "Bow": 60000}
    assert all(shape.is_valid for shape in shapes.values()) and "repaired" in result.warnings


def test_repeated_roads_with_differing_fields_and_a_filter(village):
    village.roads = h.write_layer(village.folder / "r.gpkg", [v.line([
        (0, 0), (-500, 0)])] + v.streets()[:7], kind=["path"] + ["road"] * 7, name=["Row"] * 8)
    more = h.write_layer(village.folder / "s.shp", v.streets()[7:], via=["Column"] * 7)
    result = village.run(v.table(), "--roads", more, "--roads-where",
                         "kind IS NULL OR kind <> 'path'")
    result.assert_in_place()
    assert result.summary["network_length"] == pytest.approx(8400)
    assert {(row["road_row"], row["name"]) for row in h.rows(result.output, "roads")} == {
        (row, "Row" if row < 9 else "Column") for row in range(2, 16)}


def test_zone_filter_and_field(village):
    zones = h.write_layer(village.folder / "z.gpkg", [v.box(-9, -9, 609, 609)] * 2, name=["A", "B"],
                          n=[7, 8])
    result = village.run(v.table(), "--zones", zones, "--zones-where", "fid = 2", "--zone-field",
                         "N")
    assert set(result.column("zone")) == {"8"}


@pytest.mark.parametrize("option", [
    "--zone-field", "--road-name-field", "--level-field", "--id-field", "--date-field",
    "--weight-field"])
def test_unknown_field(village, option):
    zones = h.write_layer(village.folder / "z.gpkg", [v.box(-9, -9, 609, 609)], name=["A"])
    message = village.refuse(v.table(), "--zones", zones, "--node-crossings", option,
                             "it's \"odd\"")
    assert option in message and "Its fields: " in message


def test_missing_file_and_wrong_geometry(village):
    village.run(v.table())
    assert "No such file" in village.refuse(village.folder / "none.csv")
    assert "holds lines, but --accidents needs points" in village.refuse(village.roads)
    assert "holds lines, but --zones needs polygons" in village.refuse(
        v.table(), "--zones", village.roads)
    village.roads = h.write_layer(village.folder / "a.shp", v.points())
    assert "holds points, but --roads needs lines" in village.refuse(v.table())
    village.roads.with_suffix(".shx").unlink()
    assert ".shx" in village.refuse(v.table())


@pytest.mark.parametrize("driver, name, cut", [
    ("ESRI Shapefile", "a.shp", "a.shp"), ("ESRI Shapefile", "a.shp", "a.dbf"),
    ("ESRI Shapefile", "a.shp", "a.shx"), ("GPKG", "a.gpkg", "a.gpkg"),
    ("GeoJSON", "a.geojson", "a.geojson"), ("GeoJSONSeq", "a.geojsonl", "a.geojsonl"),
    ("FlatGeobuf", "a.fgb", "a.fgb"), ("GML", "a.gml", "a.gml"), ("KML", "a.kml", "a.kml"),
    ("MapInfo File", "a.tab", "a.dat"), ("ESRI Shapefile", "a.shp.zip", "a.shp.zip")])
def test_a_file_cut_short_is_an_error(village, driver, name, cut):
    source = h.write_layer(village.folder / "b.gpkg", v.points(4326), 4326,
                           street=["Main"] * v.COUNT)
    gdal.VectorTranslate(str(village.folder / name), str(source), format=driver)
    assert set(village.run(village.folder / name).statuses) == {"ok"}
    whole = (village.folder / cut).read_bytes()
    village.write(whole[:len(whole) * 4 // 5 + 1], cut)
    assert "damaged" in village.refuse(village.folder / name)


def test_shapefile_parts_that_disagree(village):
    path = h.write_layer(village.folder / "a.shp", v.points(), street=v.NAMES)
    h.write_layer(village.folder / "b.shp", v.points()[:20], street=v.NAMES[:20])
    (village.folder / "b.dbf").replace(village.folder / "a.dbf")
    assert "damaged" in village.refuse(path)


def test_a_changed_byte_in_a_zip(village):
    h.write_layer(village.folder / "a.shp", v.points(), street=["Main"] * v.COUNT)
    for members in village.folder.glob("a.*"), [village.write(v.table(street=["Main"] * v.COUNT))]:
        with zipfile.ZipFile(village.folder / "z.zip", "w") as archive:
            for member in members:
                archive.write(member, member.name)
        changed = (village.folder / "z.zip").read_bytes().replace(b"Main", b"Mayn", 1)
        assert "damaged" in village.refuse(village.write(changed, "z.zip"))
    with zipfile.ZipFile(village.folder / "z.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", v.text(v.table()))
        archive.filelist[-1].CRC ^= 1
    assert "CRC" in village.refuse(village.folder / "z.zip")


def test_a_damaged_geometry(village):
    with closing(sqlite3.connect(village.roads)) as database, database:
        for (trigger, ) in database.execute(
                "SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')
        database.execute("UPDATE roads SET geom = substr(geom, 1, 60) WHERE fid = 3")
    assert "damaged" in village.refuse(v.table())


def test_oversized_zip_is_refused_unread(village):
    with zipfile.ZipFile(village.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for part in range(5):
            archive.writestr(f"{part}.csv", "x")
            archive.filelist[-1].file_size = (2 << 30) * 2 - 2
    assert "limit of 16 GiB" in village.refuse(village.folder / "a.zip")


def test_a_zip_too_large_for_memory_is_read_in_place(village):
    path = zip_shapefile(village.folder, "crashes", v.points())
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("photo.bin", "w") as member:
            for _ in range(257):
                member.write(bytes(1 << 20))
    village.run(path).assert_in_place()


def test_too_many_layers(village):
    with zipfile.ZipFile(village.folder / "a.zip", "w") as archive:
        for part in range(1001):
            archive.writestr(f"{part}.csv", "x")
    assert "limit of 1,000 layers" in village.refuse(village.folder / "a.zip")


def test_a_folder_and_a_pipe(village):
    (village.folder / "in {it's}").mkdir()
    village.write(v.table(), "in {it's}/a.csv")
    village.run(village.folder / "in {it's}").assert_in_place()
    done = h.roadspot(*village.arguments(pathlib.Path("/dev/stdin"), []), input=v.text(v.table()))
    v.Result(village.output, json.loads(done.stdout), v.COUNT).assert_in_place()
