#!/usr/bin/python3
"""Measures how many accidents end on the street that they name, without and with the names.

    street_names.py PROGRAM DATA

Names are compared here by a plain rule of their own, not by the program's. An accident counts when
a road of its street's name is within 50 m. It is right on such a road, or within 15 m of a junction
of one. Some accidents that a name moved are listed, to be looked at.
"""
import argparse
import re
import subprocess
import tempfile
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr, osr
from scipy.spatial import cKDTree

REACH, JUNCTION, STEP, LISTED = 50.0, 15.0, 2.0, 20
DROPPED = set("r rua av avenida estr estrada trav travessa pca praca lg largo de da do dos "
              "das e dr doutor prof professor cel coronel gen general".split())
WITHOUT_AND_WITH: list[list[str]] = [["--street-field", "none"], []]
SPELT = {"st": "saint"}
Point = tuple[float, float]
Row = dict[str, Any]


def key(name: str | None) -> str:
    plain = unicodedata.normalize("NFKD", name or "").encode("ascii", "ignore").decode().lower()
    words = re.findall(r"\w+", plain)
    return " ".join(SPELT.get(word, word) for word in words if word not in DROPPED)


def read_streets(result: ogr.DataSource) -> tuple[dict[str, Any], dict[str, Any], dict[int, str]]:
    """By name, a tree of points along the street and one of its junctions; and each road's name."""
    along: dict[str, list[Point]] = defaultdict(list)
    ends: dict[str, set[Point]] = defaultdict(set)
    names = {}
    degrees: Counter[Point] = Counter()
    for piece in result.GetLayer("roads"):
        line, name = piece.GetGeometryRef(), key(piece["name"])
        names[piece["road_row"]] = piece["name"]
        line.Segmentize(STEP)
        points = line.GetPoints()
        along[name] += points
        ends[name] |= {points[0], points[-1]}
        degrees.update([points[0], points[-1]])
    far = [(0.0, 0.0)]
    return ({name: cKDTree(points) for name, points in along.items() if name},
            {name: cKDTree([at for at in points if degrees[at] > 2] + far)
             for name, points in ends.items()},
            names)


def judge(path: Path, field: str) -> dict[int, Row]:
    result = ogr.Open(str(path))
    streets, junctions, names = read_streets(result)
    layer = result.GetLayer("accidents")
    degrees = osr.SpatialReference()
    degrees.SetFromUserInput("OGC:CRS84")
    route = osr.CoordinateTransformation(degrees, layer.GetSpatialRef())
    layer.SetAttributeFilter("status = 'ok'")
    judged = {}
    for row in layer:
        name = key(row[field])
        stated = route.TransformPoint(float(row["LONGITUDE"]), float(row["LATITUDE"]))[:2]
        if name not in streets or streets[name].query(stated)[0] > REACH:
            continue
        road = names[row["road_row"]]
        at_junction = junctions[name].query(row.GetGeometryRef().GetPoint_2D())[0] <= JUNCTION
        judged[row["source_row"]] = {"right": key(road) == name or at_junction, "road": road,
                                     "street": row[field], "distance": row["snap_distance"]}
    return judged


def measure(program: Path, options: list[str | Path], field: str) -> None:
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for extra in WITHOUT_AND_WITH:
            output = Path(folder) / f"{len(extra)}.gpkg"
            subprocess.run([program, "run", *options, *extra, "--k", "5", "-o", output], check=True,
                           capture_output=True)
            runs.append(judge(output, field))
    before, after = runs
    print(f"{field}: {len(after):,} accidents; right before, and after:",
          *(f"{np.mean([row['right'] for row in run.values()]):.1%}" for run in runs))
    moved = [i for i in sorted(after)
             if i in before and after[i]["distance"] > before[i]["distance"] + 5]
    for i in np.random.default_rng(1).permutation(moved)[:LISTED]:
        print(f"  {after[i]['street']}:", " -> ".join(
            f"{run[i]['road']} ({run[i]['distance']:.0f} m)" for run in runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("data", type=Path, help="the folder of porto_alegre and manhattan")
    args = parser.parse_args()
    porto, manhattan = args.data / "porto_alegre", args.data / "manhattan"
    measure(args.program, ["--roads", porto / "roads.osm.pbf",
                           "--accidents", porto / "acidentes-2013.csv.gz",
                           "--accidents", porto / "acidentes-2014.csv.gz"], "LOG1")
    measure(args.program, ["--roads", manhattan / "centerlines_nyc.zip",
                           "--roads-where", "borough='Manhattan'",
                           "--accidents", manhattan / "crashes_2022_2023_portal.csv.gz"],
            "ON STREET NAME")


if __name__ == "__main__":
    main()
