#include "frontend/contour.h"

#include "frontend/level.h"

#define OCTAVE_ST_Q8 (12 * 256)

/* Costs are in units of correlation. */
#define VOICING_THRESHOLD_Q12 1900
#define VOICING_CHANGE_Q12 1200
#define JUMP_PER_OCTAVE_Q12 6000
#define FREE_GLIDE_ST_Q8 200
#define LOWER_PER_OCTAVE_Q12 200
#define CLEAR_STRENGTH_Q12 3300

/* Levels below the loudest frame so far, which until the speaker starts is a guess. */
#define QUIET_DB_Q8 (20 * 256)
#define QUIET_PER_DB_Q12 100
#define SILENT_DB_Q8 (40 * 256)
#define LOUDEST_GUESS_DB_Q8 (-35 * 256)
#define GUESS_OVER_QUIETEST_DB_Q8 (32 * 256)
#define LOWEST_TONE_ST_Q8 (99 * 256)
#define TONE_WAVER_ST_Q8 3
#define KNOCK_FRAMES 6
#define KNOCK_OVER_DB_Q8 (10 * 256)

/* The speaker's usual pitch is the mean of their clear frames. */
#define USUAL_RANGE_ST_Q8 (6 * 256)
#define UNUSUAL_PER_OCTAVE_Q12 600
#define USUAL_KNOWN_FRAMES 4
#define USUAL_TRUST_FRAMES 20
#define USUAL_MEMORY_FRAMES 200
#define FORMANT_ABOVE_ST_Q8 (16 * 256)
#define FORMANT_STRENGTH_Q12 3700

#define BACKGROUND_LIMIT_DB_Q8 (-33 * 256)
#define BACKGROUND_MARGIN_DB_Q8 (3 * 256)
#define BACKGROUND_FRAMES 12

void pron_contour_init(pron_contour *self, pron_arena *arena, uint32_t lag) {
    uint32_t size = 1;
    while (size <= lag || size <= KNOCK_FRAMES + 1)
        size *= 2;
    *self = (pron_contour){.frames = PRON_TAKE(arena, pron_contour_frame, size),
                           .frame_mask = size - 1,
                           .loudest_db_q8 = PRON_LEVEL_FLOOR_DB_Q8,
                           .background_db_q8 = PRON_DIGITAL_SILENCE_DB_Q8};
}

static pron_contour_frame *frame_at(const pron_contour *self, uint32_t frame) {
    return self->frames + (frame & self->frame_mask);
}

static bool is_mains_harmonic(int32_t pitch_st_q8) {
    /* 60, 100, 120, 150, 180, 200, 240, 250 and 300 Hz */
    static const int16_t HARMONICS_ST_Q8[] = {18146, 20410, 21218, 22207, 23015,
                                              23482, 24290, 24471, 25279};
    for (uint32_t i = 0; i < sizeof HARMONICS_ST_Q8 / sizeof *HARMONICS_ST_Q8; i++)
        if (pron_abs(pitch_st_q8 - HARMONICS_ST_Q8[i]) < 64)
            return true;
    return false;
}

/* The background is the quietest thing in a recording and holds its level. Unlike a held vowel, it
 * has no clear pitch, or one of the mains. */
static void listen_to_background(pron_contour *self, const pron_periods *periods) {
    int32_t level_db_q8 = periods->level_db_q8;
    /* The first frames' filters are still filling. */
    if (level_db_q8 > PRON_DIGITAL_SILENCE_DB_Q8 && self->frame_count > 1)
        self->quietest_db_q8 = pron_min(self->quietest_db_q8, level_db_q8);
    if (self->quietest_db_q8 < self->background_db_q8 - 5 * BACKGROUND_MARGIN_DB_Q8)
        self->background_db_q8 = PRON_DIGITAL_SILENCE_DB_Q8;
    if (pron_abs(level_db_q8 - self->steady_db_q8) > BACKGROUND_MARGIN_DB_Q8) {
        self->steady_frames = 0;
        self->steady_db_q8 = level_db_q8;
    }
    if (level_db_q8 > BACKGROUND_LIMIT_DB_Q8 ||
        level_db_q8 > self->quietest_db_q8 + 2 * BACKGROUND_MARGIN_DB_Q8)
        return;
    const pron_period *best = periods->candidates;
    self->steady_frames += periods->count == 0 || best->strength_q12 < CLEAR_STRENGTH_Q12 ||
                           is_mains_harmonic(best->pitch_st_q8);
    if (self->steady_frames == BACKGROUND_FRAMES)
        self->background_db_q8 =
            pron_max(self->background_db_q8, self->steady_db_q8 + BACKGROUND_MARGIN_DB_Q8);
}

