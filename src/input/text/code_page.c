// uchardet is made for prose. On a few names it takes Spanish for Czech, or gives up, so each code
// page is also judged by whether it turns the bytes into words of one language.
#include "input/text/code_page.h"

#include <iconv.h>
#include <strings.h>
#include <uchardet.h>

#include "input/text/words.h"

enum {
    SAMPLE_BYTES = 1 << 15,
    LONGEST_PHRASE = 200
};

typedef struct {
    const char *name;
    const char *detected;  ///< What uchardet calls it, or a code page that it extends.
    const char *alphabets; ///< The letters beyond ASCII of each language, folded to lower case.
} code_page;

// Those with alphabets are tried in this order whatever uchardet says.
static const code_page pages[] = {
    {RS_WESTERN, "WINDOWS-1252|ISO-8859-1|ISO-8859-15",
     "áéíóúüñàèòïçªº|áàâãçéêíóôõúüªº|àâçéèêëîïôùûüÿœäöß|àèéìíòóùúäöüß|æøåéäöü|áéíóúýþæöð|äöõüšž"},
    {"Windows-1250", "WINDOWS-1250", "áčďéěíňóřšťúůýžäľĺôŕ|ąćęłńóśźż|áéíóöőúüű|čćđšž|ăâîşţ"},
    {"Windows-1254", "ISO-8859-9|WINDOWS-1254", "çğıİöşüâîû"},
    {"Windows-1257", "WINDOWS-1257|ISO-8859-13", "ąčęėįšųūž|āčēģīķļņšūž"},
    {"ISO-8859-2", "ISO-8859-2", "áčďéěíňóřšťúůýžäľĺôŕ|ąćęłńóśźż|čćđšž"},
    {"CP850", "", "áéíóúüñªº|áàâãçéêíóôõúüªº|àâçéèêëîïôùûüäöß"},
    {"CP852", "IBM852", "áčďéěíňóřšťúůýžäľĺôŕ|ąćęłńóśźż|áéíóöőúüű"},
    {"CP949", "EUC-KR|UHC", NULL},
    {"CP932", "SHIFT_JIS", NULL},
    {"EUC-JP", "EUC-JP", NULL},
    {"CP950", "BIG5", NULL},
    {"CP936", "GB18030|GB2312|GBK", NULL}, // For a system that lacks the next, which extends it.
    {"GB18030", "GB18030|GB2312|GBK", NULL},
    {"Windows-1251", "WINDOWS-1251|MAC-CYRILLIC", NULL},
    {"KOI8-R", "KOI8-R", NULL},
    {"CP866", "IBM866", NULL},
    {"ISO-8859-5", "ISO-8859-5", NULL},
    {"Windows-1253", "WINDOWS-1253|ISO-8859-7", NULL},
    {"Windows-1255", "WINDOWS-1255|ISO-8859-8", NULL},
    {"Windows-1256", "WINDOWS-1256", NULL},
    {"Windows-1258", "WINDOWS-1258", NULL},
    {"CP874", "TIS-620|ISO-8859-11", NULL}};

/// Signs that stand beside names in any language.
static const char usual_signs[] = "°–—‘’“”„«»€·…´\u00A0";

/// The second byte of an East Asian character may look like any ASCII from '@' on.
static bool ends_phrase(char c) {
    return (unsigned char)c < '@' && c != ' ';
}

void rs_text_sample_add(rs_text_sample *sample, const char *text) {
    while (*text && sample->text.length < SAMPLE_BYTES) {
        size_t length = 0;
        bool beyond_ascii = false;
        for (; !ends_phrase(text[length]); length++)
            beyond_ascii |= (unsigned char)text[length] >= 0x80;
        if (beyond_ascii) {
            char phrase[LONGEST_PHRASE + 1] = "";
            size_t known = sample->phrases.count;
            memcpy(phrase, text, length < LONGEST_PHRASE ? length : LONGEST_PHRASE);
            if (rs_dictionary_add(&sample->phrases, phrase) == known)
                rs_buffer_print(&sample->text, "%s\n", phrase);
        }
        text += length + (text[length] != '\0');
    }
}

void rs_text_sample_free(rs_text_sample *sample) {
    rs_dictionary_free(&sample->phrases);
    rs_buffer_free(&sample->text);
}

/// Converts into `out`, which has room for any result. Returns the bytes that mean nothing.
static size_t decode(const rs_buffer *sample, const char *name, char *out) {
    iconv_t converter = iconv_open("UTF-8", name);
    *out = '\0';
    if ((intptr_t)converter == -1)
        return sample->length;
    char *in = sample->bytes;
    size_t left = sample->length, room = 4 * sample->length, lost = 0;
    while (left > 0 && iconv(converter, &in, &left, &out, &room) == (size_t)-1)
        in++, left--, lost++;
    *out = '\0';
    (void)iconv_close(converter);
    return lost;
}

