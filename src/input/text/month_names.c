#include "input/text/month_names.h"

#include <limits.h>
#include <stdlib.h>

#include "input/text/words.h"

typedef struct {
    const char *text;
    uint16_t language; ///< From 1, the most usual first.
    uint8_t month;
} month_name;

#include "input/locale_months.h"

enum {
    NAME_COUNT = RS_COUNT(locale_names),
    SHORTEST_NAME = 3
};

static rs_month_word folded_texts[NAME_COUNT];
static month_name names[NAME_COUNT]; ///< Folded and sorted.

static int compare_names(const void *a, const void *b) {
    return strcmp(((const month_name *)a)->text, ((const month_name *)b)->text);
}

static void fold_names(void) {
    for (size_t i = 0; i < NAME_COUNT; i++) {
        rs_folded folded = rs_fold(locale_names[i].text);
        memcpy(folded_texts[i].text, folded.text,
               strnlen(folded.text, sizeof folded_texts[i].text - 1));
        names[i] = locale_names[i];
        names[i].text = folded_texts[i].text;
    }
    qsort(names, NAME_COUNT, sizeof *names, compare_names);
}

typedef struct {
    const month_name *first, *end;
} name_range;

static name_range names_starting(const char *word) {
    static pthread_once_t folded = PTHREAD_ONCE_INIT;
    size_t length = strlen(word), low = 0, high = NAME_COUNT;
    if (length < SHORTEST_NAME)
        return (name_range){names, names};
    (void)pthread_once(&folded, fold_names);
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(names[middle].text, word) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (high < NAME_COUNT && strncmp(names[high].text, word, length) == 0)
        high++;
    return (name_range){names + low, names + high};
}

int rs_month_named(const char *word, int language) {
    name_range range = names_starting(word);
    size_t length = strlen(word);
    int month = 0, best = INT_MAX;
    for (const month_name *name = range.first; name < range.end; name++) {
        int remoteness = 2 * (name->language != language) + (name->text[length] != '\0');
        int rank = remoteness * (LANGUAGE_COUNT + 1) + name->language;
        if (rank < best)
            month = name->month, best = rank;
        else if (rank == best && name->month != month) // As `jui` in French.
            month = 0;
    }
    return month;
}

int rs_month_language(const rs_month_word *words, size_t count) {
    size_t known[LANGUAGE_COUNT + 1] = {0}, last_word[LANGUAGE_COUNT + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        name_range range = names_starting(words[i].text);
        for (const month_name *name = range.first; name < range.end; name++) {
            known[name->language] += last_word[name->language] != i + 1;
            last_word[name->language] = i + 1;
        }
    }
    int best = 0;
    for (int language = 1; language <= LANGUAGE_COUNT; language++)
        best = known[language] > known[best] ? language : best;
    return best;
}
