"""How many threads the program starts, and how they wait, as its OpenMP runtime reports."""
import os
import re

import helpers as h
import pytest

SETTINGS = ("OMP_", "GOMP_", "KMP_", "SLURM_")


def runtime_report(tmp_path, preexec_fn=None, **variables):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(SETTINGS)}
    roads = h.write_layer(tmp_path / "roads.gpkg", h.grid())
    result = h.roadspot("simulate", "--roads", roads, "--add", 50, "-o", tmp_path / "out.gpkg",
                        env=clean | variables, preexec_fn=preexec_fn)
    return result.stdout + result.stderr


def team_size(tmp_path, **settings):
    report = runtime_report(tmp_path, OMP_DISPLAY_AFFINITY="true", OMP_AFFINITY_FORMAT="team=%N",
                            **settings)
    return max(map(int, re.findall(r"team=(\d+)", report)), default=1)


def test_idle_threads_soon_sleep(tmp_path):
    report = runtime_report(tmp_path, OMP_DISPLAY_ENV="verbose")
    assert re.search(r"GOMP_SPINCOUNT = '\d{1,4}'|KMP_BLOCKTIME='0(ms)?'", report)


def test_the_users_wait_policy_stays(tmp_path):
    report = runtime_report(tmp_path, OMP_DISPLAY_ENV="verbose", OMP_WAIT_POLICY="active")
    assert re.search(r"(GOMP_SPINCOUNT = |KMP_BLOCKTIME=)'\d{9}", report)


@pytest.mark.parametrize("limit", ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"])
def test_slurm_limits_the_threads_unless_the_user_says_otherwise(tmp_path, limit):
    assert team_size(tmp_path, **{limit: "1"}) == 1
    assert team_size(tmp_path, **{limit: "1", "OMP_NUM_THREADS": "3"}) == 3


def test_one_core_gets_one_thread(tmp_path):
    core = min(os.sched_getaffinity(0))
    assert team_size(tmp_path, preexec_fn=lambda: os.sched_setaffinity(0, {core})) == 1
