#include "align/listener.h"

#include "align/refusal.h"
#include "base/fixed.h"
#include "base/memory.h"

#define STARTED_AFTER_MS 100
/* How long after the last speech the speaker has stopped, counted in the caller's audio. */
#define QUIET_AFTER_TEXT_MS 450
#define QUIET_AFTER_FREE_SPEECH_MS 1200
#define QUIET_INSIDE_TEXT_MS 3000
#define LONGEST_HESITATION_MS 900
#define SOFT_ENDING_MS 200
#define LEAD_IN_MS 200 /* is kept before the first speech */
#define FOLLOWING_GAIN (10 * PRON_COSTS_PER_NAT)
#define FOLLOWING_STEP_GAIN (PRON_COSTS_PER_NAT / 2)
#define NEARLY_COMPLETE_COST (8 * PRON_COSTS_PER_NAT)
#define UNCLIPPED_DB_Q8 (-20 * 256)

void pron_listener_begin(pron_listener *self, const pron_listening *to) {
    *self = (pron_listener){.to = *to,
                            .progress = {.word = PRON_NONE},
                            .wait_steps = pron_ms_to_steps(to->utterance, to->wait_ms)};
    pron_learner_init(&self->learner, to->usual_peak_db_q8);
}

static const pron_search *leading_search(const pron_listener *self) {
    const pron_search *best = &self->to.choices[0].search;
    for (uint32_t i = 1; i < self->to.text_count; i++) {
        const pron_search *search = &self->to.choices[i].search;
        if (search->best_cost < best->best_cost)
            best = search;
    }
    return best;
}

static void search_from(pron_listener *self, uint32_t start) {
    const pron_trellis *trellis = &self->to.utterance->trellis;
    /* Of several choices only the costs are kept; the winner is searched again at the end. */
    for (uint32_t i = 0; i < self->to.text_count; i++)
        pron_search_run(&self->to.choices[i].search, trellis, 0,
                        self->to.choices[i].graph.script.slot_count, start, trellis->step_count,
                        false, self->to.text_count == 1 ? self->to.links : NULL, NULL);
    self->first_step = start;
    self->is_stale = start > 0;
    self->speech_steps = pron_speech_between(self->to.utterance, start, trellis->step_count);
    self->progress.word = PRON_NONE;
}

/* The first step worth keeping. */
static uint32_t lead_in(const pron_listener *self) {
    uint32_t onset = pron_learner_onset(&self->learner, self->to.utterance);
    return (uint32_t)pron_max(
        (int32_t)onset - (int32_t)pron_ms_to_steps(self->to.utterance, LEAD_IN_MS), 0);
}

/* A louder voice has come. If none of the speech so far was its own, the search starts afresh. */
static void reconsider(pron_listener *self) {
    if (!pron_sort_steps(&self->learner, self->to.utterance))
        return;
    self->is_stale = true;
    uint32_t start = lead_in(self);
    if (self->learner.others_steps && start > self->first_step) {
        search_from(self, start);
        self->turn_steps = self->speech_steps;
    }
}

static bool is_waiting(const pron_listener *self) {
    return self->forgotten_steps + self->to.utterance->trellis.step_count < self->wait_steps;
}

/* The front end and the acoustic model lag behind the audio. Of that lag, the levels of the frames
 * that have no step yet are known, and only the front end's part must be taken on trust. */
static uint32_t quiet_ms(const pron_listener *self) {
    const pron_utterance *utterance = self->to.utterance;
    uint32_t first = pron_step_to_frame(utterance, utterance->trellis.step_count),
             frames = self->quiet_steps * utterance->trellis.frames_per_step;
    if (!frames)
        return 0;
    for (uint32_t frame = first; frame < utterance->track.frame_count; frame++, frames++)
        if (pron_is_loud(&self->learner, utterance->track.level_db_q8[frame]))
            return (uint32_t)pron_steps_to_ms(utterance, self->quiet_steps);
    return (uint32_t)pron_frames_to_ms(utterance, frames + PRON_DELAY_FRAMES);
}

static bool may_be_bystander(const pron_listener *self) {
    return pron_may_be_bystander(&self->learner, self->to.utterance, self->speech_steps);
}

/* Whether a path explains the speech clearly better than no text does. */
static bool follows_text(const pron_listener *self, const pron_search *search, int32_t cost) {
    return search->textless_cost - cost >=
           pron_max(FOLLOWING_GAIN, FOLLOWING_STEP_GAIN * (int32_t)self->speech_steps);
}

/* Until the learner has spoken, the loudest voice is someone else's. Theirs follows the text, or
 * else takes a turn: it says no more than an attempt would, and stops. */
