/// Joins the pages of a service's answer into one file, and counts their rows.
#ifndef RS_INPUT_FEEDS_PAGES_H
#define RS_INPUT_FEEDS_PAGES_H

#include <cpl_minixml.h>
#include <json.h>

#include "base/dictionary.h"
#include "input/feeds/fetch.h"

#define RS_UNCOUNTED INT64_C(-1)

typedef struct rs_pages rs_pages;

typedef enum {
    RS_SYNTAX_JSON,
    RS_SYNTAX_XML,
    RS_SYNTAX_CSV
} rs_syntax;

typedef struct {
    const char *file_name;
    rs_syntax syntax;
    rs_status (*add)(rs_pages *pages); ///< Takes the rows of the last answer.
    rs_status (*finish)(rs_pages *pages);
} rs_page_format;

/// GeoJSON or Esri's JSON; a JSON array of flat objects; CSV; and GML.
extern const rs_page_format rs_feature_pages, rs_record_pages, rs_csv_pages, rs_gml_pages;

/// Starts zeroed but for `fetch`, and `total` as RS_UNCOUNTED.
struct rs_pages {
    rs_fetch *fetch;
    const rs_page_format *format;
    int64_t total; ///< The server's own count.
    int64_t rows, page_count;

    // The last answer
    rs_syntax syntax;
    rs_buffer body;
    json_object *json;
    CPLXMLNode *xml;

    rs_dictionary seen; ///< Digests of the pages, and of the rows that have an id.
    uint64_t page_digest;
    bool unsteady; ///< The pages disagree, as they do when the data change meanwhile.

    // For the format
    rs_buffer kept;
    rs_dictionary columns;
    uint64_t unended_digest;
};

/// Makes a request, and leaves the answer in `body` and in `json` or `xml`.
rs_status rs_pages_ask(rs_pages *pages, const rs_url *url, rs_syntax syntax);

/// The same for what a server need not offer: a refusal leaves `json` and `xml` NULL.
rs_status rs_pages_inquire(rs_pages *pages, const rs_url *url, rs_syntax syntax);

/// Fetches one page and adds its rows.
rs_status rs_pages_add(rs_pages *pages, const rs_url *url);

/// Fetches pages until `total` is reached or one is empty. `offset` names the parameter that
/// skips rows.
rs_status rs_pages_add_rest(rs_pages *pages, rs_url *url, const char *offset);

/// Refuses a URL that starts part of the way in, as several such would each give all the rows.
rs_status rs_pages_refuse_offset(const rs_pages *pages, const char *offset);

/// For a format: counts a row. One with an id must not come twice.
rs_status rs_pages_count_row(rs_pages *pages, const char *text, size_t size, bool has_id);

/// Checks the count and completes the file.
rs_status rs_pages_finish(rs_pages *pages);

void rs_pages_free(rs_pages *pages);

/// Fails on an error or a web page that came in place of data. `text` may be just its start.
rs_status rs_refuse_excuse(const char *text, bool *again, rs_context *context);

/// These accept NULL, and give NULL or RS_UNCOUNTED for what is absent or of another type.
json_object *rs_json_member(json_object *object, const char *key);
const char *rs_json_text(json_object *object, const char *key);
size_t rs_json_length(json_object *array);
int64_t rs_count_in(const char *text);

/// An element's name without its namespace.
const char *rs_xml_name(const CPLXMLNode *node);
/// The document's outermost element, or NULL.
CPLXMLNode *rs_xml_root(CPLXMLNode *document);

/// Whether the last answer ends where a row does. A last row without a line end gets one, if it has
/// all its cells and the try before gave the same.
bool rs_csv_page_is_whole(rs_pages *pages);

#endif
