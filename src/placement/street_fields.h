/// The fields in which accidents name their streets.
#ifndef RS_PLACEMENT_STREET_FIELDS_H
#define RS_PLACEMENT_STREET_FIELDS_H

#include "input/accidents.h"
#include "options/options.h"
#include "placement/atlas.h"

enum {
    RS_MOST_STREET_FIELDS = 8
};

/// Metres. Beyond this a name moves no accident, whatever the snap distance.
#define RS_NAME_REACH 250.0

/// Zeroed, it has no fields.
typedef struct {
    rs_name_book book;
    const char *names[RS_MOST_STREET_FIELDS];
    uint32_t *ids[RS_MOST_STREET_FIELDS]; ///< Per field and row: its text in `book`.
    size_t count;
    bool unmatched; ///< Known only by its title, as its values match no road.
} rs_street_fields;

/// Takes the fields of --street-field, or else those whose values match the roads nearby.
/// A field that was named but is absent is an error, unless the accidents are `later` ones.
rs_status rs_street_fields_find(rs_atlas *atlas, const rs_accidents *accidents, bool later,
                                const rs_options *options, rs_street_fields *fields,
                                rs_context *context);

rs_stated_streets rs_streets_of_row(const rs_street_fields *fields, size_t row);

void rs_street_fields_free(rs_street_fields *fields);

#endif
