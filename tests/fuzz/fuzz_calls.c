/* Reads the input as a list of API calls: in any order, with missing arguments, bad arenas, damaged
 * sessions, and any audio or features. A small model of the scorer says what each must return. */
#include "../c/check.h"
#include "harness.h"

enum { MOST_SAMPLES = 48000, MOST_CALLS = 24 };
typedef enum stage { NOT_BEGUN, BEGUN, TAKING_AUDIO, TAKING_FEATURES, FINISHED } stage;

typedef struct caller {
    const uint8_t *input, *input_end;
    const language *language;
    pron_model_info info;
    pron_session session;
    void *arena, *extractor_arena;
    pron_scorer *scorer;
    pron_extractor *extractor;
    stage stage;
    bool extractor_finished, waits;
    size_t samples_made;
} caller;

static uint8_t next(caller *self) {
    return self->input < self->input_end ? *self->input++ : 0;
}

#define OR_NULL(self, pointer) (next(self) == 255 ? NULL : (pointer))

static int16_t *make_values(caller *self, size_t count) {
    int16_t *values = malloc(count * sizeof *values);
    uint32_t kind = next(self) % 8, period = next(self) + 1u, seed = period;
    for (size_t i = 0; i < count; i++, self->samples_made++) {
        const language *language = self->language;
        if (kind == 1)
            values[i] = 0;
        else if (kind == 2)
            values[i] = i / period % 2 ? INT16_MAX : INT16_MIN;
        else if (kind == 3)
            values[i] = (int16_t)((int16_t)check_random(&seed) / (1 << period % 16));
        else if (kind == 4)
            values[i] = period % 2 ? INT16_MAX : INT16_MIN;
        else
            values[i] = language->speech[self->samples_made % language->speech_count];
    }
    return values;
}

static void begin(caller *self) {
    static const uint32_t LIMITS_MS[] = {3000, 3000, 1000, 500, 30, 1, 0, PRON_MAX_AUDIO_MS + 1};
    const pron_model *model = &self->language->model;
    const char *texts[PRON_MAX_CHOICES + 1];
    pron_request request = {.texts = OR_NULL(self, texts)};
    uint8_t count = next(self);
    request.text_count = count < 250 ? (count + 1u) % 4 : count - 222u;
    for (uint32_t i = 0; i < request.text_count; i++)
        texts[i] = OR_NULL(self, self->language->texts[next(self) % 4]);
    request.max_audio_ms = LIMITS_MS[next(self) % COUNT(LIMITS_MS)];
    request.method = (pron_method)(next(self) % 3);
    request.wait_ms = next(self) % 2 ? 0 : LIMITS_MS[next(self) % COUNT(LIMITS_MS)];
    request.pause_ms = LIMITS_MS[next(self) % (COUNT(LIMITS_MS) - 1)];
    request.strictness = (pron_strictness)(next(self) % 3);
    request.want = next(self) % 5;
    request.session = next(self) % 2 ? &self->session : NULL;

    size_t size = 64;
    pron_text_span fault;
    pron_error sized = pron_arena_size(model, &request, &size, OR_NULL(self, &fault));
    uint8_t flaw = next(self);
    size_t misalignment = flaw == 254 ? 4 : 0;
    size -= flaw == 253;
    free(self->arena);
    self->arena = malloc(size + misalignment);
    pron_error error = pron_begin(flaw == 252 ? NULL : model, flaw == 251 ? NULL : &request,
                                  flaw == 255 ? NULL : (char *)self->arena + misalignment, size,
                                  flaw == 250 ? NULL : &self->scorer);
    if (sized || flaw >= 250)
        REQUIRE(error != PRON_OK);
    else
        REQUIRE(error == PRON_OK || (error == PRON_ERROR_SESSION_INVALID && request.session));
    self->waits = request.wait_ms > 0;
    self->stage = error ? NOT_BEGUN : BEGUN;
    if (error)
        self->scorer = NULL;
}

static void check_feeding(caller *self, stage taking, size_t count, pron_error error) {
    if (self->stage == NOT_BEGUN)
        REQUIRE(error == PRON_ERROR_ARGUMENT);
    else if (self->stage == FINISHED)
        REQUIRE(error == PRON_ERROR_CALL_ORDER);
    else if (self->stage != BEGUN && self->stage != taking)
        REQUIRE(error == PRON_ERROR_CALL_ORDER);
    else
        REQUIRE(error == PRON_OK || error == PRON_ERROR_AUDIO_TOO_LONG);
    if (!error && count > 0)
        self->stage = taking;
}

static size_t sample_count(caller *self) {
    size_t root = next(self) / 2;
    return self->samples_made < MOST_SAMPLES ? root * root + 1 : 1;
}

static void feed(caller *self) {
    size_t count = sample_count(self);
    int16_t *samples = make_values(self, count);
    REQUIRE(pron_feed(self->scorer, NULL, count) != PRON_OK);
    REQUIRE(pron_feed(self->scorer, samples, SIZE_MAX - count) != PRON_OK);
    check_feeding(self, TAKING_AUDIO, count, pron_feed(self->scorer, samples, count));
    free(samples);
}

static void feed_features(caller *self) {
    size_t count = next(self) % 64 + 1u;
    int16_t *frames = make_values(self, count * self->info.frame_values);
    REQUIRE(pron_feed_features(self->scorer, NULL, count) != PRON_OK);
    REQUIRE(pron_feed_features(self->scorer, frames, SIZE_MAX - count) != PRON_OK);
    check_feeding(self, TAKING_FEATURES, count, pron_feed_features(self->scorer, frames, count));
    free(frames);
}

