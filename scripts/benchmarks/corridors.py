#!/usr/bin/python3
"""Measures the corridors on a synthetic town and on later accidents, as Markdown."""
import argparse
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import ogr

from cities import CITIES, run_city
from grid_town import BLOCK, ORIGIN, query, run_town, uniform

PLANTED_LENGTH = 2000


def planted_overlap(output: Path, west: float) -> tuple[int, float]:
    """The corridors on the planted road, and the first one's intersection over union with it."""
    y = ORIGIN + 10 * BLOCK
    road = ogr.CreateGeometryFromWkt(
        f"LINESTRING({ORIGIN + west} {y},{ORIGIN + west + PLANTED_LENGTH} {y})").Buffer(0.01)
    source = ogr.Open(str(output))
    shapes = [(row.geometry().Intersection(road).Length(), row.geometry().Length())
              for row in source.GetLayer("corridors")]
    hits = [common / (length + PLANTED_LENGTH - common) for common, length in shapes if common > 1]
    return len(hits), hits[0] if hits else 0


def planted(folder: Path, runs: int) -> None:
    print("| Background | Planted | One row | Mean overlap | Least overlap | Other corridors |")
    print("|---|---|---|---|---|---|")
    for background, extra in ((200, 40), (1000, 80), (1000, 300), (4000, 200)):
        results = []
        for seed in range(runs):
            random = np.random.default_rng(seed)
            west = random.uniform(300, 700)
            road = np.c_[west + random.uniform(0, PLANTED_LENGTH, extra), [10 * BLOCK] * extra]
            output = run_town(folder, np.r_[uniform(random, background), road])
            rows, overlap = planted_overlap(output, west)
            total = len(query(output, "SELECT 1 FROM corridors"))
            results.append((rows == 1, overlap, total - rows))
        whole, overlaps, others = np.array(results).T
        print(f"| {background:,} | {extra} | {whole.sum():.0f} of {runs} | {overlaps.mean():.2f} "
              f"| {overlaps.min():.2f} | {others.sum():.0f} |")


def without_any(folder: Path, runs: int) -> None:
    for count in (200, 1000, 4000):
        clean = sum(not query(run_town(folder, uniform(np.random.default_rng(seed), count)),
                              "SELECT 1 FROM corridors") for seed in range(runs))
        print(f"{count:,} uniform accidents: no corridor in {clean} of {runs} runs")


def later(folder: Path, data: Path) -> None:
    print("| City | km | Model | Window | Window by count | Over window | Median length, m |")
    print("|---|---|---|---|---|---|---|")
    output, total, lengths = folder / "city.gpkg", np.zeros(4), []

    def print_row(name: str, row: NDArray[np.float64], own: list[float]) -> None:
        print(f"| {name} |", " | ".join(f"{x:,.0f}" for x in row),
              f"| {row[1] / row[2]:.2f} | {np.median(own):,.0f} |")

    for city in CITIES:
        run_city(data, city, output)
        scores = query(output, "SELECT length / 1000, accidents FROM list_backtest "
                               "WHERE list = 'corridors' ORDER BY method")
        row = np.array([scores[0][0], *(caught for _, caught in scores)])
        own = [length for (length,) in query(output, "SELECT length FROM corridors")]
        print_row(city, row, own)
        total += row
        lengths += own
    print_row("All", total, lengths)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder that holds the cities")
    parser.add_argument("--runs", type=int, default=20, help="for each synthetic case")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if arguments.runs:
            planted(Path(name), arguments.runs)
            without_any(Path(name), arguments.runs)
        if arguments.data:
            later(Path(name), arguments.data.resolve())


if __name__ == "__main__":
    main()
