"""The styles and the project, as far as they can be checked without QGIS."""
import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import SAMPLE, file_name, query, rows
from osgeo_utils.samples import validate_gpkg
from result_kinds import HOSTILE, Results

GEOPACKAGES = ["sample", "everything", "hostile", "planar", "no_crs", "few", "merged", "simulated",
               "spanish", "evaluated"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return Results(tmp_path_factory.mktemp("results"))


def styles(output):
    return {style["styleName"]: ElementTree.fromstring(style["styleQML"])
            for style in rows(output, "layer_styles")}


def project(output):
    content = bytes.fromhex(rows(output, "qgis_projects")[0]["content"])
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read("roadspot.qgs"))


@pytest.mark.parametrize("kind", GEOPACKAGES)
def test_the_file_passes_gdal_s_validator(results, kind):
    assert validate_gpkg.check(str(results[kind]), abort_at_first_error=False,
                               extra_checks=True, warning_as_error=True) == []


@pytest.mark.parametrize("kind", GEOPACKAGES)
def test_every_table_has_a_default_style_with_an_alias_for_each_of_our_fields(results, kind):
    output = results[kind]
    tables = {row["table_name"] for row in rows(output, "gpkg_contents")} - {"layer_styles"}
    defaults = [style for style in rows(output, "layer_styles") if style["useAsDefault"]]
    assert sorted(style["f_table_name"] for style in defaults) == sorted(tables)
    header = (SAMPLE / "accidents.csv").read_text().partition("\n")[0]
    source_fields = {"fid", "geom", *header.split(",")}
    for style in defaults:
        columns = query(output, "SELECT name FROM pragma_table_info(?)", style["f_table_name"])
        aliases = ElementTree.fromstring(style["styleQML"]).iter("alias")
        ours = {column["name"] for column in columns if not column["name"].startswith("src_")}
        if style["f_table_name"] == "accidents":
            ours -= source_fields
        assert ours - {"fid", "geom"} <= {alias.get("field") for alias in aliases}
    assert {source.text.split("|")[1].removeprefix("layername=")
            for source in project(output).iter("datasource")} == tables


@pytest.mark.parametrize("field, top_share", [("intensity", 0.033), ("risk", 0.0095)])
def test_breaks_follow_the_length_of_road_at_each_value(results, field, top_share):
    ranges = [(float(part.get("lower")), float(part.get("upper")))
              for part in styles(results["sample"])[field].iter("range")]
    assert len(ranges) == 5 and ranges[0][0] == 0
    assert all(below[1] == above[0] > below[0] for below, above in zip(ranges, ranges[1:]))
    values, lengths = np.array([(road[field], road["length"])
                                for road in rows(results["sample"], "roads")]).T
    assert values.max() < ranges[-1][1]
    assert lengths[values > ranges[-1][0]].sum() / lengths.sum() == pytest.approx(top_share,
                                                                                  rel=0.5)


def test_the_file_s_name_stays_text_in_the_project(results):
    sources = project(results["hostile"]).iter("datasource")
    assert {source.text.split("|")[0] for source in sources} == {f"./{file_name(HOSTILE)}.gpkg"}


def test_expressions_keep_their_decimal_point_in_any_language(results):
    options = project(results["spanish"]).iter("Option")
    expressions = " ".join(option.get("value") for option in options
                           if option.get("name") == "expression")
    assert re.search(r"\d\.\d", expressions) and not re.search(r"\d,\d", expressions)
