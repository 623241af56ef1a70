/* Following a reader through a passage, to tell which steps hold which sentence.
 *
 * The listener searches one sentence with the opening of the next. Where that explains little, the
 * opening of every sentence is tried on the latest steps, which finds a skip or a repeat.
 */
#ifndef PRON_ALIGN_TRACKER_H
#define PRON_ALIGN_TRACKER_H

#include "align/passage.h"

/* What the steps must hold beyond the longest sentence, for its end to be found. */
#define PRON_TRACKING_MS 900

/* A sentence, or the part of one that filled all the steps, read in the first `step_count`. */
typedef struct pron_handover {
    uint32_t sentence, start, end; /* the latter two in bytes */
    uint32_t step_count;
} pron_handover;

typedef struct pron_tracker {
    pron_passage_search search;
    uint32_t sentence, start, first_word; /* of what is awaited */
    uint32_t own_slots;                   /* those of the graph before the next sentence's */
    uint32_t spent_steps;                 /* to forget when it resumes */
    uint32_t seen_steps, quiet_steps;
    /* The fit is checked after each span of speech. */
    uint32_t span_starts[3], span_speech, poor_spans;
    int32_t span_gain;
    int32_t peak_db_q8;
    bool is_paused, has_switched, has_read_the_end;
    pron_progress progress;
} pron_tracker;

/* Once its search is set. */
void pron_tracker_begin(pron_tracker *tracker);
/* Takes up the search again, in memory that was used for a handover. Call it before any frame. */
void pron_tracker_resume(pron_tracker *tracker);
/* After each frame. True if a handover is ready; it stays in the steps until the tracker resumes.
 */
bool pron_tracker_watch(pron_tracker *tracker, pron_handover *handover);
/* After the last step, for as long as it is true. */
bool pron_tracker_flush(pron_tracker *tracker, pron_handover *handover);

#endif
