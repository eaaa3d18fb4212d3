"""The catalogues are complete, and nothing that a reader sees goes round them."""
import re
import sys
from html.parser import HTMLParser

import pytest
from helpers import ROOT, query, roadspot, rows, run_table
from report_page import section
from result_kinds import Results, town

sys.path.append(str(ROOT / "scripts"))
import translations  # noqa: E402

CODES = sorted(path.stem for path in translations.CATALOGUES.glob("*.po"))
BLANKS = re.compile(r"\{\{.*?\}\}|\{\w+\}|<.*?>")


def catalogue(code):
    return translations.translated(translations.CATALOGUES / f"{code}.po")


def words(texts):
    return set(re.findall(r"[^\W\d_]{2,}", " ".join(map(str, texts))))


@pytest.mark.parametrize("code", CODES)
def test_every_message_is_translated_with_its_blanks_and_markup(code):
    done = catalogue(code)
    assert [message for message in translations.marked() if message not in done] == []
    assert [message for message in translations.marked()
            if sorted(BLANKS.findall(message[-1]))
            != sorted(BLANKS.findall(done[message][-1]))] == []


class Wording(HTMLParser):
    """What a page shows or says, but for names, code, and what it declares to be English."""

    def __init__(self, html):
        super().__init__()
        self.texts, self.skipped = [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        if not self.skipped and (tag in ("bdi", "code", "script", "style")
                                 or (tag != "html" and ("lang", "en") in attrs)):
            self.skipped = tag
        self.texts += [value for name, value in attrs if name in ("aria-label", "title", "alt")]

    def handle_endtag(self, tag):
        self.skipped = None if tag == self.skipped else self.skipped

    def handle_data(self, data):
        self.texts += [data] * (not self.skipped)


@pytest.mark.parametrize("template", sorted((ROOT / "src/output/report").rglob("*.html")),
                         ids=lambda path: path.name)
def test_no_template_has_unmarked_text(template):
    text = re.sub(r"\[\[.*?\]\]|\{\{.*?\}\}", "", template.read_text("utf-8"), flags=re.S)
    is_attributes = text.startswith("class=")
    assert is_attributes or words(Wording(text).texts) == set()


@pytest.fixture(scope="module")
def spanish(tmp_path_factory):
    """A run with every part, as a report and as a spreadsheet."""
    results = Results(tmp_path_factory.mktemp("spanish"))
    output = results.folder / "everything.gpkg"
    roadspot(*results.everything(), "--language", "es", "-o", output,
             "--report", output.with_suffix(".html"), "--table", output.with_suffix(".csv"))
    return output


def test_each_word_of_a_spanish_result_is_from_the_catalogue_or_the_data(spanish):
    known = words(BLANKS.sub(" ", form) for forms in catalogue("es").values() for form in forms)
    known |= words(value for row in query(spanish, """
        SELECT name FROM roads UNION SELECT zone FROM zones UNION SELECT site_id FROM hotspots
        UNION SELECT field || ' ' || value FROM hotspot_patterns
              WHERE field IN ('collision', 'surface')""") for value in row.values())
    assert words(Wording(spanish.with_suffix(".html").read_text("utf-8")).texts) - known == set()
    assert words(row["name"] for layer in ("hotspots", "corridors")
                 for row in rows(spanish, layer)) - known == set()
    tables = [path.read_text("utf-8-sig").split('"Advertencia (en inglés)"')[0]
              for path in spanish.parent.glob("everything*.csv")]
    assert len(tables) == 6 and words(tables) - known == set()


def test_numbers_and_dates_are_local_but_drawings_and_fields_are_not(spanish):
    used = f"{int(run_table(spanish)['status_ok']):,}".replace(",", ".")
    page = spanish.with_suffix(".html").read_text("utf-8")
    assert f"{used} siniestros" in section(spanish, "findings").text and "1 ene 2020" in page
    assert not re.search(r' (d|transform|x|y|r|viewBox)="[^"]*\d,\d', page)
    assert {row["kind"] for row in rows(spanish, "hotspots")} == {"junction", "stretch"}


def test_a_merge_takes_the_language_that_its_regions_share(spanish, tmp_path):
    roadspot("run", *town(tmp_path, "town"), "-o", tmp_path / "english.gpkg")
    for inputs, code in ([spanish], "es"), ([spanish, tmp_path / "english.gpkg"], "en"):
        roadspot("merge", *inputs, "-o", tmp_path / "all.gpkg", "--report", tmp_path / "all.html")
        assert f'<html lang="{code}">' in (tmp_path / "all.html").read_text("utf-8")


def test_an_unknown_language_is_refused_with_the_known_ones(tmp_path):
    failed = roadspot("run", *town(tmp_path, "town"), "-o", tmp_path / "out.gpkg",
                      "--language", "xx", status=2)
    assert ", ".join(["en", *CODES]) in failed.stderr
