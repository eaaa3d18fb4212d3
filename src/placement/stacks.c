#include "placement/placement.h"

#include <stdio.h>

#include "base/sort.h"
#include "input/crs/frame.h"
#include "placement/snapping.h"

enum {
    LISTED = 5,
    PRINTED = 3,
    LEAST_LISTED = 5,   ///< Accidents in a stack worth a mention.
    LEAST_OUTLIER = 30, ///< Accidents in one worth a warning,
    OUTLIER_RATIO = 4   ///< when it is also this many times the first stack beyond the list.
};

typedef struct {
    rs_xy point; ///< As its file states it.
    size_t count;
    size_t explained; ///< Those that name a street of the place, or were rounded to it.
} stack;

/// `largest` has LISTED + 1 places.
static void offer(stack *largest, stack offered) {
    for (size_t place = 0; place <= LISTED; place++) {
        stack held = largest[place];
        if (offered.count > held.count ||
            (offered.count == held.count && rs_xy_before(offered.point, held.point))) {
            largest[place] = offered;
            offered = held;
        }
    }
}

static bool find_largest(const rs_accidents *accidents, const rs_events *used, const uint8_t *bases,
                         stack *largest) {
    RS_SCRATCH(scratch);
    const rs_xy *points = accidents->stated_points;
    size_t count = used->count;
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, count);
    if (!order)
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = (rs_keyed){rs_xy_hash(points[used->rows[i]]), used->rows[i]};
    if (!rs_sort_keyed(order, count))
        return false;
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool alone = first + 1 == count || order[first + 1].key != order[first].key;
        if (alone && largest[LISTED].count > 0) {
            end++;
            continue;
        }
        rs_xy point = points[order[first].index];
        size_t explained = 0;
        for (; end < count && rs_xy_equal(points[order[end].index], point); end++)
            explained +=
                bases[order[end].index] == RS_BY_NAME || rs_is_coarse(accidents, order[end].index);
        offer(largest, (stack){point, end - first, explained});
    }
    return true;
}

/// In the form that --exclude-at takes.
static rs_phrase place_of(const stack *listed) {
    rs_phrase place;
    (void)snprintf(place.text, sizeof place.text, "%.10g,%.10g", listed->point.x, listed->point.y);
    return place;
}

static void fill_row(const void *data, size_t index, rs_row *row) {
    const stack *listed = (const stack *)data + index;
    row->values[0] = rs_real(listed->point.x);
    row->values[1] = rs_real(listed->point.y);
    row->values[2] = rs_count(listed->count);
}

rs_status rs_report_stacks(const rs_work *work, const rs_accidents *accidents,
                           const rs_events *used, const uint8_t *bases) {
    static const rs_column columns[] = {{"x", RS_REAL}, {"y", RS_REAL}, {"accidents", RS_INTEGER}};
    stack largest[LISTED + 1] = {0};
    if (!accidents->stated_points)
        return RS_OK;
    if (!find_largest(accidents, used, bases, largest))
        return rs_fail_memory(work->context);
    size_t count = 0;
    while (count < LISTED && largest[count].count >= LEAST_LISTED)
        count++;
    rs_layer layer = {.columns = columns,
                      .column_count = RS_COUNT(columns),
                      .row_count = count,
                      .fill = fill_row,
                      .data = largest};
    rs_summary_add_rows(work->summary, "stacks", &layer, count);
    rs_summary_set(work->summary, "largest_stack", rs_count(largest[0].count));
    for (size_t i = 0; i < count && i < PRINTED; i++)
        rs_buffer_print(&work->summary->text, "%s%s at %s%s",
                        i ? "" : "Largest stacks: ", rs_grouped((double)largest[i].count).text,
                        place_of(&largest[i]).text, i + 1 < count && i + 1 < PRINTED ? "; " : "\n");
    for (size_t i = 0; i < count; i++)
        if (largest[i].count >= LEAST_OUTLIER && 2 * largest[i].explained < largest[i].count &&
            largest[i].count >= OUTLIER_RATIO * largest[LISTED].count)
            RS_TRY(rs_warn(work->context,
                           "%s accidents share one coordinate, far more than elsewhere. If that is "
                           "a geocoder's fallback, set them aside with --exclude-at %s.",
                           rs_grouped((double)largest[i].count).text, place_of(&largest[i]).text));
    return RS_OK;
}
