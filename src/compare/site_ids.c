// An id passes to the hotspot that is most like its last holder, and to one only. Of a site that
// splits, the larger part keeps it; of two that join, the other id waits among the former hotspots.
// A new id comes from the site's centre, so regions need no common counter.
#include "compare/site_ids.h"

#include "base/dictionary.h"
#include "base/sort.h"
#include "compare/match.h"

/// A site on the last list gives way only to a former one that fits far better.
static const double listed_advantage = 0.5;

enum {
    ID,
    NAME,

    CENTRE_X = NAME,
    CENTRE_Y,
    WIDTH,
    ID_LETTERS = 10 ///< 10^13 ids: among 100,000 sites, two share one once in 2,000.
};

typedef struct {
    rs_pool pool;
    rs_rows now, known; ///< `known` has the last list's hotspots, and then the former ones.
    size_t listed_count;
    const char **ids; ///< Per row of `now`.
    bool *passed_on;  ///< Per row of `known`.
    rs_dictionary taken;
} naming;

static void naming_free(naming *self) {
    rs_rows_free(&self->now);
    rs_rows_free(&self->known);
    rs_dictionary_free(&self->taken);
    rs_pool_free(&self->pool);
}

static rs_status read_known(naming *self, const rs_result *old, const char *name, const char *rank,
                            const rs_reprojection *reprojection, rs_context *context) {
    const rs_stored_layer *layer = old ? rs_catalog_find(&old->catalog, name) : NULL;
    if (!layer)
        return RS_OK;
    const char *names[WIDTH] = {"site_id", "name", rank};
    RS_STATEMENT(query);
    RS_TRY(rs_rows_select(old->database, layer, names, WIDTH, &query, context));
    return rs_rows_read(&self->known, query, reprojection, SIZE_MAX, context);
}

/// False for an id that is already taken, and when the pool fails.
static bool take(naming *self, const char *id) {
    size_t count = self->taken.count;
    return rs_dictionary_add(&self->taken, id) == count;
}

static rs_status inherit(naming *self, rs_context *context) {
    for (size_t row = 0; row < self->known.count; row++) {
        rs_value id = rs_rows_values(&self->known, row)[ID];
        self->passed_on[row] = id.type != RS_TEXT || !take(self, id.text); // It has none to give.
    }
    RS_SCOPED(rs_matches_free) rs_matches matches = {0};
    RS_TRY(rs_match_hotspots(&self->now, &self->known, INFINITY, &matches, context));
    rs_keyed *order = RS_NEW(&self->pool, rs_keyed, matches.count);
    for (uint32_t i = 0; order && i < matches.count; i++) {
        const rs_match *match = &matches.items[i];
        double claim =
            match->likeness + (match->before < self->listed_count ? listed_advantage : 0);
        order[i] = (rs_keyed){rs_key_of_real(-claim), i};
    }
    if (!order || !rs_sort_keyed(order, matches.count))
        return rs_fail_memory(context);
    for (size_t i = 0; i < matches.count; i++) {
        const rs_match *match = &matches.items[order[i].index];
        if (self->ids[match->now] || self->passed_on[match->before])
            continue;
        self->ids[match->now] = rs_rows_values(&self->known, match->before)[ID].text;
        self->passed_on[match->before] = true;
    }
    return RS_OK;
}

/// As KTWBD-MRZQH. Without digits no spreadsheet takes it for a number, and without vowels it
/// spells no word.
static const char *new_id(naming *self, const rs_value *values) {
    static const char letters[] = "BCDFGHJKLMNPQRSTVWXZ";
    const uint64_t base = sizeof letters - 1;
    uint64_t hash = rs_xy_hash((rs_xy){round(values[CENTRE_X].real), round(values[CENTRE_Y].real)});
    char id[ID_LETTERS + 2] = "";
    do {
        uint64_t digits = hash++;
        for (size_t i = 0; i <= ID_LETTERS; i++, digits /= base)
            id[i] = (char)(i == ID_LETTERS / 2 ? '-' : letters[digits % base]);
    } while (!take(self, id) && !self->taken.pool.failed);
    return self->taken.pool.failed ? NULL : rs_text_copy(&self->pool, id);
}

static rs_status store_ids(naming *self, const rs_work *work) {
    RS_STATEMENT(update);
    RS_TRY(rs_sql_prepare(rs_output_database(work->output), &update, work->context,
                          "UPDATE hotspots SET site_id = ? WHERE fid = ?"));
    for (size_t row = 0; row < self->now.count; row++) {
        const char *id =
            self->ids[row] ? self->ids[row] : new_id(self, rs_rows_values(&self->now, row));
        if (!id)
            return rs_fail_memory(work->context);
        rs_value values[] = {rs_text(id), rs_count(row + 1)};
        RS_TRY(rs_sql_apply(update, values, RS_COUNT(values), work->context));
    }
    return RS_OK;
}

static rs_status write_former(naming *self, const rs_work *work) {
    static const rs_column columns[WIDTH] = {
        {"site_id", RS_TEXT}, {"name", RS_TEXT}, {"last_rank", RS_INTEGER}};
    uint32_t *former = RS_NEW(&self->pool, uint32_t, self->known.count);
    if (!former || self->taken.pool.failed)
        return rs_fail_memory(work->context);
    rs_layer layer = {.name = RS_FORMER_HOTSPOTS,
                      .description = "Sites that were once hotspots, kept for their ids",
                      .geometry = RS_MULTI_LINE,
                      .columns = columns,
                      .column_count = WIDTH,
                      .fill = rs_rows_fill,
                      .data = &self->known};
    for (uint32_t row = 0; row < self->known.count; row++)
        if (!self->passed_on[row])
            former[layer.row_count++] = row;
    self->known.order = former;
    return rs_output_write(work->output, &layer, work->context);
}

rs_status rs_give_site_ids(const rs_work *work, const rs_stored_layer *hotspots,
                           const rs_result *old, const rs_reprojection *reprojection) {
    rs_context *context = work->context;
    RS_SCOPED(naming_free) naming self = {.now.width = WIDTH, .known.width = WIDTH};
    const char *names[WIDTH] = {[CENTRE_X] = "centre_x", [CENTRE_Y] = "centre_y"};
    RS_STATEMENT(query);
    RS_TRY(
        rs_rows_select(rs_output_database(work->output), hotspots, names, WIDTH, &query, context));
    RS_TRY(rs_rows_read(&self.now, query, &(rs_reprojection){0}, SIZE_MAX, context));
    RS_TRY(read_known(&self, old, "hotspots", "rank", reprojection, context));
    self.listed_count = self.known.count;
    RS_TRY(read_known(&self, old, RS_FORMER_HOTSPOTS, "last_rank", reprojection, context));
    self.ids = RS_NEW(&self.pool, const char *, self.now.count);
    self.passed_on = RS_NEW(&self.pool, bool, self.known.count);
    if (!self.ids || !self.passed_on)
        return rs_fail_memory(context);
    RS_TRY(inherit(&self, context));
    RS_TRY(store_ids(&self, work));
    return work->options->previous ? write_former(&self, work) : RS_OK;
}
