"""Hands a QGIS layer to the program as the user sees it: filtered, selected, edited or joined."""
from pathlib import Path
from typing import Any, NamedTuple, Optional

from qgis.core import (QgsCoordinateReferenceSystem, QgsFeatureRequest, QgsProcessingAlgorithm,
                       QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback,
                       QgsProviderRegistry, QgsVectorFileWriter, QgsVectorLayer)

from . import enums

# Where these were opened, their URI holds nothing that the program would miss.
PLAIN_URI_PARTS = {"path", "layerName"}
# Each layer's parameter and option. A second one is read with the options of the first.
INPUTS = [{"ROADS": "roads"}, {"ACCIDENTS": "accidents", "BACKTEST": "backtest"},
          {"ZONES": "zones"}, {"TREATMENTS": "treatments", "MORE_TREATMENTS": "treatments"}]


class Source(NamedTuple):
    path: str
    layer: Optional[str]
    crs: Optional[str]


class Sources:
    """The layers of one run. Those that are not simply a file are copied into `folder`."""

    def __init__(self, algorithm: QgsProcessingAlgorithm, values: dict[str, Any],
                 context: QgsProcessingContext, feedback: QgsProcessingFeedback,
                 folder: Path) -> None:
        self.algorithm, self.values, self.context = algorithm, values, context
        self.feedback, self.folder = feedback, folder

    def arguments(self) -> list[str]:
        arguments = []
        for options in INPUTS:
            given = [key for key in options if self.values.get(key)]
            for key in given:
                source = self._get(key, takes_layer_options=len(given) == 1)
                arguments += [f"--{options[key]}{suffix}={value}"
                              for suffix, value in zip(("", "-layer", "-crs"), source) if value]
        return arguments

    def _get(self, name: str, takes_layer_options: bool) -> Source:
        """Without layer options the program cannot be told a layer or a CRS, so a copy does."""
        features = self.algorithm.parameterAsSource(self.values, name, self.context)
        if features is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.values, name))
        layer = self._whole_layer(name)
        source = _as_file(layer) if layer is not None else None
        if source and (takes_layer_options or not (source.layer or source.crs)):
            return source
        return self._copy(features, name.lower())

    def _whole_layer(self, name: str) -> Optional[QgsVectorLayer]:
        value = self.values[name]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            if (value.selectedFeaturesOnly or value.featureLimit != -1
                    or getattr(value, "filterExpression", "")):
                return None
            value = value.source
        return self.algorithm.parameterAsVectorLayer({name: value}, name, self.context)

    def _copy(self, features: QgsProcessingFeatureSource, stem: str) -> Source:
        self.feedback.setProgressText(f"Copying the {stem}")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.fileEncoding = "UTF-8"
        # A layer may hold other geometries than the type that it declares.
        geometry = enums.ANY_GEOMETRY
        if features.wkbType() == enums.NO_GEOMETRY:
            geometry = enums.NO_GEOMETRY
            path, options.driverName = self.folder / f"{stem}.csv", "CSV"
        else:
            path, options.driverName = self.folder / f"{stem}.gpkg", "GPKG"
            # The layer may have fields of its own called fid or geom.
            options.layerOptions = ["SPATIAL_INDEX=NO", "FID=roadspot_copy_fid",
                                    "GEOMETRY_NAME=roadspot_copy_geom"]
        writer = QgsVectorFileWriter.create(str(path), features.fields(), geometry,
                                            features.sourceCrs(),
                                            self.context.transformContext(), options)
        # The program repairs or sets aside bad geometries itself, and accounts for every row.
        for feature in features.getFeatures(QgsFeatureRequest(), enums.UNCHECKED_GEOMETRY):
            if self.feedback.isCanceled() or writer.hasError() or not writer.addFeature(feature):
                break
        if writer.hasError() or not writer.flushBuffer():
            raise QgsProcessingException(f"Cannot copy the {stem}: {writer.errorMessage()}")
        del writer  # Closes the file.
        return Source(str(path), None, None)


def _as_file(layer: QgsVectorLayer) -> Optional[Source]:
    """The layer's own file, if reading that gives the same rows and fields."""
    fields = layer.fields()
    if (layer.providerType() != "ogr" or layer.subsetString() or layer.isModified()
            or any(fields.fieldOrigin(i) != enums.STORED_FIELD for i in range(len(fields)))):
        return None
    uri = {key: value for key, value
           in QgsProviderRegistry.instance().decodeUri("ogr", layer.source()).items()
           if value or value == 0}
    if not uri.keys() <= PLAIN_URI_PARTS or not Path(uri["path"]).is_file():
        return None
    if "layerName" not in uri and layer.dataProvider().subLayerCount() > 1:
        return None
    assigned = layer.crs().isValid() and layer.crs() != layer.dataProvider().crs()
    return Source(uri["path"], uri.get("layerName"), crs_text(layer.crs()) if assigned else None)


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """A USER: code means nothing outside one QGIS profile."""
    code = str(crs.authid())
    if code.startswith("EPSG:"):
        return code
    return str(crs.toWkt(enums.WKT_FOR_GDAL))
