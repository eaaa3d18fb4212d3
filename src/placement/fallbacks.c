// A geocoder that cannot find an address gives the middle of the town or district. The rows on
// such a point name many streets that lie far from it. Those on a real junction name its own.
#include "placement/snapping.h"

#include "reading/rows/keys.h"

enum {
    FEWEST_STRAYS = 5,    ///< Rows that name no street near their point,
    FEWEST_STREETS = 4,   ///< and distant streets among them: more than a junction has old names.
    MOST_LOOKED_UP = 40,  ///< Names of one point that are sought among all roads.
    FEWEST_UNPROVEN = 15, ///< Different streets, where the roads have no names to check them by.
    MOST_LISTED = 12
};

typedef struct {
    rs_snapping *snapping;
    rs_keyed *strays; ///< Of one point, keyed by the street that they name.
    size_t stray_count, named;
    rs_buffer places;
    size_t points, rows;
} inquiry;

static void inquiry_free(inquiry *self) {
    rs_buffer_free(&self->places);
}

static const rs_street_name *own_street(const rs_street_fields *fields, size_t row) {
    for (size_t i = 0; i < fields->count; i++)
        if (fields->ids[i][row] != RS_NONE)
            return rs_name_book_get(&fields->book, fields->ids[i][row]).items;
    return NULL;
}

static bool names_street_nearby(const rs_snapping *snapping, size_t row) {
    const rs_accidents *accidents = snapping->accidents;
    rs_stated_streets stated = rs_streets_of_row(&snapping->streets, row);
    // A crossing's far corner, or the other end of a square.
    const double nearby = 100;
    double reach = nearby + (accidents->cells ? rs_cell_width(accidents->cells[row]) : 0);
    return snapping->bases[row] == RS_BY_NAME ||
           rs_nearest_named(snapping->atlas, &stated, accidents->points[row], reach).edge !=
               RS_NONE;
}

static bool list_strays(inquiry *self, const rs_keyed *rows, size_t count) {
    self->stray_count = self->named = 0;
    for (size_t i = 0; i < count; i++) {
        const rs_street_name *street = own_street(&self->snapping->streets, rows[i].index);
        self->named += street != NULL;
        if (street && !names_street_nearby(self->snapping, rows[i].index))
            self->strays[self->stray_count++] =
                (rs_keyed){rs_key_of_cell(rs_text(street->words)), rows[i].index};
    }
    return self->stray_count < FEWEST_STRAYS || rs_sort_keyed(self->strays, self->stray_count);
}

static bool exists(const rs_atlas *atlas, const rs_street_name *street) {
    for (size_t i = 0; i < atlas->book.name_count; i++)
        if (rs_street_likeness(street, &atlas->book.names[i]) >= RS_PLAINLY_ALIKE)
            return true;
    return false;
}

/// Only names that some road has count, as a landmark's or a misspelt one proves nothing.
static bool names_distant_streets(const inquiry *self) {
    size_t found = 0, tried = 0;
    for (size_t i = 0; i < self->stray_count && tried < MOST_LOOKED_UP && found < FEWEST_STREETS;
         i = rs_key_run_end(self->strays, self->stray_count, i), tried++)
        found += exists(self->snapping->atlas,
                        own_street(&self->snapping->streets, self->strays[i].index));
    return found == FEWEST_STREETS;
}

static bool names_many_streets(const inquiry *self) {
    size_t streets = 0;
    for (size_t i = 0; i < self->stray_count;
         i = rs_key_run_end(self->strays, self->stray_count, i))
        streets++;
    return streets >= FEWEST_UNPROVEN && 3 * streets >= self->stray_count;
}

static bool can_prove(const rs_snapping *snapping) {
    return !snapping->streets.unmatched && snapping->atlas->book.name_count > 0;
}

/// A row that names a street of the point stays, as a fallback may be on a real junction.
static void set_aside(inquiry *self, const rs_keyed *rows, size_t count) {
    rs_snapping *snapping = self->snapping;
    bool excludes = can_prove(snapping) && !snapping->work->options->keep_fallbacks;
    size_t strays = 0;
    for (size_t i = 0; i < count; i++) {
        if (names_street_nearby(snapping, rows[i].index))
            continue;
        strays++;
        if (excludes)
            snapping->accidents->statuses[rows[i].index] = RS_ROW_EXCLUDED;
    }
    if (snapping->later)
        return;
    rs_xy point = snapping->accidents->stated_points[rows[0].index];
    if (self->points++ < MOST_LISTED)
        rs_buffer_print(&self->places, "%s%s at %.10g,%.10g", self->rows ? "; " : "",
                        rs_grouped((double)strays).text, point.x, point.y);
    self->rows += strays;
}

static rs_status report(const inquiry *self) {
    const rs_work *work = self->snapping->work;
    const char *outcome = "They are excluded. To use them after all, give --keep-fallbacks.";
    if (self->places.pool.failed)
        return rs_fail_memory(work->context);
    if (self->points == 0)
        return RS_OK;
    if (!can_prove(self->snapping))
        outcome = "The roads have no names to prove it by. Set each aside with --exclude-at X,Y.";
    else if (work->options->keep_fallbacks)
        outcome = "They are used, as --keep-fallbacks asks, so distrust a hotspot there.";
    rs_summary_set(work->summary, "fallback_points", rs_count(self->points));
    rs_summary_set(work->summary, "fallback_accidents", rs_count(self->rows));
    return rs_warn(work->context,
                   "%s accidents lie on %s point%s that look%s like a geocoder's fallback, as the "
                   "rows there name many %s streets: %s%s.\n  %s",
                   rs_grouped((double)self->rows).text, rs_grouped((double)self->points).text,
                   rs_plural(self->points), self->points == 1 ? "s" : "",
                   can_prove(self->snapping) ? "distant" : "different",
                   rs_buffer_text(&self->places), self->points > MOST_LISTED ? "; and more" : "",
                   outcome);
}

rs_status rs_exclude_fallbacks(rs_snapping *snapping) {
    RS_SCRATCH(scratch);
    RS_SCOPED(inquiry_free) inquiry self = {.snapping = snapping};
    rs_context *context = snapping->work->context;
    rs_keyed *rows = NULL;
    size_t count = 0;
    if (snapping->streets.count == 0)
        return RS_OK;
    self.strays = RS_NEW(&scratch, rs_keyed, snapping->accidents->count);
    if (!self.strays || !rs_list_by_point(snapping->accidents, &scratch, &rows, &count))
        return rs_fail_memory(context);
    for (size_t first = 0, end = 0; first < count && rs_progress_at(context, first, count);
         first = end) {
        end = rs_key_run_end(rows, count, first);
        if (end - first < FEWEST_STRAYS || snapping->feet[rows[first].index].edge == RS_NONE)
            continue;
        if (!list_strays(&self, rows + first, end - first))
            return rs_fail_memory(context);
        if (self.stray_count >= FEWEST_STRAYS && 2 * self.stray_count >= self.named &&
            (can_prove(snapping) ? names_distant_streets(&self) : names_many_streets(&self)))
            set_aside(&self, rows + first, end - first);
    }
    RS_TRY(rs_segment_index_status(&snapping->atlas->index, context));
    return report(&self);
}
