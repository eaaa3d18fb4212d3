#include "input/gdal_scope.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static void CPL_STDCALL keep_message(CPLErr level, CPLErrorNum number, const char *message) {
    rs_gdal_scope *scope = CPLGetErrorHandlerUserData();
    if (level < CE_Warning)
        return;
    // GeoJSON with "" for a coordinate is whole, and that row arrives without its geometry.
    bool harmless = level == CE_Warning || strstr(message, "coordinate. Type is not double");
    char *kept = harmless ? scope->warning : scope->failure;
    if (!*kept)
        (void)snprintf(kept, sizeof scope->failure, "%s", *message ? message : "no cause given");
    scope->out_of_memory |= number == CPLE_OutOfMemory;
}

void rs_gdal_enter(rs_gdal_scope *scope) {
    static pthread_once_t registered = PTHREAD_ONCE_INIT;
    *scope = (rs_gdal_scope){0};
    CPLPushErrorHandlerEx(keep_message, scope);
    (void)pthread_once(&registered, GDALAllRegister);
    scope->failure[0] = scope->warning[0] = '\0'; // A plugin that does not load is no read error.
}

void rs_gdal_leave(rs_gdal_scope *scope) {
    (void)scope;
    CPLPopErrorHandler();
}

rs_status rs_gdal_check(const rs_gdal_scope *scope, const char *path, rs_context *context) {
    if (!*scope->failure)
        return RS_OK;
    return rs_fail(context, scope->out_of_memory ? RS_ERROR_MEMORY : RS_ERROR_IO,
                   "%s: cannot be read in full: %s\n"
                   "  It may be damaged or cut short. Download or export it again.",
                   path, scope->failure);
}

void rs_dataset_close(GDALDatasetH *dataset) {
    if (*dataset)
        GDALClose(*dataset);
    *dataset = NULL;
}

void rs_reference_free(OGRSpatialReferenceH *reference) {
    if (*reference)
        OSRRelease(*reference);
    *reference = NULL;
}

OGRSpatialReferenceH rs_reference_parse(const char *text) {
    RS_GDAL_SCOPE(scope);
    char code[16];
    size_t digits = strspn(text, "0123456789");
    if (digits > 0 && digits < 8 && !text[digits]) {
        (void)snprintf(code, sizeof code, "EPSG:%.7s", text);
        text = code;
    }
    // GDAL would fetch any address but those of the OGC's own names.
    if (strncasecmp(text, "http", 4) == 0 && !strstr(text, "opengis.net/def/crs"))
        return NULL;
    OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
    if (reference && OSRSetFromUserInput(reference, text) == OGRERR_NONE)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    else
        rs_reference_free(&reference);
    return reference;
}

OGRSpatialReferenceH rs_reference_of_crs(const rs_crs *crs) {
    return crs->wkt ? rs_reference_parse(crs->wkt) : NULL;
}
