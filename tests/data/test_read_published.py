"""Every published accident file is read with no option about its format."""
import pytest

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
    assert not [warning for warning in summary["warnings"] if accidents in warning]
