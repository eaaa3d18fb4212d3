"""The Processing algorithm: builds a command line, runs it, and loads the result."""
import shlex
import tempfile
from pathlib import Path
from typing import Any, Optional

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingOutputVectorLayer, QgsProcessingParameterDefinition,
                       QgsProcessingParameterFileDestination, QgsProcessingUtils, QgsVectorLayer)

from .parameters import ADVANCED, OPTIONS, Given
from .program import find_program, run_program
from .sources import Sources

# From the bottom of the map to its top.
MAP_LAYERS = {"envelope": "Excess risk", "roads": "Roads", "zones": "Zones",
              "hotspots_gone": "Former hotspots", "hotspots": "Hotspots",
              "accidents": "Accidents"}

HELP = """<p>Finds where road accidents concentrate, and ranks the junctions and stretches to
fix.</p>
<p>Pick the roads and the accidents. Everything else is optional. Filters, selections and unsaved
edits are respected, and each layer may have its own CRS. Lengths are metres on the ground.</p>
<p>The result is one GeoPackage with styled layers, and a report for readers without QGIS.</p>"""


class FindHotspots(QgsProcessingAlgorithm):  # type: ignore[misc]
    def name(self) -> str:
        return "run"

    def displayName(self) -> str:
        return "Find accident hotspots"

    def shortHelpString(self) -> str:
        return HELP.replace("\n", " ")

    def createInstance(self) -> "FindHotspots":
        return FindHotspots()

    def initAlgorithm(self, _configuration: Optional[dict[str, Any]] = None) -> None:
        for key, option in OPTIONS.items():
            parameter = option.define(key)
            parameter.setHelp(f"The program's option --{option.name}")
            if key in ADVANCED:
                parameter.setFlags(parameter.flags()
                                   | QgsProcessingParameterDefinition.FlagAdvanced)
            self.addParameter(parameter)
        self.addParameter(QgsProcessingParameterFileDestination(
            "OUTPUT", "Result", "GeoPackage (*.gpkg);;SpatiaLite (*.sqlite)"))
        self.addParameter(QgsProcessingParameterFileDestination(
            "REPORT", "Report", "HTML files (*.html)", optional=True))
        for table, title in MAP_LAYERS.items():
            self.addOutput(QgsProcessingOutputVectorLayer(_output_name(table), title))

    def processAlgorithm(self, values: dict[str, Any], context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> dict[str, Any]:
        command = [find_program(), "run", "--progress"]
        files = {key: self.parameterAsFileOutput(values, key, context)
                 for key in ("OUTPUT", "REPORT")}
        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as folder:
            command += self._layer_arguments(
                Sources(self, values, context, feedback, Path(folder)), values)
            command += self._option_arguments(values, context)
            command += [f"--{key.lower()}={path}" for key, path in files.items() if path]
            if feedback.isCanceled():
                return {}
            feedback.pushCommandInfo(shlex.join(command))
            summary = run_program(command, feedback)
        if summary is None:
            return {}
        feedback.pushConsoleInfo(summary)
        return {**{key: path for key, path in files.items() if path},
                **_load_layers(files["OUTPUT"], context)}

    @staticmethod
    def _layer_arguments(sources: Sources, values: dict[str, Any]) -> list[str]:
        # The program reads the later accidents with the options of the earlier ones.
        takes_layer_options = {"roads": True, "accidents": not values.get("BACKTEST"),
                               "zones": True, "backtest": False}
        arguments = []
        for name, takes_options in takes_layer_options.items():
            source = sources.get(name.upper(), takes_options)
            if source:
                arguments += [f"--{name}{suffix}={value}"
                              for suffix, value in zip(("", "-layer", "-crs"), source) if value]
        return arguments

    def _option_arguments(self, values: dict[str, Any],
                          context: QgsProcessingContext) -> list[str]:
        return [f"--{option.name}" if value is None else f"--{option.name}={value}"
                for key, option in OPTIONS.items()
                for value in option.values(Given(self, values, key, context))]


def _output_name(table: str) -> str:
    return f"OUTPUT_{table.upper()}"


def _load_layers(path: str, context: QgsProcessingContext) -> dict[str, str]:
    """Queues the layers for the map, and returns the source of each."""
    results = {}
    for position, (table, title) in enumerate(MAP_LAYERS.items()):
        # Made here, since Processing would leave out the file's styles. Before QGIS 3.32 it
        # stacks results in the order of their ids, which start with the name given here.
        layer = QgsVectorLayer(f"{path}|layername={table}", f"{position}_{table}", "ogr")
        if not layer.isValid():
            continue
        layer.reload()  # An earlier result of this name may still be open.
        context.temporaryLayerStore().addMapLayer(layer)
        details = QgsProcessingContext.LayerDetails(title, context.project(), _output_name(table))
        details.forceName = True
        details.layerSortKey = position
        context.addLayerToLoadOnCompletion(layer.id(), details)
        results[_output_name(table)] = layer.source()
    return results
