/* The tone stage over one recording. `track` is three rows: level, pitch and voicing. A span is
 * four frame numbers, and `ranges` the recording's and the speaker's low, median, high, frames. */
#include <stdlib.h>
#include <string.h>

#include "evidence/tone_cues.h"

typedef struct recording {
    pron_track track;
    pron_syllable_span *spans;
    pron_pitch_range ranges[2];
} recording;

static void release(recording *r) {
    free(r->track.voicing_q8);
    free(r->spans);
}

static bool load(recording *r, int16_t *track, int32_t frames, const int32_t *spans, int32_t count,
                 const int32_t *ranges) {
    r->track = (pron_track){track, track + frames, malloc((size_t)frames + 1), (uint32_t)frames};
    r->spans = calloc((size_t)count + 1, sizeof *r->spans);
    bool sound = r->track.voicing_q8 && r->spans && frames <= UINT16_MAX;
    for (int32_t frame = 0; sound && frame < frames; frame++) {
        r->track.voicing_q8[frame] = (uint8_t)track[2 * frames + frame];
    }
    for (int32_t index = 0; sound && index < count; index++) {
        const int32_t *s = spans + 4 * index;
        sound = 0 <= s[0] && s[0] <= s[1] && s[1] < s[2] && s[2] <= s[3] && s[3] <= frames;
        r->spans[index] =
            (pron_syllable_span){(uint16_t)s[0], (uint16_t)s[1], (uint16_t)s[2], (uint16_t)s[3], 0};
    }
    for (int index = 0; index < 2; index++) {
        const int32_t *range = ranges + 4 * index;
        r->ranges[index] = (pron_pitch_range){(int16_t)range[0], (int16_t)range[1],
                                              (int16_t)range[2], (uint32_t)range[3]};
    }
    if (!sound) {
        release(r);
    }
    return sound;
}

/* A row of `rows` is the classifier's inputs, the Legendre terms and the baseline. */
int32_t pron_probe_tone_cues(int16_t *track, int32_t frames, const int32_t *spans, int32_t count,
                             const int32_t *ranges, int16_t *rows) {
    recording r;
    if (!load(&r, track, frames, spans, count, ranges)) {
        return -1;
    }
    for (uint32_t index = 0; index < (uint32_t)count; index++) {
        pron_tone_cues cues;
        pron_tone_gather(&cues, &r.track, r.spans, (uint32_t)count, index, r.ranges, r.ranges + 1);
        memcpy(rows, cues.inputs_q10, sizeof cues.inputs_q10);
        rows += PRON_TONE_INPUTS;
        memcpy(rows, cues.legendre_st_q8, sizeof cues.legendre_st_q8);
        rows += PRON_LEGENDRE_TERMS;
        *rows++ = (int16_t)cues.baseline;
    }
    release(&r);
    return 0;
}

int32_t pron_probe_tone_classify(const void *bytes, int32_t size, int16_t *track, int32_t frames,
                                 const int32_t *spans, int32_t count, const int32_t *ranges,
                                 int32_t gmm_only, int32_t *log_probabilities_q8) {
    pron_container pack;
    pron_tone_model model;
    recording r;
    if (pron_container_open(&pack, bytes, (size_t)size) != PRON_OK ||
        !pron_tone_open(&model, &pack) || !model.present ||
        !load(&r, track, frames, spans, count, ranges)) {
        return -1;
    }
    for (uint32_t index = 0; index < (uint32_t)count; index++) {
        pron_tone_classify(&model, &r.track, r.spans, (uint32_t)count, index, r.ranges,
                           r.ranges + 1, gmm_only, log_probabilities_q8 + PRON_TONES * index);
    }
    release(&r);
    return 0;
}
