"""Reads a report without a browser."""
import re
from html.parser import HTMLParser

import numpy as np


class Page(HTMLParser):
    """The tags, the text and the table rows of the part of a report from `start` to `end`."""

    def __init__(self, output, start="<!DOCTYPE", end="</html>"):
        super().__init__()
        self.tags, self.texts, self.rows, self.in_cell = [], [], [], False
        html = output.with_suffix(".html").read_text("utf-8")
        html = re.sub(r"<(script|style)>\n.*?</\1>", "", html, flags=re.S)  # The page's own.
        self.html = html[html.index(start):html.index(end, html.index(start))]
        self.feed(self.html)
        self.close()
        self.text = " ".join("".join(self.texts).split())
        self.rows = [[" ".join(cell.split()) for cell in row] for row in self.rows if row]

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag in ("tr", "td", "th"):
            self.in_cell = tag == "td"
            self.rows += [[]] * (tag == "tr")
            self.rows[-1] += [""] * self.in_cell
        self.texts += [" "] * (tag in ("li", "p"))

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag != "tbody"

    def handle_data(self, data):
        self.texts.append(data)
        if self.in_cell:
            self.rows[-1][-1] += data

    def all(self, tag, css_class=None):
        return [attrs for name, attrs in self.tags
                if name == tag and css_class in (None, *attrs.get("class", "").split())]

    def points(self, css_class):
        return np.array([pair.split(",") for pair
                         in self.all("polyline", css_class)[0]["points"].split()], float)


def sheet(output, rank):
    return Page(output, f'<article id="site-{rank}"', "</article>")


def section(output, name):
    return Page(output, f'<section id="{name}"', "</section>")
