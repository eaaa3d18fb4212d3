"""The regression of --test: road fields, rasters, and what is refused."""
import math

import numpy as np
import pytest
from helpers import ORIGIN, UTM, crs, line, point, roadspot, rows, run, run_table, write_layer
from osgeo import gdal, osr

gdal.UseExceptions()
QUICK = ["--test", "poisson", "--simulations", 400, "--bandwidth", 50]
LENGTHS = [1000, 2000, 500]
COUNTS = [20, 120, 60]


def three_roads(folder, counts=COUNTS, **fields):
    """Roads in a row from west to east, which join into one edge."""
    ends = np.cumsum([0, *LENGTHS])
    roads = [line((a, 0), (b, 0)) for a, b in zip(ends, ends[1:])]
    accidents = [point(start + length * (i + 0.5) / count, 0)
                 for start, length, count in zip(ends, LENGTHS, counts) for i in range(count)]
    return (write_layer(folder / "roads.gpkg", roads, **fields),
            write_layer(folder / "accidents.gpkg", accidents))


def write_raster(path, cells, corner=(0, 300), size=(500, 200), epsg=UTM, origin=ORIGIN):
    """`corner` is the north-west one; -1 stands for no data."""
    cells = np.array(cells, dtype=float)
    raster = gdal.GetDriverByName("GTiff").Create(str(path), *cells.shape[::-1], 1,
                                                  gdal.GDT_Float64)
    raster.SetGeoTransform([origin[0] + corner[0], size[0], 0, origin[1] + corner[1], 0, -size[1]])
    if epsg:
        raster.SetSpatialRef(crs(epsg))
    raster.GetRasterBand(1).SetNoDataValue(-1)
    raster.GetRasterBand(1).WriteRaster(0, 0, *cells.shape[::-1], cells.tobytes())
    return path


def covariates(*names):
    return [word for name in names for word in ("--covariate", name)]


def fit(inputs, *names):
    """The terms with their estimates and errors, and the warnings."""
    output = inputs[0].parent / "out.gpkg"
    run(*inputs, output, *QUICK, *covariates(*names))
    warnings = [text for key, text in run_table(output).items() if key.startswith("warning_")]
    return ({row["term"]: (row["estimate"], row["std_error"]) for row in rows(output, "model")},
            "\n".join(warnings))


def refusal(inputs, *names):
    output = inputs[0].parent / "refused.gpkg"
    result = roadspot("run", "--roads", inputs[0], "--accidents", inputs[1], "-o", output, *QUICK,
                      *covariates(*names), status=1)
    assert not output.exists()
    return result.stderr


def ratio(count, length, base_count, base_length):
    """The log of a rate ratio, and its standard error."""
    return pytest.approx((math.log(count / length * base_length / base_count),
                          math.sqrt(1 / count + 1 / base_count)), abs=1e-4)


def test_no_covariate_means_a_constant_rate_per_km(tmp_path):
    model, _ = fit(three_roads(tmp_path))
    assert model == {"intercept": pytest.approx((math.log(200 / 3.5), 200**-0.5))}


def test_text_is_measured_against_the_longest_category(tmp_path):
    inputs = three_roads(tmp_path, kind=["lane", "main", None])
    model, _ = fit(inputs, "KIND")
    assert model == {"intercept": pytest.approx((math.log(60), 120**-0.5), abs=1e-4),
                     "kind=lane": ratio(20, 1000, 120, 2000),
                     "kind=(missing)": ratio(60, 500, 120, 2000)}
    assert run_table(tmp_path / "out.gpkg")["covariate_1_baseline"] == "main"


@pytest.mark.parametrize("traffic", [[100, 900, 3600], ["100", "900,0", "3600"]])
def test_the_logarithm_of_a_field_finds_a_power_law(tmp_path, traffic):
    model, _ = fit(three_roads(tmp_path, traffic=traffic), "log(traffic)")
    assert model["log(traffic)"][0] == pytest.approx(0.5, abs=1e-5)
    assert model["intercept"][0] == pytest.approx(math.log(2), abs=1e-4)


def test_roads_without_a_number_get_their_own_rate(tmp_path):
    model, warnings = fit(three_roads(tmp_path, lanes=[0.0, 1.0, None]), "lanes")
    assert model["lanes"] == ratio(120, 2000, 20, 1000)
    assert model["lanes=(missing)"] == ratio(60, 500, 20, 1000)
    assert "empty on 0.50 km" in warnings


def test_a_category_without_accidents_is_reported(tmp_path):
    model, warnings = fit(three_roads(tmp_path, [20, 0, 60], kind=["a", "b", "c"]), "kind")
    assert model["kind=b"] == (None, None)
    assert model["kind=c"] == ratio(60, 500, 20, 1000)
    assert "no finite estimate: kind=b" in warnings


