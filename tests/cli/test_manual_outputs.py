"""docs/outputs.md names every layer, table and field that the commands write, and no other."""
import re

import helpers as h

PAGE = (h.ROOT / "docs" / "outputs.md").read_text("utf-8")


def listed_fields(section):
    """The names in the first column of its table of fields."""
    table = "".join(re.findall(r"^\| Field \|.*?\n\n", section, re.M | re.S))
    return re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (.*?) \|", table, re.M)))


def test_every_field_is_in_the_section_of_its_layer(tmp_path):
    inputs = ["--roads", h.SAMPLE / "roads.shp", "--accidents", h.SAMPLE / "accidents.csv"]
    first, full, merged, works = (tmp_path / f"{name}.gpkg" for name in "abcd")
    h.roadspot("run", *inputs, "--until", "2023-12-31", "-o", first)
    h.roadspot("run", *inputs, "--backtest-from", "2025-01-01", "--previous", first,
               "--accept-change", "--test", "poisson", "--simulations", 39, "-o", full)
    h.roadspot("merge", full, "-o", merged)
    h.roadspot("evaluate", *inputs, "--treatments", h.SAMPLE / "treatments.geojson", "-o", works)
    written = {(row["layer"], row["field"]) for output in (full, merged, works)
               for row in h.query(output, "SELECT layer, field FROM roadspot_fields")}
    sections = dict(re.findall(r"^### `(\w+)`\n(.*?)(?=^#|\Z)", PAGE, re.M | re.S))
    header = (h.SAMPLE / "accidents.csv").read_text("utf-8").split("\n")[0].split(",")
    assert {layer for layer, _ in written} == set(sections)
    assert [(layer, field) for layer, field in sorted(written)
            if f"`{field}`" not in sections[layer] and not field.startswith("src_")
            and field not in ("fid", "geom", "region", "region_rank")
            and not (layer == "accidents" and field in header)] == []
    assert [(layer, field) for layer, text in sections.items() for field in listed_fields(text)
            if (layer, field) not in written] == []
