/// Tries ways of reading a source's coordinates on some of its rows, and scores them by the roads.
#ifndef RS_INPUT_CRS_TRIAL_H
#define RS_INPUT_CRS_TRIAL_H

#include "input/crs/frame.h"
#include "input/crs/sample.h"
#include "input/input.h"

enum {
    RS_TELLING_ROWS = 20
};

/// One way to read the coordinates, and how the tried rows fare under it.
typedef struct {
    size_t choice;
    OGRSpatialReferenceH reference;
    rs_packing packing;
    bool swapped;
    bool assumed; ///< Neither the file nor an option gives this CRS.
    size_t valid, inside, near;
    size_t on_line; ///< Within a fifth of the reach, as a fifth of the near ones are by chance.
    double score;   ///< Like `near`, with less for a point that is farther from its road.
} rs_crs_reading;

typedef struct {
    rs_pool pool;
    const rs_input *input;
    rs_source *source;
    rs_frame *frame;
    rs_context *context;
    size_t *rows, count; ///< The tried rows.
    rs_xy *points;
    double *xs, *distances2;
    OGRSpatialReferenceH published[RS_MOST_CHOICES]; ///< By a schema.
} rs_crs_trial;

/// Picks at most `most` rows to try.
rs_status rs_trial_start(rs_crs_trial *self, size_t most);
void rs_trial_free(rs_crs_trial *self);

/// The tried rows' coordinates as written in one pair of columns.
rs_sample rs_trial_sample(const rs_crs_trial *self, size_t choice);

/// Fills the reading's counts and score, which start at 0.
rs_status rs_trial_evaluate(const rs_crs_trial *self, rs_crs_reading *way);

/// Among many guesses one may be lucky, so it must put half of its points on a road.
bool rs_trial_stands_out(const rs_crs_reading *way);

rs_xy rs_point_as_read(const rs_source *source, size_t choice, bool swapped, size_t row);

/// Neither missing nor 0, 0.
bool rs_point_is_stated(rs_xy point);

#endif