static bool is_the_learner(const pron_listener *self) {
    const pron_utterance *utterance = self->to.utterance;
    if (self->speech_steps < pron_ms_to_steps(utterance, STARTED_AFTER_MS))
        return false;
    if (!is_waiting(self))
        return true;
    bool is_near = !pron_may_be_bystander(&self->learner, utterance, 0);
    if (!self->to.text_count)
        return is_near || quiet_ms(self) >= QUIET_AFTER_FREE_SPEECH_MS;
    const pron_search *search = leading_search(self);
    if (follows_text(self, search, search->best_cost))
        return true;
    bool is_voice = self->learner.voiced_db_q8 != PRON_NO_LEVEL ||
                    pron_listener_asks(self) == PRON_ASKS_CONSONANTS;
    bool is_brief = pron_steps_to_ms(utterance, self->turn_steps) <=
                    2 * pron_longest_attempt_ms(&search->graph->script);
    /* The acoustic model hears much of a faint talker as silence, so the level must drop too. */
    bool has_stopped =
        quiet_ms(self) >= 2 * QUIET_AFTER_TEXT_MS &&
        self->learner.faint_steps >= pron_ms_to_steps(utterance, QUIET_AFTER_TEXT_MS);
    return has_stopped && (is_near || (is_voice && is_brief));
}

/* The try ends soon only once the learner is known to have read the text. */
static uint32_t patience_ms(const pron_listener *self) {
    if (!self->to.text_count)
        return self->to.pause_ms ? self->to.pause_ms : QUIET_AFTER_FREE_SPEECH_MS;
    const pron_search *search = leading_search(self);
    int32_t completed_cost = pron_search_completed_cost(search);
    uint32_t pause_ms = self->to.pause_ms ? self->to.pause_ms : QUIET_INSIDE_TEXT_MS;
    if (completed_cost > search->best_cost + NEARLY_COMPLETE_COST || may_be_bystander(self))
        return pause_ms;
    bool may_hesitate =
        self->speech_steps <= pron_ms_to_steps(self->to.utterance, LONGEST_HESITATION_MS) &&
        !pron_has_company(&self->learner, self->to.utterance) &&
        !follows_text(self, search, completed_cost);
    return may_hesitate ? (uint32_t)pron_max((int32_t)pause_ms / 2, QUIET_AFTER_TEXT_MS)
                        : QUIET_AFTER_TEXT_MS;
}

static void update_progress(pron_listener *self, uint32_t step) {
    const pron_utterance *utterance = self->to.utterance;
    bool is_speech = pron_speech_between(utterance, step, step + 1) &&
                     self->learner.faint_steps <= pron_ms_to_steps(utterance, SOFT_ENDING_MS);
    if (self->quiet_steps >= pron_ms_to_steps(utterance, QUIET_INSIDE_TEXT_MS) && is_speech)
        self->turn_steps = 0;
    self->speech_steps += is_speech;
    self->turn_steps += is_speech;
    self->quiet_steps = is_speech ? 0 : self->quiet_steps + 1;
    self->has_learner = is_the_learner(self);
    if (!self->has_learner) {
        self->progress.finished = self->wait_steps && !is_waiting(self);
        return;
    }
    const pron_search *search = leading_search(self);
    int32_t word = self->to.text_count && search->slots_reached
                       ? search->graph->script.slots[search->slots_reached - 1].word
                       : PRON_NONE;
    /* However softly, they are still reading. */
    if (word > self->progress.word && self->progress.word != PRON_NONE)
        self->quiet_steps = 0;
    self->progress.word = pron_max(self->progress.word, word);
    self->progress.started = true;
    pron_listener_check_quiet(self);
}

void pron_listener_check_quiet(pron_listener *self) {
    if (self->has_learner)
        self->progress.finished = quiet_ms(self) >= patience_ms(self);
}

pron_asked pron_listener_asks(const pron_listener *self) {
    pron_asked most = PRON_ASKS_WORDS;
    for (uint32_t i = 0; i < self->to.text_count; i++) {
        pron_asked asked =
            pron_what_is_asked(&self->to.choices[i].graph.script, self->to.utterance->inventory);
        if (asked == PRON_ASKS_WORDS)
            return asked;
        most = asked > most ? asked : most;
    }
    return most;
}

static void add_step(pron_listener *self, const int32_t *log_scores_q8) {
    pron_utterance *utterance = self->to.utterance;
    uint32_t step = utterance->trellis.step_count;
    pron_trellis_append(&utterance->trellis, log_scores_q8, utterance->hmms->acoustic_scale_q8);
    if (!self->to.is_network)
        pron_mend_digital_silence(utterance, step);
    pron_mend_lone_sound(utterance, step, pron_listener_asks(self));
    bool is_louder = pron_learner_follow(&self->learner, self->to.utterance);
    for (uint32_t i = 0; i < self->to.text_count; i++)
        pron_search_step(&self->to.choices[i].search, &self->to.utterance->trellis, step);
    if (is_louder)
        reconsider(self);
    update_progress(self, step);
}

