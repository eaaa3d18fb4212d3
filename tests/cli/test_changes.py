"""Sites keep their ids, and the table `changes` says what a night brought."""
import json
import sqlite3
from contextlib import closing

import format_1
import numpy as np
import pytest
from helpers import (ORIGIN, crs, geometries, line, points_on_grid, query, roadspot, rows,
                     run_table, write_layer)
from osgeo import ogr, osr
from outputs import assert_sound, near

A, B, C = (300, 300), (700, 200), (600, 800)


class Region:
    """A synthetic town whose one output is replaced night after night."""

    def __init__(self, folder, name, origin=ORIGIN):
        self.folder, self.output, self.origin = folder, folder / f"{name}.gpkg", origin
        steps = range(0, 1001, 100)
        streets = ([[(x, y) for x in steps] for y in steps]
                   + [[(x, y) for y in steps] for x in steps])
        self.roads = write_layer(
            folder / f"{name}.shp", [line(*street, origin=origin) for street in streets],
            name=[f"Street {i}" for i in range(len(streets))])

    def night(self, spots, *options, deaths=(), extra="", streets=()):
        """`spots` maps places to counts, `deaths` are (place, date), and `streets` (y, count)."""
        places = points_on_grid(np.random.default_rng(1), 500, 10)
        places += [(x + i % 9 - 4, y) for (x, y), count in spots.items() for i in range(count)]
        places += [(1000 * i / count, y) for y, count in streets for i in range(count)]
        records = [(place, f"{2020 + i % 3}-{i % 12 + 1:02}-15", "slight")
                   for i, place in enumerate(places)] + [(*death, "fatal") for death in deaths]
        feed = self.folder / "feed.csv"
        feed.write_text(f"x,y,date,severity{extra and ',' + extra}\n" + "".join(
            f"{x + self.origin[0]},{y + self.origin[1]},{date},{severity}{extra and ',1'}\n"
            for (x, y), date, severity in records))
        roadspot("run", "--roads", self.roads, "--accidents", feed, "--k", 5, "--threads", 1,
                 "--previous", self.output, "-o", self.output, *options)
        return {place: near(self.output, "hotspots", *place, self.origin)[0]["site_id"]
                for place in spots if "--crs" not in options}

    def changes(self):
        return [(row["kind"], row["site_id"]) for row in rows(self.output, "changes")]


@pytest.fixture(name="north")
def north_fixture(tmp_path):
    return Region(tmp_path, "north")


def test_a_site_keeps_its_id_while_it_stays_and_after_it_returns(north):
    north.night({A: 40, B: 60})
    assert north.changes() == []
    # Ids that no centre would give again.
    ogr.Open(str(north.output), update=1).ExecuteSQL("UPDATE hotspots SET site_id = 'id ' || rank")
    ids = north.night({A: 60, C: 40})
    assert ids[A] == "id 2" and ids[C] not in ("id 1", "id 2", None)
    assert north.changes() == [("new", ids[C]), ("gone", "id 1")]
    north.night({A: 60, C: 40}, "--crs", "EPSG:3116")
    assert north.changes() == []
    assert north.night({A: 30, B: 30, C: 40}) == {**ids, B: "id 1"}
    assert north.changes() == [("returned", "id 1")]
    assert rows(north.output, "hotspots_former") == []
    assert_sound(north.output)


