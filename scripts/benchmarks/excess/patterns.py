"""Synthetic patterns on the Czech roads. They share no code with the program that they check."""
from dataclasses import dataclass
from pathlib import Path

import czech
import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, ogr, osr
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree

Reals = NDArray[np.float64]
Indexes = NDArray[np.int64]
STEP = 2.0
# spatstat's lppm on the real accidents, per metre: the intercept, then each raster.
COEFFICIENTS = (-5.8893, 9.637e-5, -0.1458, 2.3146)


@dataclass
class Roads:
    """The roads in steps of at most 2 m, in order along each of their segments."""

    ids: Indexes
    starts: Reals
    steps: Reals
    lengths: Reals
    segments: Indexes
    expected: Reals
    tree: cKDTree

    def place(self, chosen: Indexes, random: np.random.Generator) -> Reals:
        return self.starts[chosen] + self.steps[chosen] * random.random((len(chosen), 1))

    def poisson(self, expected: Reals, random: np.random.Generator) -> Reals:
        return self.place(np.repeat(np.arange(len(expected)), random.poisson(expected)), random)

    def matern(self, size: float, radius: float, random: np.random.Generator) -> Reals:
        members = []
        for centre in self.poisson(self.expected / size, random):
            disc = np.array(self.tree.query_ball_point(centre, radius))
            weights = self.lengths[disc] / self.lengths[disc].sum()
            members.append(random.choice(disc, random.poisson(size), p=weights))
        return self.place(np.concatenate(members), random)


def raster_values(path: Path, points: Reals) -> Reals:
    raster = gdal.Open(str(path))
    west, width, _, north, _, height = raster.GetGeoTransform()
    cells = np.frombuffer(raster.ReadRaster(buf_type=gdal.GDT_Float64))
    columns, rows = ((points - (west, north)) / (width, height)).astype(int).T
    values: Reals = cells[rows * raster.RasterXSize + columns]
    return values


def write_noise(path: Path, roads: Roads, scale: float, random: np.random.Generator) -> None:
    """A raster of white noise, smoothed by a Gaussian kernel of `scale` metres."""
    cell = scale / 3
    low, high = roads.starts.min(0) - cell, roads.starts.max(0) + cell
    columns, rows = map(int, np.ceil((high - low) / cell))
    noise = gaussian_filter(random.normal(size=(rows, columns)), scale / cell, mode="wrap")
    raster = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float64)
    raster.SetGeoTransform([low[0], cell, 0, high[1], 0, -cell])
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(5514)
    raster.SetProjection(crs.ExportToWkt())
    raster.WriteRaster(0, 0, columns, rows, (noise / noise.std()).tobytes())


def read_roads(share: float) -> Roads:
    """The `share` of the roads' length that lies nearest to their middle."""
    source = ogr.Open(str(czech.folder() / "roadcrash.gpkg"))
    features = list(source.GetLayerByName("roads"))
    ends = np.array([road.geometry().GetPoints() for road in features])
    order = np.argsort(np.hypot(*(ends.mean(1) - ends.mean((0, 1))).T))
    reached = np.cumsum(np.hypot(*(ends[:, 1] - ends[:, 0]).T)[order])
    kept = np.sort(order[reached <= share * reached[-1]])
    ends, ids = ends[kept], np.array([road["id"] for road in features])[kept]
    spans = ends[:, 1] - ends[:, 0]
    counts = np.ceil(np.hypot(*spans.T) / STEP).astype(int)
    segments = np.repeat(np.arange(len(ends)), counts)
    steps = (spans / counts[:, None])[segments]
    starts = ends[segments, 0] + steps * np.concatenate([np.arange(n) for n in counts])[:, None]
    middles, lengths = starts + steps / 2, np.hypot(*steps.T)
    predictor = COEFFICIENTS[0] + sum(
        coefficient * raster_values(czech.folder() / f"{name}.tif", middles)
        for name, coefficient in zip(czech.RASTERS, COEFFICIENTS[1:]))
    return Roads(ids, starts, steps, lengths, segments, lengths * np.exp(predictor),
                 cKDTree(middles))
