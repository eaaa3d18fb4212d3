#include "api/versions.h"

#include <gdal.h>
#include <geos_c.h>
#include <gsl/gsl_version.h>
#include <ogr_srs_api.h>
#include <sqlite3.h>
#include <stdio.h>

void rs_versions_record(rs_summary *summary) {
    int major = 0, minor = 0, patch = 0;
    rs_number proj;
    OSRGetPROJVersion(&major, &minor, &patch);
    (void)snprintf(proj.text, sizeof proj.text, "%d.%d.%d", major % 1000, minor % 1000,
                   patch % 1000);
    rs_summary_set(summary, "version", rs_text(rs_version()));
    rs_summary_set(summary, "gdal_version", rs_text(GDALVersionInfo("RELEASE_NAME")));
    rs_summary_set(summary, "proj_version", rs_text(proj.text));
    rs_summary_set(summary, "geos_version", rs_text(GEOSversion()));
    rs_summary_set(summary, "sqlite_version", rs_text(sqlite3_libversion()));
    rs_summary_set(summary, "gsl_version", rs_text(gsl_version));
}
