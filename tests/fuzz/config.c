// Config files, and through them the value of every option.
#include "fuzz/fuzz.h"

#include "options/config.h"
#include "options/option_values.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    RS_SCRATCH(pool);
    RS_SCOPED(rs_context_free) rs_context context;
    rs_context_init(&context);
    rs_options options;
    char *text = RS_NEW(&pool, char, size + 1);
    rs_config config = {RS_RUN, "folder/city.ini", RS_NEW(&pool, bool, rs_option_count), &options,
                        &pool};
    REQUIRE(!pool.failed && rs_options_set_defaults(&options, &pool, &context) == RS_OK);
    if (size)
        memcpy(text, data, size);

    rs_status status = rs_config_parse(&config, text, &context);
    if (status != RS_OK) {
        REQUIRE(status == RS_ERROR_USAGE && strncmp(context.error, "folder/city.ini:", 16) == 0);
        return 0;
    }
    REQUIRE(options.k >= 0 && options.k_max >= 1 && options.snap_distance >= 0);
    RS_SCOPED(rs_summary_free) rs_summary summary = {0};
    rs_options_record(&options, RS_RUN, &summary);
    REQUIRE(rs_summary_finish(&summary, &context) == RS_OK);
    return 0;
}
