/// The QGIS project inside a GeoPackage.
#ifndef RS_OUTPUT_QGIS_PROJECT_H
#define RS_OUTPUT_QGIS_PROJECT_H

#include "output/view/view.h"

/// Stores a project of the view's `styles`, which refers to the file by the name in `path`.
rs_status rs_project_store(rs_view *view, const char *path);

#endif
