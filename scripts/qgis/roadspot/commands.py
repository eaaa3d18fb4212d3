"""The algorithms of the toolbox."""
from qgis.core import QgsProcessingContext, QgsVectorLayer

from . import options as o
from .algorithm import Command, Values

AS_YOU_SEE = """<p>Filters, selections and unsaved edits are respected, and each layer may have its
own CRS. Lengths are metres on the ground. The log says which fields were detected.</p>"""


class FindHotspots(Command):
    NAME, TITLE, WORDS = "run", "Find accident hotspots", ["run"]
    HELP = f"""<p>Finds where road accidents concentrate, and ranks the junctions, stretches and
    corridors to fix.</p><p>Pick the roads and the accidents. Everything else is optional.</p>
    {AS_YOU_SEE}<p>The result is one GeoPackage with styled layers, and a report for readers without
    QGIS. The GeoPackage also holds a finished map with an atlas of the sites: Project > Open From >
    GeoPackage.</p>"""
    GROUPS = [o.ROADS, o.ACCIDENTS, o.ZONES, o.PERIOD, o.FOCUS, o.WORDING, o.READING, o.HARM,
              o.NETWORK, o.RANKING, o.CORRIDORS, o.BACKTEST, o.CHANGES, o.REPORT, o.METRIC,
              o.CLASSIFIER, o.INTENSITY, o.EXCESS, o.RUNNING, o.RESULT, o.SPREADSHEET]
    TABLES = ["hotspot_years", "hotspot_patterns", "envelope", "roads", "zones", "corridors",
              "hotspots_gone", "hotspots", "accidents"]

    def checkParameterValues(self, values: Values,
                             context: QgsProcessingContext) -> tuple[bool, str]:
        """A script that asks for straight lines needs no roads, so an empty layer stands in."""
        if self.parameterAsEnum(values, "METRIC", context) and not values.get("ROADS"):
            values = {**values, "ROADS": QgsVectorLayer("LineString", "", "memory")}
        return super().checkParameterValues(values, context)


class FindClusters(Command):
    NAME, TITLE, WORDS = "planar", "Find clusters without roads", ["run", "--metric=planar"]
    HELP = f"""<p>Labels each point as part of a dense group or as clutter, by straight-line
    distance. Without roads there are no ranked sites.</p>{AS_YOU_SEE}"""
    GROUPS = [o.ACCIDENTS, o.ZONES, o.PERIOD, o.WORDING, o.READING, o.HARM, o.CLASSIFIER,
              o.RUNNING, o.RESULT]
    TABLES = ["zones", "accidents"]


class CheckData(Command):
    NAME, TITLE, WORDS = "check", "Check accident data", ["check"]
    HELP = f"""<p>Says in the log what it finds in the roads and the accidents, and what it doubts.
    It writes no file. Run it first on data that you do not know.</p>{AS_YOU_SEE}"""
    GROUPS = [o.ROADS, o.ACCIDENTS, o.ZONES, o.PERIOD, o.READING, o.HARM, o.NETWORK, o.RUNNING]


class EvaluateWorks(Command):
    NAME, TITLE, WORDS = "evaluate", "Evaluate road works", ["evaluate"]
    HELP = f"""<p>Estimates whether road works changed the number of accidents. It allows for the
    city's own change, and for sites that were chosen after a bad spell.</p><p>Give all the city's
    accidents, from before and after the works. An effect of 0.7 means 30% fewer.</p>{AS_YOU_SEE}"""
    GROUPS = [o.ROADS, o.ACCIDENTS, o.TREATMENTS, o.PERIOD, o.FOCUS, o.WORDING, o.WORKS, o.READING,
              o.HARM, o.NETWORK, o.RUNNING, o.RESULT]
    TABLES = ["timeline", "effects", "treatments", "treatment_accidents"]


COMMANDS = [FindHotspots, CheckData, EvaluateWorks, FindClusters]
