/// The layers, sheets and text tables in a file, a zip or a folder.
#ifndef RS_INPUT_FILES_CONTENTS_H
#define RS_INPUT_FILES_CONTENTS_H

#include "input/files/archive.h"
#include "input/gdal_scope.h"

typedef enum {
    RS_PART_LAYER,
    RS_PART_SHEET,
    RS_PART_TEXT
} rs_part_kind;

typedef struct {
    rs_part_kind kind;
    const char *name;
    const char *file;   ///< As GDAL's file functions take it.
    const char *member; ///< The file's path in a zip or folder, or NULL.
    OGRLayerH layer;    ///< NULL for text.
    bool raw_text;      ///< Its text arrives as the file has it, and may declare an encoding.
    int depth;          ///< The containers around it.
} rs_part;

typedef struct {
    rs_pool pool;
    rs_archive *archives;
    rs_unpacked unpacked;
    rs_part *parts;
    GDALDatasetH *datasets;
    size_t count, capacity, dataset_count, dataset_capacity, archive_count, archive_capacity;
    bool settings_changed;
} rs_contents;

/// Fills a zeroed catalog. Read its layers and close it on this thread, in one GDAL scope.
rs_status rs_contents_open(rs_contents *catalog, const char *path, rs_context *context);
void rs_contents_close(rs_contents *catalog);

#endif
