/* The calls that show a result to a learner. */
#include "result/advice.h"
#include "result/display.h"

#ifdef PRON_NO_ADVICE
#define WRITE_IF(condition, call) (void)sizeof((condition) ? (call), 0 : 0)
#else
#define WRITE_IF(condition, call) ((condition) ? (call) : (void)0)
#endif

const char *pron_advice_language(uint32_t index) {
#ifndef PRON_NO_ADVICE
    for (const pron_wording *one = pron_advice_wordings; one->language; one++)
        if (!index--)
            return one->language;
#endif
    (void)index;
    return NULL;
}

size_t pron_result_advice(const pron_result *result, const char *language, char *buffer,
                          size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(result, pron_write_advice(&out, result, pron_wording_in(language)));
    return pron_writer_end(&out);
}

size_t pron_result_advice_json(const pron_result *result, const char *language, char *buffer,
                               size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(result, pron_write_advice_json(&out, result, pron_wording_in(language)));
    return pron_writer_end(&out);
}

size_t pron_result_display(const pron_result *result, char *buffer, size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(result, pron_write_display(&out, result));
    return pron_writer_end(&out);
}

size_t pron_result_display_json(const pron_result *result, char *buffer, size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(result, pron_write_display_json(&out, result));
    return pron_writer_end(&out);
}

size_t pron_phone_display(const char *language, const char *phones, int32_t stress, char *buffer,
                          size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(phones, pron_write_phones(&out, pron_notation_of(language), phones, stress));
    return pron_writer_end(&out);
}

size_t pron_syllable_display(const char *language, const char *syllables, int32_t tone,
                             char *buffer, size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    WRITE_IF(syllables, pron_write_syllables(&out, pron_notation_of(language), syllables, tone));
    return pron_writer_end(&out);
}
