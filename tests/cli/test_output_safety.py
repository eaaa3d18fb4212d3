"""An output is replaced as a whole or not at all, and nothing else is ever replaced."""
import os
import resource
import shutil
import signal
import sqlite3
import stat
import subprocess
import sys
import time
import zipfile
from contextlib import closing, contextmanager

import pytest
from helpers import PROGRAM, file_name, query, roadspot, rows
from osgeo import ogr
from outputs import Town, assert_sound

# Pieces this short make the writing last long enough to be caught in the act.
SLOW = ("--piece-length", "0.1")
# Without these, root is bound by file permissions like anyone else.
UNPRIVILEGED = (["setpriv", "--bounding-set=-dac_override,-dac_read_search,-fowner"]
                if os.geteuid() == 0 else [])


@pytest.fixture(name="town")
def town_fixture(tmp_path):
    return Town(tmp_path / "town")


@pytest.fixture(name="old")
def old_fixture(town, tmp_path):
    """An earlier output with its report, in a folder of their own."""
    output = tmp_path / "results" / "out.gpkg"
    output.parent.mkdir()
    roadspot(*town.arguments(output, "--report", output.with_suffix(".html")))
    return output


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@contextmanager
def unchanged(folder):
    before = contents(folder)
    yield
    assert contents(folder) == before


def refusal(town, output, *options, **process):
    return roadspot(*town.arguments(output, *options), status=1, **process).stderr


@contextmanager
def frozen_run(town, output, written=0):
    """A run that is held still once its unfinished file has `written` bytes."""
    part = output.with_name(f".{output.name}.roadspot-part")
    arguments = town.arguments(output, "--report", output.with_suffix(".html"), *SLOW)
    with subprocess.Popen([PROGRAM, *map(str, arguments)], stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, text=True) as process:
        try:
            while True:
                process.send_signal(signal.SIGSTOP)
                assert process.returncode is None
                assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
                if part.exists() and part.stat().st_size >= written:
                    break
                process.send_signal(signal.SIGCONT)
                time.sleep(0.002)
            yield process
        finally:
            process.kill()


def resume(process):
    process.send_signal(signal.SIGCONT)
    message = process.communicate()[1]
    return process.returncode, message


def crash_while_editing(path, mode):
    """Leaves the journal of a program that died with a change under way."""
    subprocess.run([sys.executable, "-c", f"""
import os, sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.executescript('''PRAGMA journal_mode = {mode}; PRAGMA cache_size = 1;
    CREATE TABLE notes AS SELECT 'saved' AS note; BEGIN; DELETE FROM run;
    INSERT INTO notes VALUES (zeroblob(1000000));''')
os._exit(0)""", path], check=True)


@pytest.mark.parametrize("name", ["accidents.gpkg", "../town/accidents.gpkg", "soft", "hard",
                                  "roads.shp", "roads.dbf", "roads.prj"])
@pytest.mark.parametrize("as_report", [False, True])
def test_an_input_is_never_replaced(town, name, as_report):
    folder = town.roads.parent
    (folder / "soft").symlink_to("accidents.gpkg")
    os.link(town.accidents, folder / "hard")
    target = [folder / "new.gpkg", "--report", folder / name] if as_report else [folder / name]
    with unchanged(folder):
        assert "would replace the input" in refusal(town, *target, "--overwrite")


def test_an_input_is_known_inside_a_gdal_name_or_a_folder(town):
    folder = town.roads.parent
    with zipfile.ZipFile(folder / "roads.zip", "w") as archive:
        for suffix in ("shp", "shx", "dbf", "prj"):
            archive.write(folder / f"roads.{suffix}", f"roads.{suffix}")
    for town.roads, output in [(f"/vsizip/{folder}/roads.zip/roads.shp", "roads.zip"),
                               (folder, "roads.dbf")]:
        with unchanged(folder):
            assert "would replace the input" in refusal(town, folder / output, "--overwrite")


def test_an_output_may_share_its_stem_with_an_input(town):
    for _ in range(2):
        roadspot(*town.arguments(town.roads.with_suffix(".gpkg")))
    assert_sound(town.roads.with_suffix(".gpkg"))


