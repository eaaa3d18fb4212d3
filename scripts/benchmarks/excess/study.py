#!/usr/bin/python3
"""Measures the excess-risk test on synthetic patterns on the Czech roads.

Each pattern goes through the program, which fits its regression and its clusters afresh.
The exit status is 1 when a figure misses its target.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import czech
import numpy as np
from osgeo import ogr
from patterns import Reals, read_roads, write_noise
from scipy.spatial import cKDTree

PLANTED_LENGTH, PLANTED_FACTOR = 3000, 5
REACH = 3 * czech.BANDWIDTH
SIMULATIONS = 10000
NOISE_SCALES = (500, 1000, 2000, 4000)


class Study:
    def __init__(self, options: argparse.Namespace, folder: Path) -> None:
        self.roads = read_roads(options.share)
        self.folder, self.output = folder, folder / "out.gpkg"
        self.random = np.random.default_rng(options.seed)
        self.size, self.radius = options.size, options.radius
        # What the test can mark depends on the simulations for each km of road.
        self.simulations = round(SIMULATIONS * options.share)
        print(f"{self.roads.lengths.sum() / 1000:.0f} km of road, "
              f"{self.roads.expected.sum():.0f} accidents expected")

    def clusters(self) -> Reals:
        return self.roads.matern(self.size, self.radius, self.random)

    def test(self, accidents: Reals, model: str, *options: object,
             simulations: int | None = None) -> Any:
        """The summary. The classifier plays no part here, so it gets the least work."""
        table = self.folder / "accidents.csv"
        np.savetxt(table, accidents, "%.3f", ",", header="x,y", comments="")
        command = czech.command(table, self.output, model, "--accidents-crs", "EPSG:5514", "--json",
                                "--k", 1, "--threads", 1, "--seed", self.random.integers(1, 2**31),
                                "--simulations", simulations or self.simulations,
                                "--roads-where", f"id IN ({','.join(map(str, self.roads.ids))})",
                                *options)
        result = subprocess.run(command, check=False, capture_output=True, text=True)
        if result.returncode != 0:
            sys.exit(result.stderr)
        return json.loads(result.stdout)

    def recovery(self, count: int) -> bool:
        fits = [self.test(self.clusters(), "matern", simulations=19) for _ in range(count)]
        passed = True
        for key, truth in (("cluster_size", self.size), ("cluster_radius", self.radius)):
            low, median, high = np.percentile([fit[key] for fit in fits], [25, 50, 75])
            print(f"{key}: truth {truth}, median {median:.1f} ({median / truth - 1:+.1%}), "
                  f"quartiles {low:.1f} and {high:.1f}, over {count} patterns")
            passed &= abs(median / truth - 1) <= 0.25
        return passed

    def verdicts(self, count: int) -> bool:
        """Adds a covariate of smooth noise, drawn afresh each time. The envelope plays no part."""
        raster, models = self.folder / "noise.tif", []
        for run in range(count):
            write_noise(raster, self.roads, NOISE_SCALES[run % len(NOISE_SCALES)], self.random)
            summary = self.test(self.clusters(), "matern", "--covariate", raster, simulations=19)
            models.append({row["term"]: row for row in summary["model"]})
        noise = [model["noise"] for model in models]
        alarms = [row["effect"] != "unclear" for row in noise]
        naive = sum(abs(row["estimate"]) > 1.96 * row["std_error"] for row in noise)
        traffic = sum(model["traffic"]["effect"] == "more" for model in models)
        print(f"verdicts: of {count} patterns, noise is significant in {sum(alarms)} "
              f"({naive} by the Poisson errors), and traffic in {traffic}")
        for first, scale in enumerate(NOISE_SCALES):
            print(f"noise smoothed over {scale} m:", sum(alarms[first::len(NOISE_SCALES)]))
        for term in ("cluster_size", "cluster_radius"):
            print(f"{term}, quartiles:",
                  np.percentile([model[term]["estimate"] for model in models], [25, 50, 75]))
        return bool(sum(alarms) <= 0.09 * count and traffic >= 0.95 * count)

    def false_alarms(self, count: int, model: str, draw: Callable[[], Reals]) -> bool:
        summaries = [self.test(draw(), model) for _ in range(count)]
        alarms = sum(summary["significant_locations"] > 0 for summary in summaries)
        warned = sum(any("K function" in text or "edge of" in text for text in summary["warnings"])
                     for summary in summaries)
        print(f"{model}: {alarms} of {count} null patterns have a significant location; "
              f"{warned} get a warning about the model")
        return bool(alarms <= 0.1 * count)

    def poisson(self, count: int) -> bool:
        return self.false_alarms(count, "poisson",
                                 lambda: self.roads.poisson(self.roads.expected, self.random))

    def matern(self, count: int) -> bool:
        return self.false_alarms(count, "matern", self.clusters)

    def flagged(self) -> Reals:
        source = ogr.Open(str(self.output))
        layer = source.GetLayerByName("envelope")
        layer.SetAttributeFilter("significant = 1")
        return np.array([piece.geometry().Centroid().GetPoint_2D()
                         for piece in layer]).reshape(-1, 2)

    def planted(self, count: int) -> bool:
        """Raises the rate on the first 3 km of a random segment that is at least as long."""
        roads = self.roads
        long_enough = np.flatnonzero(np.bincount(roads.segments, roads.lengths) >= PLANTED_LENGTH)
        usual, found, far_shares = [], [], []
        for segment in self.random.choice(long_enough, count):
            steps = np.flatnonzero(roads.segments == segment)
            steps = steps[np.cumsum(roads.lengths[steps]) <= PLANTED_LENGTH]
            expected = roads.expected.copy()
            expected[steps] *= PLANTED_FACTOR
            self.test(roads.poisson(expected, self.random), "poisson")
            gaps = cKDTree(roads.starts[steps]).query(self.flagged())[0]
            usual.append(roads.expected[steps].sum())
            found.append((gaps < czech.SPACING).any())
            far_shares.append((gaps > REACH).sum() / max(len(gaps), 1))
        print(f"planted: found in {sum(found)} of {count} patterns; on average "
              f"{np.mean(far_shares):.1%} of the flagged locations lie beyond {REACH} m of it")
        for word, outcome in (("found", True), ("missed", False)):
            print(f"usual accidents on the stretches {word}:",
                  np.sort(np.array(usual)[np.array(found) == outcome]).round())
        return bool(sum(found) >= 0.8 * count and np.mean(far_shares) <= 0.1)


def main() -> int:
    counts = {"recovery": 20, "poisson": 200, "matern": 200, "planted": 50, "verdicts": 200}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=counts)
    parser.add_argument("--patterns", type=int, help=f"default: {counts}")
    parser.add_argument("--share", type=float, default=1.0,
                        help="use this share of the roads and of the 10,000 simulations")
    parser.add_argument("--size", type=float, default=25.0, help="of the clusters")
    parser.add_argument("--radius", type=float, default=1250.0, help="of the clusters")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        study = Study(options, Path(folder))
        return 0 if getattr(study, options.part)(options.patterns or counts[options.part]) else 1


if __name__ == "__main__":
    sys.exit(main())
