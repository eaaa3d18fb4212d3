"""Views and then edits an output in headless QGIS, running a command at each step.

Usage: edit_in_qgis.py OUTPUT COMMAND...
Prints the command's exit statuses, and what QGIS finds after the edits, as JSON.
"""
import json
import os
import subprocess
import sys

from qgis.core import (QgsApplication, QgsFeature, QgsFeatureRequest, QgsGeometry, QgsRectangle,
                       QgsVectorLayer)


def accidents(path):
    if path.endswith(".sqlite"):
        return QgsVectorLayer(f"dbname='{path}' table=\"accidents\" (geom)", "", "spatialite")
    return QgsVectorLayer(f"{path}|layername=accidents")


def edit(path, command):
    def rerun():
        return subprocess.run(command, capture_output=True, check=False).returncode

    layer = accidents(path)
    found = {"viewed": len(list(layer.getFeatures())), "crs": layer.crs().authid(),
             "while_viewing": rerun()}
    del layer
    layer = accidents(path)
    assert layer.startEditing()
    added = QgsFeature(layer.fields())
    added.setGeometry(QgsGeometry.fromWkt("POINT(10 10)"))
    assert layer.addFeature(added) and layer.deleteFeatures(list(range(2, 102)))
    assert layer.changeGeometry(1, QgsGeometry.fromWkt("POINT(20 20)"))
    if path.endswith(".gpkg"):
        found["while_editing"] = rerun()
    assert layer.commitChanges(), layer.commitErrors()
    corner = QgsFeatureRequest(QgsRectangle(0, 0, 30, 30))
    return {**found, "in_corner": len(list(layer.getFeatures(corner))),
            "count": layer.featureCount()}


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], False)
    application.initQgis()
    print(json.dumps(edit(sys.argv[1], sys.argv[2:])))
    application.exitQgis()
