#include "base/secrets.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"

bool rs_is_secret_name(const char *name, size_t length) {
    static const char *const endings[] = {"token",     "key",        "secret",        "password",
                                          "passwd",    "pwd",        "sig",           "auth",
                                          "signature", "credential", "authorization", "jwt"};
    for (size_t i = 0; i < RS_COUNT(endings); i++) {
        size_t size = strlen(endings[i]);
        if (size <= length && strncasecmp(name + length - size, endings[i], size) == 0)
            return true;
    }
    return false;
}

static void mask_connections(char *text) {
    static const char key[] = "password=";
    while ((text = strcasestr(text, key)) != NULL) {
        text += strlen(key);
        bool quoted = *text == '\'';
        text += quoted;
        memset(text, '*', strcspn(text, quoted ? "'" : " ,;&"));
    }
}

/// Of `user:password@host`, the password. A user without one is itself a token.
static void mask_login(char *authority) {
    size_t end = strcspn(authority, "/?# \n");
    while (end > 0 && authority[end - 1] != '@')
        end--;
    if (end == 0)
        return;
    char *colon = memchr(authority, ':', end), *start = colon ? colon + 1 : authority;
    memset(start, '*', (size_t)(authority + end - 1 - start));
}

/// A filter may hold spaces, so the parameters are sought in all the rest of the text.
static void mask_parameters(char *text) {
    while ((text = strpbrk(text, "?&")) != NULL) {
        size_t name = strcspn(++text, "=?& \n");
        if (text[name] != '=' || !rs_is_secret_name(text, name))
            continue;
        text += name + 1;
        size_t length = strcspn(text, "& \n\"");
        if (length > 0 && text[length] != '&' && strchr(":,", text[length - 1]))
            length--; // The message's own punctuation.
        memset(text, '*', length);
    }
}

void rs_mask_secrets(char *text) {
    static const char mark[] = "://";
    mask_connections(text);
    char *first = strstr(text, mark);
    for (char *url = first; url; url = strstr(url + 1, mark))
        mask_login(url + strlen(mark));
    if (first)
        mask_parameters(first);
}
