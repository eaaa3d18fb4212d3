#include "input/feeds/partial.h"

#include <strings.h>

#include "input/feeds/pages.h"
#include "input/gdal_scope.h"

enum {
    CHUNK = 1 << 16,
    OVERLAP = 128, ///< Holds a mark that two chunks share.
    // The pages of Socrata and of most ArcGIS servers.
    SMALL_PAGE = 1000,
    LARGE_PAGE = 2000
};

/// The value of the next member or attribute `name` in `*text`, or NULL. Moves `*text` on.
static const char *next_value(const char **text, const char *name) {
    const char *found = strstr(*text, name);
    if (!found)
        return NULL;
    *text = found + strlen(name);
    return *text + strspn(*text, "\"':= \t\r\n");
}

void rs_page_marks_find(const char *text, rs_page_marks *marks) {
    const char *value;
    for (const char *at = text; (value = next_value(&at, "\"exceededTransferLimit\"")) != NULL;)
        marks->exceeded |= strncmp(value, "true", strlen("true")) == 0;
    for (const char *at = text; (value = next_value(&at, "numberMatched")) != NULL;)
        if (rs_count_in(value) > marks->matched)
            marks->matched = rs_count_in(value);
}

static void close_file(VSILFILE **file) {
    if (*file)
        (void)VSIFCloseL(*file);
}

/// What cannot be read here is left for the readers to explain.
static rs_status scan(const char *file, rs_page_marks *marks, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCRATCH(scratch);
    VSIStatBufL facts;
    if (VSIStatL(file, &facts) != 0 || !VSI_ISREG(facts.st_mode)) // A pipe can be read only once.
        return RS_OK;
    const char *dot = strrchr(file, '.');
    if (dot && strcasecmp(dot, ".gz") == 0)
        file = rs_text_format(&scratch, "/vsigzip/%s", file);
    char *text = RS_NEW(&scratch, char, OVERLAP + CHUNK + 1);
    if (!file || !text)
        return rs_fail_memory(context);
    RS_SCOPED(close_file) VSILFILE *stream = VSIFOpenL(file, "rb");
    memset(text, ' ', OVERLAP);
    for (size_t got = CHUNK, chunks = 0; stream && got == CHUNK; chunks++) {
        got = VSIFReadL(text + OVERLAP, 1, CHUNK, stream);
        text[OVERLAP + got] = '\0';
        char first = text[strspn(text, "\xEF\xBB\xBF \t\r\n")];
        if (chunks == 0 && first != '{' && first != '<')
            break;
        rs_page_marks_find(text, marks);
        if (chunks == 0 && first == '<') // XML says it at the start.
            break;
        memmove(text, text + got, OVERLAP);
        RS_TRY(rs_check_cancelled(context));
    }
    return RS_OK;
}

rs_status rs_refuse_partial(const char *file, const char *shown, rs_page_marks *marks,
                            rs_context *context) {
    RS_TRY(scan(file, marks, context));
    if (!marks->exceeded)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: it says exceededTransferLimit, so it is only one page of the rows.\n"
                   "  Give the ArcGIS layer's URL instead: roadspot fetches every page.",
                   shown);
}

rs_status rs_warn_of_one_page(const char *shown, size_t rows, const rs_page_marks *marks,
                              rs_context *context) {
    static const char advice[] = "Give the service's URL instead: roadspot fetches every page.";
    if (marks->matched > (int64_t)rows)
        return rs_warn(
            context, "%s: has %s rows but says that %s matched, so it is one page.\n  %s", shown,
            rs_grouped((double)rows).text, rs_grouped((double)marks->matched).text, advice);
    if (marks->matched > 0 || (rows != SMALL_PAGE && rows != LARGE_PAGE))
        return RS_OK;
    return rs_warn(context,
                   "%s: has exactly %s rows, so it may be one page of a portal's answer.\n  %s",
                   shown, rs_grouped((double)rows).text, advice);
}
