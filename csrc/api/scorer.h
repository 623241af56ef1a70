/* One recording's state, all of it inside the caller's arena. */
#ifndef PRON_API_SCORER_H
#define PRON_API_SCORER_H

#include "align/boundaries.h"
#include "align/learner.h"
#include "api/model.h"
#include "result/report.h"

typedef enum pron_phase {
    PRON_PHASE_BEGUN,
    PRON_PHASE_SAMPLES,
    PRON_PHASE_FEATURES,
    PRON_PHASE_FINISHED
} pron_phase;

/* One allowed answer. Free speech has one too, filled in once it is recognised. */
typedef struct pron_choice {
    pron_strings text;
    pron_graph graph;
    pron_search search;
    int32_t cost;
} pron_choice;

typedef struct pron_following {
    uint32_t wait_steps, forgotten_steps;
    uint32_t first_step;                /* of the searches */
    uint32_t speech_steps, quiet_steps; /* since then; since the last speech */
    bool has_learner;
    bool is_stale; /* the searches saw other owners than the steps now have */
} pron_following;

struct pron_scorer {
    const pron_stages *stages;
    pron_session *session;
    pron_method method;
    pron_strictness strictness;
    uint32_t want, pause_ms;
    pron_phase phase;
    uint32_t text_count; /* 0 for free speech */
    uint32_t samples_left, max_frames, clipped_samples;
    bool is_full; /* the speech after a wait has used all the frames, and the rest is passed over */
    pron_learner learner;
    pron_following following;
    pron_progress progress;
    pron_choice *choices;
    pron_links links;
    int16_t *cepstra; /* for the measures */
    pron_evidence evidence;

    /* While audio arrives. */
    pron_frontend *frontend;
    pron_acoustic *acoustic;

    /* Afterwards, in the same memory. */
    pron_outline outline;
    pron_findings findings;
    /* These serve only until the evidence is gathered, */
    pron_boundary_work boundaries;
    pron_visit *spare_path;
    pron_syllable_ranker ranker;
    pron_recogniser recogniser;
    /* and then these take their memory, and the last search's. */
    pron_head_work head;
    pron_verdicts verdicts;
    pron_marks marks;
    pron_report report;
    uint16_t *pitch_hz;

    pron_measure_work *measures;
    pron_choice *chosen;
    const pron_measures *measured;
};

/* The front end's sink. */
void pron_scorer_take_frame(void *scorer, const int16_t *frame);
/* Takes the newest step into the searches and the progress. */
void pron_scorer_follow(pron_scorer *scorer);
/* Whether they have finished, which a frame may show before its step comes. */
void pron_scorer_check_quiet(pron_scorer *scorer);
/* Forgets the oldest steps, if they were only waiting. */
bool pron_scorer_make_room(pron_scorer *scorer);
/* Settles whose each step is, and brings the searches into line with that. */
void pron_scorer_catch_up(pron_scorer *scorer);
/* Takes what the front end and the acoustic model still hold. */
void pron_scorer_drain(pron_scorer *scorer);
/* Makes the one choice of free speech from what was said. */
void pron_scorer_recognise(pron_scorer *scorer);
/* Sets the evidence's text, path and alignment, and the outline. */
void pron_scorer_settle(pron_scorer *scorer, pron_choice *choice);
/* The last two stages of pron_finish, which can be run again: the verdicts and marks, by any
 * parameters, and the result that shows them. */
void pron_scorer_mark(pron_scorer *scorer, const pron_parameters *parameters);
const pron_result *pron_scorer_report(pron_scorer *scorer);

#endif