def test_roads_are_cut_at_the_cells_of_a_raster(tmp_path):
    raster = write_raster(tmp_path / "town.centre.tif", [[9] * 8, [0, 0, 0, 1, 0, 0, 0, 0]],
                          corner=(-250, 300))
    model, warnings = fit(three_roads(tmp_path), raster)
    assert model["town.centre"] == ratio(30, 500, 170, 3000)
    assert "no data" not in warnings


def test_a_raster_may_be_in_degrees(tmp_path):
    to_degrees = osr.CoordinateTransformation(crs(UTM), crs(4326))
    border = to_degrees.TransformPoint(ORIGIN[0] + 3000, ORIGIN[1])[:2]
    raster = write_raster(tmp_path / "east.tif", [[0, 1]], (-0.1, 0.05), (0.1, 0.1), 4326, border)
    assert fit(three_roads(tmp_path), raster)[0]["east"] == ratio(60, 500, 140, 3000)


def test_gaps_take_the_nearest_cell_on_the_ground(tmp_path):
    # The gap's nearest cell lies two rows north, and the last 500 m lie beyond the raster.
    cells = [[-1, -1, 1, -1, -1, -1], [-1] * 6, [0, 0, -1, 0, 0, 1]]
    raster = write_raster(tmp_path / "gaps.tif", cells, corner=(0, 50), size=(500, 20))
    model, warnings = fit(three_roads(tmp_path), raster)
    assert model["gaps"] == ratio(120, 1500, 80, 2000)
    assert "no data under 1.00 km of road (28.6%)" in warnings


def test_rasters_and_fields_combine(tmp_path):
    (tmp_path / "other").mkdir()
    first = write_raster(tmp_path / "z.tif", [[0] * 7, [1, 0, 0, 0, 0, 0, 0]], epsg=None)
    second = write_raster(tmp_path / "other" / "z.tif", [[0, 1]], (-500, 50), (2250, 100))
    model, warnings = fit(three_roads(tmp_path, kind=["a", "b", "c"]), first, "kind", second)
    assert [term for term in model] == ["intercept", "z", "kind=a", "kind=c", "z (4)"]
    assert [model[term][0] for term in model][1:] == pytest.approx(
        [0, math.log(1 / 3), math.log(2), 0], abs=1e-4)
    assert "has no CRS" in warnings


@pytest.mark.parametrize("names, message", [
    (["same"], "--covariate same is constant: it is 7"),
    (["word"], "--covariate word is constant: it is x"),
    (["lanes", "width"], "collinear: on these roads, width follows"),
    (["kind", "lanes"], "collinear: on these roads, lanes follows"),
    (["log(lanes)"], "lanes is zero or negative on 1.000 km"),
    (["log(kind)"], "holds text"),
    (["speed"], "The roads' fields are: same, word, lanes, width, kind"),
])
def test_unusable_fields_are_refused(tmp_path, names, message):
    inputs = three_roads(tmp_path, same=[7] * 3, word=["x"] * 3, lanes=[0, 1, 4],
                         width=[2.0, 5.1, 14.4], kind=["a", "b", "c"])
    assert message in refusal(inputs, *names)


@pytest.mark.parametrize("cells, corner, message", [
    ([[1, 2], [3, 4]], (90000, 300), "bad.tif: the raster misses the roads"),
    ([[1, 2], [-1, -1]], (0, 300), "bad.tif: the raster misses the roads"),
    ([[1] * 7, [5] * 7], (0, 300), "bad.tif is constant: it is 5"),
])
def test_unusable_rasters_are_refused(tmp_path, cells, corner, message):
    raster = write_raster(tmp_path / "bad.tif", cells, corner)
    assert message in refusal(three_roads(tmp_path), raster)


def test_a_truncated_raster_is_not_taken_for_gaps(tmp_path):
    cells = np.random.default_rng(1).random((400, 400))
    raster = write_raster(tmp_path / "cut.tif", cells, (0, 3005), (10, 10))
    raster.write_bytes(raster.read_bytes()[:500000])
    assert "cut.tif: cannot be read in full" in refusal(three_roads(tmp_path), raster)


def test_a_field_of_names_is_too_many_categories(tmp_path):
    roads = write_layer(tmp_path / "roads.gpkg", [line((i, 0), (i + 1, 0)) for i in range(150)],
                        street=[f"s{i}" for i in range(150)])
    accidents = write_layer(tmp_path / "accidents.gpkg", [point(i, 0) for i in range(150)])
    assert "more than 100 different values" in refusal((roads, accidents), "street")