@pytest.mark.parametrize("kind", ["text", "empty", "geopackage", "report", "read-only"])
def test_a_file_that_is_not_ours_to_replace_needs_overwrite(town, old, kind):
    report = old.with_suffix(".html")
    if kind == "geopackage":
        shutil.copy(town.accidents, old)
    elif kind == "read-only":
        old.chmod(0o444)
    else:
        (report if kind == "report" else old).write_text("" if kind == "empty" else "a thesis")
    with unchanged(old.parent):
        assert "--overwrite" in refusal(town, old, "--report", report)
    roadspot(*town.arguments(old, "--report", report, "--overwrite"))
    assert len(rows(old, "accidents")) == town.count and "</html>" in report.read_text()


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
def test_a_layer_that_the_user_added_is_not_thrown_away(town, tmp_path, name):
    roadspot(*town.arguments(tmp_path / name))
    source = ogr.Open(str(tmp_path / name), update=1)
    source.CreateLayer("works", None, ogr.wkbPoint).SyncToDisk()
    del source
    with unchanged(tmp_path):
        assert "did not write its layer works" in refusal(town, tmp_path / name)
    roadspot(*town.arguments(tmp_path / name, "--overwrite"))


def test_our_own_files_are_replaced_with_their_permissions(town, old):
    report = old.with_suffix(".html")
    before = [path.stat().st_ino for path in (old, report)]
    old.chmod(0o640)
    report.chmod(0o604)
    roadspot(*town.arguments(old, "--report", report))
    assert not {old.stat().st_ino, report.stat().st_ino} & set(before)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (old, report)] == [0o640, 0o604]


def test_a_new_file_follows_the_umask(town, tmp_path):
    roadspot(*town.arguments(tmp_path / "new.gpkg"), umask=0o002)
    assert stat.S_IMODE((tmp_path / "new.gpkg").stat().st_mode) == 0o664


def test_places_that_cannot_hold_an_output(town, old):
    folder = old.parent
    os.mkfifo(folder / "pipe")
    (folder / "loop").symlink_to("loop")
    with unchanged(folder):
        assert "is a folder" in refusal(town, folder, "--overwrite")
        assert "not a plain file" in refusal(town, folder / "pipe", "--overwrite")
        assert "symbolic links" in refusal(town, folder / "loop")
        assert "Make its folder" in refusal(town, folder / "absent" / "out.gpkg")
        assert "Make its folder" in refusal(town, old, "--report", folder / "absent" / "a.html")
        assert "both" in roadspot(*town.arguments(old, "--report", old), status=2).stderr


def test_a_link_is_written_through(town, old, tmp_path):
    link, target = tmp_path / "latest.gpkg", old.with_name("today.gpkg")
    link.symlink_to("results/today.gpkg")
    for _ in ("dangling", "existing"):
        roadspot(*town.arguments(link))
        assert link.is_symlink()
        assert_sound(target)


@pytest.mark.parametrize("name", ["file:a?mode=ro#%41 'ñ\".gpkg", ":memory:", "n" * 240 + ".gpkg"])
def test_any_name_is_only_a_name(town, tmp_path, name):
    name = file_name(name)
    for _ in range(2):
        roadspot(*town.arguments(name), cwd=tmp_path)
    assert list(contents(tmp_path)) == [name]
    assert len(rows(tmp_path / name, "accidents")) == town.count


@pytest.mark.parametrize("written", [0, 1_000_000, 15_000_000])
def test_a_kill_leaves_the_old_output_and_the_next_run_tidies_up(town, old, written):
    before = contents(old.parent)
    with frozen_run(town, old, written):
        pass
    assert contents(old.parent).items() > before.items()
    roadspot(*town.arguments(old, "--report", old.with_suffix(".html")))
    assert contents(old.parent).keys() == before.keys()
    assert_sound(old)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing_leaves_nothing_behind(town, old, number):
    with unchanged(old.parent), frozen_run(town, old, 1_000_000) as process:
        process.send_signal(number)
        assert resume(process)[0] != 0


