"""What the report says and draws, checked against the output beside it."""
import base64
import csv
import json
import re
import sqlite3
from collections import Counter
from contextlib import closing
from datetime import date

import format_1
import numpy as np
import pytest
from helpers import (crs, file_name, geometries, grid, point, points_on_grid, query, roadspot, rows,
                     run_table, write_layer)
from osgeo import gdal, ogr, osr
from report_page import Page, section, sheet
from result_kinds import HOSTILE, SAMPLE_INPUTS, WITH_REPORT, Results, town
from scipy import stats


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return Results(tmp_path_factory.mktemp("results"))


def reported(folder, *arguments):
    output = folder / "out.gpkg"
    roadspot(*arguments, "-o", output, "--report", output.with_suffix(".html"))
    return output


@pytest.mark.parametrize("kind", WITH_REPORT)
def test_it_is_one_small_file_with_no_gaps(results, kind):
    page = Page(results[kind])
    assert results[kind].with_suffix(".html").stat().st_size < 5_000_000
    links = [attrs[name] for _, attrs in page.tags for name in ("href", "src")
             if name in attrs and attrs.get("target") != "_blank"]
    anchors = [attrs["id"] for _, attrs in page.tags if "id" in attrs]
    assert len(anchors) == len(set(anchors)) and page.all("image")
    assert {link[1:] for link in links if not link.startswith("data:")} <= set(anchors)
    values = [value or "" for _, attrs in page.tags for name, value in attrs.items()
              if name not in ("href", "data-steps")]
    assert not re.search(r"\b(nan|inf)\b|\{\{|\[\[|\(null\)", " ".join([page.text, *values]))


def test_the_first_page_gives_the_figures_the_places_and_the_corridors(results):
    output = results["sample"]
    used = query(output, "SELECT * FROM accidents WHERE status = 'ok'")
    sites, corridors = rows(output, "hotspots"), rows(output, "corridors")
    assert Page(output).all("section")[0]["id"] == "findings"
    page = section(output, "findings")
    fatal = sum(row["severity"] == "fatal" for row in used)
    assert f"{len(used):,} accidents {fatal} fatal" in page.text
    assert f"{sum(row['cyclist'] == 1 for row in used)} with a cyclist" in page.text
    inside = sum(row["hotspot"] is not None for row in used) / len(used)
    assert f"{len(sites)} hotspots have {inside:.0%} of the accidents" in page.text
    assert page.rows == [
        [str(site["rank"]), site["name"], str(site["accidents"]),
         str(site["fatal"] + site["serious"]),
         "{predicted_low} to {predicted_high}".format(**site)] for site in sites[:10]] + [
        [f"C{run['rank']}", run["name"], f"{run['length'] / 1000:.1f}", str(run["accidents"])]
        for run in corridors[:5]]
    assert "in the next 6 years" in page.text
    assert "anywhere from {rank_low} to {rank_high}".format(**sites[9]) in page.text
    assert "not checked against later accidents" in page.text


def with_years(folder, counts, serious=(), last_month=12):
    """A report on `counts` accidents a year from 2020, of which `serious` are so and 5 fatal."""
    days, harms = [], []
    for year, count in enumerate(counts):
        months = last_month if year == len(counts) - 1 else 12
        days += [f"{2020 + year}-{1 + i % months:02}-{1 + i % 28:02}" for i in range(count)]
        harms += (["fatal"] * 5 + ["serious"] * (serious[year] if serious else 0)
                  + ["slight"] * count)[:count]
    places = [point(*spot) for spot in points_on_grid(np.random.default_rng(1), len(days))]
    accidents = write_layer(folder / "a.gpkg", places, date=days, severity=harms)
    return reported(folder, "run", "--roads", write_layer(folder / "roads.gpkg", grid()), "--k", 5,
                    "--accidents", accidents)


@pytest.mark.parametrize("years, said", [
    ({"counts": [400, 400, 300]},
     "All accidents: down 25%. 2022 had 300, against 400 a year in 2020–2021."),
    ({"counts": [100, 110]}, "All accidents: no clear change. 2021 had 110, against 100 in 2020."),
    ({"counts": [100, 300]}, "up 200%. 2021 had 300, against 100 in 2020. So large a change"),
    ({"counts": [200, 200, 100], "last_month": 6}, "no clear change. 2021 had 200,"),
    ({"counts": [200, 100], "last_month": 6}, "It takes two whole calendar years"),
    ({"counts": [200, 200], "serious": [45, 95]}, "Fatal or serious accidents: up 100%."),
    ({"counts": [200, 200], "serious": [1, 95]}, "Fatal accidents: no clear change. 2021 had 5,")])
