"""What the workflow does about feeds that break, hang, stand still or are URLs."""
import os
import subprocess

import pytest

from helpers import PROGRAM
from portals import Portal
from region_folder import Regions


def changes(regions):
    return {(row["region"], row["kind"]) for row in regions.merged("changes")}


def test_a_shrunken_feed_is_stale_until_it_is_accepted_once(tmp_path):
    regions = Regions(tmp_path, ["east", "=west"])

    def halve(name):
        regions.feed(name).write_text(
            "".join(regions.feed(name).read_text().splitlines(keepends=True)[::2]))

    regions.night(status=0)
    assert set(regions.status()) == {"east", "'=west"}
    before = regions.row_count("=west")
    halve("east")
    halve("=west")
    assert regions.night("--accept-change", "east", status=1) == {"east"}
    assert f"shrank from {before} to {before // 2}" in regions.status()["'=west"]["cause"]
    assert ("=west", "failed") in changes(regions) and ("east", "gone") in changes(regions)
    halve("east")
    assert regions.night(status=1) == set()
    assert changes(regions) == {("east", "failed"), ("=west", "failed")}


def test_a_url_is_recomputed_only_when_its_data_change(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    regions = Regions(tmp_path, ["east"])
    feed = regions.feed("east").read_text()
    with Portal(0) as portal:
        regions.config("east").write_text("roads = ../feeds/east/roads.shp\n"
                                          f"accidents = {portal.url}/rows.csv?token=s3cret\n")
        portal.files["/rows.csv"] = (200, {}, feed.removesuffix(feed.splitlines(True)[-1]))
        assert regions.night(status=0) == {"east"}
        assert not regions.status()["east"]["feed_warning"]
        assert regions.night(status=0) == set()
        # The sample's accidents ended long ago.
        assert "stopped growing" in regions.status()["east"]["feed_warning"]
        (regions.results / "merged.html").unlink()
        assert regions.night(status=0) == set()
        assert changes(regions) == {("east", "stalled")}
        portal.files["/rows.csv"] = (200, {}, feed)
        assert regions.night(status=0) == {"east"}
        assert not regions.status()["east"]["feed_warning"]
    assert not [file for file in regions.results.rglob("*")
                if file.is_file() and b"s3cret" in file.read_bytes()]


def test_a_region_that_hangs_becomes_stale_and_the_others_finish(tmp_path):
    regions = Regions(tmp_path, ["east", "west"])
    regions.night(status=0)
    hangs = regions.program_that_runs(
        f"""case "$*" in *east.ini*) exec sleep 300 ;; esac; exec '{PROGRAM}' "$@" """)
    assert regions.night("--program", hangs, "--time-limit", "east=1s", status=1) == {"west"}
    assert regions.states() == {"east": "stale", "west": "ok"}
    assert "time limit of 1 s" in regions.status()["east"]["cause"]


@pytest.mark.parametrize("version, profile, complaint, has_triggers", [
    ("6.15.1", [], "Snakemake 6.15.1 is too old", None), ("7.3.8", [], "", False),
    ("9.1.0", [], "", True), ("8.30.0", ["--profile", "slurm"], "plugin-cluster-generic", None)])
def test_each_version_of_snakemake_gets_its_options(tmp_path, monkeypatch, version, profile,
                                                    complaint, has_triggers):
    regions, calls = Regions(tmp_path, ["east"]), tmp_path / "calls"
    stand_in = tmp_path / "snakemake"
    stand_in.write_text(f"""#!/bin/sh
case $1 in --*) echo {version} ;; *) echo "$@" >'{calls}' ;; esac
""")
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    night = subprocess.run(regions.command(*profile), capture_output=True, text=True, check=False)
    assert night.returncode == (2 if complaint else 1) and complaint in night.stderr
    assert has_triggers == ("--rerun-triggers" in calls.read_text() if calls.exists() else None)
