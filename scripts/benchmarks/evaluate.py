#!/usr/bin/python3
"""Tests `roadspot evaluate` on works that never happened, in seven real cities, as Markdown.

Each study takes every second one of the 60 worst circles of the first half of a city's accidents,
and calls them treated on the middle date.
"""
import argparse
import csv
import heapq
import json
import resource
import shlex
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from scipy.spatial import cKDTree

from cases import Inputs
from cities import CITIES, run

ogr.UseExceptions()
RADIUS, WORST = 50, 60


def write_points(path: Path, points: Any, days: Any) -> Path:
    with open(path, "w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows([["x", "y", "date"], *zip(*points.T.round(7).tolist(),
                                                              days.astype(str).tolist())])
    return path


def worst_circles(points: Any, random: np.random.Generator) -> Any:
    """Again and again, the circle around an accident that holds most of those not yet covered."""
    centres = random.permutation(np.unique(points.round(1), axis=0))
    tree, left = cKDTree(points), np.ones(len(points), bool)
    queue = sorted(zip((-tree.query_ball_point(centres, RADIUS, return_length=True)).tolist(),
                       range(len(centres))))
    chosen: list[int] = []
    while queue and len(chosen) < WORST:
        stale, index = heapq.heappop(queue)
        inside = tree.query_ball_point(centres[index], RADIUS)
        if left[inside].sum() < -stale:
            heapq.heappush(queue, (-left[inside].sum(), index))
        else:
            chosen.append(index)
            left[inside] = False
    return centres[chosen]


@dataclass(frozen=True)
class City:
    folder: Path
    road_options: list[str]
    crs: str
    points: Any
    days: Any

    def only(self, kept: Any) -> "City":
        return replace(self, points=self.points[kept], days=self.days[kept])


def load(data: Path, name: str, work: Path) -> City:
    """All the city's dated accidents, where a run puts them."""
    words = shlex.split(CITIES[name].replace("--backtest ", "--accidents "))
    pairs = [pair for pair in zip(words[::2], words[1::2]) if pair[0] != "--backtest-from"]
    cache = work / f"{name}.npz"
    if not cache.exists():
        summary = run(*sum(pairs, ()), "--threads", 1, "-o", work / "run.gpkg", folder=data / name)
        source = ogr.Open(str(work / "run.gpkg"))
        used = [(row.geometry().GetPoint_2D(), row["when_date"].replace("/", "-"))
                for row in source.GetLayer("accidents")
                if row["status"] == "ok" and row["when_date"]]
        np.savez(cache, crs=summary["crs"], points=[point for point, _ in used],
                 days=np.array([day for _, day in used], "datetime64[D]"))
    kept = np.load(cache)
    return City(data / name, [word for pair in pairs if pair[0].startswith("--roads")
                              for word in pair], str(kept["crs"]), kept["points"], kept["days"])


@dataclass(frozen=True)
class Study:
    city: City
    sites: Any
    date: Any

    def thinned(self, share: float, random: np.random.Generator, everywhere: bool) -> "Study":
        """Without that share of the later accidents, at the sites or everywhere."""
        hit = (self.city.days > self.date) & (random.random(len(self.city.days)) < share)
        hit &= everywhere | (cKDTree(self.sites).query(self.city.points)[0] <= RADIUS)
        return replace(self, city=self.city.only(~hit))

    def cut_short(self, everywhere: bool) -> "Study":
        """The records stop halfway through the time after: all, or those west of the middle."""
        days, east = self.city.days, self.city.points[:, 0]
        lost = days > self.date + (days.max() - self.date) // 2
        return replace(self, city=self.city.only(~(lost & (everywhere | (east < np.median(east))))))

    def evaluate(self, work: Path, *options: object) -> Any:
        """The row (all) of `effects`, with the run's warnings."""
        city = self.city
        summary = run(
            *city.road_options, "--crs", city.crs, "--keep-fallbacks", "--threads", 1, *options,
            "--accidents", write_points(work / "accidents.csv", city.points, city.days),
            "--treatments", write_points(work / "works.csv", self.sites,
                                         np.full(len(self.sites), self.date)),
            "--accidents-crs", city.crs, "--treatments-crs", city.crs, "-o", work / "out.gpkg",
            folder=city.folder, command="evaluate")
        return {**summary["effects"][-1], "warnings": summary["warnings"]}


