/* The measures of a given alignment, the mappers and the GOP forms. Each takes a pack, of which it
 * needs only the sections that it reads, and returns 0 if they are invalid. */
#include <stdlib.h>

#include "measures/measures.h"

typedef struct opened {
    pron_container pack;
    pron_inventory inventory;
    pron_measure_model model;
} opened;

/* As `Segment` in pron_tools/measures/sentence.py */
typedef struct flat_segment {
    int32_t phone, start, end, word, syllable, stress, left, right;
} flat_segment;

static bool open_pack(opened *out, const uint8_t *pack, int32_t size) {
    return pron_container_open(&out->pack, pack, (size_t)size) == PRON_OK &&
           pron_inventory_open(&out->inventory, &out->pack) &&
           pron_measures_open(&out->model, &out->pack, &out->inventory);
}

static pron_segment to_segment(const flat_segment *flat, const pron_hmm_set *hmms,
                               const pron_trellis *trellis) {
    pron_segment segment = {.start = (uint16_t)flat->start,
                            .end = (uint16_t)flat->end,
                            .word = (uint16_t)flat->word,
                            .syllable = (uint16_t)flat->syllable,
                            .phone = (uint8_t)flat->phone,
                            .left = (uint8_t)flat->left,
                            .right = (uint8_t)flat->right,
                            .stress = (uint8_t)flat->stress};
    segment.hmm = pron_hmm_find(hmms, segment.left, segment.phone, segment.right, segment.stress);
    segment.cost = pron_hmm_cost(trellis, segment.hmm, segment.start, segment.end);
    return segment;
}

/* `tokens` has space for one a segment. Returns one more than were written. */
int32_t pron_probe_measures(const uint8_t *pack, int32_t size, const int32_t *log_scores_q8,
                            uint16_t *emissions, int32_t step_count, int32_t step_us,
                            const flat_segment *flat, int32_t segment_count, int16_t *cepstra,
                            int16_t *pitch_st_q8, int16_t *level_db_q8, int32_t frame_count,
                            int32_t frames_per_step, const uint8_t *recognised,
                            int32_t recognised_count, int32_t *values_q16, pron_gop_token *tokens) {
    opened in;
    pron_hmm_set hmms;
    if (!open_pack(&in, pack, size) ||
        !pron_hmm_set_open(&hmms, &in.pack, in.inventory.phone_count))
        return 0;
    pron_arena arena = {NULL, 0};
    pron_trellis trellis = {.emission_count = hmms.emission_count,
                            .frames_per_step = (uint32_t)frames_per_step};
    pron_alignment alignment = {.segment_count = (uint32_t)segment_count, .emissions = emissions};
    pron_measure_work *work = NULL;
    for (int pass = 0; pass < 2; pass++) {
        if (pass == 1 && !(arena = (pron_arena){malloc((size_t)arena.used), 0}).base)
            return 0;
        work = pron_measures_create(&arena, (uint32_t)segment_count, (uint32_t)step_count);
        trellis.costs = PRON_TAKE(&arena, uint8_t, (size_t)step_count * hmms.emission_count);
        trellis.best_q8 = PRON_TAKE(&arena, int32_t, (size_t)step_count);
        alignment.segments = PRON_TAKE(&arena, pron_segment, (size_t)segment_count);
    }
    for (size_t step = 0; step < (size_t)step_count; step++)
        pron_trellis_append(&trellis, log_scores_q8 + step * hmms.emission_count,
                            hmms.acoustic_scale_q8);
    for (int32_t i = 0; i < segment_count; i++)
        alignment.segments[i] = to_segment(&flat[i], &hmms, &trellis);
    pron_track track = {level_db_q8, pitch_st_q8, NULL, (uint32_t)frame_count};
    pron_measure_input input = {.inventory = &in.inventory,
                                .hmms = &hmms,
                                .trellis = &trellis,
                                .alignment = &alignment,
                                .track = &track,
                                .cepstra = cepstra,
                                .recognised = recognised,
                                .recognised_count = (uint32_t)recognised_count,
                                .step_us = (uint32_t)step_us};
    const pron_measures *measures = pron_measures_compute(&in.model, work, &input);
    int32_t token_count = (int32_t)measures->gop_token_count;
    for (int i = 0; i < PRON_MEASURE_COUNT; i++)
        values_q16[i] = measures->values_q16[i];
    for (int32_t i = 0; i < token_count; i++)
        tokens[i] = measures->gop_tokens[i];
    free(arena.base);
    return token_count + 1;
}

int32_t pron_probe_mappers(const uint8_t *pack, int32_t size, int32_t *values_q16,
                           int32_t sentence_count) {
    opened in;
    if (!open_pack(&in, pack, size))
        return 0;
    for (size_t i = 0; i < (size_t)sentence_count; i++)
        pron_mappers_run(&in.model.mappers, values_q16 + i * PRON_MEASURE_COUNT);
    return 1;
}

int32_t pron_probe_gop_forms(const uint8_t *pack, int32_t size, const pron_gop_token *tokens,
                             int32_t count, pron_normalised_gop *forms) {
    opened in;
    if (!open_pack(&in, pack, size))
        return 0;
    pron_gop_forms(&in.model, tokens, (size_t)count, forms);
    return 1;
}
