#include "input/feeds/pages.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "input/gdal_scope.h"
#include "input/input_limits.h"
#include "input/text/words.h"

enum {
    JSON_DEPTH = 64,
    LARGEST_PAGE = 1 << 30
};

json_object *rs_json_member(json_object *object, const char *key) {
    json_object *member = NULL;
    return json_object_object_get_ex(object, key, &member) ? member : NULL;
}

const char *rs_json_text(json_object *object, const char *key) {
    return json_object_get_string(rs_json_member(object, key));
}

size_t rs_json_length(json_object *array) {
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

int64_t rs_count_in(const char *text) {
    return text && rs_is_digit(*text) ? strtoll(text, NULL, 10) : RS_UNCOUNTED;
}

const char *rs_xml_name(const CPLXMLNode *node) {
    const char *colon = strchr(node->pszValue, ':');
    return colon ? colon + 1 : node->pszValue;
}

CPLXMLNode *rs_xml_root(CPLXMLNode *document) {
    while (document && (document->eType != CXT_Element || document->pszValue[0] == '?'))
        document = document->psNext;
    return document;
}

static void json_free(json_object **object) {
    json_object_put(*object);
    *object = NULL;
}

static const char *past_blanks(const char *text) {
    return text + strspn(text, "\xEF\xBB\xBF \t\r\n");
}

/// ArcGIS, CKAN and Socrata each have an `error`, and ArcGIS sends it with HTTP 200.
static rs_status refuse_json_error(json_object *answer, bool *again, rs_context *context) {
    const int64_t too_many = 429, first_server_error = 500;
    json_object *error = rs_json_member(answer, "error");
    if (!json_object_is_type(error, json_type_object) && !json_object_get_boolean(error))
        return RS_OK;
    const char *message = rs_json_text(error, "message");
    message = message ? message : rs_json_text(answer, "message");
    int64_t code = rs_count_in(rs_json_text(error, "code"));
    *again = code == RS_UNCOUNTED || code == too_many || code >= first_server_error;
    return rs_fail(context, RS_ERROR_IO,
                   "the server answered HTTP 200, but with the error %s%s\"%.300s\".",
                   code < 0 ? "" : rs_json_text(error, "code"), code < 0 ? "" : ", ",
                   message ? message : json_object_get_string(error));
}

rs_status rs_refuse_excuse(const char *text, bool *again, rs_context *context) {
    static const char report[] = "ExceptionReport", detail[] = "ExceptionText>";
    enum {
        START = 400
    };
    text = past_blanks(text);
    if (*text == '{') {
        RS_SCOPED(json_free) json_object *answer = json_tokener_parse(text);
        return refuse_json_error(answer, again, context);
    }
    if (strncasecmp(text, "<!doctype html", strlen("<!doctype html")) == 0 ||
        strncasecmp(text, "<html", strlen("<html")) == 0)
        return rs_fail(context, RS_ERROR_DATA,
                       "the server answered HTTP 200, but with a web page, not data. It may be a "
                       "login, or the page that offers the download.");
    if (*text != '<' || !memmem(text, strnlen(text, START), report, strlen(report)))
        return RS_OK;
    const char *cause = strstr(text, detail);
    cause = cause ? past_blanks(cause + strlen(detail)) : report;
    *again = true;
    return rs_fail(context, RS_ERROR_IO,
                   "the server answered HTTP 200, but with the error \"%.*s\".",
                   (int)rs_min((double)strcspn(cause, "<\r\n"), START), cause);
}

static rs_status forget_answer(void *data) {
    rs_pages *pages = data;
    rs_buffer_free(&pages->body);
    json_free(&pages->json);
    if (pages->xml)
        CPLDestroyXMLNode(pages->xml);
    pages->xml = NULL;
    return RS_OK;
}

static rs_status take(void *data, const char *bytes, size_t size) {
    rs_pages *pages = data;
    if (pages->body.length > LARGEST_PAGE)
        return rs_fail(pages->fetch->context, RS_ERROR_DATA, "one page is over 1 GiB.");
    rs_buffer_append(&pages->body, bytes, size);
    return pages->body.pool.failed ? rs_fail_memory(pages->fetch->context) : RS_OK;
}

static bool parse_json(rs_pages *pages, const char *text) {
    json_tokener *tokener = json_tokener_new_ex(JSON_DEPTH);
    if (!tokener)
        return false;
    pages->json = json_tokener_parse_ex(tokener, text, -1);
    json_tokener_free(tokener);
    return pages->json != NULL;
}

static bool parse_xml(rs_pages *pages, const char *text) {
    RS_GDAL_SCOPE(scope);
    pages->xml = CPLParseXMLString(text);
    return rs_xml_root(pages->xml) != NULL;
}

static rs_status parse(void *data, bool *again) {
    rs_pages *pages = data;
    rs_context *context = pages->fetch->context;
    const char *text = rs_buffer_text(&pages->body);
    if (pages->syntax == RS_SYNTAX_JSON && parse_json(pages, past_blanks(text)))
        return refuse_json_error(pages->json, again, context);
    RS_TRY(rs_refuse_excuse(text, again, context));
    if ((pages->syntax == RS_SYNTAX_XML && parse_xml(pages, past_blanks(text))) ||
        (pages->syntax == RS_SYNTAX_CSV && rs_csv_page_is_whole(pages)))
        return pages->body.pool.failed ? rs_fail_memory(context) : RS_OK;
    *again = true;
    return rs_fail(context, RS_ERROR_IO,
                   "the server answered HTTP 200, but the answer is cut short or damaged.");
}

rs_status rs_pages_ask(rs_pages *pages, const rs_url *url, rs_syntax syntax) {
    pages->syntax = syntax;
    return rs_http_get(&pages->fetch->http, url, &(rs_receiver){forget_answer, take, parse, pages});
}

rs_status rs_pages_inquire(rs_pages *pages, const rs_url *url, rs_syntax syntax) {
    rs_status status = rs_pages_ask(pages, url, syntax);
    return status != RS_OK && pages->fetch->http.refused ? forget_answer(pages) : status;
}

static rs_status refuse_repeat(rs_pages *pages, uint64_t digest, char kind, const char *complaint) {
    rs_number key;
    (void)snprintf(key.text, sizeof key.text, "%c%llx", kind, (unsigned long long)digest);
    size_t known = pages->seen.count;
    uint32_t number = rs_dictionary_add(&pages->seen, key.text);
    if (number == RS_NONE)
        return rs_fail_memory(pages->fetch->context);
    if (number == known)
        return RS_OK;
    pages->unsteady = true;
    return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                   "%s, so rows would be missing.\n  Download the whole file instead.", complaint);
}

