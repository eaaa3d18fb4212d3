/// An output file, written beside its place and renamed into it as a whole.
#ifndef RS_OUTPUT_OUTPUT_H
#define RS_OUTPUT_OUTPUT_H

#include "output/format.h"

enum {
    RS_FORMAT_VERSION = 1
};

typedef struct rs_output rs_output;

typedef struct {
    const char *path;          ///< SpatiaLite when it ends in .sqlite, else GeoPackage.
    const char *report;        ///< The HTML report to write with it, or NULL.
    const char *table;         ///< The spreadsheet, or NULL.
    bool overwrite;            ///< Allows replacing a file that roadspot did not write.
    const char *const *inputs; ///< Files that must not be replaced.
    size_t input_count;
} rs_output_request;

/// Claims the output before any work is done, so that a refusal comes at once.
rs_status rs_output_open(const rs_output_request *request, rs_output **output, rs_context *context);

/// Call it once, before the first layer.
rs_status rs_output_set_crs(rs_output *output, const rs_crs *crs, rs_context *context);

/// Writes a whole layer with its spatial index.
rs_status rs_output_write(rs_output *output, const rs_layer *layer, rs_context *context);

/// The database being written, for reading back or amending what is in it. Its triggers are off,
/// so change no layer's keys, geometries or number of rows.
sqlite3 *rs_output_database(rs_output *output);

/// For a table writer, when a layer's rows come in several runs.
const rs_store *rs_output_store(const rs_output *output);

/// Adds the styles and the QGIS project, writes the report and the spreadsheet, and puts the files
/// in place.
rs_status rs_output_commit(rs_output *output, rs_context *context);

/// Removes whatever was not committed. Accepts NULL.
void rs_output_free(rs_output *output);

#endif
