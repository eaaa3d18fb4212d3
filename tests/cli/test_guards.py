"""A run that replaces its own --previous refuses a feed that is readable but wrong."""
import datetime
import sqlite3
from contextlib import closing

import format_1
import numpy as np
import pytest
from helpers import ORIGIN, grid, points_on_grid, roadspot, run_table, write_layer
from osgeo import ogr

TODAY = datetime.date.today()


def day(ago):
    return str(TODAY - datetime.timedelta(ago))


class Feed:
    """One synthetic accident a day, as (days ago, x, y), from the oldest to yesterday's."""

    def __init__(self, folder):
        self.folder, self.output = folder, folder / "out.gpkg"
        places = points_on_grid(np.random.default_rng(3), 1200)
        self.rows = [(len(places) - i, x, y) for i, (x, y) in enumerate(places)]
        self.roads = write_layer(folder / "roads.shp", grid())

    def night(self, rows, *options, status=0, header="date,x,y"):
        path = self.folder / "feed.csv"
        path.write_text(header + "\n" + "".join(
            f"{'' if ago is None else day(ago)},{x + ORIGIN[0]:.2f},{y + ORIGIN[1]:.2f}\n"
            for ago, x, y in rows))
        before = self.output.read_bytes() if self.output.exists() else None
        done = roadspot("run", "--roads", self.roads, "--accidents", path, "--k", 5, "--threads", 1,
                        "--previous", self.output, "-o", self.output, *options, status=status)
        assert status == 0 or self.output.read_bytes() == before
        return done.stderr

    def execute(self, sql):
        with closing(sqlite3.connect(self.output)) as database:
            database.executescript(sql)


@pytest.fixture(name="feed")
def feed_fixture(tmp_path):
    return Feed(tmp_path)


@pytest.mark.parametrize("spoil, words", [
    (lambda rows: rows[::2], "shrank from 1,000 to 500"),
    (lambda rows: rows[300:], "shrank from 1,000 to 700"),
    (lambda rows: rows * 2, "from 1,000 to 2,000"),
    (lambda rows: rows[:-30], f"went back from {day(1)} to {day(31)}"),
    (lambda rows: [(None, x, y) for _, x, y in rows], "no accident has a date"),
    (lambda rows: [(ago, x + 30, y) for ago, x, y in rows], "moved as a whole by about 30 m"),
    (lambda rows: [(ago, x + 100, y + 100) for ago, x, y in rows], "by about 141 m")])
def test_a_spoilt_feed_is_refused_until_it_is_accepted(feed, spoil, words):
    sound = feed.rows[200:]
    feed.night(sound)
    assert words in feed.night(spoil(sound), "--quiet", "--overwrite", status=1)
    assert words in feed.night(spoil(sound), "--accept-change")


def test_lost_roads_are_refused(feed):
    feed.night(feed.rows)
    write_layer(feed.roads, grid()[:-3])
    assert "from 8.4 km to 6.6 km" in feed.night(feed.rows, status=1)


def test_ordinary_nights_pass(feed):
    rows, jitter = feed.rows, np.random.default_rng(1).normal(0, 3, (1200, 2))
    for night in (rows[:100], rows[:300],  # A young feed triples.
                  rows[:900] + [(5, 0, 0), (-4000, 0, 0)], rows[:898],  # Typos, and their mending.
                  rows[300:],  # The portal keeps a window.
                  [(ago, x + dx, y + dy) for (ago, x, y), (dx, dy) in zip(rows[300:], jitter)]):
        assert "feed" not in feed.night(night).replace("feed.csv", "")


def test_a_rolling_window_passes_but_is_still_guarded(feed):
    feed.night(feed.rows[:-30], "--since", day(400))
    feed.night(feed.rows, "--since", day(370))
    assert "shrank" in feed.night(feed.rows[::2], "--since", day(369), status=1)


@pytest.mark.parametrize("then, now", [
    ([], ["--since", day(100)]), (["--since", day(100)], []),
    (["--since", day(1000)], ["--since", day(100)]),
    ([], ["--accidents-where", "x < 500100"]), (["--accidents-where", "x < 500100"], [])])
def test_a_change_that_the_user_asks_for_passes(feed, then, now):
    feed.night(feed.rows, *then)
    feed.night(feed.rows, *now)


def test_a_feed_is_overdue_by_its_own_habits(feed):
    def stalls(rows, *options):
        return "stopped growing" in feed.night(rows, *options)

    def wait(days):
        feed.execute(f"UPDATE run SET value = '{day(days)}' WHERE key = 'feed_grew_on'")

    assert [stalls(feed.rows[:-200]) for _ in range(2)] == [False, True]
    assert run_table(feed.output)["feed_stalled"] == "true"
    assert not stalls(feed.rows[:-170])  # It comes monthly, and half a year late.
    wait(45)
    assert not stalls(feed.rows[:-170])
    wait(90)
    assert stalls(feed.rows[:-170])
    assert [stalls(feed.rows[:-170], "--until", day(171)) for _ in range(2)] == [False, False]


ADDITIONS = {
    "field remark in hotspots": "ALTER TABLE hotspots ADD COLUMN remark TEXT",
    "layer visits": "CREATE TABLE visits (note TEXT)",
    "view best": "CREATE VIEW best AS SELECT rank FROM hotspots",
    "QGIS project mine": """CREATE TABLE IF NOT EXISTS qgis_projects (name, metadata, content);
        INSERT INTO qgis_projects VALUES ('mine', '{"last_modified_user": "gis"}', '')"""}


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
@pytest.mark.parametrize("released", [False, True])
def test_what_a_user_added_is_not_thrown_away(feed, name, released):
    feed.output = feed.folder / name
    if released:
        format_1.write(feed.output)
    else:
        feed.night(feed.rows[:200])
    pristine = feed.output.read_bytes()
    extra = {"field seen in accidents": "ALTER TABLE accidents ADD COLUMN seen INTEGER"}
    for what, sql in (ADDITIONS | ({} if released else extra)).items():
        feed.output.write_bytes(pristine)
        feed.execute(sql)
        assert f"did not write its {what}" in feed.night(feed.rows[:200], status=1)
    feed.night(feed.rows[:200], "--overwrite")

    feed.output.write_bytes(pristine)
    source = ogr.Open(str(feed.output), update=1)  # What an editor leaves behind is no addition.
    source.SetMetadataItem("SEEN", "yes")
    source.ExecuteSQL("VACUUM")
    del source
    feed.night(feed.rows[:200])
