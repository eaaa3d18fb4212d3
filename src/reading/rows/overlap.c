// Two accidents can agree in every field, so one repeated row proves nothing. Files overlap when
// most rows of the days that they share are repeats.
#include "reading/rows/grouping.h"

#include "base/sets.h"
#include "input/text/tables.h"
#include "input/text/words.h"
#include "reading/findings.h"

enum {
    FEWEST_REPEATS = 5 ///< Unless they are a whole file, or have a time of day.
};

typedef struct {
    const rs_source *source;
    int32_t first_day, last_day; ///< Every day when the file has no dates.
    rs_box box;
} extent;

typedef struct {
    rs_grouping *grouping;
    extent sides[2];
    uint32_t *columns; ///< Those that both files have.
    size_t column_count;
} pair;

static extent extent_of(const rs_accidents *accidents, const rs_source *source) {
    extent found = {source, INT32_MAX, INT32_MIN, rs_box_empty()};
    size_t end = source->first_row + source->fields.row_count;
    for (size_t row = source->first_row; row < end; row++) {
        int32_t day = accidents->days ? accidents->days[row] : RS_NO_DAY;
        if (rs_xy_finite(accidents->points[row]))
            found.box = rs_box_add(found.box, accidents->points[row]);
        if (day != RS_NO_DAY && day < found.first_day)
            found.first_day = day;
        if (day > found.last_day)
            found.last_day = day;
    }
    if (found.last_day == RS_NO_DAY)
        found.first_day = INT32_MIN, found.last_day = INT32_MAX;
    return found;
}

/// Each export numbers its rows anew.
static bool numbers_rows(const char *name) {
    return rs_holds_any(rs_words(name).text,
                        " objectid | object id | fid | oid | cartodb id | gid | unnamed ");
}

static void list_shared_columns(pair *self) {
    const rs_table *all = &self->grouping->input->fields;
    self->column_count = 0;
    for (uint32_t column = 0; column < all->column_count; column++) {
        const char *name = all->columns[column].name;
        if (rs_table_find(&self->sides[0].source->fields, name) != RS_NONE &&
            rs_table_find(&self->sides[1].source->fields, name) != RS_NONE && !numbers_rows(name))
            self->columns[self->column_count++] = column;
    }
}

/// Lists one file's rows of the days that the other spans, and returns how many.
static size_t list_rows(const pair *self, size_t side, bool whole_rows, rs_keyed *items) {
    const rs_accidents *accidents = self->grouping->accidents;
    const extent *other = &self->sides[1 - side];
    const rs_source *source = self->sides[side].source;
    size_t count = 0, end = source->first_row + source->fields.row_count;
    for (size_t row = source->first_row; row < end; row++) {
        int32_t day = accidents->days ? accidents->days[row] : RS_NO_DAY;
        if (!rs_xy_finite(accidents->points[row]) ||
            (day != RS_NO_DAY && (day < other->first_day || day > other->last_day)))
            continue;
        uint64_t key = rs_key_of_occasion(accidents, row);
        for (size_t i = 0; whole_rows && i < self->column_count; i++)
            key = rs_key_join(key, rs_key_of_cell(accidents->fields.cells[self->columns[i]][row]));
        items[count++] = (rs_keyed){key, (uint32_t)row};
    }
    return count;
}

typedef struct {
    size_t counts[2], repeats, timed;
} matching;

/// Pairs the k-th copy of a row in one file with its k-th copy in the other.
static void walk(rs_grouping *grouping, matching *found, bool join) {
    const int16_t *minutes = grouping->accidents->minutes;
    const rs_keyed *a = grouping->items, *a_end = a + found->counts[0];
    const rs_keyed *b = a_end, *b_end = b + found->counts[1];
    found->repeats = found->timed = 0;
    while (a < a_end && b < b_end) {
        uint64_t a_key = a->key, b_key = b->key;
        if (a_key == b_key &&
            rs_set_find(grouping->sets, a->index) != rs_set_find(grouping->sets, b->index)) {
            found->repeats++;
            found->timed += minutes && minutes[a->index] > 0;
            if (join)
                rs_set_join(grouping->sets, a->index, b->index);
        }
        a += a_key <= b_key;
        b += b_key <= a_key;
    }
    grouping->joined += join ? found->repeats : 0;
}

static bool match(const pair *self, bool whole_rows, matching *found) {
    rs_keyed *items = self->grouping->items;
    for (size_t side = 0; side < 2; items += found->counts[side++]) {
        found->counts[side] = list_rows(self, side, whole_rows, items);
        if (!rs_sort_keyed(items, found->counts[side]))
            return false;
    }
    walk(self->grouping, found, false);
    return true;
}

static double repeated_share(const matching *found) {
    return (double)found->repeats /
           rs_max(1, rs_min((double)found->counts[0], (double)found->counts[1]));
}

static bool is_certain(const pair *self, const matching *found) {
    bool whole_file = found->repeats == self->sides[1].source->fields.row_count;
    bool telling = self->column_count > 0 || rs_has_days(self->grouping->accidents);
    if (found->repeats == 0 || (!telling && repeated_share(found) < 1))
        return false;
    return whole_file ||
           (rs_has_days(self->grouping->accidents) && 2 * found->timed > found->repeats) ||
           (found->repeats >= FEWEST_REPEATS && repeated_share(found) >= 0.5);
}

static rs_status compare_files(pair *self) {
    rs_grouping *grouping = self->grouping;
    const rs_work *work = &grouping->reading->work;
    const char *earlier = self->sides[0].source->path, *later = self->sides[1].source->path;
    matching found = {0};
    list_shared_columns(self);
    if (!match(self, true, &found))
        return rs_fail_memory(work->context);
    if (is_certain(self, &found)) {
        walk(grouping, &found, true);
        rs_report_finding(work->summary,
                          "%s repeats %s row%s of %s. Each is counted once; --id-field none "
                          "counts them all.",
                          later, rs_grouped((double)found.repeats).text, rs_plural(found.repeats),
                          earlier);
    }
    if (!rs_has_days(grouping->accidents))
        return RS_OK;
    if (!match(self, false, &found))
        return rs_fail_memory(work->context);
    if (found.repeats < FEWEST_REPEATS || repeated_share(&found) < 0.5 || work->options->id_field)
        return RS_OK;
    return rs_warn(work->context,
                   "%s: %s rows have the place and date of a row of %s, but differ in other "
                   "fields.\n  If the files overlap, name the accident's number with --id-field.",
                   later, rs_grouped((double)found.repeats).text, earlier);
}

rs_status rs_group_overlaps(rs_grouping *self) {
    const rs_input *input = self->input;
    if (input->count < 2)
        return RS_OK;
    extent *extents = RS_NEW(&self->pool, extent, input->count);
    uint32_t *columns = RS_NEW(&self->pool, uint32_t, input->fields.column_count);
    if (self->pool.failed)
        return rs_fail_memory(self->reading->work.context);
    for (size_t later = 0; later < input->count; later++) {
        extent own = extents[later] = extent_of(self->accidents, &input->sources[later]);
        for (const extent *other = extents; other < extents + later; other++)
            if (own.first_day <= other->last_day && other->first_day <= own.last_day &&
                rs_box_meets(own.box, other->box))
                RS_TRY(compare_files(&(pair){self, {*other, own}, columns, 0}));
    }
    return RS_OK;
}
