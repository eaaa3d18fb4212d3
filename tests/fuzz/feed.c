// URLs, the masking of their secrets, and the pages that a service sends. The first byte chooses.
#include "fuzz/fuzz.h"

#include "base/secrets.h"
#include "input/feeds/partial.h"
#include "input/feeds/services.h"
#include "input/gdal_scope.h"

static void try_url(const char *text, rs_pool *pool) {
    const rs_service *services[] = {&rs_arcgis, &rs_socrata, &rs_ckan, &rs_wfs, &rs_ogc_api};
    rs_url url, again;
    REQUIRE(rs_url_parse(rs_text_format(pool, "http://host/%s", text), pool, &url));
    for (size_t i = 0; i < RS_COUNT(services); i++)
        (void)services[i]->serves(&url);
    rs_url_set(&url, "where", text);
    const char *sent = rs_url_text(&url);
    REQUIRE(sent && !strpbrk(sent, " \r\n#"));
    REQUIRE(rs_url_parse(sent, pool, &again) && strcmp(rs_url_text(&again), sent) == 0);
    REQUIRE(!*text || strcmp(rs_url_get(&again, "WHERE"), text) == 0);

    char *shown = rs_text_format(pool, "http://host/%s&token=Zq7", text);
    size_t length = strlen(shown);
    rs_mask_secrets(shown);
    REQUIRE(strlen(shown) == length && strcmp(shown + length - strlen("Zq7"), "***") == 0);
}

static void try_page(const rs_page_format *format, const char *text, rs_context *context) {
    rs_fetch fetch = {.context = context, .folder.path = "/vsimem/pages"};
    RS_SCOPED(rs_pages_free)
    rs_pages pages = {.fetch = &fetch, .format = format, .total = RS_UNCOUNTED};
    rs_buffer_append(&pages.body, text, strlen(text));
    if (format->syntax == RS_SYNTAX_CSV && !rs_csv_page_is_whole(&pages))
        (void)rs_csv_page_is_whole(&pages); // As a second try would.
    if (format->syntax == RS_SYNTAX_JSON)
        pages.json = json_tokener_parse(text);
    if (format->syntax == RS_SYNTAX_XML)
        pages.xml = CPLParseXMLString(text);
    REQUIRE(rs_temp_begin(&fetch.folder, format->file_name, context) == RS_OK);
    if ((format->syntax != RS_SYNTAX_XML || rs_xml_root(pages.xml)) && format->add(&pages) == RS_OK)
        REQUIRE((rs_pages_finish(&pages) == RS_OK) == (pages.rows > 0));
    rs_temp_folder_free(&fetch.folder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const rs_page_format *formats[] = {&rs_feature_pages, &rs_record_pages, &rs_csv_pages,
                                       &rs_gml_pages};
    if (size == 0)
        return 0;
    RS_GDAL_SCOPE(scope);
    RS_SCRATCH(pool);
    RS_SCOPED(rs_context_free) rs_context context;
    rs_context_init(&context);
    char *text = RS_NEW(&pool, char, size);
    REQUIRE(text != NULL);
    memcpy(text, data + 1, size - 1);
    size_t choice = (size_t)(data[0] - '0') % (RS_COUNT(formats) + 1);
    if (choice == RS_COUNT(formats)) {
        try_url(text, &pool);
        return 0;
    }
    rs_page_marks_find(text, &(rs_page_marks){0});
    (void)rs_refuse_excuse(text, &(bool){false}, &context);
    try_page(formats[choice], text, &context);
    return 0;
}
