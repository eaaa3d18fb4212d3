// libcurl's URL API can add a parameter, but neither find nor replace one.
#include "input/feeds/url.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "base/numeric.h"
#include "base/secrets.h"

/// What may stay in a value of ours, and in text that is already part of a URL.
static const char plain_marks[] = "-._~:,*()", url_marks[] = "-._~:,*()/?@!$&'+;=";

bool rs_is_url(const char *text) {
    static const char *const schemes[] = {"http://", "https://", "ftp://", "ftps://"};
    for (size_t i = 0; i < RS_COUNT(schemes); i++)
        if (strncasecmp(text, schemes[i], strlen(schemes[i])) == 0)
            return true;
    return false;
}

static bool is_escape(const char *text) {
    return text[0] == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2]);
}

static char *copy_of(const char *text, size_t length, rs_pool *pool) {
    char *copy = RS_NEW(pool, char, length + 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

static const char *decode(const char *text, size_t length, rs_pool *pool) {
    char *plain = copy_of(text, length, pool), *to = plain;
    if (!plain)
        return "";
    for (const char *from = plain; *from; from++) {
        if (is_escape(from)) {
            *to++ = (char)strtol((char[]){from[1], from[2], '\0'}, NULL, 16);
            from += 2;
        } else {
            *to++ = (char)(*from == '+' ? ' ' : *from);
        }
    }
    *to = '\0';
    return plain;
}

static const char *encode(const char *text, size_t length, const char *kept, rs_pool *pool) {
    static const char digits[] = "0123456789ABCDEF";
    char *coded = RS_NEW(pool, char, 3 * length + 1), *to = coded;
    for (size_t i = 0; coded && i < length; i++) {
        unsigned char c = (unsigned char)text[i];
        if ((c < 0x80 && isalnum(c)) || strchr(kept, c) ||
            (kept == url_marks && is_escape(text + i))) {
            *to++ = (char)c;
        } else {
            *to++ = '%';
            *to++ = digits[c >> 4];
            *to++ = digits[c & 15];
        }
    }
    return coded ? coded : "";
}

static void append(rs_url *url, rs_parameter parameter) {
    if (parameter.written && RS_RESERVE(url->pool, url->parameters, url->capacity, url->count + 1))
        url->parameters[url->count++] = parameter;
}

bool rs_url_parse(const char *text, rs_pool *pool, rs_url *url) {
    const char *host = strstr(text, "://") + strlen("://"), *path = host + strcspn(host, "/?#");
    const char *at = path + strcspn(path, "?#");
    *url = (rs_url){.pool = pool,
                    .origin = copy_of(text, (size_t)(path - text), pool),
                    .path = encode(path, (size_t)(at - path), url_marks, pool)};
    for (size_t length = 0; *at && *at != '#'; at += length) {
        length = strcspn(++at, "&#");
        size_t name = strcspn(at, "=&#"), value = name + (name < length);
        if (length > 0)
            append(url,
                   (rs_parameter){decode(at, name, pool), decode(at + value, length - value, pool),
                                  encode(at, length, url_marks, pool)});
    }
    return !pool->failed;
}

static rs_url copy_with(const rs_url *url, bool secrets_only) {
    rs_url copy = {.pool = url->pool, .origin = url->origin, .path = url->path};
    for (size_t i = 0; i < url->count; i++) {
        const char *name = url->parameters[i].name;
        if (!secrets_only || rs_is_secret_name(name, strlen(name)))
            append(&copy, url->parameters[i]);
    }
    return copy;
}

rs_url rs_url_copy(const rs_url *url) {
    return copy_with(url, false);
}

rs_url rs_url_bare(const rs_url *url) {
    return copy_with(url, true);
}

const char *rs_url_get(const rs_url *url, const char *name) {
    for (size_t i = 0; i < url->count; i++)
        if (strcasecmp(url->parameters[i].name, name) == 0 && *url->parameters[i].value)
            return url->parameters[i].value;
    return NULL;
}

void rs_url_set(rs_url *url, const char *name, const char *value) {
    size_t kept = 0;
    for (size_t i = 0; i < url->count; i++)
        if (strcasecmp(url->parameters[i].name, name) != 0)
            url->parameters[kept++] = url->parameters[i];
    url->count = kept;
    if (!value)
        return;
    const char *coded = encode(value, strlen(value), plain_marks, url->pool);
    const char *copy = rs_text_copy(url->pool, value);
    append(url,
           (rs_parameter){name, copy ? copy : "", rs_text_format(url->pool, "%s=%s", name, coded)});
}

void rs_url_set_number(rs_url *url, const char *name, int64_t value) {
    rs_url_set(url, name, rs_text_format(url->pool, "%lld", (long long)value));
}

void rs_url_default(rs_url *url, const char *name, const char *value) {
    if (!rs_url_get(url, name))
        rs_url_set(url, name, value);
}

const char *rs_url_segment(const rs_url *url, size_t index) {
    size_t start = strlen(url->path), end = start;
    for (size_t i = 0; i <= index; i++) {
        for (end = start; end > 0 && url->path[end - 1] == '/';)
            end--;
        for (start = end; start > 0 && url->path[start - 1] != '/';)
            start--;
    }
    return decode(url->path + start, end - start, url->pool);
}

void rs_url_descend(rs_url *url, const char *segment) {
    size_t length = strlen(url->path);
    bool slashed = length > 0 && url->path[length - 1] == '/';
    const char *path = rs_text_format(url->pool, "%s%s%s", url->path, slashed ? "" : "/",
                                      encode(segment, strlen(segment), plain_marks, url->pool));
    url->path = path ? path : url->path;
}

const char *rs_url_text(const rs_url *url) {
    RS_SCOPED(rs_buffer_free) rs_buffer text = {0};
    rs_buffer_print(&text, "%s%s", url->origin, url->path);
    for (size_t i = 0; i < url->count; i++)
        rs_buffer_print(&text, "%c%s", i ? '&' : '?', url->parameters[i].written);
    url->pool->failed |= text.pool.failed;
    return url->pool->failed ? NULL : rs_text_copy(url->pool, rs_buffer_text(&text));
}
