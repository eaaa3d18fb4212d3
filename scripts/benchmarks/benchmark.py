#!/usr/bin/python3
"""Times roadspot beside `ogr2ogr -f GPKG` on the same roads, and beside sf and spatstat.

The two sides of a ratio run in turn, and each figure is a median. Prints Markdown.
The comparisons on real data are skipped unless ROADSPOT_DATA names its folder (docs/data.md).
"""
import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from cases import Case, Inputs, MissingData

HERE = Path(__file__).resolve().parent
PROGRAM = os.environ.get("ROADSPOT_PROGRAM", HERE.parents[1] / "build" / "roadspot")
COMPUTING = ("network", "snapping", "classifying", "ranking", "diagnosis", "corridors",
             "intensity")
STAGES = ("reading", *COMPUTING, "writing", "finishing")

Command = Callable[[Path], list[str | Path]]  # Given the output's path.


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    stages: dict[str, float]


def roadspot(case: Case) -> Command:
    zones: list[str | Path] = ["--zones", case.zones] if case.zones else []
    return lambda output: [PROGRAM, "run", "--roads", case.roads, "--accidents", case.accidents,
                           *zones, *case.options, "-o", output, "--json", "--timings"]


def copy(case: Case) -> Command:
    source: str | Path = f"/vsizip/{case.roads}" if case.roads.suffix == ".zip" else case.roads
    return lambda output: ["ogr2ogr", "-f", "GPKG", output, source]


def spatstat(case: Case) -> Command:
    return lambda output: ["Rscript", HERE / "pipeline.R", case.roads, case.accidents, output]


def run_once(command: Command, work: Path) -> Cost:
    with tempfile.TemporaryDirectory(dir=work) as folder:
        # GNU time reads the peak: a child of this process would inherit ours.
        peak = Path(folder) / "peak"
        started = time.perf_counter()
        words = command(peak.with_name("out.gpkg"))
        result = subprocess.run(["time", "-f", "%M %U %S", "-o", peak, *words], capture_output=True,
                                text=True, check=False)
        seconds = time.perf_counter() - started
        if result.returncode != 0:
            sys.exit(f"{result.args} failed:\n{result.stderr}")
        stages = json.loads(result.stdout)["stages"] if result.stdout.startswith("{") else []
        kibibytes, user, system = map(float, peak.read_text().split())
        return Cost(seconds, user + system, kibibytes / 1024,
                    {stage["stage"]: stage["seconds"] for stage in stages})


@contextmanager
def busy_processes(count: int) -> Iterator[None]:
    """Other work on the machine, which ends by itself should this script be killed."""
    spin = f"import os\nwhile os.getppid() == {os.getpid()}: sum(range(10**6))"
    others = [subprocess.Popen([sys.executable, "-c", spin]) for _ in range(count)]
    try:
        yield
    finally:
        for other in others:
            other.kill()
            other.wait()


def run_in_turn(commands: tuple[Command, Command], repeats: int, work: Path) -> list[list[Cost]]:
    runs: list[list[Cost]] = []
    while len(runs) < repeats and sum(a.seconds + b.seconds for a, b in runs) < 60:
        # Each side goes first in turn, since a run inherits the state that the last one left.
        step = -1 if len(runs) % 2 else 1
        runs.append([run_once(command, work) for command in commands[::step]][::step])
    return runs


def median(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs),
                statistics.median(cost.cpu_seconds for cost in costs),
                statistics.median(cost.mebibytes for cost in costs),
                {stage: statistics.median(cost.stages[stage] for cost in costs)
                 for stage in costs[0].stages})


