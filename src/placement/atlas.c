#include "placement/atlas.h"

#include "base/text.h"
#include "input/osm/tags.h"

enum {
    NAME_STEP = RS_SAME_NAME + 1,
    STREET_STEP = NAME_STEP * RS_MOST_STATED
};

rs_status rs_atlas_build(const rs_graph *graph, const rs_roads *roads, rs_atlas *atlas,
                         rs_context *context) {
    *atlas = (rs_atlas){.graph = graph, .roads = roads};
    for (size_t row = 0; roads->forms && row < roads->fields.row_count; row++)
        atlas->has_minor_ways |= (roads->forms[row] & RS_ROAD_MINOR) != 0;
    return rs_segment_index_build(graph, &atlas->index, context);
}

void rs_atlas_free(rs_atlas *atlas) {
    rs_segment_index_free(&atlas->index);
    rs_name_book_free(&atlas->book);
    rs_pool_free(&atlas->pool);
}

rs_status rs_atlas_read_names(rs_atlas *atlas, rs_context *context) {
    static const char *const keys[] = {"ref", "alt_name", "official_name", "old_name",
                                       "short_name"};
    const rs_roads *roads = atlas->roads;
    if (atlas->name_ids)
        return RS_OK;
    rs_tag tags[RS_COUNT(keys)];
    size_t tag_count = 0;
    for (size_t i = 0; i < RS_COUNT(keys); i++) {
        tags[tag_count] = rs_tag_find(&roads->fields, keys[i]);
        tag_count += tags[tag_count].own || tags[tag_count].others;
    }
    RS_SCOPED(rs_buffer_free) rs_buffer text = {0};
    atlas->name_ids = RS_NEW(&atlas->pool, uint32_t, roads->fields.row_count);
    for (size_t row = 0; atlas->name_ids && row < roads->fields.row_count; row++) {
        const char *name = roads->names && roads->names[row] ? roads->names[row] : "";
        text.length = 0;
        for (size_t i = 0; i < tag_count; i++) {
            rs_tag_value other = rs_tag_read(&tags[i], row);
            if (*other.text)
                rs_buffer_print(&text, "%s;%s", text.length ? "" : name, other.text);
        }
        atlas->name_ids[row] =
            rs_name_book_add(&atlas->book, text.length ? rs_buffer_text(&text) : name);
    }
    bool failed = atlas->pool.failed || text.pool.failed || atlas->book.texts.pool.failed;
    return failed ? rs_fail_memory(context) : RS_OK;
}

rs_foot rs_nearest_street(const rs_atlas *atlas, rs_xy point, double reach) {
    const uint8_t *forms = atlas->has_minor_ways ? atlas->roads->forms : NULL;
    return rs_snap(&atlas->index, point, reach, (rs_road_filter){forms, RS_ROAD_MINOR, 0});
}

rs_foot rs_nearest_minor_way(const rs_atlas *atlas, rs_xy point, double reach) {
    rs_road_filter filter = {atlas->roads->forms, RS_ROAD_MINOR, RS_ROAD_MINOR};
    return atlas->has_minor_ways ? rs_snap(&atlas->index, point, reach, filter) : RS_NO_FOOT;
}

int rs_atlas_grade(const rs_atlas *atlas, const rs_stated_streets *stated, uint32_t segment) {
    bool minor = rs_atlas_is_minor(atlas, segment);
    for (size_t i = 0; i < stated->count; i++) {
        int likeness =
            rs_name_book_match(&atlas->book, stated->names[i], rs_atlas_name_of(atlas, segment));
        if (likeness > (minor ? RS_PLAINLY_ALIKE : 0))
            return !minor * STREET_STEP + (RS_MOST_STATED - 1 - (int)i) * NAME_STEP + likeness;
    }
    return 0;
}

int rs_best_grade(void) {
    return STREET_STEP + (RS_MOST_STATED - 1) * NAME_STEP + RS_SAME_NAME;
}

typedef struct {
    const rs_atlas *atlas;
    const rs_stated_streets *stated;
    rs_xy point;
    double reach;
    rs_foot best;
    int best_grade;
    uint32_t last_row; ///< Segments of one road come together, and share its grade.
    int last_grade;
} search;

static void consider(void *data, uint32_t edge, uint32_t segment) {
    search *self = data;
    const rs_graph *graph = self->atlas->graph;
    rs_foot foot = rs_foot_on(graph, edge, segment, self->point);
    if (foot.distance > self->reach)
        return;
    if (graph->rows[segment] != self->last_row)
        self->last_grade = rs_atlas_grade(self->atlas, self->stated, segment);
    self->last_row = graph->rows[segment];
    if (self->last_grade > self->best_grade ||
        (self->last_grade == self->best_grade && rs_foot_is_nearer(foot, self->best))) {
        self->best = foot;
        self->best_grade = self->last_grade;
    }
}

rs_foot rs_nearest_named(const rs_atlas *atlas, const rs_stated_streets *stated, rs_xy point,
                         double reach) {
    search self = {atlas, stated, point, reach, RS_NO_FOOT, 1, RS_NONE, 0};
    if (stated->count > 0)
        rs_segment_index_query(&atlas->index, rs_box_widen((rs_box){point, point}, reach), consider,
                               &self);
    return self.best;
}
