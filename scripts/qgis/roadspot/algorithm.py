"""What every algorithm does: builds a command line, runs it, and loads the result."""
import tempfile
from pathlib import Path
from typing import Any, Optional

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingOutputString, QgsProcessingOutputVectorLayer,
                       QgsProcessingUtils)

from . import enums, program
from .options import Group
from .parameters import Given, Option
from .results import layers_holding, load_layers, output_name
from .sources import Sources

Values = dict[str, Any]


class Command(QgsProcessingAlgorithm):  # type: ignore[misc]
    NAME = TITLE = HELP = ""
    WORDS: list[str] = []  # What follows the program's name.
    GROUPS: list[Group] = []
    TABLES: list[str] = []  # Those to load, from the bottom of the map to its top.

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def shortHelpString(self) -> str:
        return " ".join(self.HELP.split())

    def createInstance(self) -> "Command":
        return type(self)()

    def options(self) -> list[Option]:
        return [option for group in self.GROUPS for option in group.options]

    def initAlgorithm(self, _configuration: Optional[Values] = None) -> None:
        for group in self.GROUPS:
            for option in group.options:
                parameter = option.define(option.key)
                if option.name:
                    parameter.setHelp(f"The program's option --{option.name}")
                if group.title:
                    parameter.setDescription(f"{group.title}: {parameter.description()}")
                    parameter.setFlags(parameter.flags() | enums.ADVANCED)
                self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputString("SUMMARY", "Summary"))
        for table in self.TABLES:
            self.addOutput(QgsProcessingOutputVectorLayer(output_name(table),
                                                          table.replace("_", " ").capitalize()))

    def checkParameterValues(self, values: Values,
                             context: QgsProcessingContext) -> tuple[bool, str]:
        if values.get("FOCUS") and values.get("FOCUS_WHERE"):
            return False, "Choose the accidents that matter from the list or by a condition."
        if program.ON_WINDOWS and self.TABLES and context.project():
            shown = layers_holding(self.parameterAsFileOutput(values, "OUTPUT", context),
                                   context.project())
            if shown:
                return False, ("Windows cannot replace a result that QGIS has open. Choose another "
                               f"name, or remove these layers first: {', '.join(shown)}.")
        accepted, message = super().checkParameterValues(values, context)
        return accepted, message

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        command = [program.find_program(), *self.WORDS, "--progress"]
        files = {parameter.name(): path for parameter in self.destinationParameterDefinitions()
                 if (path := self.parameterAsFileOutput(values, parameter.name(), context))}
        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as folder:
            command += Sources(self, values, context, feedback, Path(folder)).arguments()
            for option in self.options():
                command += option.arguments(Given(self, values, option.key, context))
            command += [f"--{key.lower()}={path}" for key, path in files.items()]
            summary = None if feedback.isCanceled() else program.run_program(command, feedback)
        if summary is None:
            return {}
        feedback.pushConsoleInfo(summary)
        layers = load_layers(files["OUTPUT"], self.TABLES, context) if self.TABLES else {}
        return {**files, **layers, "SUMMARY": summary}
