/// A coordinate reference system as plain text, for code that does not speak GDAL.
#ifndef RS_GEO_CRS_H
#define RS_GEO_CRS_H

/// Zeroed for data without a CRS.
typedef struct {
    const char *wkt;       ///< WKT1 where the system has one, as GeoPackage asks.
    const char *name;      ///< "WGS 84 / UTM zone 18N"
    const char *authority; ///< "EPSG", or NULL for a system of our own or the user's.
    int code;
} rs_crs;

#endif
