#include "align/tracker.h"

#include "base/fixed.h"

#define NATS PRON_COSTS_PER_NAT
#define HOLD_MS 500 /* after a sentence's end, before it is taken for the end */
#define NEARLY_BEST_COST (8 * NATS)
#define ADJOINING_MS 800 /* of speech that runs on from the last word, and belongs with it */
#define CLOSURE_MS 140   /* a silence inside such speech, as before a stop is released */
#define TAIL_MS 400
#define LEAD_IN_MS 200
#define SPAN_MS 700
/* Of what a perfect fit would gain. Everyday speech gains about half, and another text little. */
#define POOR_FIT_PERCENT 25
#define CHANCE_FIT_PERCENT 15
#define LEAST_GAIN (25 * NATS)
#define NEAR_JUMP_COST (18 * NATS)
#define FAR_JUMP_COST (30 * NATS)
#define SHORTEST_ATTEMPT_MS 700
#define FAINT_DB_Q8 (25 * 256)
#define USUAL_PAUSE_MS 3000

static pron_utterance *utterance_of(const pron_tracker *self) {
    return self->search.listener->to.utterance;
}

static uint32_t now(const pron_tracker *self) {
    return utterance_of(self)->trellis.step_count;
}

static uint32_t steps_in(const pron_tracker *self, uint32_t ms) {
    return pron_ms_to_steps(utterance_of(self), ms);
}

static uint32_t before(const pron_tracker *self, uint32_t step, uint32_t ms) {
    return step > steps_in(self, ms) ? step - steps_in(self, ms) : 0;
}

static bool is_speech(const pron_tracker *self, uint32_t step) {
    return pron_speech_between(utterance_of(self), step, step + 1);
}

static const pron_sentence_place *place_of(const pron_tracker *self, uint32_t sentence) {
    return &self->search.text.places[sentence];
}

static const pron_script *script_of(const pron_tracker *self) {
    return &pron_search_of(&self->search)->graph->script;
}

/* After the last sentence, only a repeat can come. */
static void await(pron_tracker *self, uint32_t sentence, uint32_t spent_steps) {
    self->has_read_the_end = sentence == self->search.text.count;
    self->sentence = sentence - self->has_read_the_end;
    self->start = place_of(self, self->sentence)->start;
    self->first_word = place_of(self, self->sentence)->first_word;
    self->spent_steps = spent_steps;
    self->is_paused = true;
}

static void load_awaited(pron_tracker *self) {
    const pron_sentence_place *place = place_of(self, self->sentence);
    if (self->start != place->start &&
        !pron_part_fits(&self->search, self->start, place[1].opening_end)) {
        self->start = place->start;
        self->first_word = place->first_word;
    }
    pron_load_part(&self->search, self->start, place[1].opening_end);
    const pron_script *script = script_of(self);
    uint32_t word = 1;
    while (word < script->word_count &&
           self->start + script->words[word].text_start < place[1].start)
        word++;
    self->own_slots =
        word < script->word_count ? script->words[word].first_slot : script->slot_count;
}

void pron_tracker_begin(pron_tracker *self) {
    self->peak_db_q8 = INT16_MIN;
    self->progress.word = PRON_NONE;
    await(self, 0, 0);
}

void pron_tracker_resume(pron_tracker *self) {
    const pron_utterance *utterance = utterance_of(self);
    if (!self->is_paused)
        return;
    self->is_paused = false;
    load_awaited(self);
    uint32_t whole_steps = utterance->track.frame_count / utterance->trellis.frames_per_step,
             spent = self->spent_steps < whole_steps ? self->spent_steps : whole_steps;
    if (spent)
        pron_listener_forget(self->search.listener, spent);
    else
        pron_search_on(&self->search, 0, now(self), INT32_MAX);
    self->has_switched &= !spent;
    self->seen_steps = now(self);
    /* What is left after a sentence is short, and has not been checked. */
    uint32_t start = spent && now(self) <= steps_in(self, 2 * SPAN_MS) ? 0 : now(self);
    self->span_starts[0] = self->span_starts[1] = before(self, start, 2 * SPAN_MS);
    self->span_starts[2] = start;
    self->span_speech = pron_speech_between(utterance, start, now(self));
    self->span_gain = start ? pron_gain_of(&self->search) : 0;
    self->poor_spans = 0;
}

static bool is_near(const pron_tracker *self, uint32_t sentence) {
    return sentence + 1 >= self->sentence && sentence <= self->sentence + 2;
}

