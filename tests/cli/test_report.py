"""What the report says and draws, checked against the output beside it."""
import base64
import re
import sqlite3
from collections import Counter
from contextlib import closing
from html.parser import HTMLParser

import numpy as np
import pytest
from helpers import geometries, query, roadspot, rows, run_table
from osgeo import gdal
from result_kinds import HOSTILE, WITH_REPORT, Results, town
from scipy import stats


class Page(HTMLParser):
    """The tags, the text and the table rows of the part of a report from `start` to `end`."""

    def __init__(self, output, start="<!DOCTYPE", end="</html>"):
        super().__init__()
        self.tags, self.texts, self.rows, self.in_cell = [], [], [], False
        html = output.with_suffix(".html").read_text()
        self.feed(html[html.index(start):html.index(end, html.index(start))])
        self.close()
        self.text = " ".join("".join(self.texts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag in ("tr", "td", "th"):
            self.in_cell = tag == "td"
            self.rows += [[]] * (tag == "tr")
            self.rows[-1] += [""] * self.in_cell

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag != "tbody"

    def handle_data(self, data):
        self.texts.append(data)
        if self.in_cell:
            self.rows[-1][-1] += data.strip("\n ")

    def all(self, tag, css_class=None):
        return [attrs for name, attrs in self.tags
                if name == tag and css_class in (None, attrs.get("class"))]

    def points(self, css_class):
        return np.array([pair.split(",") for pair
                         in self.all("polyline", css_class)[0]["points"].split()], float)


def section(output, name):
    return Page(output, f'<section id="{name}"', "</section>")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return Results(tmp_path_factory.mktemp("results"))


@pytest.mark.parametrize("kind", WITH_REPORT)
def test_it_is_one_small_file_with_no_gaps(results, kind):
    page = Page(results[kind])
    assert results[kind].with_suffix(".html").stat().st_size < 5_000_000
    links = [value for _, attrs in page.tags for name, value in attrs.items()
             if name in ("href", "src")]
    anchors = {"#" + attrs["id"] for _, attrs in page.tags if "id" in attrs}
    assert all(link.startswith("data:") or link in anchors for link in links)
    assert page.all("image") and not page.all("script")
    values = [value for _, attrs in page.tags for name, value in attrs.items() if name != "href"]
    assert not re.search(r"\b(nan|inf)\b|\{\{|\(null\)", " ".join([page.text, *values]))


def test_it_leads_with_the_findings(results):
    hotspots = rows(results["sample"], "hotspots")
    used = int(run_table(results["sample"])["status_ok"])
    inside = query(results["sample"], "SELECT count(hotspot) AS n FROM accidents")[0]["n"]
    assert Page(results["sample"]).all("section")[0]["id"] == "findings"
    text = section(results["sample"], "findings").text
    assert f"{len(hotspots)} hotspots" in text
    assert f"{inside / used:.0%} of all accidents happened there ({inside:,} of {used:,})" in text
    assert f"Start with {hotspots[0]['name']}. It had {hotspots[0]['accidents']} accidents" in text


def test_hotspots_are_listed_by_rank_and_the_first_ten_are_mapped(results):
    hotspots = query(results["merged"], "SELECT * FROM hotspots ORDER BY rank")
    page = section(results["merged"], "hotspots")
    assert [row[:3] for row in page.rows if row] == [
        [str(spot["rank"]), spot["name"], spot["region"]] for spot in hotspots]
    assert len(page.all("svg", "map site")) == min(10, len(hotspots))


def test_each_region_has_a_map_with_its_own_first_hotspots(results):
    page = section(results["merged"], "regions")
    firsts = query(results["merged"], "SELECT name FROM hotspots WHERE region_rank <= 5")
    assert len(page.all("image")) == 2 and len(page.all("text", "rank")) == len(firsts)
    assert {spot["name"] for spot in firsts} <= set(page.texts)


def test_a_small_map_shows_the_accidents_where_they_are(results):
    page = Page(results["spatialite"], '<article id="site-1"', "</article>")
    dots = np.array([(dot["cx"], dot["cy"]) for dot in page.all("circle")], float)
    # The 40 planted accidents lie within 8 m of the junction, and the map is 320 m wide.
    middle = np.median(dots, axis=0)
    assert np.abs(middle - (200, 130)).max() < 30
    assert (np.hypot(*(dots - middle).T) < 15).sum() >= 40
    assert "West Street" in [text.strip() for text in page.texts]


def test_the_class_map_shows_each_feature_where_it_is(results):
    output = results["planar"]
    page = section(output, "overview")
    gdal.FileFromMemBuffer("/vsimem/map.png",
                           base64.b64decode(page.all("image")[0]["href"].split(",")[1]))
    picture = gdal.Translate("", "/vsimem/map.png", format="MEM", rgbExpand="rgb").ReadAsArray()
    gdal.Unlink("/vsimem/map.png")
    places = np.array([shape.GetPoint_2D() for shape in geometries(output, "accidents")]) * (1, -1)
    inked = np.argwhere((picture != 255).any(axis=0))[:, ::-1]
    radius = 8
    low, high = inked.min(axis=0) + radius, inked.max(axis=0) - radius
    x, y = np.rint(low + (places - places.min(axis=0)) / np.ptp(places, axis=0) * (high - low)).T
    orange = (picture[:, y.astype(int), x.astype(int)].T == (0xf0, 0x7c, 0)).all(axis=1)
    is_feature = np.array([row["class"] == "feature" for row in rows(output, "accidents")])
    assert orange[is_feature].all() and orange[~is_feature].mean() < 0.1


def test_every_zone_has_its_row_and_its_two_charts(results):
    zones = query(results["sample"], "SELECT * FROM zones ORDER BY accidents DESC, fid")
    table = [row for row in section(results["sample"], "zones").rows if row]
    assert [(row[0], row[2], row[6]) for row in table] == [
        (zone["zone"], f"{zone['accidents']:,}", str(zone["k"] or "")) for zone in zones]
    assert len(section(results["sample"], "fits").all("svg", "chart")) == 2 * sum(
        zone["k"] is not None for zone in zones)


def test_the_entropy_chart_plots_the_table_and_marks_the_changepoint(results):
    curve = rows(results["planar"], "k_selection")
    page = section(results["planar"], "fits")
    drawn = page.points("entropy")
    assert len(drawn) == len(curve)
    assert np.corrcoef(drawn[:, 1], [row["entropy"] for row in curve])[0, 1] < -0.9999
    bend = float(re.match(r"M([\d.]+)", page.all("path", "chance")[0]["d"])[1])
    assert np.interp(bend, drawn[:, 0], [row["k"] for row in curve]) == pytest.approx(
        rows(results["planar"], "zones")[0]["changepoint"], abs=0.1)


@pytest.mark.parametrize("background", [300, 3000])
def test_the_densities_are_the_fitted_gammas_on_the_histogram_s_scale(tmp_path, background):
    output = tmp_path / "out.gpkg"
    roadspot("run", *town(tmp_path, "town", planted=background // 3, background=background)[:4],
             "--k", 8, "-o", output, "--report", output.with_suffix(".html"))
    zone, page = rows(output, "zones")[0], section(output, "fits")
    bars = np.array(re.findall(r"M(\S+) (\S+?)V(\S+?)H(\S+?)V",
                               page.all("path", "clutter-bars")[1]["d"]), float)
    floor, area = bars[0, 1], ((bars[:, 3] - bars[:, 0]) * (bars[:, 1] - bars[:, 2])).sum()
    ticks = [(float(x), np.log10(float(label.replace(",", "")))) for x, label in re.findall(
        r'<text x="([\d.]+)" y="17">([\d.,]+)<', output.with_suffix(".html").read_text())]
    slope, offset = np.polyfit(*zip(*ticks), 1)
    for name, share in ("feature", zone["feature_share"]), ("clutter", 1 - zone["feature_share"]):
        x, y = page.points(name).T
        volume = 10 ** (slope * x + offset)
        density = stats.gamma.pdf(volume, 8, scale=1000 / zone[f"{name}_rate"])
        assert floor - y == pytest.approx(area * share * density * volume * np.log(10) * slope,
                                          rel=0.03, abs=1)


def test_optional_parts_appear_only_when_they_were_computed(results):
    optional = {"backtest", "excess", "gone"}
    for kind, expected in ("sample", set()), ("everything", optional):
        assert {part["id"] for part in Page(results[kind]).all("section")} & optional == expected
    output = results["everything"]
    caught = query(output, "SELECT accident_share FROM backtest"
                           " WHERE method = 'risk' AND road_share = 0.05")[0]["accident_share"]
    assert f"{caught:.0%} of them happened on the 5% of road" in section(output, "findings").text
    assert len(section(output, "backtest").points("first")) > 3
    excess = section(output, "excess")
    assert len(excess.points("first")) == len(rows(output, "k_function"))
    assert [row[0] for row in excess.rows if row] == [row["term"] for row in rows(output, "model")]
    trends = Counter(spot["trend"] for spot in rows(output, "hotspots"))
    assert (f"{trends['continuing']} continuing and {len(rows(output, 'hotspots_gone'))} gone"
            in section(output, "findings").text)


def test_it_accounts_for_every_row_and_shows_the_warnings_and_options(results):
    output = results["everything"]
    statuses = Counter(row["status"] for row in rows(output, "accidents") if row["status"] != "ok")
    data = section(output, "data")
    assert statuses == {row[2]: int(row[0].replace(",", "")) for row in data.rows if row} != {}
    assert " ".join(run_table(output)["warning_1"].split()) in data.text
    assert "weightsfatal=10,serious=3,slight=1" in section(output, "options").text


def test_too_few_accidents_are_said_to_be_so(results):
    text = section(results["few"], "findings").text
    assert "No place stands out" in text and "too few accidents" in text


def test_thousands_of_zones_are_cut_short_and_it_says_so(results):
    assert "the 2,000 of 2,100 zones with the most" in section(results["many_zones"], "zones").text
    assert len(section(results["many_zones"], "fits").all("article")) == 400


def test_names_stay_text(results):
    for name in "findings", "hotspots", "zones", "fits", "options":
        page = section(results["hostile"], name)
        assert HOSTILE in page.text and not page.all("script")


def test_a_source_field_with_the_name_of_a_query_s_column_changes_nothing(tmp_path):
    inputs = town(tmp_path, "town")
    pages = []
    for fields in [], ["id", "x", "west", "position", "k", "passes", "pick", "bin_width", "region",
                       "component", "accidents"]:
        with closing(sqlite3.connect(inputs[3])) as source:
            for field in fields:
                source.execute(f"ALTER TABLE town_points ADD COLUMN {field} INTEGER DEFAULT 7")
        roadspot("run", *inputs, "-o", tmp_path / "out.gpkg", "--report", tmp_path / "out.html")
        pages.append((tmp_path / "out.html").read_text().split('<section id="options"')[0])
    assert pages[0] == pages[1]
