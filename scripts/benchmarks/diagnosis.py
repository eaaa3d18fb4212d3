#!/usr/bin/python3
"""Measures how often the diagnosis finds what is there, and what is not, in a synthetic town."""
import argparse
import tempfile
from pathlib import Path

import numpy as np

from grid_town import BLOCK, BLOCKS, query, run_town, uniform

SITE_ACCIDENTS, BACKGROUND = 30, 2000
TYPES = ["angle", "rear-end", "sideswipe", "head-on", "fixed object"]


def trial(folder: Path, seed: int, sites: int) -> tuple[bool, bool, float]:
    """Whether the night site is found, whether the shuffled field shows any pattern, and the share
    of hotspots that rise or fall although the dates are shuffled."""
    random = np.random.default_rng(seed)
    inner = BLOCKS - 1
    junctions = (np.c_[np.divmod(random.choice(inner**2, sites, replace=False), inner)] + 1) * BLOCK
    site = np.repeat(np.arange(sites), np.r_[SITE_ACCIDENTS, random.integers(6, 40, sites - 1)])
    positions = np.r_[junctions[site] + random.normal(0, 3, (len(site), 2)),
                      uniform(random, BACKGROUND)]
    site = np.r_[site, [-1] * BACKGROUND]
    count = len(site)
    night = random.random(count) < np.where(site == 0, 0.7, 0.25)
    # Real patterns in another field would loosen a rule that only looked at the whole table.
    kind = np.where((site > 0) & (random.random(count) < 0.4), site % 5,
                    random.integers(0, 5, count))
    days = np.datetime64("2018-08-01") + random.triangular(0, 0, 1700, count).astype(int)
    output = run_town(
        folder, positions, planted=(site == 0).astype(int).tolist(), date=days.tolist(),
        light=np.where(night, "dark", "daylight").tolist(), collision=np.take(TYPES, kind).tolist(),
        weather=random.choice(["dry", "rain", "snow", "fog"], count, p=[.6, .3, .06, .04]).tolist())
    found = query(output, """SELECT 1 FROM hotspot_patterns WHERE value = 'dark'
        AND hotspot IN (SELECT hotspot FROM accidents WHERE planted = 1)""")
    false = query(output, "SELECT 1 FROM hotspot_patterns WHERE field = 'weather'")
    moving = query(output, "SELECT avg(direction != 'steady') FROM hotspots")[0][0]
    return bool(found), bool(false), moving


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    runs = parser.parse_args().runs
    print("| Hotspots | Night site found | Pattern in the shuffled field "
          "| Sites that rise or fall |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        for sites in (10, 100):
            trials = [trial(Path(name), seed, sites) for seed in range(runs)]
            found, false, moving = np.mean(trials, 0)
            print(f"| {sites} | {found:.0%} of runs | {false:.0%} of runs | {moving:.1%} |")


if __name__ == "__main__":
    main()
