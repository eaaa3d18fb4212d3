"""roadspot merge makes one file of many."""
import sqlite3
from contextlib import closing

import format_1
import pytest
from helpers import crs, file_name, geometries, polygon, query, roadspot, rows, run_table
from osgeo import ogr
from outputs import Town, assert_sound


def region(path, spots, *options, **town):
    roadspot(*Town(path.with_suffix(""), spots, **town).arguments(path, *options))
    return path


def merge(output, *arguments):
    """Returns the warnings."""
    warnings = roadspot("merge", *arguments, "-o", output).stderr
    assert_sound(output)
    return warnings


def execute(path, sql):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(sql)


@pytest.fixture(name="north", scope="module")
def north_fixture(tmp_path_factory):
    return region(tmp_path_factory.mktemp("merge") / "north.gpkg", {(300, 300): 90, (700, 200): 30},
                  code=7, speed=30, Region="Andes")


@pytest.fixture(name="south", scope="module")
def south_fixture(tmp_path_factory):
    return region(tmp_path_factory.mktemp("merge") / "south.sqlite",
                  {(500, 500): 60, (200, 800): 120}, origin=(900000, 980000), epsg=3116,
                  CODE="007", speed=32.5, weather="rain")


def ranking(path):
    return [(row["rank"], row["region"], row["region_rank"]) for row in rows(path, "hotspots")[:4]]


def assert_same_places(merged, name, source, layer):
    """The region's rows lie where they do in its own file, to a centimetre."""
    own = geometries(source, layer)
    copied = [shape for shape, row in zip(geometries(merged, layer), rows(merged, layer))
              if row["region"] == name]
    assert len(copied) == len(own) > 0
    for mine, theirs in list(zip(copied, own))[::23]:
        mine.TransformTo(theirs.GetSpatialReference())
        assert mine.GetEnvelope() == pytest.approx(theirs.GetEnvelope(), abs=0.01)


@pytest.mark.parametrize("name", ["all.gpkg", "all.sqlite"])
def test_every_row_arrives_in_one_crs(north, south, tmp_path, name):
    merged = tmp_path / name
    assert merge(merged, north, south) == ""
    assert geometries(merged, "roads")[0].GetSpatialReference().IsSame(crs(32618))
    for source in (north, south):
        for layer in ("accidents", "roads", "zones", "hotspots"):
            assert_same_places(merged, source.stem, source, layer)
        assert query(merged, "SELECT k, entropy FROM k_selection WHERE region = ?", source.stem
                     ) == query(source, "SELECT k, entropy FROM k_selection")
        assert query(merged, "SELECT key, value FROM region_runs WHERE region = ?", source.stem
                     ) == query(source, "SELECT key, value FROM run")
    facts = run_table(merged)
    assert (facts["regions"], facts["accident_rows"], facts["status_ok"]) == ("2", "900", "900")
    assert float(facts["network_length"]) == pytest.approx(44000, rel=1e-3)
    assert query(merged, "SELECT 1 FROM layer_styles WHERE f_table_name = 'hotspots'")


def test_hotspots_are_ranked_across_regions_and_links_follow(north, south, tmp_path):
    merged = tmp_path / "all.gpkg"
    merge(merged, north, south)
    assert ranking(merged) == [(1, "south", 1), (2, "north", 1), (3, "south", 2), (4, "north", 2)]
    for source in (north, south):
        for layer in ("roads", "accidents"):
            assert query(merged, f"SELECT h.region_rank AS hotspot FROM {layer} l LEFT JOIN"
                         " hotspots h ON h.rank = l.hotspot AND h.region = l.region"
                         " WHERE l.region = ? ORDER BY l.fid", source.stem
                         ) == query(source, f"SELECT hotspot FROM {layer}")


def test_fields_are_united_and_widened(north, south, tmp_path):
    merged = tmp_path / "all.gpkg"
    merge(merged, north, south)
    found = query(merged, "SELECT DISTINCT region, code, speed, weather, src_Region FROM accidents")
    assert [tuple(row.values()) for row in found] == [("north", "7", 30.0, None, "Andes"),
                                                      ("south", "007", 32.5, "rain", None)]


def test_a_merge_of_merges_equals_one_merge(north, south, tmp_path):
    third = format_1.write(tmp_path / "third.gpkg")
    merge(tmp_path / "part.gpkg", north, south)
    merge(tmp_path / "steps.gpkg", tmp_path / "part.gpkg", third)
    merge(tmp_path / "once.gpkg", north, south, third)
    for layer in ("hotspots", "roads", "accidents", "region_runs"):
        assert rows(tmp_path / "steps.gpkg", layer) == rows(tmp_path / "once.gpkg", layer)