def comparisons(inputs: Inputs) -> dict[str, tuple[str, Callable[[], tuple[Command, Command]]]]:
    """For each name, a title and the two commands, whose inputs are made only when asked for."""
    def over_copy(case: Case) -> tuple[Command, Command]:
        return roadspot(case), copy(case)

    def over(case: Case, other: Case) -> tuple[Command, Command]:
        return roadspot(case), roadspot(other)

    def over_threads(case: Case, first: int, second: int) -> tuple[Command, Command]:
        return over(case.but("--threads", str(first)), case.but("--threads", str(second)))

    city, australia = inputs.city, inputs.western_australia
    return {
        "city": ("Scale-1 city with zones / copy", lambda: over_copy(city())),
        "bogota": ("Bogotá / copy", lambda: over_copy(inputs.bogota())),
        "australia": ("Western Australia / copy", lambda: over_copy(australia())),
        "australia250": ("Western Australia, 250 m bandwidth / copy",
                         lambda: over_copy(australia().but("--bandwidth", "250"))),
        "scale10": ("Scale 10 / scale 1", lambda: over(city(10), city())),
        "million": ("1,000,000 accidents / 100,000",
                    lambda: over(city(1, 1000000), city(1, 100000))),
        "spot": ("100,000 accidents on one spot / spread out",
                 lambda: over(inputs.one_spot(), city(1, 100000))),
        "zones": ("5,000 zones / 18 zones", lambda: over(inputs.many_zones(), city())),
        "scale40": ("Scale 40 / copy", lambda: over_copy(city(40))),
        "threads": ("One thread / two, scale 1", lambda: over_threads(city(), 1, 2)),
        "threads10": ("One thread / two, scale 10", lambda: over_threads(city(10), 1, 2)),
        "busy": ("Scale-1 city / copy, beside two busy processes", lambda: over_copy(city())),
        "busy_threads": ("Two threads / one, beside two busy processes",
                         lambda: over_threads(city(), 2, 1)),
        "matern": ("Czech Matérn test / copy of the scale-1 city",
                   lambda: (roadspot(inputs.czech()), copy(city()))),
        "r": ("sf and spatstat / roadspot, one district",
              lambda: (spatstat(inputs.district()), roadspot(inputs.district()))),
    }


def print_stages(costs: dict[str, Cost]) -> None:
    print("\n| Seconds in | " + " | ".join(STAGES) + " |\n|---|" + "---|" * len(STAGES))
    for name, cost in costs.items():
        print(f"| {name} | " + " | ".join(f"{cost.stages[stage]:.3f}" for stage in STAGES) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="comparisons to run (default all): "
                        + " ".join(comparisons(Inputs(HERE))))
    parser.add_argument("--work", type=Path, default=HERE.parents[1] / "build" / "benchmark")
    parser.add_argument("--repeats", type=int, default=15, help="fewer once a case has taken 60 s")
    options = parser.parse_intermixed_args()
    options.work.mkdir(parents=True, exist_ok=True)
    known = comparisons(Inputs(options.work))
    if unknown := set(options.names) - set(known):
        parser.error(f"no comparison is called {', '.join(unknown)}")

    print("| Comparison | Time ratio | Seconds | CPU seconds | Peak MiB | Runs |\n"
          "|---|---|---|---|---|---|")
    ours = {}
    for name in options.names or known:
        try:
            title, commands = known[name][0], known[name][1]()
        except MissingData as missing:
            if options.names:
                sys.exit(f"{name} {missing}")
            print(f"Skipped {name}, which {missing}", file=sys.stderr)
            continue
        with busy_processes(2 if name.startswith("busy") else 0):
            runs = run_in_turn(commands, options.repeats, options.work)
        first, second = (median(list(side)) for side in zip(*runs))
        ratio = f"{first.seconds / second.seconds:.2f}"
        if name.startswith("threads"):
            one, two = (sum(cost.stages[s] for s in COMPUTING) for cost in (first, second))
            ratio += f" (computing stages {one / two:.2f})"
        print(f"| {title} | {ratio} | {first.seconds:.2f} / {second.seconds:.2f} | "
              f"{first.cpu_seconds:.2f} / {second.cpu_seconds:.2f} | "
              f"{first.mebibytes:.0f} / {second.mebibytes:.0f} | {len(runs)} |", flush=True)
        ours[name] = first if first.stages else second
    print_stages(ours)


if __name__ == "__main__":
    main()
