"""Finding the coordinates, their CRS, and a working CRS in true metres."""
import numpy as np
import pytest

import helpers as h
import village as v


@pytest.fixture
def village(tmp_path):
    return v.Village(tmp_path)


def pair(x_name, y_name, points):
    return [["id", y_name, "speed", x_name]] + [[i, y, 50, x] for i, (x, y) in enumerate(points)]


@pytest.mark.parametrize("x, y", [("LONGITUDE", "latitude"), ("Longitud", "Latitud"),
                                  ("lng", "lat"), ("Längengrad", "Breitengrad"),
                                  ("XGCSWGS84", "YGCSWGS84"), ("Longitude (WGS84)", "Lat"),
                                  ("nu_longitude", "nu_latitude")])
def test_names_of_degrees(village, x, y):
    result = village.run(pair(x, y, v.DEGREES))
    result.assert_in_place()
    assert (result.summary["x_field"], result.summary["y_field"]) == (x, y)


@pytest.mark.parametrize("x, y", [("Grid Ref: Easting", "Grid Ref: Northing"),
                                  ("coordenada_x", "coordenada_y"), ("ESTE", "NORTE"),
                                  ("Rechtswert", "Hochwert"), ("UTM_E", "UTM_N"),
                                  ("Abscisse", "Ordonnée")])
def test_projected_columns_take_the_roads_crs_with_a_warning(village, x, y):
    result = village.run(pair(x, y, v.PLACES))
    result.assert_in_place()
    assert "read as EPSG:32618" in result.warnings and "--accidents-crs" in result.warnings


def test_the_pair_on_the_roads_wins(village):
    rows = [["home_lon", "home_lat", "lon_rounded", "lat_rounded", "X", "Y"]]
    rows += [[lon + 1, lat, round(lon, 3), round(lat, 3), x, y]
             for (lon, lat), (x, y) in zip(v.DEGREES, v.PLACES)]
    result = village.run(rows)
    result.assert_in_place()
    assert (result.summary["x_field"], result.summary["y_field"]) == ("X", "Y")


def test_two_pairs_on_the_roads_are_reported(village):
    rows = [["start_lon", "start_lat", "end_lon", "end_lat"]]
    rows += [[*end, *start] for start, end in zip(v.DEGREES, v.DEGREES[::-1])]
    assert "end_lon" in village.run(rows).warnings
    village.run(rows, "--x-field", "END_LON", "--y-field", "end_lat").assert_in_place()


def sexagesimal(angle, sides):
    minutes, seconds = divmod(abs(angle) * 3600, 60)
    return f"{minutes // 60:.0f}°{minutes % 60:.0f}'{seconds:.4f}''{sides[angle < 0]}"


def test_degrees_minutes_and_seconds(village):
    angles = [(sexagesimal(x, "EW"), sexagesimal(y, "NS")) for x, y in v.DEGREES]
    village.run(pair("lon", "lat", angles)).assert_in_place()


@pytest.mark.parametrize("form", [
    "POINT ({x} {y})", "SRID=4326;POINT Z ({x} {y} 2600)", "({y}, {x})", "[{x}, {y}]", "{y},{x}",
    "({x}, {y})", "1 Main St\n({y}, {x})"])
def test_one_column_is_found_by_its_content(village, form):
    cells = [f'"{form.format(x=x, y=y)}"' for x, y in v.DEGREES]
    cells[:3] = "POINT EMPTY", "", "unknown"
    result = village.run([["id", "whatever"], *enumerate(cells)])
    result.assert_in_place(but=range(3))
    assert result.statuses[:3] == ["no_coordinates", "no_coordinates", "bad_coordinates"]


def test_swapped_coordinates(village):
    result = village.run(pair("lat", "lon", v.DEGREES))
    result.assert_in_place()
    assert "swapped" in result.warnings
    swapped = [h.point(y, x, origin=(0, 0)) for x, y in v.DEGREES]
    village.run(h.write_layer(village.folder / "a.gpkg", swapped, 4326)).assert_in_place()