/* A beep or a note of music holds a high pitch more exactly than a voice can. */
static bool is_tone(const pron_contour *self, uint32_t frame) {
    const pron_periods *now = &frame_at(self, frame)->periods,
                       *before = &frame_at(self, frame - 1)->periods;
    return frame && now->count && before->count &&
           now->candidates[0].pitch_st_q8 >= LOWEST_TONE_ST_Q8 &&
           pron_abs(now->candidates[0].pitch_st_q8 - before->candidates[0].pitch_st_q8) <=
               TONE_WAVER_ST_Q8;
}

/* A knock on the microphone is over too soon to count. */
static void follow_loudest(pron_contour *self, int32_t level_db_q8) {
    if (self->frame_count < KNOCK_FRAMES || is_tone(self, self->frame_count) ||
        is_tone(self, self->frame_count - KNOCK_FRAMES))
        return;
    int32_t earlier_db_q8 = frame_at(self, self->frame_count - KNOCK_FRAMES)->periods.level_db_q8;
    int32_t held_db_q8 = pron_min(level_db_q8, earlier_db_q8 + KNOCK_OVER_DB_Q8);
    self->loudest_db_q8 = pron_max(self->loudest_db_q8, held_db_q8);
}

static int32_t per_octave(int32_t interval_st_q8, int32_t cost_q12) {
    return (int32_t)((uint32_t)(pron_max(interval_st_q8, 0) * cost_q12) / OCTAVE_ST_Q8);
}

static int32_t candidate_cost_q12(const pron_contour *self, const pron_periods *periods,
                                  uint32_t state) {
    const pron_period *candidate = periods->candidates + state;
    int32_t guess_db_q8 =
        pron_min(LOUDEST_GUESS_DB_Q8, self->quietest_db_q8 + GUESS_OVER_QUIETEST_DB_Q8);
    int32_t quiet_db_q8 =
        pron_max(self->loudest_db_q8, guess_db_q8) - QUIET_DB_Q8 - periods->level_db_q8;
    int32_t unusual_st_q8 =
        pron_abs(candidate->pitch_st_q8 - self->usual_st_q8) - USUAL_RANGE_ST_Q8;
    int32_t trust = pron_min(self->usual_weight, USUAL_TRUST_FRAMES);
    /* Every multiple of a period correlates as well as the period does. */
    int32_t lower_st_q8 = periods->candidates[0].pitch_st_q8 - candidate->pitch_st_q8;
    return VOICING_THRESHOLD_Q12 - candidate->strength_q12 +
           pron_max(quiet_db_q8, 0) * QUIET_PER_DB_Q12 / 256 +
           lower_st_q8 * LOWER_PER_OCTAVE_Q12 / OCTAVE_ST_Q8 +
           per_octave(unusual_st_q8, UNUSUAL_PER_OCTAVE_Q12 * trust / USUAL_TRUST_FRAMES);
}

static int32_t transition_cost_q12(const pron_periods *before, uint32_t from,
                                   const pron_periods *after, uint32_t to) {
    bool was_voiced = from < before->count, is_voiced = to < after->count;
    if (!was_voiced || !is_voiced)
        return was_voiced == is_voiced ? 0 : VOICING_CHANGE_Q12;
    int32_t step_st_q8 = after->candidates[to].pitch_st_q8 - before->candidates[from].pitch_st_q8;
    return per_octave(pron_abs(step_st_q8) - FREE_GLIDE_ST_Q8, JUMP_PER_OCTAVE_Q12);
}

