// Gives a target each file in a folder, so that the seeds run as a test with any compiler.
#include <dirent.h>

#include "base/text.h"
#include "fuzz/fuzz.h"

static void replay(const char *folder, const char *name) {
    RS_SCOPED(rs_buffer_free) rs_buffer seed = {0};
    const char *path = rs_text_format(&seed.pool, "%s/%s", folder, name);
    FILE *file = path ? fopen(path, "rb") : NULL;
    REQUIRE(file != NULL);
    char chunk[4096];
    for (size_t got = 0; (got = fread(chunk, 1, sizeof chunk, file)) > 0;)
        rs_buffer_append(&seed, chunk, got);
    REQUIRE(!ferror(file) && fclose(file) == 0 && !seed.pool.failed);
    (void)fprintf(stderr, "%s\n", path);
    (void)LLVMFuzzerTestOneInput((const uint8_t *)rs_buffer_text(&seed), seed.length);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

int main(int argc, char **argv) {
    struct dirent **seeds = NULL;
    int count = argc == 2 ? scandir(argv[1], &seeds, is_visible, alphasort) : 0;
    REQUIRE(count > 0);
    for (int i = 0; i < count; i++) {
        replay(argv[1], seeds[i]->d_name);
        free(seeds[i]);
    }
    free(seeds);
    return 0;
}
