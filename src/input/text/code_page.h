/// Guesses the code page of text that is not UTF-8.
#ifndef RS_INPUT_TEXT_CODE_PAGE_H
#define RS_INPUT_TEXT_CODE_PAGE_H

#include "base/dictionary.h"
#include "base/text.h"

#define RS_WESTERN "Windows-1252"

/// The distinct phrases beyond ASCII, so that neither numbers nor one repeated name sway the guess.
/// A zeroed sample is empty.
typedef struct {
    rs_dictionary phrases;
    rs_buffer text;
} rs_text_sample;

void rs_text_sample_add(rs_text_sample *sample, const char *text);
void rs_text_sample_free(rs_text_sample *sample);

/// A constant name that iconv knows; RS_WESTERN unless another is likelier. NULL when out of
/// memory.
const char *rs_guess_code_page(const rs_text_sample *sample);

#endif
