"""The Processing algorithms, installed from their zip, against the command line."""
import configparser
import importlib
import re
import subprocess
import sys
import zipfile

import pytest
from helpers import ROOT, SAMPLE, roadspot, rows, run, run_table
from result_kinds import SAMPLE_INPUTS

core = pytest.importorskip("qgis.core")

ROADS, TABLE, ZONES = (str(path) for path in SAMPLE_INPUTS[1::2])
# QGIS does these itself: through the layer, or in its own dialog and log.
LEFT_TO_QGIS = {f"{source}-{part}" for source in ("roads", "accidents", "zones", "treatments")
                for part in ("layer", "crs", "where", "encoding")} | {
    "config", "json", "quiet", "progress", "timings", "dry-run", "help", "version"}
ONLY_FOR_NIGHTLY_RUNS = {"skip-digest"}
WORKS = str(SAMPLE / "treatments.geojson")


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings, self.errors, self.percents = [], [], []
        self.progressChanged.connect(self.percents.append)

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatal=False):
        self.errors.append(text)


@pytest.fixture(scope="module")
def installed(application, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugins")
    subprocess.run([ROOT / "scripts/qgis/build_plugin.py", folder / "plugin.zip"], check=True)
    zipfile.ZipFile(folder / "plugin.zip").extractall(folder)
    sys.path.insert(0, str(folder))
    plugin = importlib.import_module("roadspot").classFactory(None)
    plugin.initGui()
    yield folder / "roadspot"
    plugin.unload()
    sys.path.remove(str(folder))


def algorithm(name):
    return core.QgsApplication.processingRegistry().createAlgorithmById(f"roadspot:{name}")


@pytest.fixture
def process(installed, tmp_path):
    """Runs the algorithm, and gives its results or None. Keeps its `log` and `context`."""
    def call(name="run", **values):
        call.context.setProject(call.project)
        results, done = algorithm(name).run(
            {"ROADS": ROADS, "OUTPUT": str(tmp_path / "plugin.gpkg"), **values}, call.context,
            call.log)
        return results if done else None
    call.log, call.context, call.project = Log(), core.QgsProcessingContext(), core.QgsProject()
    return call


def points(subset=""):
    """The sample's accidents as users add them: through the delimited text dialog."""
    layer = core.QgsVectorLayer(
        f"file://{TABLE}?xField=longitude&yField=latitude&crs=EPSG:4326", "points", "delimitedtext")
    assert layer.isValid() and layer.setSubsetString(subset)
    return layer


def labels(output):
    return {str(row["id"]).lstrip("0"): (row["status"], row["zone"], row["class"], row["hotspot"])
            for row in rows(output, "accidents") if row["status"] != "excluded"}


@pytest.mark.parametrize("accidents", [
    lambda: TABLE, points, lambda: points().materialize(core.QgsFeatureRequest())],
    ids=["table", "delimited text", "in memory"])
def test_it_gives_the_result_of_the_command_line(process, results, accidents):
    layer = accidents()
    done = process(ACCIDENTS=layer, ZONES=ZONES)
    assert done, process.log.errors
    assert labels(done["OUTPUT"]) == labels(results["sample"])
    for table in ("hotspots", "corridors", "hotspot_patterns", "years"):
        assert rows(done["OUTPUT"], table) == rows(results["sample"], table)
    assert process.log.percents == sorted(process.log.percents) and len(process.log.percents) > 3


def test_filters_and_selections_are_respected(process, tmp_path):
    run(ROADS, TABLE, tmp_path / "cli.gpkg", "--roads-where", "traffic > 1000",
        "--accidents-where", "severity = 'slight'")
    roads = core.QgsVectorLayer(ROADS)
    roads.setSubsetString("traffic > 1000")
    assert labels(process(ROADS=roads, ACCIDENTS=points("severity = 'slight'"))["OUTPUT"]) == (
        labels(tmp_path / "cli.gpkg"))
    layer = process.project.addMapLayer(points())
    layer.selectByExpression("severity = 'slight'")
    selected = core.QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    assert labels(process(ROADS=roads, ACCIDENTS=selected)["OUTPUT"]) == (
        labels(tmp_path / "cli.gpkg"))


def test_unsaved_edits_count(process, results, tmp_path):
    subprocess.run(["ogr2ogr", tmp_path / "zones.gpkg", ZONES], check=True)
    zones = core.QgsVectorLayer(str(tmp_path / "zones.gpkg"))
    zones.startEditing()
    zones.changeAttributeValue(1, zones.fields().indexOf("name"), "Renamed")
    assert "Renamed" in [zone["zone"] for zone
                         in rows(process(ACCIDENTS=TABLE, ZONES=zones)["OUTPUT"], "zones")]
    zones.rollBack()


def test_rows_without_geometry_and_a_field_called_fid_reach_the_result(process):
    layer = points().materialize(core.QgsFeatureRequest().setLimit(50))
    layer.startEditing()
    layer.renameAttribute(layer.fields().indexOf("severity"), "fid")
    layer.addFeature(core.QgsFeature(layer.fields()))
    assert layer.commitChanges()
    accidents = rows(process(ACCIDENTS=layer)["OUTPUT"], "accidents")
    assert len(accidents) == 51 and accidents[-1]["status"] == "no_coordinates"
    assert "slight" in {row["src_fid"] for row in accidents}


def test_options_reach_the_program(process, tmp_path):
    later = points("date >= '2025-01-01'")
    done = process(ACCIDENTS=TABLE, BACKTEST=later, DATE_FIELD=["date"], UNTIL="2024-12-31", K=7,
                   BORDERS=1, BANDWIDTH=123.5, NODE_CROSSINGS=True, LEVEL_FIELD="level", TEST=1,
                   SIMULATIONS=99, COVARIATE_FIELDS=["class"], COVARIATE="log(traffic)\n",
                   CRS="EPSG:32629", REPORT=str(tmp_path / "-report.html"))
    assert done, process.log.errors
    assert run_table(done["OUTPUT"]).items() >= {
        "until": "2024-12-31", "k": "7", "borders": "open", "bandwidth": "123.5", "test": "poisson",
        "node_crossings": "true", "covariate": "class", "covariate_2": "log(traffic)",
        "backtest_accidents": str(len(list(later.getFeatures())))}.items()
    assert done["REPORT"] == str(tmp_path / "-report.html") and (tmp_path / "-report.html").exists()
    assert process.log.warnings


def test_results_are_queued_with_their_styles_and_a_second_run_shows_new_rows(process):
    def load(accidents):
        process.context = core.QgsProcessingContext()
        assert process(ACCIDENTS=accidents, ZONES=ZONES)
        layers = {}
        for key, details in sorted(process.context.layersToLoadOnCompletion().items()):
            layer = process.project.addMapLayer(process.context.takeResultLayer(key))
            layer.setName(details.name)
            details.postProcessor().postProcessLayer(layer, process.context, process.log)
            layers[details.name] = layer
        return layers

    layers = load(TABLE)
    assert list(layers) == ["Hotspots by year", "Patterns", "Roads", "Zones", "Corridors",
                            "Hotspots", "Accidents"]
    assert layers["Accidents"].renderer().type() == "pointCluster"
    assert layers["Hotspots"].labelsEnabled()
    relations = process.project.relationManager().referencedRelations(layers["Hotspots"])
    assert {relation.name() for relation in relations} == {"Accidents", "Patterns",
                                                           "Hotspots by year"}
    assert len(list(layers["Accidents"].getFeatures())) > 100
    fewer = load(points().materialize(core.QgsFeatureRequest().setLimit(100)))
    assert len(list(fewer["Accidents"].getFeatures())) == 100


def test_a_failure_shows_the_program_s_whole_message(process, tmp_path):
    assert process(ACCIDENTS=TABLE, WEIGHT_FIELD="severity", WEIGHTS="fatal=10") is None
    message = roadspot("run", "--roads", ROADS, "--accidents", TABLE, "-o", tmp_path / "cli.gpkg",
                       "--weight-field", "severity", "--weights", "fatal=10", status=1).stderr
    assert message.removeprefix("roadspot: ").strip() in process.log.errors[0]
    assert "Traceback" not in process.log.errors[0]


def test_a_missing_program_is_explained(process, monkeypatch, tmp_path):
    monkeypatch.setenv("ROADSPOT_PROGRAM", str(tmp_path / "absent"))
    assert process(ACCIDENTS=TABLE) is None
    assert "Install roadspot, or give its path" in process.log.errors[0]


def test_cancel_stops_the_program_and_leaves_no_file(process, tmp_path):
    process.log.progressChanged.connect(lambda _: process.log.cancel())
    assert not process(ACCIDENTS=TABLE, TEST=1, SIMULATIONS=1_000_000)
    assert process.log.isCanceled() and not list(tmp_path.iterdir())


def test_the_report_s_options_reach_the_program(process, tmp_path):
    done = process(ACCIDENTS=TABLE, LANGUAGE=1, TITLE="Vías & más", FOCUS=3, REPORT_SITES=2,
                   REPORT_ACCIDENTS=1, REPORT=str(tmp_path / "r.html"),
                   TABLE=str(tmp_path / "t.xlsx"), EXTRA="id-field = none")
    assert done, process.log.errors
    assert run_table(done["OUTPUT"]).items() >= {
        "language": "es", "title": "Vías & más", "focus": "pedestrian", "report_sites": "2",
        "report_accidents": "off", "id_field": "none"}.items()
    assert zipfile.is_zipfile(done["TABLE"])
    assert "Puntos críticos" in [
        details.name for details in process.context.layersToLoadOnCompletion().values()]


def test_evaluate_gives_the_effects_of_the_command_line(process, results):
    done = process("evaluate", ACCIDENTS=TABLE, TREATMENTS=WORKS)
    assert done, process.log.errors
    assert rows(done["OUTPUT"], "effects") == rows(results["evaluated"], "effects")
    assert core.QgsVectorLayer(done["OUTPUT_TREATMENTS"]).featureCount() == 27


def test_evaluate_takes_points_and_lines_as_two_layers(process, results):
    points_and_lines = [core.QgsVectorLayer(f"{WORKS}|geometrytype={kind}")
                        for kind in ("Point", "LineString")]
    done = process("evaluate", ACCIDENTS=TABLE, TREATMENTS=points_and_lines[0],
                   MORE_TREATMENTS=points_and_lines[1])
    assert done, process.log.errors
    ours, theirs = ({row["type"]: (row["sites"], row["before"], row["after"])
                     for row in rows(output, "effects")}
                    for output in (done["OUTPUT"], results["evaluated"]))
    assert ours == theirs


def test_check_gives_the_summary_of_the_command_line_and_no_file(process, tmp_path):
    done = process("check", ACCIDENTS=TABLE)
    assert done, process.log.errors
    assert done["SUMMARY"] == roadspot("check", "--roads", ROADS, "--accidents", TABLE).stdout
    assert not list(tmp_path.iterdir())


def test_roads_are_required_unless_the_metric_is_planar(process, tmp_path):
    values = {"ACCIDENTS": TABLE, "OUTPUT": str(tmp_path / "plugin.gpkg")}
    assert not algorithm("run").checkParameterValues(values, process.context)[0]
    assert algorithm("run").checkParameterValues({**values, "METRIC": 1}, process.context)[0]
    assert algorithm("planar").checkParameterValues(values, process.context)[0]
    assert run_table(process("planar", ROADS=None, ACCIDENTS=TABLE)["OUTPUT"])["metric"] == "planar"


def options_of(command):
    text = roadspot(command, "--help").stdout
    return {name: " ".join(words.split()) for name, words in re.findall(
        r"^  (?:-\w, )?--([\w-]+)(.*(?:\n {20,}.*)*)", text, re.MULTILINE)}


@pytest.mark.parametrize("command", ["run", "check", "evaluate"])
def test_every_option_is_reachable_and_shows_the_program_s_default(installed, command):
    entries = options_of(command)
    offered = [option for known in importlib.import_module("roadspot.commands").COMMANDS
               if known.NAME == command for option in known().options() if option.name]
    names = {option.name for option in offered}
    assert names <= entries.keys()
    if command != "check":  # It accepts all of run's, but acts on those for reading.
        assert entries.keys() - names <= LEFT_TO_QGIS | ONLY_FOR_NIGHTLY_RUNS
    for option in offered:
        definition = option.define(option.key)
        if option.name.endswith("-field"):
            assert definition.type() == "field"
        if definition.type() == "number" and definition.defaultValue() is not None:
            assert re.search(rf"default:? {definition.defaultValue()}\b(?!\.\d)",
                             entries[option.name])


def test_on_windows_it_runs_its_own_program_without_qgis_s_data(process, monkeypatch, tmp_path):
    program, carried = importlib.import_module("roadspot.program"), tmp_path / "roadspot.exe"
    carried.write_text("#!/bin/sh\nenv\n")
    carried.chmod(0o755)
    monkeypatch.setattr(program, "ON_WINDOWS", True)
    monkeypatch.setattr(program, "CARRIED_PROGRAM", carried)
    monkeypatch.delenv("ROADSPOT_PROGRAM")
    monkeypatch.setenv("GDAL_DRIVER_PATH", "of QGIS")
    monkeypatch.setenv("PROJ_AUX_DB", "of QGIS")
    environment = process("check", ACCIDENTS=TABLE)["SUMMARY"]
    assert "ROADSPOT_STOP_WITH_STDIN=1" in environment and "of QGIS" not in environment


def test_on_windows_a_result_that_is_open_is_refused_before_the_run(process, results, monkeypatch):
    monkeypatch.setattr(importlib.import_module("roadspot.program"), "ON_WINDOWS", True)
    process.project.addMapLayer(core.QgsVectorLayer(f"{results['sample']}|layername=zones", "Mine"))
    process.context.setProject(process.project)
    accepted, message = algorithm("run").checkParameterValues(
        {"ROADS": ROADS, "ACCIDENTS": TABLE, "OUTPUT": str(results["sample"])}, process.context)
    assert not accepted and "Mine" in message


def test_its_version_is_the_program_s(installed):
    metadata = configparser.ConfigParser()
    metadata.read(installed / "metadata.txt")
    assert metadata["general"]["version"] in roadspot("--version").stdout.split()
    assert metadata["general"]["qgisMaximumVersion"] == "4.99"
