"""QGIS itself loads the styles and the project, and draws them."""
import re
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest
from helpers import ROOT, geometries, query, rows
from osgeo import gdal
from result_kinds import AWKWARD, HOSTILE

core = pytest.importorskip("qgis.core")
QtCore = pytest.importorskip("qgis.PyQt.QtCore")
pytestmark = pytest.mark.usefixtures("application")

FEATURE_ORANGE, TOP_BLUE, HOTSPOT_RED = (0xf0, 0x7c, 0), (0x0b, 0x35, 0x77), (0xb3, 0x08, 0x4a)
CORRIDOR_AMBER, STACK_SLATE, PAGE_GLOW = (0xf4, 0xc0, 0x5c), (0x3b, 0x46, 0x52), (0xcf, 0xe8, 0xfa)
PAPER = "Features, clutter and intensity"


def load(output, table):
    layer = core.QgsVectorLayer(f"{output}|layername={table}", table, "ogr")
    assert layer.isValid()
    return layer


def open_project(output):
    """Expressions look for layers and relations in this one instance alone."""
    project = core.QgsProject.instance()
    assert project.read(f"geopackage:{output}?projectName=roadspot")
    assert all(layer.isValid() for layer in project.mapLayers().values())
    return project


@pytest.fixture(autouse=True)
def closed_project(application):
    yield
    core.QgsProject.instance().clear()


def colours(image):
    return np.frombuffer(image.bits().asstring(image.sizeInBytes()),
                         np.uint8).reshape(-1, 4)[:, 2::-1]


def count(pixels, colour):
    return (np.abs(pixels.astype(int) - colour).max(axis=1) < 12).sum()


def street(output):
    centre = geometries(output, "hotspots")[0].Centroid()
    return core.QgsRectangle.fromCenterAndSize(core.QgsPointXY(centre.GetX(), centre.GetY()),
                                               700, 600)


class Drawing:
    """The project's visible layers, as `pixels` and `labels`."""

    def __init__(self, project, extent=None, theme=None):
        settings = core.QgsMapSettings()
        settings.setDestinationCrs(project.crs())
        settings.setLayers(project.mapThemeCollection().mapThemeVisibleLayers(theme) if theme
                           else project.layerTreeRoot().checkedLayers())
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
        self.pixels = colours(job.renderedImage())
        placed = job.takeLabelingResults()
        found = placed.labelsWithinRect(settings.visibleExtent())
        self.labels = {(label.layerID.removeprefix("roadspot_"), label.labelText.strip())
                       for label in found}
        self.street_names = [core.QgsGeometry(label.labelGeometry) for label in found
                             if label.layerID == "roadspot_roads"]

    def count(self, colour):
        return count(self.pixels, colour)


def legend_counts(layer):
    """How many features each entry of the legend draws."""
    renderer = (layer.renderer().embeddedRenderer() or layer.renderer()).clone()
    context = core.QgsRenderContext()
    labels = {item.ruleKey(): item.label() for item in renderer.legendSymbolItems()}
    renderer.startRender(context, layer.fields())
    counts = Counter()
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = renderer.legendKeysForFeature(feature, context) & labels.keys()
        counts.update([labels[key] for key in keys] or ["not drawn"])
    renderer.stopRender(context)
    return counts


@pytest.mark.parametrize("kind", ["sample", "everything", "planar", "no_crs", "few", "merged",
                                  "evaluated"])
def test_each_layer_loads_with_a_style_that_draws_each_feature_once(results, kind):
    project = open_project(results[kind])
    for row in rows(results[kind], "gpkg_geometry_columns"):
        table = row["table_name"]
        assert any(load(results[kind], table).attributeAliases().values())
        layer = project.mapLayer(f"roadspot_{table}")
        counts = legend_counts(layer)
        assert "not drawn" not in counts and counts.total() == layer.featureCount()


