#include "evidence/bout.h"

#include "align/viterbi.h"
#include "base/fixed.h"

#define LONGEST_GAP_MS 300 /* holds an added ending */
#define PAUSE_MS 100
#define HURRY_COST (5 * PRON_COSTS_PER_NAT)
#define MOST_STATES ((PRON_MOST_SAID + 2) * PRON_MAX_HMM_STATES + 2)

typedef struct chain {
    pron_hmm_state states[MOST_STATES];
    uint8_t skip_costs[MOST_STATES]; /* 0 for silence */
    uint32_t count;
} chain;

static bool are_joined(const pron_script *script, const pron_segment *first) {
    const pron_segment *second = first + 1;
    return first->word == second->word && first->end == second->start &&
           (first->syllable == second->syllable ||
            script->syllables[first->syllable].entry == PRON_NO_SYLLABLE);
}

static uint8_t prominence(const pron_script *script, const pron_segment *segment,
                          uint32_t spellings) {
    if ((spellings >> PRON_WEAK_WORDS & 1u) && !script->words[segment->word].ends_phrase)
        return PRON_PLACE_WEAK_WORD;
    bool is_light =
        segment->stress == 0 || script->syllables[segment->syllable].tone == PRON_NEUTRAL_TONE;
    return is_light ? PRON_PLACE_UNSTRESSED : PRON_PLACE_STRESSED;
}

/* Speech that fills the whole reach is something else that was said, and no part of this word. */
static bool is_filled(const pron_utterance *utterance, uint32_t start, uint32_t reach) {
    for (uint32_t step = start; step < start + reach; step++)
        if (!pron_is_speech(&utterance->costs, pron_trellis_row(&utterance->trellis, step)))
            return false;
    return true;
}

void pron_bout_begin(pron_bout *bout, const pron_utterance *utterance, uint32_t index,
                     uint32_t spellings) {
    const pron_script *script = &utterance->graph->script;
    const pron_segment *own = &utterance->alignment.segments[index];
    bool is_first = index == 0, is_last = index + 1 == utterance->alignment.segment_count;
    uint32_t reach = pron_ms_to_steps(utterance, LONGEST_GAP_MS),
             pause = pron_ms_to_steps(utterance, PAUSE_MS);
    uint32_t gap_before = (uint32_t)(own->start - (is_first ? 0 : own[-1].end)),
             gap_after = (is_last ? utterance->trellis.step_count : own[1].start) - own->end;
    *bout = (pron_bout){.utterance = utterance,
                        .segment = own,
                        .start = own->start - gap_before,
                        .end = own->end + gap_after};
    if (gap_before >= reach) {
        bout->start = own->start - (is_filled(utterance, own->start - reach, reach) ? 0 : reach);
    } else if (!is_first) {
        bout->before = (pron_bout_side){own - 1, are_joined(script, own - 1)};
        bout->start = own[-1].start;
    }
    if (gap_after >= reach) {
        bout->end = own->end + (is_filled(utterance, own->end, reach) ? 0 : reach);
    } else if (!is_last) {
        bout->after = (pron_bout_side){own + 1, are_joined(script, own)};
        bout->end = own[1].end;
    }
    bout->setting = (pron_setting){
        .phone = own->phone,
        .before = is_first || gap_before >= pause ? PRON_SILENCE : own[-1].phone,
        .after = is_last || gap_after >= pause ? PRON_SILENCE : own[1].phone,
        .place = (uint8_t)((bout->before.is_joined ? PRON_PLACE_NOT_FIRST : PRON_PLACE_FIRST) |
                           (bout->after.is_joined ? PRON_PLACE_NOT_LAST : PRON_PLACE_LAST) |
                           prominence(script, own, spellings)),
        .spellings = spellings,
    };
}

/* Beside the phone, background or an earlier try passes for silence. */
static bool is_set_aside(const pron_bout *bout, uint32_t step) {
    const pron_trellis *trellis = &bout->utterance->trellis;
    return (step < bout->segment->start || step >= bout->segment->end) &&
           (pron_is_background(trellis, step) || trellis->owners[step] == PRON_OWNER_EARLIER_TRY);
}

