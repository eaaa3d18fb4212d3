/// Decides whether what lies at an output's place may be replaced.
#ifndef RS_OUTPUT_GUARD_H
#define RS_OUTPUT_GUARD_H

#include "output/staged_file.h"

/// Refuses a file that is `input`, or part of it, under any name.
rs_status rs_guard_input(const rs_staged_file *file, const char *input, rs_context *context);

/// These refuse what is not a plain file and, without `overwrite`, a file that is read-only or
/// that roadspot did not write all of. A database is also refused while it is being edited.
rs_status rs_guard_database(const rs_staged_file *file, bool overwrite, rs_context *context);
rs_status rs_guard_report(const rs_staged_file *file, bool overwrite, rs_context *context);
rs_status rs_guard_table(const rs_staged_file *file, bool overwrite, rs_context *context);

/// Removes the old database's journals, which SQLite would otherwise play into the new one. They
/// are first applied to the old one, so that it stays whole until it is replaced.
rs_status rs_guard_clear_journals(const rs_staged_file *file, rs_context *context);

#endif
