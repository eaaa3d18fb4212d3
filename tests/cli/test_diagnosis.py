"""Patterns and years at hotspots, in a synthetic town."""
from collections import Counter

import numpy as np
import pytest

from helpers import points_on_grid, query, rows
from ranking import BLOCKS, at_junction, rank_town

SITES = [(2 + 2 * (i % 5), 2 + 3 * (i // 5)) for i in range(15)]
SIZE, BACKGROUND = 30, 500
COUNT = len(SITES) * SIZE + BACKGROUND


def diagnose(folder, *options, order=slice(None), **fields):
    """Site i has the accidents from 30 i on. Returns the output, summary and sites' ranks."""
    random = np.random.default_rng(1)
    positions = [p for site in SITES for p in at_junction(random, SIZE, *site)]
    positions += points_on_grid(random, BACKGROUND, BLOCKS)
    fields = {name: (values(positions) if callable(values) else values)[order]
              for name, values in fields.items()}
    output, summary = rank_town(folder, positions[order], *options, **fields)
    return output, summary, [row["hotspot"] for row in rows(output, "accidents")[order][::SIZE]]


def at_first_site(value, other, share=0.8):
    return [value if (i < share * SIZE or i % 4 == 0) else other for i in range(COUNT)]


def test_a_pattern_is_counted_against_the_other_junctions(tmp_path):
    output, _, ranks = diagnose(tmp_path, light=at_first_site("Dark", "Day"))
    (pattern,) = rows(output, "hotspot_patterns")
    own = Counter(row["light"] for row in rows(output, "accidents") if row["hotspot"] == ranks[0])
    assert [pattern[key] for key in ("hotspot", "field", "value", "accidents")] == [
        ranks[0], "light", "Dark", own["Dark"]]
    assert pattern["share"] == pytest.approx(own["Dark"] / own.total())
    assert pattern["usual_share"] == pytest.approx(0.25, abs=0.03) and pattern["probability"] > 0.99
    assert query(output, "SELECT pattern FROM hotspots WHERE pattern NOT NULL") == [{
        "pattern": f"{own['Dark']} of {own.total()} with light “Dark”, "
                   f"against {pattern['usual_share']:.0%} elsewhere"}]


@pytest.mark.parametrize("special, field, value", [("2023-05-03 23:30", "hour", "night"),
                                                   ("2023-05-07 12:00", "weekday", "Sunday")])
def test_hours_and_weekdays_come_from_the_date(tmp_path, special, field, value):
    output, _, _ = diagnose(tmp_path, date=at_first_site(special, "2023-05-03 12:00"))
    assert [(p["field"], p["value"]) for p in rows(output, "hotspot_patterns")] == [(field, value)]


def test_places_dates_and_persons_are_left_out(tmp_path):
    months = [1 + i * 7 % 12 for i in range(COUNT)]
    _, summary, _ = diagnose(
        tmp_path, date=[f"2023-{month:02}-{1 + i % 23:02}" for i, month in enumerate(months)],
        q=[f"Q{(month + 2) // 3}" for month in months], officer=at_first_site("Ames", "Bell"),
        k=lambda positions: ["north" if y > 650 else "south" for _, y in positions],
        cause=at_first_site("speed", "drink"))
    assert summary["described_fields"] == "cause, weekday"


def test_describe_replaces_the_choice(tmp_path):
    fields = {"officer": at_first_site("Ames", "Bell"), "cause": at_first_site("speed", "drink")}
    output, _, _ = diagnose(tmp_path, "--describe", "OFFICER", **fields)
    assert [p["field"] for p in rows(output, "hotspot_patterns")] == ["officer"]
    assert rows(diagnose(tmp_path, "--describe", "none", **fields)[0], "hotspot_patterns") == []
    with pytest.raises(AssertionError, match="--describe"):
        diagnose(tmp_path, "--describe", "absent", **fields)


def test_chance_makes_few_patterns(tmp_path):
    random = np.random.default_rng(2)
    noise = {f"kind_{letter}": random.choice(list("uvwz"), COUNT).tolist()
             for letter in "abcdefghij"}
    output, summary, _ = diagnose(tmp_path, light=at_first_site("Dark", "Day"), **noise)
    assert summary["described_fields"].count("kind_") == 10
    assert len({p["field"] for p in rows(output, "hotspot_patterns")} - {"light"}) <= 1


def test_row_order_changes_nothing(tmp_path):
    light = [text.upper() if i % 2 else text for i, text in enumerate(at_first_site("Dark", "Day"))]
    found = [rows(diagnose(tmp_path, order=order, light=light)[0], "hotspot_patterns")
             for order in (slice(None), slice(None, None, -1))]
    assert found[0] == found[1] != []


def test_direction_allows_for_the_city_and_for_part_years(tmp_path):
    # The city halves each year, and its last year is three months long.
    usual = ["2020-01-01"] * 16 + ["2021-06-01"] * 8 + ["2022-06-01"] * 4 + ["2023-03-31"] * 2
    dates = usual[:3] + usual[-10:] * 2 + usual[-7:] + ["2020-06-01"] * SIZE + usual * 40
    output, _, ranks = diagnose(tmp_path, date=dates[:COUNT])
    directions = {h["rank"]: h["direction"] for h in rows(output, "hotspots")}
    assert [directions[rank] for rank in ranks[:2]] == ["rising", "falling"]
    assert {directions[rank] for rank in ranks[2:15]} == {"steady"}

    counted = Counter((row["hotspot"], int(row["date"][:4])) for row in rows(output, "accidents"))
    assert [tuple(row.values())[1:] for row in rows(output, "hotspot_years")] == [
        (rank, year, counted[rank, year]) for rank in directions for year in range(2020, 2024)]
    assert [(row["accidents"], row["coverage"]) for row in rows(output, "years")] == [
        (sum(date.startswith(str(year)) for date in dates[:COUNT]), 90 / 365 if year == 2023 else 1)
        for year in range(2020, 2024)]
