"""The report in a real browser, driven over the DevTools protocol on a pair of pipes."""
import base64
import json
import os
import select
import shutil
import subprocess

import pytest
from result_kinds import HOSTILE, WITH_REPORT

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")
PATIENCE = 120  # seconds


class Browser:
    def __init__(self, profile):
        # Chromium takes commands on descriptor 3 and answers on 4. It can resolve no host.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", "chromium",
             "--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe",
             "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
             f"--user-data-dir={profile}"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            bufsize=0)
        self.unread, self.events, self.session = b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], "chromium hangs"
            chunk = os.read(self.process.stdout.fileno(), 1 << 20)
            assert chunk, "chromium stopped"
            self.unread += chunk
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        command = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while "id" not in self.receive():
            pass
        return self.events.pop()["result"]

    def evaluate(self, expression):
        return self.call("Runtime.evaluate", expression=expression, awaitPromise=True,
                         returnByValue=True)["result"]["value"]

    def seen(self, *methods):
        return [event["params"] for event in self.events if event["method"] in methods]

    def open(self, path, width=1100):
        """Returns what the page wrote to the console, and what else it asked for."""
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900,
                  deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()
        self.evaluate("document.readyState")
        urls = [request["request"]["url"] for request in self.seen("Network.requestWillBeSent")]
        return (self.seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"),
                [url for url in urls[1:] if not url.startswith("data:")])

    def close(self):
        self.process.stdin.close()
        self.process.wait(PATIENCE)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("chromium"))
    yield chromium
    chromium.close()


def test_the_check_notices_a_request_and_a_broken_drawing(browser, tmp_path):
    (tmp_path / "bad.html").write_text('<img src="absent.png"><svg><path d="Mnan"/></svg>')
    messages, requests = browser.open(tmp_path / "bad.html")
    assert "Mnan" in str(messages) and requests == [(tmp_path / "absent.png").as_uri()]


@pytest.mark.parametrize("kind", WITH_REPORT)
def test_it_opens_with_no_console_message_and_no_request(browser, results, kind):
    assert browser.open(results[kind].with_suffix(".html")) == ([], [])


def test_bogota_s_opens_cleanly_and_is_under_5_mb(browser, bogota):
    assert browser.open(bogota.with_suffix(".html")) == ([], [])
    assert bogota.with_suffix(".html").stat().st_size < 5_000_000


def test_names_stay_text(browser, results):
    browser.open(results["hostile"].with_suffix(".html"))
    assert browser.evaluate("document.scripts.length") == 0
    for selector in "#site-1 h3", "#site-1 .map", "#zones td", "#findings .map":
        assert HOSTILE in browser.evaluate(
            f"[...document.querySelectorAll('{selector}')].map(e => e.textContent).join()")


def test_it_fits_a_phone(browser, results):
    browser.open(results["everything"].with_suffix(".html"), width=380)
    assert browser.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_it_prints_with_the_findings_and_their_map_on_the_first_page(browser, results, tmp_path):
    browser.open(results["everything"].with_suffix(".html"))
    pdf = browser.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)["data"]
    (tmp_path / "report.pdf").write_bytes(base64.b64decode(pdf))
    pages = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True,
                           text=True, check=True).stdout.split("\f")[:-1]
    assert "Start with" in pages[0] and "Risk is the best estimate" in pages[0]
    assert pages[1].startswith("The places to fix first") and len(pages) <= 12
