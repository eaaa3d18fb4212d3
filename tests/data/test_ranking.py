"""The ranking on real cities' later accidents, and on the study's planted roads."""
import numpy as np
import pytest

from helpers import geometries, query, roadspot, rows, run
from ranking import assert_consistent, nearest_pieces, share_caught

# Roads, past accidents, their options, later accidents, theirs, and the share to catch.
CITIES = {
    "bogota": ("roads.zip", "siniestros_2015_2022_sample.csv", [], "siniestros_2023.csv", [], 0.45),
    "cambridge": ("centerlines.geojson", "crashes_2010_2016.csv",
                  ["--since", "2014-01-01", "--until", "2014-12-31"],
                  "crashes_2010_2016.csv", ["--since", "2015-01-01"], 0.45),
    "medellin": ("roads.zip", "Accidentalidad_2016.zip", ["--snap-distance", 30],
                 "Accidentalidad_2017.zip", ["--snap-distance", 30], 0.78),
}


@pytest.mark.parametrize("city", CITIES)
def test_later_accidents_lie_on_the_top_road(shared, tmp_path, city):
    roads, past, past_options, later, later_options, wanted = CITIES[city]
    folder, ranked, snapped = shared / "data" / city, tmp_path / "a.gpkg", tmp_path / "b.gpkg"
    crs = run(folder / roads, folder / past, ranked, *past_options)["crs"]
    run(folder / roads, folder / later, snapped, "--crs", crs, *later_options)
    positions = [shape.GetPoint_2D() for shape, row
                 in zip(geometries(snapped, "accidents"), rows(snapped, "accidents"))
                 if row["status"] == "ok"]
    assert share_caught(ranked, "risk", nearest_pieces(ranked, positions), 0.05) >= wanted
    assert_consistent(ranked)


@pytest.mark.parametrize("planted_count, wanted", [(300, 0.80), (200, 0.75)])
def test_hotspots_trace_the_planted_road(shared, tmp_path, planted_count, wanted):
    roads = shared / "data" / "study" / "chicago.gpkg"
    pattern, output = tmp_path / "pattern.gpkg", tmp_path / "out.gpkg"
    (layer,) = query(roads, "SELECT table_name FROM gpkg_contents")
    is_planted = np.array([row["feature"] == 1 for row in rows(roads, layer["table_name"])])
    overlaps = []
    for seed in range(1, 21):
        roadspot("simulate", "--roads", roads, "--add", 1000, "--add",
                 f"{planted_count}:feature=1", "--seed", seed, "-o", pattern)
        run(roads, pattern, output)
        row, length, hot = np.array([list(piece.values()) for piece in query(
            output, "SELECT road_row - 1, length, hotspot NOT NULL FROM roads")]).T
        planted = is_planted[row.astype(int)]
        overlaps.append(length @ (planted * hot) / (length @ np.maximum(planted, hot)))
    assert np.mean(overlaps) >= wanted
    assert_consistent(output)
