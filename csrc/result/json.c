/* Results as JSON: the one form that the bindings, the CLI and the device comparison share. */
#include "base/utf8.h"
#include "result/names.h"
#include "result/writer.h"

/* Five decimals give back the same Q16 number. */
static void measure(pron_writer *out, const char *key, int32_t value_q16) {
    int64_t scaled = ((int64_t)value_q16 * 100000 + (value_q16 < 0 ? -32768 : 32768)) / 65536;
    if (value_q16 == PRON_NO_MEASURE)
        pron_json_literal(out, key, "null");
    else if (scaled > INT32_MAX || scaled < -INT32_MAX)
        pron_json_decimal(out, key, (int32_t)(scaled / 10), 4);
    else
        pron_json_decimal(out, key, (int32_t)scaled, 5);
}

static void times(pron_writer *out, int32_t start_ms, int32_t end_ms) {
    pron_json_optional(out, "start", start_ms, 3);
    pron_json_optional(out, "end", end_ms, 3);
}

static void enter_item(pron_writer *out, const char *text, int32_t start_ms, int32_t end_ms,
                       int32_t score) {
    pron_json_enter(out, NULL, '{');
    pron_json_string(out, "text", text);
    times(out, start_ms, end_ms);
    pron_json_optional(out, "score", score, 1);
}

static void write_verdict(pron_writer *out, pron_verdict verdict) {
    pron_json_string(out, "verdict", pron_verdict_names[verdict]);
}

static void write_tone(pron_writer *out, const pron_tone *tone) {
    if (tone->expected == PRON_NONE && tone->heard == PRON_NONE) {
        pron_json_literal(out, "tone", "null");
        return;
    }
    pron_json_enter(out, "tone", '{');
    pron_json_optional(out, "expected", tone->expected, 0);
    pron_json_optional(out, "heard", tone->heard, 0);
    pron_json_optional(out, "rank", tone->rank, 0);
    pron_json_optional(out, "score", tone->score, 1);
    write_verdict(out, tone->verdict);
    pron_json_leave(out, '}');
}

static void write_stress(pron_writer *out, const pron_stress *stress) {
    if (stress->expected == PRON_NONE && stress->heard == PRON_NONE) {
        pron_json_literal(out, "stress", "null");
        return;
    }
    pron_json_enter(out, "stress", '{');
    pron_json_optional(out, "expected", stress->expected, 0);
    pron_json_optional(out, "heard", stress->heard, 0);
    pron_json_leave(out, '}');
}

