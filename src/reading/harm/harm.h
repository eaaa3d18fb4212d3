/// Who was hurt in each accident, and counts of that over groups of accidents.
#ifndef RS_READING_HARM_HARM_H
#define RS_READING_HARM_HARM_H

#include "input/accidents.h"
#include "network/events.h"

/// The worst harm in an accident, in rising order.
typedef enum {
    RS_SEVERITY_UNKNOWN,
    RS_SEVERITY_DAMAGE,
    RS_SEVERITY_POSSIBLE, ///< KABCO's C. It is called slight, but the sliding window skips it.
    RS_SEVERITY_SLIGHT,
    RS_SEVERITY_INJURY, ///< In a file that does not tell slight from serious.
    RS_SEVERITY_SERIOUS,
    RS_SEVERITY_FATAL,
    RS_SEVERITY_COUNT
} rs_severity;

/// The kinds of accident that are counted. No accident is both fatal and serious.
enum {
    RS_HARM_FATAL = 1,
    RS_HARM_SERIOUS = 2,
    RS_HARM_PEDESTRIAN = 4,
    RS_HARM_CYCLIST = 8,
    RS_HARM_MOTORCYCLIST = 16,
    RS_HARM_SEVERE = RS_HARM_FATAL | RS_HARM_SERIOUS,
    RS_HARM_USERS = RS_HARM_PEDESTRIAN | RS_HARM_CYCLIST | RS_HARM_MOTORCYCLIST,
    RS_HARM_KIND_COUNT = 5
};

/// Every row of an accident holds the whole accident's.
typedef struct rs_harm {
    uint8_t severity; ///< An rs_severity.
    uint8_t kinds;    ///< The RS_HARM_ flags that it has.
    uint8_t known;    ///< The flags that its file records.
    bool counts_deaths;
    uint16_t deaths; ///< Persons.
} rs_harm;

/// Nothing is known of any row when the accidents have no `harms`.
static inline rs_harm rs_harm_of(const rs_accidents *accidents, size_t row) {
    return accidents->harms ? accidents->harms[row] : (rs_harm){0};
}

/// "damage", "slight", "injury", "serious" or "fatal"; NULL when unknown.
const char *rs_severity_name(rs_severity severity);

/// The flags of "severe", or of a kind as its column is called, in any case. 0 for other text.
unsigned rs_harm_kinds_named(const char *name);

/// The flags that are known of any of the events.
unsigned rs_harm_known(const rs_accidents *accidents, const rs_events *events);

/// The columns that rs_harm_fill fills, in the order of the flags.
#define RS_HARM_COLUMNS                                                                            \
    {"fatal", RS_INTEGER}, {"serious", RS_INTEGER}, {"pedestrian", RS_INTEGER},                    \
        {"cyclist", RS_INTEGER}, {                                                                 \
        "motorcyclist", RS_INTEGER                                                                 \
    }

extern const rs_column rs_harm_columns[RS_HARM_KIND_COUNT];

/// A zeroed tally is empty.
typedef struct {
    uint32_t accidents, of_kind[RS_HARM_KIND_COUNT], deaths;
    uint8_t known;
    bool counts_deaths, misses_deaths;
} rs_harm_tally;

void rs_harm_add(rs_harm_tally *tally, rs_harm harm);

/// A tally for each group; NULL when the pool fails. `groups` has one label per event, below
/// `group_count` or RS_NONE. Without `groups`, all events are in group 0.
rs_harm_tally *rs_harm_tally_groups(const rs_accidents *accidents, const rs_events *events,
                                    const uint32_t *groups, size_t group_count, rs_pool *pool);

/// Writes the values of RS_HARM_COLUMNS, NULL where unknown, and returns the place after them.
rs_value *rs_harm_fill(const rs_harm_tally *tally, rs_value *values);

/// Persons killed. NULL unless they were counted in every fatal accident.
rs_value rs_harm_deaths(const rs_harm_tally *tally);

#endif