/* Of two that fit alike, the nearer wins, and then the one ahead. */
static int32_t jump_cost(const pron_tracker *self, uint32_t sentence) {
    int32_t ahead = (int32_t)sentence - (int32_t)self->sentence;
    return ahead ? (is_near(self, sentence) ? NEAR_JUMP_COST : FAR_JUMP_COST) +
                       pron_abs(2 * ahead - 1)
                 : 0;
}

static bool fits(const pron_tracker *self, int32_t gain, uint32_t speech_steps, int32_t percent) {
    return (int64_t)gain * 100 >=
           (int64_t)speech_steps * utterance_of(self)->costs.insertion_step * percent;
}

/* With the price of the jump, and no more exactly than that it is at least `most`. */
static int32_t cost_of(pron_tracker *self, uint32_t sentence, uint32_t step_count, int32_t most) {
    int32_t jump = jump_cost(self, sentence);
    pron_load_part(&self->search, place_of(self, sentence)->start,
                   place_of(self, sentence + 1)->start);
    pron_search_on(&self->search, 0, step_count, most - jump);
    return pron_search_of(&self->search)->best_cost + jump;
}

/* Sentences may begin alike, and an opening may be misread. So the whole of each near sentence is
 * tried on the first steps, and of every one if the awaited one fits poorly. True if another is
 * awaited after that. The search is lost either way. */
static bool switch_sentence(pron_tracker *self, uint32_t step_count) {
    uint32_t best = self->sentence, speech = pron_speech_between(utterance_of(self), 0, step_count);
    if (self->has_switched || self->start != place_of(self, best)->start)
        return false;
    int32_t best_cost = cost_of(self, best, step_count, INT32_MAX);
    bool is_lost = !fits(self, pron_gain_of(&self->search), speech, POOR_FIT_PERCENT);
    for (uint32_t other = 0; other < self->search.text.count; other++) {
        if (other == self->sentence || !(is_lost || is_near(self, other)))
            continue;
        int32_t cost = cost_of(self, other, step_count, best_cost);
        if (cost < best_cost &&
            fits(self, pron_gain_of(&self->search), speech, CHANCE_FIT_PERCENT)) {
            best_cost = cost;
            best = other;
        }
    }
    self->has_switched = best != self->sentence;
    if (self->has_switched)
        await(self, best, 0);
    return self->has_switched;
}

/* The awaited text was read in the first steps, and `next` is to follow from `spent_steps` on. */
static bool hand_over(pron_tracker *self, pron_handover *handover, uint32_t step_count,
                      uint32_t next, uint32_t spent_steps) {
    *handover = (pron_handover){self->sentence, self->start,
                                place_of(self, self->sentence + 1)->start, step_count};
    if (switch_sentence(self, step_count))
        return false;
    await(self, next, spent_steps);
    return true;
}

/* Of the path's slots [first, end): where the first spoken one starts, or `otherwise`. */
static uint32_t start_of(const pron_tracker *self, uint32_t first, uint32_t end,
                         uint32_t otherwise) {
    for (uint32_t slot = first; slot < end; slot++)
        if (self->search.path[slot].end)
            return self->search.path[slot].start;
    return otherwise;
}

static uint32_t end_of(const pron_tracker *self, uint32_t slots) {
    while (slots && !self->search.path[slots - 1].end)
        slots--;
    return slots ? self->search.path[slots - 1].end : 0;
}

static uint32_t end_of_speech(const pron_tracker *self, uint32_t end, uint32_t limit) {
    for (uint32_t step = end; step < limit && step - end <= steps_in(self, CLOSURE_MS); step++)
        if (is_speech(self, step))
            end = step + 1;
    return end;
}

/* A reading that ends at `*spent_steps` takes what runs on from it and the silence after that, up
 * to `limit`. The last of the silence also leads in to what follows. */
static uint32_t extend(const pron_tracker *self, uint32_t *spent_steps, uint32_t limit) {
    uint32_t end = *spent_steps, step = end_of_speech(self, end, limit);
    if (step - end >= steps_in(self, ADJOINING_MS))
        return end;
    for (end = step;
         step < limit && step - end < steps_in(self, TAIL_MS) && !is_speech(self, step);)
        step++;
    *spent_steps = (uint32_t)pron_max((int32_t)end, (int32_t)before(self, step, LEAD_IN_MS));
    return step;
}

static bool is_past_the_end(const pron_tracker *self) {
    const pron_search *search = pron_search_of(&self->search);
    return search->slots_reached > self->own_slots ||
           pron_cost_through(&self->search, self->own_slots) <=
               search->best_cost + NEARLY_BEST_COST;
}

