"""LibreOffice opens each workbook, and what it then holds is compared with the output."""
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from helpers import roadspot, rows
from result_kinds import HOSTILE, town

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
OFFICE, TABLE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
                 for name in ("office", "table"))
NAME = f"=1+2{HOSTILE}"
HARM = {"Accidents": "accidents", "Fatal": "fatal", "Serious": "serious",
        "With a pedestrian": "pedestrian", "With a cyclist": "cyclist"}
SHEETS = {
    "Hotspots": ("hotspots", {
        "Rank": "rank", "Place": "name", "Zone": "zone", "Length (m)": "length",
        "Forecast": "predicted", "Forecast, from": "predicted_low",
        "Forecast, to": "predicted_high",
        "On ordinary road": "expected", "Accidents above ordinary": "excess",
        "Rank could be, from": "rank_low", "Rank could be, to": "rank_high", "Pattern": "pattern",
        "Site code": "site_id", **HARM}),
    "Corridors": ("corridors", {"Rank": "rank", "Place": "name", "Forecast": "predicted", **HARM}),
    "Patterns": ("hotspot_patterns", {"Rank": "hotspot", "Pattern": "sentence", "Out of": "known"}),
    "Years": ("years", {"Year": "year", **HARM})}


def cells(row):
    for cell in row.iter(TABLE + "table-cell"):
        assert cell.get(TABLE + "formula") is None
        number = cell.get(OFFICE + "value")
        value = float(number) if number else "".join(cell.itertext()).strip() or None
        yield from [value] * min(int(cell.get(TABLE + "number-columns-repeated", 1)), 50)


def opened(path):
    """The rows of each sheet, by heading."""
    subprocess.run(["soffice", f"-env:UserInstallation={(path.parent / 'profile').as_uri()}",
                    "--headless", "--convert-to", "fods", "--outdir", path.parent, path],
                   check=True, capture_output=True)
    book = {}
    for sheet in ElementTree.parse(path.with_suffix(".fods")).iter(TABLE + "table"):
        headings, *lines = (list(cells(row)) for row in sheet.iter(TABLE + "table-row"))
        book[sheet.get(TABLE + "name")] = [dict(zip(headings, line)) for line in lines if any(line)]
    return book


@pytest.mark.parametrize("ending", [".xlsx", ".ods"])
def test_its_figures_are_the_output_s_and_names_stay_text(results, tmp_path, ending):
    roadspot("run", *town(tmp_path, "town", zone=NAME), "-o", tmp_path / "odd.gpkg")
    output, table = tmp_path / "all.gpkg", tmp_path / f"all{ending}"
    roadspot("merge", results["sample"], tmp_path / "odd.gpkg", "-o", output, "--table", table)
    book = opened(table)
    assert list(book) == [*SHEETS, "Hotspots by year", "Notes"]
    assert NAME in [row["Zone"] for row in book["Hotspots"]]
    for sheet, (layer, fields) in SHEETS.items():
        stored = sorted(rows(output, layer), key=lambda row: row[next(iter(fields.values()))])
        assert len(book[sheet]) == len(stored) > 0
        for heading, field in fields.items():
            rounding = 0.5 if field == "length" else 0.05
            assert [row[heading] for row in book[sheet]] == pytest.approx(
                [row[field] for row in stored], abs=rounding + 1e-9), (sheet, heading)
