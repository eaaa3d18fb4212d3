"""The kinds of parameter: how each is shown in a dialog, and how it becomes an option."""
import re
from typing import Any, Callable, NamedTuple, Optional, Sequence

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
                       QgsProcessingParameterExpression, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterFile,
                       QgsProcessingParameterFileDestination, QgsProcessingParameterMultipleLayers,
                       QgsProcessingParameterNumber, QgsProcessingParameterString)

from . import enums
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
    named_key: str = ""

    @property
    def key(self) -> str:
        """The parameter's name: SNAP_DISTANCE for --snap-distance, unless it has its own."""
        return self.named_key or self.name.upper().replace("-", "_")

    def called(self, key: str) -> "Option":
        return self._replace(named_key=key)

    def arguments(self, given: Given) -> list[str]:
        prefix = f"--{self.name}=" if self.name else "--"
        return [f"--{self.name}" if value is None else prefix + value
                for value in self.values(given)]


def _text_if_any(given: Given) -> list[str]:
    value = given.read("String").strip()
    return [value] if value else []


def _lines(given: Given) -> list[str]:
    return [line.strip() for line in given.read("String").splitlines() if line.strip()]


def _fields(given: Given) -> list[str]:
    # QGIS 3.32 renamed the getter.
    kind = "Strings" if hasattr(given.algorithm, "parameterAsStrings") else "Fields"
    return [name for name in given.read(kind) if name]


def text(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterString(key, label, optional=True),
                  _text_if_any)


def lines(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterString(key, label, None, True, True),
                  _lines)


def any_options(label: str) -> Option:
    """Lines of `name = value`, as in a config file."""
    return lines("", label)._replace(values=lambda given: [
        re.sub(r"^-*([\w-]+)(\s*=\s*|\s+)", r"\1=", line).lstrip("-") for line in _lines(given)])


def formula(name: str, label: str, layer: str) -> Option:
    """Written in QGIS's editor, for its lists of fields and values, but read by the program."""
    return Option(name, lambda key: QgsProcessingParameterExpression(key, label, None, layer, True),
                  _text_if_any)


def number(name: str, label: str, default: Optional[float] = None, whole: bool = False) -> Option:
    def values(given: Given) -> list[str]:
        value = given.read("Int" if whole else "Double") if _text_if_any(given) else default
        return [] if value == default else [str(value)]

    return Option(name, lambda key: QgsProcessingParameterNumber(
        key, label, enums.WHOLE if whole else enums.REAL, default, True, minValue=0), values)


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


def field(name: str, label: str, layer: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterField(key, label, None, layer,
                                                                optional=True),
                  lambda given: [value for value in [given.read("String")] if value])


def fields(name: str, label: str, layer: str) -> Option:
    """The option is repeated for each field."""
    return Option(name, lambda key: QgsProcessingParameterField(key, label, None, layer,
                                                                allowMultiple=True, optional=True),
                  _fields)


def joined_fields(name: str, label: str, layer: str) -> Option:
    """The option takes them all, with commas."""
    return fields(name, label, layer)._replace(
        values=lambda given: [value for value in [",".join(_fields(given))] if value])


def crs(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterCrs(key, label, optional=True),
                  lambda given: [crs_text(value) for value in [given.read("Crs")]
                                 if value.isValid()])


def file(name: str, label: str) -> Option:
    return Option(name, lambda key: QgsProcessingParameterFile(key, label, optional=True),
                  _text_if_any)


def destination(name: str, label: str, formats: str, optional: bool = True,
                by_default: bool = True) -> Option:
    """Its value is passed by the algorithm, since each reading makes a new temporary name."""
    return Option(name, lambda key: QgsProcessingParameterFileDestination(
        key, label, formats, None, optional, by_default), lambda given: [])


def rasters(name: str, label: str) -> Option:
    def values(given: Given) -> list[str]:
        layers = given.read("LayerList")
        for layer in layers:
            if layer.providerType() != "gdal":
                raise QgsProcessingException(
                    f"The raster '{layer.name()}' is not a file. Export it as a GeoTIFF first.")
        return [layer.source() for layer in layers]

    return Option(name, lambda key: QgsProcessingParameterMultipleLayers(
        key, label, enums.RASTERS, optional=True), values)


def layer(name: str, label: str, kind: Any, optional: bool = True) -> Option:
    """Its value is passed by sources.py."""
    return Option(name, lambda key: QgsProcessingParameterFeatureSource(key, label, [kind],
                                                                        optional=optional),
                  lambda given: [])
