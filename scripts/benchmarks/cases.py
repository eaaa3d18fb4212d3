"""The benchmark's inputs. Synthetic ones are made once and kept in the work folder."""
import os
import subprocess
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

gdal.UseExceptions()


class MissingData(Exception):
    """A case needs real data that is not at hand."""


def real_data(place: str) -> Path:
    folder = Path(os.environ.get("ROADSPOT_DATA", "")).resolve() / "data" / place
    if not os.environ.get("ROADSPOT_DATA") or not folder.is_dir():
        raise MissingData(f"needs data/{place} in the folder ROADSPOT_DATA; see docs/data.md")
    return folder


@dataclass(frozen=True)
class Case:
    roads: Path
    accidents: Path
    zones: Path | None = None
    options: list[str] = field(default_factory=list)

    def but(self, *options: str) -> "Case":
        return replace(self, options=[*self.options, *options])


@dataclass(frozen=True)
class Inputs:
    work: Path

    def city(self, scale: int = 1, accidents: int | None = None) -> Case:
        count = accidents or 11000 * scale
        folder = self.work / f"city_{scale}_{count}"
        if not (folder / "districts.gpkg").exists():
            subprocess.run([sys.executable, Path(__file__).with_name("make_city.py"), folder,
                            str(scale), str(count)], check=True, stdout=sys.stderr)
        return Case(folder / "roads.shp", folder / "accidents.gpkg", folder / "districts.gpkg")

    def bogota(self) -> Case:
        folder = real_data("bogota")
        return Case(folder / "roads.zip", folder / "siniestros_2023.csv",
                    folder / "localidades.shp")

    def western_australia(self) -> Case:
        folder = real_data("western_australia")
        return Case(folder / "roads.zip", folder / "crashes.zip")

    def czech(self) -> Case:
        folder = real_data("czech")
        rasters = [f"--covariate={folder / name}.tif"
                   for name in ("traffic", "forest", "buildings")]
        return Case(folder / "roadcrash.gpkg", folder / "roadcrash.gpkg", options=[
            "--snap-distance=5000", "--bandwidth=250", "--test-spacing=100", "--test=matern",
            *rasters])

    def one_spot(self) -> Case:
        """The city with 100,000 accidents, all moved onto the first of them."""
        city, path = self.city(accidents=100000), self.work / "one_spot.gpkg"
        if not path.exists():
            gdal.VectorTranslate(str(path), str(city.accidents), SQLStatement=(
                "SELECT case_id, planted, first.geom FROM accidents, "
                "(SELECT geom FROM accidents LIMIT 1) AS first"))
        return replace(city, accidents=path)

    def many_zones(self) -> Case:
        """The city cut into 5,000 cells of a bent grid."""
        city, path = self.city(), self.work / "many_zones.gpkg"
        if path.exists():
            return replace(city, zones=path)
        districts = ogr.Open(str(city.zones))
        west, east, south, north = districts.GetLayer().GetExtent()
        corners = np.stack(np.meshgrid(np.linspace(west, east, 72), np.linspace(south, north, 72)),
                           axis=-1) + np.random.default_rng(1).uniform(-70, 70, (72, 72, 2))
        target = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
        layer = target.CreateLayer("zones", districts.GetLayer().GetSpatialRef(), ogr.wkbPolygon)
        layer.CreateField(ogr.FieldDefn("name"))
        layer.StartTransaction()
        for number in range(5000):
            row, column = divmod(number, 71)
            ring = corners[row + np.array([0, 0, 1, 1, 0]), column + np.array([0, 1, 1, 0, 0])]
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField("name", f"Cell {number + 1}")
            feature.SetGeometry(ogr.CreateGeometryFromWkt(
                "POLYGON((" + ",".join(f"{x} {y}" for x, y in ring) + "))"))
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        return replace(city, zones=path)

    def district(self) -> Case:
        """The roads and accidents of the city's smallest district, which R can still finish."""
        city = self.city()
        case = Case(self.work / "district_roads.gpkg", self.work / "district_accidents.gpkg")
        if not case.accidents.exists():
            districts = ogr.Open(str(city.zones))
            layer = districts.GetLayer()
            outline = min((feature.geometry().Clone() for feature in layer), key=ogr.Geometry.Area)
            for source, target in ((city.roads, case.roads), (city.accidents, case.accidents)):
                gdal.VectorTranslate(str(target), str(source), options=[
                    "-t_srs", layer.GetSpatialRef().ExportToWkt(), "-explodecollections",
                    "-clipdst", outline.ExportToWkt()])
        return case