static void write_syllable(pron_writer *out, const pron_syllable *syllable) {
    enter_item(out, syllable->text, syllable->start_ms, syllable->end_ms, syllable->score);
    pron_json_optional(out, "rank", syllable->rank, 0);
    pron_json_string(out, "heard", syllable->heard);
    pron_json_boolean(out, "mispronounced", syllable->mispronounced);
    pron_json_boolean(out, "wrong_tone", syllable->wrong_tone);
    write_tone(out, &syllable->tone);
    write_stress(out, &syllable->stress);
    pron_json_enter(out, "phones", '[');
    for (uint32_t i = 0; i < syllable->phone_count; i++) {
        const pron_phone *phone = &syllable->phones[i];
        enter_item(out, phone->text, phone->start_ms, phone->end_ms, phone->score);
        pron_json_optional(out, "rank", phone->rank, 0);
        pron_json_string(out, "heard", phone->heard);
        write_verdict(out, phone->verdict);
        pron_json_string(out, "added_before", phone->added_before);
        pron_json_string(out, "added_after", phone->added_after);
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
    write_verdict(out, syllable->verdict);
    pron_json_string(out, "character", syllable->character);
    pron_json_leave(out, '}');
}

static void write_word(pron_writer *out, const pron_word *word, int32_t offset) {
    static const char *const ERRORS[] = {NULL, "mispronounced", "omitted", "inserted"};
    enter_item(out, word->text, word->start_ms, word->end_ms, word->score);
    pron_json_string(out, "error", ERRORS[word->error]);
    pron_json_string(out, "insertion", pron_insertion_names[word->insertion]);
    pron_json_optional(out, "stress_score", word->stress_score, 1);
    pron_json_string(out, "stress_error", pron_stress_error_names[word->stress_error]);
    pron_json_boolean(out, "guessed", word->guessed);
    pron_json_enter(out, "syllables", '[');
    for (uint32_t i = 0; i < word->syllable_count; i++)
        write_syllable(out, &word->syllables[i]);
    pron_json_leave(out, ']');
    pron_json_boolean(out, "unscored", word->unscored);
    write_verdict(out, word->verdict);
    pron_json_optional(out, "offset", offset, 0);
    pron_json_leave(out, '}');
}

static void write_words(pron_writer *out, const pron_result *result) {
    uint32_t bytes = 0, characters = 0;
    pron_json_enter(out, "words", '[');
    for (uint32_t i = 0; i < result->word_count; i++) {
        const pron_word *word = &result->words[i];
        if (word->offset > (int32_t)bytes) {
            characters +=
                pron_character_count(result->text + bytes, (uint32_t)word->offset - bytes);
            bytes = (uint32_t)word->offset;
        }
        write_word(out, word, word->offset == PRON_NONE ? PRON_NONE : (int32_t)characters);
    }
    pron_json_leave(out, ']');
}

static void write_phrase(pron_writer *out, const pron_phrase *phrase) {
    static const char *const MOVES[] = {NULL, "rise", "fall", "level"};
    pron_json_enter(out, NULL, '{');
    pron_json_string(out, "text", phrase->text);
    times(out, phrase->start_ms, phrase->end_ms);
    pron_json_decimal(out, "first_word", phrase->first_word, 0);
    pron_json_decimal(out, "word_count", phrase->word_count, 0);
    pron_json_enter(out, "intonation", '{');
    pron_json_string(out, "expected", MOVES[phrase->intonation.expected]);
    pron_json_string(out, "heard", MOVES[phrase->intonation.heard]);
    write_verdict(out, phrase->intonation.verdict);
    pron_json_leave(out, '}');
    pron_json_leave(out, '}');
}

static void write_delivery(pron_writer *out, const pron_result *result) {
    pron_json_optional(out, "words_per_minute", result->words_per_minute, 0);
    if (result->monotone == PRON_NONE)
        pron_json_literal(out, "monotone", "null");
    else
        pron_json_boolean(out, "monotone", result->monotone);
    pron_json_enter(out, "phrases", '[');
    for (uint32_t i = 0; i < result->phrase_count; i++)
        write_phrase(out, &result->phrases[i]);
    pron_json_leave(out, ']');
}

static void write_measures(pron_writer *out, const pron_measures *measures) {
    static const char *const NAMES[PRON_MEASURE_COUNT] = {
        "global_log_likelihood", "local_log_likelihood", "phone_normalised",
        "log_posterior",         "segment_posterior",    "phone_accuracy",
        "rate_of_speech",        "phone_duration",       "syllable_duration",
        "word_duration",         "syllabic_timing",      "gop",
        "stress_log_likelihood", "mapped_linear",        "mapped_network",
        "mapped_expectation",    "mapped_tree"};
    if (!measures) {
        pron_json_literal(out, "measures", "null");
        return;
    }
    pron_json_enter(out, "measures", '{');
    for (int i = 0; i < PRON_MEASURE_COUNT; i++)
        measure(out, NAMES[i], measures->values_q16[i]);
    pron_json_enter(out, "gop_tokens", '[');
    for (uint32_t i = 0; i < measures->gop_token_count; i++) {
        pron_json_enter(out, NULL, '{');
        pron_json_decimal(out, "phone", measures->gop_tokens[i].phone, 0);
        measure(out, "expected", measures->gop_tokens[i].expected_q16);
        measure(out, "best", measures->gop_tokens[i].best_q16);
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
    pron_json_leave(out, '}');
}

static void write_pitch(pron_writer *out, const pron_result *result) {
    if (!result->pitch_hz) {
        pron_json_literal(out, "pitch", "null");
        return;
    }
    pron_json_enter(out, "pitch", '{');
    pron_json_decimal(out, "start", result->pitch_start_ms, 3);
    pron_json_decimal(out, "step", result->pitch_step_us, 6);
    pron_json_enter(out, "hz", '[');
    for (uint32_t i = 0; i < result->pitch_count; i++)
        pron_json_decimal(out, NULL, result->pitch_hz[i], 0);
    pron_json_leave(out, ']');
    pron_json_leave(out, '}');
}

size_t pron_result_json(const pron_result *result, char *buffer, size_t capacity) {
    pron_writer json = pron_writer_on(buffer, capacity), *out = &json;
    if (!result)
        return 0;
    pron_json_enter(out, NULL, '{');
    pron_json_string(out, "status", pron_status_names[result->status]);
    pron_json_enter(out, "warnings", '[');
    for (uint32_t bit = 0; bit < PRON_WARNING_COUNT; bit++)
        if (result->warnings >> bit & 1u)
            pron_json_string(out, NULL, pron_warning_names[bit]);
    pron_json_leave(out, ']');
    pron_json_string(out, "text", result->text);
    pron_json_optional(out, "choice", result->choice, 0);
    pron_json_decimal(out, "duration", result->duration_ms, 3);
    pron_json_optional(out, "score", result->score, 1);
    pron_json_string(out, "grade", pron_grade_names[result->grade]);
    pron_json_optional(out, "accuracy", result->accuracy, 1);
    pron_json_optional(out, "tone", result->tone, 1);
    pron_json_optional(out, "fluency", result->fluency, 1);
    pron_json_optional(out, "prosody", result->prosody, 1);
    pron_json_optional(out, "completeness", result->completeness, 1);
    write_words(out, result);
    pron_json_enter(out, "pauses", '[');
    for (uint32_t i = 0; i < result->pause_count; i++) {
        pron_json_enter(out, NULL, '{');
        times(out, result->pauses[i].start_ms, result->pauses[i].end_ms);
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
    write_measures(out, result->measures);
    write_pitch(out, result);
    pron_json_string(out, "variant", result->variant);
    pron_json_string(out, "model", result->model);
    pron_json_string(out, "language", result->language);
    pron_json_optional(out, "medium_from", result->medium_from, 1);
    pron_json_optional(out, "good_from", result->good_from, 1);
    write_delivery(out, result);
    return pron_json_finish(out);
}

static void write_weaknesses(pron_writer *out, const char *key, const pron_weakness *items,
                             uint32_t count) {
    pron_json_enter(out, key, '[');
    for (uint32_t i = 0; i < count; i++) {
        pron_json_enter(out, NULL, '{');
        pron_json_string(out, "text", items[i].text);
        pron_json_string(out, "heard", items[i].heard);
        pron_json_decimal(out, "attempts", (int32_t)items[i].attempts, 0);
        pron_json_decimal(out, "errors", (int32_t)items[i].errors, 0);
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
}

size_t pron_session_summary_json(const pron_session_summary *summary, char *buffer,
                                 size_t capacity) {
    pron_writer json = pron_writer_on(buffer, capacity), *out = &json;
    if (!summary)
        return 0;
    pron_json_enter(out, NULL, '{');
    pron_json_decimal(out, "recordings", (int32_t)summary->recordings, 0);
    pron_json_optional(out, "score", summary->score, 1);
    pron_json_optional(out, "pitch_low_hz", summary->pitch_low_hz, 0);
    pron_json_optional(out, "pitch_median_hz", summary->pitch_median_hz, 0);
    pron_json_optional(out, "pitch_high_hz", summary->pitch_high_hz, 0);
    write_weaknesses(out, "weak_phones", summary->weak_phones, summary->weak_phone_count);
    write_weaknesses(out, "weak_tones", summary->weak_tones, summary->weak_tone_count);
    return pron_json_finish(out);
}
