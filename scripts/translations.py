#!/usr/bin/env python3
"""Brings the catalogues in src/base/language up to date, and lists what they lack.

Usage: translations.py [CODE]     (a new CODE, such as fr, starts a catalogue)

It finds N_("text") in C, _('text') in SQL, and [[text]] or [[count|one|many]] in templates.
"""
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

SOURCES = Path(__file__).resolve().parent.parent / "src"
CATALOGUES = SOURCES / "base" / "language"
C_STRING = r'"(?:[^"\\]|\\.)*"'
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n'
LAYOUT = ["--no-wrap", "--add-location=file", "--sort-by-file"]

Message = tuple[str, ...]  # The English text, and its plural if it has one.


def unquoted(strings: str) -> str:
    return "".join(json.loads(part) for part in re.findall(C_STRING, strings))


def marked_in(path: Path) -> Iterator[Message]:
    text = path.read_text("utf-8")
    if path.suffix == ".c":
        yield from ((unquoted(found),)
                    for found in re.findall(rf"\bN_\(((?:\s*{C_STRING})+)", text))
    elif path.suffix == ".sql":
        for found in re.findall(r"(?<!\w)_\('((?:[^']|'')*)'", text):
            yield (found.replace("''", "'"),)
    else:
        for found in re.findall(r"\[\[(.*?)\]\]", text, re.S):
            parts = re.sub(r"[ \n]+", " ", found).split("|")
            yield tuple(parts[1:] or parts)


def marked() -> dict[Message, Path]:
    """Every message of the program, with the first file that has it."""
    found: dict[Message, Path] = {}
    for path in sorted(SOURCES.rglob("*")):
        if path.suffix in (".c", ".sql", ".html", ".qml", ".qgs", ".xml"):
            for message in marked_in(path):
                found.setdefault(message, path)
    return found


def translated(catalogue: Path) -> dict[Message, list[str]]:
    """The forms of each message that the catalogue translates."""
    found = {}
    for entry in catalogue.read_text("utf-8").split("\n\n"):
        fields = [(key, unquoted(strings)) for key, strings in
                  re.findall(rf"^(msgid|msgstr)\S*((?:\s+{C_STRING})+)", entry, re.M)]
        forms = [text for key, text in fields if key == "msgstr"]
        if forms and all(forms) and not re.search(r"^#,.*fuzzy", entry, re.M):
            found[tuple(text for key, text in fields if key == "msgid")] = forms
    return found


def template_entry(message: Message, path: Path) -> str:
    quoted = [json.dumps(text, ensure_ascii=False) for text in message]
    rest = f'msgid_plural {quoted[1]}\nmsgstr[0] ""\nmsgstr[1] ""' if quoted[1:] else 'msgstr ""'
    return f"#: {path.relative_to(SOURCES).as_posix()}\nmsgid {quoted[0]}\n{rest}\n"


def main(new_code: str = "") -> int:
    messages = marked()
    lacking = 0
    with tempfile.TemporaryDirectory() as folder:
        template = Path(folder) / "roadspot.pot"
        template.write_text("\n".join([HEADER, *map(template_entry, messages, messages.values())]),
                            "utf-8")
        if new_code and not (CATALOGUES / f"{new_code}.po").exists():
            subprocess.run(["msginit", "--no-translator", "--locale", f"{new_code}.UTF-8", "-i",
                            template, "-o", CATALOGUES / f"{new_code}.po"], check=True)
        for catalogue in sorted(CATALOGUES.glob("*.po")):
            merged = subprocess.run(["msgmerge", "--quiet", "--no-fuzzy-matching", catalogue,
                                     template], stdout=subprocess.PIPE, check=True).stdout
            subprocess.run(["msgattrib", "--no-obsolete", *LAYOUT, "-o", catalogue], input=merged,
                           check=True)
            done = translated(catalogue)
            for message in (message for message in messages if message not in done):
                print(f"{catalogue.name} lacks: {' | '.join(message)}")
                lacking += 1
    return int(lacking > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
