"""Packed files open within limits. Damaged files and doubtful filters do not pass in silence."""
import bz2
import io
import lzma
import zipfile

import pytest
from osgeo import gdal

import helpers as h
from published import COUNT, Town


@pytest.fixture(name="town")
def town_fixture(tmp_path):
    return Town(tmp_path, (10.75, 59.91))


def table(town, name="accidents.csv"):
    return town.write("user,lon,lat", "cyclist,{a.lon},{a.lat}", name=name)


def layer(town, name, **options):
    path = town.folder / name
    points = [h.point(a.x, a.y, origin=(0, 0)) for a in town.accidents]
    source = h.write_layer(town.folder / "points.gpkg", points, 32632, number=list(range(COUNT)))
    gdal.VectorTranslate(str(path), str(source), **options)
    return path


def zipped(content, depth):
    for level in range(depth):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("inner.zip" if level else "accidents.csv", content)
        content = packed.getvalue()
    return content


def refusal(town, path):
    message = h.roadspot("run", "--roads", town.roads, "--accidents", path, "-o", town.output,
                         status=1).stderr
    assert path.stem in message and not town.output.exists()
    return message


@pytest.mark.parametrize("suffix, pack", [
    (".csv.bz2", bz2.compress), (".csv.xz", lzma.compress), (".zip", lambda text: zipped(text, 2))])
def test_packed_tables_open_whole_or_not_at_all(town, suffix, pack):
    path = town.folder / f"packed{suffix}"
    content = pack(table(town).read_bytes())
    path.write_bytes(content[:-30])
    refusal(town, path)
    path.write_bytes(content)
    town.run(path)


def test_zips_nest_only_so_deep(town):
    path = town.folder / "deep.zip"
    path.write_bytes(zipped(table(town).read_bytes(), 12))
    assert "deep" in refusal(town, path).replace("deep.zip", "")


def test_each_repeated_source_has_its_own_layer(town):
    path = layer(town, "years.gpkg", layerName="first", where="number < 20")
    gdal.VectorTranslate(str(path), str(town.folder / "points.gpkg"), layerName="second",
                         where="number >= 20", accessMode="update")
    town.run(path, "--accidents-layer", "first", "--accidents", path, "--accidents-layer", "second")


def test_a_shapefile_with_a_zeroed_tail(town):
    path = layer(town, "crashes.shp")
    path.write_bytes(path.read_bytes()[:-280] + bytes(280))
    assert "damaged" in refusal(town, path)


def test_a_shapefile_without_its_dbf(town):
    path = layer(town, "crashes.shp")
    path.with_suffix(".dbf").unlink()
    assert any(".dbf" in warning for warning in town.run(path)["warnings"])


def test_a_mif_that_is_cut(town):
    path = layer(town, "crashes.mif", format="MapInfo File")
    text = path.read_text()
    path.write_text(text[:text.index("Point", len(text) // 2)])
    refusal(town, path)


def test_a_table_that_ends_inside_a_quote(town):
    path = town.write("lon,lat,note", '{a.lon},{a.lat},"wet, dark"')
    path.write_bytes(path.read_bytes()[:-6])
    assert "quote" in refusal(town, path)


def test_a_filter_on_a_field_that_one_file_lacks(town):
    other = town.write("lon,lat", "{a.lon},{a.lat}", name="ñ" * 60 + "older.csv")
    summary = town.run(table(town), "--accidents", other, "--accidents-where", "user = 'cyclist'")
    assert any("older.csv" in warning and "user" in warning for warning in summary["warnings"])


def test_a_filter_that_compares_two_constants(town):
    summary = town.run(table(town), "--accidents-where", "'user' <> 'driver'")
    assert any("double quotes" in warning for warning in summary["warnings"])
