/// Judges whether one field says who was hurt, and what each of its values then means.
#ifndef RS_READING_HARM_EVIDENCE_H
#define RS_READING_HARM_EVIDENCE_H

#include "input/text/schemas.h"
#include "reading/harm/codes.h"
#include "reading/harm/vocabulary.h"

typedef enum {
    RS_EVIDENCE_NONE,
    RS_EVIDENCE_UNEXPLAINED,   ///< Named as a severity, in a code that we do not know.
    RS_EVIDENCE_CLASS,         ///< A class of severity.
    RS_EVIDENCE_UNNAMED_CLASS, ///< The same, told by its values alone.
    RS_EVIDENCE_COUNT,         ///< A number of persons or vehicles, or a yes or no.
    RS_EVIDENCE_TYPE           ///< A type of collision, vehicle or person.
} rs_evidence_role;

typedef struct {
    const char *name, *schema; ///< `schema` is NULL where the words sufficed.
    rs_evidence_role role;
    unsigned tells; ///< The meanings that it can give.
    bool is_flag;   ///< A count of yes and no, which counts no persons.
    rs_categories categories;
    unsigned *meanings; ///< Per category; 0 for a severity that is not understood.
    uint16_t *numbers;  ///< Per category of a count.
} rs_evidence;

// Each of these takes its arrays from `pool`, and returns false when that fails.

bool rs_evidence_detect(const rs_table *table, uint32_t column, rs_pool *pool,
                        rs_evidence *evidence);

/// For a field that the user named as the severity. `codes` may be NULL.
bool rs_evidence_of_class(const rs_table *table, uint32_t column, const char *codes, rs_pool *pool,
                          rs_evidence *evidence);

/// For a field that the user named as a count of `meaning`. It has no role unless it is one.
bool rs_evidence_of_count(const rs_table *table, uint32_t column, unsigned meaning, rs_pool *pool,
                          rs_evidence *evidence);

#endif
