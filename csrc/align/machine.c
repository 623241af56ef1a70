#include "align/machine.h"

#include "base/fixed.h"
#include "frontend/level.h"

#define HELD_LEVEL_US 80000
#define HELD_LEVEL_DB_Q8 16
#define HELD_PITCH_US 120000
#define HELD_PITCH_ST_Q8 8
#define LOWEST_NOTE_ST_Q8 (99 * 256) /* 304 Hz: a synthesized voice may hold a lower one */
#define ONSET_US 30000
#define RINGING_US 200000
#define RINGING_DB_Q8 (12 * 256)
#define SWELL_DB_Q8 (3 * 256)

/* Whether the last values lie within so narrow a range. */
static bool is_held(const int16_t *values, uint32_t count, uint32_t length, int32_t range) {
    int32_t low = INT16_MAX, high = INT16_MIN;
    if (count < length)
        return false;
    for (uint32_t i = count - length; i < count && high - low <= range; i++) {
        low = pron_min(low, values[i]);
        high = pron_max(high, values[i]);
    }
    return high - low <= range;
}

static uint32_t held_frames(const pron_utterance *utterance) {
    const pron_track *track = &utterance->track;
    uint32_t count = track->frame_count, length = HELD_PITCH_US / utterance->frame_us + 1;
    if (track->pitch_st_q8[count - 1] >= LOWEST_NOTE_ST_Q8 &&
        is_held(track->pitch_st_q8, count, length, HELD_PITCH_ST_Q8))
        return length;
    length = HELD_LEVEL_US / utterance->frame_us + 1;
    return is_held(track->level_db_q8, count, length, HELD_LEVEL_DB_Q8) ? length : 0;
}

uint32_t pron_machine_frames(pron_machine *self, const pron_utterance *utterance) {
    uint32_t count = utterance->track.frame_count;
    int16_t level_db_q8 = utterance->track.level_db_q8[count - 1];
    uint32_t held = level_db_q8 > PRON_DIGITAL_SILENCE_DB_Q8 ? held_frames(utterance) : 0;
    if (held) {
        *self = (pron_machine){level_db_q8, (uint16_t)(RINGING_US / utterance->frame_us)};
        return (uint32_t)pron_min((int32_t)(held + ONSET_US / utterance->frame_us), (int32_t)count);
    }
    bool rings = self->frames_left && level_db_q8 <= self->level_db_q8 + SWELL_DB_Q8 &&
                 level_db_q8 >= self->level_db_q8 - RINGING_DB_Q8;
    self->frames_left = rings ? (uint16_t)(self->frames_left - 1) : 0;
    return rings;
}
