#!/usr/bin/python3
"""Renders the project inside a roadspot GeoPackage to a PNG, with QGIS and without a screen."""
import argparse
import os
import sys
from collections import Counter
from pathlib import Path
from typing import Optional

from qgis.core import (QgsApplication, QgsCoordinateTransform, QgsFeatureRequest, QgsLayout,
                       QgsLayoutExporter, QgsLayoutItemLegend, QgsLayoutItemMap,
                       QgsLayoutItemScaleBar, QgsLayoutPoint, QgsLayoutSize, QgsLegendStyle,
                       QgsProject, QgsRectangle, QgsTextFormat)
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QFont, QImage

MAP_WIDTH, LEGEND_WIDTH, HEIGHT = 215, 85, 175  # mm
STREET_SCALE = 3000
THEMES = {"intensity": "Intensity and accidents", "risk": "Risk and places to fix"}


def open_project(path: Path) -> QgsProject:
    project = QgsProject()
    if not project.read(f"geopackage:{path.resolve()}?projectName=roadspot"):
        sys.exit(f"render_map.py: {path} holds no roadspot project")
    return project


def around_hotspot(project: QgsProject, rank: int) -> QgsRectangle:
    layer = project.mapLayer("roadspot_hotspots")
    request = QgsFeatureRequest().setFilterExpression(f"rank = {rank}")
    for hotspot in layer.getFeatures(request) if layer else []:
        transform = QgsCoordinateTransform(layer.crs(), project.crs(), project)
        return transform.transformBoundingBox(hotspot.geometry().boundingBox().buffered(1e-6))
    sys.exit(f"render_map.py: there is no hotspot of rank {rank}")


def add_map(layout: QgsLayout, theme: str, rank: Optional[int]) -> QgsLayoutItemMap:
    project = layout.project()
    if not project.mapThemeCollection().hasMapTheme(theme):
        sys.exit(f"render_map.py: the project has no theme '{theme}'")
    item = QgsLayoutItemMap(layout)
    item.attemptSetSceneRect(QRectF(0, 0, MAP_WIDTH, HEIGHT))
    item.setLayers(project.mapThemeCollection().mapThemeVisibleLayers(theme))
    item.zoomToExtent(around_hotspot(project, rank) if rank
                      else project.viewSettings().defaultViewExtent())
    if rank:
        item.setScale(STREET_SCALE)
    layout.addLayoutItem(item)
    return item


def add_legend(layout: QgsLayout, map_item: QgsLayoutItemMap) -> None:
    legend = QgsLayoutItemLegend(layout)
    legend.setLinkedMap(map_item)
    legend.setAutoUpdateModel(False)
    tree = legend.model().rootGroup()
    tree.removeAllChildren()
    for layer in map_item.layers():
        tree.addLayer(layer)
    legend.setStyleFont(QgsLegendStyle.Subgroup, QFont("Sans Serif", 8, QFont.Bold))
    legend.setStyleFont(QgsLegendStyle.SymbolLabel, QFont("Sans Serif", 8))
    legend.setSymbolHeight(3)
    legend.rstyle(QgsLegendStyle.Subgroup).setMargin(QgsLegendStyle.Top, 5)
    legend.rstyle(QgsLegendStyle.SymbolLabel).setMargin(QgsLegendStyle.Left, 4)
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


def render(project: QgsProject, theme: str, rank: Optional[int], dpi: int) -> QImage:
    layout = QgsLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(MAP_WIDTH + LEGEND_WIDTH, HEIGHT))
    map_item = add_map(layout, theme, rank)
    add_legend(layout, map_item)
    add_scale_bar(layout, map_item)
    return QgsLayoutExporter(layout).renderPageToImage(0, dpi=dpi)


def with_palette(image: QImage) -> QImage:
    """A map has few colours, and keeping to the commonest makes its file far smaller."""
    pixels = memoryview(image.constBits().asstring(image.byteCount())).cast("I")
    by_shade: dict[int, int] = {}
    for colour, _ in Counter(pixels).most_common():
        by_shade.setdefault(colour & 0xf0f0f0, colour)
    return image.convertToFormat(QImage.Format_Indexed8, list(by_shade.values())[:256])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("geopackage", type=Path)
    parser.add_argument("png", type=Path)
    parser.add_argument("--theme", choices=THEMES, default="intensity")
    parser.add_argument("--hotspot", type=int, metavar="RANK", help="zoom to this one's streets")
    parser.add_argument("--dpi", type=int, default=120)
    options = parser.parse_args()

    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QgsApplication([], False)
    application.initQgis()
    image = render(open_project(options.geopackage), THEMES[options.theme], options.hotspot,
                   options.dpi)
    if not with_palette(image).save(str(options.png)):
        sys.exit(f"render_map.py: cannot write {options.png}")


if __name__ == "__main__":
    main()
