/// The ways in which the diagnosis sorts accidents: by the input's own fields, by time and by harm.
#ifndef RS_LISTS_DIAGNOSIS_ASPECTS_H
#define RS_LISTS_DIAGNOSIS_ASPECTS_H

#include "lists/diagnosis/phrases.h"
#include "lists/ranking.h"
#include "risk/diagnosis/patterns.h"

typedef struct {
    const char *field;
    const char **values;       ///< Of an input's field.
    rs_phrase_id first_phrase; ///< Of a derived aspect, whose value v has this phrase plus v.
} rs_aspect_names;

typedef struct {
    rs_aspect *items;
    rs_aspect_names *names;
    size_t count;
} rs_aspects;

/// Follows --describe, or else chooses. `months` is as from rs_event_months.
rs_status rs_aspects_choose(const rs_ranking *ranking, const rs_site_records *records,
                            const uint32_t *months, rs_pool *pool, rs_aspects *aspects);

#endif