static void finish(caller *self) {
    const pron_result *result;
    REQUIRE(pron_finish(self->scorer, NULL) != PRON_OK);
    pron_error error = pron_finish(self->scorer, &result);
    if (self->stage == NOT_BEGUN || self->stage == FINISHED) {
        REQUIRE(error == (self->stage == FINISHED ? PRON_ERROR_CALL_ORDER : PRON_ERROR_ARGUMENT));
        return;
    }
    self->stage = FINISHED;
    REQUIRE(error == PRON_OK);
    check_result(&self->language->model, result);
}

static void ask_progress(caller *self) {
    pron_progress progress;
    if (pron_get_progress(self->scorer, OR_NULL(self, &progress)) == PRON_OK)
        REQUIRE(progress.word >= PRON_NONE &&
                (progress.started || self->waits || !progress.finished));
}

static void pass_frame(void *context, const int16_t *frame) {
    caller *self = context;
    check_feeding(self, TAKING_FEATURES, 1, pron_feed_features(self->scorer, frame, 1));
}

static void begin_extractor(caller *self) {
    const pron_model *model = &self->language->model;
    size_t size;
    REQUIRE(pron_extractor_size(model, &size) == PRON_OK);
    uint8_t flaw = next(self);
    free(self->extractor_arena);
    self->extractor_arena = malloc(size);
    self->extractor_finished = false;
    pron_error error =
        pron_extractor_begin(flaw == 255 ? NULL : model, flaw == 254 ? NULL : self->extractor_arena,
                             size - (flaw == 253), flaw == 252 ? NULL : pass_frame, self,
                             flaw == 251 ? NULL : &self->extractor);
    REQUIRE((error == PRON_OK) == (flaw < 251));
    if (error)
        self->extractor = NULL;
}

static pron_error expected_of_extractor(const caller *self) {
    return !self->extractor           ? PRON_ERROR_ARGUMENT
           : self->extractor_finished ? PRON_ERROR_CALL_ORDER
                                      : PRON_OK;
}

static void extract(caller *self) {
    size_t count = sample_count(self);
    int16_t *samples = make_values(self, count);
    REQUIRE(pron_extract(self->extractor, NULL, count) != PRON_OK);
    REQUIRE(pron_extract(self->extractor, samples, count) == expected_of_extractor(self));
    free(samples);
}

static void finish_extractor(caller *self) {
    REQUIRE(pron_extractor_finish(self->extractor) == expected_of_extractor(self));
    self->extractor_finished = true;
}

/* A session is saved and restored by the caller, so it can come back as anything. */
static void damage_session(caller *self) {
    size_t start = next(self) * 4u, size = next(self) * 4u + 1;
    size_t space = sizeof self->session.bytes - start;
    memset(self->session.bytes + start, next(self), size < space ? size : space);
}

static void summarize(caller *self) {
    pron_session_summary summary;
    const pron_model *model = &languages[next(self) % COUNT(languages)].model;
    if (pron_session_summarize(OR_NULL(self, model), &self->session, &summary) == PRON_OK)
        check_summary(&summary);
}

static void normalise_gop(caller *self) {
    static const int32_t VALUES[] = {0, 1, -1, 39, 127, 128, -65536, INT32_MIN, INT32_MAX};
    pron_gop_token tokens[8];
    pron_normalised_gop forms;
    size_t count = next(self) % (COUNT(tokens) + 1);
    for (size_t i = 0; i < count; i++) {
        tokens[i].phone = VALUES[next(self) % COUNT(VALUES)];
        tokens[i].expected_q16 = VALUES[next(self) % COUNT(VALUES)];
        tokens[i].best_q16 = VALUES[next(self) % COUNT(VALUES)];
    }
    pron_normalise_gop(&self->language->model, OR_NULL(self, tokens), count, &forms);
}

/* Of several of the texts, and of more audio than its arena holds. */
static void read_passage(caller *self) {
    enum { PIECE = 12000, MOST_PIECES = 6 };
    char text[256] = "";
    for (uint32_t left = next(self) % 6 + 1u; left; left--)
        strcat(strcat(text, self->language->texts[next(self) % 4]), next(self) % 3 ? "! " : ", ");
    const char *texts[] = {text};
    pron_request request = {.texts = texts, .text_count = 1, .max_audio_ms = 1};
    request.want = next(self) % 4;
    request.method = (pron_method)(next(self) % 2);
    request.wait_ms = next(self) % 2 * 1000u;
    size_t pieces = self->samples_made < MOST_SAMPLES ? next(self) % (MOST_PIECES + 1) : 0;
    int16_t *samples = malloc(pieces * PIECE * sizeof *samples);
    for (size_t i = 0; i < pieces; i++) {
        int16_t *piece = make_values(self, PIECE);
        memcpy(samples + i * PIECE, piece, PIECE * sizeof *piece);
        free(piece);
    }
    REQUIRE(!read_passage_checked(&self->language->model, &request, samples, pieces * PIECE));
    free(samples);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const CALLS[])(caller *) = {
        begin,           feed,        feed_features,    finish,         ask_progress,
        begin_extractor, extract,     finish_extractor, damage_session, summarize,
        normalise_gop,   read_passage};
    caller self = {.input = data, .input_end = data + size};
    self.language = &languages[next(&self) % COUNT(languages)];
    REQUIRE(pron_model_get_info(&self.language->model, &self.info) == PRON_OK);
    REQUIRE(pron_session_init(&self.language->model, &self.session) == PRON_OK);
    for (int i = 0; i < MOST_CALLS && self.input < self.input_end; i++)
        CALLS[next(&self) % COUNT(CALLS)](&self);
    finish(&self);
    free(self.arena);
    free(self.extractor_arena);
    return 0;
}
