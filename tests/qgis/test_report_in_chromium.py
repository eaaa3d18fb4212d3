"""The report in a real browser."""
import json
import math
import re
import shutil

import pytest
from browser import Browser
from helpers import ROOT, rows, run
from result_kinds import HOSTILE, WITH_REPORT

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
AXE = ROOT / "build-axe/node_modules/axe-core/axe.min.js"  # From scripts/setup.sh desktop.
QUIET = ([], [])
A4, LETTER = (8.27, 11.69), (8.5, 11)
# Each letter counts as a disc, which holds for turned text too.
COVERED_LABELS = """[...document.querySelectorAll("svg.map, svg.bars, svg.chart")].flatMap(svg => {
    const discs = [...svg.querySelectorAll("text")].flatMap(text => {
        const turn = text.getScreenCTM(), size = parseFloat(getComputedStyle(text).fontSize);
        return Array.from({length: text.getNumberOfChars()}, (_, i) => {
            const box = text.getExtentOfChar(i);
            const at = new DOMPoint(box.x + box.width / 2, box.y + box.height / 2)
                .matrixTransform(turn);
            return {text, x: at.x, y: at.y, radius: 0.36 * size * Math.hypot(turn.a, turn.b)};
        });
    });
    return discs.filter(one => discs.some(other => one.text !== other.text &&
        Math.hypot(one.x - other.x, one.y - other.y) < one.radius + other.radius));
}).map(disc => disc.text.textContent)"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("chromium"))
    yield chromium
    chromium.close()


@pytest.fixture(scope="module")
def spanish_bogota(shared, tmp_path_factory):
    data, output = shared / "data" / "bogota", tmp_path_factory.mktemp("bogota") / "bogota.gpkg"
    run(data / "roads.zip", data / "siniestros_2015_2022_sample.csv", output, "--language", "es",
        "--zones", data / "localidades.shp", "--zone-field", "LocNombre",
        "--backtest", data / "siniestros_2023.csv", "--report", output.with_suffix(".html"))
    return output.with_suffix(".html")


def page(results, kind):
    return results[kind].with_suffix(".html")


def zoom(browser):
    """Once the map has come to rest."""
    return float(browser.evaluate("""new Promise(done => requestAnimationFrame(() =>
        requestAnimationFrame(() => done(document.querySelector(".live").dataset.zoom))))"""))


def pixels(browser, red, green, blue):
    """How many of the live map's have this colour."""
    return browser.evaluate(f"""(canvas => new Uint32Array(canvas.getContext("2d").getImageData(
        0, 0, canvas.width, canvas.height).data.buffer).filter(
            pixel => pixel === {red + (green << 8) + (blue << 16) + (255 << 24)}).length
        )(document.querySelector("canvas"))""")


def test_the_checks_notice_a_request_a_broken_drawing_and_a_covered_label(browser, tmp_path):
    (tmp_path / "bad.html").write_text(
        '<img src="absent.png"><svg class="map"><path d="Mnan"/><text y="50">Elm</text>'
        '<text x="15" y="70" transform="rotate(-90 15 70)">Oak</text></svg>')
    browser.open(tmp_path / "bad.html")
    messages, requests = browser.noise()
    assert "Mnan" in str(messages) and requests == [(tmp_path / "absent.png").as_uri()]
    assert set(browser.evaluate(COVERED_LABELS)) == {"Elm", "Oak"}


@pytest.mark.parametrize("kind", WITH_REPORT)
def test_it_fits_a_phone_with_no_console_message_and_no_request(browser, results, kind):
    browser.open(page(results, kind), width=390)
    assert browser.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert browser.noise() == QUIET


@pytest.mark.parametrize("kind", ["sample", "no_crs"])
def test_the_map_zooms_to_the_accidents_and_a_click_opens_a_sheet(browser, results, kind):
    browser.open(page(results, kind))
    start = zoom(browser)
    browser.click(".pin .numbered[href='#site-1']")
    assert browser.evaluate("document.querySelector(':target h2 bdi').textContent") == rows(
        results[kind], "hotspots")[0]["name"]
    assert 0 <= browser.evaluate("document.querySelector(':target').getBoundingClientRect().y") < 50
    browser.click("#site-1 .back")
    for _ in range(2):
        browser.click(".leaflet-control-zoom-in")
        zoom(browser)
    assert zoom(browser) == pytest.approx(start + 2)
    browser.click(".enlarge")
    browser.click(".leaflet-control-zoom-in")
    assert zoom(browser) == pytest.approx(min(start + 3, 19))
    assert pixels(browser, 0xff, 0xd9, 0xa0) > 100  # The marks of accidents.
    assert browser.noise() == QUIET


def test_a_place_without_a_sheet_leads_to_its_row(browser, results):
    browser.open(page(results, "sample"))
    browser.evaluate("document.querySelector('.pin a[href=\"#rank-45\"]').click()")
    assert browser.evaluate("document.querySelector('details[open] tr:target').id") == "rank-45"


