/* Following the speaker as the audio arrives: who it is, where in the text, and whether they have
 * begun or finished. While the request waits for them, what came before is forgotten. */
#ifndef PRON_ALIGN_LISTENER_H
#define PRON_ALIGN_LISTENER_H

#include "align/learner.h"
#include "align/pace.h"
#include "align/silence.h"
#include "base/strings.h"

/* One allowed answer. Free speech has one too, filled in once it is recognised. */
typedef struct pron_choice {
    pron_strings text;
    pron_graph graph;
    pron_search search;
    int32_t cost;
} pron_choice;

/* What a listener fills and searches. It borrows all of it. */
typedef struct pron_listening {
    pron_utterance *utterance;
    pron_choice *choices;
    pron_links *links;
    uint32_t text_count; /* 0 for free speech */
    uint32_t max_frames, wait_ms, pause_ms;
    int16_t usual_peak_db_q8; /* of the learner's earlier recordings; 0 if unknown */
    bool is_network;          /* what gives the log scores */
} pron_listening;

typedef struct pron_listener {
    pron_listening to;
    pron_learner learner;
    pron_pacer pacer;
    pron_progress progress;
    uint32_t wait_steps, forgotten_steps;
    uint32_t first_step;                /* of the searches */
    uint32_t speech_steps, quiet_steps; /* since then; since the last speech */
    uint32_t turn_steps; /* of speech since a long pause or a louder voice, forgotten or not */
    bool has_learner;
    bool is_stale; /* the searches saw other owners than the steps now have */
    bool is_full; /* the speech after a wait has used all the frames, and the rest is passed over */
} pron_listener;

/* The choices' searches must have begun before the first step. */
void pron_listener_begin(pron_listener *listener, const pron_listening *to);
/* Adds a frame to the track. False if there is no space: the acoustic model must not hear it. */
bool pron_listener_take_frame(pron_listener *listener, const int16_t *frame);
/* Adds a step to the trellis, after any that the pacer spared, and takes it into the searches and
 * the progress. */
void pron_listener_take_step(pron_listener *listener, const int32_t *log_scores_q8);
/* Whether they have finished, which a frame may show before its step comes. */
void pron_listener_check_quiet(pron_listener *listener);
/* What all the choices ask for. */
pron_asked pron_listener_asks(const pron_listener *listener);
/* Drops the oldest steps with their frames, and searches the rest afresh. */
void pron_listener_forget(pron_listener *listener, uint32_t steps);
/* After the last step: settles whose each is, and brings the searches into line with that. */
void pron_listener_catch_up(pron_listener *listener);

#endif
