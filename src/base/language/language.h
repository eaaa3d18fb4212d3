/// The language of what readers see: names, patterns, the report, the spreadsheet and the legends.
///
/// Each .po file of this folder is compiled into the program, so nothing depends on the process's
/// locale or on files beside it. NULL stands for English everywhere.
#ifndef RS_BASE_LANGUAGE_LANGUAGE_H
#define RS_BASE_LANGUAGE_LANGUAGE_H

#include "base/text.h"

/// Marks English text for the catalogues, and changes nothing.
#define N_(text) text

typedef struct {
    const char *english;
    const char *forms; ///< Each plural form with its NUL, one after another.
} rs_message;

typedef struct rs_language {
    const char *code;
    unsigned long (*plural_form)(unsigned long n);
    const rs_message *messages; ///< In the order of strcmp.
    size_t message_count;
} rs_language;

/// The language of a code such as "es". A code without a catalogue is a usage error.
rs_status rs_language_find(const char *code, const rs_language **language, rs_context *context);

const char *rs_language_code(const rs_language *language);

/// The translation, or `english` itself when there is none.
const char *rs_translate(const rs_language *language, const char *english);
const char *rs_translate_plural(const rs_language *language, const char *one, const char *many,
                                double count);

/// Translates a phrase and fills its blanks, which a translation may put in another order:
/// `rs_say(language, pool, N_("{road} near {other}"), road, other)`. NULL when the pool fails.
#define rs_say(language, pool, english, ...)                                                       \
    rs_say_with((language), (pool), (english), (const char *const[]){__VA_ARGS__})
const char *rs_say_with(const rs_language *language, rs_pool *pool, const char *english,
                        const char *const *values);

/// Turns "1,234.5" into the language's "1.234,5".
rs_number rs_local_number(const rs_language *language, rs_number number);

/// Turns "2024-03-09" into "9 Mar 2024". Other text comes back as it is; NULL when the pool fails.
const char *rs_local_date(const rs_language *language, const char *iso_date, rs_pool *pool);

#endif
