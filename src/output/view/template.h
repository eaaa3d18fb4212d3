/// Fills XML and HTML templates from records. Every value is escaped; there is no way around it.
///
///     {{name}}            a value of the record or an ancestor; nothing for NULL
///     {{name:format}}     for the reader, in the run's language: date, or one of formats.h
///     {{#name}}..{{/name}}  once for each record of a list, or once if the value is set
///     {{?name}}..{{/name}}  once if the list has any record
///     {{^name}}..{{/name}}  once if the list is empty, or the value is not set
///     {{>file}}           another template
///     {{>*name}}          the template that a value names
///     {{&file}}           a file that is no template, such as a script
///     {{! comment }}
///     [[Text {{name}}]]   a whole sentence or label, translated and then filled
///     [[name|one|many]]   the same, in the form that suits the number `name`
#ifndef RS_OUTPUT_VIEW_TEMPLATE_H
#define RS_OUTPUT_VIEW_TEMPLATE_H

#include "output/view/formats.h"
#include "output/view/record.h"

/// An embedded file. Arrays of them come from embed.py and end with a NULL name.
typedef struct {
    const char *name, *text;
} rs_file;

/// Appends the template `name` of `files`. Fails when the record's pool has failed, and on a
/// value, format or file that does not exist.
rs_status rs_template_render(const rs_file *files, const char *name, const rs_record *record,
                             rs_buffer *out, rs_context *context);

/// Replaces what no XML file may hold, for text that reaches one by another way.
void rs_mend_for_xml(char *text);

#endif
