#include "input/files/source.h"

#include "input/files/readers.h"
#include "input/osm/layer.h"
#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/words.h"

enum {
    PEEKED_ROWS = 100
};

typedef struct {
    rs_source *source;
    const rs_request *request;
    rs_pool *pool;
    rs_context *context;
} reading;

const char *rs_role_name(rs_role role) {
    static const char *const names[] = {"roads", "accidents", "zones", "treatments"};
    return names[role];
}

void rs_source_free(rs_source *source) {
    for (size_t row = 0; row < source->area_count; row++)
        rs_geometry_free(&source->areas[row]);
    rs_reference_free(&source->reference);
    rs_lines_free(&source->lines);
    rs_pool_free(&source->pool);
    *source = (rs_source){0};
}

static uint32_t find_wkt_column(const rs_table *table) {
    for (uint32_t column = 0; column < table->column_count; column++) {
        for (size_t row = 0; row < table->row_count && row < PEEKED_ROWS; row++) {
            rs_value cell = table->cells[column][row];
            if (cell.type == RS_TEXT && strchr(cell.text, '(') &&
                rs_holds_any(rs_words(cell.text).text, "linestring |polygon |curve |surface "))
                return column;
        }
    }
    return RS_NONE;
}

/// Roads and zones in a table are a column of WKT.
static rs_status add_wkt_shapes(const reading *self, rs_shapes *shapes) {
    const rs_source *source = self->source;
    uint32_t column = find_wkt_column(&source->fields);
    if (column == RS_NONE)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: holds no %s, which --%s needs. Check the path.", source->path,
                       rs_dimension_name(rs_role_dimension(source->role)),
                       rs_role_name(source->role));
    RS_SCOPED(rs_buffer_free) rs_buffer copy = {0}; // GDAL wants text that it could change.
    for (size_t row = 0; row < source->fields.row_count; row++) {
        rs_value cell = source->fields.cells[column][row];
        RS_SCOPED(rs_geometry_free) OGRGeometryH geometry = NULL;
        if (cell.type == RS_TEXT && !rs_is_missing(cell.text)) {
            copy.length = 0;
            rs_buffer_append(&copy, cell.text, strlen(cell.text));
            if (copy.pool.failed)
                return rs_fail_memory(self->context);
            char *text = strchr(copy.bytes, ';') ? strchr(copy.bytes, ';') + 1 : copy.bytes;
            if (OGR_G_CreateFromWkt(&text, NULL, &geometry) != OGRERR_NONE)
                return rs_fail(self->context, RS_ERROR_DATA,
                               "%s: row %s of \"%s\" is not valid WKT. Export the file again.",
                               source->path, rs_grouped((double)row + 1).text,
                               source->fields.columns[column].name);
        }
        RS_TRY(rs_shapes_add(shapes, geometry, self->context));
    }
    return RS_OK;
}

static const char *const *coordinate_options(const rs_source *source) {
    static const char *const names[][2] = {{"--x-field", "--y-field"},
                                           {"--treatments-x-field", "--treatments-y-field"}};
    return names[source->role == RS_TREATMENTS];
}

static bool has_named_coordinates(const reading *self) {
    const rs_request *request = self->request;
    const char *name = request->x_field ? request->x_field : request->y_field;
    return name && (!request->borrowed || rs_table_find(&self->source->fields, name) != RS_NONE);
}

static rs_status take_named_coordinates(const reading *self) {
    rs_source *source = self->source;
    const char *x_name = self->request->x_field, *y_name = self->request->y_field;
    uint32_t x = 0, y = 0;
    if (!x_name || !y_name)
        return rs_fail(
            self->context, RS_ERROR_USAGE,
            "--x-field and --y-field go together. For one column of points, name it in both.");
    RS_TRY(rs_table_require(&source->fields, x_name, coordinate_options(source)[0], source->path,
                            &x, self->context));
    RS_TRY(rs_table_require(&source->fields, y_name, coordinate_options(source)[1], source->path,
                            &y, self->context));
    source->choices = (rs_coordinate_choices){{rs_coordinates_at(&source->fields, x, y)}, 1};
    return RS_OK;
}

/// Naming such a column with an option would not help.
static rs_status refuse_unreadable_degrees(const reading *self) {
    const rs_table *table = &self->source->fields;
    for (size_t column = 0; table->row_count > 0 && column < table->column_count; column++) {
        rs_value cell = table->cells[column][0];
        if (cell.type == RS_TEXT && rs_names_degrees(table->columns[column].name) &&
            isinf(rs_cell_coordinate(cell, '.', false)))
            return rs_fail(self->context, RS_ERROR_DATA,
                           "%s: \"%s\" holds values such as \"%.40s\", which are no coordinates.\n"
                           "  Write them as -74.0817, or name other columns with %s and %s.",
                           self->source->path, table->columns[column].name, cell.text,
                           coordinate_options(self->source)[0],
                           coordinate_options(self->source)[1]);
    }
    return RS_OK;
}

