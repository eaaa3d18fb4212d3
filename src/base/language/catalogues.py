#!/usr/bin/env python3
"""Compiles every .po file beside this script into one C source (see language.h).

Usage: catalogues.py MSGFMT OUT.c DEPFILE
"""
import re
import struct
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


def messages(msgfmt: str, catalogue: Path) -> dict[bytes, bytes]:
    """Reads the .mo file that msgfmt makes, which leaves out what is untranslated or fuzzy."""
    compiled = subprocess.run([msgfmt, "--check", "--endianness=little", "-o", "-", catalogue],
                              stdout=subprocess.PIPE, check=True).stdout
    count, originals, translations = struct.unpack_from("<3I", compiled, 8)

    def text(table: int, index: int) -> bytes:
        length, start = struct.unpack_from("<2I", compiled, table + 8 * index)
        return compiled[start:start + length]
    return {text(originals, i).split(b"\0")[0]: text(translations, i) for i in range(count)}


def literal(text: bytes) -> str:
    return '"' + "".join(chr(byte) if 32 <= byte < 127 and byte not in b'"\\?' else f"\\{byte:03o}"
                         for byte in text) + '"'


def definitions(index: int, found: dict[bytes, bytes]) -> str:
    rule = re.search(rb"plural=([^;\n]+)", found.pop(b""))
    rows = "".join(f"{{{literal(english)}, {literal(forms)}}},\n"
                   for english, forms in sorted(found.items()))
    return (f"static unsigned long plural_{index}(unsigned long n) {{\n"
            f"(void)n; return (unsigned long)({rule[1].decode() if rule else 'n != 1'}); }}\n"
            f"static const rs_message messages_{index}[] = {{\n{rows}}};\n")


def main(msgfmt: str, output: str, depfile: str) -> None:
    catalogues = sorted(FOLDER.glob("*.po"))
    parts = ['#include "base/language/language.h"\n']
    parts += [definitions(index, messages(msgfmt, path)) for index, path in enumerate(catalogues)]
    parts.append("const rs_language rs_languages[] = {\n")
    parts += [f'{{"{path.stem}", plural_{index}, messages_{index}, RS_COUNT(messages_{index})}},\n'
              for index, path in enumerate(catalogues)]
    parts.append("{NULL, NULL, NULL, 0}};\n")
    Path(output).write_text("".join(parts), encoding="utf-8")
    # The folder is listed too, so that the build notices a new catalogue.
    sources = " ".join(str(path).replace(" ", "\\ ") for path in [FOLDER, *catalogues])
    Path(depfile).write_text(f"{output}: {sources}\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
