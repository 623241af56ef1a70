/* All that is known about one recording and one text, for the stages that judge them. */
#ifndef PRON_ALIGN_UTTERANCE_H
#define PRON_ALIGN_UTTERANCE_H

#include "align/search.h"
#include "frontend/frame.h"

typedef struct pron_utterance {
    const pron_inventory *inventory;
    const pron_hmm_set *hmms;
    pron_costs costs;
    pron_trellis trellis;
    pron_track track;
    int16_t *cepstra; /* PRON_CEPSTRA a frame, or NULL: only the measures read them */
    int32_t peak_db_q8, floor_db_q8; /* the loudest frame that is no machine's, and the quietest */
    uint32_t clipped_samples;
    uint32_t frame_us;
    int32_t origin_ms; /* of step 0: what came before it was waiting, and is forgotten */
    const char *text;
    const pron_graph *graph;
    pron_visit *path; /* by slot */
    pron_alignment alignment;
} pron_utterance;

static inline uint32_t pron_step_us(const pron_utterance *utterance) {
    return utterance->frame_us * utterance->trellis.frames_per_step;
}

static inline int32_t pron_steps_to_ms(const pron_utterance *utterance, uint32_t steps) {
    return (int32_t)(steps * pron_step_us(utterance) / 1000);
}

static inline uint32_t pron_ms_to_steps(const pron_utterance *utterance, uint32_t ms) {
    return (ms * 1000 + pron_step_us(utterance) - 1) / pron_step_us(utterance);
}

/* The last step may stand for fewer frames than the others. */
static inline uint16_t pron_step_to_frame(const pron_utterance *utterance, uint32_t step) {
    uint32_t frame = step * utterance->trellis.frames_per_step;
    return (uint16_t)(frame < utterance->track.frame_count ? frame : utterance->track.frame_count);
}

static inline int32_t pron_frames_to_ms(const pron_utterance *utterance, uint32_t frames) {
    return (int32_t)(frames * utterance->frame_us / 1000);
}

/* The time of a step's start, never past the audio's end. */
int32_t pron_step_time_ms(const pron_utterance *utterance, uint32_t step);
/* Where the path starts, or the step count if nothing of the text was spoken. */
uint32_t pron_first_spoken_step(const pron_utterance *utterance);

static inline int32_t pron_ms_between(const pron_utterance *utterance, uint32_t start,
                                      uint32_t end) {
    return pron_step_time_ms(utterance, end) - pron_step_time_ms(utterance, start);
}

static inline uint32_t pron_speech_between(const pron_utterance *utterance, uint32_t start,
                                           uint32_t end) {
    return pron_count_speech(&utterance->costs, &utterance->trellis, start, end);
}

/* Of a step's first frame. */
static inline int32_t pron_step_db_q8(const pron_utterance *utterance, uint32_t step) {
    return utterance->track.level_db_q8[step * utterance->trellis.frames_per_step];
}

static inline bool pron_step_is_voiced(const pron_utterance *utterance, uint32_t step) {
    return utterance->track.pitch_st_q8[step * utterance->trellis.frames_per_step] != 0;
}

/* To the acoustic model, whoever it is that speaks. */
static inline bool pron_step_sounds_spoken(const pron_utterance *utterance, uint32_t step) {
    return pron_is_speech(&utterance->costs, pron_trellis_row(&utterance->trellis, step));
}

/* Whether a segment is the first spoken of its sentence, or the one past the last. */
bool pron_starts_sentence(const pron_utterance *utterance, uint32_t segment);
/* The end of the run of segments, from `first`, that belong to one sentence. */
uint32_t pron_end_of_sentence(const pron_utterance *utterance, uint32_t first);
/* The steps of speech in the insertions, once they are set aside. */
uint32_t pron_inserted_speech(const pron_utterance *utterance);
/* What the aligned states cost over a visit, which must not be a wildcard's. */
uint32_t pron_visit_cost(const pron_utterance *utterance, pron_visit visit);
/* Hands the learner's steps in [start, end) to another owner. */
void pron_give_speech(pron_utterance *utterance, uint32_t start, uint32_t end, pron_owner owner);

#endif
