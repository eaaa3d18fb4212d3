"""`roadspot evaluate`: known effects, the periods, the treated road, and what it warns of."""
import html
import json
import re

import numpy as np
import pytest

import helpers as h
from outputs import assert_sound
from works_town import FIRST, LAST, PLACES, SPACING, WIDTH, WORKS, WorksTown, box, middle


@pytest.fixture(name="town")
def town_fixture(tmp_path):
    return WorksTown(tmp_path)


def at_worst(town, count=30):
    places = town.worst(count)
    return places, town.works([box(place) for place in places])


def holds(row, truth, prefix="effect"):
    return row[f"{prefix}_low"] < truth < row[f"{prefix}_high"]


def evaluate_sample(output, *options):
    return h.roadspot("evaluate", "--roads", h.SAMPLE / "roads.shp", "--accidents",
                      h.SAMPLE / "accidents.csv", "--treatments", h.SAMPLE / "treatments.geojson",
                      "-o", output, *options)


@pytest.mark.parametrize("name", ["works.gpkg", "works.sqlite"])
def test_the_sample_towns_known_effects(tmp_path, name):
    summary = json.loads(evaluate_sample(tmp_path / name, "--json").stdout)
    assert_sound(tmp_path / name)
    effects = {row["type"]: row for row in h.rows(tmp_path / name, "effects")}
    assert [row["type"] for row in summary["effects"]] == list(effects)
    for kind, sites, truth in [("Traffic signals", 16, 0.5), ("Speed humps", 3, 0.7),
                               ("Warning signs", 8, 1)]:
        assert effects[kind]["sites"] == sites and holds(effects[kind], truth)
    assert effects["Traffic signals"]["verdict"] == "fewer"
    assert effects["(all)"]["sites"] == 27 and holds(effects["(all)"], 1, "placebo")


def test_threads_do_not_change_the_result(tmp_path):
    for threads in (1, 3):
        evaluate_sample(tmp_path / f"{threads}.gpkg", "--threads", threads)
    for table in ("treatments", "effects", "timeline"):
        assert h.rows(tmp_path / "1.gpkg", table) == h.rows(tmp_path / "3.gpkg", table)


def test_a_bad_record_that_mends_by_itself_is_no_effect(tmp_path_factory):
    towns = [WorksTown(tmp_path_factory.mktemp("town"), seed) for seed in range(10)]
    totals = [town.evaluate(at_worst(town)[1]) for town in towns]
    assert np.mean([total["naive_effect"] for total in totals]) < 0.9
    for field, prefix in [("effect", "effect"), ("placebo_effect", "placebo"),
                          ("nearby_effect", "nearby")]:
        assert np.mean([total[field] for total in totals]) == pytest.approx(1, abs=0.07)
        assert sum(holds(total, 1, prefix) for total in totals) >= 8
    assert not any(town.summary["districts_differ"] for town in towns)


def test_what_happens_at_the_works_never_changes_what_was_expected(town):
    places, works = at_worst(town)
    first = town.evaluate(works)
    town.drop(np.isin(town.place, places) & (town.day > WORKS) & (town.day < LAST), 0.6)
    second = town.evaluate(works)
    assert second["expected"] == pytest.approx(first["expected"], rel=1e-9)
    assert holds(second, 0.4) and second["verdict"] == "fewer"


def test_a_fall_in_the_whole_city_is_not_credited_to_the_works(town):
    town.drop(town.day > WORKS, 0.4)
    total = town.evaluate(at_worst(town)[1])
    assert holds(total, 1) and total["naive_effect"] < 0.6
    assert town.summary["city_change"] == pytest.approx(0.6, abs=0.05)
    assert "accidents on untreated road changed by -" in town.warnings


def test_seasons_cancel(town):
    town.drop(town.day.astype("datetime64[M]").astype(int) % 12 < 6, 0.6)
    total = town.evaluate(at_worst(town)[1], "--after", "6m")
    assert holds(total, 1) and total["naive_effect"] < 0.65


def test_a_feed_that_stops_early_shortens_the_period(town):
    town.drop((town.day > WORKS + 365) & (town.day < LAST))  # A stray date is left at the end.
    total = town.evaluate(at_worst(town)[1])
    assert holds(total, 1) and town.column("months_after")[0] == pytest.approx(12, abs=0.2)