static void add_model(chain *self, pron_hmm hmm, uint8_t skip_cost) {
    for (uint32_t i = 0; i < hmm.state_count; i++) {
        self->states[self->count] = hmm.states[i];
        self->skip_costs[self->count++] = skip_cost;
    }
}

static void add_optional_silence(chain *self, const pron_hmm_set *hmms) {
    add_model(self, (pron_hmm){pron_hmm_at(hmms, PRON_SILENCE).states, 1}, 0);
}

static void build(chain *self, const pron_bout *bout, const pron_rival *rival) {
    const pron_hmm_set *hmms = bout->utterance->hmms;
    const pron_segment *own = bout->segment, *before = bout->before.neighbour,
                       *after = bout->after.neighbour;
    /* What is said, between its two contexts. */
    uint8_t phones[PRON_MOST_SAID + 2];
    uint32_t count = rival->count;
    phones[0] = rival->before_as == PRON_NO_PHONE ? own->left : rival->before_as;
    for (uint32_t i = 0; i < count; i++)
        phones[i + 1] = rival->said[i] == PRON_OWN_PHONE ? own->phone : rival->said[i];
    phones[count + 1] = rival->after_as == PRON_NO_PHONE ? own->right : rival->after_as;

    self->count = 0;
    if (bout->before.is_joined) {
        uint8_t phone = rival->before_as == PRON_NO_PHONE ? before->phone : rival->before_as;
        add_model(self, pron_hmm_find(hmms, before->left, phone, phones[1], before->stress),
                  HURRY_COST);
    } else {
        if (before)
            add_model(self, before->hmm, HURRY_COST);
        add_optional_silence(self, hmms);
    }
    for (uint32_t i = 1; i <= count; i++)
        add_model(self, pron_hmm_find(hmms, phones[i - 1], phones[i], phones[i + 1], own->stress),
                  HURRY_COST);
    if (bout->after.is_joined) {
        uint8_t phone = rival->after_as == PRON_NO_PHONE ? after->phone : rival->after_as;
        add_model(self, pron_hmm_find(hmms, phones[count], phone, after->right, after->stress),
                  HURRY_COST);
    } else {
        add_optional_silence(self, hmms);
        if (after)
            add_model(self, after->hmm, HURRY_COST);
    }
}

/* Viterbi, in which any one state at a time may be jumped over at its price. */
static int32_t run(const chain *self, const pron_bout *bout) {
    int32_t costs[MOST_STATES];
    uint32_t last = self->count - 1;
    for (uint32_t i = 0; i <= last; i++)
        costs[i] = PRON_UNREACHED;
    for (uint32_t step = bout->start; step < bout->end; step++) {
        pron_row row = pron_trellis_row(&bout->utterance->trellis, step);
        bool is_silence_free = is_set_aside(bout, step);
        int32_t entering = step == bout->start ? 0 : PRON_UNREACHED, jumping = PRON_UNREACHED;
        for (uint32_t i = 0; i <= last; i++) {
            const pron_hmm_state *state = &self->states[i];
            int32_t previous = costs[i];
            costs[i] =
                pron_min(previous + state->stay_cost, pron_min(entering, jumping)) +
                (is_silence_free && !self->skip_costs[i] ? 0 : PRON_COST(row, state->emission));
            jumping = entering + self->skip_costs[i];
            entering = previous + state->leave_cost;
        }
    }
    int32_t cost = costs[last] + self->states[last].leave_cost;
    return last ? pron_min(cost, costs[last - 1] + self->states[last - 1].leave_cost +
                                     self->skip_costs[last])
                : cost;
}

int32_t pron_bout_cost(const pron_bout *bout, const pron_rival *rival) {
    chain reading;
    build(&reading, bout, rival);
    return run(&reading, bout);
}
