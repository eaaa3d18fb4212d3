"""The dialog's parameters. Each is named after its option: SNAP_DISTANCE gives --snap-distance."""
from typing import Any, Callable, NamedTuple, Optional, Sequence

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingParameterBoolean,
                       QgsProcessingParameterCrs, QgsProcessingParameterDefinition,
                       QgsProcessingParameterEnum, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterFile,
                       QgsProcessingParameterMultipleLayers, QgsProcessingParameterNumber,
                       QgsProcessingParameterString)

from .sources import crs_text


class Given(NamedTuple):
    """What the user gave for one parameter."""
    algorithm: QgsProcessingAlgorithm
    values: dict[str, Any]
    name: str
    context: QgsProcessingContext

    def read(self, kind: str) -> Any:
        getter = getattr(self.algorithm, f"parameterAs{kind}")
        return getter(self.values, self.name, self.context)


class Option(NamedTuple):
    """`values` gives the option's text once for each time that it is passed; None for a flag."""
    name: str
    define: Callable[[str], QgsProcessingParameterDefinition]
    values: Callable[[Given], Sequence[Optional[str]]]


def _text_if_any(given: Given) -> list[str]:
    value = given.read("String").strip()
    return [value] if value else []


def text(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterString(key, label, optional=True),
                  _text_if_any)


def lines(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterString(key, label, None, True, True),
                  lambda given: [line.strip() for line in given.read("String").splitlines()
                                 if line.strip()])


def number(name: str, label: str, default: Optional[float] = None, whole: bool = False) -> Option:
    kind = QgsProcessingParameterNumber.Integer if whole else QgsProcessingParameterNumber.Double

    def values(given: Given) -> list[str]:
        if not _text_if_any(given):
            return []
        return [str(given.read("Int" if whole else "Double"))]

    return Option(name, lambda key: QgsProcessingParameterNumber(key, label, kind, default, True,
                                                                 minValue=0), values)


def flag(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterBoolean(key, label, False),
                  lambda given: [None] if given.read("Boolean") else [])


def choice(name: str, label: str, **words: str) -> Option:
    """The first word is the program's default."""
    def values(given: Given) -> list[str]:
        index = given.read("Enum")
        return [list(words)[index]] if index else []

    return Option(name, lambda key: QgsProcessingParameterEnum(key, label, list(words.values()),
                                                               defaultValue=0), values)


def field(name: str, label: str, layer: str, several: bool = False) -> Option:
    return Option(name, lambda key: QgsProcessingParameterField(key, label, None, layer,
                                                                allowMultiple=several,
                                                                optional=True),
                  lambda given: [value for value in (given.read("Fields") if several
                                                     else [given.read("String")]) if value])


def crs(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterCrs(key, label, optional=True),
                  lambda given: [crs_text(value) for value in [given.read("Crs")]
                                 if value.isValid()])


def file(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterFile(key, label, optional=True),
                  _text_if_any)


def rasters(name: str, label: str) -> Option:
    def values(given: Given) -> list[str]:
        layers = given.read("LayerList")
        for layer in layers:
            if layer.providerType() != "gdal":
                raise QgsProcessingException(
                    f"The raster '{layer.name()}' is not a file. Export it as a GeoTIFF first.")
        return [layer.source() for layer in layers]

    return Option(name, lambda key: QgsProcessingParameterMultipleLayers(
        key, label, QgsProcessing.TypeRaster, optional=True), values)


def layer(name: str, label: str, kind: int, optional: bool = True) -> Option:
    """Its value is passed by sources.py."""
    return Option(name, lambda key: QgsProcessingParameterFeatureSource(key, label, [kind],
                                                                        optional=optional),
                  lambda given: [])