static rs_status find_coordinates(const reading *self) {
    rs_source *source = self->source;
    source->points = NULL;
    if (!source->reference_given) // The layer's CRS is that of its geometry.
        rs_reference_free(&source->reference);
    if (has_named_coordinates(self))
        return take_named_coordinates(self);
    if (!rs_coordinates_find(&source->fields, &source->choices))
        return rs_fail_memory(self->context);
    if (source->choices.count > 0) {
        const rs_schema *schema = source->choices.items[0].schema;
        source->schema = schema ? schema->name : NULL;
        return RS_OK;
    }
    RS_TRY(refuse_unreadable_degrees(self));
    return rs_fail(self->context, RS_ERROR_DATA,
                   "%s: no columns of coordinates were found.\n  Its fields: %s.\n"
                   "  Name them with %s and %s.",
                   source->path, rs_table_list(&source->fields).text, coordinate_options(source)[0],
                   coordinate_options(source)[1]);
}

static rs_status read_fields(const reading *self, const rs_part *part, rs_shapes *shapes) {
    static const char *const options[] = {"--roads-encoding", "--accidents-encoding",
                                          "--zones-encoding", "--treatments-encoding"};
    rs_source *source = self->source;
    rs_encoding encoding = {
        .path = source->path, .option = options[source->role], .given = self->request->encoding};
    if (part->kind == RS_PART_SHEET)
        return rs_read_sheet(part, &source->fields, source->path, self->pool, self->context);
    RS_TRY(part->kind == RS_PART_TEXT
               ? rs_read_text(part, &source->fields, &encoding, self->pool, self->context)
               : rs_read_layer(part, shapes, &encoding, self->pool, self->context));
    if (strcmp(encoding.used, "UTF-8") != 0)
        source->encoding = rs_text_copy(&source->pool, encoding.used);
    return source->pool.failed ? rs_fail_memory(self->context) : RS_OK;
}

static bool has_geometry(const rs_part *part) {
    return part->kind == RS_PART_LAYER && OGR_L_GetGeomType(part->layer) != wkbNone;
}

static rs_status read_part(const reading *self, const rs_part *part) {
    rs_source *source = self->source;
    rs_shapes shapes = {.source = source};
    RS_TRY(read_fields(self, part, &shapes));
    bool shapeless = shapes.suitable + shapes.unsuitable == 0;
    bool of_points =
        source->role == RS_ACCIDENTS ||
        (source->role == RS_TREATMENTS && (has_geometry(part) || has_named_coordinates(self) ||
                                           find_wkt_column(&source->fields) == RS_NONE));
    if (of_points &&
        (has_named_coordinates(self) || !has_geometry(part) || (shapeless && shapes.rows > 0)))
        return find_coordinates(self);
    if (source->role != RS_ACCIDENTS && !has_geometry(part)) {
        shapes.rows = source->area_count = 0;
        RS_TRY(add_wkt_shapes(self, &shapes));
    }
    return rs_shapes_report(&shapes, self->context);
}

static bool has_suitable_shapes(const rs_part *part, rs_role role) {
    if (!has_geometry(part) || OGR_L_GetFeatureCount(part->layer, false) == 0)
        return false;
    if (role == RS_TREATMENTS)
        return true;
    int dimension = rs_type_dimension(OGR_L_GetGeomType(part->layer));
    for (int row = 0; dimension < 0 && row < PEEKED_ROWS; row++) {
        RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_L_GetNextFeature(part->layer);
        OGRGeometryH geometry = feature ? OGR_F_GetGeometryRef(feature) : NULL;
        if (geometry && OGR_G_GetDimension(geometry) == rs_role_dimension(role))
            return true;
    }
    return dimension == rs_role_dimension(role);
}

/// Reads a table on trial, to tell it from notes and code lists. Damage is an error even so.
static rs_status try_table(const reading *self, const rs_part *part, bool *suits) {
    RS_SCRATCH(pool);
    RS_SCOPED(rs_source_free)
    rs_source source = {.role = self->source->role, .path = self->source->path};
    RS_SCOPED(rs_context_free) rs_context quiet;
    rs_context_init(&quiet);
    rs_status status = read_part(&(reading){&source, self->request, &pool, &quiet}, part);
    *suits = status == RS_OK;
    if (status != RS_OK && status != RS_ERROR_DATA)
        return rs_fail(self->context, status, "%s", quiet.error);
    return rs_check_cancelled(self->context);
}

/// What the layer option takes to choose this part alone.
static const char *label_of(const rs_contents *catalog, const rs_part *part) {
    size_t namesakes = 0;
    for (size_t i = 0; i < catalog->count; i++)
        namesakes += strcmp(catalog->parts[i].name, part->name) == 0;
    return part->member && (part->raw_text || namesakes > 1) ? part->member : part->name;
}

