#include "lists/list_backtest.h"

#include "risk/counting.h"

static const size_t sizes[] = {10, 25, 50, RS_MOST_CIRCLES};
/// Lists are compared only as far as counting finds this many accidents. Below, it is mostly ties.
static const double fewest_counted = 5;

enum {
    TIE_BREAKS = 5 ///< Counting's score is the mean over this many ways to break its ties.
};

typedef struct {
    rs_xy *items;
    size_t count;
} points;

typedef struct {
    const char *method, *label;
    double caught[RS_MOST_CIRCLES];
} contender;

static points points_in_focus(const rs_accidents *accidents, const rs_events *events,
                              rs_pool *pool) {
    points chosen = {RS_NEW(pool, rs_xy, events->count), 0};
    for (size_t i = 0; chosen.items && i < events->count; i++)
        if (rs_in_focus(accidents, events, i))
            chosen.items[chosen.count++] = events->points[i];
    return chosen;
}

/// `telling` gets the number of circles with enough past accidents.
static rs_status score_counting(points past, points later, contender *counting, size_t *telling,
                                rs_context *context) {
    rs_circles lists[TIE_BREAKS];
    RS_TRY(rs_count_in_circles(past.items, past.count, lists, TIE_BREAKS, context));
    for (size_t way = 0; way < TIE_BREAKS; way++) {
        double caught[RS_MOST_CIRCLES];
        rs_circles_catch(&lists[way], later.items, later.count, caught);
        for (size_t n = 0; n < RS_MOST_CIRCLES; n++)
            counting->caught[n] += caught[n];
    }
    for (size_t n = 0; n < RS_MOST_CIRCLES; n++)
        counting->caught[n] /= TIE_BREAKS;
    for (*telling = 1; *telling < lists->count && lists->gains[*telling] >= fewest_counted;)
        ++*telling;
    return RS_OK;
}

static void score_model(const rs_hotspots *hotspots, points later, contender *model) {
    rs_circles list = {0};
    for (; list.count < hotspots->count && list.count < RS_MOST_CIRCLES; list.count++)
        list.centres[list.count] = hotspots->items[list.count].centre;
    rs_circles_catch(&list, later.items, later.count, model->caught);
}

/// The mean over the sizes of the ratio. One is added to both, so that none divides by 0.
static double ratio_of(const contender *model, const contender *rival, const size_t *lengths) {
    double sum = 0;
    for (size_t s = 0; s < RS_COUNT(sizes); s++)
        sum += (model->caught[lengths[s] - 1] + 1) / (rival->caught[lengths[s] - 1] + 1);
    size_t count = RS_COUNT(sizes);
    return sum / (double)count;
}

static void give_verdict(const rs_work *work, const char *key, const char *rival, double ratio) {
    rs_buffer *text = &work->summary->text;
    double percent = round(100 * (ratio - 1));
    rs_summary_set(work->summary, key, rs_real(ratio));
    if (percent > 0)
        rs_buffer_print(text, "  The list finds %.0f%% more than %s.\n", percent, rival);
    else if (percent < 0)
        rs_buffer_print(text, "  Counting wins here: the list finds %.0f%% fewer than %s.\n",
                        -percent, rival);
    else
        rs_buffer_print(text, "  The list finds as many as %s.\n", rival);
}

static void add_scores(const rs_work *work, const contender *one, const size_t *lengths,
                       rs_list_scores *scores) {
    rs_buffer_print(&work->summary->text, "  %-22s", one->label);
    for (size_t s = 0; s < RS_COUNT(sizes) && (s == 0 || lengths[s] > lengths[s - 1]); s++) {
        double caught = one->caught[lengths[s] - 1];
        scores->items[scores->count++] =
            (rs_list_score){"hotspots", one->method, lengths[s], NAN, caught};
        rs_buffer_print(&work->summary->text, " %7s", rs_grouped(caught).text);
    }
    rs_buffer_print(&work->summary->text, "\n");
}

static void report(const rs_work *work, const contender *all, size_t count, size_t telling,
                   rs_list_scores *scores) {
    rs_buffer *text = &work->summary->text;
    size_t lengths[RS_COUNT(sizes)];
    rs_buffer_print(
        text, "Against counting: later accidents%s within %.0f m of the first places.\n  %-22s",
        count > 2 ? " of the focus" : "", RS_CIRCLE_RADIUS, "Places");
    for (size_t s = 0; s < RS_COUNT(sizes); s++) {
        lengths[s] = sizes[s] < telling ? sizes[s] : telling;
        if (s == 0 || lengths[s] > lengths[s - 1])
            rs_buffer_print(text, " %7zu", lengths[s]);
    }
    rs_buffer_print(text, "\n");
    for (size_t i = 0; i < count; i++)
        add_scores(work, &all[i], lengths, scores);
    give_verdict(work, "list_over_counting", count > 2 ? "counting that kind" : "counting",
                 ratio_of(all, &all[1], lengths));
    if (count > 2)
        give_verdict(work, "list_over_counting_all", "counting all accidents",
                     ratio_of(all, &all[2], lengths));
}

rs_status rs_score_hotspots(const rs_ranking *ranking, rs_list_scores *scores) {
    RS_SCRATCH(scratch);
    rs_context *context = ranking->work.context;
    const rs_dataset *data = ranking->data;
    bool focused = data->accidents.focus != NULL;
    points past = points_in_focus(&data->accidents, ranking->used, &scratch);
    points later = points_in_focus(&data->later, ranking->later, &scratch);
    if (scratch.failed)
        return rs_fail_memory(context);
    if (later.count == 0 || (focused && !data->later.focus))
        return RS_OK;
    contender all[] = {{"model", "The list", {0}},
                       {"counting", focused ? "Counting that kind" : "Counting", {0}},
                       {"counting_all", "Counting all", {0}}};
    size_t telling = 0;
    score_model(&ranking->map->hotspots, later, &all[0]);
    RS_TRY(score_counting(past, later, &all[1], &telling, context));
    if (focused)
        RS_TRY(score_counting((points){ranking->used->points, ranking->used->count}, later, &all[2],
                              &telling, context));
    report(&ranking->work, all, focused ? 3 : 2, telling, scores);
    return RS_OK;
}

static void fill_row(const void *data, size_t index, rs_row *row) {
    const rs_list_score *score = (const rs_list_score *)data + index;
    rs_value *value = row->values;
    *value++ = rs_text(score->list);
    *value++ = rs_text(score->method);
    *value++ = rs_count(score->size);
    *value++ = rs_real(score->length);
    *value = rs_real(score->accidents);
}

rs_status rs_write_list_backtest(const rs_work *work, const rs_list_scores *scores) {
    static const rs_column columns[] = {{"list", RS_TEXT},
                                        {"method", RS_TEXT},
                                        {"size", RS_INTEGER},
                                        {"length", RS_REAL},
                                        {"accidents", RS_REAL}};
    const rs_layer layer = {.name = "list_backtest",
                            .description =
                                "Later accidents that each list caught, and that its rival did",
                            .columns = columns,
                            .column_count = RS_COUNT(columns),
                            .row_count = scores->count,
                            .fill = fill_row,
                            .data = scores->items};
    rs_summary_add_rows(work->summary, "list_backtest", &layer, layer.row_count);
    return rs_output_write(work->output, &layer, work->context);
}
