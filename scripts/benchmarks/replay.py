#!/usr/bin/python3
"""Replays real accidents as a growing feed with a three-year window, and checks guards and ids.

A site is taken to be the same when its centre is, which owes nothing to the program's matching.
"""
import argparse
import csv
import gzip
import sqlite3
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

from osgeo import gdal

PROGRAM = Path(__file__).resolve().parents[2] / "build" / "roadspot"
STEPS = 60
WINDOW = timedelta(3 * 365 + 1)
Sites = dict[tuple[int, int], str]


@dataclass
class City:
    roads: str
    roads_where: str
    accidents: str
    date_field: str
    date_format: str
    ends: list[date]


CITIES = {
    "manhattan": City("centerlines_nyc.zip", "borough='Manhattan'", "crashes_2020_2023.csv.gz",
                      "CRASH DATE", "%m/%d/%Y",
                      [date(2023, 6, 1) + timedelta(i) for i in range(STEPS)]),
    "seattle": City("arterials.zip", "1=1", "collisions.csv.gz", "INCDATE", "%Y/%m/%d",
                    [date(2018 + i // 12, i % 12 + 1, 1) for i in range(STEPS)]),
}


def read_feed(city: City, folder: Path) -> tuple[list[str], list[tuple[date, list[str]]]]:
    with gzip.open(folder / city.accidents, "rt", encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    column = header.index(city.date_field)
    return header, [(datetime.strptime(row[column].split()[0], city.date_format).date(), row)
                    for row in rows]


def read_result(output: Path) -> tuple[Sites, list[str]]:
    with closing(sqlite3.connect(output)) as database:
        sites = database.execute("SELECT centre_x, centre_y, site_id FROM hotspots")
        return ({(round(x), round(y)): site_id for x, y, site_id in sites},
                [kind for kind, in database.execute("SELECT kind FROM changes")])


def replay(city: City, folder: Path, program: Path, scratch: Path) -> Counter[str]:
    roads, feed, output = scratch / "roads.gpkg", scratch / "feed.csv", scratch / "out.gpkg"
    gdal.VectorTranslate(str(roads), f"/vsizip/{folder / city.roads}", where=city.roads_where,
                         geometryType="PROMOTE_TO_MULTI")
    header, rows = read_feed(city, folder)
    counts: Counter[str] = Counter()
    last: Sites = {}
    ever: Sites = {}
    for end in city.ends:
        with feed.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *(row for day, row in rows if day < end)])
        done = subprocess.run(
            [str(program), "run", "--roads", str(roads), "--accidents", str(feed), "--threads", "1",
             "--since", str(end - WINDOW), "--previous", str(output), "-o", str(output)],
            capture_output=True, text=True, check=False)
        counts["runs"] += 1
        counts["unguarded runs"] += "were not compared" in done.stdout
        if done.returncode != 0 or "stopped growing" in done.stderr:
            counts["false alarms"] += 1
            print(end, done.stderr, file=sys.stderr)
            continue
        sites, kinds = read_result(output)
        counts.update(f"changes: {kind}" for kind in kinds)
        for centre in sites.keys() & ever.keys():
            what = "stayed" if centre in last else "returned"
            counts[f"sites that {what}"] += 1
            counts[f"sites that {what} under another id"] += sites[centre] != ever[centre]
        last = sites
        ever.update(sites)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="folder with one folder for each city")
    parser.add_argument("--city", action="append", choices=CITIES)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    options = parser.parse_args()
    gdal.UseExceptions()
    for name in options.city or CITIES:
        with tempfile.TemporaryDirectory() as scratch:
            counts = replay(CITIES[name], options.data / name, options.program, Path(scratch))
        counts["false alarms"] += 0
        print(name, *(f"  {what}: {count:,}" for what, count in sorted(counts.items())), sep="\n",
              flush=True)


if __name__ == "__main__":
    main()
