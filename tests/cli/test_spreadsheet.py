"""What --table writes, read back with GDAL and the csv module."""
import csv
import re
import zipfile

import format_1
import pytest
from helpers import crs, query, roadspot, rows, run_table
from osgeo import ogr, osr
from result_kinds import SAMPLE_INPUTS, town

FORMULA = "=1+2"


def read_csv(path, separator=","):
    with open(path, encoding="utf-8-sig", newline="") as text:
        return list(csv.DictReader(text, delimiter=separator))


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    output = tmp_path_factory.mktemp("sample") / "town.gpkg"
    roadspot("run", *SAMPLE_INPUTS, "-o", output, "--table", output.with_suffix(".csv"))
    return output


def test_each_list_has_its_file_with_the_output_s_figures(sample):
    for name, table in ("", "hotspots"), ("-corridors", "corridors"), ("-years", "years"):
        listed = read_csv(sample.with_name(f"town{name}.csv"))
        assert [(int(row["Accidents"]), int(row["Fatal"])) for row in listed] == [
            (row["accidents"], row["fatal"]) for row in rows(sample, table)] != []
    assert [row["Pattern"] for row in read_csv(sample.with_name("town-patterns.csv"))] == [
        row["sentence"] for row in rows(sample, "hotspot_patterns")] != []
    by_year = read_csv(sample.with_name("town-hotspot_years.csv"))
    assert all(int(by_year[row["hotspot"] - 1][str(row["year"])]) == row["accidents"]
               for row in rows(sample, "hotspot_years"))


def test_places_are_in_degrees(sample):
    to_degrees = osr.CoordinateTransformation(crs(int(run_table(sample)["crs"][5:])), crs(4326))
    for listed, site in zip(read_csv(sample.with_suffix(".csv")), rows(sample, "hotspots")):
        assert (float(listed["Longitude"]), float(listed["Latitude"])) == pytest.approx(
            to_degrees.TransformPoint(site["centre_x"], site["centre_y"])[:2], abs=1e-6)


def test_a_spanish_csv_has_semicolons_and_decimal_commas_and_no_formula(tmp_path):
    roadspot("run", *town(tmp_path, "town", zone=FORMULA), "-o", tmp_path / "out.gpkg",
             "--table", tmp_path / "out.csv", "--language", "es")
    first = read_csv(tmp_path / "out.csv", ";")[0]
    assert first["Zona"] == "'" + FORMULA
    assert first["Pronóstico"] == "{predicted:.1f}".format(
        **rows(tmp_path / "out.gpkg", "hotspots")[0]).replace(".", ",")


@pytest.mark.parametrize("ending, part, frozen", [
    (".xlsx", "xl/worksheets/sheet1.xml", r'ySplit="1"[^>]*state="frozen"'),
    (".ods", "settings.xml", r'"VerticalSplitPosition"[^>]*>1<')])
def test_a_workbook_is_replaced_only_while_it_is_ours(tmp_path, ending, part, frozen):
    table = tmp_path / f"out{ending}"
    command = ["run", *town(tmp_path, "town"), "-o", tmp_path / "out.gpkg", "--table", table]
    roadspot(*command)
    roadspot(*command)
    with zipfile.ZipFile(table) as book:
        assert re.search(frozen, book.read(part).decode())
    table.unlink()
    ogr.GetDriverByName(ending[1:].upper()).CreateDataSource(str(table)).CreateLayer("mine")
    mine = table.read_bytes()
    assert "--overwrite" in roadspot(*command, status=1).stderr and table.read_bytes() == mine


def test_an_unknown_ending_is_refused_before_any_work(tmp_path):
    failed = roadspot("run", *town(tmp_path, "town"), "-o", tmp_path / "out.gpkg",
                      "--table", tmp_path / "out.xls", status=2)
    assert ".xlsx, .ods or .csv" in failed.stderr and not list(tmp_path.glob("*out*"))


def test_an_output_of_format_1_is_listed_alone_and_beside_a_new_one(sample, tmp_path):
    old = format_1.write(tmp_path / "old.gpkg")
    for inputs in [old], [old, sample]:
        roadspot("merge", *inputs, "-o", tmp_path / "all.gpkg", "--table", tmp_path / "all.csv")
        listed = read_csv(tmp_path / "all.csv")
        assert [(row["Place"], row["Region"]) for row in listed] == [
            tuple(row.values()) for row in
            query(tmp_path / "all.gpkg", "SELECT name, region FROM hotspots ORDER BY rank")]
        assert ("Forecast" in listed[0]) == (sample in inputs)
        assert all(row["Longitude"] for row in listed)