def test_the_legend_sorts_features_as_the_fields_do(results):
    output = results["everything"]
    project, accidents = open_project(output), rows(output, "accidents")
    counts = legend_counts(project.mapLayer("roadspot_accidents"))
    assert counts["Feature: in a dense group"] == sum(a["class"] == "feature" for a in accidents)
    assert counts["Set aside: outside the period"] == sum(
        a["status"] == "outside_period" for a in accidents) > 0
    used = Counter(a["severity"] for a in accidents if a["status"] == "ok")
    assert legend_counts(load(output, "accidents")) == {
        "Fatal or serious": used["fatal"] + used["serious"], "Other accident": used["slight"],
        "not drawn": len(accidents) - used.total()}
    assert legend_counts(project.mapLayer("roadspot_fatal"))["Someone was killed"] == used["fatal"]
    counts = legend_counts(load(output, "hotspots"))
    assert counts["New since the earlier run"] + counts["New, among the first 50"] == sum(
        spot["trend"] == "new" for spot in rows(output, "hotspots")) > 0
    assert legend_counts(load(output, "envelope"))[
        "Significantly more accidents than explained"] == sum(
        place["significant"] for place in rows(output, "envelope")) > 0


def test_the_legend_of_the_works_gives_each_type_s_effect(results):
    counts = legend_counts(load(results["evaluated"], "treatments"))
    signals, = query(results["evaluated"], "SELECT * FROM effects WHERE type = 'Traffic signals'")
    assert counts[f"Traffic signals: {1 - signals['effect']:.0%} fewer accidents"] == 16
    assert counts["Warning signs: the data cannot tell"] == 8


def test_roads_offer_further_styles(results):
    related, _, names, _, _ = load(results["sample"], "roads").listStylesInDatabase()
    assert sorted(names[:related]) == ["intensity", "risk", "roads"]
    project = open_project(results["sample"])
    for field in ("intensity", "risk"):
        assert project.mapLayer(f"roadspot_{field}").renderer().classAttribute() == field


def test_simulated_patterns_are_told_apart(results):
    sizes = query(results["simulated"], "SELECT component, count(*) AS n FROM accidents GROUP BY 1")
    assert legend_counts(load(results["simulated"], "accidents")) == {
        f"Simulated pattern {row['component']}": row["n"] for row in sizes}


def test_spatialite_is_styled_through_both_providers(results):
    path = results["spatialite"]
    for layer in (load(path, "roads"),
                  core.QgsVectorLayer(f"dbname='{path}' table=\"roads\" (geom)", "", "spatialite")):
        assert layer.renderer().type() == "RuleRenderer"


def assert_finished_map(output):
    project = open_project(output)
    assert project.crs() == load(output, "roads").crs()
    assert project.viewSettings().presetFullExtent().contains(load(output, "roads").extent())
    city = Drawing(project)
    assert city.count(HOTSPOT_RED) > 100 and city.count(CORRIDOR_AMBER) > 100
    assert city.count(FEATURE_ORANGE) == 0
    assert {("hotspots", str(rank)) for rank in range(1, 11)} <= city.labels
    assert sum(layer == "zones" for layer, _ in city.labels) >= 5
    near = Drawing(project, street(output))
    assert ("hotspots", "1") in near.labels and near.count(STACK_SLATE) > 500 + city.count(
        STACK_SLATE)
    paper = Drawing(project, theme=PAPER)
    assert paper.count(FEATURE_ORANGE) > 100 and paper.count(TOP_BLUE) > 100


def test_the_sample_opens_as_a_finished_map_after_a_move(results, tmp_path):
    moved = shutil.copy(results["sample"], tmp_path)
    assert_finished_map(moved)
    project = open_project(moved)
    assert all(layer.source().startswith(moved) for layer in project.mapLayers().values())


def test_bogota_opens_as_a_finished_map_on_the_city(bogota):
    assert_finished_map(bogota)
    # Its roads go on for 80 km into empty moorland.
    project = open_project(bogota)
    assert 30_000 < project.viewSettings().defaultViewExtent().height() < 55_000


def test_layers_are_in_order(results):
    project = open_project(results["everything"])
    assert [layer.id() for layer in project.layerTreeRoot().checkedLayers()
            if layer.isSpatial()] == [f"roadspot_{name}" for name in (
                "severity", "fatal", "hotspots", "hotspots_gone", "corridors", "zones", "roads",
                "envelope")]


