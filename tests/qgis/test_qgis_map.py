"""QGIS itself loads the styles and the project, and draws them."""
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest
from helpers import ROOT, geometries, query, rows
from osgeo import gdal
from result_kinds import HOSTILE

core = pytest.importorskip("qgis.core")
QtCore = pytest.importorskip("qgis.PyQt.QtCore")
pytestmark = pytest.mark.usefixtures("application")

FEATURE_ORANGE, TOP_BLUE, HOTSPOT_RED = (0xf0, 0x7c, 0), (0x0b, 0x35, 0x77), (0x8a, 0x0c, 0x3c)
RENDERERS = {"accidents": "RuleRenderer", "roads": "graduatedSymbol", "zones": "singleSymbol",
             "hotspots": "RuleRenderer", "hotspots_gone": "RuleRenderer",
             "envelope": "RuleRenderer"}


def load(output, table):
    layer = core.QgsVectorLayer(f"{output}|layername={table}", table, "ogr")
    assert layer.isValid()
    return layer


def open_project(output):
    project = core.QgsProject()
    assert project.read(f"geopackage:{output}?projectName=roadspot")
    assert all(layer.isValid() for layer in project.mapLayers().values())
    return project


class Drawing:
    """The project's visible layers, as `pixels` and `labels`."""

    def __init__(self, project, extent=None):
        settings = core.QgsMapSettings()
        settings.setDestinationCrs(project.crs())
        settings.setLayers(project.layerTreeRoot().checkedLayers())
        settings.setOutputSize(QtCore.QSize(1200, 1000))
        settings.setOutputDpi(120)
        settings.setExtent(extent or project.viewSettings().defaultViewExtent())
        context = core.QgsExpressionContext()
        context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
        settings.setExpressionContext(context)
        job = core.QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        assert not job.errors()
        image = job.renderedImage()
        self.pixels = np.frombuffer(image.bits().asstring(image.byteCount()),
                                    np.uint8).reshape(-1, 4)[:, 2::-1]
        placed = job.takeLabelingResults()
        self.labels = {(label.layerID.removeprefix("roadspot_"), label.labelText)
                       for label in placed.labelsWithinRect(settings.visibleExtent())}

    def count(self, colour):
        return (np.abs(self.pixels.astype(int) - colour).max(axis=1) < 24).sum()


def legend_counts(layer):
    """How many features each entry of the legend draws."""
    renderer, context = layer.renderer().clone(), core.QgsRenderContext()
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    renderer.startRender(context, layer.fields())
    counts = Counter()
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = renderer.legendKeysForFeature(feature, context) & labels.keys()
        counts.update([labels[key] for key in keys] or ["not drawn"])
    renderer.stopRender(context)
    return counts


def assert_styled(output):
    for row in rows(output, "gpkg_geometry_columns"):
        layer = load(output, row["table_name"])
        assert layer.renderer().type() == RENDERERS[row["table_name"]]
        assert any(layer.attributeAliases().values())


@pytest.mark.parametrize("kind", ["sample", "everything", "planar", "no_crs", "few", "merged"])
def test_each_layer_loads_with_a_style_that_draws_each_feature_once(results, kind):
    assert_styled(results[kind])
    for row in rows(results[kind], "gpkg_geometry_columns"):
        layer = load(results[kind], row["table_name"])
        counts = legend_counts(layer)
        assert "not drawn" not in counts and counts.total() == layer.featureCount()


def test_the_legend_sorts_features_as_the_fields_do(results):
    output = results["everything"]
    accidents, counts = rows(output, "accidents"), legend_counts(load(output, "accidents"))
    assert counts["Feature: in a dense group"] == sum(a["class"] == "feature" for a in accidents)
    assert counts["Set aside: outside the period"] == sum(
        a["status"] == "outside_period" for a in accidents) > 0
    counts = legend_counts(load(output, "hotspots"))
    assert counts["New since the earlier run"] + counts["New, among the first ten"] == sum(
        spot["trend"] == "new" for spot in rows(output, "hotspots")) > 0
    assert legend_counts(load(output, "envelope"))[
        "Significantly more accidents than explained"] == sum(
        place["significant"] for place in rows(output, "envelope")) > 0


def test_roads_offer_a_second_style_for_risk(results):
    roads = load(results["sample"], "roads")
    assert roads.renderer().classAttribute() == "intensity"
    related, _, names, _, _ = roads.listStylesInDatabase()
    assert sorted(names[:related]) == ["intensity", "risk"]
    project = open_project(results["sample"])
    assert project.mapLayer("roadspot_risk").renderer().classAttribute() == "risk"


