// Fields are chosen one after another. A field gives each of its classes a rate, and the one that
// raises the Poisson log-likelihood of the roads' marks most, after a penalty for each class, is
// next.
#include "risk/road_classes.h"

#include "risk/labels.h"

enum {
    MOST_CLASSES = 32, // A text field with more values is left out.
    NUMBER_BINS = 12   // A numeric one is cut into this many ranges of about equal road length.
};

// The log-likelihood that a field must gain for each class, to be used. Chance gains about 0.5.
static const double class_penalty = 3;

/// What lies on each road. Like the traits, it counts a place as ln(1 + accidents).
typedef struct {
    size_t count, used; ///< The rows, and those of them that have road.
    double *lengths, *marks;
    double *usual; ///< The marks that the fields chosen so far explain.
} road_totals;

/// Per road: its class by one field. NULL values are a class of their own.
typedef uint8_t *field_classes;

static bool class_by_name(const rs_roads *roads, rs_classing *classing, rs_pool *pool) {
    RS_SCRATCH(scratch);
    size_t rows = roads->fields.row_count, named = 0;
    uint32_t *of_row = RS_NEW(pool, uint32_t, rows);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, rows);
    if (!of_row || !order)
        return false;
    for (uint32_t row = 0; row < rows; row++) {
        of_row[row] = RS_NONE;
        if (roads->names[row])
            order[named++] = (rs_keyed){(uintptr_t)roads->names[row], row};
    }
    if (!rs_sort_keyed(order, named))
        return false;
    *classing = (rs_classing){of_row, 0, NULL};
    for (size_t i = 0; i < named; i++) {
        classing->count += i == 0 || order[i].key != order[i - 1].key;
        of_row[order[i].index] = classing->count - 1;
    }
    return true;
}

static void total_roads(const rs_cells *cells, road_totals *roads) {
    double marks[RS_CELL_KINDS] = {0}, lengths[RS_CELL_KINDS] = {0};
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        uint32_t row = cells->spans.items[c].row;
        double mark = rs_cell_mark(cells, c);
        roads->marks[row] += mark;
        roads->used += roads->lengths[row] == 0 && rs_cell_length(cells, c) > 0;
        roads->lengths[row] += rs_cell_length(cells, c);
        marks[cells->kinds[c]] += mark;
        lengths[cells->kinds[c]] += rs_cell_length(cells, c);
    }
    for (uint32_t c = 0; c < cells->spans.count; c++)
        roads->usual[cells->spans.items[c].row] +=
            rs_cell_length(cells, c) * marks[cells->kinds[c]] / lengths[cells->kinds[c]];
}

static bool are_equal(rs_value a, rs_value b) {
    if (a.type != b.type || a.type == RS_NULL)
        return a.type == b.type;
    if (a.type == RS_REAL)
        return a.real == b.real;
    return a.type == RS_TEXT ? strcmp(a.text, b.text) == 0 : a.integer == b.integer;
}

/// Returns the number of classes, or 0 when there are too many. Rows without road, such as those
/// that a filter left out, make none.
static size_t class_by_value(const rs_value *values, const road_totals *roads,
                             field_classes classes) {
    rs_value seen[MOST_CLASSES];
    uint8_t count = 0;
    for (size_t row = 0; row < roads->count; row++) {
        if (roads->lengths[row] == 0)
            continue;
        uint8_t group = 0;
        while (group < count && !are_equal(seen[group], values[row]))
            group++;
        if (group == MOST_CLASSES)
            return 0;
        if (group == count)
            seen[count++] = values[row];
        classes[row] = group;
    }
    return count;
}

/// False for values that only label the rows, unless `forced`, and when the pool fails.
static bool class_by_range(const rs_value *values, const road_totals *roads, bool forced,
                           field_classes classes, rs_pool *pool) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, roads->count);
    pool->failed |= !order;
    if (!order)
        return false;
    size_t count = 0;
    double total = 0, below = 0;
    for (uint32_t row = 0; row < roads->count; row++) {
        rs_value value = values[row];
        classes[row] = NUMBER_BINS;
        if (value.type == RS_NULL || roads->lengths[row] == 0)
            continue;
        order[count++] = (rs_keyed){rs_key_of_real(rs_number_of(value)), row};
        total += roads->lengths[row];
    }
    pool->failed |= !rs_sort_keyed(order, count);
    if (pool->failed || count == 0 ||
        (!forced && rs_are_labels(values, order, count, roads->lengths)))
        return false;
    uint8_t bin = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && order[i].key != order[i - 1].key) // The offset keeps rounding off the limits.
            bin = (uint8_t)rs_min(NUMBER_BINS * below / total + 1e-6, NUMBER_BINS - 1);
        classes[order[i].index] = bin;
        below += roads->lengths[order[i].index];
    }
    return true;
}

