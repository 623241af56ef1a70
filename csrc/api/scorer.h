/* One recording's state, all of it inside the caller's arena. */
#ifndef PRON_API_SCORER_H
#define PRON_API_SCORER_H

#include "align/settle.h"
#include "api/model.h"
#include "result/report.h"

typedef enum pron_phase {
    PRON_PHASE_BEGUN,
    PRON_PHASE_SAMPLES,
    PRON_PHASE_FEATURES,
    PRON_PHASE_FINISHED
} pron_phase;

struct pron_scorer {
    const pron_stages *stages;
    pron_session *session;
    pron_method method;
    pron_strictness strictness;
    uint32_t want;
    pron_phase phase;
    uint32_t text_count; /* 0 for free speech */
    uint32_t samples_left, max_ms, max_frames;
    pron_listener listener;
    pron_choice *choices;
    pron_links links;
    pron_utterance utterance;

    /* While audio arrives. */
    pron_frontend *frontend;
    pron_acoustic *acoustic;

    /* Afterwards, in the same memory. */
    pron_outline outline;
    pron_recogniser recogniser;
    pron_evidence evidence;
    /* These serve only until the evidence is gathered, */
    pron_boundary_work boundaries;
    pron_visit *spare_path;
    pron_syllable_ranker ranker;
    /* and then these take their memory, and the last search's. */
    pron_head_work head;
    pron_verdicts verdicts;
    pron_scores scores;
    pron_report report;

    pron_measure_work *measures;
    pron_choice *chosen;
    const pron_measures *measured;
};

pron_error pron_check_request(const pron_request *request);
/* Ends a call that sizes an arena. */
pron_error pron_give_size(pron_error error, const pron_arena *counter, const pron_text_span *span,
                          size_t *size, pron_text_span *fault);
/* Of the arena and the session. */
pron_error pron_check_start(const pron_model *model, const pron_request *request,
                            const void *memory, size_t memory_size, size_t needed);

/* Takes the memory for so much audio. `choices` may be NULL while the arena counts. */
void pron_scorer_set_up(pron_scorer *scorer, const pron_stages *stages, const pron_request *request,
                        uint32_t max_ms, pron_choice *choices, pron_arena *arena);
void pron_scorer_create_hearing(pron_scorer *scorer, pron_arena *arena);
/* Reads the texts, each up to its NUL or `most_bytes`, and takes the memory to judge them in. That
 * can serve first for the hearing. */
pron_error pron_scorer_lay_out(pron_scorer *scorer, const char *const *texts, uint32_t most_bytes,
                               pron_arena *arena, bool with_hearing, pron_text_span *fault);

/* The front end's sink. */
void pron_scorer_take_frame(void *scorer, const int16_t *frame);
/* Takes what the front end and the acoustic model still hold. */
void pron_scorer_drain(pron_scorer *scorer);
/* Sets the utterance's text, path and alignment, and the outline. */
void pron_scorer_settle(pron_scorer *scorer, pron_choice *choice);
/* All the stages after the last step. */
const pron_result *pron_scorer_judge(pron_scorer *scorer);
/* The last two stages of pron_finish, which can be run again: the scores, by any
 * parameters, and the result that shows them. */
void pron_scorer_rescore(pron_scorer *scorer, const pron_parameters *parameters);
const pron_result *pron_scorer_report(pron_scorer *scorer);

#endif