def test_the_trend_rests_on_whole_years_that_were_recorded_alike(tmp_path, years, said):
    text = section(with_years(tmp_path, **years), "findings").text
    assert said in text and ("only part of the year" in text) == ("last_month" in years)


def test_many_years_all_have_a_bar_and_every_second_a_label(tmp_path):
    page = section(with_years(tmp_path, [24] * 14), "findings")
    assert len(page.all("text", "amount")) == 14
    assert re.findall(r'<text y="14">(\d+)', page.html) == list(map(str, range(2021, 2034, 2)))


def test_the_first_figures_say_what_they_leave_out(results, tmp_path):
    output = reported(tmp_path, "run", *SAMPLE_INPUTS, "--snap-distance", 3)
    lost = len(query(output, "SELECT fid FROM accidents WHERE status = 'too_far'"))
    assert f"These figures leave out {lost:,} accidents" in section(output, "findings").text
    assert "leave out" not in section(results["sample"], "findings").text


def test_a_sheet_gives_its_period_and_says_when_years_lack_severities(tmp_path):
    with open(SAMPLE_INPUTS[3], newline="", encoding="utf-8") as file:
        table = list(csv.DictReader(file))
    inputs = []
    for year, dropped in ("2021", "severity"), ("2022", None):
        with open(tmp_path / f"{year}.csv", "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, [name for name in table[0] if name != dropped],
                                    extrasaction="ignore")
            writer.writeheader()
            writer.writerows(row for row in table if row["date"].startswith(year))
        inputs += ["--accidents", tmp_path / f"{year}.csv"]
    text = sheet(reported(tmp_path, "run", *SAMPLE_INPUTS[:2], *inputs), 1).text
    assert re.search(r"Jan 2021 to \d+ Dec 2022", text) and "the true figures are higher" in text


@pytest.mark.parametrize("ratio, said", [(1.12, "found 12% more than counting"),
                                         (0.93, "Counting wins here. On later accidents, the list "
                                                "found 7% fewer")])
def test_it_says_who_won_the_backtest(results, tmp_path, ratio, said):
    # Who wins on the sample may change with the method, so the scores are planted.
    region = tmp_path / "region.gpkg"
    region.write_bytes(results["everything"].read_bytes())
    with closing(sqlite3.connect(region)) as database, database:
        database.execute("UPDATE run SET value = ? WHERE key = 'list_over_counting'", [ratio])
        database.execute("UPDATE list_backtest SET accidents = iif(method = 'model', ?, 100)",
                         [100 * ratio])
    output = reported(tmp_path, "merge", region)
    assert said in section(output, "findings").text
    first = section(output, "backtest").rows[0]
    assert first[2:] == [f"{100 * ratio:.0f}", "100", "Counting wins here." * (ratio < 1)]
    assert ("The window wins here" in section(output, "backtest").text) == (ratio < 1)


def test_hotspots_are_listed_by_rank_and_the_first_have_sheets(results, tmp_path):
    hotspots = query(results["merged"], "SELECT * FROM hotspots ORDER BY rank")
    assert [row[:2] for row in section(results["merged"], "hotspots").rows] == [
        [str(spot["rank"]), f"{spot['name']} {spot['region']}"] for spot in hotspots]
    assert len(Page(results["merged"]).all("article", "sheet")) == 20
    page = Page(reported(tmp_path, "merge", results["sample"], "--report-sites", 3,
                         "--title", HOSTILE))
    assert len(page.all("article", "sheet")) == 3 and page.text.startswith(f"{HOSTILE} {HOSTILE}")


def test_each_region_has_a_map_with_its_own_first_hotspots(results):
    page = section(results["merged"], "regions")
    firsts = query(results["merged"], "SELECT name FROM hotspots WHERE region_rank <= 5")
    assert len(page.all("image")) == 2 and len(page.all("text", "rank")) == len(firsts)
    assert {spot["name"] for spot in firsts} <= set(page.texts)


