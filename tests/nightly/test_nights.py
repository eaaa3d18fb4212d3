"""The nightly workflow on one machine."""
import datetime
import signal
import subprocess
import time

from helpers import run_table
from region_folder import BROKEN, SOUND, Regions, five_regions


def test_five_regions_with_one_broken_feed_over_three_nights(tmp_path):
    regions = five_regions(tmp_path)
    assert regions.night(status=1) == set(SOUND)
    assert regions.states() == {**dict.fromkeys(SOUND, "ok"), BROKEN: "missing"}
    assert "--max-rejected" in regions.status()[BROKEN]["cause"]
    assert regions.status()["east"]["accidents"] == str(regions.row_count("east"))
    assert regions.merged_regions() == set(SOUND)
    assert {row["region"]: row["status"] for row in regions.merged("region_status")} \
        == regions.states()

    merge_log = regions.results / "logs" / "_merge.log"
    merged_at = merge_log.stat().st_mtime_ns
    assert regions.night(status=1) == set()
    assert merge_log.stat().st_mtime_ns == merged_at

    regions.feed("north").touch()
    assert regions.night(status=1) == {"north"}
    assert merge_log.stat().st_mtime_ns > merged_at


def test_a_feed_that_breaks_leaves_a_stale_result_until_it_is_mended(tmp_path):
    regions = Regions(tmp_path, ["east", "west"])
    regions.night(status=0)
    feed, result = regions.feed("west").read_text(), regions.result("west").read_bytes()

    regions.break_feed("west")
    assert regions.night(status=1) == set()
    assert regions.states() == {"east": "ok", "west": "stale"}
    assert regions.result("west").read_bytes() == result
    assert regions.merged_regions() == {"east", "west"}

    regions.feed("west").write_text(feed)
    assert regions.night(status=0) == {"west"}
    assert regions.status()["west"]["new_hotspots"] == "0"


def test_sidecars_options_and_lost_results_count_as_changes_but_comments_do_not(tmp_path):
    regions = Regions(tmp_path, ["sidecar", "option", "lost", "comment", "closed"])
    regions.night(status=0)
    regions.feed("sidecar").with_name("roads.dbf").touch()
    regions.result("lost").unlink()
    regions.config("closed").unlink()
    for name, line in (("option", "since = 2022-01-01"), ("comment", "# a remark")):
        regions.config(name).write_text(regions.config(name).read_text() + line + "\n")

    assert regions.night(status=0) == {"sidecar", "option", "lost"}
    assert "periods differ" in regions.messages
    assert regions.states()["closed"] == "retired"
    assert regions.merged_regions() == {"sidecar", "option", "lost", "comment"}


def test_a_rolling_window_is_recomputed_when_the_date_moves(tmp_path, monkeypatch):
    regions = Regions(tmp_path, ["rolling", "fixed"])
    with regions.config("rolling").open("a") as config:
        config.write("since = 36500d\n")
    starts = []
    for zone in ("WEST+12", "EAST-12"):  # Their dates are always one day apart.
        monkeypatch.setenv("TZ", zone)
        written = regions.night(status=0)
        starts.append(datetime.date.fromisoformat(run_table(regions.result("rolling"))["since"]))
    assert written == {"rolling"}
    assert (starts[1] - starts[0]).days == 1


def test_a_night_without_any_result_says_why(tmp_path):
    regions = Regions(tmp_path, ["typo", "unfed"])
    regions.config("typo").write_text("[run]\nbandwith = 600\n")
    regions.feed("unfed").unlink()
    regions.night(status=1)
    assert regions.states() == dict.fromkeys(["typo", "unfed", "(merged)"], "missing")
    assert "bandwith" in regions.status()["typo"]["cause"]
    assert "accidents.csv" in regions.status()["unfed"]["cause"]


def test_a_night_that_is_stopped_reports_it_and_does_not_block_the_next(tmp_path):
    regions = Regions(tmp_path, ["east"])
    started = tmp_path / "started"
    slow = regions.program_that_runs(f"touch '{started}'; exec sleep 300")
    with subprocess.Popen(regions.command("--program", slow)) as night:
        while not started.exists():
            assert night.poll() is None
            time.sleep(0.1)
        second = subprocess.run(regions.command(), capture_output=True, text=True, check=False)
        night.send_signal(signal.SIGTERM)
        assert night.wait(timeout=120) == 1
    assert second.returncode == 1 and "another run" in second.stderr
    assert regions.states()["east"] == "missing"
    assert regions.night(status=0) == {"east"}
