"""Brings a result's layers into the user's project, styled and related."""
import os
import sqlite3
from contextlib import closing

from qgis.core import (QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback,
                       QgsProcessingLayerPostProcessorInterface, QgsProject, QgsProviderRegistry,
                       QgsRelation, QgsRelationContext, QgsVectorLayer)

# A form lists the rows of (table, field) that refer to its own (table, field).
RELATIONS = [(("accidents", "hotspot"), ("hotspots", "rank")),
             (("hotspot_patterns", "hotspot"), ("hotspots", "rank")),
             (("hotspot_years", "hotspot"), ("hotspots", "rank")),
             (("hotspots", "corridor"), ("corridors", "rank")),
             (("treatment_accidents", "treatment"), ("treatments", "treatment")),
             (("timeline", "treatment"), ("treatments", "treatment"))]


class Relater(QgsProcessingLayerPostProcessorInterface):  # type: ignore[misc]
    """Adds a layer's relations, to whichever of the result's layers have reached the project."""

    # QGIS takes over the C++ half alone, and calls nothing once Python has dropped its own.
    waiting: set["Relater"] = set()

    def __init__(self, ids: dict[str, str]) -> None:
        super().__init__()
        self.ids = ids
        Relater.waiting.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext,
                         _feedback: QgsProcessingFeedback) -> None:
        project = context.project()
        for (child, reference), (parent, key) in RELATIONS:
            ends = [project.mapLayer(self.ids.get(table, "")) for table in (child, parent)]
            if layer not in ends or any(end is None for end in ends):
                continue
            relation = QgsRelation(QgsRelationContext(project))
            relation.setId(f"{ends[0].id()}_{reference}")
            relation.setName(ends[0].name())
            relation.setReferencingLayer(ends[0].id())
            relation.setReferencedLayer(ends[1].id())
            relation.addFieldPair(reference, key)
            if relation.isValid():
                project.relationManager().addRelation(relation)
        Relater.waiting.discard(self)


def output_name(table: str) -> str:
    return f"OUTPUT_{table.upper()}"


def _titles(path: str) -> dict[str, str]:
    """Each table's name in a legend, in the language of the run."""
    with closing(sqlite3.connect(path)) as database:
        return dict(database.execute(
            "SELECT f_table_name, description FROM layer_styles WHERE useAsDefault"))


def load_layers(path: str, tables: list[str], context: QgsProcessingContext) -> dict[str, str]:
    """Queues the layers for the map, and returns the source of each."""
    titles, results = _titles(path), {}
    ids: dict[str, str] = {}
    for position, table in enumerate(table for table in tables if table in titles):
        # Made here, since Processing would leave out the file's styles. Before QGIS 3.32 it
        # stacks results in the order of their ids, which start with the name given here.
        layer = QgsVectorLayer(f"{path}|layername={table}", f"{position}_{table}", "ogr")
        layer.reload()  # An earlier result of this name may still be open.
        context.temporaryLayerStore().addMapLayer(layer)
        ids[table] = layer.id()
        details = QgsProcessingContext.LayerDetails(titles[table], context.project(),
                                                    output_name(table))
        details.forceName = True
        details.layerSortKey = position
        details.setPostProcessor(Relater(ids))
        context.addLayerToLoadOnCompletion(layer.id(), details)
        results[output_name(table)] = layer.source()
    return results


def layers_holding(path: str, project: QgsProject) -> list[str]:
    """The names of the project's layers that have this file open."""
    def is_in_file(layer: QgsMapLayer) -> bool:
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        return os.path.isfile(parts.get("path") or "") and os.path.samefile(parts["path"], path)

    if not os.path.isfile(path):
        return []
    return sorted(layer.name() for layer in project.mapLayers().values() if is_in_file(layer))
