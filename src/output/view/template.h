/// Fills XML and HTML templates from records. Every value is escaped; there is no way around it.
///
///     {{name}}            a value of the record or an ancestor; nothing for NULL
///     {{name:format}}     whole, tenth, short (3 digits), percent, km (of metres), s (plural)
///     {{#name}}..{{/name}}  once for each record of a list, or once if the value is set
///     {{^name}}..{{/name}}  once if it is not
///     {{>file}}           another template
///     {{>*name}}          the template that a value names
///     {{! comment }}
#ifndef RS_OUTPUT_VIEW_TEMPLATE_H
#define RS_OUTPUT_VIEW_TEMPLATE_H

#include "base/text.h"
#include "output/view/record.h"

/// An embedded file. Arrays of them come from embed.py and end with a NULL name.
typedef struct {
    const char *name, *text;
} rs_file;

/// Appends the template `name` of `files`. Fails when the record's pool has failed, and on a
/// value, format or file that does not exist.
rs_status rs_template_render(const rs_file *files, const char *name, const rs_record *record,
                             rs_buffer *out, rs_context *context);

/// `digits` significant digits, or all of the whole part, with thousands separators.
rs_number rs_rounded(double value, int digits);

#endif
