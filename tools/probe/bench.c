/* Times the core on one recording, whole and in stages. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "api/scorer.h"

/* As in bench/core.py. Some stages only run inside others, and are timed alone as well. */
enum { WHOLE, BEGIN, FEATURES, FEATURES_AND_PITCH, SEARCH, ACOUSTIC_AND_SEARCH, RANKING, FINISH };

typedef struct bench {
    const pron_model *model;
    pron_request request;
    const int16_t *samples;
    size_t sample_count, arena_size, frame_width, frame_count;
    uint8_t *arena, *second_arena;
    int16_t *frames;
    double *seconds;
    clock_t started;
} bench;

static void lap(bench *self, int span) {
    clock_t now = clock();
    self->seconds[span] += (double)(now - self->started) / CLOCKS_PER_SEC;
    self->started = now;
}

static pron_error begin(bench *self, pron_scorer **scorer) {
    size_t size;
    self->started = clock();
    pron_error error = pron_arena_size(self->model, &self->request, &size, NULL);
    return error ? error : pron_begin(self->model, &self->request, self->arena, size, scorer);
}

static pron_error time_whole(bench *self) {
    pron_scorer *scorer;
    const pron_result *result;
    pron_error error = begin(self, &scorer);
    if (!error)
        error = pron_feed(scorer, self->samples, self->sample_count);
    if (!error)
        error = pron_finish(scorer, &result);
    lap(self, WHOLE);
    return error;
}

static void keep_frame(void *context, const int16_t *frame) {
    bench *self = context;
    memcpy(self->frames + self->frame_count++ * self->frame_width, frame,
           self->frame_width * sizeof *frame);
}

static void time_front_end(bench *self, bool pitch) {
    pron_feature_config config = pron_stages_of(self->model)->features;
    pron_arena arena = {self->arena, 0};
    config.track_pitch = pitch;
    self->frame_count = 0;
    pron_frontend *frontend = pron_frontend_create(&config, &arena, keep_frame, self);
    pron_frontend_feed(frontend, self->samples, self->sample_count);
    pron_frontend_finish(frontend);
    lap(self, pitch ? FEATURES_AND_PITCH : FEATURES);
}

/* A second scorer searches the first one's state scores. */
static pron_error time_search(bench *self, const pron_trellis *trellis) {
    pron_scorer *second;
    pron_error error =
        pron_begin(self->model, &self->request, self->second_arena, self->arena_size, &second);
    self->started = clock();
    for (uint32_t step = 0; !error && step < trellis->step_count; step++)
        pron_search_step(&second->choices->search, trellis, step);
    lap(self, SEARCH);
    return error;
}

static pron_error time_ranking(bench *self) {
    pron_scorer *scorer;
    pron_error error = begin(self, &scorer);
    if (error || (error = pron_feed_features(scorer, self->frames, self->frame_count)))
        return error;
    pron_scorer_drain(scorer);
    pron_scorer_settle(scorer, scorer->choices);
    pron_evidence_begin(&scorer->evidence, &scorer->utterance, &scorer->outline);
    self->started = clock();
    pron_find_sounds(&scorer->evidence, &scorer->ranker);
    lap(self, RANKING);
    return PRON_OK;
}

static pron_error time_scoring(bench *self) {
    pron_scorer *scorer;
    const pron_result *result;
    pron_error error = begin(self, &scorer);
    lap(self, BEGIN);
    if (error || (error = pron_feed_features(scorer, self->frames, self->frame_count)))
        return error;
    pron_scorer_drain(scorer);
    lap(self, ACOUSTIC_AND_SEARCH);
    if ((error = time_search(self, &scorer->utterance.trellis)))
        return error;
    error = pron_finish(scorer, &result);
    lap(self, FINISH);
    return error ? error : time_ranking(self);
}

int32_t pron_probe_bench_open(pron_model *model, const void *pack, int32_t size, int32_t simd) {
    return (int32_t)pron_model_open(model, pack, (size_t)size, simd ? 0 : PRON_OPEN_PLAIN_C);
}

/* Adds each span's CPU time to `seconds`. */
int32_t pron_probe_bench(const pron_model *model, const char *text, const int16_t *samples,
                         int32_t count, double *seconds) {
    const pron_feature_config *config = &pron_stages_of(model)->features;
    uint64_t ms = (uint64_t)count * 1000 / config->sample_rate + 1;
    bench self = {.model = model,
                  .request = {.texts = &text, .text_count = 1},
                  .samples = samples,
                  .sample_count = (size_t)count,
                  .frame_width = PRON_FRAME_FEATURES + config->feature_count,
                  .seconds = seconds};
    self.request.max_audio_ms = ms < PRON_MAX_AUDIO_MS ? (uint32_t)ms : PRON_MAX_AUDIO_MS;
    pron_error error = pron_arena_size(model, &self.request, &self.arena_size, NULL);
    if (error)
        return (int32_t)error;
    self.arena = malloc(self.arena_size);
    self.second_arena = malloc(self.arena_size);
    self.frames =
        calloc(self.sample_count / config->frame_samples + 1, self.frame_width * sizeof(int16_t));
    error = self.arena && self.second_arena && self.frames ? time_whole(&self)
                                                           : PRON_ERROR_ARENA_TOO_SMALL;
    if (!error) {
        time_front_end(&self, false);
        time_front_end(&self, true);
        error = time_scoring(&self);
    }
    free(self.frames);
    free(self.second_arena);
    free(self.arena);
    return (int32_t)error;
}

/* -1 for a text that is refused. */
int32_t pron_probe_bench_arena_size(const pron_model *model, const char *text, int32_t ms) {
    pron_request request = {.texts = &text, .text_count = 1, .max_audio_ms = (uint32_t)ms};
    size_t size;
    return pron_arena_size(model, &request, &size, NULL) ? -1 : (int32_t)size;
}

/* A transformer's layers' products alone, for one block of zeros. */
int32_t pron_probe_bench_products(const pron_model *pack) {
    enum { ROWS = PRON_MOST_ROWS * PRON_MOST_INPUTS };
    static int8_t rows[ROWS];
    static int32_t scratch[ROWS], sums[ROWS];
    const pron_acoustic_model *acoustic = &pron_stages_of(pack)->acoustic;
    if (!acoustic->is_transformer)
        return -1;
    const pron_transformer_model *model = &acoustic->as.transformer;
    pron_reader layers = model->layers;
    for (uint32_t index = 0; index < model->shape->layer_count; index++) {
        pron_transformer_layer layer = pron_transformer_read_layer(model->shape, &layers);
        const pron_linear all[] = {layer.qkv, layer.attention_out, layer.widen, layer.narrow};
        for (size_t i = 0; i < sizeof all / sizeof *all; i++)
            model->kernels->multiply(&all[i].matrix, rows, model->shape->block, scratch, sums);
    }
    return 0;
}

/* Each product waits for the one before, so the time tells the CPU's clock. */
int32_t pron_probe_multiply_chain(int32_t length) {
    uint32_t value = (uint32_t)length | 1;
    for (int32_t i = 0; i < length; i++)
        value *= value;
    return (int32_t)(value >> 1);
}
