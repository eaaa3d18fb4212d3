"""Installs the committed source into private folders, from a .deb and with meson."""
import json
import os
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from helpers import ROOT, SAMPLE, query

SAMPLE_ACCIDENTS = 3565


def call(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False,
                            **options)
    assert result.returncode == 0, result.stdout[-4000:] + result.stderr[-4000:]
    return result.stdout


@dataclass
class Installs:
    package: Path
    prefixes: dict


def install_package(package, root):
    """dpkg works on a copy of this machine's package list, so it checks the dependencies."""
    database = root / "var" / "lib" / "dpkg"
    for folder in ("info", "updates"):
        (database / folder).mkdir(parents=True)
    shutil.copy("/var/lib/dpkg/status", database)
    (database / "info" / "format").write_text("1\n")
    call("dpkg", f"--root={root}", f"--log={root}/dpkg.log", "--force-not-root",
         "--path-include=*", "--install", package,
         env={**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"})
    return root / "usr"


@pytest.fixture(scope="module")
def installs(tmp_path_factory):
    if not (ROOT / ".git").exists():
        pytest.skip("this copy of the source is not a git repository")
    folder = tmp_path_factory.mktemp("installs")
    clone = folder / "clone"
    call("git", "clone", ROOT.as_uri(), clone)
    package = Path(shutil.copy(call(clone / "scripts/package/build_deb.sh").splitlines()[-1],
                               folder))
    # Another prefix in the same build folder saves compiling everything twice.
    call(clone / "scripts/build.sh", "build-deb", f"-Dprefix={folder / 'local'}")
    call("meson", "install", "-C", clone / "build-deb")
    shutil.rmtree(clone)
    return Installs(package, {"deb": install_package(package, folder / "root"),
                              "clone": folder / "local"})


@pytest.fixture(params=["deb", "clone"])
def prefix(request, installs):
    return installs.prefixes[request.param]


def used_accidents(output):
    return query(output, "SELECT count(*) AS n FROM accidents WHERE status = 'ok'")[0]["n"]


def test_the_main_job_runs_without_the_checkout(prefix, tmp_path):
    sample = prefix / "share/roadspot/sample_data"
    call(prefix / "bin/roadspot", "run", "--roads", sample / "roads.shp",
         "--accidents", sample / "accidents.csv", "--zones", sample / "districts.geojson",
         "--report", "town.html", "-o", "town.gpkg", cwd=tmp_path)
    assert used_accidents(tmp_path / "town.gpkg") == SAMPLE_ACCIDENTS
    assert query(tmp_path / "town.gpkg", "SELECT 1 FROM layer_styles")
    assert "Clock Roundabout" in (tmp_path / "town.html").read_text()


def test_the_example_builds_through_pkg_config(prefix, tmp_path):
    library_folder = next(prefix.rglob("libroadspot.so")).parent
    # With this folder alone on the path, the flags cannot lean on GDAL's development files.
    flags = call("pkg-config", f"--define-variable=prefix={prefix}", "--cflags", "--libs",
                 "roadspot",
                 env={**os.environ, "PKG_CONFIG_LIBDIR": str(library_folder / "pkgconfig")})
    call("cc", "-Wall", "-Wextra", "-Werror", ROOT / "docs/examples/find_hotspots.c",
         *shlex.split(flags), "-o", "example", cwd=tmp_path)
    summary = call("./example", SAMPLE / "roads.shp", SAMPLE / "accidents.csv", "town.gpkg",
                   cwd=tmp_path, env={**os.environ, "LD_LIBRARY_PATH": str(library_folder)})
    assert isinstance(json.loads(summary), dict)
    assert used_accidents(tmp_path / "town.gpkg") == SAMPLE_ACCIDENTS


def test_the_nightly_workflow_runs_without_the_checkout(prefix, tmp_path):
    (tmp_path / "town.ini").write_text(
        f"roads = {SAMPLE / 'roads.shp'}\naccidents = {SAMPLE / 'accidents.csv'}\n")
    installed = set(prefix.rglob("*"))
    call(prefix / "bin/roadspot-nightly", ".", "results", cwd=tmp_path)
    assert used_accidents(tmp_path / "results/merged.gpkg") == SAMPLE_ACCIDENTS
    assert set(prefix.rglob("*")) == installed


def test_the_manual_and_completion_are_installed(prefix):
    assert list(prefix.glob("share/man/man1/roadspot.1*"))
    assert (prefix / "share/bash-completion/completions/roadspot").is_file()


@pytest.mark.parametrize("source, installed", [
    ("docs", "share/doc/roadspot/docs"),
    ("scripts/qgis/roadspot", "share/qgis/python/plugins/roadspot")])
def test_every_file_of_the_manual_and_the_plugin_is_installed(prefix, source, installed):
    names = call("git", "ls-tree", "-r", "--name-only", "HEAD", cwd=ROOT / source).splitlines()
    assert names and [name for name in names if not (prefix / installed / name).is_file()] == []


def test_the_package_depends_on_every_library_that_it_links(installs):
    depends = call("dpkg-deb", "--field", installs.package, "Depends")
    declared = {entry.split()[0] for entry in depends.split(",")}
    headers = call("objdump", "--private-headers", installs.prefixes["deb"] / "bin/roadspot")
    linked = [line.split()[1] for line in headers.splitlines() if "NEEDED" in line]
    assert any("gdal" in library for library in linked)
    for library in linked:
        owners = call("dpkg-query", "--search", f"*/{library}").splitlines()
        assert declared & {owner.split(":")[0] for owner in owners}, library
    assert not [name for name in declared if name.endswith("-dev")]
