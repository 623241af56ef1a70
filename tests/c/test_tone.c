/* The pitch contour: octave jumps, gaps, the Legendre fit, and any track without overflow. */
#include "base/fixed.h"
#include "check.h"
#include "evidence/tone_cues.h"

#define FRAMES 300
#define SEMITONE 256

static int16_t level[FRAMES], pitch[FRAMES];
static uint8_t voicing[FRAMES];
static const pron_track track = {level, pitch, voicing, FRAMES};

/* From 96 semitones, down by one every `frames_per_semitone`. */
static void fall(int frames_per_semitone) {
    for (int frame = 0; frame < FRAMES; frame++) {
        level[frame] = -20 * 256;
        pitch[frame] = (int16_t)(96 * SEMITONE - frame * SEMITONE / frames_per_semitone);
        voicing[frame] = 240;
    }
}

static void check_fall_of_eight_semitones(uint16_t frames) {
    const pron_syllable_span span = {0, 0, frames, frames, 1};
    pron_tone_contour contour;
    int32_t terms[PRON_LEGENDRE_TERMS];
    pron_contour_trace(&contour, &track, &span);
    pron_contour_legendre(&contour, terms);
    CHECK(pron_abs(terms[0] - 92 * SEMITONE) < SEMITONE / 5);
    CHECK(pron_abs(terms[1] + 4 * SEMITONE) < SEMITONE / 10);
    CHECK(pron_abs(terms[2]) < SEMITONE / 10 && pron_abs(terms[3]) < SEMITONE / 10);
}

static void test_jumps_and_gaps_leave_the_fit_alone(void) {
    fall(4);
    check_fall_of_eight_semitones(32);
    pitch[0] += 12 * SEMITONE;
    pitch[14] = pitch[15] = pitch[16] = 0;
    for (int frame = 26; frame < 32; frame++) {
        pitch[frame] -= 12 * SEMITONE;
    }
    check_fall_of_eight_semitones(32);
    fall(32);
    check_fall_of_eight_semitones(256);
}

static void test_a_whisper_has_no_pitch(void) {
    const pron_syllable_span span = {0, 5, 30, 30, 1};
    const pron_pitch_range unknown = {0, 0, 0, 0};
    pron_tone_cues cues;
    fall(4);
    pron_tone_gather(&cues, &track, &span, 1, 0, &unknown, &unknown);
    CHECK(cues.baseline == PRON_TONE_FIXED_PITCH);
    for (int frame = 5; frame < 30; frame++) {
        pitch[frame] = 0;
    }
    pron_tone_gather(&cues, &track, &span, 1, 0, &unknown, &unknown);
    CHECK(cues.baseline == PRON_TONE_NO_PITCH);
}

static void test_any_track_gives_a_sound_contour(void) {
    uint32_t seed = 1;
    for (int round = 0; round < 200; round++) {
        for (int frame = 0; frame < FRAMES; frame++) {
            level[frame] = (int16_t)((int32_t)(check_random(&seed) % 65536) - 32768);
            pitch[frame] = (int16_t)((int32_t)(check_random(&seed) % 65536) - 32768);
            voicing[frame] = (uint8_t)check_random(&seed);
        }
        pron_syllable_span span = {0};
        span.nucleus_start = (uint16_t)(check_random(&seed) % 150);
        span.nucleus_end = (uint16_t)(span.nucleus_start + 1 + check_random(&seed) % 100);
        span.end = (uint16_t)(span.nucleus_end + check_random(&seed) % 50);
        const pron_pitch_range range = {pitch[0], pitch[1], pitch[2], 100};
        pron_tone_cues cues;
        pron_tone_contour contour;
        pron_tone_gather(&cues, &track, &span, 1, 0, &range, &range);
        pron_contour_trace(&contour, &track, &span);
        CHECK(contour.nucleus_start < contour.nucleus_end);
        CHECK(contour.voiced_end <= contour.nucleus_end);
        CHECK(contour.nucleus_end <= PRON_CONTOUR_POINTS);
    }
}

int main(void) {
    test_jumps_and_gaps_leave_the_fit_alone();
    test_a_whisper_has_no_pitch();
    test_any_track_gives_a_sound_contour();
    return check_status();
}