@pytest.mark.parametrize("kind", ["planar", "no_crs", "merged", "simulated", "few", "evaluated"])
def test_every_kind_of_project_opens_on_its_data(results, kind):
    project = open_project(results[kind])
    assert project.crs().isValid() == (kind not in ("planar", "no_crs"))
    assert (Drawing(project).pixels != 255).any(axis=1).sum() > 200


def test_names_stay_text(results):
    labels = Drawing(open_project(results["hostile"])).labels
    assert {("zones", HOSTILE), ("roads", f"{HOSTILE} Street")} <= labels


def test_the_script_renders_the_readme_s_picture(results, tmp_path):
    subprocess.run([ROOT / "scripts/qgis/render_map.py", results["sample"], tmp_path / "map.png"],
                   check=True)
    pixels = gdal.Translate("", str(tmp_path / "map.png"), format="MEM",
                            rgbExpand="rgb").ReadAsArray().reshape(3, -1).T
    assert count(pixels, HOTSPOT_RED) > 100


def test_bookmarks_lead_to_the_first_hotspots_and_the_regions(results):
    project = open_project(results["merged"])
    marks = {mark.name(): mark.extent() for mark in project.bookmarkManager().bookmarks()}
    hotspots = load(results["merged"], "hotspots")
    for spot in hotspots.getFeatures('"rank" <= 10'):
        assert marks[f"{spot['rank']:02} {spot['name']}"].contains(spot.geometry().boundingBox())
        assert marks[spot["region"]].contains(spot.geometry().boundingBox())
    assert len(marks) == 12 and marks[HOSTILE].crs() == hotspots.crs()


def test_symbols_keep_their_size_without_a_crs(results):
    known, unknown = (Drawing(open_project(results[kind]), theme=PAPER).count(FEATURE_ORANGE)
                      for kind in ("hostile", "no_crs"))
    assert unknown > known / 2


@pytest.mark.parametrize("kind", ["sample", "merged"])
def test_a_site_s_form_lists_its_accidents_patterns_and_years(results, kind):
    project = open_project(results[kind])
    hotspots = project.mapLayer("roadspot_hotspots")
    first = next(hotspots.getFeatures('"rank" = 1'))
    details, *tabs = hotspots.editFormConfig().tabs()
    assert "predicted" in [field.name() for field in details.children()]
    for tab, table in zip(tabs, ["accidents", "hotspot_patterns", "hotspot_years"], strict=True):
        relation = project.relationManager().relation(tab.children()[0].name())
        listed = [row.id() for row in relation.getRelatedFeatures(first)]
        assert listed and sorted(listed) == [
            row["fid"]
            for row in query(results[kind], f"SELECT fid FROM {table} WHERE hotspot = 1")]


def test_a_stack_shows_its_number(results):
    def digit_pixels(size):
        project = open_project(results["sample"])
        layer = core.QgsVectorLayer(f"Point?crs={project.crs().authid()}&field=status:string"
                                    "&field=harm_severity:string", "", "memory")
        accident = core.QgsFeature(layer.fields())
        accident["status"] = "ok"
        accident.setGeometry(core.QgsGeometry.fromWkt("POINT(0 0)"))
        layer.dataProvider().addFeatures([accident] * size)
        layer.setRenderer(project.mapLayer("roadspot_severity").renderer().clone())
        project.addMapLayer(layer)
        pixels = Drawing(project, core.QgsRectangle(-300, -250, 300, 250)).pixels
        return (pixels.reshape(1000, 1200, 3)[494:506, 593:607] > 160).all(axis=2).sum()

    assert digit_pixels(88) > 1.3 * digit_pixels(11) > 15


def test_street_names_keep_clear_of_accidents_and_hotspots(results):
    project, extent = open_project(results["sample"]), street(results["sample"])
    names = Drawing(project, extent).street_names
    marks = [feature.geometry() for layer in ("roadspot_severity", "roadspot_hotspots")
             for feature in project.mapLayer(layer).getFeatures(extent)]
    assert len(names) > 5 and len(marks) > 100
    assert not any(name.intersects(mark) for name in names for mark in marks)


