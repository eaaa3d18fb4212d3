#include "placement/placement.h"

#include "base/name_list.h"
#include "placement/basis.h"

enum {
    FEWEST_TO_MISS_ROADS = 10, ///< Fewer accidents off the roads say nothing about a zone.
    MOST_UNUSABLE = 10,        ///< Percent of a file's rows that may be lost without a warning.
    MOST_FILES_LISTED = 10
};

typedef struct {
    const rs_work *work;
    const rs_dataset *data;
    const rs_placement *placement;
    rs_pool *scratch;
} ledger;

static size_t count_unusable(const size_t counts[RS_ROW_STATUS_COUNT]) {
    return counts[RS_ROW_NO_COORDINATES] + counts[RS_ROW_BAD_COORDINATES] + counts[RS_ROW_TOO_FAR] +
           counts[RS_ROW_BAD_DATE];
}

/// Rows that the user chose to leave out count on neither side.
static double percent_unusable(const size_t counts[RS_ROW_STATUS_COUNT]) {
    double unusable = (double)count_unusable(counts);
    return 100 * unusable / rs_max(1, unusable + (double)counts[RS_ROW_OK]);
}

// Counts the rows by status. Returns a text such as "3 too_far, 1 bad_date", or NULL.
static const char *count_statuses(ledger *self, size_t counts[RS_ROW_STATUS_COUNT]) {
    for (size_t row = 0; row < self->data->accidents.count; row++)
        counts[self->data->accidents.statuses[row]]++;
    rs_summary_set(self->work->summary, "accident_rows", rs_count(self->data->accidents.count));
    const char *list = "";
    for (rs_row_status status = RS_ROW_OK; list && status < RS_ROW_STATUS_COUNT; status++) {
        const char *name = rs_row_status_name(status);
        const char *key = rs_text_format(self->scratch, "status_%s", name);
        if (!key)
            return NULL;
        rs_summary_set(self->work->summary, key, rs_count(counts[status]));
        if (counts[status])
            list = rs_text_format(self->scratch, "%s%s%s %s", list, *list ? ", " : "",
                                  rs_grouped((double)counts[status]).text, name);
    }
    return list;
}

static rs_status check_usable(ledger *self) {
    const rs_options *options = self->work->options;
    const char *file =
        options->accidents.paths.count ? options->accidents.paths.items[0] : "points";
    size_t counts[RS_ROW_STATUS_COUNT] = {0};
    const char *list = count_statuses(self, counts);
    if (!list)
        return rs_fail_memory(self->work->context);
    rs_buffer_print(&self->work->summary->text, "Accidents: %s row%s: %s.\n",
                    rs_grouped((double)self->data->accidents.count).text,
                    rs_plural(self->data->accidents.count), list);
    if (counts[RS_ROW_OK] == 0 && counts[RS_ROW_TOO_FAR] > 0)
        return rs_fail(self->work->context, RS_ERROR_DATA,
                       "%s: none of %s accidents lies within %s m of a road.\n"
                       "  Check that both cover the same place, give the CRS with --accidents-crs, "
                       "or raise --snap-distance.",
                       file, rs_grouped((double)counts[RS_ROW_TOO_FAR]).text,
                       rs_shortest(options->snap_distance).text);
    if (counts[RS_ROW_OK] == 0)
        return rs_fail(self->work->context, RS_ERROR_DATA,
                       "%s: no accident is left to use (%s).\n"
                       "  Check the file, and any period or filter.",
                       file, *list ? list : "no rows");
    double percent = percent_unusable(counts);
    if (percent > options->max_rejected)
        return rs_fail(self->work->context, RS_ERROR_DATA,
                       "%s: %.1f%% of the accidents are unusable, and --max-rejected allows %s%% "
                       "(%s).\n  Check the feed. Any earlier output is untouched.",
                       file, percent, rs_shortest(options->max_rejected).text, list);
    return RS_OK;
}

/// Without zones, the warning of unusable rows has said it all.
static rs_status warn_of_missing_roads(ledger *self) {
    if (!self->placement->locator)
        return RS_OK;
    RS_SCRATCH(scratch);
    size_t *far = RS_NEW(&scratch, size_t, self->data->zones.count);
    size_t *near = RS_NEW(&scratch, size_t, self->data->zones.count);
    if (scratch.failed)
        return rs_fail_memory(self->work->context);
    for (size_t i = 0; i < self->placement->used.count; i++)
        near[self->placement->used.zones[i]]++;
    for (size_t row = 0; row < self->data->accidents.count; row++)
        if (self->data->accidents.statuses[row] == RS_ROW_TOO_FAR)
            far[rs_zone_locator_find(self->placement->locator,
                                     self->data->accidents.points[row])]++;
    RS_TRY(rs_geos_status(&self->placement->locator->geos, self->work->context));

    RS_SCOPED(rs_name_list_free) rs_name_list zones = {0};
    size_t total = 0;
    for (size_t zone = 0; zone < self->data->zones.count; zone++) {
        if (far[zone] >= FEWEST_TO_MISS_ROADS && far[zone] > near[zone]) {
            rs_name_list_add(&zones, self->data->zones.items[zone].name);
            total += far[zone];
        }
    }
    return rs_name_list_warn(
        &zones, self->work->context, "most accidents lie far from any road in",
        rs_text_format(&scratch,
                       "Roads are probably missing there: %s accidents are "
                       "more than %s m from one. Add them with another --roads.",
                       rs_grouped((double)total).text,
                       rs_shortest(self->work->options->snap_distance).text));
}

