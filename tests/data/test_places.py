"""Every real place runs from its files as published."""
import numpy as np
import pytest

import oracles
from helpers import query, rows, run

PLACES = {
    "medellin": ("roads.zip", "Accidentalidad_2016.zip", "Barrio_Vereda.zip", 42841, []),
    "cambridge": ("centerlines.geojson", "crashes_2010_2016.csv", "neighborhoods.geojson", 10335,
                  []),
    "czech": ("roadcrash.gpkg", "roadcrash.gpkg", None, 7700, ["--snap-distance", 5000]),
    "western_australia": ("roads.zip", "crashes.zip", None, 14562, []),
}


def assert_whole(output, summary, count):
    assert query(output, "SELECT count(*) AS n FROM accidents")[0]["n"] == count
    assert sum(value for key, value in summary.items() if key.startswith("status_")) == count
    (roads,) = query(output, "SELECT sum(length) AS m, sum(accidents) AS n FROM roads")
    assert (roads["m"], roads["n"]) == (pytest.approx(summary["network_length"]),
                                        summary["status_ok"])
    for zone in query(output, """
            SELECT zones.status, count(class) = count(*) AS labelled,
                   max(knn_volume) - min(knn_volume) < 1e-6 OR clutter_rate < 1e-9 AS degenerate
            FROM zones JOIN accidents USING (zone) WHERE zones.accidents >= 20 GROUP BY zone"""):
        assert zone["labelled"]
        assert zone["status"] == ("not_converged" if zone["degenerate"] else "ok")


@pytest.mark.parametrize("zoned", [True, False])
def test_bogota(shared, tmp_path, zoned):
    folder, output = shared / "data" / "bogota", tmp_path / "out.gpkg"
    zones = ["--zones", folder / "localidades.shp", "--zone-field", "LocNombre"] if zoned else []
    summary = run(folder / "roads.zip", folder / "siniestros_2023.csv", output, "--bandwidth", 600,
                  *zones)
    assert_whole(output, summary, 14106)
    assert summary["status_ok"] == pytest.approx(10690, abs=15)
    assert summary["network_length"] == pytest.approx(7255e3, rel=0.005)


@pytest.mark.parametrize("place", PLACES)
def test_other_places(shared, tmp_path, place):
    roads, accidents, zones, count, options = PLACES[place]
    folder, output = shared / "data" / place, tmp_path / "out.gpkg"
    summary = run(folder / roads, folder / accidents, output, *options,
                  *(["--zones", folder / zones] if zones else []))
    assert_whole(output, summary, count)
    if place == "medellin":
        assert summary["components"] < 200


@pytest.mark.parametrize("k", [1, 5, 20])
def test_acceleration_reaches_the_optimum_of_plain_em(shared, tmp_path, k):
    folder, output = shared / "data" / "medellin", tmp_path / "out.gpkg"
    run(folder / "roads.zip", folder / "Accidentalidad_2016.zip", output, "--k", k,
        "--zones", folder / "Barrio_Vereda.zip")
    fitted = [zone["zone"] for zone in rows(output, "zones") if zone["status"] == "ok"]
    compared = 0
    for zone in fitted:
        neighbours, volumes, scores = np.array([list(row.values()) for row in query(
            output, "SELECT neighbours, knn_volume, feature_score FROM accidents WHERE zone = ?",
            zone)]).T
        if plain := oracles.mixture(neighbours, volumes):
            assert scores == pytest.approx(plain[3], abs=1e-3), zone
            compared += 1
    assert compared > 120