rs_status rs_pages_count_row(rs_pages *pages, const char *text, size_t size, bool has_id) {
    uint64_t digest = rs_digest(0, text, size);
    pages->page_digest = rs_digest(pages->page_digest, &digest, sizeof digest);
    pages->fetch->digest = rs_digest(pages->fetch->digest, &digest, sizeof digest);
    if (++pages->rows > RS_MAX_ROWS)
        return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                       "it is beyond the limit of %s rows. Filter it in the URL.",
                       rs_grouped(RS_MAX_ROWS).text);
    return has_id ? refuse_repeat(pages, digest, 'r', "the server sent a row twice") : RS_OK;
}

static rs_status add_page(rs_pages *pages, const rs_url *url) {
    rs_fetch *fetch = pages->fetch;
    int64_t before = pages->rows;
    RS_TRY(rs_pages_ask(pages, url, pages->format->syntax));
    if (pages->page_count == 0)
        RS_TRY(rs_temp_begin(&fetch->folder, pages->format->file_name, fetch->context));
    pages->page_digest = 0;
    RS_TRY(pages->format->add(pages));
    if (pages->rows == before)
        return RS_OK;
    return refuse_repeat(pages, pages->page_digest, 'p', "the server sent the same page again");
}

rs_status rs_pages_add(rs_pages *pages, const rs_url *url) {
    rs_context *context = pages->fetch->context;
    rs_status status = add_page(pages, url);
    pages->page_count++;
    if (pages->page_count > 1 && (status == RS_ERROR_IO || status == RS_ERROR_DATA))
        return rs_fail(context, status, "at page %lld, %s", (long long)pages->page_count,
                       context->error);
    return status;
}

rs_status rs_pages_add_rest(rs_pages *pages, rs_url *url, const char *offset) {
    int64_t before = -1;
    while (pages->rows > before && (pages->total == RS_UNCOUNTED || pages->rows < pages->total)) {
        before = pages->rows;
        rs_url_set_number(url, offset, pages->rows);
        RS_TRY(rs_pages_add(pages, url));
    }
    return RS_OK;
}

rs_status rs_pages_refuse_offset(const rs_pages *pages, const char *offset) {
    if (rs_count_in(rs_url_get(&pages->fetch->url, offset)) <= 0)
        return RS_OK;
    return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                   "it asks for a later page.\n"
                   "  Give the URL once, without %s: roadspot fetches every page itself.",
                   offset);
}

rs_status rs_pages_finish(rs_pages *pages) {
    rs_fetch *fetch = pages->fetch;
    if (pages->total != RS_UNCOUNTED && pages->rows != pages->total) {
        pages->unsteady = true;
        return rs_fail(fetch->context, RS_ERROR_DATA,
                       "the server counts %s rows, but sent %s.\n"
                       "  Try again later, or download the whole file instead.",
                       rs_grouped((double)pages->total).text, rs_grouped((double)pages->rows).text);
    }
    if (pages->rows == 0)
        return rs_fail(fetch->context, RS_ERROR_DATA, "has no rows. Check the URL's filter.");
    RS_TRY(pages->format->finish(pages));
    fetch->file = fetch->folder.file;
    return rs_temp_end(&fetch->folder, fetch->context);
}

void rs_pages_free(rs_pages *pages) {
    (void)forget_answer(pages);
    rs_dictionary_free(&pages->seen);
    rs_dictionary_free(&pages->columns);
    rs_buffer_free(&pages->kept);
}