void pron_listener_take_step(pron_listener *self, const int32_t *log_scores_q8) {
    while (pron_pacer_next(&self->pacer))
        add_step(self, log_scores_q8);
    add_step(self, log_scores_q8);
}

void pron_listener_catch_up(pron_listener *self) {
    int32_t word = self->progress.word;
    /* A tightly cut recording shows its floor only at the end. */
    pron_asked asked = pron_listener_asks(self);
    for (uint32_t step = 0; step < self->to.utterance->trellis.step_count; step++)
        self->is_stale |= pron_mend_lone_sound(self->to.utterance, step, asked);
    self->is_stale |= pron_set_noises_aside(&self->learner, self->to.utterance);
    if (pron_sort_steps(&self->learner, self->to.utterance) || self->is_stale)
        search_from(self, 0);
    self->progress.word = word;
}

void pron_listener_forget(pron_listener *self, uint32_t steps) {
    pron_utterance *utterance = self->to.utterance;
    pron_trellis *trellis = &utterance->trellis;
    pron_track *track = &utterance->track;
    uint32_t frames = steps * trellis->frames_per_step;
    PRON_ASSERT(steps && steps <= trellis->step_count && frames <= track->frame_count);
    pron_trellis_drop(trellis, steps);
    pron_drop_front(trellis->owners, sizeof *trellis->owners, steps,
                    (track->frame_count + trellis->frames_per_step - 1) / trellis->frames_per_step);
    pron_drop_front(track->level_db_q8, sizeof *track->level_db_q8, frames, track->frame_count);
    pron_drop_front(track->pitch_st_q8, sizeof *track->pitch_st_q8, frames, track->frame_count);
    pron_drop_front(track->voicing_q8, sizeof *track->voicing_q8, frames, track->frame_count);
    if (utterance->cepstra)
        pron_drop_front(utterance->cepstra, PRON_CEPSTRA * sizeof *utterance->cepstra, frames,
                        track->frame_count);
    track->frame_count -= frames;
    self->forgotten_steps += steps;
    utterance->origin_ms =
        pron_narrow32((int64_t)self->forgotten_steps * pron_step_us(utterance) / 1000);
    self->learner.faint_steps =
        (uint32_t)pron_min((int32_t)self->learner.faint_steps, (int32_t)trellis->step_count);
    pron_sort_steps(&self->learner, utterance);
    if (utterance->peak_db_q8 < UNCLIPPED_DB_Q8)
        utterance->clipped_samples = 0;
    search_from(self, 0);
}

/* Forgets the oldest steps, if they were only waiting. */
static bool make_space(pron_listener *self) {
    /* Half at a time, so that the background can still be heard before the learner. */
    int32_t half = (int32_t)self->to.utterance->trellis.step_count / 2;
    int32_t steps = pron_min((int32_t)lead_in(self), half);
    if (!steps && is_waiting(self) && !self->has_learner)
        steps = half;
    steps = pron_min(steps, (int32_t)(self->wait_steps - self->forgotten_steps));
    if (steps)
        pron_listener_forget(self, (uint32_t)steps);
    return steps > 0;
}

bool pron_listener_take_frame(pron_listener *self, const int16_t *frame) {
    pron_utterance *utterance = self->to.utterance;
    pron_track *track = &utterance->track;
    if (track->frame_count == self->to.max_frames && !self->is_full)
        self->is_full = !make_space(self);
    if (self->is_full) {
        self->progress.finished = true;
        return false;
    }
    uint32_t index = track->frame_count++;
    /* Frames from another device are input like any other. */
    track->level_db_q8[index] =
        (int16_t)pron_clamp(frame[PRON_FRAME_LEVEL_DB_Q8], -100 * 256, 6 * 256);
    track->pitch_st_q8[index] = (int16_t)pron_max(frame[PRON_FRAME_PITCH_ST_Q8], 0);
    track->voicing_q8[index] = (uint8_t)pron_clamp(frame[PRON_FRAME_VOICING_Q8], 0, 255);
    utterance->peak_db_q8 = pron_max(utterance->peak_db_q8, track->level_db_q8[index]);
    utterance->floor_db_q8 = pron_min(utterance->floor_db_q8, track->level_db_q8[index]);
    utterance->clipped_samples += (uint32_t)pron_max(frame[PRON_FRAME_CLIPPED], 0);
    pron_learner_hear(&self->learner, utterance);
    return true;
}
