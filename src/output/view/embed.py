#!/usr/bin/env python3
"""Writes a C source that holds text files, as an array of `rs_file` (see template.h).

Usage: embed.py OUT.c SYMBOL FILE...
"""
import sys
from pathlib import Path

BYTES_PER_LINE = 32


def array(index: int, content: bytes) -> str:
    """Bytes, since C does not promise string literals this long."""
    content += b"\0"
    lines = (",".join(map(str, content[at:at + BYTES_PER_LINE]))
             for at in range(0, len(content), BYTES_PER_LINE))
    return f"static const unsigned char file_{index}[] = {{\n" + ",\n".join(lines) + "};\n"


def main(output: str, symbol: str, *names: str) -> None:
    paths = [Path(name) for name in names]
    parts = ['#include "output/view/template.h"\n']
    parts += [array(index, path.read_bytes()) for index, path in enumerate(paths)]
    parts.append(f"const rs_file {symbol}[] = {{\n")
    parts += [f'{{"{path.name}", (const char *)file_{index}}},\n'
              for index, path in enumerate(paths)]
    parts.append("{NULL, NULL}};\n")
    Path(output).write_text("".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