static void record_period(ledger *self) {
    int32_t first = INT32_MAX, last = RS_NO_DAY;
    for (size_t i = 0; self->placement->used.days && i < self->placement->used.count; i++) {
        int32_t day = self->placement->used.days[i];
        first = day != RS_NO_DAY && day < first ? day : first;
        last = day > last ? day : last;
    }
    if (last == RS_NO_DAY)
        return;
    last = rs_last_day_of(last, self->data->accidents.date_precision);
    rs_summary_set(self->work->summary, "first_date", rs_text(rs_day_text(first).text));
    rs_summary_set(self->work->summary, "last_date", rs_text(rs_day_text(last).text));
}

static void describe_losses(const ledger *self, const char *path,
                            const size_t counts[RS_ROW_STATUS_COUNT], rs_buffer *text) {
    static const char *const causes[RS_ROW_STATUS_COUNT] = {
        [RS_ROW_NO_COORDINATES] = "without coordinates",
        [RS_ROW_BAD_COORDINATES] = "with coordinates that cannot be read",
        [RS_ROW_TOO_FAR] = "too far from a road",
        [RS_ROW_BAD_DATE] = "without a readable date"};
    size_t unusable = count_unusable(counts);
    const char *separator = ": ";
    rs_buffer_print(
        text, "%s: %s of %s rows (%.0f%%) are unusable", path, rs_grouped((double)unusable).text,
        rs_grouped((double)(unusable + counts[RS_ROW_OK])).text, percent_unusable(counts));
    for (size_t status = 0; status < RS_ROW_STATUS_COUNT; status++) {
        if (!causes[status] || counts[status] == 0)
            continue;
        bool stray = status == RS_ROW_TOO_FAR && self->placement->graph->edge_count == 0;
        rs_buffer_print(text, "%s%s %s", separator, rs_grouped((double)counts[status]).text,
                        stray ? "far from all the others" : causes[status]);
        separator = ", ";
    }
    rs_buffer_print(text, ".\n  ");
}

/// One warning for all files, as a city with a file for each month would otherwise get dozens.
static rs_status warn_of_losses(const ledger *self, const rs_accidents *accidents) {
    RS_SCOPED(rs_buffer_free) rs_buffer text = {0};
    size_t row = 0, files = 0;
    bool too_far = false;
    for (size_t file = 0; file < accidents->file_count; file++) {
        size_t counts[RS_ROW_STATUS_COUNT] = {0};
        for (size_t end = row + accidents->files[file].row_count; row < end; row++)
            counts[accidents->statuses[row]] +=
                !accidents->lead_rows || accidents->lead_rows[row] == row;
        if (percent_unusable(counts) <= MOST_UNUSABLE)
            continue;
        too_far |= 2 * counts[RS_ROW_TOO_FAR] > count_unusable(counts);
        if (files++ < MOST_FILES_LISTED)
            describe_losses(self, accidents->files[file].path, counts, &text);
    }
    if (files == 0)
        return RS_OK;
    if (files > MOST_FILES_LISTED)
        rs_buffer_print(&text, "So it is with %zu more files. ", files - MOST_FILES_LISTED);
    rs_buffer_print(&text, "Places where they belong will seem safer than they are.");
    if (too_far && self->placement->graph->edge_count > 0)
        rs_buffer_print(&text,
                        " Check that the roads cover the area, or raise --snap-distance from %s m.",
                        rs_shortest(self->work->options->snap_distance).text);
    if (text.pool.failed)
        return rs_fail_memory(self->work->context);
    return rs_warn(self->work->context, "%s", rs_buffer_text(&text));
}

rs_status rs_account_for_rows(const rs_work *work, const rs_dataset *data,
                              const rs_placement *placement) {
    RS_SCRATCH(scratch);
    ledger self = {work, data, placement, &scratch};
    RS_TRY(check_usable(&self));
    record_period(&self);
    RS_TRY(warn_of_losses(&self, &data->accidents));
    RS_TRY(warn_of_losses(&self, &data->later));
    return warn_of_missing_roads(&self);
}
