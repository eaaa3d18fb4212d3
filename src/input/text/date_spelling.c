#include "input/text/date_spelling.h"

#include "input/text/cursor.h"

enum {
    MOST_WORDS = 8,
    MOST_LEADING_WORDS = 4 ///< As in "segunda-feira, dia 14".
};

static const char fillers[] = " de | del | of | st | nd | rd | th | er ";
static const char year_marks[] = " 年 | 년 ";
static const char other_marks[] = " 月 | 월 | thang | nam | m | d | г | r ";

static const struct {
    const char *names;
    int year_before;
} eras[] = {{" 民國 | 民国 | 中華民國 ", RS_ROC_ERA},
            {" 令和 | r | reiwa ", 2018},
            {" 平成 | h | heisei ", 1988},
            {" 昭和 | s | showa ", 1925}};

static bool is_in_word(const char *text) {
    return rs_is_letter(*text) || ((unsigned char)*text >= 0x80 && strncmp(text, "’", 3) != 0);
}

/// In lower case. 元, which stands for the first year of an era, ends it.
static rs_month_word take_word(const char **text) {
    rs_month_word word = {{0}};
    for (size_t length = 0; is_in_word(*text); ++*text) {
        if (length > 0 && strncmp(*text, "元年", 6) == 0)
            break;
        if (length < sizeof word.text - 1)
            word.text[length++] = (char)(rs_is_letter(**text) ? **text | 0x20 : **text);
    }
    return word;
}

