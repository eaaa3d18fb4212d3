// Only roads near the accident are compared, so names may be matched loosely: the best one wins.
#include "placement/names/street_name.h"

#include "input/text/words.h"

enum {
    EXACT = 10, ///< What a pair of words is worth.
    CLOSE = 8,
    INITIAL = 5,
    WRONG_TYPE = 20, ///< What is taken off the likeness.
    WRONG_SIDE = 30,
    UNSTATED = 2
};

typedef struct {
    const char *text;
    size_t length;
} word;

static word first_word(const char *text) {
    return (word){text, strcspn(text, " ")};
}

static word next_word(word before) {
    return first_word(before.text + before.length + 1);
}

/// One letter changed, added or swapped with the next. `a` is no longer than `b`.
static bool differs_by_one(word a, word b) {
    size_t head = 0, tail = 0;
    while (head < a.length && a.text[head] == b.text[head])
        head++;
    while (head + tail < a.length && a.text[a.length - 1 - tail] == b.text[b.length - 1 - tail])
        tail++;
    size_t rest = b.length - head - tail;
    return rest <= 1 || (rest == 2 && a.length == b.length && a.text[head] == b.text[head + 1] &&
                         a.text[head + 1] == b.text[head]);
}

/// As Mt for Mount and Fco for Francisco.
static bool contracts(word a, word b) {
    size_t found = 0;
    for (size_t i = 0; i < b.length && found < a.length; i++)
        found += a.text[found] == b.text[i];
    return found == a.length && a.length <= 4 && a.text[a.length - 1] == b.text[b.length - 1];
}

/// Chinese, Japanese, Korean and Thai addresses run on without spaces.
static bool lies_within(word a, word b) {
    const size_t two_characters = 6;
    for (size_t at = 0; a.length >= two_characters && at + a.length <= b.length; at++)
        if (memcmp(a.text, b.text + at, a.length) == 0)
            return true;
    return false;
}

/// As LaSalle beside La Salle, whose article is dropped.
static bool follows_article(word a, word b) {
    const size_t shortest = 4;
    return a.length >= shortest && b.length == a.length + 2 && strchr("ld", *b.text) &&
           strchr("aeiou", b.text[1]) && memcmp(a.text, b.text + 2, a.length) == 0;
}

static int compare_words(word a, word b) {
    const size_t shortest_stem = 3, shortest_misspelt = 5;
    if (a.length > b.length) {
        word longer = a;
        a = b, b = longer;
    }
    bool starts = *a.text == *b.text && memcmp(a.text, b.text, a.length) == 0;
    if (starts && a.length == b.length)
        return EXACT;
    if ((unsigned char)*a.text >= 0xE0)
        return lies_within(a, b) ? CLOSE : 0;
    if (follows_article(a, b))
        return CLOSE;
    if (*a.text != *b.text || rs_is_digit(*a.text))
        return 0;
    if (a.length == 1)
        return INITIAL;
    if ((starts && a.length >= shortest_stem) || (a.length + 2 <= b.length && contracts(a, b)))
        return CLOSE;
    return b.length >= shortest_misspelt && differs_by_one(a, b) ? CLOSE : 0;
}

/// Equal but for spaces, as Mac Dougal and MacDougal, or `a` is the initials of `b`, as FDR.
static bool runs_together(const rs_street_name *a, const rs_street_name *b) {
    const char *own = a->words, *other = b->words;
    if (a->numbered || a->word_count >= b->word_count)
        return false;
    for (; *own && *own == *other; own += *own == ' ', other += *other == ' ')
        own++, other++;
    if (!*own && !*other)
        return true;
    own = a->words;
    for (word at = first_word(b->words); at.length && *own == *at.text; at = next_word(at))
        own++;
    return b->word_count >= 3 && own == a->words + b->word_count && strcmp(own, " ") == 0;
}

typedef struct {
    int worth, pairs, best;
    bool leads; ///< Whether the first words are a pair.
} pairing;

static pairing pair_words(const rs_street_name *stated, const rs_street_name *road) {
    pairing found = {0};
    uint32_t taken = 0;
    for (word own = first_word(road->words); own.length; own = next_word(own)) {
        int best = 0;
        uint32_t bit = 1, best_bit = 0;
        for (word at = first_word(stated->words); at.length; at = next_word(at), bit <<= 1) {
            int worth = taken & bit ? 0 : compare_words(own, at);
            if (worth > best)
                best = worth, best_bit = bit;
        }
        taken |= best_bit;
        found.leads |= own.text == road->words && best_bit == 1;
        found.worth += best;
        found.pairs += best > 0;
        // A lone letter says little beside real words.
        best = own.length == 1 && !road->numbered && best > INITIAL ? INITIAL : best;
        found.best = best > found.best ? best : found.best;
    }
    return found;
}

static int compare_own_words(const rs_street_name *stated, const rs_street_name *road) {
    if (runs_together(stated, road) || runs_together(road, stated))
        return RS_SAME_NAME * CLOSE / EXACT;
    pairing found = pair_words(stated, road);
    int shorter = stated->word_count < road->word_count ? stated->word_count : road->word_count;
    // Calle 26 is not Calle 13 No 26.
    if (found.best < CLOSE || ((stated->numbered || road->numbered) && !found.leads))
        return 0;
    // Long names may each have a word that the other lacks.
    if (found.pairs < shorter && (found.pairs < 2 || found.pairs + 1 < shorter))
        return 0;
    return 2 * RS_SAME_NAME * found.worth / (EXACT * (stated->word_count + road->word_count));
}

int rs_street_likeness(const rs_street_name *stated, const rs_street_name *road) {
    bool numbered = stated->numbered || road->numbered;
    bool both_typed = stated->types && road->types, same_type = stated->types & road->types;
    // Without a type, only a route such as A 12 is more than a number.
    bool route =
        stated->word_count > 1 && road->word_count > 1 && !both_typed && !rs_is_digit(*road->words);
    if (numbered && !same_type && !route && (stated->compass & road->compass) == 0)
        return 0;
    if (numbered && both_typed && !same_type)
        return 0;
    int likeness = compare_own_words(stated, road);
    if (likeness == 0)
        return 0;
    if (!same_type && (stated->types || road->types))
        likeness -= both_typed ? WRONG_TYPE : UNSTATED;
    if (stated->compass != road->compass)
        likeness -= stated->compass && road->compass && !(stated->compass & road->compass)
                        ? WRONG_SIDE
                        : UNSTATED;
    return likeness > 1 ? likeness : 1;
}