MAIN = {
    "ROADS": layer("roads", "Roads", QgsProcessing.TypeVectorLine),
    "ROAD_NAME_FIELD": field("road-name-field", "Road name (empty: detect)", "ROADS"),
    "ACCIDENTS": layer("accidents", "Accidents (points, or a table with coordinates)",
                       QgsProcessing.TypeVector, optional=False),
    "ZONES": layer("zones", "Zones", QgsProcessing.TypeVectorPolygon),
    "ZONE_FIELD": field("zone-field", "Zone name (empty: detect)", "ZONES"),
    "SNAP_DISTANCE": number("snap-distance", "Farthest an accident may lie from a road, m", 50),
    "BANDWIDTH": number("bandwidth", "Smoothing of the intensity map, m (not set: Scott's rule)"),
    "DATE_FIELD": field("date-field", "Date of the accident", "ACCIDENTS"),
    "SINCE": text("since", "First day, as 2021-01-31, or a time ago, as 3y or 90d"),
    "UNTIL": text("until", "Last day"),
    "WEIGHT_FIELD": field("weight-field", "Severity", "ACCIDENTS"),
    "WEIGHTS": text("weights", "Weights of a text severity, as fatal=10,serious=3,slight=1"),
}

ADVANCED = {
    "X_FIELD": field("x-field", "Table: x or longitude (empty: detect)", "ACCIDENTS"),
    "Y_FIELD": field("y-field", "Table: y or latitude (empty: detect)", "ACCIDENTS"),
    "ACCIDENTS_CRS": crs("accidents-crs", "Table: CRS of the coordinates (empty: detect)"),
    "DATE_FORMAT": text("date-format", "Order of a date's parts: dmy, mdy or ymd (empty: detect)"),
    "ID_FIELD": field("id-field", "Rows that share this field are one accident", "ACCIDENTS"),
    "EXCLUDE_AT": lines("exclude-at", "Set aside accidents on these coordinates, one X,Y a line"),
    "MAX_REJECTED": number("max-rejected", "Fail when more accidents are unusable, %", 100),
    "CRS": crs("crs", "Working and output CRS (empty: choose)"),
    "JOIN_TOLERANCE": number("join-tolerance", "Join dead ends this close to a road, m "
                             "(not set: 1, or 0 without a CRS)"),
    "NODE_CROSSINGS": flag("node-crossings", "Join roads that cross without a shared vertex"),
    "LEVEL_FIELD": field("level-field", "Level of a road, to keep bridges apart", "ROADS"),
    "BORDERS": choice("borders", "Neighbour search at a zone's border", cut="Stops",
                      open="Goes on"),
    "METRIC": choice("metric", "Distance", network="Along the roads",
                     planar="Straight line (needs no roads)"),
    "K": number("k", "Neighbour order K (not set: automatic)", whole=True),
    "K_MAX": number("k-max", "Largest K to try", 35, whole=True),
    "PASSES": number("passes", "Passes of the classifier", 1, whole=True),
    "POSITION_ERROR": number("position-error", "Radius shared by accidents on one spot, m", 10),
    "CORRECTION": choice("correction", "Edge correction of the intensity", uniform="Uniform",
                         diggle="Diggle"),
    "PIECE_LENGTH": number("piece-length", "Longest piece of road, m (not set: choose)"),
    "BACKTEST": layer("backtest", "Backtest: later accidents", QgsProcessing.TypeVector),
    "BACKTEST_FROM": text("backtest-from", "Backtest: hold back accidents from this day on"),
    "TEST": choice("test", "Excess-risk test", off="Off", poisson="Poisson",
                   matern="Matérn clusters"),
    "COVARIATE_RASTERS": rasters("covariate", "Test: raster covariates"),
    "COVARIATE_FIELDS": field("covariate", "Test: road fields as covariates", "ROADS", True),
    "COVARIATE": lines("covariate", "Test: other covariates, one a line, as log(traffic)"),
    "SIMULATIONS": number("simulations", "Test: simulations", 10000, whole=True),
    "FDR": number("fdr", "Test: false discovery rate", 0.05),
    "TEST_SPACING": number("test-spacing", "Test: spacing of locations, m (not set: choose)"),
    "CLUSTER_SIZE": number("cluster-size", "Test: accidents in a cluster (not set: fit)"),
    "CLUSTER_RADIUS": number("cluster-radius", "Test: radius of a cluster, m (not set: fit)"),
    "PREVIOUS": file("previous", "Earlier result to compare the hotspots with"),
    "THREADS": number("threads", "Threads (not set: all cores)", whole=True),
    "SEED": number("seed", "Random seed", 1, whole=True),
    "OVERWRITE": flag("overwrite", "Allow replacing a file that roadspot did not write"),
}

OPTIONS = {**MAIN, **ADVANCED}
