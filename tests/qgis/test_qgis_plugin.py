"""The Processing algorithm, installed from its zip, against the command line."""
import configparser
import importlib
import re
import subprocess
import sys
import zipfile

import pytest
from helpers import ROOT, roadspot, rows, run, run_table
from result_kinds import SAMPLE_INPUTS

core = pytest.importorskip("qgis.core")

ROADS, TABLE, ZONES = (str(path) for path in SAMPLE_INPUTS[1::2])
# QGIS does these itself: through the layer, or in its own dialog and log.
LEFT_TO_QGIS = {f"{source}-{part}" for source in ("roads", "accidents", "zones")
                for part in ("layer", "crs", "where", "encoding")} | {
    "config", "json", "quiet", "progress", "timings", "dry-run", "help", "version"}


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


@pytest.fixture
def process(installed, tmp_path):
    """Runs the algorithm, and gives its results or None. Keeps its `log` and `context`."""
    def call(**values):
        algorithm = core.QgsApplication.processingRegistry().createAlgorithmById("roadspot:run")
        call.context.setProject(call.project)
        results, done = algorithm.run({"ROADS": ROADS, "OUTPUT": str(tmp_path / "plugin.gpkg"),
                                       **values}, call.context, call.log)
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
def test_it_gives_the_labels_of_the_command_line(process, results, accidents):
    layer = accidents()
    done = process(ACCIDENTS=layer, ZONES=ZONES)
    assert done, process.log.errors
    assert labels(done["OUTPUT"]) == labels(results["sample"])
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
    done = process(ACCIDENTS=TABLE, BACKTEST=later, DATE_FIELD="date", UNTIL="2024-12-31", K=7,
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
        assert process(ACCIDENTS=accidents)
        return {details.name: process.project.addMapLayer(process.context.takeResultLayer(key))
                for key, details in sorted(process.context.layersToLoadOnCompletion().items())}

    layers = load(TABLE)
    assert list(layers) == ["Roads", "Zones", "Hotspots", "Accidents"]
    assert layers["Roads"].renderer().type() == "graduatedSymbol"
    assert layers["Hotspots"].labelsEnabled()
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


def test_every_option_is_reachable_and_shows_the_program_s_default(installed):
    parameters = importlib.import_module("roadspot.parameters")
    text = roadspot("run", "--help").stdout
    entries = dict(re.findall(r"^  (?:-\w, )?--([\w-]+)(.*(?:\n {20,}.*)*)", text, re.MULTILINE))
    reachable = {option.name for option in parameters.OPTIONS.values()} | {"output", "report"}
    assert reachable | LEFT_TO_QGIS == entries.keys() | LEFT_TO_QGIS
    for key, option in parameters.OPTIONS.items():
        definition = option.define(key)
        if definition.type() == "number" and definition.defaultValue() is not None:
            assert re.search(rf"default:? {definition.defaultValue()}\b(?!\.\d)",
                             " ".join(entries[option.name].split()))


def test_its_version_is_the_program_s(installed):
    metadata = configparser.ConfigParser()
    metadata.read(installed / "metadata.txt")
    assert metadata["general"]["version"] in roadspot("--version").stdout.split()
