/// The largest inputs that are read. docs/inputs.md states them.
#ifndef RS_INPUT_INPUT_LIMITS_H
#define RS_INPUT_INPUT_LIMITS_H

enum {
    RS_MAX_ROWS = 50000000,
    RS_MAX_COLUMNS = 1900, ///< SQLite holds 2,000, and some are ours.
    RS_MAX_CELLS = 1000000000,
    RS_MAX_CELL_MIB = 16,
    RS_MAX_VERTICES = 500000000,
    RS_MAX_TEXT_FILE_GIB = 4,
    RS_MAX_UNZIPPED_GIB = 16,
    RS_MAX_NESTING = 4, ///< Containers within one another.
    RS_MAX_LAYERS = 1000
};

/// Farther from any origin than a place on Earth, even in feet.
#define RS_MAX_COORDINATE 1e9

#endif