@pytest.mark.parametrize("rank", [1, 2, 9])
def test_a_sheet_accounts_for_each_accident_by_severity_year_and_hour(results, rank):
    output = results["sample"]
    site, page = rows(output, "hotspots")[rank - 1], sheet(output, rank)
    own = query(output, "SELECT severity, date, time FROM accidents WHERE hotspot = ?", rank)
    marked = Counter()
    for shape, count in re.findall(r'class="mark (\w+)".*?/>(?:<text>(\d+))?', page.html):
        marked[shape.replace("other", "slight")] += int(count or 1)
    assert marked == Counter(row["severity"] for row in own)
    years = re.findall(r"(\d{4}): (\d+)", page.all("svg", "bars")[0]["aria-label"])
    assert +Counter({year: int(count) for year, count in years}) == Counter(
        row["date"][:4] for row in own)
    cells = re.findall(r'class="shade\d" transform="translate\((\d+) (\d+)\)".*?>(\d+)<', page.html)
    assert {(int(x) // 15, int(y) // 15): int(count) for x, y, count in cells} == Counter(
        (int(row["time"][:2]), date.fromisoformat(row["date"][:10]).weekday()) for row in own)
    assert "expect {predicted_low} to {predicted_high} accidents".format(**site) in page.text
    assert all(found["sentence"] in page.text for found in
               query(output, "SELECT sentence FROM hotspot_patterns WHERE hotspot = ?", rank))


def transformed(output, code, x, y):
    source = crs(int(run_table(output)["crs"][5:]))
    return osr.CoordinateTransformation(source, crs(code)).TransformPoint(x, y)[:2]


def test_a_sheet_links_to_its_place_and_points_north(results):
    output = results["sample"]
    site, page = rows(output, "hotspots")[0], sheet(output, 1)
    longitude, latitude = transformed(output, 4326, site["centre_x"], site["centre_y"])
    links = [link["href"] for link in page.all("a") if "target" in link]
    assert [tuple(map(float, re.findall(r"-?\d+\.\d+", link)[:2])) for link in links] == [
        pytest.approx((latitude, longitude), abs=1e-6)] * 2
    # West of the zone's central meridian, 9° W, true north lies to the right of grid north.
    convergence = (-9 - longitude) * np.sin(np.radians(latitude))
    angle = float(re.search(r"rotate\((.*)\)", page.all("g", "north")[0]["transform"])[1])
    assert angle == pytest.approx(convergence, abs=0.06) and convergence > 0.3
    assert not sheet(results["no_crs"], 1).all("g", "north")


def test_a_sheet_s_map_shows_the_accidents_where_they_are(results):
    page = sheet(results["spatialite"], 1)
    marks = re.findall(r'mark other" transform="translate\((\S+) (\S+)\)".*?/><text>(\d+)',
                       page.html)
    x, y, count = max(marks, key=lambda mark: int(mark[2]))
    # The 40 planted accidents lie within 8 m of the junction, and the map is 260 m wide.
    assert np.hypot(float(x) - 250, float(y) - 190) < 40 and int(count) >= 30
    assert {"West Street", "Row 2"} <= {text.strip() for text in page.texts}


def unpacked(steps):
    """The lines of a layer of the live map, as live_map.h describes them."""
    numbers = [sum((ord(letter) - 63) % 32 << 5 * i for i, letter in enumerate(word))
               for word in re.findall(r"[_-~]*[?-^]", steps)]
    lines, at = [], np.zeros(2)
    for first, north in zip(numbers[::2], numbers[1::2]):
        at = at + [~(part >> 1) if part & 1 else part >> 1 for part in (first >> 1, north)]
        lines += [[]] * (first & 1)
        lines[-1].append(tuple(at))
    return lines


def test_the_live_map_has_the_roads_and_the_accidents_in_web_mercator(results):
    output = results["sample"]
    layers = section(output, "findings").all("i", "layer")
    to_mercator = osr.CoordinateTransformation(crs(int(run_table(output)["crs"][5:])), crs(3857))
    drawn = [line for layer in layers if layer["data-kind"] == "roads"
             for line in unpacked(layer["data-steps"]) if len(line) > 1]
    network = ogr.CreateGeometryFromJson(
        json.dumps({"type": "MultiLineString", "coordinates": drawn}))
    roads = geometries(output, "roads")
    for road in roads:
        road.Transform(to_mercator)
    assert network.Length() == pytest.approx(sum(road.Length() for road in roads), rel=0.01)
    assert max(network.Distance(road.Centroid() if road.GetPointCount() == 2 else road)
               for road in roads[::len(roads) // 60]) < 2.5
    [fatal] = [unpacked(layer["data-steps"]) for layer in layers if layer["data-kind"] == "fatal"]
    expected = [to_mercator.TransformPoint(*shape.GetPoint_2D())[:2] for shape, row
                in zip(geometries(output, "accidents"), rows(output, "accidents"))
                if (row["status"], row["severity"]) == ("ok", "fatal")]
    assert np.abs(np.array(fatal)[:, 0] - expected).max() < 1


def test_for_publishing_it_has_no_single_accident_and_no_path(results, tmp_path):
    output = reported(tmp_path, "run", *SAMPLE_INPUTS, "--report-accidents", "off",
                      "--snap-distance", 3)
    page, usual = Page(output), Page(results["sample"])
    for tag, kind in ("g", "mark"), ("path", "elsewhere"):
        assert usual.all(tag, kind) and not page.all(tag, kind)
    assert {layer["data-kind"] for layer in page.all("i", "layer")} == {"roads", "corridors",
                                                                        "hotspots"}
    assert len(page.all("image")) == len(usual.all("image")) - 1
    assert "accidents.csv" in run_table(output)["warning_1"] and "accidents.csv" not in page.html
    assert "only in the output file" in page.text and len(page.all("article", "sheet")) == 20


def test_a_name_that_promises_a_pdf_gets_a_warning(tmp_path):
    done = roadspot("run", *town(tmp_path, "town"), "-o", tmp_path / "out.gpkg",
                    "--report", tmp_path / "out.pdf")
    assert "out.pdf: will be an HTML page" in done.stderr and "Save as PDF" in done.stderr


def test_a_merge_opens_with_what_changed(tmp_path):
    inputs = [*SAMPLE_INPUTS[:4], "-o", tmp_path / "town.gpkg",
              "--previous", tmp_path / "town.gpkg"]
    roadspot("run", *inputs, "--until", "2023-12-31")
    roadspot("run", *inputs)
    (tmp_path / "status.json").write_text(json.dumps({"since": "2026-03-01", "regions": [
        {"region": "north", "date": "2026-02-27", "failed": HOSTILE}, {"region": "town"}]}))
    output = reported(tmp_path, "merge", tmp_path / "town.gpkg",
                      "--status", tmp_path / "status.json")
    assert Page(output).all("section")[0]["id"] == "changes"
    text = section(output, "changes").text
    assert text.startswith("What changed since 1 Mar 2026 Regions that failed (1) "
                           f"north: its result is of 27 Feb 2026. {HOSTILE}")
    for kind, heading in (("fatal", "at listed places"), ("new", "New on the list"),
                          ("rose", "Moved far up"), ("gone", "No longer on the list")):
        changes = query(output, "SELECT name FROM changes WHERE kind = ?", kind)
        assert f"{heading} ({len(changes)}) {changes[0]['name']}" in text


@pytest.mark.parametrize("beside", [[], ["sample"]])
def test_an_output_of_format_1_still_gets_its_sheet(results, tmp_path, beside):
    output = reported(tmp_path, "merge", format_1.write(tmp_path / "old.gpkg"),
                      "--report-sites", 500, *(results[kind] for kind in beside))
    [old] = query(output, "SELECT rank FROM hotspots WHERE region = 'old'")
    text = sheet(output, old["rank"]).text
    assert "High Street" in text and "1 accident " in text and "If nothing changes" not in text
    assert ("Not every year or region records" in Page(output).text) == bool(beside)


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
    table = section(results["sample"], "zones").rows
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
    optional = {"backtest", "excess", "changes"}
    for kind, expected in ("sample", set()), ("everything", optional):
        assert {part["id"] for part in Page(results[kind]).all("section")} & optional == expected
    output = results["everything"]
    caught = query(output, "SELECT accident_share FROM backtest"
                           " WHERE method = 'risk' AND road_share = 0.05")[0]["accident_share"]
    assert ["5%", f"{caught:.0%}"] in [row[:2] for row in section(output, "backtest").rows]
    assert len(section(output, "backtest").points("first")) > 3
    excess = section(output, "excess")
    assert len(excess.points("first")) == len(rows(output, "k_function"))
    assert [row[0] for row in excess.rows] == [row["term"] for row in rows(output, "model")]


def test_it_accounts_for_every_row_and_shows_the_warnings_and_options(results):
    output = results["everything"]
    statuses = Counter(row["status"] for row in rows(output, "accidents") if row["status"] != "ok")
    data = section(output, "data")
    assert statuses == {row[2]: int(row[0].replace(",", "")) for row in data.rows} != {}
    assert all(" ".join(run_table(output)[key].split()) in data.text
               for key in ("warning_1", "finding_1"))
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
        shown = file_name(HOSTILE) if name == "options" else HOSTILE  # There it names the output.
        assert shown in page.text and not page.all("script")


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
