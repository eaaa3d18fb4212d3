#include "output/view/grades.h"

#include "base/sort.h"

enum {
    RUN_COUNT = 384,
    RUN_LENGTH = 12,
    SAMPLE_SIZE = RUN_COUNT * RUN_LENGTH
};

/// The top class is open, since a sample does not know the largest value.
#define NO_LIMIT 1e12

typedef struct {
    /// The share of the road still ungraded that each class takes.
    double shares[RS_MOST_GRADES - 1];
    const char *colours[RS_MOST_GRADES];
    double widths[RS_MOST_GRADES];
} ramp;

// Both ramps darken steadily, so they read in grey and with any colour vision.
static const ramp intensity_ramp = {{0.45, 0.5, 0.6, 0.7},
                                    {"#ccd2d8", "#9cc6e4", "#5a9fd4", "#2a6fb3", "#0b3577"},
                                    {0.45, 0.55, 0.65, 0.8, 0.95}};
static const ramp risk_ramp = {{0.8, 0.55, 0.65, 0.7},
                               {"#ccd2d8", "#93d0c6", "#3fa7ab", "#11688c", "#08264d"},
                               {0.45, 0.65, 0.9, 1.15, 1.45}};

typedef struct {
    size_t count;
    double lengths[SAMPLE_SIZE], intensities[SAMPLE_SIZE], risks[SAMPLE_SIZE];
    rs_keyed order[SAMPLE_SIZE];
} sample;

static rs_status read_sample(const rs_view *view, rs_pool *pool, sample *roads) {
    size_t row_count = rs_catalog_find(&view->catalog, "roads")->row_count;
    size_t stride = (row_count + RUN_COUNT - 1) / RUN_COUNT;
    rs_record *plan = rs_record_new(pool, NULL);
    rs_record_set(plan, "row_count", rs_count(row_count));
    rs_record_set(plan, "run_length", rs_count(RUN_LENGTH));
    rs_record_set(plan, "stride", rs_count(stride > RUN_LENGTH ? stride : RUN_LENGTH));
    RS_STATEMENT(rows);
    rs_status status = rs_view_prepare(view, "road_sample", plan, &rows);
    for (; roads->count < SAMPLE_SIZE && rs_sql_next(rows, &status, view->context);
         roads->count++) {
        roads->lengths[roads->count] = sqlite3_column_double(rows, 0);
        roads->intensities[roads->count] = sqlite3_column_double(rows, 1);
        roads->risks[roads->count] = sqlite3_column_double(rows, 2);
    }
    return status;
}

/// The value below which lies `share` of the length of the sorted pieces from `first` on.
static double quantile(const sample *roads, const double *values, size_t first, double share) {
    double length = 0;
    for (size_t i = first; i < roads->count; i++)
        length += roads->lengths[roads->order[i].index];
    length *= share;
    while (first + 1 < roads->count && (length -= roads->lengths[roads->order[first].index]) > 0)
        first++;
    return values[roads->order[first].index];
}

/// The roundest number near `value` that lies between the two limits, or NaN.
static double round_between(double value, double low, double high) {
    for (int digits = 2; value > 0 && digits <= 4; digits++) {
        double unit = pow(10, floor(log10(value)) + 1 - digits);
        double rounded = round(value / unit) * unit;
        if (rounded > low + unit / 2 && rounded < high)
            return rounded;
    }
    return NAN;
}

static double mean_by_length(const sample *roads, const double *values) {
    double sum = 0, length = 0;
    for (size_t i = 0; i < roads->count; i++) {
        sum += values[i] * roads->lengths[i];
        length += roads->lengths[i];
    }
    return length > 0 ? sum / length : 0;
}

/// Returns how many breaks the values allow.
static size_t find_breaks(const sample *roads, const double *values, const ramp *scale,
                          double *breaks) {
    // Where most road has next to nothing, the breaks would else be spent on grading zeros.
    double least = mean_by_length(roads, values) / 2;
    size_t count = 0;
    for (size_t first = 0; count < RS_MOST_GRADES - 1 && first < roads->count; count++) {
        double value = rs_max(quantile(roads, values, first, scale->shares[count]), least);
        breaks[count] = round_between(value, count ? breaks[count - 1] : 0,
                                      values[roads->order[roads->count - 1].index]);
        if (isnan(breaks[count]))
            break;
        while (values[roads->order[first].index] <= breaks[count])
            first++;
    }
    return count;
}

static bool grade(sample *roads, const double *values, const ramp *scale, rs_grades *grades) {
    for (uint32_t i = 0; i < roads->count; i++)
        roads->order[i] = (rs_keyed){rs_key_of_real(values[i]), i};
    if (!rs_sort_keyed(roads->order, roads->count))
        return false;
    *grades = (rs_grades){.colours = scale->colours, .widths = scale->widths};
    grades->count = 1 + find_breaks(roads, values, scale, grades->breaks);
    return true;
}

rs_status rs_grades_find(const rs_view *view, rs_road_grades *grades) {
    *grades = (rs_road_grades){0};
    if (!rs_record_has(view->root, "has_roads"))
        return RS_OK;
    RS_SCRATCH(scratch);
    sample *roads = RS_NEW(&scratch, sample, 1);
    if (!roads)
        return rs_fail_memory(view->context);
    RS_TRY(read_sample(view, &scratch, roads));
    if (!grade(roads, roads->intensities, &intensity_ramp, &grades->intensity) ||
        !grade(roads, roads->risks, &risk_ramp, &grades->risk))
        return rs_fail_memory(view->context);
    grades->intensity.language = grades->risk.language = view->context->language;
    return RS_OK;
}

static const char *describe_range(const rs_language *language, rs_pool *pool, double lower,
                                  double upper) {
    rs_number from = rs_local_number(language, rs_rounded(lower, 4));
    rs_number to = rs_local_number(language, rs_rounded(upper, 4));
    if (upper == NO_LIMIT)
        return rs_say(language, pool, lower > 0 ? N_("over {number}") : N_("{number} or more"),
                      from.text);
    return lower > 0 ? rs_say(language, pool, N_("{low} to {high}"), from.text, to.text)
                     : rs_say(language, pool, N_("up to {number}"), to.text);
}

void rs_grades_list(const rs_grades *grades, rs_record *record) {
    for (size_t level = 0; record && level < grades->count; level++) {
        double lower = level ? grades->breaks[level - 1] : 0;
        double upper = level + 1 < grades->count ? grades->breaks[level] : NO_LIMIT;
        rs_record *item = rs_record_append(record, "grades");
        rs_record_set(item, "level", rs_count(level));
        rs_record_set(item, "lower", rs_real(lower));
        rs_record_set(item, "upper", rs_real(upper));
        rs_record_set(item, "range",
                      rs_text(describe_range(grades->language, record->pool, lower, upper)));
        rs_record_set(item, "colour", rs_text(grades->colours[level]));
        rs_record_set(item, "width", rs_real(grades->widths[level]));
    }
}