@pytest.mark.parametrize("with_works", [True, False])
def test_a_feed_that_stops_in_one_district_is_warned_of(town, with_works):
    places = [place for place in town.worst(70) if (place < 4 * PLACES) == with_works]
    works = town.works([box(place) for place in places])
    town.drop((town.y < 4 * SPACING) & (town.day > WORKS + 365))
    town.evaluate(works)
    assert "the records stop early or start late in districts" in town.warnings
    town.evaluate(works, "--until", WORKS + 365)
    assert not town.summary["districts_differ"]


def test_a_district_that_goes_its_own_way_is_warned_of(town):
    works = town.works([box(place) for place in town.worst(70) if place < 3 * PLACES])
    town.drop((town.y < 5 * SPACING) & (town.day > WORKS), 0.4)
    town.evaluate(works, "--report", town.folder / "out.html")
    assert "against the whole city" in town.warnings and town.summary["silent_share"] == 0
    assert "Some districts did not follow" in (town.folder / "out.html").read_text("utf-8")


def test_one_new_hotspot_does_not_widen_every_interval(town):
    places, works = at_worst(town, 10)
    calm = town.evaluate(works)
    quiet = np.flatnonzero((town.day > WORKS) & (town.y > 0))[::40]
    spot = next(place for place in town.worst(70)[40:] if place not in places)
    town.x[quiet], town.y[quiet] = middle(spot)
    assert town.evaluate(works)["expected_sd"] < 1.2 * calm["expected_sd"]


def test_accidents_that_only_moved_are_warned_of(town):
    places, works = at_worst(town)
    town.x[np.isin(town.place, places) & (town.day > WORKS)] += 3 * WIDTH
    total = town.evaluate(works)
    assert total["after"] == 0 and total["nearby_low"] > 1
    assert "may only have moved" in town.warnings


def test_the_placebo_notices_works_that_the_file_lacks(town):
    places = town.worst(60)
    unlisted = np.abs(town.place[:, None] - places[1:40:2]).min(axis=1) <= 2
    town.drop(unlisted & (town.day > WORKS), 0.9)
    total = town.evaluate(town.works([box(place - 2, 5) for place in places[:40:2]]))
    assert total["placebo_failed"] and "the placebo is not near 1" in town.warnings


def test_each_treatment_has_its_own_periods(town):
    places = town.worst(2)
    works = town.works([box(place, 5) for place in places], start=["2019-03-10", "2020-06-01"],
                       end=["2019-09-30", "2021-01-31"])
    town.evaluate(works, "--before", "2y", "--after", "18m")
    edges = [("2017-03-10", "2019-03-10", "2019-10-01", "2021-04-01"),
             ("2018-06-01", "2020-06-01", "2021-02-01", "2022-08-01")]
    for site, place, days in zip(town.sites, places, edges):
        here = town.day[(town.place >= place) & (town.place < place + 5)]
        counts = np.diff(np.searchsorted(np.sort(here), np.array(days, "datetime64[D]"))).tolist()
        assert [site["before"], site["during"], site["after"]] == counts
        listed = [row["period"] for row in h.rows(town.output, "treatment_accidents")
                  if row["treatment"] == site["treatment"]]
        assert [listed.count(period) for period in ("before", "during", "after")] == counts
        steps = h.query(town.output, "SELECT sum(accidents) AS seen, sum(expected) AS expected"
                                     " FROM timeline WHERE treatment = ?", site["treatment"])
        assert steps == [{"seen": counts[0] + counts[2],
                          "expected": pytest.approx(site["expected"])}]


def test_works_dated_by_a_year_take_all_of_it(town):
    town.evaluate(town.works([box(50)], start=["2019"]), "--start-field", "start")
    assert (town.sites[0]["start_date"], town.sites[0]["end_date"]) == ("2019-01-01", "2019-12-31")


@pytest.mark.parametrize("usual, first, last", [("2019", "2019-01-01", "2019-12-31"),
                                                ("6/15/2019", "2019-06-15", "2019-06-15")])
@pytest.mark.parametrize("repeats", [1, 40])
def test_one_field_may_mix_days_months_and_years(town, usual, first, last, repeats):
    dates = ["2020", "Feb 2020", "2020-03", "2020-04-05"] + [usual] * repeats
    town.evaluate(town.works([box(9 * i) for i in range(len(dates))], start=dates))
    assert list(zip(town.column("start_date"), town.column("end_date")))[:5] == [
        ("2020-01-01", "2020-12-31"), ("2020-02-01", "2020-02-29"), ("2020-03-01", "2020-03-31"),
        ("2020-04-05", "2020-04-05"), (first, last)]


