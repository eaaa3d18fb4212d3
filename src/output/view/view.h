/// Reads a written output into records, through the named queries of the embedded .sql files.
///
/// A query is a template too, so that it can vary with the file: {{#merged}}..{{/merged}}. Values
/// reach it only as parameters: `:zone` is bound to the record's `zone`.
/// `_('Rank {number}', rank)` translates a phrase and fills its blanks, and `local(x, 'whole')`
/// applies one of the templates' formats.
#ifndef RS_OUTPUT_VIEW_VIEW_H
#define RS_OUTPUT_VIEW_VIEW_H

#include "output/catalog.h"
#include "output/view/template.h"

typedef struct {
    sqlite3 *database;
    const rs_file *files;
    rs_context *context;
    rs_pool pool;
    rs_catalog catalog;
    /// Holds `has_<layer>`, `spatialite`, `degrees`, `language`, and the query `facts`.
    rs_record *root;
} rs_view;

/// Set the first three fields of a zeroed view, and free it after a failure too.
rs_status rs_view_start(rs_view *view);
void rs_view_free(rs_view *view);

/// For rows that are too many to keep as records.
rs_status rs_view_prepare(const rs_view *view, const char *query, const rs_record *record,
                          sqlite3_stmt **rows);

/// Adds the query's rows to `record`, as a list named after the query.
rs_status rs_view_list(const rs_view *view, const char *query, rs_record *record);

/// The same for a long query without tags, which is parsed once into `kept`, at first NULL.
rs_status rs_view_list_again(const rs_view *view, const char *query, sqlite3_stmt **kept,
                             rs_record *record);

/// Sets the columns of the query's one row on `record`.
rs_status rs_view_values(const rs_view *view, const char *query, rs_record *record);

/// A box is the values `west`, `south`, `east` and `north`.
void rs_record_set_box(rs_record *record, rs_box box);
rs_box rs_record_box(const rs_record *record);

#endif
