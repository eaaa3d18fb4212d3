#!/usr/bin/python3
"""Repeats the published simulation studies, and prints our rates beside theirs as Markdown.

The exit status is 1 when a design falls more than 0.06 below the published TPR - FPR.
"""
import argparse
import csv
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import ogr

from library import Floats, classify

ALLOWED_SHORTFALL = 0.06
K_CHOICES = {"k5": "5", "k10": "10", "auto": "auto"}
# The column with a component's expected count, the field of its roads, and whether it is a feature.
COMPONENTS = [("n_clutter", None, False), ("n_nested", "nested", False),
              ("n_feature", "feature", True), ("n_feature2", "feature2", True)]
PLANAR_PUBLISHED = {"10": "0.960 / 0.429", "20": "0.970 / 0.419", "30": "0.972 / 0.427", "auto": ""}

Design = dict[str, str]
Flags = NDArray[np.bool_]


@dataclass
class Network:
    segments: Floats
    marks: dict[str, Flags]
    has_crs: bool


@cache
def read_network(path: Path) -> Network:
    source = ogr.Open(str(path))
    layer = source.GetLayer()
    segments, rows = [], []
    for feature in layer:
        points = feature.geometry().GetPoints()
        for start, end in zip(points, points[1:]):
            segments.append((*start[:2], *end[:2]))
            rows.append(feature.items())
    marks = {field: np.array([row[field] == 1 for row in rows]) for field in rows[0]}
    return Network(np.array(segments), marks, bool(layer.GetSpatialRef().IsProjected()))


def draw(random: np.random.Generator, segments: Floats, mean: float) -> Floats:
    """A Poisson pattern that is uniform on the segments."""
    start, end = segments[:, :2], segments[:, 2:]
    lengths = np.hypot(*(end - start).T)
    chosen = random.choice(len(segments), random.poisson(mean), p=lengths / lengths.sum())
    points: Floats = start[chosen] + (end - start)[chosen] * random.random((len(chosen), 1))
    return points


def rates(scores: Floats, truth: Flags) -> list[float]:
    """TPR, FPR and accuracy."""
    called = scores > 0.5
    return [called[truth].mean(), called[~truth].mean(), (called == truth).mean()]


def run_design(design: Design, folder: Path, patterns: int, seed: int) -> dict[str, Floats]:
    """For each choice of K, a row per pattern of TPR, FPR, accuracy and K."""
    network = read_network(folder / f"{design['network']}.gpkg")
    results: dict[str, list[list[float]]] = {choice: [] for choice in K_CHOICES}
    for pattern in range(patterns):
        random = np.random.default_rng([seed, int(design["table"]), int(design["design"]), pattern])
        parts = [(draw(random, network.segments[network.marks[field] if field else slice(None)],
                       float(design[count])), is_feature)
                 for count, field, is_feature in COMPONENTS if float(design[count])]
        points = np.vstack([part for part, _ in parts])
        truth = np.concatenate([np.full(len(part), is_feature) for part, is_feature in parts])
        for choice, k in K_CHOICES.items():
            # Arrays have no CRS, so the tolerance that `run` would take is given by hand.
            scores, used_k = classify(network.segments, points, {
                "k": k, "threads": 1, "join-tolerance": int(network.has_crs)})
            results[choice].append([*rates(scores, truth), used_k])
    return {choice: np.array(rows) for choice, rows in results.items()}


def print_design(design: Design, results: dict[str, Floats]) -> dict[str, float]:
    """Prints one row, and returns by how much TPR - FPR exceeds the published value."""
    cells, gains = [f"{design['table']}.{design['design']} {design['network']}"], {}
    for choice, rows in results.items():
        ours = rows.mean(axis=0)[:3]
        theirs = [float(design[f"{rate}_{choice}"]) for rate in ("tpr", "fpr", "acc")]
        gains[choice] = ours[0] - ours[1] - (theirs[0] - theirs[1])
        cells.append("{:.2f} {:.2f} {:.2f} ({:.2f} {:.2f} {:.2f}) {:+.3f}".format(
            *ours, *theirs, gains[choice]))
    ks = results["auto"][:, 3]
    cells.append(f"{ks.mean():.1f} ± {ks.std():.1f} "
                 f"({float(design['k_mean']):.1f} ± {float(design['k_sd']):.1f})")
    print("| " + " | ".join(cells) + " |", flush=True)
    return gains


def run_planar(k: str, patterns: int, seed: int) -> str:
    results: dict[int, list[list[float]]] = {1: [], 2: []}
    for pattern in range(patterns):
        random = np.random.default_rng([seed, 0, 0, pattern])
        clutter = random.random((random.poisson(300), 2))
        points = np.vstack([clutter, random.random((random.poisson(150), 2)) / 2])
        for passes, rows in results.items():
            scores, _ = classify(np.empty((0, 4)), points,
                                 {"metric": "planar", "k": k, "passes": passes, "threads": 1})
            rows.append(rates(scores, np.arange(len(points)) >= len(clutter)))
    cells = ["{:.3f} / {:.3f} / {:.3f}".format(*np.mean(rows, axis=0)) for rows in results.values()]
    return f"| {k} | {PLANAR_PUBLISHED[k]} | {cells[0]} | {cells[1]} |"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help="folder with chicago.gpkg and the others")
    parser.add_argument("--published", type=Path, help="the designs and their published rates "
                        "(default NETWORKS/../../reference/published_rates.csv)")
    parser.add_argument("--patterns", type=int, default=100)
    parser.add_argument("--designs", nargs="+", metavar="TABLE.DESIGN", help="default all")
    parser.add_argument("--seed", type=int, default=1)
    return parser.parse_args()


def main() -> int:
    ogr.UseExceptions()
    options, started = parse_arguments(), time.monotonic()
    published = options.published or options.networks / "../../reference/published_rates.csv"
    with open(published, newline="", encoding="utf-8") as file:
        designs = [row for row in csv.DictReader(file)
                   if not options.designs or f"{row['table']}.{row['design']}" in options.designs]
    sizes = {"patterns": options.patterns, "seed": options.seed}
    print("Each cell: TPR FPR accuracy (published), and our TPR - FPR minus theirs.\n\n"
          "| Design | K = 5 | K = 10 | Automatic K | K (published) |\n|---|---|---|---|---|")
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(run_design, folder=options.networks, **sizes), designs)
        gains = [print_design(design, result) for design, result in zip(designs, results)]
        print("\n| Planar K | Published TPR / FPR | One pass: TPR / FPR / accuracy | Two passes |"
              "\n|---|---|---|---|")
        print(*pool.map(partial(run_planar, **sizes), PLANAR_PUBLISHED), sep="\n", end="\n\n")
    for choice in K_CHOICES:
        values = [gain[choice] for gain in gains]
        print(f"{choice}: mean gain {np.mean(values):+.3f}, worst {min(values):+.3f}")
    print(f"{len(designs)} designs in {time.monotonic() - started:.0f} s")
    return int(min(min(gain.values()) for gain in gains) < -ALLOWED_SHORTFALL)


if __name__ == "__main__":
    sys.exit(main())
