"""The nightly workflow on a real one-node Slurm."""
import subprocess
from pathlib import Path

import pytest

from region_folder import BROKEN, SOUND, Regions, five_regions

WITH_SLURM = Path(__file__).with_name("with_slurm.sh")
CANNOT_RUN_HERE = 77
THEN_LIST_JOBS = '"$@"; status=$?; squeue --noheader --states=all --format="%j %T"; exit $status'


def failed_night_on_slurm(regions, *options):
    night = subprocess.run([WITH_SLURM, "sh", "-c", THEN_LIST_JOBS, "sh",
                            *regions.command("--profile", "slurm", *options)],
                           capture_output=True, text=True, check=False)
    if night.returncode == CANNOT_RUN_HERE:
        pytest.skip(night.stderr)
    assert night.returncode == 1, night.stdout + night.stderr
    return night


def test_a_job_that_slurm_kills_is_named_with_the_reason(tmp_path):
    regions = Regions(tmp_path, ["east"])
    failed_night_on_slurm(regions, "--program",
                          regions.program_that_runs('scancel "$SLURM_JOB_ID"; exec sleep 300'))
    assert regions.states()["east"] == "missing"
    assert "CANCELLED AT" in regions.status()["east"]["cause"]


def test_slurm_gives_the_results_of_one_machine(tmp_path):
    regions = five_regions(tmp_path)
    night = failed_night_on_slurm(regions)
    jobs = sorted(line for line in night.stdout.splitlines() if line.startswith("roadspot-"))
    assert jobs == ["roadspot-merge COMPLETED", *["roadspot-region COMPLETED"] * 4,
                    "roadspot-region FAILED"], night.stdout + night.stderr

    def outcome():
        return (regions.states(), regions.status()[BROKEN]["cause"],
                *map(regions.merged, ("accidents", "roads", "hotspots", "zones")))

    on_slurm = outcome()
    regions.results = tmp_path / "on one machine"
    assert regions.night(status=1) == set(SOUND)
    assert on_slurm == outcome()