@pytest.mark.parametrize("epsg", [h.UTM, 4326])
def test_shapefiles_without_prj(village, epsg):
    bare = h.write_layer(village.folder / "a.shp", v.points(epsg), None)
    zones = h.write_layer(village.folder / "z.shp", [v.box(-9, -9, 609, 609, epsg)], None,
                          name=["Z"])
    result = village.run(bare, "--zones", zones)
    result.assert_in_place()
    assert set(result.column("zone")) == {"Z"
                                          } and result.warnings.count(f"read as EPSG:{epsg}") == 2

    village.roads = h.write_layer(village.folder / "r.shp", v.streets(epsg), None)
    result = village.run(h.write_layer(village.folder / "a.gpkg", v.points()))
    result.assert_in_place()
    assert f"r.shp: has no CRS, and was read as EPSG:{epsg}" in result.warnings


def test_geojson_in_metres_cannot_be_degrees(village):
    result = village.run(h.write_layer(village.folder / "a.geojson", v.points(), None))
    result.assert_in_place()
    assert "cannot be in its stated EPSG:4326" in result.warnings
    village.roads = h.write_layer(village.folder / "r.geojson", v.streets(), None)
    assert "--roads-crs" in village.refuse(v.table())
    assert "cannot be degrees" in village.refuse(v.table(), "--roads-crs", 4326)
    assert village.run(village.folder / "a.geojson").summary["crs"] is None
    village.run(v.table(), "--roads-crs", h.UTM).assert_in_place()


def test_unknown_crs_fails_with_both_extents(village):
    rows = pair("x", "y", v.moved(v.PLACES, 3116))
    village.run(rows, "--accidents-crs", "EPSG:3116").assert_in_place()
    message = village.refuse(rows)
    assert "600000..600600, 510000..510600" in message and "--accidents-crs" in message
    assert "accidents span 99" in message


def test_layers_that_do_not_overlap(village):
    elsewhere = [h.point(x + 1, y, origin=(0, 0)) for x, y in v.DEGREES]
    assert "do not overlap" in village.refuse(
        h.write_layer(village.folder / "a.gpkg", elsewhere, 4326))
    zones = h.write_layer(village.folder / "z.gpkg", [v.box(9000, 0, 9500, 600)])
    assert "zones and the roads do not overlap" in village.refuse(v.table(), "--zones", zones)


def test_a_possible_crs_is_not_overruled(village):
    next_zone = h.write_layer(village.folder / "a.gpkg", v.points(), h.UTM + 1)
    assert "do not overlap" in village.refuse(next_zone)
    zones = h.write_layer(village.folder / "z.gpkg", [v.box(0, 0, 600, 600)], h.UTM + 1)
    assert "do not overlap" in village.refuse(v.table(), "--zones", zones)


def test_one_lucky_point_is_no_swap(village):
    village.roads = h.write_layer(village.folder / "r.gpkg", [h.line((0, 0), (3000, 0))])
    beside = [h.point(100 * i, 80) for i in range(v.COUNT)]
    assert "swapped" not in village.refuse(h.write_layer(village.folder / "a.gpkg", beside))


def test_long_roads_without_crs_beside_longitudes(village):
    road = h.line((-74, 4), (-73.7, 4), origin=(0, 0))
    village.roads = h.write_layer(village.folder / "r.shp", [road], None)
    rows = pair("lon", "lat", [(-74 + i / 100, 4) for i in range(v.COUNT)])
    assert village.run(rows).summary["network_length"] == pytest.approx(33315, rel=2e-3)


def test_roads_without_crs_do_not_take_degrees_for_metres(village):
    village.roads = h.write_layer(village.folder / "r.shp", v.streets(), None)
    assert "--roads-crs" in village.refuse(v.table())


def test_no_crs_anywhere_means_metres(village):
    village.roads = h.write_layer(village.folder / "r.gpkg", h.grid(), None)
    result = village.run([["x", "y"]] + [[500000 + 20 * i, 500000] for i in range(v.COUNT)])
    assert "taken as metres" in result.warnings and result.summary["crs"] is None
    assert result.summary["network_length"] == pytest.approx(8400)