static bool end_sentence(pron_tracker *self, pron_handover *handover, uint32_t hold_ms) {
    uint32_t own = self->own_slots, slots = pron_trace_so_far(&self->search, own);
    uint32_t end = end_of(self, own), next_start = start_of(self, own, slots, now(self));
    if (hold_ms && next_start == now(self) &&
        end_of_speech(self, end, next_start) >= before(self, now(self), CLOSURE_MS))
        hold_ms = ADJOINING_MS;
    /* Words are left out only if what follows them is surely there. */
    if ((self->search.path[own - 1].end ? end : next_start) + steps_in(self, hold_ms) > now(self))
        return false;
    if (!end) {
        await(self, self->sentence + 1, before(self, next_start, LEAD_IN_MS));
        return false;
    }
    uint32_t step_count = extend(self, &end, next_start);
    return hand_over(self, handover, step_count, self->sentence + 1, end);
}

static bool holds_speech(const pron_tracker *self, uint32_t step_count) {
    return pron_speech_between(utterance_of(self), 0, step_count) >=
           steps_in(self, SHORTEST_ATTEMPT_MS);
}

static bool is_attempt(const pron_tracker *self, uint32_t step_count) {
    return !self->has_read_the_end && holds_speech(self, step_count);
}

/* Tries the openings of the near sentences, or of all, on the last spans. */
static bool look_elsewhere(pron_tracker *self, pron_handover *handover, bool everywhere) {
    pron_passage_search *search = &self->search;
    uint32_t best = self->sentence, start = now(self);
    int32_t best_gain = 0;
    for (uint32_t sentence = 0; sentence < search->text.count; sentence++) {
        if (!everywhere && !is_near(self, sentence))
            continue;
        pron_load_part(search, place_of(self, sentence)->start,
                       place_of(self, sentence)->opening_end);
        pron_search_on(search, self->span_starts[0], now(self), INT32_MAX);
        if (pron_gain_of(search) - jump_cost(self, sentence) > best_gain) {
            best_gain = pron_gain_of(search) - jump_cost(self, sentence);
            best = sentence;
            start = start_of(self, 0, pron_trace_so_far(search, 1), now(self));
        }
    }
    load_awaited(self);
    pron_search_on(search, 0, start, INT32_MAX);
    int32_t gain_before = pron_gain_of(search);
    pron_search_on(search, start, now(self), INT32_MAX);
    bool is_restart = best == self->sentence && self->start == place_of(self, best)->start;
    if (is_restart || start == now(self) ||
        best_gain <= pron_gain_of(search) - gain_before + (best == self->sentence ? LEAST_GAIN : 0))
        return false;
    uint32_t spent_steps = start;
    while (spent_steps > before(self, start, LEAD_IN_MS) && !is_speech(self, spent_steps - 1))
        spent_steps--;
    if (spent_steps &&
        (gain_before >= LEAST_GAIN || (best > self->sentence && is_attempt(self, start))))
        return hand_over(self, handover, start, best, spent_steps);
    if (!(holds_speech(self, start) && switch_sentence(self, start)))
        await(self, best, spent_steps);
    return false;
}

static bool check_span(pron_tracker *self, pron_handover *handover, bool is_last) {
    int32_t gain = pron_gain_of(&self->search) - self->span_gain;
    self->poor_spans =
        fits(self, gain, self->span_speech, POOR_FIT_PERCENT) ? 0 : self->poor_spans + 1;
    /* To look everywhere is slow, and every other time is enough. */
    bool is_ready =
        self->poor_spans && look_elsewhere(self, handover, is_last || self->poor_spans % 2 == 0);
    self->span_starts[0] = self->span_starts[1];
    self->span_starts[1] = self->span_starts[2];
    self->span_starts[2] = now(self);
    self->span_speech = 0;
    self->span_gain = pron_gain_of(&self->search);
    return is_ready;
}

/* The word after the last one spoken, or after a phrase that ends in the later half; or 0. */
static uint32_t word_to_split_at(const pron_tracker *self, uint32_t slots) {
    const pron_script *script = script_of(self);
    uint32_t last = 0, after_phrase = 0;
    for (uint32_t word = 1; word < script->word_count; word++) {
        uint32_t slot = script->words[word].first_slot;
        if (slot > slots || slot >= self->own_slots)
            break;
        uint32_t end = self->search.path[slot - 1].end;
        if (end && end < before(self, now(self), HOLD_MS) &&
            script->words[word].text_start > script->words[word - 1].text_start) {
            last = word;
            after_phrase =
                script->words[word - 1].ends_phrase && end > now(self) / 2 ? word : after_phrase;
        }
    }
    return after_phrase ? after_phrase : last;
}