def test_a_day_among_years_is_not_guessed(town):
    town.evaluate(town.works([box(9 * i) for i in range(21)], start=["19/04/20"] + ["2019"] * 20))
    assert town.column("status")[:2] == ["bad_date", "ok"]


def test_works_without_a_name_go_by_their_place(town):
    town.evaluate(town.works([box(50)], site_type=["Humps"], project=["P-1"], location=["Elm St"]))
    assert (town.sites[0]["name"], town.sites[0]["type"]) == ("Elm St", "Humps")


def test_overlapping_treatments_count_an_accident_once(town):
    total = town.evaluate(town.works([box(20, 10), box(25, 10), box(20, 10)], type=["a", "a", "b"]))
    assert town.column("overlaps") == [1, 1, 1] and "share road" in town.warnings
    assert total["before"] == town.counts(town.day < WORKS)[20:35].sum()
    assert [row["after"] for row in h.rows(town.output, "effects")] == [
        town.counts(town.day > WORKS)[20:end].sum() for end in (35, 30, 35)]
    whole = town.evaluate(town.works([box(20, 15)]))
    assert total["expected"] == pytest.approx(whole["expected"], rel=0.01)


def test_the_road_of_points_lines_and_polygons(town):
    town.roads = h.write_layer(town.folder / "grid.gpkg", h.grid(11, SPACING))
    works = town.works([h.point(310, 604), h.point(450, 1203), h.line((660, 908), (840, 905)),
                        h.polygon((1150, 250), (1400, 250), (1400, 380), (1150, 380))])
    town.evaluate(works)
    junction, stretch, along, inside = h.geometries(town.output, "treatments")
    west, east, south, north = np.subtract(junction.GetEnvelope(), np.repeat(h.ORIGIN, 2))
    assert [300 - west, east - 300, 600 - south, north - 600] == pytest.approx([50] * 4, abs=10)
    assert stretch.Length() == pytest.approx(100, abs=20)
    assert [along.Length(), inside.Length()] == pytest.approx([180, 250 + 130], abs=0.5)
    town.evaluate(works, "--treatment-radius", 25)
    assert town.column("length")[1:] == pytest.approx([2 * np.sqrt(25 ** 2 - 9), 180, 380], abs=0.5)


def test_a_focus_counts_only_its_accidents(tmp_path_factory):
    """The sites were chosen by all their accidents."""
    effects = []
    for town in (WorksTown(tmp_path_factory.mktemp("town"), seed) for seed in range(8)):
        places, works = at_worst(town)
        town.drop(np.isin(town.place, places) & (town.day > WORKS) & (town.kind == "bicycle"), 0.5)
        total = town.evaluate(works, "--focus", "kind = 'bicycle'")
        cycling = town.counts((town.day < WORKS) & (town.kind == "bicycle"))
        assert total["before"] == cycling[places].sum()
        effects.append(total["effect"])
    assert np.mean(effects) == pytest.approx(0.5, abs=0.07)


def test_one_site_is_said_to_tell_nothing(town):
    works = town.works([box(town.worst(9)[-1]), None], type=["Humps", "Signs"])
    text = h.roadspot(*town.arguments(works)).stdout
    assert text.count("1 site: the data cannot tell") == 1 and "placebo" in text


def test_treatments_that_cannot_be_judged_stay_with_a_status(town):
    cases = {"ok": (box(50), "2020-01-01"), "too_far": (h.point(500, 150), "2020-01-01"),
             "no_coordinates": (None, "2020-01-01"), "no_date": (box(150), None),
             "bad_date": (box(250), "soon"), "no_time_before": (box(350), str(FIRST)),
             "no_time_after": (box(450), "2024-01-01"), "no_comparison": (box(550), str(LAST - 1))}
    shapes, dates = zip(*cases.values())
    total = town.evaluate(town.works(shapes, start=dates, name=[f"The {key}" for key in cases]),
                          "--report", town.folder / "out.html")
    assert "leave out 7 treatments" in (town.folder / "out.html").read_text("utf-8")
    assert town.column("status") == list(cases) and total["sites"] == 1
    assert [effect is None for effect in town.column("effect")] == [False] + [True] * 7
    for status in list(cases)[1:]:
        assert f"({status})" in town.warnings and f"The {status}" in town.warnings


