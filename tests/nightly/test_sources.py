"""Which changes to an input the workflow notices."""
import os
import runpy

import pytest

from helpers import ROOT

fingerprint = runpy.run_path(str(ROOT / "scripts" / "nightly" / "sources.py"))["fingerprint"]


@pytest.mark.parametrize("source, main, other, noticed", [
    ("{}/roads.shp", "roads.shp", "roads.cpg", True),
    ("{}/ROADS.SHP", "ROADS.SHP", "roads.DBF", True),
    ("{}/a.b.shp", "a.b.shp", "a.b.prj", True),
    ("{}/roads.shp", "roads.shp", "roads.csv", False),
    ("{}/roads.shp", "roads.shp", "roads_old.dbf", False),
    ("{}/city.gpkg", "city.gpkg", "city.gpkg-wal", True),
    ("{}/city.gpkg", "city.gpkg", "city.gpkg-shm", False),
    ("{}/traffic.tif", "traffic.tif", "traffic.tif.aux.xml", True),
    ("{}", "roads.shp", "more.shp", True),
    ("/vsizip/{}/city.zip/roads/roads.shp", "city.zip", "city.zip", True),
])
def test_files_that_count(tmp_path, source, main, other, noticed):
    source = source.format(tmp_path)
    (tmp_path / main).write_text("old")
    before = fingerprint(source)
    assert fingerprint(source) == before
    (tmp_path / other).write_text("newer")
    assert (fingerprint(source) != before) == noticed


def test_a_feed_replaced_by_an_older_file_counts(tmp_path):
    feed = tmp_path / "accidents.csv"
    feed.write_text("new")
    before = fingerprint(str(feed))
    os.utime(feed, (0, 0))
    assert fingerprint(str(feed)) != before


@pytest.mark.parametrize("source", ["PG:dbname=roads", "{}/absent.csv", "{}/roads.vrt"])
def test_a_source_that_no_file_vouches_for_always_counts(tmp_path, source):
    (tmp_path / "roads.vrt").touch()
    assert fingerprint(source.format(tmp_path)) != fingerprint(source.format(tmp_path))
