#!/usr/bin/python3
"""Measures the list of sites on later accidents, planted roads and uniform patterns, as Markdown.

It needs the real data that docs/data.md describes.
"""
import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from scipy.spatial import cKDTree

from cases import Inputs, real_data
from cities import CITIES, PROGRAM, run, run_city
from grid_town import query

FOCUSES = (
    ("severe", "seattle", "SEVERITYCODE IN ('2b','3')"),
    ("severe", "porto_alegre", "FATAIS > 0 OR FERIDOS_GR > 0"),
    ("pedestrian", "manhattan", "pedestrian"),
    ("pedestrian", "seattle", "PEDCOUNT > 0"),
    ("pedestrian", "porto_alegre", "TIPO_ACID = 'ATROPELAMENTO'"),
)
SIZES, SEEDS, SAME_SITE = (10, 25, 50, 100), 5, 50  # The last in metres.


def title(city: str) -> str:
    return city.replace("_", " ").title()


def table(path: Path, sql: str) -> Any:
    return np.array(query(path, sql))


def caught(output: Path, method: str) -> Any:
    """For each of SIZES. The last size that was scored stands in for the larger ones."""
    found = table(output, "SELECT accidents FROM list_backtest WHERE list = 'hotspots' "
                          f"AND method = '{method}' ORDER BY size")[:, 0]
    return np.pad(found, (0, len(SIZES) - len(found)), "edge")


def print_ratios(name: str, ratios: list[Any]) -> None:
    pooled = np.exp(np.log(ratios).mean(axis=0))
    print(f"| {name} |", *(f"{ratio:.2f} |" for ratio in pooled), f"{pooled.mean():.2f} |")


def print_scores(name: str, ours: Any, theirs: Any) -> Any:
    ratios = (ours + 1) / (theirs + 1)
    print(f"| {name} |", *(f"{a:,.0f} / {b:,.0f} |" for a, b in zip(ours, theirs)),
          f"{ratios.mean():.2f} |")
    return ratios


