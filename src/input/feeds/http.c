#include "input/feeds/http.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <curl/curl.h>
#include <omp.h>
#include <stdio.h>
#include <strings.h>

#include "base/numeric.h"
#include "input/input_limits.h"

enum {
    PATIENCE_S = 30,
    RETRIES = 3,        ///< After 1, 2 and 4 s. Tomorrow's run is the next try.
    SILENT_RETRIES = 1, ///< A query that is merely slow gets twice the time once.
    LONGEST_WAIT_S = 300,
    SLOWEST_BYTES_PER_S = 100, ///< A trickle is a hang too.
    MOST_REDIRECTS = 10,
    POLL_MS = 100, ///< How soon a stop is heard.
    HTTP_ACCEPTED = 202,
    HTTP_UNAUTHORISED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_TIMEOUT = 408,
    HTTP_TOO_MANY = 429,
    HTTP_FIRST_SERVER_ERROR = 500
};

typedef struct {
    rs_http *http;
    const rs_receiver *receiver;
    rs_status status; ///< The receiver's.
    uint64_t size;
    char fault[CURL_ERROR_SIZE];
    bool again, silent;
    double asked_wait;
} attempt;

/// GDAL's settings, which also govern whatever GDAL itself fetches.
static double setting(const char *name, double fallback, double least) {
    const double most = 1e5;
    const char *text = CPLGetConfigOption(name, NULL);
    return text && *text ? rs_clamp(CPLAtof(text), least, most) : fallback;
}

int rs_http_patience(void) {
    return (int)setting("GDAL_HTTP_TIMEOUT", PATIENCE_S, 1);
}

static long status_of(const rs_http *http) {
    long code = 0;
    return curl_easy_getinfo(http->easy, CURLINFO_RESPONSE_CODE, &code) == CURLE_OK ? code : 0;
}

/// 202 says that an export is still being made. 226 ends an FTP transfer.
static bool is_success(long code) {
    return code < 300 && code != HTTP_ACCEPTED;
}

static size_t take_body(char *bytes, size_t one, size_t size, void *data) {
    (void)one;
    attempt *self = data;
    self->size += size;
    if (self->size >> 30 >= RS_MAX_UNZIPPED_GIB)
        self->status = rs_fail(self->http->context, RS_ERROR_DATA,
                               "the answer is beyond the limit of %d GiB.", RS_MAX_UNZIPPED_GIB);
    else if (is_success(status_of(self->http)))
        self->status = self->receiver->take(self->receiver->data, bytes, size);
    return self->status == RS_OK ? size : 0;
}

static size_t take_header(char *bytes, size_t one, size_t size, void *data) {
    (void)one;
    static const char header[] = "content-disposition:", key[] = "filename=";
    rs_http *http = data;
    char line[1024];
    (void)snprintf(line, sizeof line, "%.*s", (int)(size < sizeof line ? size : sizeof line),
                   bytes);
    const char *name = strncasecmp(line, header, strlen(header)) ? NULL : strcasestr(line, key);
    if (name) {
        name += strlen(key);
        name += *name == '"';
        (void)snprintf(http->file_name, sizeof http->file_name, "%.*s",
                       (int)strcspn(name, "\";\r\n"), name);
    }
    return size;
}

static void start_curl(void) {
    (void)curl_global_init(CURL_GLOBAL_DEFAULT); // After a failure, no handle can be made.
}

static bool set_number(const rs_http *http, CURLoption option, long value) {
    return curl_easy_setopt(http->easy, option, value) == CURLE_OK;
}

static bool set_pointer(const rs_http *http, CURLoption option, const void *value) {
    return !value || curl_easy_setopt(http->easy, option, value) == CURLE_OK;
}

static bool load_headers(rs_http *http) {
    const char *file = CPLGetConfigOption("GDAL_HTTP_HEADER_FILE", NULL);
    char **lines = file ? CSLLoad(file) : NULL;
    if (http->wants_json)
        lines = CSLAddString(lines, "Accept: application/geo+json, application/json");
    bool fine = true;
    for (char **line = lines; fine && line && *line; line++) {
        struct curl_slist *longer = curl_slist_append(http->headers, *line);
        fine = longer != NULL;
        http->headers = fine ? longer : http->headers;
    }
    CSLDestroy(lines);
    return fine && set_pointer(http, CURLOPT_HTTPHEADER, http->headers);
}