def test_simulated_patterns_are_told_apart(results):
    sizes = query(results["simulated"], "SELECT component, count(*) AS n FROM accidents GROUP BY 1")
    assert legend_counts(load(results["simulated"], "accidents")) == {
        f"Simulated pattern {row['component']}": row["n"] for row in sizes}


def test_spatialite_is_styled_through_both_providers(results):
    path = results["spatialite"]
    for layer in (load(path, "roads"),
                  core.QgsVectorLayer(f"dbname='{path}' table=\"roads\" (geom)", "", "spatialite")):
        assert layer.renderer().type() == "graduatedSymbol"


def assert_finished_map(output):
    project = open_project(output)
    assert project.crs() == load(output, "roads").crs()
    assert project.viewSettings().presetFullExtent().contains(load(output, "roads").extent())
    city = Drawing(project)
    assert all(city.count(colour) > 100 for colour in (FEATURE_ORANGE, TOP_BLUE, HOTSPOT_RED))
    hotspots = query(output, "SELECT * FROM hotspots ORDER BY rank LIMIT 10")
    assert {("hotspots", str(spot["rank"])) for spot in hotspots} <= city.labels
    assert sum(layer == "zones" for layer, _ in city.labels) >= 5
    centre = geometries(output, "hotspots")[0].Centroid()
    street = Drawing(project, core.QgsRectangle.fromCenterAndSize(
        core.QgsPointXY(centre.GetX(), centre.GetY()), 700, 600))
    assert ("hotspots", "1") in street.labels and street.count(FEATURE_ORANGE) > 100


def test_the_sample_opens_as_a_finished_map_after_a_move(results, tmp_path):
    moved = shutil.copy(results["sample"], tmp_path)
    assert_finished_map(moved)
    project = open_project(moved)
    assert all(layer.source().startswith(moved) for layer in project.mapLayers().values())


def test_bogota_opens_as_a_finished_map_on_the_city(bogota):
    assert_styled(bogota)
    assert_finished_map(bogota)
    # Its roads go on for 80 km into empty moorland.
    project = open_project(bogota)
    assert 30_000 < project.viewSettings().defaultViewExtent().height() < 55_000


def test_layers_are_in_order(results):
    project = open_project(results["everything"])
    assert [layer.id() for layer in project.layerTreeRoot().checkedLayers()
            if layer.isSpatial()] == [f"roadspot_{name}" for name in (
                "accidents", "hotspots", "hotspots_gone", "zones", "intensity", "envelope")]


@pytest.mark.parametrize("kind", ["planar", "no_crs", "merged", "simulated", "few"])
def test_every_kind_of_project_opens_on_its_data(results, kind):
    project = open_project(results[kind])
    assert project.crs().isValid() == (kind not in ("planar", "no_crs"))
    assert (Drawing(project).pixels != 255).any(axis=1).sum() > 200


def test_names_stay_text(results):
    labels = Drawing(open_project(results["hostile"])).labels
    assert {("zones", HOSTILE), ("intensity", f"{HOSTILE} Street")} <= labels


def test_the_script_renders_the_readme_s_picture(results, tmp_path):
    subprocess.run([ROOT / "scripts/qgis/render_map.py", results["sample"], tmp_path / "map.png"],
                   check=True)
    pixels = gdal.Translate("", str(tmp_path / "map.png"), format="MEM",
                            rgbExpand="rgb").ReadAsArray().reshape(3, -1).T
    assert (pixels == FEATURE_ORANGE).all(axis=1).sum() > 100


def test_bookmarks_lead_to_the_first_hotspots_and_the_regions(results):
    project = open_project(results["merged"])
    marks = {mark.name(): mark.extent() for mark in project.bookmarkManager().bookmarks()}
    hotspots = load(results["merged"], "hotspots")
    for spot in hotspots.getFeatures('"rank" <= 10'):
        assert marks[f"{spot['rank']:02} {spot['name']}"].contains(spot.geometry().boundingBox())
        assert marks[spot["region"]].contains(spot.geometry().boundingBox())
    assert len(marks) == 12 and marks[HOSTILE].crs() == hotspots.crs()


def test_symbols_keep_their_size_without_a_crs(results):
    known, unknown = (Drawing(open_project(results[kind])).count(FEATURE_ORANGE)
                      for kind in ("hostile", "no_crs"))
    assert unknown > known / 2
