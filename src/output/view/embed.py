#!/usr/bin/env python3
"""Writes a C source that holds text files, as an array of `rs_file` (see template.h).

A .sql file gives one entry for each of its queries, which start with a line `-- name: NAME`.
Usage: embed.py OUT.c SYMBOL FILE...
"""
import re
import sys
from pathlib import Path

BYTES_PER_LINE = 32


def entries(path: Path) -> list[tuple[str, str]]:
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".sql":
        return [(path.name, text.removesuffix("\n"))]
    parts = re.split(r"^-- name: (\w+)\n", text, flags=re.MULTILINE)
    return list(zip(parts[1::2], parts[2::2]))


def array(index: int, text: str) -> str:
    """As bytes, since C does not promise string literals this long."""
    content = text.encode() + b"\0"
    lines = (",".join(map(str, content[at:at + BYTES_PER_LINE]))
             for at in range(0, len(content), BYTES_PER_LINE))
    return f"static const unsigned char file_{index}[] = {{\n" + ",\n".join(lines) + "};\n"


def main(output: str, symbol: str, *paths: str) -> None:
    files = [entry for path in paths for entry in entries(Path(path))]
    parts = ['#include "output/view/template.h"\n']
    parts += [array(index, text) for index, (_, text) in enumerate(files)]
    parts.append(f"const rs_file {symbol}[] = {{\n")
    parts += [f'{{"{name}", (const char *)file_{index}}},\n'
              for index, (name, _) in enumerate(files)]
    parts.append("{NULL, NULL}};\n")
    Path(output).write_text("".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
