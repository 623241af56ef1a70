/* How high a voice is. */
#ifndef PRON_EVIDENCE_PITCH_RANGE_H
#define PRON_EVIDENCE_PITCH_RANGE_H

#include "evidence/tone_model.h"

/* Over the spoken syllables alone, so that hum or another voice in a pause does not count. */
pron_pitch_range pron_pitch_range_of(const pron_track *track, const pron_syllable_span *spans,
                                     uint32_t count);
/* 0 for an unvoiced frame. */
uint16_t pron_pitch_hz(int32_t pitch_st_q8);

#endif
