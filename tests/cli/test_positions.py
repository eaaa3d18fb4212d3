"""Which road an accident gets, and the artefacts of positions, in a synthetic town."""
import csv

import numpy as np
import pytest

import helpers as h
import village as v

TREES = "Alder Birch Cedar Damson Fir Gorse Hazel".split()
BIRDS = "Wren Robin Swift Finch Heron Kite Owl".split()
NAMES = [f"{tree} Avenue" for tree in TREES] + [f"{bird} Street" for bird in BIRDS]
MADRID, MADRID_UTM = (440000.0, 4470000.0), 25830


def street_at(x, y):
    return NAMES[int(y) // 100] if y % 100 == 0 else NAMES[7 + int(x) // 100]


def town(folder, *extra):
    """The grid, and further (name, line) roads."""
    return h.write_layer(folder / "roads.gpkg", h.grid() + [wkt for _, wkt in extra],
                         name=NAMES + [name for name, _ in extra])


def crashes(folder, places, **fields):
    return h.write_layer(folder / "crashes.gpkg", [h.point(*at) for at in places], **fields)


def write_csv(path, header, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def run(folder, roads, accidents, *options):
    summary = h.run(roads, accidents, folder / "out.gpkg", "--k", 3, *options)
    rows = h.query(folder / "out.gpkg", "SELECT * FROM accidents ORDER BY source_row")
    return summary, rows, "\n".join(summary["warnings"])


def scattered(count, seed=1):
    return h.points_on_grid(np.random.default_rng(seed), count)


# What the accident says, the road that it means, and a nearer road of a similar name.
SPELLINGS = [
    ("W 36TH ST", "West 36 Street", "36 Avenue"),
    ("515    WEST 36 STREET", "West 36th Street", "East 36th Street"),
    ("5 AVENUE", "Fifth Avenue", "East 5 Street"),
    ("SAINT NICHOLAS AVE", "St. Nicholas Avenue", "St. Nicholas Terrace"),
    ("FDR DRIVE", "Franklin D. Roosevelt Drive", "South Street"),
    ("WEST ST", "West Street", "West 10 Street"),
    ("AVE C", "Avenue C", "Avenue D"),
    ("12 OBRIEN HWY", "O'Brien Highway", "Brian Road"),
    ("LaSalle St", "La Salle Street", "Lake Street"),
    ("Northern Expy", "Northern Expressway", "Northern Expressway Service Road"),
    ("Elm St & Oak Ave", "Elm Street", "Oak Avenue"),
    ("AV CEL APARICIO BORGES", "Avenida Coronel Aparício Borges", "Rua Borges de Medeiros"),
    ("C/ ALCALA, 120", "Calle de Alcalá", "Calle de Goya"),
    ("KR 13 B # 45-10", "Carrera 13B", "Calle 13B"),
    ("CL 26 - KR 25 02", "Avenida Calle 26", "Calle 25"),
    ("12 bd St-Michel", "Boulevard Saint-Michel", "Rue Soufflot"),
    ("Hauptstr. 5", "Hauptstraße", "Hauptweg"),
    ("Muellerstrasse", "Müllerstraße", "Seestraße"),
    ("ул. Садовая, 3", "Садовая улица", "Невский проспект"),
    ("臺北市中山路100號", "中山路", "民生路"),
    ("A12", "A 12", "A 13"),
    ("Massachusets Ave", "Massachusetts Avenue", "Main Street")]


def test_a_name_beats_a_nearer_road_in_any_spelling(tmp_path):
    lines, names = [], []
    for i, (_, meant, nearer) in enumerate(SPELLINGS):
        lines += [h.line((0, 300 * i + gap), (200, 300 * i + gap)) for gap in (0, 20)]
        names += [meant, nearer]
    roads = h.write_layer(tmp_path / "roads.gpkg", lines, name=names)
    accidents = crashes(tmp_path, [(100, 300 * i + 15) for i in range(len(SPELLINGS))],
                        miejsce=[stated for stated, _, _ in SPELLINGS])
    summary, rows, _ = run(tmp_path, roads, accidents)
    assert [names[row["road_row"] - 1] for row in rows] == names[::2]
    assert {row["snap_basis"] for row in rows} == {"name"}
    assert summary["street_field"] == ["miejsce"] and summary["moved_by_name"] == len(rows)
    for options in ["--street-field", "none"], ["--snap-distance", 10]:
        _, rows, _ = run(tmp_path, roads, accidents, *options)
        assert [names[row["road_row"] - 1] for row in rows] == names[1::2]
    assert "miejsce" in h.roadspot("check", "--roads", roads, "--accidents", accidents,
                                   "--street-field", "nope", status=1).stderr


def test_snap_basis(tmp_path):
    roads = town(tmp_path, ("High Viaduct", h.line((110, 210), (190, 210))))
    accidents = crashes(tmp_path, [(150, 205), (150, 206), (150, 301), (101, 301)],
                        on=["Cedar Ave", None, "Owl Street", None])
    _, rows, _ = run(tmp_path, roads, accidents, "--street-field", "on")
    assert [(row["road_row"], row["snap_basis"]) for row in rows[:3]] == [
        (3, "name"), (15, "ambiguous"), (4, "nearest")]
    assert rows[3]["snap_basis"] == "nearest"


def test_fallback_points_are_set_aside_and_a_real_stack_stays(tmp_path):
    places = scattered(150)
    streets = [street_at(*at) for at in places]
    distant = NAMES[4:7] + NAMES[11:]
    places += [(100.3, 50.2)] * 12 + [(200.2, 100.4)] * 14 + [(500.1, 500.2)] * 30
    streets += distant * 4 + ["Birch Avenue"] * 2 + [NAMES[5], NAMES[12]] * 15
    roads, accidents = town(tmp_path), crashes(tmp_path, places, street=streets)
    summary, rows, warnings = run(tmp_path, roads, accidents)
    assert [row["status"] for row in rows] == ["ok"] * 150 + ["excluded"] * 24 + ["ok"] * 32
    assert summary["fallback_points"] == 2 and "500100.3,500050.2" in warnings
    assert rows[-1]["hotspot"] == 1 and "--keep-fallbacks" in warnings
    assert "--exclude-at" not in warnings
    summary, _, warnings = run(tmp_path, roads, accidents, "--keep-fallbacks")
    assert summary["status_ok"] == len(places) and "fallback" in warnings


def in_madrid(folder, places, epsg, digits=8):
    roads = h.write_layer(folder / "roads.gpkg", [
        h.line(*street, origin=MADRID) for street in v.STREETS], MADRID_UTM)
    degrees = v.moved([(MADRID[0] + x, MADRID[1] + y) for x, y in places], epsg, MADRID_UTM)
    rows = [[i, round(x, digits), round(y, digits)] for i, (x, y) in enumerate(degrees)]
    return roads, write_csv(folder / "crashes.csv", ["id", "lon", "lat"], rows), rows


def test_an_offset_is_measured(tmp_path):
    noise = np.random.default_rng(2).normal(0, 3, (300, 2))
    places = np.array(scattered(300)) + noise
    summary, _, _ = run(tmp_path, town(tmp_path), crashes(tmp_path, places))
    assert "offset_east" not in summary
    shifted = h.write_layer(tmp_path / "b.gpkg", [h.point(x + 16, y - 12) for x, y in places])
    summary, _, warnings = run(tmp_path, tmp_path / "roads.gpkg", shifted)
    assert (summary["offset_east"], summary["offset_north"]) == pytest.approx((16, -12), abs=1)
    assert "systematic offset" in warnings


def test_an_offset_is_explained_by_its_datum(tmp_path):
    roads, accidents, _ = in_madrid(tmp_path, scattered(300), 4230)
    summary, _, warnings = run(tmp_path, roads, accidents)
    assert summary["offset_crs"] == "EPSG:4230" and "--accidents-crs EPSG:4230" in warnings


def test_rounding_makes_no_hotspots_in_any_order_of_rows(tmp_path):
    roads, accidents, table = in_madrid(tmp_path, scattered(1500), 4326, digits=3)
    summary, rows, warnings = run(tmp_path, roads, accidents)
    # A thousandth of a degree at 40.4 north.
    assert (summary["rounding_east"], summary["rounding_north"]) == (85, 111)
    assert "cannot resolve" in warnings and summary["status_ok"] == 1500
    assert len(h.rows(tmp_path / "out.gpkg", "hotspots")) <= 1
    backwards = write_csv(tmp_path / "b.csv", ["id", "lon", "lat"], table[::-1])
    _, others, _ = run(tmp_path, roads, backwards, "--threads", 2)
    assert [row["snap_distance"] for row in others[::-1]] == [row["snap_distance"] for row in rows]


def test_rounded_accidents_get_the_same_places_whatever_the_projections_last_digits(tmp_path):
    roads, accidents, _ = in_madrid(tmp_path, scattered(300), 4326, digits=3)
    places = []
    for easting in ("500000", "500000.0000001"):
        crs = f"+proj=tmerc +lon_0=-5 +k=0.9996 +x_0={easting} +ellps=GRS80"
        places.append([row["snap_distance"]
                       for row in run(tmp_path, roads, accidents, "--crs", crs)[1]])
    assert places[1] == pytest.approx(places[0], abs=1e-3)


def test_junctions_on_round_coordinates_are_not_rounding(tmp_path):
    junctions = [(x, y) for x in range(0, 601, 100) for y in range(0, 601, 100)]
    summary, rows, _ = run(tmp_path, town(tmp_path), crashes(tmp_path, junctions * 2))
    assert "rounding_east" not in summary and {row["snap_distance"] for row in rows} == {0}


def write_osm(path, ways):
    nodes = {at: i + 1 for i, at in enumerate(dict.fromkeys(at for line, _ in ways for at in line))}
    text = ['<osm version="0.6">']
    degrees = v.moved([(h.ORIGIN[0] + x, h.ORIGIN[1] + y) for x, y in nodes], 4326)
    text += [f'<node id="{i + 1}" lon="{x:.7f}" lat="{y:.7f}"/>'
             for i, (x, y) in enumerate(degrees)]
    for i, (line, tags) in enumerate(ways):
        text += [f'<way id="{i + 1}">', *(f'<nd ref="{nodes[at]}"/>' for at in line),
                 *(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()), "</way>"]
    path.write_text("\n".join([*text, "</osm>"]), "utf-8")
    return path


OSM_STREETS = [(street, {"highway": "residential"}) for street in v.STREETS]
OSM_OTHERS = [([(0, 104), (600, 104)], {"waterway": "river"}),
              ([(0, 296), (600, 296)], {"railway": "rail"}),
              ([(0, 206), (600, 206)], {"highway": "footway"}),
              ([(300, 300), (350, 350), (400, 400)], {"highway": "service"}),
              ([(600, 300), (900, 300)], {"highway": "cycleway"})]


def test_openstreetmap_as_downloaded(tmp_path):
    places = np.array(scattered(400)) + np.random.default_rng(3).normal(0, 3, (400, 2))
    accidents = crashes(tmp_path, [*places, (800, 302)])
    _, plain, _ = run(tmp_path, write_osm(tmp_path / "a.osm", OSM_STREETS), accidents)
    extract = write_osm(tmp_path / "b.osm", OSM_STREETS + OSM_OTHERS)
    summary, rows, _ = run(tmp_path, extract, accidents)
    assert [row["road_row"] for row in rows] == [row["road_row"] for row in plain[:-1]] + [19]
    assert (summary["roads_left_out"], summary["minor_ways_used"]) == (2, 1)
    assert summary["components"] == 2  # The cycle path makes no junction.
    _, rows, _ = run(tmp_path, extract, accidents, "--roads-where", "waterway IS NOT NULL")
    assert {row["road_row"] for row in rows} == {15, None}
    assert "no roads" in run(tmp_path, extract, accidents, "--roads-where", "osm_id <> ''")[2]


def test_a_path_takes_no_accident_that_names_a_street(tmp_path):
    extract = write_osm(tmp_path / "map.osm", OSM_STREETS + OSM_OTHERS)
    accidents = crashes(tmp_path, [(800, 301), (630, 301), *scattered(20)],
                        street=[None, "Harbour Road", *[None] * 20])
    _, rows, _ = run(tmp_path, extract, accidents, "--street-field", "street")
    assert rows[0]["road_row"] == 19 and rows[1]["snap_distance"] == pytest.approx(30, abs=0.1)


def test_a_bridge_is_not_joined_to_the_street_below(tmp_path):
    accidents = crashes(tmp_path, scattered(30))
    for tags, crossings in ({}, 1), ({"bridge": "yes"}, 0), ({"layer": "-1"}, 0):
        way = [(50, 50), (50, 150)], {"highway": "primary", **tags}
        extract = write_osm(tmp_path / "map.osm", [*OSM_STREETS, way])
        assert run(tmp_path, extract, accidents, "--node-crossings")[0]["crossings"] == crossings


def test_a_folder_from_geofabrik(tmp_path):
    folder = tmp_path / "free.shp.d"
    folder.mkdir()
    h.write_layer(folder / "gis_osm_waterways_free_1.shp", [h.line((0, 4), (600, 4))],
                  osm_id=["1"], fclass=["river"])
    h.write_layer(folder / "gis_osm_roads_free_1.shp", [*h.grid(), h.line((0, 6), (600, 6))],
                  osm_id=list("0123456789abcde"), fclass=["tertiary"] * 14 + ["footway"])
    summary, rows, _ = run(tmp_path, folder, crashes(tmp_path, [(50, 5), *scattered(20)]))
    assert rows[0]["road_row"] == 1 and summary["minor_ways_left_out"] == 1
