// Gives the roads their forms and levels, and leaves out the lines of OpenStreetMap that are none.
#include "reading/state.h"

#include "input/osm/forms.h"
#include "input/osm/highways.h"
#include "input/text/words.h"
#include "reading/findings.h"

/// With --roads-where the user has chosen, so every row that passes is a road like any other.
static void sort_ways(rs_input *input, const rs_source *source, uint32_t highway, uint8_t *forms,
                      size_t counts[RS_WAY_KINDS]) {
    for (size_t own = 0; own < source->fields.row_count; own++) {
        size_t row = source->first_row + own;
        if (!input->kept[row])
            continue;
        rs_way_kind kind = rs_highway_kind(source->fields.cells[highway][own]);
        counts[kind]++;
        if (input->request.where)
            continue;
        input->kept[row] = kind != RS_WAY_OTHER;
        if (kind == RS_WAY_MINOR)
            forms[row] |= RS_ROAD_MINOR;
    }
}

static rs_status report_ways(const rs_reading *reading, const size_t counts[RS_WAY_KINDS]) {
    const rs_input *input = &reading->inputs[RS_ROADS];
    rs_context *context = reading->work.context;
    rs_number others = rs_grouped((double)counts[RS_WAY_OTHER]);
    if (input->request.where) {
        if (counts[RS_WAY_OTHER] == 0 ||
            rs_holds_any(rs_words(input->request.where).text, "way | fclass | type "))
            return RS_OK;
        return rs_warn(context,
                       "%s: --roads-where lets in %s lines that are no roads, such as rivers or "
                       "rails.\n  Add a condition on the road's class, as in \"highway IS NOT "
                       "NULL\", or leave the option out.",
                       input->label, others.text);
    }
    if (!memchr(input->kept, true, input->fields.row_count))
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: none of its %s lines is a road in OpenStreetMap.\n"
                       "  Check the file, or choose lines with --roads-where.",
                       input->label, others.text);
    rs_summary_set(reading->work.summary, "roads_left_out", rs_count(counts[RS_WAY_OTHER]));
    rs_report_finding(reading->work.summary,
                      "The roads are from OpenStreetMap: %s streets, and %s paths and service "
                      "ways. %s other lines, such as rivers, rails and power lines, are left out. "
                      "--roads-where overrules this.",
                      rs_grouped((double)counts[RS_WAY_STREET]).text,
                      rs_grouped((double)counts[RS_WAY_MINOR]).text, others.text);
    return RS_OK;
}

static bool prepare_for_osm(rs_input *input, rs_roads *roads) {
    size_t count = input->fields.row_count;
    if (!roads->levels)
        roads->levels = RS_NEW(&roads->pool, uint32_t, count);
    if (!input->kept && (input->kept = RS_NEW(&input->pool, bool, count)) != NULL)
        memset(input->kept, true, count);
    return roads->levels && input->kept;
}

rs_status rs_reading_sort_roads(rs_reading *reading) {
    rs_input *input = &reading->inputs[RS_ROADS];
    rs_roads *roads = &reading->data->roads;
    size_t counts[RS_WAY_KINDS] = {0};
    uint8_t *forms = RS_NEW(&roads->pool, uint8_t, input->fields.row_count);
    if (!forms)
        return rs_fail_memory(reading->work.context);
    for (const rs_source *source = input->sources; source < input->sources + input->count;
         source++) {
        uint32_t highway = rs_highway_column(&source->fields);
        if (highway == RS_NONE) {
            rs_read_portal_forms(&source->fields, forms + source->first_row);
            continue;
        }
        if (!prepare_for_osm(input, roads))
            return rs_fail_memory(reading->work.context);
        rs_read_osm_forms(&source->fields, highway, forms + source->first_row,
                          roads->levels + source->first_row);
        sort_ways(input, source, highway, forms, counts);
    }
    for (size_t row = 0; row < input->fields.row_count; row++) {
        if (counts[RS_WAY_STREET] == 0 && roads->levels &&
            input->count == 1) // A map of paths alone.
            forms[row] &= (uint8_t)~RS_ROAD_MINOR;
        roads->forms = forms[row] ? forms : roads->forms;
    }
    return roads->levels ? report_ways(reading, counts) : RS_OK;
}
