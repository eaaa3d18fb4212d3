#!/usr/bin/python3
"""Renders the project inside a roadspot GeoPackage to a PNG, with QGIS and without a screen."""
import argparse
import os
import sys
from collections import Counter
from pathlib import Path
from typing import Optional

from qgis.core import (QgsApplication, QgsCoordinateTransform, QgsLayout, QgsLayoutExporter,
                       QgsLayoutItemLegend, QgsLayoutItemMap, QgsLayoutItemScaleBar, QgsLayoutPoint,
                       QgsLayoutSize, QgsLegendStyle, QgsMapLayer, QgsProject, QgsRectangle,
                       QgsTextFormat)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont, QImage

MAP_WIDTH, LEGEND_WIDTH, HEIGHT = 215, 85, 175  # mm
STREET_SCALE = 3000


def open_project(path: Path) -> QgsProject:
    project = QgsProject.instance()
    if not project.read(f"geopackage:{path.resolve()}?projectName=roadspot"):
        sys.exit(f"render_map.py: {path} holds no roadspot project")
    run = project.mapLayer("roadspot_run")
    if not run.isValid() or run.featureCount() < 1:
        sys.exit(f"render_map.py: {path} was renamed. Give it back the name that its run wrote.")
    return project


def layers_of(project: QgsProject, theme: Optional[str]) -> list[QgsMapLayer]:
    """Themes have translated names, so each is known by the style of its roads."""
    if theme is None:
        return [layer for layer in project.layerTreeRoot().checkedLayers() if layer.isSpatial()]
    themes = project.mapThemeCollection()
    for name in themes.mapThemes():
        if f"roadspot_{theme}" in themes.mapThemeVisibleLayerIds(name):
            return list(themes.mapThemeVisibleLayers(name))
    sys.exit(f"render_map.py: the project has no theme for {theme}")


def around_hotspot(project: QgsProject, rank: int) -> QgsRectangle:
    layer = project.mapLayer("roadspot_hotspots")
    for hotspot in layer.getFeatures(f"rank = {rank}") if layer is not None else []:
        transform = QgsCoordinateTransform(layer.crs(), project.crs(), project)
        return transform.transformBoundingBox(hotspot.geometry().boundingBox().buffered(1e-6))
    sys.exit(f"render_map.py: there is no hotspot of rank {rank}")


def add_map(layout: QgsLayout, options: argparse.Namespace) -> QgsLayoutItemMap:
    project = layout.project()
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(0, 0, MAP_WIDTH, HEIGHT))
    item.setLayers(layers_of(project, options.theme))
    item.zoomToExtent(around_hotspot(project, options.hotspot) if options.hotspot
                      else project.viewSettings().defaultViewExtent())
    if options.scale or options.hotspot:
        item.setScale(options.scale or STREET_SCALE)
    layout.addLayoutItem(item)
    return item


def add_legend(layout: QgsLayout, map_item: QgsLayoutItemMap) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(map_item)
    legend.setAutoUpdateModel(False)
    tree = legend.model().rootGroup()
    tree.removeAllChildren()
    for layer in map_item.layers():
        if layer.isInScaleRange(map_item.scale()):
            tree.addLayer(layer)
    part, side = QgsLegendStyle.Style, QgsLegendStyle.Side
    legend.setStyleFont(part.Subgroup, QFont("Sans Serif", 8, QFont.Weight.Bold))
    legend.setStyleFont(part.SymbolLabel, QFont("Sans Serif", 8))
    legend.setSymbolHeight(3)
    legend.rstyle(part.Subgroup).setMargin(side.Top, 5)
    legend.rstyle(part.SymbolLabel).setMargin(side.Left, 4)
    legend.attemptMove(QgsLayoutPoint(MAP_WIDTH + 4, 5))
    layout.addLayoutItem(legend)


def add_scale_bar(layout: QgsLayout, map_item: QgsLayoutItemMap) -> None:
    bar = QgsLayoutItemScaleBar(layout)
    bar.setStyle("Line Ticks Up")
    bar.setLinkedMap(map_item)
    bar.applyDefaultSize(bar.guessUnits())
    bar.setHeight(1.5)
    text = QgsTextFormat()
    text.setSize(8)
    bar.setTextFormat(text)
    bar.attemptMove(QgsLayoutPoint(MAP_WIDTH + 6, HEIGHT - 16))
    layout.addLayoutItem(bar)


def map_page(project: QgsProject, options: argparse.Namespace) -> QgsLayout:
    layout = QgsLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(MAP_WIDTH + LEGEND_WIDTH, HEIGHT))
    map_item = add_map(layout, options)
    add_legend(layout, map_item)
    add_scale_bar(layout, map_item)
    return layout


def atlas_page(project: QgsProject, rank: int) -> QgsLayout:
    for layout in project.layoutManager().printLayouts():
        if layout.atlas().beginRender() and layout.atlas().seekTo(rank - 1):
            return layout
    sys.exit(f"render_map.py: there is no hotspot of rank {rank}")


def with_palette(image: QImage) -> QImage:
    """A map has few colours, and keeping to the commonest makes its file far smaller."""
    pixels = memoryview(image.constBits().asstring(image.sizeInBytes())).cast("I")
    by_shade: dict[int, int] = {}
    for colour, _ in Counter(pixels).most_common():
        by_shade.setdefault(colour & 0xf0f0f0, colour)
    return image.convertToFormat(QImage.Format.Format_Indexed8, list(by_shade.values())[:256])


def draw(options: argparse.Namespace) -> None:
    project = open_project(options.geopackage)
    layout = atlas_page(project, options.atlas) if options.atlas else map_page(project, options)
    image = QgsLayoutExporter(layout).renderPageToImage(0, dpi=options.dpi)
    if not with_palette(image).save(str(options.png)):
        sys.exit(f"render_map.py: cannot write {options.png}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("geopackage", type=Path)
    parser.add_argument("png", type=Path)
    parser.add_argument("--theme", choices=["risk", "intensity"],
                        help="default: the map that the project opens on")
    parser.add_argument("--hotspot", type=int, metavar="RANK", help="zoom to this one's streets")
    parser.add_argument("--scale", type=float, help="as 20000 for 1:20,000")
    parser.add_argument("--atlas", type=int, metavar="RANK", help="draw this one's atlas page")
    parser.add_argument("--dpi", type=int, default=120)
    options = parser.parse_args()

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    try:
        draw(options)
    finally:
        QgsProject.instance().clear()


if __name__ == "__main__":
    main()