/* Forgets what came before the reading, or else hands over as much as has been read. */
static bool make_space(pron_tracker *self, pron_handover *handover) {
    uint32_t slots = pron_trace_so_far(&self->search, 1), word = word_to_split_at(self, slots);
    uint32_t lead_in = before(self, start_of(self, 0, slots, now(self)), LEAD_IN_MS);
    bool has_begun = pron_gain_of(&self->search) >= LEAST_GAIN;
    self->is_paused = true;
    if (!has_begun && holds_speech(self, now(self)) && switch_sentence(self, now(self)))
        return false;
    if (!has_begun || lead_in >= steps_in(self, LEAD_IN_MS) || !word) {
        self->spent_steps =
            has_begun && lead_in && lead_in < now(self) / 2 ? lead_in : (now(self) + 1) / 2;
        return false;
    }
    const pron_script_word *first_unread = &script_of(self)->words[word];
    self->spent_steps = end_of(self, first_unread->first_slot);
    uint32_t limit = start_of(self, first_unread->first_slot, slots, now(self));
    *handover = (pron_handover){self->sentence, self->start, self->start + first_unread->text_start,
                                extend(self, &self->spent_steps, limit)};
    self->start = handover->end;
    self->first_word += word;
    return true;
}

static void update_progress(pron_tracker *self) {
    const pron_listener *listener = self->search.listener;
    for (; self->seen_steps < now(self); self->seen_steps++) {
        int32_t level_db_q8 = pron_step_db_q8(utterance_of(self), self->seen_steps);
        bool is_spoken = is_speech(self, self->seen_steps);
        self->peak_db_q8 = pron_max(self->peak_db_q8, is_spoken ? level_db_q8 : INT16_MIN);
        self->span_speech += is_spoken;
        self->quiet_steps =
            is_spoken && level_db_q8 > self->peak_db_q8 - FAINT_DB_Q8 ? 0 : self->quiet_steps + 1;
    }
    uint32_t reached = pron_search_of(&self->search)->slots_reached,
             pause_ms = listener->to.pause_ms ? listener->to.pause_ms : USUAL_PAUSE_MS;
    self->progress.started |= listener->progress.started;
    if (self->progress.started && reached)
        self->progress.word = (int32_t)self->first_word + script_of(self)->slots[reached - 1].word;
    self->progress.finished =
        self->progress.started
            ? self->quiet_steps >= steps_in(self, self->has_read_the_end ? HOLD_MS : pause_ms)
            : listener->progress.finished;
}

/* With space left for what the front end still holds when the audio ends. */
static bool is_full(const pron_tracker *self) {
    return utterance_of(self)->track.frame_count + PRON_DELAY_FRAMES + 2 >=
           self->search.listener->to.max_frames;
}

bool pron_tracker_watch(pron_tracker *self, pron_handover *handover) {
    if (self->seen_steps == now(self) && !(is_full(self) && now(self)))
        return false;
    update_progress(self);
    if (is_past_the_end(self) && end_sentence(self, handover, is_full(self) ? 0 : HOLD_MS))
        return true;
    if (!self->is_paused && self->span_speech >= steps_in(self, SPAN_MS) &&
        check_span(self, handover, false))
        return true;
    if (self->is_paused && !self->spent_steps)
        pron_tracker_resume(self);
    return !self->is_paused && is_full(self) && make_space(self, handover);
}

/* Each turn forgets some steps, but for a switch of sentence, and two in a row are the most. */
bool pron_tracker_flush(pron_tracker *self, pron_handover *handover) {
    for (uint32_t turns = 0; turns < 8; turns++) {
        pron_tracker_resume(self);
        update_progress(self);
        bool has_moved_on = pron_search_of(&self->search)->slots_reached > self->own_slots;
        if (has_moved_on ? end_sentence(self, handover, 0) : check_span(self, handover, true))
            return true;
        if (self->is_paused)
            continue;
        bool is_read = pron_gain_of(&self->search) >= LEAST_GAIN || is_attempt(self, now(self)) ||
                       (is_past_the_end(self) && pron_gain_of(&self->search) > 0);
        if (!is_read && holds_speech(self, now(self)) && switch_sentence(self, now(self)))
            continue;
        if (!is_read || now(self) < 2)
            break;
        if (hand_over(self, handover, now(self), self->sentence + 1, now(self)))
            return true;
    }
    return false;
}