static bool is_among(const rs_month_word *word, const char *list) {
    size_t length = strlen(word->text);
    for (const char *at = list; length > 0 && (at = strstr(at + 1, word->text));)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

static void add_part(rs_spelling *date, int value, int length) {
    date->parts[date->count] = value;
    date->lengths[date->count++] = length;
}

static void add_month(rs_spelling *date, const rs_month_word *word) {
    date->named = date->count;
    date->month_word = *word;
    add_part(date, rs_month_named(word->text, 0), 0);
}

static void skip_separators(const char **text) {
    for (;;) {
        char c = **text;
        if (c == ' ' || c == '/' || c == '-' || c == '.' || c == ',' || c == '\'' || c == '(' ||
            c == ')')
            ++*text;
        else if (c != "’"[0] || !rs_take_any(text, "’"))
            return;
    }
}

static bool starts_clock(const char *text) {
    return rs_is_digit(text[0]) && (text[1] == ':' || (rs_is_digit(text[1]) && text[2] == ':'));
}

/// A time before the date, or in its middle as in "Sun Jan 14 08:05:00 CET 2018".
static bool take_early_clock(const char **text, rs_spelling *date) {
    date->timed = rs_clock_take(text, &date->moment) != RS_CLOCK_NONE;
    date->exact = false;
    if (date->count > 0)
        (void)take_word(text);
    return date->timed;
}

/// Whether three numbers follow, so that a word before them is no month: `mar` is Tuesday too.
static bool is_numeric_date(const char *text) {
    for (int part = 0, value = 0; part < 3; part++) {
        if ((part < 2 && starts_clock(text)) ||
            (part == 2 && text[-1] == ' ' && starts_clock(text)))
            return false;
        int length = rs_take_integer(&text, 5, &value);
        if (length == 0 || (part == 1 && length > 2))
            return false;
        skip_separators(&text);
    }
    return true;
}

/// Whether the first number has a month's name after it.
static bool names_month_later(const char *text) {
    text += strspn(text, "0123456789");
    for (int words = 0; words < 2; words++) {
        skip_separators(&text);
        rs_month_word word = take_word(&text);
        if (!is_among(&word, fillers))
            return rs_month_named(word.text, 0) != 0;
    }
    return false;
}

/// Words before the first number: a weekday, an era or a month. Only the last can be either.
static bool take_leading_words(const char **text, rs_spelling *date) {
    rs_month_word word = {{0}};
    int words = 0;
    for (; is_in_word(*text) && words < MOST_LEADING_WORDS; words++) {
        if (words > 0 && strncmp(*text, "元年", 6) == 0)
            break;
        word = take_word(text);
        skip_separators(text);
    }
    if (words == 0)
        return true;
    for (size_t i = 0; i < RS_COUNT(eras); i++)
        if (is_among(&word, eras[i].names))
            date->era = eras[i].year_before;
    if (date->era && rs_take_any(text, "元"))
        add_part(date, 1, 1);
    else if (!rs_is_digit(**text))
        return false;
    if (!date->era && !is_numeric_date(*text) && !names_month_later(*text) &&
        rs_month_named(word.text, 0))
        add_month(date, &word);
    date->exact &= words == 1 && date->named == 0;
    return true;
}

static bool take_inner_word(const char **text, rs_spelling *date) {
    rs_month_word word = take_word(text);
    if (is_among(&word, fillers))
        return true;
    if (is_among(&word, year_marks) || is_among(&word, other_marks)) {
        date->year_first |= date->count == 1 && is_among(&word, year_marks);
        date->exact = false;
        return true;
    }
    if (date->named >= 0 || !rs_month_named(word.text, 0))
        return false;
    add_month(date, &word);
    return true;
}

static bool take_parts(const char **text, rs_spelling *date) {
    if (starts_clock(*text) && take_early_clock(text, date))
        skip_separators(text);
    if (!take_leading_words(text, date))
        return false;
    for (int words = 0; date->count < 3 && **text && words < MOST_WORDS;) {
        const char *before = *text;
        if (date->count > 0)
            skip_separators(text);
        if (date->named >= 0 && !date->timed && *text > before && starts_clock(*text) &&
            (*text)[-1] == ' ') {
            if (!take_early_clock(text, date))
                return false;
        } else if (rs_is_digit(**text)) {
            int value = 0, length = rs_take_integer(text, 5, &value);
            if (length == 5 || (length == 3 && date->count > 0))
                return false;
            add_part(date, value, length);
        } else if (**text && (words++, !take_inner_word(text, date))) {
            return false;
        }
    }
    return date->count == 3 || (date->count > 0 && !**text);
}

/// What follows a whole date: its time, perhaps after words such as "at" or a weekday.
static bool take_tail(const char *text, rs_spelling *date) {
    bool full_stop = text[0] == '.' && !rs_is_digit(text[1]);
    if (!*text)
        return true;
    if (!strchr("Tt ,:Zz_(", *text) && (unsigned char)*text < 0x80 && !full_stop)
        return false;
    text += (*text | 0x20) == 't';
    text += strspn(text, " ,:_");
    for (int words = 0; *text && !date->timed && words < MOST_WORDS; words++) {
        rs_clock_form form = rs_clock_take(&text, &date->moment);
        date->timed = form != RS_CLOCK_NONE;
        if (form == RS_CLOCK_PLAIN && !*text && words == 0)
            return true;
        if (date->timed || rs_is_digit(*text))
            break;
        if (!rs_take_any(&text, "日|일"))
            (void)take_word(&text);
        skip_separators(&text);
    }
    date->exact = false;
    return true;
}

static bool is_year(const char *digits) {
    return strncmp(digits, "19", 2) == 0 || strncmp(digits, "20", 2) == 0 ||
           strncmp(digits, "25", 2) == 0;
}

/// No month is 19, 20 or 25, so the fifth and sixth digits tell where the year is.
static void take_packed(const char **text, size_t length, rs_spelling *date) {
    static const int pairs[] = {2, 2, 2}, roc[] = {3, 2, 2}, year_first[] = {4, 2, 2},
                     year_last[] = {2, 2, 4}, zero_lost[] = {1, 2, 4};
    const int *widths = length == 6          ? pairs
                        : length % 2 == 1    ? (is_year(*text + 3) ? zero_lost : roc)
                        : is_year(*text + 4) ? year_last
                                             : year_first;
    for (int part = 0, value = 0; part < 3; part++) {
        (void)rs_take_integer(text, widths[part], &value);
        add_part(date, value, widths[part]);
    }
    date->exact = false;
}

bool rs_spell_digits(const char *digits, rs_spelling *date) {
    const size_t to_the_second = 14;
    size_t length = strlen(digits);
    *date = (rs_spelling){.named = -1};
    if (length < 6 || length > to_the_second)
        return false;
    take_packed(&digits, length, date);
    date->timed = rs_clock_take(&digits, &date->moment) != RS_CLOCK_NONE;
    return true;
}

bool rs_spell_date(const char *text, rs_spelling *date) {
    rs_folded folded;
    if (!rs_is_ascii(text)) {
        folded = rs_fold(text);
        text = folded.text;
    }
    *date = (rs_spelling){.named = -1, .exact = true};
    size_t digits = 0;
    while (rs_is_digit(text[digits]))
        digits++;
    if ((digits == 7 || digits == 8) && (text[digits] == ' ' || (text[digits] | 0x20) == 't'))
        take_packed(&text, digits, date);
    else if (!take_parts(&text, date))
        return false;
    date->exact &=
        date->count == 3 && date->lengths[0] != 3 && date->parts[0] < 2400 && date->parts[2] < 2400;
    return take_tail(text, date);
}