static bool start(rs_http *http) {
    static const struct {
        const char *name;
        CURLoption option;
    } passed_on[] = {{"GDAL_HTTP_USERPWD", CURLOPT_USERPWD},
                     {"GDAL_HTTP_PROXY", CURLOPT_PROXY},
                     {"GDAL_HTTP_PROXYUSERPWD", CURLOPT_PROXYUSERPWD},
                     {"SSL_CERT_FILE", CURLOPT_CAINFO},
                     {"CURL_CA_BUNDLE", CURLOPT_CAINFO}};
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    bool fine = pthread_once(&once, start_curl) == 0 && (http->multi = curl_multi_init()) &&
                (http->easy = curl_easy_init());
    for (size_t i = 0; fine && i < RS_COUNT(passed_on); i++)
        fine = set_pointer(http, passed_on[i].option, CPLGetConfigOption(passed_on[i].name, NULL));
#if LIBCURL_VERSION_NUM >= 0x075700
    fine = fine && set_number(http, CURLOPT_QUICK_EXIT, 1); // A stop need not wait for the DNS.
#endif
    return fine && load_headers(http) && set_number(http, CURLOPT_NOSIGNAL, 1) &&
           set_number(http, CURLOPT_FOLLOWLOCATION, 1) &&
           set_number(http, CURLOPT_MAXREDIRS, MOST_REDIRECTS) &&
           set_number(http, CURLOPT_NETRC, CURL_NETRC_OPTIONAL) &&
           set_number(http, CURLOPT_LOW_SPEED_LIMIT, SLOWEST_BYTES_PER_S) &&
           set_pointer(http, CURLOPT_USERAGENT, "roadspot/" RS_VERSION) &&
           set_pointer(http, CURLOPT_ACCEPT_ENCODING, "") &&
           set_pointer(http, CURLOPT_COOKIEFILE, "") &&
           set_pointer(http, CURLOPT_HEADERDATA, http) &&
           curl_easy_setopt(http->easy, CURLOPT_HEADERFUNCTION, take_header) == CURLE_OK &&
           curl_easy_setopt(http->easy, CURLOPT_WRITEFUNCTION, take_body) == CURLE_OK;
}

static rs_status transfer(const rs_http *http, CURLcode *result) {
    if (curl_multi_add_handle(http->multi, http->easy) != CURLM_OK)
        return rs_fail_memory(http->context);
    rs_status status = RS_OK;
    for (int running = 1; running && status == RS_OK;) {
        bool fine = curl_multi_perform(http->multi, &running) == CURLM_OK &&
                    (!running || curl_multi_poll(http->multi, NULL, 0, POLL_MS, NULL) == CURLM_OK);
        status = fine ? rs_check_cancelled(http->context) : rs_fail_memory(http->context);
    }
    const CURLMsg *message = curl_multi_info_read(http->multi, &(int){0});
    *result = message ? message->data.result : CURLE_RECV_ERROR;
    (void)curl_multi_remove_handle(http->multi, http->easy);
    return status;
}

static void note_text(const rs_http *http, CURLINFO what, char *text, size_t size) {
    char *value = NULL;
    bool known = curl_easy_getinfo(http->easy, what, &value) == CURLE_OK && value;
    (void)snprintf(text, size, "%s", known ? value : "");
}

static rs_status fail_by_status(attempt *self, long code) {
    curl_off_t wait = 0;
    if (curl_easy_getinfo(self->http->easy, CURLINFO_RETRY_AFTER, &wait) == CURLE_OK)
        self->asked_wait = (double)wait;
    self->again = code >= HTTP_FIRST_SERVER_ERROR || code == HTTP_TOO_MANY ||
                  code == HTTP_TIMEOUT || code == HTTP_ACCEPTED;
    const char *meaning = code >= HTTP_FIRST_SERVER_ERROR ? ", a fault of its own"
                          : code == HTTP_TOO_MANY         ? ", too many requests"
                          : code == HTTP_ACCEPTED         ? ", not ready yet"
                          : code == HTTP_UNAUTHORISED || code == HTTP_FORBIDDEN
                              ? ": it wants a valid token or password"
                              : "";
    return rs_fail(self->http->context, RS_ERROR_IO, "the server answered HTTP %ld%s.", code,
                   meaning);
}

