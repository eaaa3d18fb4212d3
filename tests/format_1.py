"""An output of format 1, frozen: every release must go on reading it. Never update this file.

GDAL writes it, so it owes nothing to today's writer.
"""
from helpers import UTM, crs, line, point, polygon
from osgeo import ogr

INTEGER, REAL, TEXT = ogr.OFTInteger64, ogr.OFTReal, ogr.OFTString
ROAD = line((280, 300), (320, 300))
RUN = {"format_version": "1", "version": "1.0.0", "metric": "network", "correction": "uniform",
       "accident_rows": "1", "status_ok": "1", "network_length": "40", "components": "1"}
LAYERS = {
    "accidents": (ogr.wkbPoint, [{
        "geom": point(300, 300), "source_row": 1, "status": "ok", "snap_distance": 0.5,
        "road_row": 1, "zone": "(all)", "class": "feature", "feature_score": 0.9,
        "feature_posterior": 0.8, "neighbours": 5, "knn_distance": 4.0, "knn_volume": 8.0,
        "intensity": 2.0, "passes_kept": 1, "hotspot": 1}]),
    "roads": (ogr.wkbLineString, [{
        "geom": ROAD, "road_row": 1, "name": "High Street", "zone": "(all)", "length": 40.0,
        "accidents": 1, "features": 1, "intensity": 2.0, "risk": 3.0, "hotspot": 1}]),
    "zones": (ogr.wkbMultiPolygon, [{
        "geom": polygon((0, 0), (900, 0), (0, 900)), "zone": "(all)", "status": "ok",
        "length": 40.0, "accidents": 1, "features": 1, "k": 5, "feature_rate": 9.0,
        "clutter_rate": 1.0, "feature_share": 0.5, "uniform_p": 0.01, "changepoint": 5.5,
        "passes": 1}]),
    "k_selection": (ogr.wkbNone, [
        {"zone": "(all)", "pass": 1, "k": 5, "entropy": 1.5, "fitted": 1.4}]),
    "hotspots": (ogr.wkbMultiLineString, [{
        "geom": ROAD, "rank": 1, "name": "High Street", "kind": "stretch", "zone": "(all)",
        "length": 40.0, "accidents": 1, "expected": 0.25, "excess": 0.75, "trend": "continuing",
        "previous_rank": 2}]),
    "run": (ogr.wkbNone, [{"key": key, "value": value} for key, value in RUN.items()]),
}


def write(path):
    spatialite = path.suffix == ".sqlite"
    source = ogr.GetDriverByName("SQLite" if spatialite else "GPKG").CreateDataSource(
        str(path), ["SPATIALITE=YES", "INIT_WITH_EPSG=NO"] if spatialite else [])
    for name, (kind, records) in LAYERS.items():
        layer = source.CreateLayer(name, None if kind == ogr.wkbNone else crs(UTM), kind,
                                   ["FID=fid", "GEOMETRY_NAME=geom"])
        for field, value in records[0].items():
            if field != "geom":
                layer.CreateField(
                    ogr.FieldDefn(field, {int: INTEGER, float: REAL, str: TEXT}[type(value)]))
        for record in records:
            feature = ogr.Feature(layer.GetLayerDefn())
            for field, value in record.items():
                if field == "geom":
                    feature.SetGeometry(ogr.ForceTo(ogr.CreateGeometryFromWkt(value), kind))
                else:
                    feature.SetField(field, value)
            layer.CreateFeature(feature)
    return path