@dataclass(frozen=True)
class Bench:
    work: Path
    runs: int

    @property
    def output(self) -> Path:
        return self.work / "hotspots.gpkg"

    def run_city(self, city: str, *options: object) -> Any:
        return run_city(real_data(city).parent, city, self.output, *options)

    def cities(self) -> None:
        print("| City | First 10 | 25 | 50 | 100 | List over counting |\n|---|---|---|---|---|---|")
        ratios, shares = [], {}
        for city in CITIES:
            self.run_city(city)
            ratios.append(print_scores(title(city), caught(self.output, "model"),
                                       caught(self.output, "counting")))
            shares[city] = table(self.output, "SELECT accident_share FROM backtest ORDER BY rowid")
        print_ratios("All, as a ratio", ratios)
        print("\n| City | `risk` | `intensity` | Past counts |\n|---|---|---|---|")
        for city, found in shares.items():
            print(f"| {title(city)} |", *(" / ".join(f"{share:.0%}" for share in method) + " |"
                                          for method in found.reshape(3, 3)))

    def focus(self) -> None:
        print("| Kind, city | First 10 | 25 | 50 | 100 | List over counting |")
        print("|---|---|---|---|---|---|")
        ratios: dict[str, list[Any]] = {}
        for kind, city, condition in FOCUSES:
            self.run_city(city, "--focus", condition)
            ours = caught(self.output, "model")
            ratios.setdefault(f"{kind}, over counting that kind", []).append(
                print_scores(f"{kind}, {title(city)}", ours, caught(self.output, "counting")))
            ratios.setdefault(f"{kind}, over counting all", []).append(
                (ours + 1) / (caught(self.output, "counting_all") + 1))
        for name, each in ratios.items():
            print_ratios(name, each)

    def forecasts(self) -> None:
        """The earlier half of the fitted accidents forecasts the later half."""
        print("| City | Inside the range | Observed over predicted |\n|---|---|---|")
        totals = np.zeros(4)
        for city in CITIES:
            row = self.forecast(city)
            totals += row
            print(f"| {title(city)} | {row[0] / row[1]:.0%} | {row[2] / row[3]:.2f} |")
        print(f"| All | {totals[0] / totals[1]:.0%} | {totals[2] / totals[3]:.2f} |")

    def forecast(self, city: str) -> Any:
        """Sites inside their range, sites, and their observed and predicted accidents."""
        self.run_city(city)
        days = [day for (day,) in query(
            self.output, "SELECT when_date FROM accidents WHERE status = 'ok' ORDER BY 1")]
        middle = np.datetime64(days[len(days) // 2][:10])
        source = ogr.Open(str(self.output))
        layer = source.GetLayer("accidents")
        layer.SetAttributeFilter(f"status = 'ok' AND when_date >= '{middle}'")
        later = np.array([row.geometry().GetPoint_2D() for row in layer])
        del layer, source
        self.run_city(city, "--until", middle - 1)
        change = len(later) / query(self.output,
                                    "SELECT count(*) FROM accidents WHERE status = 'ok'")[0][0]
        source = ogr.Open(str(self.output))
        layer = source.GetLayer("hotspots")
        layer.SetAttributeFilter("rank <= 100")
        tree, total = cKDTree(later), np.zeros(4)
        for site in layer:
            road = site.geometry().Buffer(0.05)
            near = later[tree.query_ball_point((site["centre_x"], site["centre_y"]), 400)]
            count = sum(road.Contains(ogr.CreateGeometryFromWkt(f"POINT({x} {y})"))
                        for x, y in near)
            total += (site["predicted_low"] <= count <= site["predicted_high"], 1, count,
                      site["predicted"] * change)
        return total

    def seeds(self) -> None:
        print(f"| City | Of the first 50 sites, in all of {SEEDS} seeds |\n|---|---|")
        for city in CITIES:
            lists = []
            for seed in range(1, SEEDS + 1):
                self.run_city(city, "--seed", seed)
                lists.append(table(self.output,
                                   "SELECT centre_x, centre_y FROM hotspots WHERE rank <= 50"))
            kept = np.all([cKDTree(other).query(lists[0])[0] < SAME_SITE for other in lists], 0)
            print(f"| {title(city)} | {kept.sum()} of {len(kept)} |")

    def rank_simulated(self, roads: Path, seed: int, *components: str) -> Any:
        pattern = self.work / "pattern.gpkg"
        subprocess.run([PROGRAM, "simulate", "--roads", roads, "--seed", str(seed), "--quiet",
                        "-o", pattern, *(f"--add={part}" for part in components)], check=True)
        return run("--roads", roads, "--accidents", pattern, "-o", self.output)

    def planted(self) -> None:
        print("| Uniform + planted accidents | Mean overlap |\n|---|---|")
        chicago = real_data("study") / "chicago.gpkg"
        layer = table(chicago, "SELECT table_name FROM gpkg_contents")[0, 0]
        is_planted = table(chicago, f'SELECT feature = 1 FROM "{layer}" ORDER BY fid')[:, 0]
        for count in (300, 200):
            overlaps = []
            for seed in range(1, self.runs + 1):
                self.rank_simulated(chicago, seed, "1000", f"{count}:feature=1")
                row, length, hot = table(
                    self.output, "SELECT road_row - 1, length, hotspot NOT NULL FROM roads").T
                planted = is_planted[row.astype(int)]
                overlaps.append(length @ (planted * hot) / (length @ np.maximum(planted, hot)))
            print(f"| 1,000 + {count} | {np.mean(overlaps):.3f} |")

    def uniform(self) -> None:
        print("| Network | Accidents | Runs without a hotspot |\n|---|---|---|")
        for name, roads, count in (("chicago", real_data("study") / "chicago.gpkg", 1000),
                                   ("synthetic city", Inputs(self.work).city().roads, 11000)):
            clean = sum(self.rank_simulated(roads, seed, str(count))["hotspots"] == 0
                        for seed in range(1, self.runs + 1))
            print(f"| {name} | {count:,} | {clean} of {self.runs} |")


def main() -> None:
    parts = ("cities", "focus", "forecasts", "seeds", "planted", "uniform")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, action="append", help="a part to run")
    parser.add_argument("--runs", type=int, default=50, help="synthetic patterns for each figure")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Path(work), arguments.runs)
        for part in arguments.only or parts:
            getattr(bench, part)()
            print(flush=True)


if __name__ == "__main__":
    main()