@pytest.mark.parametrize("epsg, working", [(4326, h.UTM), (3857, h.UTM), (3116, 3116)])
def test_working_crs(village, epsg, working):
    village.roads = h.write_layer(village.folder / "r.gpkg", v.streets(epsg), epsg)
    result = village.run(v.table())
    result.assert_in_place()
    assert result.summary["crs"] == f"EPSG:{working}"
    assert result.summary["network_length"] == pytest.approx(8400, rel=1e-3)


@pytest.mark.parametrize("epsg, utm, origin", [
    (2249, 32619, (327000, 4692000)),  # in feet
    (3857, 32633, (390000, 5820000)),
    (31467, 32632, (500000, 5500000)),  # northing first
    (4326, 32760, (819200, 8140000)),  # across the 180th meridian
    (4326, 32633, (500000, 9800000))])  # near the pole
def test_lengths_are_ground_metres(village, epsg, utm, origin):
    def placed(points):
        return v.moved(np.array(points) + origin, epsg, utm)
    wkts = [h.line(*placed(street), origin=(0, 0)) for street in v.STREETS]
    village.roads = h.write_layer(village.folder / "r.gpkg", wkts, epsg)
    rows = pair("x", "y", placed(np.array(v.PLACES) - v.ORIGIN))
    result = village.run(rows, "--accidents-crs", epsg)
    assert set(result.statuses) == {"ok"}
    assert result.summary["network_length"] == pytest.approx(8400, rel=2e-3)


def along_the_equator(village, degrees):
    steps = np.linspace(0, degrees, 500) + 10
    roads = [h.line((a, 0), (b, 0), origin=(0, 0)) for a, b in zip(steps, steps[1:])]
    village.roads = h.write_layer(village.folder / f"r{degrees}.gpkg", roads, 4326)
    return village.run(pair("lon", "lat", [(x, 0) for x in steps[:v.COUNT]]))


def test_wide_data_get_their_own_projection(village):
    result = along_the_equator(village, 18)
    assert "Stereographic" in result.summary["crs"] and "off by" not in result.warnings
    assert result.summary["network_length"] == pytest.approx(18 * 111319.5, rel=2e-3)
    assert "off by up to" in along_the_equator(village, 50).warnings


def test_a_stray_road_does_not_sway_the_crs(village):
    stray = h.line((2.35, 48.85), (2.351, 48.85), origin=(0, 0))
    village.roads = h.write_layer(village.folder / "r.gpkg", v.streets(4326) + [stray], 4326)
    assert village.run(v.table()).summary["crs"] == f"EPSG:{h.UTM}"


def test_two_roads_are_enough(village):
    cross = [v.line([(0, 300), (600, 300)]), v.line([(300, 0), (300, 600)])]
    village.roads = h.write_layer(village.folder / "r.gpkg", cross)
    assert village.run(v.table()).summary["network_length"] == pytest.approx(1200)


def test_given_crs(village):
    result = village.run(v.table(), "--crs", "EPSG:3116")
    result.assert_in_place()
    assert result.summary["crs"] == "EPSG:3116"
    for crs, cause in [("EPSG:4326", "not in metres"), ("EPSG:2249", "not in metres"),
                       ("EPSG:3857", "not in true metres"), ("EPSG:32622", "not in true metres"),
                       ("nonsense", "not a known CRS")]:
        assert cause in village.refuse(v.table(), "--crs", crs, status=2)


def test_without_roads(village):
    village.roads = None
    village.run(v.table()).assert_in_place()
    village.run([["id", "at"],
                 *enumerate(f"POINT({x} {y})" for x, y in v.DEGREES)]).assert_in_place()
    plain = village.run(pair("x", "y", [(i % 6, i // 6) for i in range(v.COUNT)]))
    assert plain.summary["crs"] is None and set(plain.statuses) == {"ok"}
    zones = h.write_layer(village.folder / "z.gpkg", [v.box(-9, -9, 609, 609)])
    village.run(pair("x", "y", v.PLACES), "--zones", zones).assert_in_place()
