#include "reading/findings.h"

#include <stdarg.h>
#include <stdio.h>

void rs_report_finding(rs_summary *summary, const char *format, ...) {
    static const char prefix[] = "finding_";
    char text[RS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    rs_utf8_mend(text);

    size_t number = 1;
    for (size_t i = 0; i < summary->fact_count; i++)
        number += strncmp(summary->facts[i].key, prefix, strlen(prefix)) == 0;
    rs_number key;
    (void)snprintf(key.text, sizeof key.text, "%s%zu", prefix, number);
    rs_summary_set(summary, key.text, rs_text(text));
    rs_buffer_print(&summary->text, "%s\n", text);
}

void rs_report_doubts(rs_summary *summary, const rs_context *context) {
    size_t count = context->warning_count;
    if (count == 0)
        rs_buffer_print(&summary->text, "\nNothing in the inputs is in doubt.\n");
    else
        rs_buffer_print(&summary->text, "\n%zu doubt%s:\n", count, rs_plural(count));
    for (size_t i = 0; i < count; i++)
        rs_buffer_print(&summary->text, "- %s\n", context->warnings[i]);
}
