#!/usr/bin/python3
"""Writes the synthetic sample town into a folder (default: sample_data/)."""

import argparse
import csv
import json
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr, osr
from shapely import affinity, ops
from shapely.geometry import Polygon, mapping
from shapely.geometry.base import BaseGeometry

import accidents
import streets
import treatments

SEED = 7
# The town stands in the open Atlantic, so that nobody takes it for a real place.
TOWN_EPSG = 32629
TOWN_CENTRE = (450000, 5100000)
ROAD_USERS = ["pedestrian", "cyclist", "motorcyclist"]

ogr.UseExceptions()


def crs(epsg: int) -> osr.SpatialReference:
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(epsg)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


TO_DEGREES = osr.CoordinateTransformation(crs(TOWN_EPSG), crs(4326))


def in_degrees(geometry: BaseGeometry) -> BaseGeometry:
    def convert(xs: Any, ys: Any) -> Any:
        points = TO_DEGREES.TransformPoints(np.column_stack([xs, ys]) + TOWN_CENTRE)
        return tuple(np.round(points, 6).T[:2])

    return ops.transform(convert, geometry)


def districts() -> dict[str, Polygon]:
    """Borders follow the river and cut across streets, as real ones do."""
    edge = streets.curve((-2800, 300), (-2000, 2000), (200, 2350), (2200, 2050), (2900, 500),
                         (2750, -2100), (200, -2350), (-2350, -1750), (-2800, 300))
    town = edge.convex_hull.simplify(5)
    south = Polygon([*streets.RIVER.simplify(2).coords, (4000, -1100), (4000, -4000),
                     (-4100, -4000), (-4100, 100)])
    west = Polygon([(-60, 0), (150, -3000), (-4000, -3000), (-4000, 500)])
    # Each piece of land goes to the first district whose areas all hold it.
    claims = {
        "Ferryside": [south, west],
        "Harbour": [south],
        "Old Town": [Polygon([(-820, -900), (-760, 560), (-250, 900), (480, 860), (860, 380),
                              (800, -900)])],
        "Millfield": [Polygon([(0, -950), (-300, 800), (-650, 3000), (-4000, 3000),
                               (-4000, -950)])],
        "College Hill": [Polygon([(-900, 0), (600, 660), (3500, 1500), (3500, 2900),
                                  (-900, 2900)])],
        "Station Quarter": [town],
    }
    outlines = [areas[-1] for areas in claims.values()]
    owned: dict[str, list[Polygon]] = {name: [] for name in claims}
    for face in ops.polygonize(ops.unary_union([area.boundary for area in outlines])):
        inside = face.representative_point()
        if town.contains(inside):
            owner = next(name for name, areas in claims.items()
                         if all(area.contains(inside) for area in areas))
            owned[owner].append(face)
    return {name: ops.unary_union(faces) for name, faces in owned.items()}


def write_roads(path: Path, town: list[streets.Street]) -> None:
    source = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(path))
    layer = source.CreateLayer("roads", crs(TOWN_EPSG), ogr.wkbLineString,
                               ["ENCODING=UTF-8", "RESIZE=YES", "DBF_DATE_LAST_UPDATE=2026-01-01"])
    fields = {"name": ogr.OFTString, "class": ogr.OFTString, "level": ogr.OFTInteger,
              "traffic": ogr.OFTInteger}
    for name, kind in fields.items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for street in town:
        feature = ogr.Feature(layer.GetLayerDefn())
        values = (street.name, street.road_class, street.level, accidents.traffic(street))
        for name, value in zip(fields, values):
            feature[name] = value
        line = affinity.translate(street.line, *TOWN_CENTRE)
        feature.SetGeometry(ogr.CreateGeometryFromWkb(line.wkb))
        layer.CreateFeature(feature)


def write_accidents(path: Path, drawn: list[accidents.Accident]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "date", "time", "severity", *ROAD_USERS, "collision", "surface",
                         "longitude", "latitude"])
        for number, accident in enumerate(drawn, 1):
            place, how = in_degrees(accident.place), accident.how
            writer.writerow([number, how.time.date(), f"{how.time:%H:%M}", how.severity,
                             *[int(how.road_user == user) for user in ROAD_USERS], how.collision,
                             how.surface, f"{place.x:.6f}", f"{place.y:.6f}"])


def write_geojson(path: Path, rows: list[tuple[dict[str, Any], BaseGeometry]]) -> None:
    features = ",\n".join(json.dumps({"type": "Feature", "properties": properties,
                                      "geometry": mapping(in_degrees(geometry))})
                          for properties, geometry in rows)
    path.write_text('{"type": "FeatureCollection", "description": "Synthetic sample data", '
                    f'"features": [\n{features}\n]}}\n', encoding="utf-8")


def write_planted(path: Path, planted: list[accidents.Planted]) -> None:
    write_geojson(path, [({"name": spot.name, "kind": spot.kind, "accidents": spot.accidents,
                           "since": str(spot.since),
                           "patterns": ", ".join(value for values in spot.unusual.values()
                                                 for value in values)}, spot.road)
                         for spot in planted])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent.parent)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)

    rng = np.random.default_rng(SEED)
    town = streets.lay_out(rng)
    hotspots, corridor = accidents.plant_hotspots(town), accidents.plant_corridor(town)
    untreated = accidents.draw(town, [*hotspots, corridor], rng)
    works = treatments.choose(town, [*hotspots, corridor], untreated)
    write_roads(folder / "roads.shp", town)
    write_accidents(folder / "accidents.csv", treatments.apply(works, untreated))
    write_geojson(folder / "districts.geojson",
                  [({"name": name}, area) for name, area in districts().items()])
    write_geojson(folder / "treatments.geojson",
                  [({"name": work.name, "type": work.kind, "start_date": str(work.start),
                     "end_date": str(work.end)}, work.place) for work in works])
    write_planted(folder / "planted_hotspots.geojson", hotspots)
    write_planted(folder / "planted_corridor.geojson", [corridor])


if __name__ == "__main__":
    main()
