#!/usr/bin/python3
"""Measures the ranking on later accidents, planted roads and uniform patterns, as Markdown."""
import argparse
import json
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cases import Inputs

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "roadspot"
# A city's folder, and the options that name its files.
CITIES = {
    "Bogotá, 2015–22 sample → 2023": (
        "bogota", "--roads roads.zip --accidents siniestros_2015_2022_sample.csv "
                  "--backtest siniestros_2023.csv"),
    "Cambridge, 2014 → 2015–16": (
        "cambridge", "--roads centerlines.geojson --accidents crashes_2010_2016.csv "
                     "--since 2014-01-01 --backtest-from 2015-01-01"),
    "Medellín, 2016 → 2017": (
        "medellin", "--roads roads.zip --accidents Accidentalidad_2016.zip "
                    "--backtest Accidentalidad_2017.zip --snap-distance 30"),
}


def roadspot(*arguments: object, folder: Path | None = None) -> Any:
    result = subprocess.run([str(PROGRAM), *map(str, arguments), "--json", "--quiet"], check=False,
                            capture_output=True, text=True, cwd=folder)
    if result.returncode:
        raise SystemExit(result.stderr)
    return json.loads(result.stdout)


def query(path: Path, sql: str) -> Any:
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return np.array(database.execute(sql).fetchall())


@dataclass(frozen=True)
class Bench:
    inputs: Inputs
    runs: int

    @property
    def output(self) -> Path:
        return self.inputs.work / "hotspots.gpkg"

    @property
    def chicago(self) -> Path:
        return self.inputs.shared / "data" / "study" / "chicago.gpkg"

    def rank_simulated(self, roads: Path, seed: int, *components: str) -> Any:
        pattern = self.inputs.work / "pattern.gpkg"
        roadspot("simulate", "--roads", roads, "--seed", seed, "-o", pattern,
                 *(word for component in components for word in ("--add", component)))
        return roadspot("run", "--roads", roads, "--accidents", pattern, "-o", self.output)

    def cities(self) -> None:
        print("| Past → later | `risk` | `intensity` | Past counts |\n|---|---|---|---|")
        for title, (folder, options) in CITIES.items():
            roadspot("run", *options.split(), "-o", self.output,
                     folder=self.inputs.shared / "data" / folder)
            shares = query(self.output, "SELECT accident_share FROM backtest ORDER BY rowid")
            print(f"| {title} |", *(" / ".join(f"{share:.3f}" for share in method) + " |"
                                    for method in shares.reshape(3, 3)))

    def planted(self) -> None:
        print("| Uniform + planted accidents | Mean overlap |\n|---|---|")
        table = query(self.chicago, "SELECT table_name FROM gpkg_contents")[0, 0]
        is_planted = query(self.chicago, f'SELECT feature = 1 FROM "{table}" ORDER BY fid')[:, 0]
        for count in (300, 200):
            overlaps = []
            for seed in range(1, self.runs + 1):
                self.rank_simulated(self.chicago, seed, "1000", f"{count}:feature=1")
                row, length, hot = query(
                    self.output, "SELECT road_row - 1, length, hotspot NOT NULL FROM roads").T
                planted = is_planted[row.astype(int)]
                overlaps.append(length @ (planted * hot) / (length @ np.maximum(planted, hot)))
            print(f"| 1,000 + {count} | {np.mean(overlaps):.3f} |")

    def uniform(self) -> None:
        print("| Network | Accidents | Runs without a hotspot |\n|---|---|---|")
        for name, roads, count in (("chicago", self.chicago, 1000),
                                   ("synthetic city", self.inputs.city().roads, 11000)):
            clean = sum(self.rank_simulated(roads, seed, str(count))["hotspots"] == 0
                        for seed in range(1, self.runs + 1))
            print(f"| {name} | {count:,} | {clean} of {self.runs} |")


def main() -> None:
    parts = {"cities": Bench.cities, "planted": Bench.planted, "uniform": Bench.uniform}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder that holds data/ and tools/")
    parser.add_argument("--only", choices=parts, action="append", help="a part to run")
    parser.add_argument("--runs", type=int, default=100, help="patterns for each figure")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Inputs(arguments.shared.resolve(), Path(work)), arguments.runs)
        for part in arguments.only or parts:
            parts[part](bench)
            print(flush=True)


if __name__ == "__main__":
    main()
