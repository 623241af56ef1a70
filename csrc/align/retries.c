/* The search takes the best-fitting path, which may begin in one reading and end in the next. What
 * it passed over then lies in one gap, which ends with the later reading's first slots. */
#include "align/retries.h"

#include "align/extent.h"
#include "align/learner.h"
#include "base/fixed.h"
#include "base/memory.h"

#define MOST_TRIALS 6 /* in each direction; bounds the work */
/* Another reading has this much of the known one's speech, in percent, and fits nearly as well. */
#define SHORTEST_READING 50
#define WORSE_STEP_COST (2 * PRON_COSTS_PER_NAT)
/* Any talk holds something like a slot or two, so those must fit well or stand apart. */
#define FEWEST_TELLING_SLOTS 3
#define GOOD_STEP_COST PRON_COSTS_PER_NAT
#define APART_MS 160

typedef struct trier {
    pron_utterance *utterance;
    const pron_aligner *aligner;
    uint32_t trials_left;
} trier;

void pron_align_path(pron_utterance *utterance, const pron_aligner *aligner) {
    pron_find_boundaries(aligner->boundaries, utterance->graph, utterance->hmms, &utterance->costs,
                         &utterance->trellis, utterance->path, &utterance->alignment);
}

static bool is_long_enough(uint32_t speech, uint32_t known_speech) {
    return known_speech && speech * 100 >= known_speech * SHORTEST_READING;
}

static bool is_like(const pron_utterance *utterance, const pron_extent *other,
                    const pron_extent *known) {
    return other->slots >= known->slots - known->slots / 8 &&
           is_long_enough(other->speech, known->speech) &&
           other->peak_db_q8 >= known->peak_db_q8 - PRON_LOUD_RANGE_DB_Q8 &&
           other->step_cost <= known->step_cost + WORSE_STEP_COST &&
           (other->slots >= FEWEST_TELLING_SLOTS || other->step_cost <= GOOD_STEP_COST ||
            pron_adjoining_ms(utterance, other) < APART_MS);
}

/* Looks in steps [start, end) for the slots before `end_slot`, and returns where they are, with no
 * slots if nowhere. The path stays there if they are found and `moves` is set. */
static pron_extent find_reading(trier *self, uint32_t end_slot, uint32_t start, uint32_t end,
                                bool moves) {
    pron_utterance *utterance = self->utterance;
    const pron_aligner *aligner = self->aligner;
    pron_extent known = pron_extent_of(utterance, end_slot);
    self->trials_left--;
    memcpy(aligner->spare_path, utterance->path, end_slot * sizeof *utterance->path);
    pron_search_run(aligner->search, &utterance->trellis, 0, end_slot, start, end, false,
                    aligner->links, utterance->path);
    pron_align_path(utterance, aligner);
    pron_extent other = pron_extent_of(utterance, end_slot);
    if (other.start < start || other.end > end || !is_like(utterance, &other, &known))
        other.slots = 0;
    if (!other.slots || !moves) {
        memcpy(utterance->path, aligner->spare_path, end_slot * sizeof *utterance->path);
        pron_align_path(utterance, aligner);
    }
    return other;
}

/* Returns whether the path moved. */
static bool move_later(trier *self) {
    const pron_utterance *utterance = self->utterance;
    uint32_t slot_count = utterance->graph->script.slot_count, speech = 0, reached = 0;
    for (uint32_t slot = 0; slot <= slot_count && self->trials_left; slot++) {
        bool at_end = slot == slot_count;
        if (!at_end && !utterance->path[slot].end)
            continue;
        uint32_t gap_end = at_end ? utterance->trellis.step_count : utterance->path[slot].start;
        if (is_long_enough(pron_speech_between(utterance, reached, gap_end), speech) &&
            find_reading(self, slot, reached, gap_end, true).slots)
            return true;
        if (at_end)
            break;
        reached = utterance->path[slot].end;
        if (!utterance->graph->script.slots[slot].is_wildcard)
            speech += pron_speech_between(utterance, gap_end, reached);
    }
    return false;
}

/* A try takes the speech that runs on from it, short of the reading at `limit`. */
static uint32_t set_aside(pron_utterance *utterance, pron_extent found, uint32_t limit) {
    uint32_t reach = pron_ms_to_steps(utterance, APART_MS), start = found.start, end = found.end;
    while (start && found.start - start < reach && pron_speech_between(utterance, start - 1, start))
        start--;
    while (end < limit && end - found.end < reach && pron_speech_between(utterance, end, end + 1))
        end++;
    pron_give_speech(utterance, start, end, PRON_OWNER_EARLIER_TRY);
    return end;
}

/* Searches each stretch before the path that is not yet known to be a try. */
static uint32_t set_tries_aside(trier *self) {
    pron_utterance *utterance = self->utterance;
    uint32_t slot_count = utterance->graph->script.slot_count, after_tries = 0;
    uint32_t speech = pron_extent_of(utterance, slot_count).speech;
    if (!speech)
        return 0;
    uint32_t limit = pron_first_spoken_step(utterance);
    for (uint32_t start = 0; start < limit && self->trials_left;) {
        uint32_t end = start;
        while (end < limit && utterance->trellis.owners[end] != PRON_OWNER_EARLIER_TRY)
            end++;
        pron_extent found = {0, 0, 0, 0, 0, 0};
        if (is_long_enough(pron_speech_between(utterance, start, end), speech))
            found = find_reading(self, slot_count, start, end, false);
        if (found.slots)
            after_tries = (uint32_t)pron_max((int32_t)after_tries,
                                             (int32_t)set_aside(utterance, found, limit));
        else
            start = end + 1;
    }
    return after_tries;
}

uint32_t pron_take_last_reading(pron_utterance *utterance, const pron_aligner *aligner) {
    trier self = {utterance, aligner, MOST_TRIALS};
    while (move_later(&self))
        continue;
    self.trials_left = MOST_TRIALS;
    uint32_t end = set_tries_aside(&self), start = 0;
    while (start < end && utterance->trellis.owners[start] != PRON_OWNER_EARLIER_TRY)
        start++;
    pron_give_speech(utterance, start, end, PRON_OWNER_EARLIER_TRY);
    return end;
}
