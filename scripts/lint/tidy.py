#!/usr/bin/python3
"""Runs clang-tidy on C files side by side, from the project's root, after a build in build/.

A file that has passed is not checked again until its text, a header, its flags, the checks or
clang-tidy change. Passes are remembered in ROADSPOT_CACHE (default: ~/.cache/roadspot).
"""
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

BUILD = Path("build")
TIDY = ["clang-tidy", "-p", str(BUILD), "--quiet", "--extra-arg=-Wno-unknown-warning-option",
        "--extra-arg=-Wno-ignored-optimization-argument", "--extra-arg=-fno-caret-diagnostics"]
USER_CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
PASSES = Path(os.environ.get("ROADSPOT_CACHE") or USER_CACHE / "roadspot") / "tidy"
FLAGS_THAT_MATTER = ("-D", "-U", "-I", "-isystem", "-std", "-O", "-W", "-fopenmp", "-pthread")


def compiled_files() -> dict[Path, list[str]]:
    """For each source, its name as the build gives it, and its flags."""
    files: dict[Path, list[str]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        flags = [word for word in shlex.split(entry["command"])
                 if word.startswith(FLAGS_THAT_MATTER)]
        files.setdefault((BUILD / entry["file"]).resolve(), [entry["file"], *flags])
    return files


def record_of_pass(words: list[str] | None, setup: bytes) -> Path | None:
    """Its name depends on all that clang-tidy reads. None where that cannot be told."""
    if not words:
        return None
    text = subprocess.run(["clang", "-E", "-frewrite-includes", "-D__clang_analyzer__", *words,
                           "-Wno-everything"], cwd=BUILD, capture_output=True, check=False)
    if text.returncode != 0:
        return None
    return PASSES / hashlib.sha256(setup + shlex.join(words).encode() + text.stdout).hexdigest()


def passes(file: Path, words: list[str] | None, setup: bytes) -> bool:
    record = record_of_pass(words, setup)
    if record and record.exists():
        return True
    result = subprocess.run([*TIDY, file], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout + result.stderr, end="", flush=True)
    elif record and record == record_of_pass(words, setup):  # It may have been edited meanwhile.
        with suppress(OSError):  # Without a cache it is only slower.
            PASSES.mkdir(parents=True, exist_ok=True)
            record.touch()
    return result.returncode == 0


def main() -> int:
    setup = (subprocess.check_output(["clang-tidy", "--version"])
             + Path(".clang-tidy").read_bytes() + Path(__file__).read_bytes())
    compiled = compiled_files()
    # The longest first, so that none is left to run alone at the end.
    files = sorted(map(Path, sys.argv[1:]), key=lambda file: -file.stat().st_size)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        outcomes = list(pool.map(lambda file: passes(file, compiled.get(file.resolve()), setup),
                                 files))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
