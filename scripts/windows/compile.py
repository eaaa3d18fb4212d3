#!/usr/bin/python3
"""Compiles all of our own code for Windows, with warnings as errors, and links nothing.

It borrows the flags of a Linux build and the headers of Linux's libraries, so it needs none of the
cross-built ones.
"""
import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parents[1] / "src"
COMPILER = "x86_64-w64-mingw32-gcc-posix"


def flags_of_linux_build(build: Path) -> list[str]:
    entries = json.loads((build / "compile_commands.json").read_text("utf-8"))
    command = next(entry["command"] for entry in entries if entry["file"].endswith("api/task.c"))
    words = shlex.split(command.replace("-isystem ", "-isystem"))
    # The libraries' folders go last, so that MinGW's own headers win over the C library's.
    return [word.replace("-isystem", "-idirafter").replace("-I/usr", "-idirafter/usr")
            for word in words
            if word.startswith(("-D", "-I", "-isystem", "-W", "-std", "-fopenmp"))]


def borrow_headers(folder: Path) -> None:
    """Those that Linux keeps among the C library's own, or that describe Linux."""
    (folder / "iconv.h").symlink_to(HERE / "iconv.h")
    (folder / "curl").symlink_to(next(Path("/usr/include").glob("*/curl"), "/usr/include/curl"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", nargs="?", type=Path, default=SOURCES.parent / "build")
    build = parser.parse_args().build
    sources = [path for path in sorted(SOURCES.rglob("*.c")) if path.parent.name != "posix"]
    with tempfile.TemporaryDirectory() as borrowed:
        borrow_headers(Path(borrowed))
        command = [COMPILER, "-fsyntax-only", "-Werror", *flags_of_linux_build(build),
                   "-isystem", borrowed, "-idirafter", "/usr/include",
                   "-include", str(SOURCES / "base/system/windows/gnu.h")]

        def fails(source: Path) -> bool:
            return subprocess.run([*command, source], cwd=build, check=False).returncode != 0

        with ThreadPoolExecutor(cpu_count()) as pool:
            failed = sum(pool.map(fails, sources))
    print(f"{len(sources) - failed} of {len(sources)} files compile for Windows.")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
