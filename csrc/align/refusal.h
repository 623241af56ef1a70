/* Whether a recording can be scored at all. */
#ifndef PRON_ALIGN_REFUSAL_H
#define PRON_ALIGN_REFUSAL_H

#include "align/utterance.h"

typedef enum pron_speech_kind {
    PRON_SPEECH_NONE,
    PRON_SPEECH_UNVOICED, /* a whisper or a noise: only a text can tell them apart */
    PRON_SPEECH_VOICED
} pron_speech_kind;

/* More speech than this is no attempt at the text. */
int32_t pron_longest_attempt_ms(const pron_script *script);
/* Needs no alignment. */
pron_speech_kind pron_speech_kind_of(const pron_utterance *utterance);
/* These need the alignment that allowed miscues. */
bool pron_is_whispered_text(const pron_utterance *utterance);
bool pron_is_off_text(const pron_utterance *utterance, int32_t least_fit_q16);

#endif
