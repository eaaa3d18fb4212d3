#!/usr/bin/python3
"""Writes a synthetic city with planted high-risk roads.

Scale 1 is the size of Bogotá's published road network: about 248,000 segments, 8,200 km,
18 districts and 11,000 accidents. The files are roads.shp, accidents.gpkg (in degrees) and
districts.gpkg. The fields `planted` hold the truth.
"""
import argparse
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import ogr, osr
from scipy.spatial import cKDTree

ogr.UseExceptions()
Reals = NDArray[np.float64]

JUNCTIONS_A_SIDE, DISTRICTS, ACCIDENTS = 226, 18, 11000  # At scale 1.
UTM, DEGREES = 32618, 4326
ORIGIN = np.array([590000.0, 495000.0])
BLOCK, JUNCTION_JITTER, BEND, POSITION_ERROR, MARGIN = 97.0, 11, 2, 3, 50  # In metres.
STREETS_AN_AVENUE, BLOCKS_A_PLANTING = 8, 12
BUILT_SHARE = 0.785  # Of the blocks of side streets.
PLANTED_SHARE_OF_AVENUES, PLANTED_SHARE_OF_ACCIDENTS = 0.25, 0.4
NEIGHBOURS = 40  # More than any Voronoi cell has.


@dataclass
class Roads:
    junctions: Reals
    lines: Reals  # Four vertices for each block.
    planted: NDArray[np.int64]
    streets: NDArray[np.int64]


def crs(code: int) -> osr.SpatialReference:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(code)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def write(path: Path, code: int, kind: int, fields: dict[str, int],
          rows: Iterable[tuple[Any, ...]]) -> None:
    driver = ogr.GetDriverByName("GPKG" if path.suffix == ".gpkg" else "ESRI Shapefile")
    if path.exists():
        driver.DeleteDataSource(str(path))
    target = driver.CreateDataSource(str(path))
    layer = target.CreateLayer(path.stem, crs(code), kind)
    for name, field_type in fields.items():
        layer.CreateField(ogr.FieldDefn(name, field_type))
    layer.StartTransaction()
    for wkt, *values in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for column, value in enumerate(values):
            feature.SetField(column, value)
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def coordinates(points: Iterable[Any]) -> str:
    return ",".join(f"{float(x)!r} {float(y)!r}" for x, y in points)


def polygon(*corners: Any) -> ogr.Geometry:
    return ogr.CreateGeometryFromWkt(f"POLYGON(({coordinates([*corners, corners[0]])}))")


def draw_roads(side: int, random: np.random.Generator) -> Roads:
    """A jittered grid with streets missing at random, between unbroken avenues."""
    grid = np.stack(np.meshgrid(range(side), range(side), indexing="ij"), -1).reshape(-1, 2)
    junctions = ORIGIN + grid * BLOCK + random.normal(0, JUNCTION_JITTER, grid.shape)
    blocks = []
    for axis, step in ((0, side), (1, 1)):
        start = np.flatnonzero(grid[:, axis] < side - 1)
        street, along = grid[start, 1 - axis], grid[start, axis]
        avenue = street % STREETS_AN_AVENUE == 0
        plantings = random.random((side, side // BLOCKS_A_PLANTING + 1)) < PLANTED_SHARE_OF_AVENUES
        planted = avenue & plantings[street, along // BLOCKS_A_PLANTING]
        built = avenue | (random.random(len(start)) < BUILT_SHARE)
        blocks.append(np.c_[start, start + step, planted, street + axis * side][built])
    starts, ends, planted, streets = np.vstack(blocks).T
    shares = np.linspace(0, 1, 4)[None, :, None]
    lines = junctions[starts, None] * (1 - shares) + junctions[ends, None] * shares
    lines[:, 1:3] += random.normal(0, BEND, lines[:, 1:3].shape)
    return Roads(junctions, lines.round(2), planted, streets)


def draw_accidents(roads: Roads, count: int,
                   random: np.random.Generator) -> list[tuple[str, int, int]]:
    starts, ends = roads.lines[:, :3].reshape(-1, 2), roads.lines[:, 1:].reshape(-1, 2)
    lengths, risky = np.hypot(*(ends - starts).T), np.repeat(roads.planted, 3)
    planted = random.random(count) < PLANTED_SHARE_OF_ACCIDENTS
    on = np.where(planted, random.choice(len(starts), count, p=lengths * risky / (lengths @ risky)),
                  random.choice(len(starts), count, p=lengths / lengths.sum()))
    points = (starts[on] + (ends[on] - starts[on]) * random.random((count, 1))
              + random.normal(0, POSITION_ERROR, (count, 2)))
    degrees = osr.CoordinateTransformation(crs(UTM), crs(DEGREES)).TransformPoints(points.tolist())
    return [(f"POINT({coordinates([point[:2]])})", number, int(planted[number]))
            for number, point in enumerate(degrees)]


def draw_districts(roads: Roads, count: int, random: np.random.Generator) -> list[tuple[str, str]]:
    """Voronoi cells, so that their borders cut through blocks."""
    low, high = roads.junctions.min(0) - MARGIN, roads.junctions.max(0) + MARGIN
    centres = random.uniform(low, high, (count, 2))
    far = 10 * (high - low).max()
    districts = []
    for number, nearest in enumerate(cKDTree(centres).query(centres, min(NEIGHBOURS, count))[1]):
        cell = polygon(low, (high[0], low[1]), high, (low[0], high[1]))
        for other in centres[nearest[1:]]:
            middle, inward = (centres[number] + other) / 2, centres[number] - other
            inward = inward / np.hypot(*inward) * far
            along = np.array([-inward[1], inward[0]])
            cell = cell.Intersection(polygon(middle + along, middle - along,
                                             middle - along + inward, middle + along + inward))
        districts.append((cell.ExportToWkt(), f"Localidad {number + 1}"))
    return districts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("scale", type=float, nargs="?", default=1.0)
    parser.add_argument("accidents", type=int, nargs="?", help=f"default: {ACCIDENTS} times scale")
    parser.add_argument("seed", type=int, nargs="?", default=1)
    options = parser.parse_args()
    folder, scale, random = options.folder, options.scale, np.random.default_rng(options.seed)
    roads = draw_roads(round(JUNCTIONS_A_SIDE * scale**0.5), random)
    if not roads.planted.any():
        parser.error("no road was planted in so small a city; give a larger scale")
    accidents = draw_accidents(roads, options.accidents or round(ACCIDENTS * scale), random)
    districts = draw_districts(roads, max(2, round(DISTRICTS * scale)), random)

    folder.mkdir(parents=True, exist_ok=True)
    write(folder / "roads.shp", UTM, ogr.wkbLineString,
          {"name": ogr.OFTString, "planted": ogr.OFTInteger},
          ((f"LINESTRING({coordinates(line)})", f"Calle {street}", int(planted))
           for line, street, planted in zip(roads.lines, roads.streets, roads.planted)))
    write(folder / "accidents.gpkg", DEGREES, ogr.wkbPoint,
          {"case_id": ogr.OFTInteger, "planted": ogr.OFTInteger}, accidents)
    write(folder / "districts.gpkg", UTM, ogr.wkbPolygon, {"name": ogr.OFTString}, districts)
    lengths = np.linalg.norm(np.diff(roads.lines, axis=1), axis=2)
    print(f"{lengths.size} segments, {lengths.sum() / 1000:.0f} km, {len(accidents)} accidents, "
          f"{len(districts)} districts")


if __name__ == "__main__":
    main()
