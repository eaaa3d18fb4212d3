// A URL that gives a whole file. The readers go by a file's ending, so it gets a true one.
#include <cpl_conv.h>
#include <ctype.h>
#include <strings.h>

#include "input/feeds/pages.h"
#include "input/text/words.h"

enum {
    HEAD_SIZE = 4096,
    LONGEST_NAME = 200
};

typedef struct {
    rs_fetch *fetch;
    const char *name;
    char head[HEAD_SIZE + 1];
    size_t size;
    uint64_t digest;
} saving;

static rs_status begin(void *data) {
    saving *self = data;
    *self = (saving){.fetch = self->fetch, .name = self->name, .digest = self->fetch->digest};
    return rs_temp_begin(&self->fetch->folder, self->name, self->fetch->context);
}

static rs_status take(void *data, const char *bytes, size_t size) {
    saving *self = data;
    if (self->size < HEAD_SIZE)
        memcpy(self->head + self->size, bytes,
               size < HEAD_SIZE - self->size ? size : HEAD_SIZE - self->size);
    self->size += size;
    self->digest = rs_digest(self->digest, bytes, size);
    return rs_temp_write(&self->fetch->folder, bytes, size, self->fetch->context);
}

static rs_status end(void *data, bool *again) {
    saving *self = data;
    rs_context *context = self->fetch->context;
    RS_TRY(rs_temp_end(&self->fetch->folder, context));
    RS_TRY(rs_refuse_excuse(self->head, again, context));
    self->fetch->digest = self->digest;
    return RS_OK;
}

static rs_status save(saving *self, const rs_url *url) {
    return rs_http_get(&self->fetch->http, url, &(rs_receiver){begin, take, end, self});
}

/// The last part of a name that has a file's ending, made safe on any system; else NULL.
static char *file_name_in(const char *text, rs_pool *pool) {
    static const char scripts[] = " php | asp | aspx | ashx | jsp | cgi | do | html | htm | bin ";
    const char *base = CPLGetFilename(text), *dot = strrchr(base, '.');
    if (!dot || !dot[1] || rs_holds_any(rs_words(dot).text, scripts))
        return NULL;
    size_t length = strlen(base);
    char *name =
        rs_text_format(pool, "%s", base + (length > LONGEST_NAME ? length - LONGEST_NAME : 0));
    for (char *at = name; at && *at; at++)
        if ((*at >= 0 && *at < ' ') || strchr("<>:\"|?*{}", *at) || (at == name && *at == '.'))
            *at = '_';
    if (name)
        rs_utf8_mend(name);
    return name;
}

static const char *ending_by_content(const saving *self) {
    static const char *const types[][2] = {{"spreadsheetml", ".xlsx"},
                                           {"opendocument.spreadsheet", ".ods"},
                                           {"ms-excel", ".xls"},
                                           {"kmz", ".kmz"},
                                           {"kml", ".kml"},
                                           {"csv", ".csv"}};
    static const char sqlite[] = "SQLite format 3", workbook[] = "[Content_Types].xml";
    if (strcmp(self->head, sqlite) == 0)
        return memmem(self->head, HEAD_SIZE, "GPKG", 4) ? ".gpkg" : ".sqlite";
    if (memmem(self->head, HEAD_SIZE, workbook, strlen(workbook)))
        return ".xlsx";
    for (size_t i = 0; i < RS_COUNT(types); i++)
        // Many servers call a CSV an Excel file.
        if (strcasestr(self->fetch->http.content_type, types[i][0]) &&
            (strcmp(types[i][1], ".xls") != 0 || self->head[0] == '\xD0'))
            return types[i][1];
    return "";
}

static const char *true_name(const saving *self) {
    rs_fetch *fetch = self->fetch;
    rs_url final = fetch->url;
    if (rs_is_url(fetch->http.final_url) &&
        !rs_url_parse(fetch->http.final_url, &fetch->pool, &final))
        return NULL;
    const char *hints[] = {fetch->http.file_name, rs_url_segment(&fetch->url, 0),
                           rs_url_segment(&final, 0)};
    char *name = NULL;
    for (size_t i = 0; !name && i < RS_COUNT(hints); i++)
        name = file_name_in(hints[i], &fetch->pool);
    if (!name)
        name = rs_text_format(&fetch->pool, "download%s", ending_by_content(self));
    if (!name)
        return NULL;
    // A server may pack a file for the journey, or have it unpacked on arrival.
    char *dot = strrchr(name, '.');
    if (dot && strcasecmp(dot, ".gz") == 0)
        *dot = '\0';
    bool packed = memcmp(self->head, "\x1F\x8B", 2) == 0;
    return rs_text_format(&fetch->pool, "%s%s", name, packed ? ".gz" : "");
}

static const char *with_ending(const char *name, const char *ending, rs_pool *pool) {
    const char *dot = strrchr(name, '.');
    char *other = rs_text_format(pool, "%.*s.%s", (int)(dot - name), name, ending);
    for (char *at = other ? other + (dot - name) : NULL; at && *at; at++)
        *at = (char)(isupper((unsigned char)dot[1]) ? toupper((unsigned char)*at) : *at);
    return other;
}

/// The readers say so if one that they need is absent.
static rs_status save_sidecars(rs_fetch *fetch, const char *name) {
    static const char *const sidecars[][2] = {{"shp", "shx"}, {"shp", "dbf"}, {"shp", "prj"},
                                              {"shp", "cpg"}, {"mif", "mid"}, {"tab", "dat"},
                                              {"tab", "map"}, {"tab", "id"}};
    const char *own = strrchr(name, '.'), *asked = strrchr(fetch->url.path, '.');
    for (size_t i = 0; own && asked && i < RS_COUNT(sidecars); i++) {
        if (strcasecmp(own + 1, sidecars[i][0]) != 0 || strcasecmp(own, asked) != 0)
            continue;
        rs_url url = fetch->url;
        url.path = with_ending(url.path, sidecars[i][1], &fetch->pool);
        saving sidecar = {.fetch = fetch, .name = with_ending(name, sidecars[i][1], &fetch->pool)};
        if (!url.path || !sidecar.name)
            return rs_fail_memory(fetch->context);
        rs_status status = save(&sidecar, &url);
        if (status != RS_OK && !fetch->http.refused)
            return status;
        RS_TRY(rs_temp_end(&fetch->folder, fetch->context));
        if (status != RS_OK)
            (void)VSIUnlink(fetch->folder.file);
    }
    return RS_OK;
}

rs_status rs_download(rs_fetch *fetch) {
    saving whole = {.fetch = fetch, .name = "download"};
    RS_TRY(save(&whole, &fetch->url));
    const char *name = true_name(&whole);
    if (!name || fetch->pool.failed)
        return rs_fail_memory(fetch->context);
    RS_TRY(rs_temp_rename(&fetch->folder, name, fetch->context));
    fetch->file = fetch->folder.file;
    return save_sidecars(fetch, name);
}