/// NULL for a field that makes no classes, and when the pool fails.
static field_classes class_by_field(const rs_table *fields, size_t column, const road_totals *roads,
                                    bool forced, rs_pool *pool) {
    rs_column field = fields->columns[column];
    if (field.type == RS_DATE || field.type == RS_DATETIME)
        return NULL;
    field_classes classes = RS_NEW(pool, uint8_t, roads->count);
    if (!classes)
        return NULL;
    // A code with few values is a class, whatever its name, unless each row has its own.
    size_t count = class_by_value(fields->cells[column], roads, classes);
    if (count > 0 && (forced || count < roads->used))
        return classes;
    if (field.type != RS_TEXT && (forced || !rs_is_label_name(field.name)) &&
        class_by_range(fields->cells[column], roads, forced, classes, pool))
        return classes;
    rs_pool_release(pool, classes);
    return NULL;
}

/// The penalised log-likelihood that one rate for each class gains; `ratios` gets those rates.
static double gain_of(const uint8_t *classes, const road_totals *roads,
                      double ratios[MOST_CLASSES]) {
    double marks[MOST_CLASSES] = {0}, usual[MOST_CLASSES] = {0}, gain = 0;
    for (size_t row = 0; row < roads->count; row++) {
        marks[classes[row]] += roads->marks[row];
        usual[classes[row]] += roads->usual[row];
    }
    for (size_t k = 0; k < MOST_CLASSES; k++) {
        ratios[k] = (marks[k] + 1) / (usual[k] + 1);
        if (usual[k] > 0)
            gain += marks[k] * log(ratios[k]) - usual[k] * (ratios[k] - 1) - class_penalty;
    }
    return gain;
}

/// The field that adds most to those chosen before, or RS_NONE when none adds enough.
static uint32_t best_field(const field_classes *candidates, size_t count,
                           const road_totals *roads) {
    uint32_t best = RS_NONE;
    double best_gain = 0, ratios[MOST_CLASSES];
    for (uint32_t column = 0; column < count; column++) {
        double gain = candidates[column] ? gain_of(candidates[column], roads, ratios) : 0;
        if (gain > best_gain * (1 + 1e-9)) { // Of two fields that say the same, the first.
            best_gain = gain;
            best = column;
        }
    }
    return best;
}

/// Adds the classes of `column`, and takes what they explain out of the totals.
static bool add_classing(const rs_table *table, uint32_t column, const uint8_t *classes,
                         road_totals *totals, rs_classings *classings, rs_pool *pool) {
    uint32_t *of_row = RS_NEW(pool, uint32_t, totals->count);
    double ratios[MOST_CLASSES];
    gain_of(classes, totals, ratios);
    for (size_t row = 0; of_row && row < totals->count; row++) {
        of_row[row] = classes[row];
        totals->usual[row] *= ratios[classes[row]];
    }
    classings->items[classings->count++] =
        (rs_classing){of_row, MOST_CLASSES, table->columns[column].name};
    return of_row != NULL;
}

static rs_status add_given(const rs_table *table, const rs_field_choice *choice,
                           road_totals *totals, rs_classings *classings, rs_pool *pool,
                           rs_context *context) {
    RS_SCRATCH(scratch);
    for (size_t i = 0; i < choice->count; i++) {
        uint32_t column = choice->columns[i];
        const uint8_t *classes = class_by_field(table, column, totals, true, &scratch);
        if (!classes && !scratch.failed)
            return rs_fail(
                context, RS_ERROR_DATA,
                "--risk-field: \"%s\" holds neither numbers nor text with at most %d values.\n"
                "  Name a field such as the road's class, lanes or traffic.",
                table->columns[column].name, MOST_CLASSES);
        if (!classes || !add_classing(table, column, classes, totals, classings, pool))
            return rs_fail_memory(context);
    }
    return RS_OK;
}

static rs_status add_best(const rs_table *table, road_totals *totals, rs_classings *classings,
                          rs_pool *pool, rs_context *context) {
    RS_SCRATCH(scratch);
    field_classes *candidates = RS_NEW(&scratch, field_classes, table->column_count);
    for (size_t column = 0; candidates && column < table->column_count && rs_progress(context, 0);
         column++)
        candidates[column] = class_by_field(table, column, totals, false, &scratch);
    if (scratch.failed)
        return rs_fail_memory(context);
    while (classings->count < RS_MOST_CLASSINGS) {
        uint32_t column = best_field(candidates, table->column_count, totals);
        if (column == RS_NONE)
            break;
        if (!add_classing(table, column, candidates[column], totals, classings, pool))
            return rs_fail_memory(context);
        candidates[column] = NULL;
    }
    return rs_check_cancelled(context);
}

rs_status rs_class_roads(const rs_roads *roads, const rs_cells *cells,
                         const rs_field_choice *choice, rs_classings *classings, rs_pool *pool,
                         rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_table *table = &roads->fields;
    road_totals totals = {.count = table->row_count};
    totals.lengths = RS_NEW(&scratch, double, totals.count);
    totals.marks = RS_NEW(&scratch, double, totals.count);
    totals.usual = RS_NEW(&scratch, double, totals.count);
    *classings = (rs_classings){.count = 1};
    if (scratch.failed || !class_by_name(roads, &classings->items[0], pool))
        return rs_fail_memory(context);
    total_roads(cells, &totals);
    return choice->given ? add_given(table, choice, &totals, classings, pool, context)
                         : add_best(table, &totals, classings, pool, context);
}
