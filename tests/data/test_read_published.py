"""Every published accident file is read with no option about its format."""
import pytest
from osgeo import ogr

import helpers as h

FILES = [
    ("bogota/roads.zip", "bogota/siniestros_2023.csv", 14106, "Fecha_Acc"),
    ("bogota/roads.zip", "bogota/siniestros_2015_2022_sample.csv", 11749, "FECHA_OCURRENCIA_ACC"),
    ("medellin/roads.zip", "medellin/Accidentalidad_2016.zip", 42841, "FECHA"),
    ("medellin/roads.zip", "medellin/Accidentalidad_2017.zip", 42558, "FECHA"),
    ("cambridge/centerlines.geojson", "cambridge/crashes_2010_2016.csv", 10335, "Date Time"),
    ("czech/roadcrash.gpkg", "czech/roadcrash.gpkg", 7700, None),
    ("western_australia/roads.zip", "western_australia/crashes.zip", 14562, None),
]


@pytest.mark.parametrize("roads, accidents, count, date_field", FILES)
def test_published_files(shared, tmp_path, roads, accidents, count, date_field):
    summary = h.run(shared / "data" / roads, shared / "data" / accidents, tmp_path / "out.gpkg")
    assert sum(value for key, value in summary.items() if key.startswith("status_")) == count
    assert summary["status_ok"] > count / 4 and summary["status_bad_coordinates"] == 0
    assert summary["status_no_coordinates"] == (1225 if "cambridge" in roads else 0)
    assert summary["date_field"] == date_field
    assert summary["scale_error"] < 0.005
    doubts = [warning for warning in summary["warnings"] if accidents in warning]
    assert len(doubts) == (summary["status_ok"] < 0.9 * count)
    assert all("are unusable" in warning for warning in doubts)


def test_an_extract_as_downloaded_has_no_hotspot_on_a_river_rail_or_path(shared, tmp_path):
    city, output = shared / "data" / "porto_alegre", tmp_path / "out.gpkg"
    h.run(city / "roads.osm.pbf", city / "acidentes-2014.csv.gz", output)
    extract = ogr.Open(str(city / "roads.osm.pbf"))
    highways = [line["highway"] for line in extract.GetLayer("lines")]
    no_roads = {None, "footway", "path", "steps", "cycleway"}
    listed = {highways[piece["road_row"] - 1] for piece in
              h.query(output, "SELECT road_row FROM roads WHERE hotspot IS NOT NULL")}
    assert no_roads <= set(highways)
    assert "primary" in listed and not listed & no_roads