def test_with_nothing_to_judge_it_still_writes_why(town):
    page = town.folder / "out.html"
    total = town.evaluate(town.works([box(50)], start=["2030-01-01"]), "--report", page)
    assert (total["sites"], total["effect"]) == (0, None)
    assert "No treatment could be evaluated" in page.read_text("utf-8")


def test_a_messy_table_of_works(town):
    places, works = at_worst(town, 4)
    tidy = town.evaluate(works, "--end-field", "none")
    table = town.folder / "obras.csv"
    table.write_text("Obras viales\r\n\r\nNombre;Tipo;Fecha inicio;Este;Norte\r\n" + "".join(
        f"Peña {i};{kind};1 ene 2020;{middle(place)[0] + h.ORIGIN[0]:.2f};"
        f"{middle(place)[1] + h.ORIGIN[1]}\r\n".replace(".", ",")
        for i, (place, kind) in enumerate(zip(places, ["Semáforo", "SEMAFORO ", "Reductor", ""]))),
        "cp1252", newline="")
    messy = town.evaluate(table, "--treatment-radius", WIDTH / 2)
    assert (messy["before"], messy["after"]) == (tidy["before"], tidy["after"])
    assert town.column("name")[0] == "Peña 0"
    assert [row["sites"] for row in h.rows(town.output, "effects")] == [1, 1, 2, 4]


@pytest.mark.parametrize("fields, options, status, message", [
    ({"start": ["03/04/2020"]}, [], 1, "--date-format"),
    ({"start": ["red"]}, [], 1, "--start-field"),
    ({"begin": ["2020-01-01"]}, [], 1, "several fields could be the start"),
    ({}, ["--type-field", "sort"], 1, "sort"),
    ({}, ["--before", "2020-01-01"], 2, "a length of time"),
])
def test_what_cannot_be_known_is_asked_for(town, fields, options, status, message):
    arguments = town.arguments(town.works([box(50)], **fields), *options)
    assert message in h.roadspot(*arguments, status=status).stderr
    assert not town.output.exists()


def test_accidents_without_dates_are_refused(town):
    arguments = town.arguments(town.works([box(50)]))
    table = town.folder / "accidents.csv"
    table.write_text("".join(line.rsplit(",", 2)[0] + "\n" for line in table.read_text().split()))
    assert "the accidents have no dates" in h.roadspot(*arguments, status=1).stderr


def test_an_evaluation_cannot_be_merged(town):
    town.evaluate(town.works([box(50)]))
    refusal = h.roadspot("merge", town.output, "-o", town.folder / "all.gpkg", status=1)
    assert "roadspot evaluate" in refusal.stderr


@pytest.mark.parametrize("language, lead, figure", [
    ("en", "% fewer accidents", r"0\.\d\d \(0\.\d\d–0\.\d\d\)"),
    ("es", "% menos de siniestros", r"0,\d\d \(0,\d\d–0,\d\d\)"),
    ("pt", "% menos sinistros", r"0,\d\d \(0,\d\d–0,\d\d\)")], ids=["en", "es", "pt"])
def test_the_report_has_sentences_then_intervals_then_timelines(tmp_path, language, lead, figure):
    evaluate_sample(tmp_path / "out.gpkg", "--report", tmp_path / "out.html",
                    "--language", language)
    page = (tmp_path / "out.html").read_text("utf-8")
    verdicts, effects, timelines = page.split("<section")[1:4]
    assert f'<html lang="{language}">' in page
    assert verdicts.count("<li") == 4 and lead in verdicts
    assert effects.count('<line class="span"') == 4 + 2 + 27 and re.search(figure, effects)
    assert timelines.count('<polyline class="without"') == 27


def test_names_stay_text_in_the_report(town):
    hostile, page = "<script>{{title}}[[&'\"", town.folder / "out.html"
    town.evaluate(town.works([box(50), None], name=[hostile] * 2, type=[hostile] * 2),
                  "--report", page, "--title", hostile)
    assert "<script" not in page.read_text("utf-8")
    assert html.unescape(page.read_text("utf-8")).count(hostile) >= 8