static bool is_asked_for(const rs_part *part, const rs_request *request) {
    for (size_t i = 0; i < request->layer_count; i++)
        if (strcmp(rs_fold(part->name).text, rs_fold(request->layers[i]).text) == 0 ||
            (part->member && strcasecmp(part->member, request->layers[i]) == 0))
            return true;
    return false;
}

typedef enum {
    BY_SHAPES,
    BY_COLUMNS,
    ANY
} criterion;

typedef struct {
    size_t count;
    const rs_part *last;
    rs_listing labels;
} selection;

static rs_status select_parts(const reading *self, const rs_contents *catalog, criterion by,
                              bool among_named, selection *selected) {
    *selected = (selection){.labels = {.text = "none"}};
    for (const rs_part *part = catalog->parts; part < catalog->parts + catalog->count; part++) {
        if (among_named && !is_asked_for(part, self->request))
            continue;
        bool suits =
            by == ANY || (by == BY_SHAPES && has_suitable_shapes(part, self->source->role));
        if (by == BY_COLUMNS && !has_geometry(part))
            RS_TRY(try_table(self, part, &suits));
        if (suits && by != ANY && selected->last && part->depth != selected->last->depth) {
            // What a zip holds itself goes before what its inner zips hold.
            if (part->depth > selected->last->depth)
                continue;
            *selected = (selection){0};
        }
        if (suits) {
            selected->count++;
            selected->last = part;
            rs_listing_add(&selected->labels, label_of(catalog, part));
        }
    }
    return RS_OK;
}

static rs_status choose_part(const reading *self, const rs_contents *catalog,
                             const rs_part **part) {
    const char *path = self->source->path, *role = rs_role_name(self->source->role);
    *part = self->source->role == RS_ROADS ? rs_osm_road_part(catalog, self->request->layer) : NULL;
    if (*part)
        return RS_OK;
    selection all, selected;
    RS_TRY(select_parts(self, catalog, ANY, false, &all));
    RS_TRY(select_parts(self, catalog, ANY, true, &selected));
    bool excused = self->request->borrowed || (self->request->among_others && all.count == 1);
    if (selected.count == 0 && self->request->layer && !excused)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: has no layer \"%s\" for --%s-layer.\n  Its layers: %s.", path,
                       self->request->layer, role, all.labels.text);
    if (all.count == 1)
        selected = all;
    bool among_named = selected.count > 1; // As a layer and a sheet in one zip may be.
    selected.count = among_named ? 0 : selected.count;
    for (criterion by = BY_SHAPES; by < ANY && selected.count == 0; by++)
        RS_TRY(select_parts(self, catalog, by, among_named, &selected));
    *part = selected.last;
    if (selected.count == 1)
        return RS_OK;
    if (selected.count > 1)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: several layers could be the %s: %s.\n  Choose one with --%s-layer.",
                       path, role, selected.labels.text, role);
    return rs_fail(self->context, RS_ERROR_DATA,
                   "%s: holds no layer of %s, which --%s needs.\n"
                   "  Its layers: %s. Check the path, or choose one with --%s-layer.",
                   path, rs_dimension_name(rs_role_dimension(self->source->role)), role,
                   all.labels.text, role);
}

static rs_status take_given_reference(const reading *self) {
    const char *text = self->request->crs;
    if (!text)
        return RS_OK;
    OGRSpatialReferenceH reference = self->source->reference = rs_reference_parse(text);
    self->source->reference_given = true;
    if (reference && (OSRIsProjected(reference) || OSRIsGeographic(reference)))
        return RS_OK;
    return rs_fail(self->context, RS_ERROR_USAGE,
                   "--%s-crs: \"%s\" is not a known CRS. Give a code such as EPSG:4326.",
                   rs_role_name(self->source->role), text);
}

rs_status rs_source_read(rs_source *source, const rs_request *request, rs_pool *field_pool,
                         rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_contents_close) rs_contents catalog = {0};
    reading self = {source, request, field_pool, context};
    const rs_part *part = NULL;
    source->role = request->role;
    RS_TRY(take_given_reference(&self));
    RS_TRY(rs_contents_open(&catalog, source->path, context));
    rs_status status = choose_part(&self, &catalog, &part);
    if (status == RS_OK)
        status = read_part(&self, part);
    source->reference_given &= !request->borrowed;
    RS_TRY(rs_gdal_check(&scope, source->path, context)); // Damage explains any other failure.
    if (status == RS_OK && catalog.count > 1 &&
        !(source->layer = rs_text_copy(&source->pool, label_of(&catalog, part))))
        return rs_fail_memory(context);
    return status;
}
