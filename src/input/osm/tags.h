/// An OpenStreetMap tag of each road: a field of its own, or a pair in GDAL's `other_tags`.
#ifndef RS_INPUT_OSM_TAGS_H
#define RS_INPUT_OSM_TAGS_H

#include "base/table.h"

typedef struct {
    const char *key;
    const rs_value *own, *others; ///< Columns; NULL where the table has none.
} rs_tag;

/// Longer text is cut.
typedef struct {
    char text[128];
} rs_tag_value;

rs_tag rs_tag_find(const rs_table *table, const char *key);

/// "" where the row has no such tag.
rs_tag_value rs_tag_read(const rs_tag *tag, size_t row);

/// The value of `key` in `"a"=>"1","b"=>"2"`, or in the JSON that newer GDAL can write instead.
rs_tag_value rs_tag_parse(const char *pairs, const char *key);

#endif