/// A character of two bytes in lower case, which in Latin Extended-A is mostly the next one.
static void lower_case(const char *text, size_t length, char *letter) {
    memcpy(letter, text, length);
    letter[length] = '\0';
    const unsigned char *bytes = (const unsigned char *)text;
    unsigned code = length == 2 ? (bytes[0] & 0x1FU) << 6 | (bytes[1] & 0x3FU) : 0;
    bool odd_capitals = (code >= 0x139 && code <= 0x148) || code >= 0x179;
    if (code >= 0xC0 && code <= 0xDE && code != 0xD7)
        letter[1] = (char)(letter[1] + 0x20);
    else if (code >= 0x100 && code < 0x17F && code != 0x130 && code % 2 == odd_capitals)
        letter[1]++;
}

/// The characters beyond ASCII that are not of the alphabet, or that come as no word has them.
static size_t count_misfits(const char *text, const char *alphabet, size_t alphabet_length) {
    const size_t longest_run = 3; // As in "příští".
    char letters[128] = "";
    memcpy(letters, alphabet, alphabet_length);
    size_t misfits = 0, run = 0;
    for (const char *at = text; *at;) {
        size_t length = rs_utf8_length(at);
        run = length > 1 ? run + 1 : 0;
        if (length > 1) {
            char letter[5];
            lower_case(at, length, letter);
            bool late_capital =
                memcmp(letter, at, length) != 0 && at > text && at[-1] >= 'a' && at[-1] <= 'z';
            bool within_word = at > text && rs_is_letter(at[-1]) && rs_is_letter(at[length]);
            bool sign =
                strstr(usual_signs, letter) && (!within_word || strstr("’´·–\u00A0", letter));
            misfits += run > longest_run || late_capital || !(sign || strstr(letters, letter));
        }
        at += length ? length : 1;
    }
    return misfits;
}

static size_t misfits_of(const code_page *page, const rs_buffer *sample, char *decoded) {
    size_t lost = decode(sample, page->name, decoded), fewest = page->alphabets ? SIZE_MAX : 0;
    for (const char *at = page->alphabets; at && *at;) {
        size_t length = strcspn(at, "|"), misfits = count_misfits(decoded, at, length);
        fewest = misfits < fewest ? misfits : fewest;
        at += length + (at[length] == '|');
    }
    return lost + fewest;
}

static bool is_called(const code_page *page, const char *name) {
    size_t length = strlen(name);
    for (const char *at = page->detected; length > 0 && *at; at += *at == '|') {
        if (strncasecmp(at, name, length) == 0 && (at[length] == '|' || !at[length]))
            return true;
        at += strcspn(at, "|");
    }
    return false;
}

static bool is_available(const code_page *page) {
    iconv_t converter = iconv_open("UTF-8", page->name);
    return (intptr_t)converter != -1 && iconv_close(converter) == 0;
}

/// Leaves `found` NULL when uchardet names none of our pages. False when out of memory.
static bool detect(const rs_buffer *sample, const code_page **found) {
    const size_t enough = 4096; // It trusts no short text, so we repeat what there is.
    uchardet_t detector = uchardet_new();
    if (!detector)
        return false;
    bool fed = true;
    for (size_t given = 0; fed && given < enough; given += sample->length)
        fed = uchardet_handle_data(detector, sample->bytes, sample->length) == 0;
    uchardet_data_end(detector);
    for (size_t i = 0; i < RS_COUNT(pages); i++)
        if (is_called(&pages[i], uchardet_get_charset(detector)) && is_available(&pages[i]))
            *found = &pages[i];
    uchardet_delete(detector);
    return fed;
}

const char *rs_guess_code_page(const rs_text_sample *sample) {
    const rs_buffer *text = &sample->text;
    RS_SCRATCH(scratch);
    char *decoded = RS_NEW(&scratch, char, 4 * text->length + 1);
    const code_page *detected = NULL, *best = &pages[0];
    if (!decoded || text->pool.failed || sample->phrases.pool.failed ||
        (text->length > 0 && !detect(text, &detected)))
        return NULL;
    size_t high_bytes = 0, western = misfits_of(best, text, decoded), fewest = western;
    for (size_t i = 0; i < text->length; i++)
        high_bytes += (unsigned char)text->bytes[i] >= 0x80;
    if (20 * western <= high_bytes) // A city has a few foreign names.
        return RS_WESTERN;
    for (const code_page *page = pages + 1; page->alphabets; page++) {
        size_t misfits = misfits_of(page, text, decoded);
        if (2 * misfits < western && (misfits < fewest || (misfits == fewest && page == detected)))
            best = page, fewest = misfits;
    }
    bool latin = 10 * fewest <= high_bytes;
    if (!latin && detected && !detected->alphabets &&
        50 * misfits_of(detected, text, decoded) <= high_bytes)
        return detected->name;
    return latin ? best->name : RS_WESTERN;
}
