#include "reading/rows/grouping.h"

#include "base/sets.h"
#include "input/text/tables.h"

static void grouping_free(rs_grouping *self) {
    rs_pool_free(&self->pool);
}

bool rs_grouping_join(rs_grouping *self, size_t count) {
    if (!rs_sort_keyed(self->items, count))
        return false;
    for (size_t i = 1; i < count; i++) {
        if (self->items[i].key != self->items[i - 1].key)
            continue;
        uint32_t a = rs_set_find(self->sets, self->items[i - 1].index);
        uint32_t b = rs_set_find(self->sets, self->items[i].index);
        self->joined += a != b;
        rs_set_join(self->sets, a, b);
    }
    return true;
}

/// `names` is one field, or several with commas. A backtest that lacks one gets none.
static rs_status find_id_columns(rs_grouping *self, const char *names, uint32_t **columns,
                                 size_t *count) {
    char *name = rs_text_copy(&self->pool, names);
    *columns = RS_NEW(&self->pool, uint32_t, strlen(names) + 1);
    if (self->pool.failed)
        return rs_fail_memory(self->reading->work.context);
    bool whole = rs_table_find(&self->input->fields, names) != RS_NONE;
    for (bool more = true; more;) {
        size_t length = whole ? strlen(name) : strcspn(name, ",");
        more = name[length] != '\0';
        name[length] = '\0';
        uint32_t *column = *columns + (*count)++;
        RS_TRY(rs_reading_find_field(self->reading, self->input, name, "--id-field", column));
        if (*column == RS_NONE) {
            *count = 0;
            break;
        }
        name += length + more;
        name += strspn(name, " ");
    }
    return RS_OK;
}

static rs_status warn_of_distant_rows(rs_grouping *self, const char *names) {
    const double same_place = 100;
    const rs_xy *points = self->accidents->points;
    size_t elsewhere = 0;
    for (uint32_t row = 0; row < self->accidents->count; row++)
        elsewhere += rs_xy_distance(points[row], points[rs_set_find(self->sets, row)]) > same_place;
    if (elsewhere == 0)
        return RS_OK;
    return rs_warn(
        self->reading->work.context,
        "%s: %s rows count as duplicates although they lie over 100 m from the first row "
        "with their \"%s\". Check that --id-field names one accident, in every file. "
        "If ids restart each year, give both fields, as in --id-field year,id.",
        self->input->label, rs_grouped((double)elsewhere).text, names);
}

static rs_status group_by_given_id(rs_grouping *self, const char *names) {
    uint32_t *columns = NULL;
    size_t column_count = 0, count = 0;
    RS_TRY(find_id_columns(self, names, &columns, &column_count));
    for (uint32_t row = 0; column_count > 0 && row < self->accidents->count; row++) {
        uint64_t key = 0, part = 1;
        for (size_t i = 0; part && i < column_count; i++) {
            part = rs_key_of_cell(self->input->fields.cells[columns[i]][row]);
            key = rs_key_join(key, part);
        }
        if (part)
            self->items[count++] = (rs_keyed){key, row};
    }
    if (!rs_grouping_join(self, count))
        return rs_fail_memory(self->reading->work.context);
    return warn_of_distant_rows(self, names);
}

rs_status rs_group_rows(const rs_reading *reading, const rs_input *input, rs_accidents *accidents,
                        uint32_t **groups) {
    const char *names = reading->work.options->id_field;
    *groups = NULL;
    if (names && strcmp(names, "none") == 0)
        return RS_OK;
    RS_SCOPED(grouping_free) rs_grouping self = {reading, input, accidents, .joined = 0};
    self.sets = rs_sets_new(accidents->count, &accidents->pool);
    self.items = RS_NEW(&self.pool, rs_keyed, accidents->count);
    if (!self.sets || !self.items)
        return rs_fail_memory(reading->work.context);
    if (names)
        RS_TRY(group_by_given_id(&self, names));
    RS_TRY(rs_group_overlaps(&self));
    if (!names)
        RS_TRY(rs_group_by_evident_id(&self));
    for (uint32_t row = 0; row < accidents->count; row++)
        self.sets[row] = rs_set_find(self.sets, row);
    if (self.joined > 0)
        *groups = self.sets;
    else
        rs_pool_release(&accidents->pool, self.sets);
    return RS_OK;
}
