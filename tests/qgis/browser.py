"""Chromium, driven over the DevTools protocol on a pair of pipes."""
import base64
import json
import os
import select
import subprocess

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
        answer = self.call("Runtime.evaluate", expression=expression, awaitPromise=True,
                           returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def seen(self, *methods):
        return [event["params"] for event in self.events if event["method"] in methods]

    def open(self, path, width=1280, scripts=True):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900,
                  deviceScaleFactor=1, mobile=False)
        self.call("Emulation.setScriptExecutionDisabled", value=not scripts)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def noise(self):
        """What the page has written to the console, and what else it has asked for."""
        self.evaluate("document.readyState")
        urls = [request["request"]["url"] for request in self.seen("Network.requestWillBeSent")]
        return (self.seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"),
                [url for url in urls[1:] if not url.startswith("data:")])

    def click(self, selector):
        """With the mouse, so that it misses what is covered."""
        x, y = self.evaluate(f"""(item => {{
            document.documentElement.scrollTop += item.getBoundingClientRect().y - 300;
            const box = item.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];
        }})(document.querySelector({json.dumps(selector)}))""")
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, key, code):
        for kind in "keyDown", "keyUp":
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)

    def printed(self, path, size):
        """Prints to `path` on paper of `size` inches, and returns the text of each page."""
        pdf = self.call("Page.printToPDF", paperWidth=size[0], paperHeight=size[1])["data"]
        path.write_bytes(base64.b64decode(pdf))
        text = subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True)
        return [" ".join(page.split()) for page in text.stdout.split("\f")[:-1]]

    def close(self):
        self.process.stdin.close()
        self.process.wait(PATIENCE)
