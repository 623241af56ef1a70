/* What was heard in each spoken syllable, its ranks, and how far the expected answer leads. */
#ifndef PRON_SCORE_JUDGE_H
#define PRON_SCORE_JUDGE_H

#include "score/report.h"
#include "stress/stress.h"
#include "tone/tone.h"

/* A margin for a tone that is not judged. */
#define PRON_NO_MARGIN INT16_MAX

void pron_judge_sounds(pron_report *report, pron_evidence *evidence, pron_syllable_ranker *ranker);
void pron_judge_tones(pron_report *report, const pron_track *track, const pron_tone_model *model,
                      const pron_pitch_range *recording, const pron_pitch_range *speaker,
                      bool gmm_only);
void pron_judge_stress(pron_report *report, const pron_evidence *evidence,
                       const pron_stress_model *model);

#endif
