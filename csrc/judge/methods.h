/* The three ways of scoring. Each scores the spoken phones, syllables and words as if nothing had
 * been left out, sets the accuracy and the tone, and returns the overall score before its gain and
 * offset. It finds the other scores set, and may replace them. */
#ifndef PRON_JUDGE_METHODS_H
#define PRON_JUDGE_METHODS_H

#include "judge/scores.h"

int32_t pron_score_by_odds(pron_scores *scores, const pron_scoring *from);
int32_t pron_score_by_head(pron_scores *scores, const pron_scoring *from);
int32_t pron_score_by_rank(pron_scores *scores, const pron_scoring *from);

/* The share of the time spent on the text, beside so much lost. That includes all the insertions,
 * and those that a cross explains are taken off it. */
int16_t pron_fluency(const pron_scoring *from, int32_t lost_ms);

#endif
