#include "harness.h"

#include "wav.h"

int pron_arena_is_guarded = 1; /* see guarded_arena.h */

language languages[2] = {
    {.pack_path = ROOT "tests/packs/format-2-zh.pron",
     .clip_path = ROOT "examples/clips/ni-hao.wav",
     .texts = {"你好", "ni3 hao", "不一，银行{hang2}", "12 哪儿"}},
    {.pack_path = ROOT "tests/packs/format-2-en.pron",
     .clip_path = ROOT "examples/clips/hello.wav",
     .texts = {"hello", "read tomorrow", "Café, a{EY1}", "21 zorbs"}},
};

static size_t read_file(void *file, void *bytes, size_t size) {
    return fread(bytes, 1, size, file);
}

void *load_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0);
    *size = (size_t)ftell(file);
    rewind(file);
    void *bytes = malloc(*size);
    REQUIRE(read_file(file, bytes, *size) == *size);
    fclose(file);
    return bytes;
}

static void load(language *language) {
    enum { LARGEST = 1 << 16, LEADING_QUIET = 2400 };
    language->pack = load_file(language->pack_path, &language->pack_size);
    REQUIRE(pron_model_open(&language->model, language->pack, language->pack_size, 0) == PRON_OK);

    wav_reader wav;
    FILE *clip = fopen(language->clip_path, "rb");
    REQUIRE(clip && wav_open(&wav, read_file, clip));
    language->speech = malloc(LARGEST * sizeof(int16_t));
    wav_read(&wav, language->speech, LEADING_QUIET);
    language->speech_count = wav_read(&wav, language->speech, LARGEST) - LEADING_QUIET;
    fclose(clip);
}

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc, (void)argv;
    for (size_t i = 0; i < COUNT(languages); i++)
        load(&languages[i]);
    return 0;
}

bool has_sound_table(const pack_layout *pack, size_t size) {
    if (size < sizeof *pack || pack->section_count == 0 || pack->section_count > 32 ||
        sizeof *pack + pack->section_count * sizeof *pack->sections > size)
        return false;
    for (uint32_t i = 0; i < pack->section_count; i++)
        if (pack->sections[i].offset % 16 ||
            (uint64_t)pack->sections[i].offset + pack->sections[i].size > size)
            return false;
    return true;
}

static void check_score(int32_t score) {
    REQUIRE(score == PRON_NONE || (score >= 0 && score <= 1000));
}

/* `space` is what is left of the parent's span, and shrinks as each child passes. */
static void check_item(int32_t start_ms, int32_t end_ms, int32_t score, pron_pause *space) {
    check_score(score);
    if (start_ms == PRON_NONE && end_ms == PRON_NONE)
        return;
    REQUIRE(space->start_ms <= start_ms && start_ms <= end_ms && end_ms <= space->end_ms);
    space->start_ms = end_ms;
}

static void check_word(const pron_word *word) {
    pron_pause in_word = {word->start_ms, word->end_ms};
    check_score(word->stress_score);
    for (uint32_t i = 0; i < word->syllable_count; i++) {
        const pron_syllable *syllable = &word->syllables[i];
        pron_pause in_syllable = {syllable->start_ms, syllable->end_ms};
        check_item(syllable->start_ms, syllable->end_ms, syllable->score, &in_word);
        check_score(syllable->tone.score);
        for (uint32_t j = 0; j < syllable->phone_count; j++) {
            const pron_phone *phone = &syllable->phones[j];
            check_item(phone->start_ms, phone->end_ms, phone->score, &in_syllable);
        }
    }
}

/* A buffer of the exact size, and one that is too short. */
#define CHECK_WRITING(call, ...)                                                                   \
    do {                                                                                           \
        size_t size = call(__VA_ARGS__, NULL, 0);                                                  \
        char *whole = malloc(size + 1), *half = malloc(size / 2 + 1);                              \
        REQUIRE(call(__VA_ARGS__, whole, size + 1) == size && strlen(whole) == size);              \
        REQUIRE(call(__VA_ARGS__, half, size / 2 + 1) == size);                                    \
        REQUIRE(!strncmp(half, whole, strlen(half)));                                              \
        free(whole);                                                                               \
        free(half);                                                                                \
    } while (0)

static void check_advice(const pron_result *result) {
    const char *language = pron_advice_language(result->word_count % 3); /* the third is NULL */
    CHECK_WRITING(pron_result_advice, result, language);
    CHECK_WRITING(pron_result_advice_json, result, language);
    CHECK_WRITING(pron_result_display, result);
    CHECK_WRITING(pron_result_display_json, result);
    CHECK_WRITING(pron_phone_display, result->language, result->text, result->score % 7 - 1);
    CHECK_WRITING(pron_syllable_display, "zh-TW", result->text, (int32_t)result->word_count - 1);
    REQUIRE(result->grade == PRON_GRADE_GOOD || pron_result_advice(result, language, NULL, 0));
}

