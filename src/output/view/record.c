#include "output/view/record.h"

rs_record *rs_record_new(rs_pool *pool, rs_record *parent) {
    rs_record *record = RS_NEW(pool, rs_record, 1);
    if (record)
        *record = (rs_record){.pool = pool, .parent = parent};
    return record;
}

static rs_field *find_own(const rs_record *record, const char *name) {
    rs_field *field = record->fields;
    while (field && strcmp(field->name, name) != 0)
        field = field->next;
    return field;
}

static rs_field *find_or_add(rs_record *record, const char *name) {
    if (!record)
        return NULL;
    rs_field *field = find_own(record, name);
    if (!field && (field = RS_NEW(record->pool, rs_field, 1))) {
        *field = (rs_field){.name = name, .next = record->fields};
        record->fields = field;
    }
    return field;
}

rs_record *rs_record_append(rs_record *record, const char *list) {
    rs_field *field = find_or_add(record, list);
    rs_record *item = field ? rs_record_new(record->pool, record) : NULL;
    if (!item)
        return NULL;
    field->value = rs_integer(field->last ? field->value.integer + 1 : 1);
    *(field->last ? &field->last->next : &field->first) = item;
    field->last = item;
    return item;
}

void rs_record_set(rs_record *record, const char *name, rs_value value) {
    rs_field *field = find_or_add(record, name);
    if (field)
        *field = (rs_field){.name = name, .value = value, .next = field->next};
}

const rs_field *rs_record_find(const rs_record *record, const char *name) {
    for (; record; record = record->parent) {
        const rs_field *field = find_own(record, name);
        if (field)
            return field;
    }
    return NULL;
}

double rs_record_number(const rs_record *record, const char *name) {
    const rs_field *field = rs_record_find(record, name);
    if (field && field->value.type == RS_INTEGER)
        return (double)field->value.integer;
    return field && field->value.type == RS_REAL ? field->value.real : NAN;
}

const char *rs_record_text(const rs_record *record, const char *name) {
    const rs_field *field = rs_record_find(record, name);
    return field && field->value.type == RS_TEXT ? field->value.text : NULL;
}

bool rs_record_has(const rs_record *record, const char *name) {
    const char *text = rs_record_text(record, name);
    return text ? *text != '\0' : fabs(rs_record_number(record, name)) > 0;
}

rs_record *rs_record_first(const rs_record *record, const char *list) {
    const rs_field *field = rs_record_find(record, list);
    return field ? field->first : NULL;
}
