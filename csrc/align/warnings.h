/* What is wrong with a recording's sound. */
#ifndef PRON_ALIGN_WARNINGS_H
#define PRON_ALIGN_WARNINGS_H

#include "align/learner.h"
#include "align/outline.h"

/* Both give PRON_WARNING_ flags. This one, those about the signal's level. */
uint32_t pron_find_warnings(const pron_utterance *utterance, uint32_t clipped_samples,
                            uint32_t frame_samples);
/* Those about the voices, once the steps' owners are settled. */
uint32_t pron_find_voice_warnings(const pron_utterance *utterance, const pron_outline *outline,
                                  const pron_learner *learner);

#endif