void pron_contour_add(pron_contour *self, const pron_periods *periods) {
    static const pron_periods SILENCE;
    const pron_periods *before =
        self->frame_count ? &frame_at(self, self->frame_count - 1)->periods : &SILENCE;
    pron_contour_frame *frame = frame_at(self, self->frame_count);
    frame->periods = *periods;
    follow_loudest(self, periods->level_db_q8);
    listen_to_background(self, periods);

    int32_t costs_q12[PRON_CONTOUR_STATES], least_q12 = INT32_MAX;
    for (uint32_t to = 0; to <= periods->count; to++) {
        int32_t best = INT32_MAX; /* the cost, then the state in three bits */
        for (uint32_t from = 0; from <= before->count; from++) {
            int32_t cost_q12 = self->costs_q12[from];
            /* A tightly cut recording starts in mid-vowel. */
            if (self->frame_count)
                cost_q12 += transition_cost_q12(before, from, periods, to);
            best = pron_min(best, cost_q12 * 8 + (int32_t)from);
        }
        frame->previous_states[to] = (uint8_t)(best & 7);
        costs_q12[to] =
            (best >> 3) + (to < periods->count ? candidate_cost_q12(self, periods, to) : 0);
        least_q12 = pron_min(least_q12, costs_q12[to]);
    }
    for (uint32_t state = 0; state <= periods->count; state++)
        self->costs_q12[state] = costs_q12[state] - least_q12;
    self->frame_count++;
}

static int32_t median_of_three(int32_t a, int32_t b, int32_t c) {
    return pron_max(pron_min(a, b), pron_min(pron_max(a, b), c));
}

/* Of the five frames, or of the middle three at the edge of a voiced stretch. */
static int16_t smoothed(const int16_t st_q8[5]) {
    if (!st_q8[1] || !st_q8[2] || !st_q8[3])
        return st_q8[1] || st_q8[3] ? st_q8[2] : 0;
    if (!st_q8[0] || !st_q8[4])
        return (int16_t)median_of_three(st_q8[1], st_q8[2], st_q8[3]);
    int32_t low = pron_max(pron_min(st_q8[0], st_q8[1]), pron_min(st_q8[3], st_q8[4]));
    int32_t high = pron_min(pron_max(st_q8[0], st_q8[1]), pron_max(st_q8[3], st_q8[4]));
    return (int16_t)median_of_three(low, st_q8[2], high);
}

static int16_t pitch_in_state(const pron_contour *self, const pron_periods *periods,
                              uint32_t state) {
    if (state >= periods->count || periods->level_db_q8 <= self->background_db_q8 ||
        periods->level_db_q8 <= self->loudest_db_q8 - SILENT_DB_Q8)
        return 0;
    /* In creak, the first formant can pass for a weak pitch far above the speaker's. */
    const pron_period *period = periods->candidates + state;
    bool is_formant = self->usual_weight >= USUAL_KNOWN_FRAMES &&
                      period->strength_q12 < FORMANT_STRENGTH_Q12 &&
                      period->pitch_st_q8 > self->usual_st_q8 + FORMANT_ABOVE_ST_Q8;
    return is_formant ? 0 : period->pitch_st_q8;
}

pron_period pron_contour_decide(pron_contour *self, uint32_t frame) {
    int16_t around_st_q8[5] = {self->decided_st_q8[0], self->decided_st_q8[1], 0, 0, 0};
    uint32_t state = 0;
    while (self->costs_q12[state] > 0)
        state++;
    for (uint32_t at = self->frame_count - 1; at > frame; at--) {
        const pron_contour_frame *later = frame_at(self, at);
        if (at - frame <= 2)
            around_st_q8[2 + at - frame] = pitch_in_state(self, &later->periods, state);
        state = later->previous_states[state];
    }
    const pron_periods *periods = &frame_at(self, frame)->periods;
    around_st_q8[2] = pitch_in_state(self, periods, state);
    self->decided_st_q8[0] = around_st_q8[1];
    self->decided_st_q8[1] = around_st_q8[2];

    pron_period chosen = {smoothed(around_st_q8), 0};
    if (periods->count > 0)
        chosen.strength_q12 = periods->candidates[state < periods->count ? state : 0].strength_q12;
    if (chosen.pitch_st_q8 && chosen.strength_q12 > CLEAR_STRENGTH_Q12 && !is_tone(self, frame)) {
        self->usual_weight += self->usual_weight < USUAL_MEMORY_FRAMES;
        self->usual_st_q8 += (chosen.pitch_st_q8 - self->usual_st_q8) / self->usual_weight;
    }
    return chosen;
}
