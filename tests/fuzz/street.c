// Two lines: as two streets' names, and as OpenStreetMap tags with the key to find in them.
#include "base/memory.h"
#include "fuzz/fuzz.h"
#include "input/osm/tags.h"
#include "placement/names/street_name.h"

static void check_name(const rs_street_name *name) {
    size_t spaces = 0;
    REQUIRE(memchr(name->words, '\0', sizeof name->words) != NULL);
    for (const char *at = name->words; *at; at++)
        spaces += *at == ' ';
    REQUIRE(spaces > 0 && spaces == name->word_count && *name->words != ' ');
}

static void compare_names(const char *first, const char *second) {
    static rs_lexicon lexicon;
    if (rs_lexicon_find(&lexicon, "street", strlen("street")).role == RS_WORD_OWN)
        rs_lexicon_fill(&lexicon);
    rs_street_name stated[RS_MOST_NAMES], roads[RS_MOST_NAMES];
    size_t stated_count = rs_street_names_parse(&lexicon, first, stated);
    size_t road_count = rs_street_names_parse(&lexicon, second, roads);
    for (size_t i = 0; i < stated_count; i++) {
        check_name(&stated[i]);
        for (size_t k = 0; k < road_count; k++) {
            int likeness = rs_street_likeness(&stated[i], &roads[k]);
            REQUIRE(likeness >= 0 && likeness <= RS_SAME_NAME);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    RS_SCRATCH(pool);
    const uint8_t *end = size ? memchr(data, '\n', size) : NULL;
    size_t length = end ? (size_t)(end - data) : size, rest = end ? size - length - 1 : 0;
    char *first = RS_NEW(&pool, char, length + 1), *second = RS_NEW(&pool, char, rest + 1);
    REQUIRE(!pool.failed);
    memcpy(first, data, length);
    memcpy(second, data + size - rest, rest);
    compare_names(first, second);
    REQUIRE(strlen(rs_tag_parse(first, second).text) <= length);
    return 0;
}
