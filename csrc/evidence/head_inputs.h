/* What the scoring head sees, in Q10. Training reads the same values through a probe. */
#ifndef PRON_EVIDENCE_HEAD_INPUTS_H
#define PRON_EVIDENCE_HEAD_INPUTS_H

#include "evidence/evidence.h"

/* A phone's inputs are three values for each phone of the language (how badly it fits there, how
 * likely it is, and whether it is the one expected), and then these. */
typedef enum pron_phone_cue {
    PRON_PHONE_CUE_MEAN_COST,
    PRON_PHONE_CUE_LOWEST_COST,
    PRON_PHONE_CUE_HIGHEST_COST,
    PRON_PHONE_CUE_PROBABILITY,
    PRON_PHONE_CUE_CERTAINTY, /* of the acoustic model, whatever it heard */
    PRON_PHONE_CUE_MARGIN,
    PRON_PHONE_CUE_RANK,
    PRON_PHONE_CUE_DURATION,
    PRON_PHONE_CUE_MEAN_LEVEL,
    PRON_PHONE_CUE_PEAK_LEVEL,
    PRON_PHONE_CUE_VOICING,
    PRON_PHONE_CUE_MEAN_PITCH,
    PRON_PHONE_CUE_PITCH_RISE,
    PRON_PHONE_CUE_GAP_BEFORE,
    PRON_PHONE_CUE_SPEECH_BEFORE,
    PRON_PHONE_CUE_NOTHING_BEFORE,
    PRON_PHONE_CUE_WORD_BREAK_BEFORE,
    PRON_PHONE_CUE_OMISSION_BEFORE,
    PRON_PHONE_CUE_GAP_AFTER,
    PRON_PHONE_CUE_SPEECH_AFTER,
    PRON_PHONE_CUE_NOTHING_AFTER,
    PRON_PHONE_CUE_WORD_BREAK_AFTER,
    PRON_PHONE_CUE_OMISSION_AFTER,
    PRON_PHONE_CUE_IN_LONG_WORD,
    PRON_PHONE_CUE_STRESSED,
    PRON_PHONE_CUE_UNSTRESSED,
    PRON_PHONE_CUES
} pron_phone_cue;

/* These follow. */
typedef enum pron_contest_cue {
    PRON_CONTEST_CUE_ODDS,
    PRON_CONTEST_CUE_CHANCE,
    PRON_CONTEST_CUE_NEAR_ODDS,
    PRON_CONTEST_CUE_NEAR_EVIDENCE,
    PRON_CONTEST_CUE_ANY_ODDS,
    PRON_CONTEST_CUE_ACCEPTED,
    PRON_CONTEST_CUE_WEAK_WORD,
    PRON_CONTEST_CUES
} pron_contest_cue;

typedef enum pron_sentence_cue {
    PRON_SENTENCE_CUE_LENGTH,
    PRON_SENTENCE_CUE_PHONE_TIME,
    PRON_SENTENCE_CUE_PHONE_AND_PAUSE_TIME,
    PRON_SENTENCE_CUE_PAUSE_SHARE,
    PRON_SENTENCE_CUE_PAUSE_RATE,
    PRON_SENTENCE_CUE_EXTRA_SPEECH,
    PRON_SENTENCE_CUE_OMITTED_SHARE,
    PRON_SENTENCE_CUE_PITCH_RANGE,
    PRON_SENTENCE_CUES
} pron_sentence_cue;

static inline uint32_t pron_phone_input_count(uint32_t phone_count, bool has_contests) {
    return 3 * phone_count + PRON_PHONE_CUES + (has_contests ? PRON_CONTEST_CUES : 0);
}

/* e to the minus cost, in half nats. */
int32_t pron_probability_q10(int32_t cost);
/* The voice's own level over those segments, which a phone's is measured against. */
int32_t pron_voice_level_db_q8(const pron_utterance *utterance, uint32_t first, uint32_t end);
/* These need at least one spoken phone. */
void pron_phone_inputs(const pron_evidence *evidence, int32_t voice_db_q8, uint32_t segment,
                       int16_t *inputs_q10);
void pron_sentence_inputs(const pron_evidence *evidence, int16_t inputs_q10[PRON_SENTENCE_CUES]);

#endif