def test_the_keyboard_zooms_and_opens_a_sheet(browser, results):
    browser.open(page(results, "sample"))
    start = zoom(browser)
    browser.evaluate("document.querySelector('.live').focus()")
    browser.press("+", 187)
    assert zoom(browser) == pytest.approx(start + 1)
    browser.press("Tab", 9)
    browser.press("Enter", 13)
    assert browser.evaluate("location.hash") == "#site-1"


def test_only_the_base_map_asks_for_tiles_and_they_are_the_town_s(browser, results):
    browser.open(page(results, "sample"))
    # The tiles' addresses are noted, and none is fetched.
    browser.evaluate("""window.asked = []; const original = L.TileLayer.prototype.getTileUrl;
        L.TileLayer.prototype.getTileUrl = function (tile) {
            asked.push(original.call(this, tile)); return L.Util.emptyImageUrl; }; null""")
    browser.click(".base-map")
    level = round(zoom(browser))
    latitude, longitude = map(float, re.search(r"mlat=(.*?)&amp;mlon=(.*?)#",
                                               page(results, "sample").read_text()).groups())
    x, y = (longitude + 180) / 360, (1 - math.asinh(math.tan(math.radians(latitude))) / math.pi) / 2
    tile = f"{level}/{int(x * 2 ** level)}/{int(y * 2 ** level)}"
    assert f"https://tile.openstreetmap.org/{tile}.png" in browser.evaluate("asked")
    assert "OpenStreetMap contributors" in browser.evaluate(
        "document.querySelector('.live').innerText")
    assert browser.noise() == QUIET


def test_without_scripts_the_printed_map_leads_to_the_sheets(browser, results):
    browser.open(page(results, "sample"), scripts=False)
    assert not browser.evaluate("document.querySelector('canvas')")
    browser.click("#main-map svg a[href='#site-2'] .badge")
    assert browser.evaluate("location.hash") == "#site-2"


def test_names_stay_text(browser, results):
    browser.open(page(results, "hostile"))
    assert browser.evaluate("document.scripts.length") == 2
    assert HOSTILE in browser.evaluate("document.querySelector('.pin .numbered').title")
    for selector in "#site-1 h2", "#site-1 .map", "#zones td", "#findings .map", "#first td":
        assert HOSTILE in browser.evaluate(
            f"[...document.querySelectorAll('{selector}')].map(e => e.textContent).join()")
    assert browser.noise() == QUIET


@pytest.mark.parametrize("kind, width", [("merged", 390), ("everything", 1280)])
def test_axe_finds_nothing_serious(browser, results, kind, width):
    browser.open(page(results, kind), width)
    browser.evaluate(AXE.read_text("utf-8"))
    # The further sheets and rows are made like the first, and would only take time.
    found = browser.evaluate("""document.querySelectorAll(
            ".sheet:nth-of-type(n + 3), #hotspots tbody tr:nth-child(n + 9)")
            .forEach(e => e.remove());
        axe.run({resultTypes: ["violations"]}).then(found => [found.passes.length,
            found.violations.map(one => [one.impact, one.id,
                one.nodes.slice(0, 3).map(node => node.target)])])""")
    assert found[0] > 25
    assert [one for one in found[1] if one[0] in ("serious", "critical")] == [], json.dumps(found)


def assert_tidy(browser, path, folder, paper):
    """No label covers another, and the first page and each sheet print on one page."""
    browser.open(path, width=390)
    assert browser.evaluate(COVERED_LABELS) == []
    badges = browser.evaluate("""[...document.querySelectorAll(".pin .numbered")].map(
        pin => pin.getBoundingClientRect())
        .map(box => [box.x + box.width / 2, box.y + box.height / 2])""")
    assert len(badges) >= 10
    assert min(math.dist(one, other) for i, one in enumerate(badges) for other in badges[:i]) >= 25
    last_words, codes = browser.evaluate("""[
        document.querySelector("#trust li:last-child").innerText,
        [...document.querySelectorAll(".sheet code")].map(code => code.textContent)]""")
    pages = browser.printed(folder / "report.pdf", paper)
    assert " ".join(last_words.split()[:4]) in pages[0]
    sheets = [text for text in pages if any(code in text for code in codes)]
    assert len(sheets) == 20 and all("OpenStreetMap" in text for text in sheets)


def test_the_sample_s_is_tidy(browser, results, tmp_path):
    assert_tidy(browser, page(results, "everything"), tmp_path, A4)


def test_bogota_s_is_tidy_quiet_and_under_5_mb(browser, spanish_bogota, tmp_path):
    assert_tidy(browser, spanish_bogota, tmp_path, LETTER)
    assert browser.noise() == QUIET and spanish_bogota.stat().st_size < 5_000_000
