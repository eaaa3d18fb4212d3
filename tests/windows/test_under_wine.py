"""The program of the unpacked zip, under Wine. scripts/windows/test.sh runs these."""
import json
import os
import re
import shutil
import subprocess
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from helpers import PROGRAM, ROOT, query, roadspot, rows
from osgeo import ogr
from outputs import Town, assert_sound

pytestmark = pytest.mark.skipif("ROADSPOT_EXE" not in os.environ,
                                reason="scripts/windows/test.sh runs these")
EXE = Path(os.environ.get("ROADSPOT_EXE", "roadspot.exe"))
LINUX_PROGRAM = ROOT / "build" / "roadspot"
WINE = "/usr/lib/wine/wine64"


def on_drive(path):
    """As a Windows user writes it. Wine's drive Z: is the root."""
    return "Z:" + str(path).replace("/", "\\")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def files_of(output):
    return ["-o", output, "--report", output.with_suffix(".html"),
            "--table", output.with_suffix(".xlsx")]


@pytest.fixture(name="town")
def town_fixture(tmp_path):
    return Town(tmp_path / "año 東京", {(300, 300): 40})


@pytest.fixture(name="old")
def old_fixture(town, tmp_path):
    output = tmp_path / "resultados año" / "vías.gpkg"
    output.parent.mkdir()
    roadspot(*job(town, output))
    return output


def job(town, output):
    return ["run", "--roads", town.roads, "--accidents", town.accidents, *files_of(output)]


def place(name, request):
    if name == "sample":
        data = EXE.parent / "sample_data"
        return ["--roads", data / "roads.shp", "--accidents", data / "accidents.csv",
                "--zones", data / "districts.geojson"]
    data = request.getfixturevalue("shared") / "data" / "bogota"
    return ["--roads", data / "roads.zip", "--accidents", data / "siniestros_2023.csv",
            "--zones", data / "localidades.shp", "--zone-field", "LocNombre"]


def without_reals(table):
    return [{name: value for name, value in row.items() if not isinstance(value, (float, bytes))}
            for row in table]


def reals(table):
    return [value for row in table for value in row.values() if isinstance(value, float)]


def sheets(output):
    workbook = ogr.Open(str(output.with_suffix(".xlsx")))
    return {sheet.GetName(): [row.items() for row in sheet] for sheet in workbook}


def assert_alike(table, expected):
    assert table and without_reals(table) == without_reals(expected)
    assert reals(table) == pytest.approx(reals(expected), rel=1e-4, abs=1e-9)


@pytest.mark.parametrize("name", ["sample", "bogota"])
def test_the_results_are_those_of_linux(name, request, tmp_path):
    linux, windows = tmp_path / f"{name}.gpkg", EXE.parent / f"{name}.gpkg"
    inputs = place(name, request)
    subprocess.run([LINUX_PROGRAM, "run", *inputs, *files_of(linux), "--quiet"], check=True)
    roadspot("run", *[on_drive(word) if isinstance(word, Path) else word
                      for word in [*inputs, *files_of(windows)]])
    assert query(windows, "PRAGMA integrity_check") == [{"integrity_check": "ok"}]
    assert without_reals(rows(windows, "accidents")) == without_reals(rows(linux, "accidents"))
    assert_alike(rows(windows, "hotspots")[:50], rows(linux, "hotspots")[:50])
    lists, expected = sheets(windows), sheets(linux)
    assert list(lists) == list(expected)
    first = next(iter(lists))
    assert_alike(lists[first][:50], expected[first][:50])
    headings = [re.findall(r"<h[23][^>]*>(.*?)</h", path.with_suffix(".html").read_text("utf-8"))
                for path in (windows, linux)]
    assert headings[0] and headings[0] == headings[1]


def test_a_config_file_takes_drive_letters_and_backslashes(town, tmp_path):
    config = tmp_path / "configuración" / "town.ini"
    config.parent.mkdir()
    config.write_text(f"roads = {on_drive(town.roads)}\r\noutput = salida ñ.gpkg\r\n"
                      f"accidents = ..\\{town.roads.parent.name}\\accidents.gpkg\r\n", "utf-8")
    roadspot("run", "--config", on_drive(config))
    assert len(rows(config.with_name("salida ñ.gpkg"), "accidents")) == town.count


def test_an_input_is_known_in_any_letter_case(town):
    for output in (on_drive(town.accidents).upper(), on_drive(town.roads.with_suffix(".DBF"))):
        refused = roadspot(*town.arguments(output, "--overwrite"), status=1)
        assert "would replace the input" in refused.stderr


@pytest.mark.parametrize("name", ["NUL", "a:b.gpkg", "out.gpkg:stream", "what?.gpkg"])
def test_a_name_that_windows_reserves_is_refused(town, tmp_path, name):
    assert "cannot write it" in roadspot(*town.arguments(name), status=1, cwd=tmp_path).stderr


