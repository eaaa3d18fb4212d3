"""Writes the month names of the C library's locale sources as a C table.

Usage: month_names.py LOCALES_FOLDER OUTPUT.h
"""
import re
import sys
from pathlib import Path

# A name that several languages share is read as in the first, unless its column shows another.
FIRST_LANGUAGES = ["en", "es", "pt", "fr", "de", "it", "nl", "pl", "ru", "tr", "sv", "cs"]
# Windows and typewriters write these, and the locales do not.
OTHER_NAMES = {"de": {("mrz", 3), ("maerz", 3), ("jaenner", 1)}}
MONTH_LIST = re.compile(r"^(?:ab_alt_mon|alt_mon|abmon|mon)\s+(.*)$", re.MULTILINE)

Names = set[tuple[str, int]]


def bare_name(written: str) -> str:
    """Without the escapes, the full stop, and the 'de' of 'de gener'."""
    name = re.sub(r"<U([0-9A-Fa-f]+)>", lambda code: chr(int(code[1], 16)), written)
    return re.sub("^d(e |['\u2019])", "", name.strip().lower()).rstrip(".")


def names_in(source: str) -> Names:
    names = set()
    for line in MONTH_LIST.findall(re.sub(r"(%[^\n\"]*)?/\n", "", source)):
        for month, written in enumerate(re.findall(r'"([^"]*)"', line)[:12], 1):
            name = bare_name(written)
            if 3 <= len(name.encode()) <= 40 and not re.search(r"[\d\s.'\u2019/-]", name):
                names.add((name, month))
    return names


def literal(name: str) -> str:
    return '"' + "".join(chr(byte) if 97 <= byte <= 122 else f"\\{byte:03o}"
                         for byte in name.encode()) + '"'


def main(folder: Path, output: Path) -> None:
    languages: dict[str, Names] = {code: set(OTHER_NAMES.get(code, ())) for code in FIRST_LANGUAGES}
    for path in sorted(folder.glob("*_[A-Z][A-Z]*")):
        names = names_in(path.read_text(encoding="utf-8", errors="replace"))
        languages.setdefault(path.name.split("_")[0], set()).update(names)
    if ("january", 1) not in languages["en"]:
        sys.exit(f"{folder} holds no month names. Install the package 'locales'.")
    rows = [f"    {{{literal(name)}, {language}, {month}}},\n"
            for language, names in enumerate(languages.values(), 1)
            for name, month in sorted(names)]
    output.write_text(f"enum {{ LANGUAGE_COUNT = {len(languages)} }};\n"
                      f"static const month_name locale_names[] = {{\n{''.join(rows)}}};\n",
                      encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
