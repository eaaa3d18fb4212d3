"""The rules of docs/architecture.md, and the promise that the library never exits or prints."""
import re
import subprocess

import pytest

from helpers import PROGRAM, ROOT

# The build lists the folders from the lowest floor to the highest.
LAYERS = re.findall(r"^subdir\('(\w+)'\)", (ROOT / "src" / "meson.build").read_text("utf-8"), re.M)


def includes(layer):
    files = sorted((ROOT / "src" / layer).rglob("*.[ch]"))
    assert files
    return [(path.name, target) for path in files
            for target in re.findall(r'^#include ["<](.+)[">]', path.read_text("utf-8"), re.M)]


def test_the_architecture_page_has_every_folder_in_its_order():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    assert re.findall(r"^\| `(\w+)/` \|", page, re.M) == LAYERS[::-1]
    assert set(LAYERS) == {path.name for path in (ROOT / "src").iterdir() if path.is_dir()}


@pytest.mark.parametrize("layer", LAYERS)
def test_no_include_points_upward(layer):
    above = LAYERS[LAYERS.index(layer) + 1:]
    assert [pair for pair in includes(layer) if pair[1].split("/")[0] in above] == []


@pytest.mark.parametrize("layer", ["base", "network", "stats", "risk"])
def test_the_mathematics_sees_no_gis_library(layer):
    assert [pair for pair in includes(layer)
            if pair[1].startswith(("gdal", "ogr_", "cpl_", "geos", "proj", "sqlite"))] == []


def symbols(which):
    listing = subprocess.run(["nm", "--dynamic", which, PROGRAM.parent / "libroadspot.so"],
                             capture_output=True, text=True, check=True).stdout
    return {line.split()[-1].split("@")[0] for line in listing.splitlines()}


def test_the_library_exports_just_its_header():
    header = (ROOT / "include" / "roadspot" / "roadspot.h").read_text("utf-8")
    assert {name for name in symbols("--defined-only") if not name.startswith("_")} == set(
        re.findall(r"^RS_API .*?(rs_\w+)\(", header, re.M))


def test_the_library_cannot_exit_or_print():
    used = symbols("--undefined-only")
    assert "calloc" in used
    assert not used & {"exit", "_exit", "abort", "__assert_fail", "stdout", "stderr", "printf",
                       "__printf_chk", "puts", "perror"}