def test_a_second_run_is_refused_and_the_first_finishes(town, old):
    with frozen_run(town, old, 1_000_000) as first:
        assert "another run" in refusal(town, old, "--overwrite")
        assert resume(first)[0] == 0
    assert_sound(old)
    assert query(old, "SELECT count(*) AS pieces FROM roads")[0]["pieces"] > 200_000


def test_a_file_that_appears_during_the_run_is_kept(town, tmp_path):
    output = tmp_path / "out.gpkg"
    with frozen_run(town, output, 1_000_000) as process:
        output.write_text("a thesis")
        assert resume(process)[0] == 1
    assert contents(tmp_path) == {"out.gpkg": b"a thesis"}


@pytest.mark.parametrize("name", ["out.gpkg", "out.sqlite"])
@pytest.mark.parametrize("share", [0, 0.1, 0.6, 0.99])
def test_running_out_of_space_keeps_the_old_files(town, tmp_path, name, share):
    output, report = tmp_path / name, ("--report", tmp_path / "out.html")
    roadspot(*town.arguments(output, *report))
    limit = int(output.stat().st_size * share)
    with unchanged(tmp_path):
        message = refusal(town, output, *report, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (limit, limit)))
    assert "cannot write it: File too large" in message and "roadspot-part" not in message


def test_a_read_only_folder(town, old):
    old.parent.chmod(0o555)
    try:
        with unchanged(old.parent):
            result = subprocess.run([*UNPRIVILEGED, PROGRAM, *map(str, town.arguments(old))],
                                    capture_output=True, text=True, check=False)
    finally:
        old.parent.chmod(0o755)
    if result.stderr.startswith("setpriv"):
        pytest.skip("root cannot drop its privileges here")
    assert result.returncode == 1 and f"{old}: cannot write it: Permission denied" in result.stderr


@pytest.mark.parametrize("mode", ["WAL", "DELETE"])
@pytest.mark.parametrize("keep_old", [True, False])
def test_a_leftover_journal_never_reaches_the_new_file(town, old, mode, keep_old):
    crash_while_editing(old, mode)
    assert old.with_name("out.gpkg" + {"WAL": "-wal", "DELETE": "-journal"}[mode]).stat().st_size
    if not keep_old:
        old.unlink()
    roadspot(*town.arguments(old, "--previous", old, "--overwrite"))
    assert sorted(contents(old.parent)) == ["out.gpkg", "out.html"]
    assert_sound(old)
    assert not query(old, "SELECT 1 FROM sqlite_master WHERE name = 'notes'")


@pytest.mark.parametrize("mode", ["WAL", "DELETE"])
def test_what_was_saved_before_a_crash_is_kept(town, old, mode):
    crash_while_editing(old, mode)
    assert "did not write its layer notes" in refusal(town, old)
    assert query(old, "SELECT note FROM notes") == [{"note": "saved"}]


@pytest.mark.parametrize("start", ["PRAGMA journal_mode = WAL; SELECT * FROM run",
                                   "BEGIN; DELETE FROM run"])
def test_a_file_that_is_being_edited_is_refused(town, old, start):
    with closing(sqlite3.connect(old, isolation_level=None)) as editor:
        editor.executescript(start)
        assert "open for editing" in refusal(town, old, "--overwrite")
    roadspot(*town.arguments(old))


def test_editing_that_starts_during_the_run_is_noticed(town, old):
    with frozen_run(town, old, 1_000_000) as process, closing(sqlite3.connect(old)) as editor:
        editor.executescript("PRAGMA journal_mode = WAL; CREATE TABLE notes (note)")
        status, message = resume(process)
    assert status == 1 and "open for editing" in message
    assert rows(old, "notes") == []


def test_a_reader_keeps_its_view_while_the_file_is_replaced(town, old):
    with closing(sqlite3.connect(old)) as viewer:
        reading = viewer.execute("SELECT * FROM accidents")
        reading.fetchone()
        roadspot(*town.arguments(old))
        assert len(reading.fetchall()) == town.count - 1
    assert_sound(old)