def test_regions_get_names_of_their_own(north, tmp_path):
    merged = tmp_path / "all.gpkg"
    awkward = file_name("l'Île \".v2")
    others = [format_1.write(tmp_path / f"{name}.gpkg") for name in ("north", awkward)]
    assert "is called north_2" in merge(merged, north, *others)
    assert [row["region"] for row in rows(merged, "zones")] == ["north", "north_2", awkward]


def test_regions_far_apart_meet_in_degrees(north, tmp_path):
    far = region(tmp_path / "far.gpkg", {(300, 300): 40}, origin=(400000, 6460000), epsg=32750)
    merge(tmp_path / "all.gpkg", north, far)
    assert run_table(tmp_path / "all.gpkg")["crs"] == "EPSG:4326"
    for source in (north, far):
        assert_same_places(tmp_path / "all.gpkg", source.stem, source, "roads")


def test_a_region_without_a_crs_merges_only_with_its_like(north, tmp_path):
    bare = [region(tmp_path / name, {}, epsg=None) for name in ("a.gpkg", "b.sqlite")]
    merge(tmp_path / "all.gpkg", *bare)
    for inputs in ([north, bare[0]], [bare[0], north]):
        message = roadspot("merge", *inputs, "-o", tmp_path / "all.gpkg", status=1).stderr
        assert "a.gpkg: it has no CRS" in message


@pytest.mark.parametrize("options, fields, warning", [
    (["--since", "2020-01-01"], {}, "periods differ"),
    ([], {"day": "2015-05-26"}, "periods differ"),
    (["--weight-field", "harm"], {}, "weights differ"),
    ([], {}, "")])
def test_differing_periods_or_weights_are_warned_of(tmp_path, options, fields, warning):
    common = {"day": "2023-05-26", "harm": 2}
    first = region(tmp_path / "a.gpkg", {}, "--date-field", "day", **common)
    second = region(tmp_path / "b.gpkg", {}, "--date-field", "day", *options, **common | fields)
    printed = merge(tmp_path / "all.gpkg", first, second)
    assert warning in printed and bool(printed) == bool(warning)
    assert warning in run_table(tmp_path / "all.gpkg").get("warning_1", "")


@pytest.mark.parametrize("name", ["old.gpkg", "old.sqlite"])
def test_format_1_is_still_read(north, tmp_path, name):
    merged = tmp_path / "all.gpkg"
    merge(merged, format_1.write(tmp_path / name), north)
    for layer in ("accidents", "roads", "zones", "k_selection", "hotspots"):
        [copied] = query(merged, f"SELECT * FROM {layer} WHERE region = 'old'")
        [record] = format_1.LAYERS[layer][1]
        kept = record.keys() - {"geom", "rank", "hotspot"}
        assert {key: copied[key] for key in kept} == {key: record[key] for key in kept}


def test_layers_that_a_user_added_are_copied_or_named(tmp_path):
    edited = format_1.write(tmp_path / "edited.gpkg")
    execute(edited, "ALTER TABLE roads ADD COLUMN visited BOOLEAN DEFAULT 1")
    execute(edited, "ALTER TABLE roads ADD COLUMN photo BLOB DEFAULT x'00FF1A'")
    source = ogr.Open(str(edited), update=1)
    for name, code in (("works", 32618), ("sketch", 4326)):
        layer = source.CreateLayer(name, crs(code), ogr.wkbMultiPolygon)
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.ForceToMultiPolygon(
            ogr.CreateGeometryFromWkt(polygon((0, 0), (9, 0), (0, 9)))))
        layer.CreateFeature(feature)
    del layer, source
    assert "layer sketch is left out" in merge(tmp_path / "all.gpkg", edited)
    assert_same_places(tmp_path / "all.gpkg", "edited", edited, "works")
    assert rows(tmp_path / "all.gpkg", "roads")[0]["visited"] == 1
    assert rows(tmp_path / "all.gpkg", "roads")[0]["photo"] == "00FF1A"


def test_a_bad_input_is_named_and_the_old_output_stays(north, tmp_path):
    merged, newer, cut = (tmp_path / name for name in ("all.gpkg", "newer.gpkg", "cut.gpkg"))
    merge(merged, north)
    before = merged.read_bytes()
    execute(format_1.write(newer), "UPDATE run SET value = 99 WHERE key = 'format_version'")
    cut.write_bytes(before[:len(before) // 2])
    for bad, cause in [(newer, "a newer roadspot wrote it, in format 99"), (cut, "damaged"),
                       (north.with_suffix("") / "accidents.gpkg", "did not write it"),
                       (tmp_path / "absent.gpkg", "No such file"), (north, "same file"),
                       (tmp_path, "directory"), (merged, "would replace the input")]:
        message = roadspot("merge", north, bad, "-o", merged, status=1).stderr
        assert str(bad) in message and cause in message
    assert merged.read_bytes() == before
