"""A synthetic grid town of 3 km by 3 km, for planting corridors and patterns."""
import csv
import json
import sqlite3
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from cities import run

BLOCK, BLOCKS = 150, 20
SIDE = BLOCK * BLOCKS
ORIGIN = 500000
CRS = "EPSG:32618"


def uniform(random: np.random.Generator, count: int) -> Any:
    along, across = random.uniform(0, SIDE, count), random.integers(0, BLOCKS + 1, count) * BLOCK
    return np.where(random.random((count, 1)) < 0.5, np.c_[along, across], np.c_[across, along])


def query(output: Path, sql: str) -> list[Any]:
    with closing(sqlite3.connect(output)) as database:
        return database.execute(sql).fetchall()


def run_town(folder: Path, positions: Any, **fields: Sequence[object]) -> Path:
    """Avenue n runs east at y = 150 n, and Street n north. Returns the output."""
    steps = range(ORIGIN, ORIGIN + SIDE + 1, BLOCK)
    roads = [{"type": "Feature", "properties": {"name": f"{kind} {n}"},
              "geometry": {"type": "LineString", "coordinates": [[a, at][::way] for a in steps]}}
             for kind, way in (("Avenue", 1), ("Street", -1)) for n, at in enumerate(steps)]
    (folder / "roads.geojson").write_text(json.dumps(
        {"type": "FeatureCollection", "features": roads,
         "crs": {"type": "name", "properties": {"name": CRS}}}), "utf-8")
    with open(folder / "accidents.csv", "w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows([["x", "y", *fields],
                                     *zip(*(positions + ORIGIN).T, *fields.values())])
    run("--roads", "roads.geojson", "--accidents", "accidents.csv", "--accidents-crs", CRS,
        "--threads", 1, "-o", "town.gpkg", folder=folder)
    return folder / "town.gpkg"