def shown(layer, field):
    """The first row's value, as a table or a form shows it."""
    index = layer.fields().indexOf(field)
    setup = layer.editorWidgetSetup(index)
    formatter = core.QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    return formatter.representValue(layer, index, setup.config(), None, layer.getFeature(1)[field])


def test_tables_show_rounded_numbers_and_words_in_the_run_s_language(results):
    first = rows(results["spanish"], "hotspots")[0]
    for layer in (load(results["spanish"], "hotspots"),
                  open_project(results["spanish"]).mapLayer("roadspot_hotspots")):
        assert shown(layer, "excess") == f"{first['excess']:.1f}"
        assert shown(layer, "length") == f"{first['length']:.0f}"
        assert shown(layer, "kind") == "Intersección"
        assert layer.attributeAliases()["rank"] == "Puesto"
        assert "Uno de los diez primeros" in legend_counts(layer)


def atlas_page(project, rank):
    """The layout on that page, and the texts of its labels."""
    layout, = project.layoutManager().printLayouts()
    assert layout.atlas().beginRender() and layout.atlas().seekTo(rank - 1)
    return layout, {item.id(): item.currentText() for item in layout.items()
                    if isinstance(item, core.QgsLayoutItemLabel)}


@pytest.mark.parametrize("kind", ["sample", "merged", "no_crs"])
def test_the_atlas_gives_each_site_a_page_with_its_streets_and_figures(results, kind):
    output = results[kind]
    sites = query(output, "SELECT * FROM hotspots ORDER BY rank")
    site = sites[:2][-1]
    layout, texts = atlas_page(open_project(output), site["rank"])
    assert layout.atlas().count() == len(sites)
    assert texts["name"] == f"{site['rank']}. {site['name']}" and site["site_id"] in texts["place"]
    assert f"Accidents: {site['accidents']}\n" in texts["facts"]
    assert f"(between {site['predicted_low']} and {site['predicted_high']})" in texts["findings"]
    assert (site["pattern"] or "") in texts["findings"]
    assert re.findall(r"(\d+) +█* (\d+)", texts.get("years", "")) == [
        (str(row["year"]), str(row["accidents"])) for row in query(
            output, "SELECT * FROM hotspot_years WHERE hotspot = ? ORDER BY year", site["rank"])]
    frame = layout.itemById("map")
    assert frame.rect().height() == pytest.approx(145) and 249 < frame.extent().width() < 600
    page = colours(core.QgsLayoutExporter(layout).renderPageToImage(0, dpi=80))
    assert count(page, PAGE_GLOW) > 300 and count(page, STACK_SLATE) > 100


def test_any_text_is_safe_in_the_project_and_the_atlas(results):
    project = open_project(results["spanish"])
    _, texts = atlas_page(project, 1)
    assert texts["footer"] == project.title()
    assert re.sub(r"\?+", "\uffff", project.title()) == AWKWARD
    assert AWKWARD in texts["name"] and "Siniestros: " in texts["facts"]


def notice(project):
    """What QGIS writes across the top of the map."""
    context = project.createExpressionContext()
    assert project.readBoolEntry("TitleLabel", "/Enabled")[0]
    return " ".join(core.QgsExpression.replaceExpressionText(
        project.readEntry("TitleLabel", "/Label")[0], context).split())


def test_a_renamed_file_never_shows_the_run_that_took_its_name(results, tmp_path):
    assert notice(open_project(results["sample"])) == ""
    kept = shutil.copy(results["sample"], tmp_path / "last year.gpkg")
    shutil.copy(results["everything"], tmp_path / "sample.gpkg")
    project = open_project(kept)
    assert not [row for layer in project.mapLayers().values() for row in layer.getFeatures()]
    assert (Drawing(project).pixels == 255).all()
    assert "under the name sample.gpkg" in notice(project)


def test_a_renamed_file_says_how_to_mend_it(results, tmp_path):
    kept = shutil.copy(results["sample"], tmp_path / "last year.gpkg")
    project = core.QgsProject.instance()
    project.read(f"geopackage:{kept}?projectName=roadspot")
    assert "under the name sample.gpkg" in notice(project)
    assert load(kept, "hotspots").labelsEnabled()