def test_merge_expands_a_wildcard(old, tmp_path):
    shutil.copy(old, old.with_name("otra.gpkg"))
    roadspot("merge", on_drive(old.with_name("*.gpkg")), "-o", tmp_path / "all.gpkg")
    assert {row["region"] for row in rows(tmp_path / "all.gpkg", "accidents")} == {"vías", "otra"}


@contextmanager
def writing(town, output):
    """A run that has written part of its output."""
    part = output.with_name(f".{output.name}.roadspot-part")
    with subprocess.Popen([PROGRAM, *job(town, output), "--piece-length", "0.05"],
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        while not part.exists() or part.stat().st_size < 1_000_000:
            assert process.poll() is None
            time.sleep(0.01)
        yield process


def test_a_kill_leaves_the_earlier_result_and_the_next_run_tidies_up(town, old):
    before = contents(old.parent)
    with writing(town, old) as process:
        process.kill()
    assert contents(old.parent).items() > before.items()
    roadspot(*job(town, old))
    assert contents(old.parent).keys() == before.keys()
    assert_sound(old)


@pytest.fixture(name="holder", scope="module")
def holder_fixture(tmp_path_factory):
    program = tmp_path_factory.mktemp("holder") / "hold.exe"
    subprocess.run(["x86_64-w64-mingw32-gcc-posix", "-municode", Path(__file__).with_name("hold.c"),
                    "-o", program], check=True)
    return program


@contextmanager
def held(holder, path):
    with subprocess.Popen([WINE, holder, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as process:
        assert process.stdout.readline() == "held\n"
        yield


@pytest.mark.parametrize("suffix", [".gpkg", ".html", ".xlsx"])
def test_an_open_file_is_refused_at_once_and_all_files_stay(town, old, holder, suffix):
    before = contents(old.parent)
    with held(holder, old.with_suffix(suffix)):
        message = roadspot(*job(town, old), "--overwrite", "--progress", status=1).stderr
    assert f"vías{suffix}: another program" in message and "Close it there" in message
    assert "progress: 9" not in message and contents(old.parent) == before
    roadspot(*job(town, old))


def test_a_file_that_is_opened_during_the_run_stays_with_its_report(town, old, holder):
    before = contents(old.parent)
    with writing(town, old) as process, held(holder, old):
        assert "has it open" in process.communicate()[1]
    assert process.returncode == 1 and contents(old.parent) == before


def test_the_plugins_program_ignores_the_data_of_qgis(town, tmp_path):
    with zipfile.ZipFile(ROOT / "build-windows" / "roadspot-qgis-windows.zip") as plugin:
        plugin.extractall(tmp_path / "complementos de Iñaki")
    folder = tmp_path / "complementos de Iñaki" / "roadspot"
    assert (folder / "metadata.txt").is_file()
    foreign = tmp_path / "qgis"
    foreign.mkdir()
    for name in ("proj.db", "osmconf.ini", "gdal_other.dll"):
        (foreign / name).write_text("of another version")
    names = ["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"]
    command = [WINE, folder / "program" / "roadspot.exe",
               *town.arguments(tmp_path / "out.gpkg", "--crs", "EPSG:3116", "--json")]
    result = subprocess.run(command, capture_output=True, text=True, check=True,
                            env={**os.environ, **dict.fromkeys(names, on_drive(foreign))})
    assert "3116" in json.dumps(json.loads(result.stdout)["crs"]) and "PROJ" not in result.stderr

    shutil.rmtree(folder / "program" / "share")
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 1 and "Unpack the whole zip" in result.stderr


def test_the_program_needs_only_what_windows_has():
    headers = subprocess.run(["x86_64-w64-mingw32-objdump", "-p", EXE], capture_output=True,
                             text=True, check=True).stdout
    needed = set(re.findall(r"DLL Name: (\w+)", headers.replace("\t", " ")))
    assert needed and {name.lower() for name in needed} <= {
        "advapi32", "bcrypt", "crypt32", "kernel32", "msvcrt", "ole32", "oleaut32", "psapi",
        "shell32", "user32", "ws2_32"}


def test_the_zip_has_a_manual_whose_links_work_and_a_licence_for_each_library():
    pages = [EXE.with_name("README.html"), *(EXE.parent / "docs").glob("*.html")]
    links = [page.parent / link for page in pages
             for link in re.findall(r'(?:href|src)="([^":#]+\.(?:html|png))', page.read_text())]
    assert len(links) > 10 and [link for link in links if not link.exists()] == []
    pinned = re.findall(r'^    "(\S+) (?:bookworm|trixie) ',
                        (ROOT / "scripts/windows/build_libraries.sh").read_text(), re.M)
    assert "gdal" in pinned
    assert all((EXE.parent / "licences" / f"{name}.txt").stat().st_size for name in pinned)