def plan(city: City, seed: int | None) -> Study:
    """With the dates shuffled, unless `seed` is None."""
    random = np.random.default_rng(seed or 0)
    city = replace(city, days=random.permutation(city.days)) if seed else city
    date = np.sort(city.days)[len(city.days) // 2]
    return Study(city, worst_circles(city.points[city.days < date], random)[1::2], date)


def mean(results: list[Any], field: str) -> str:
    return f"{np.mean([result[field] for result in results]):.2f}"


def holding(results: list[Any], truth: float) -> str:
    held = sum(result["effect_low"] <= truth <= result["effect_high"] for result in results)
    return f"{held} of {len(results)}"


def doubted(result: Any) -> bool:
    return any(sign in warning for warning in result["warnings"]
               for sign in ("placebo is not near 1", "records"))


def interval(result: Any) -> str:
    return (f"{result['effect']:.2f} ({result['effect_low']:.2f}–{result['effect_high']:.2f})"
            + ", warned" * doubted(result))


@dataclass(frozen=True)
class Bench:
    cities: dict[str, City]
    work: Path
    seeds: range

    def in_circles(self, study: Study) -> Any:
        return study.evaluate(self.work, "--treatment-radius", RADIUS)

    def shuffled(self, removed: float = 0, circles: bool = True) -> None:
        print(f"| City | Effect | Intervals that hold {1 - removed:g} | Naive | Nearby "
              "| Its own placebo | Warned |\n|---|---|---|---|---|---|---|")
        for name, city in self.cities.items():
            studies = (plan(city, seed).thinned(removed, np.random.default_rng([seed, 1]), False)
                       for seed in self.seeds)
            results = [self.in_circles(study) if circles else study.evaluate(self.work)
                       for study in studies]
            print(f"| {name}", mean(results, "effect"), holding(results, 1 - removed),
                  *(mean(results, f"{kind}_effect") for kind in ("naive", "nearby", "placebo")),
                  f"{sum(map(doubted, results))} |", sep=" | ", flush=True)

    def real_dates(self) -> None:
        print("| City | Date | Effect | Naive | Its own placebo |\n|---|---|---|---|---|")
        for name, city in self.cities.items():
            study = plan(city, None)
            result = self.in_circles(study)
            print(f"| {name} | {study.date} | {interval(result)} | {result['naive_effect']:.2f} "
                  f"| {result['placebo_effect']:.2f} |", flush=True)

    def faults(self) -> None:
        print("| City | Whole records | 40% fewer everywhere | Records stop early "
              "| They stop in the west |\n|---|---|---|---|---|")
        for name, city in self.cities.items():
            study = plan(city, self.seeds[0])
            studies = (study, study.thinned(0.4, np.random.default_rng(0), True),
                       study.cut_short(True), study.cut_short(False))
            print(f"| {name} |", *(interval(self.in_circles(one)) + " |" for one in studies),
                  flush=True)

    def speed(self) -> None:
        """1,000 treatments at accidents, on as many dates over four of six years."""
        case, random = Inputs(self.work).city(), np.random.default_rng(1)
        text = subprocess.run(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", case.accidents],
                              capture_output=True, check=True).stdout
        points = np.array([row["geometry"]["coordinates"] for row in json.loads(text)["features"]])
        start = np.datetime64("2018-01-01")
        accidents = write_points(self.work / "accidents.csv", points,
                                 start + random.integers(0, 6 * 365, len(points)))
        works = write_points(self.work / "works.csv", random.permutation(points)[:1000],
                             start + random.integers(365, 5 * 365, 1000))
        shared = ["--roads", case.roads, "--accidents", accidents, "--threads", 1,
                  "-o", self.work / "out.gpkg"]
        print("| CPU seconds | `run` | `evaluate` | Ratio |\n|---|---|---|---|")
        reports: dict[str, list[str]] = {"Plain": [], "With `--report`": ["--report", "out.html"]}
        for label, report in reports.items():
            plain = cpu_seconds(self.work, "run", *shared, *report)
            study = cpu_seconds(self.work, "evaluate", *shared, *report, "--treatments", works)
            print(f"| {label} | {plain:.2f} | {study:.2f} | {study / plain:.1f} |")


def cpu_seconds(folder: Path, command: str, *arguments: object) -> float:
    """The least of three runs."""
    spent = []
    for _ in range(3):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        run(*arguments, folder=folder, command=command)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        spent.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(spent)


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        "placebo": Bench.shuffled, "removed": lambda bench: bench.shuffled(0.3),
        "sites": lambda bench: bench.shuffled(circles=False), "real": Bench.real_dates,
        "faults": Bench.faults, "speed": Bench.speed}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds the cities' folders")
    parser.add_argument("--only", choices=parts, action="append", help="a part to run")
    parser.add_argument("--city", choices=CITIES, action="append", help="default: all")
    parser.add_argument("--shuffles", type=int, default=20)
    parser.add_argument("--work", type=Path, help="keeps the prepared inputs between calls")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        work = (arguments.work or Path(scratch)).resolve()
        work.mkdir(exist_ok=True)
        cities = {name: load(arguments.data.resolve(), name, work)
                  for name in arguments.city or CITIES}
        for part in arguments.only or parts:
            parts[part](Bench(cities, work, range(1, arguments.shuffles + 1)))
            print()


if __name__ == "__main__":
    main()
