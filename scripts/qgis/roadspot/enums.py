"""QGIS's constants. They moved into `Qgis` by 3.38, where Qt 5 and Qt 6 name them alike."""
from qgis import core
from qgis.core import Qgis

if Qgis.QGIS_VERSION_INT >= 33800:
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    WHOLE = Qgis.ProcessingNumberParameterType.Integer
    REAL = Qgis.ProcessingNumberParameterType.Double
    ANY_VECTOR = Qgis.ProcessingSourceType.Vector
    LINES = Qgis.ProcessingSourceType.VectorLine
    POLYGONS = Qgis.ProcessingSourceType.VectorPolygon
    RASTERS = Qgis.ProcessingSourceType.Raster
    UNCHECKED_GEOMETRY = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    STORED_FIELD = Qgis.FieldOrigin.Provider
    WKT_FOR_GDAL = Qgis.CrsWktVariant.PreferredGdal
    NO_GEOMETRY = Qgis.WkbType.NoGeometry
    ANY_GEOMETRY = Qgis.WkbType.Unknown
else:
    ADVANCED = core.QgsProcessingParameterDefinition.FlagAdvanced
    WHOLE = core.QgsProcessingParameterNumber.Integer
    REAL = core.QgsProcessingParameterNumber.Double
    ANY_VECTOR = core.QgsProcessing.TypeVector
    LINES = core.QgsProcessing.TypeVectorLine
    POLYGONS = core.QgsProcessing.TypeVectorPolygon
    RASTERS = core.QgsProcessing.TypeRaster
    UNCHECKED_GEOMETRY = core.QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
    STORED_FIELD = core.QgsFields.OriginProvider
    WKT_FOR_GDAL = core.QgsCoordinateReferenceSystem.WKT_PREFERRED_GDAL
    NO_GEOMETRY = core.QgsWkbTypes.NoGeometry
    ANY_GEOMETRY = core.QgsWkbTypes.Unknown
