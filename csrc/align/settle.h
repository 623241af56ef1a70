/* Settling where a text was spoken, once all the audio is in. */
#ifndef PRON_ALIGN_SETTLE_H
#define PRON_ALIGN_SETTLE_H

#include "align/boundaries.h"
#include "align/listener.h"
#include "align/outline.h"

/* What settling works with, and the outline that it fills. */
typedef struct pron_settling {
    pron_listener *listener; /* which has caught up */
    const pron_parameters *parameters;
    const pron_boundary_work *boundaries;
    pron_visit *spare_path;
    pron_recogniser *recogniser;
    pron_outline *outline;
    bool is_forced; /* every slot is taken as spoken, and nothing else */
} pron_settling;

/* Sets the utterance's text, path and alignment, and the outline. */
void pron_settle(const pron_settling *settling, pron_choice *choice);
/* Makes the one choice of free speech from what was said. */
void pron_recognise_choice(pron_listener *listener, pron_recogniser *recogniser);

#endif
