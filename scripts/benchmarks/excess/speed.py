#!/usr/bin/python3
"""Times the excess-risk test on the Czech roads beside spatstat, and on a synthetic city."""
import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import czech

SIMULATIONS = 10000


class Cost(NamedTuple):
    wall: float
    cpu: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.wall:.1f} s, {self.cpu:.1f} s of CPU, {self.mebibytes:.0f} MiB"


def measure(runs: int, command: list[str]) -> Cost:
    """The run with the median wall time."""
    costs = []
    for _ in range(runs):
        start = time.perf_counter()
        child = os.posix_spawn(command[0], command, os.environ, file_actions=[
            (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
        _, status, usage = os.wait4(child, 0)
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        costs.append(Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime,
                          usage.ru_maxrss / 1024))
    return sorted(costs)[runs // 2]


def spatstat_seconds() -> float:
    script = Path(__file__).with_name("spatstat.R")
    words = ["Rscript", script, czech.folder(), czech.BANDWIDTH, czech.SPACING, 20]
    return float(subprocess.check_output([str(word) for word in words]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--city", type=Path, help="a folder with roads.shp and accidents.gpkg")
    parser.add_argument("--runs", type=int, default=3, help="of each command")
    options = parser.parse_args()
    city, runs = options.city, options.runs
    accidents = czech.folder() / "roadcrash.gpkg"
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "out.gpkg"
        print("Czech, Matérn, 2 threads:",
              measure(runs, czech.command(accidents, output, "matern", "--threads", 2)))
        poisson = measure(runs, czech.command(accidents, output, "poisson", "--threads", 1))
        print("Czech, Poisson, 1 thread:", poisson)
        # The whole run is charged to the simulations, and spatstat's set-up to nothing.
        ours, theirs = poisson.cpu / SIMULATIONS, spatstat_seconds()
        print(f"One Poisson simulation: {ours * 1000:.3f} ms against spatstat's "
              f"{theirs * 1000:.0f} ms, {theirs / ours:.0f} times faster")
        if city:
            print("City, Poisson, 2 threads:", measure(runs, [str(word) for word in (
                czech.PROGRAM, "run", "--roads", city / "roads.shp", "--accidents",
                city / "accidents.gpkg", "--test", "poisson", "--bandwidth", czech.BANDWIDTH,
                "--threads", 2, "--quiet", "-o", output)]))


if __name__ == "__main__":
    main()
