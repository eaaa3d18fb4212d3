"""--previous matches hotspots by place."""
import shutil

import format_1
import pytest
from helpers import geometries, line, query, roadspot, rows, run_table
from osgeo import ogr
from outputs import Town, assert_sound, near

STAYS, FADES, PLANTED = (300, 300), (700, 200), (600, 800)


@pytest.fixture(name="before")
def before_fixture(tmp_path):
    return Town(tmp_path / "before", {STAYS: 40, FADES: 60})


@pytest.fixture(name="after")
def after_fixture(tmp_path):
    return Town(tmp_path / "after", {STAYS: 40, PLANTED: 30})


def trends(path):
    return [(row["trend"], row["previous_rank"]) for row in rows(path, "hotspots")]


@pytest.mark.parametrize("old_name, options, new_name", [
    ("old.gpkg", [], "new.gpkg"), ("same.gpkg", [], "same.gpkg"), ("old.sqlite", [], "new.gpkg"),
    ("same.sqlite", [], "same.sqlite"), ("old.gpkg", ["--crs", "EPSG:3116"], "new.gpkg")])
def test_the_planted_hotspot_is_the_new_one(before, after, tmp_path, old_name, options, new_name):
    old, new = tmp_path / old_name, tmp_path / new_name
    roadspot(*before.arguments(old, *options))
    summary = roadspot(*after.arguments(new, "--previous", old)).stdout
    assert_sound(new)

    [planted], [stays] = near(new, "hotspots", *PLANTED), near(new, "hotspots", *STAYS)
    assert query(new, "SELECT rank, previous_rank FROM hotspots WHERE trend IS NOT 'continuing'"
                 ) == [{"rank": planted["rank"], "previous_rank": None}]
    assert planted["trend"] == "new"
    assert (stays["rank"], stays["previous_rank"]) == (1, 2)
    [gone] = near(new, "hotspots_gone", *FADES)
    assert gone["previous_rank"] == 1 and gone["accidents"] >= 60
    facts = run_table(new)
    assert (facts["hotspots_new"], facts["hotspots_gone"]) == ("1", "1")
    assert "1 new" in summary and "1 gone" in summary


def test_the_first_night_marks_nothing_and_an_unchanged_second_keeps_all(before, tmp_path):
    output = tmp_path / "out.gpkg"
    first = roadspot(*before.arguments(output, "--previous", output))
    assert "does not exist yet" in first.stdout and "does not exist" not in first.stderr
    assert set(trends(output)) == {(None, None)} and rows(output, "hotspots_gone") == []
    roadspot(*before.arguments(output, "--previous", output))
    assert trends(output) == [("continuing", row["rank"]) for row in rows(output, "hotspots")]
    assert rows(output, "hotspots_gone") == []


def test_a_missing_or_incomparable_file_is_a_warning(before, tmp_path):
    old, new = tmp_path / "old.gpkg", tmp_path / "new.gpkg"
    assert "does not exist" in roadspot(*before.arguments(new, "--previous", old)).stderr
    roadspot("run", "--accidents", before.accidents, "--metric", "planar", "-o", old)
    assert "no hotspots layer" in roadspot(*before.arguments(new, "--previous", old)).stderr
    roadspot(*Town(tmp_path / "nowhere", {STAYS: 40}, epsg=None).arguments(old))
    assert "CRS of this run" in roadspot(*before.arguments(new, "--previous", old)).stderr
    assert set(trends(new)) == {(None, None)}


@pytest.mark.parametrize("points, trend", [
    ([(290, 303), (310, 303)], "continuing"),  # The road was redrawn.
    ([(0, 300), (1000, 300)], "continuing"),  # It shrank.
    ([(200, 345), (400, 345)], "new"),  # A parallel street.
    ([(200, 200), (400, 200), (400, 400)], "new"),  # Only the boxes overlap.
    (None, "new")])  # It merely touches the end.
def test_a_match_needs_shared_road(before, tmp_path, points, trend):
    old, new = tmp_path / "old.gpkg", tmp_path / "new.gpkg"
    roadspot(*before.arguments(old))
    east = geometries(old, "hotspots")[1].GetEnvelope()[1] - 500000
    source = ogr.Open(str(old), update=1)
    layer = source.GetLayerByName("hotspots")
    feature = layer.GetFeature(2)
    feature.SetGeometry(ogr.ForceToMultiLineString(
        ogr.CreateGeometryFromWkt(line(*points or [(east, 300), (east + 100, 300)]))))
    layer.SetFeature(feature)
    del layer, source
    roadspot(*before.arguments(new, "--previous", old))
    assert [row["trend"] for row in near(new, "hotspots", *STAYS)] == [trend]
    assert len(rows(new, "hotspots_gone")) == (trend == "new")


@pytest.mark.parametrize("name", ["old.gpkg", "old.sqlite"])
def test_format_1_is_still_read(before, tmp_path, name):
    new = tmp_path / "new.gpkg"
    roadspot(*before.arguments(new, "--previous", format_1.write(tmp_path / name)))
    assert near(new, "hotspots", *STAYS)[0]["previous_rank"] == 1
    assert near(new, "hotspots", *FADES)[0]["trend"] == "new"


def test_a_file_of_another_kind_is_refused(before, tmp_path):
    old, new = tmp_path / "old.gpkg", tmp_path / "new.gpkg"

    def refusal():
        return roadspot(*before.arguments(new, "--previous", old), status=1).stderr

    roadspot("merge", format_1.write(tmp_path / "a.gpkg"), "-o", old)
    assert "merge of regions" in refusal()
    shutil.copy(before.accidents, old)
    assert "roadspot did not write it" in refusal()
    old.write_text("a thesis, and no database at all")
    assert "not a GeoPackage" in refusal()
    assert not new.exists()