def test_large_moves_are_listed_and_small_ones_are_not(north):
    places = [(100 + 200 * (i % 4), 100 + 400 * (i // 4)) for i in range(8)]
    counts = [90, 80, 70, 60, 50, 42, 34, 26]
    ids = north.night(dict(zip(places, counts)))
    north.night(dict(zip(places, [26, 70, 80, 60, 50, 42, 34, 90])))
    assert north.changes() == [("rose", ids[places[7]]), ("fell", ids[places[0]])]
    assert [(row["previous_rank"], row["new_rank"]) for row in rows(north.output, "changes")] \
        == [(8, 1), (1, 8)]


def test_a_death_at_a_site_is_news_once_even_as_another_leaves_the_window(north):
    old, kept, away = (A, "2020-01-20"), (A, "2021-05-05"), ((850, 500), "2022-12-02")
    ids = north.night({A: 40}, deaths=[old, kept])
    tonight = [((A[0] + 3, A[1]), kept[1]), (A, "2022-12-01"), away]
    north.night({A: 40}, deaths=tonight)
    assert north.changes() == [("fatal", ids[A])]
    assert rows(north.output, "changes")[0]["date"] == "2022-12-01"
    north.night({A: 40}, deaths=tonight)
    assert north.changes() == []


def test_the_longer_and_the_broken_hotspots_of_format_1_still_match(north):
    format_1.write(north.output)
    source = ogr.Open(str(north.output), update=1)
    layer = source.GetLayerByName("hotspots")
    layer.DeleteFeature(1)
    for rank, points in enumerate([[(50, 300), (600, 300)], [(700, 194), (700, 206)],
                                   [(708, 200), (720, 200)], [(700, 206), (700, 400)]], 1):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetField("rank", rank)
        feature.SetGeometry(ogr.ForceToMultiLineString(ogr.CreateGeometryFromWkt(line(*points))))
        layer.CreateFeature(feature)
    del layer, source
    ids = north.night({A: 50, (500, 300): 40, B: 60, C: 30})
    assert len(set(ids.values())) == 4
    assert north.changes() == [("new", ids[C])]
    assert near(north.output, "hotspots", *B)[0]["previous_rank"] == 2


@pytest.fixture(name="regions", scope="module")
def regions_fixture(tmp_path_factory):
    folder = tmp_path_factory.mktemp("regions")
    north, south = Region(folder, "north"), Region(folder, "south", (500000.0, 400000.0))
    for _ in range(2):
        north.night({A: 90, B: 30}, deaths=[(A, "2021-01-01")], extra="corridor",
                    streets=[(300, 200), (900, 100)])
    for spots in ({A: 60, B: 40}, {A: 60, C: 120}):
        south.night(spots, deaths=[(B, "2021-01-01")], streets=[(500, 150)])
    return north.output, south.output, format_1.write(folder / "old.gpkg")


def test_a_merge_keeps_ids_centres_ranges_and_links(regions, tmp_path):
    merged = tmp_path / "all.gpkg"
    roadspot("merge", *regions, "--crs", "EPSG:3116", "-o", merged)
    assert_sound(merged)
    move = osr.CoordinateTransformation(geometries(regions[0], "roads")[0].GetSpatialReference(),
                                        crs(3116))
    sites = {row["site_id"]: row for row in rows(merged, "hotspots")}
    for source in regions[:2]:
        for own in rows(source, "hotspots"):
            site = sites[own["site_id"]]
            assert (site["centre_x"], site["centre_y"]) == pytest.approx(
                move.TransformPoint(own["centre_x"], own["centre_y"])[:2], abs=0.01)
            assert site["rank_low"] <= site["rank"] <= site["rank_high"]
        for table in ("hotspot_years", "hotspot_patterns", "changes"):
            linked = f"SELECT h.site_id FROM {table} t JOIN hotspots h ON h.rank = t.hotspot"
            assert query(merged, linked + " WHERE t.region = ? ORDER BY t.fid", source.stem) \
                == query(source, linked + " ORDER BY t.fid")


def test_corridors_are_ranked_together(regions, tmp_path):
    merged = tmp_path / "all.gpkg"
    roadspot("merge", *regions, "-o", merged)
    corridors = rows(merged, "corridors")
    assert {row["region"] for row in corridors} == {"north", "south"}
    assert [row["score"] for row in corridors] == sorted(
        (row["score"] for source in regions[:2] for row in rows(source, "corridors")), reverse=True)
    accidents = query(merged, "SELECT * FROM accidents WHERE status = 'ok'")
    assert {row["corridor"] for row in accidents if row["region"] == "north"} == {1}
    roads = rows(merged, "roads")
    for corridor in corridors:
        def share(items, link, weight, rank=corridor["rank"]):
            return (sum(weight(row) for row in items if row[link] and row[link] <= rank)
                    / sum(map(weight, items)))

        assert corridor["accident_share"] == pytest.approx(
            share(accidents, "roadspot_corridor", lambda row: 1))
        assert corridor["severe_share"] == pytest.approx(
            share(accidents, "roadspot_corridor", lambda row: row["harm_severity"] == "fatal"))
        assert corridor["road_share"] == pytest.approx(
            share(roads, "corridor", lambda row: row["length"]))
    assert not query(merged, "SELECT 1 FROM hotspots h JOIN corridors c ON c.rank = h.corridor"
                             " WHERE c.region <> h.region")
    assert run_table(merged)["fatal_accidents"] == "2"


def test_the_status_adds_failures_and_drops_old_news(regions, tmp_path):
    merged, status = tmp_path / "all.gpkg", tmp_path / "status.json"
    own = [("south", row["kind"]) for row in rows(regions[1], "changes")]
    assert ("south", "new") in own
    for reported, news in ((False, own), (True, [])):
        status.write_text(json.dumps({"regions": [{"region": "south", "reported": reported},
                                                  {"region": "west", "failed": "no feed"}]}))
        roadspot("merge", *regions, "--status", status, "-o", merged)
        assert [(row["region"], row["kind"]) for row in rows(merged, "changes")] \
            == [("west", "failed"), *news]
    status.write_text("region,status")
    assert "--status" in roadspot("merge", *regions, "--status", status, "-o", merged,
                                  status=1).stderr


def test_an_evaluation_is_not_merged(tmp_path):
    other = format_1.write(tmp_path / "effects.gpkg")
    with closing(sqlite3.connect(other)) as database, database:
        database.execute("INSERT INTO run (key, value) VALUES ('command', 'evaluate')")
    assert "`roadspot evaluate`" in roadspot("merge", other, "-o", tmp_path / "all.gpkg",
                                             status=1).stderr