static rs_status fail_by_result(attempt *self, CURLcode result, int patience) {
    static const CURLcode lasting[] = {CURLE_URL_MALFORMAT,         CURLE_UNSUPPORTED_PROTOCOL,
                                       CURLE_TOO_MANY_REDIRECTS,    CURLE_LOGIN_DENIED,
                                       CURLE_REMOTE_FILE_NOT_FOUND, CURLE_PEER_FAILED_VERIFICATION};
    rs_context *context = self->http->context;
    if (result == CURLE_OUT_OF_MEMORY)
        return rs_fail_memory(context);
    self->again = true;
    for (size_t i = 0; i < RS_COUNT(lasting); i++)
        self->again &= result != lasting[i];
    self->silent = result == CURLE_OPERATION_TIMEDOUT;
    if (self->silent)
        return rs_fail(context, RS_ERROR_IO, "timed out, as the server sent nothing for %d s.",
                       patience);
    return rs_fail(context, RS_ERROR_IO, "%s: %s.",
                   self->size ? "the answer was cut short" : "no answer came",
                   *self->fault ? self->fault : curl_easy_strerror(result));
}

static rs_status try_once(attempt *self, const char *address, int patience) {
    rs_http *http = self->http;
    if (!set_pointer(http, CURLOPT_URL, address) || !set_pointer(http, CURLOPT_WRITEDATA, self) ||
        !set_pointer(http, CURLOPT_ERRORBUFFER, self->fault) ||
        !set_number(http, CURLOPT_CONNECTTIMEOUT, patience) ||
        !set_number(http, CURLOPT_LOW_SPEED_TIME, patience))
        return rs_fail_memory(http->context);
    http->file_name[0] = '\0';
    CURLcode result = CURLE_OK;
    rs_status status = self->receiver->begin(self->receiver->data);
    if (status == RS_OK)
        status = transfer(http, &result);
    (void)curl_easy_setopt(http->easy, CURLOPT_ERRORBUFFER, (char *)NULL);
    RS_TRY(status);
    RS_TRY(self->status);
    if (result != CURLE_OK)
        return fail_by_result(self, result, patience);
    if (!is_success(status_of(http)))
        return fail_by_status(self, status_of(http));
    note_text(http, CURLINFO_CONTENT_TYPE, http->content_type, sizeof http->content_type);
    note_text(http, CURLINFO_EFFECTIVE_URL, http->final_url, sizeof http->final_url);
    return self->receiver->end(self->receiver->data, &self->again);
}

static rs_status wait_for(double seconds, const rs_http *http) {
    double end = omp_get_wtime() + seconds;
    while (omp_get_wtime() < end) {
        if (curl_multi_poll(http->multi, NULL, 0, POLL_MS, NULL) != CURLM_OK)
            return rs_fail_memory(http->context);
        RS_TRY(rs_check_cancelled(http->context));
    }
    return RS_OK;
}

rs_status rs_http_get(rs_http *http, const rs_url *url, const rs_receiver *receiver) {
    rs_context *context = http->context;
    const char *address = rs_url_text(url);
    http->refused = false;
    if (!address || (!http->easy && !start(http)))
        return rs_fail_memory(context);
    int retries = (int)setting("GDAL_HTTP_MAX_RETRY", RETRIES, 0), silences = 0;
    double delay = setting("GDAL_HTTP_RETRY_DELAY", 1, 0);
    for (int tries = 1;; tries++) {
        attempt self = {.http = http, .receiver = receiver};
        rs_status status = try_once(&self, address, rs_http_patience() * (silences + 1));
        if (status != RS_ERROR_IO && status != RS_ERROR_DATA)
            return status;
        silences += self.silent;
        http->refused = !self.again;
        if (!self.again)
            return rs_fail(context, status, "%s\n  Check the URL in a browser.", context->error);
        if (self.asked_wait > LONGEST_WAIT_S)
            return rs_fail(context, status, "%s\n  It asks for a wait of %.0f s. Try again then.",
                           context->error, self.asked_wait);
        if (tries > retries || silences > SILENT_RETRIES)
            return rs_fail(context, status, "%s\n  It was tried %d time%s. Try again later.",
                           context->error, tries, rs_plural((size_t)tries));
        RS_TRY(wait_for(rs_max(self.asked_wait, delay), http));
        delay = rs_min(2 * delay, LONGEST_WAIT_S);
    }
}

void rs_http_free(rs_http *http) {
    curl_easy_cleanup(http->easy);
    if (http->multi)
        (void)curl_multi_cleanup(http->multi);
    curl_slist_free_all(http->headers);
    *http = (rs_http){0};
}
