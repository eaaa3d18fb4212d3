#include "input/feeds/feed.h"

#include <cpl_conv.h>

#include "base/secrets.h"
#include "input/feeds/partial.h"
#include "input/feeds/services.h"

enum {
    /// Data that change between two pages spoil the count, and seldom do so twice in a row.
    MOST_PASSES = 2,
    SHORTEST_SECRET = 4 ///< Anything shorter would be found in ordinary words.
};

static const rs_service *const services[] = {&rs_arcgis, &rs_socrata, &rs_ckan, &rs_wfs,
                                             &rs_ogc_api};

static void fetch_free(rs_fetch *fetch) {
    rs_temp_folder_free(&fetch->folder);
    rs_http_free(&fetch->http);
    rs_pool_free(&fetch->pool);
}

/// The URL in `path`, which may follow one of GDAL's prefixes; NULL when there is none.
static const char *address_in(const char *path) {
    static const char *const prefixes[] = {
        "", "/vsicurl/", "/vsicurl_streaming/", "WFS:", "CSV:", "OAPIF:", "ESRIJSON:", "GeoJSON:"};
    for (size_t i = 0; i < RS_COUNT(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (strncasecmp(path, prefixes[i], length) == 0 && rs_is_url(path + length))
            return path + length;
    }
    return NULL;
}

static const rs_service *service_of(const char *path, const rs_url *url) {
    for (size_t i = 0; i < RS_COUNT(services); i++) {
        const char *prefix = services[i]->prefix;
        if ((prefix && strncasecmp(path, prefix, strlen(prefix)) == 0) || services[i]->serves(url))
            return services[i];
    }
    return NULL;
}

static rs_status fetch_pages(rs_fetch *fetch, const rs_service *service, bool *counted) {
    for (int pass = 1;; pass++) {
        RS_SCOPED(rs_pages_free) rs_pages pages = {.fetch = fetch, .total = RS_UNCOUNTED};
        rs_url url = rs_url_copy(&fetch->url);
        fetch->digest = 0;
        rs_status status = service->add_pages(&pages, &url);
        if (status == RS_OK)
            status = rs_pages_finish(&pages);
        *counted = pages.total != RS_UNCOUNTED || pages.page_count > 1;
        if (status == RS_OK || !pages.unsteady || pass == MOST_PASSES)
            return status;
    }
}

/// A server may quote a token in its complaint, where nothing marks it as one.
static void mask_quoted_secrets(const rs_url *url, char *message) {
    for (const rs_parameter *p = url->parameters; p && p < url->parameters + url->count; p++) {
        size_t length = strlen(p->value);
        if (length < SHORTEST_SECRET || !rs_is_secret_name(p->name, strlen(p->name)))
            continue;
        for (char *at = message; (at = strstr(at, p->value)) != NULL; at += length)
            memset(at, '*', length);
    }
}

/// The user knows the download by its URL. NULL when the pool fails.
static const char *with_url(const char *message, rs_fetch *fetch, const char *url) {
    RS_SCOPED(rs_buffer_free) rs_buffer text = {0};
    for (const char *at; (at = strstr(message, fetch->file)) != NULL;) {
        rs_buffer_print(&text, "%.*s%s", (int)(at - message), message, url);
        message = at + strlen(fetch->file);
    }
    rs_buffer_print(&text, "%s", message);
    return text.pool.failed ? NULL : rs_text_copy(&fetch->pool, rs_buffer_text(&text));
}

static int ask_parent(void *parent) {
    return !rs_progress(parent, 0);
}

static rs_status read_download(rs_fetch *fetch, rs_source *source, const rs_request *request,
                               rs_pool *field_pool) {
    RS_SCOPED(rs_context_free) rs_context inner;
    rs_context_init(&inner);
    inner.on_cancel = ask_parent;
    inner.cancel_data = fetch->context;
    const char *url = source->path;
    source->path = fetch->file;
    rs_status status = rs_source_read(source, request, field_pool, &inner);
    source->path = url;
    for (size_t i = 0; i < inner.warning_count; i++) {
        const char *warning = with_url(inner.warnings[i], fetch, url);
        RS_TRY(warning ? rs_warn(fetch->context, "%s", warning) : rs_fail_memory(fetch->context));
    }
    if (status == RS_OK)
        return RS_OK;
    const char *error = with_url(inner.error, fetch, url);
    return error ? rs_fail(fetch->context, status, "%s", error) : rs_fail_memory(fetch->context);
}

static rs_status read_url(rs_source *source, const char *address, rs_request request,
                          rs_pool *field_pool, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(fetch_free)
    rs_fetch fetch = {.context = context,
                      .role = rs_role_name(request.role),
                      .layer = request.layer,
                      .http.context = context};
    if (!rs_url_parse(address, &fetch.pool, &fetch.url))
        return rs_fail_memory(context);
    const rs_service *service = service_of(source->path, &fetch.url);
    bool counted = false;
    rs_status status = service ? fetch_pages(&fetch, service, &counted) : rs_download(&fetch);
    if (status == RS_ERROR_IO || status == RS_ERROR_DATA) {
        mask_quoted_secrets(&fetch.url, context->error);
        return rs_fail(context, status, "%s: %s", source->path, context->error);
    }
    RS_TRY(status);
    rs_page_marks marks = {0};
    if (service)
        request.layer = NULL; // It has been chosen.
    else
        RS_TRY(rs_refuse_partial(fetch.file, source->path, &marks, context));
    RS_TRY(read_download(&fetch, source, &request, field_pool));
    source->digest = fetch.digest | 1;
    return counted ? RS_OK
                   : rs_warn_of_one_page(source->path, source->fields.row_count, &marks, context);
}

/// For what GDAL still fetches itself, as for /vsizip//vsicurl/ or a VRT.
static void limit_gdal_waits(bool limited) {
    static const char *const names[] = {"GDAL_HTTP_CONNECTTIMEOUT", "GDAL_HTTP_LOW_SPEED_TIME"};
    for (size_t i = 0; i < RS_COUNT(names); i++)
        CPLSetThreadLocalConfigOption(names[i],
                                      limited ? rs_shortest(rs_http_patience()).text : NULL);
    CPLSetThreadLocalConfigOption("GDAL_HTTP_LOW_SPEED_LIMIT", limited ? "1" : NULL);
}

rs_status rs_feed_read(rs_source *source, const rs_request *request, rs_pool *field_pool,
                       rs_context *context) {
    const char *address = address_in(source->path);
    if (address)
        return read_url(source, address, *request, field_pool, context);
    rs_page_marks marks = {0};
    limit_gdal_waits(true);
    rs_status status = rs_refuse_partial(source->path, source->path, &marks, context);
    if (status == RS_OK)
        status = rs_source_read(source, request, field_pool, context);
    limit_gdal_waits(false);
    RS_TRY(status);
    return rs_warn_of_one_page(source->path, source->fields.row_count, &marks, context);
}

const char *rs_feeds_digest(const rs_input *inputs, size_t count, rs_pool *pool) {
    uint64_t digest = 0;
    for (const rs_input *input = inputs; input < inputs + count; input++)
        for (size_t i = 0; i < input->count; i++)
            if (input->sources[i].digest)
                digest = rs_digest(digest, &input->sources[i].digest, sizeof digest);
    return digest ? rs_text_format(pool, "%016llx", (unsigned long long)digest) : NULL;
}