void check_result(const pron_model *model, const pron_result *result) {
    const int32_t scores[] = {result->score,   result->accuracy, result->tone,
                              result->fluency, result->prosody,  result->completeness};
    for (size_t i = 0; i < COUNT(scores); i++)
        check_score(scores[i]);
    REQUIRE(result->status == PRON_STATUS_OK || result->score == 0);
    pron_pause for_words = {0, result->duration_ms}, for_pauses = for_words;
    for (uint32_t i = 0; i < result->word_count; i++) {
        const pron_word *word = &result->words[i];
        check_item(word->start_ms, word->end_ms, word->score, &for_words);
        check_word(word);
        REQUIRE(word->offset == PRON_NONE ||
                !strncmp(result->text + word->offset, word->text, strlen(word->text)));
    }
    for (uint32_t i = 0; i < result->phrase_count; i++)
        REQUIRE(result->phrases[i].first_word + result->phrases[i].word_count <=
                result->word_count);
    for (uint32_t i = 0; i < result->pause_count; i++)
        check_item(result->pauses[i].start_ms, result->pauses[i].end_ms, 0, &for_pauses);

    char start[100];
    REQUIRE(pron_result_json(result, start, sizeof start) >= sizeof start);
    REQUIRE(strlen(start) < sizeof start);
    check_advice(result);
    pron_normalised_gop forms;
    if (result->measures)
        pron_normalise_gop(model, result->measures->gop_tokens, result->measures->gop_token_count,
                           &forms);
}

void check_summary(const pron_session_summary *summary) {
    check_score(summary->score);
    REQUIRE(summary->weak_phone_count <= PRON_MAX_WEAKNESSES);
    REQUIRE(summary->weak_tone_count <= PRON_MAX_WEAKNESSES);
    REQUIRE(pron_session_summary_json(summary, NULL, 0) > 0);
}

pron_error score_checked(const pron_model *model, const pron_request *request,
                         const int16_t *samples, size_t count) {
    size_t size;
    pron_error error = pron_arena_size(model, request, &size, NULL);
    if (error)
        return error;
    if (size > 64u << 20) /* as a caller with less memory than that would */
        return PRON_ERROR_ARENA_TOO_SMALL;
    void *arena = malloc(size);
    pron_scorer *scorer;
    pron_progress progress;
    const pron_result *result;
    REQUIRE(pron_begin(model, request, arena, size, &scorer) == PRON_OK);
    error = pron_feed(scorer, samples, count);
    REQUIRE(pron_get_progress(scorer, &progress) == PRON_OK);
    REQUIRE(pron_finish(scorer, &result) == PRON_OK);
    check_result(model, result);
    free(arena);
    return error;
}

static void check_sentence(const pron_model *model, const char *text, const pron_sentence *one,
                           bool *has_come) {
    check_result(model, one->result);
    REQUIRE(!strncmp(text + one->offset, one->result->text, strlen(one->result->text)));
    has_come[one->index] = true;
}

static void read_passage(const pron_model *model, const char *text, pron_passage *passage,
                         const int16_t *samples, size_t count) {
    pron_passage_summary summary;
    pron_progress progress;
    const pron_sentence *sentence;
    size_t taken;
    REQUIRE(pron_passage_summarize(passage, &summary) == PRON_OK);
    bool *has_come = calloc(summary.sentence_count, sizeof *has_come);
    for (size_t done = 0; done < count; done += taken) {
        REQUIRE(!pron_passage_feed(passage, samples + done, count - done, &taken, &sentence) &&
                taken);
        REQUIRE(!pron_passage_progress(passage, &progress) && progress.word >= PRON_NONE);
        if (sentence)
            check_sentence(model, text, sentence, has_come);
    }
    for (REQUIRE(!pron_passage_finish(passage, &sentence)); sentence;
         REQUIRE(!pron_passage_finish(passage, &sentence)))
        check_sentence(model, text, sentence, has_come);
    REQUIRE(pron_passage_feed(passage, samples, count, &taken, &sentence) == PRON_ERROR_CALL_ORDER);
    REQUIRE(pron_passage_summarize(passage, &summary) == PRON_OK);
    check_score(summary.score);
    check_score(summary.accuracy);
    CHECK_WRITING(pron_passage_summary_json, &summary);
    for (uint32_t i = 0; i < summary.sentence_count; i++)
        REQUIRE(has_come[i]);
    free(has_come);
}

pron_error read_passage_checked(const pron_model *model, const pron_request *request,
                                const int16_t *samples, size_t count) {
    size_t size;
    pron_arena_is_guarded = 0; /* each sentence is laid out over the last */
    pron_error error = pron_passage_size(model, request, &size, NULL);
    if (!error) {
        void *arena = malloc(size);
        pron_passage *passage;
        REQUIRE(pron_passage_begin(model, request, arena, size - 1, &passage) != PRON_OK);
        REQUIRE(pron_passage_begin(model, request, arena, size, &passage) == PRON_OK);
        read_passage(model, request->texts[0], passage, samples, count);
        free(arena);
    }
    pron_arena_is_guarded = 1;
    return error;
}
