/* What the front end gives for every frame of audio. */
#ifndef PRON_FRONTEND_FRAME_H
#define PRON_FRONTEND_FRAME_H

#include <stdint.h>

#include "base/sizes.h"

#define PRON_CEPSTRA 13
/* Frames are held this long: the pitch tracker and the running mean and peak see that far ahead. */
#define PRON_DELAY_FRAMES 16

/* A frame is an int16 array: these values, then the acoustic model's features. */
enum {
    PRON_FRAME_LEVEL_DB_Q8, /* power without DC; 0 is a full-scale square wave, -100 the floor */
    PRON_FRAME_PITCH_ST_Q8, /* semitones above 1 Hz; 0 where unvoiced */
    PRON_FRAME_VOICING_Q8,  /* periodicity, 0 to 255, also where unvoiced */
    PRON_FRAME_CLIPPED,     /* how many of the frame's new samples are at full scale */
    PRON_FRAME_FEATURES
};

/* The first three of those over a whole recording. */
typedef struct pron_track {
    int16_t *level_db_q8;
    int16_t *pitch_st_q8;
    uint8_t *voicing_q8;
    uint32_t frame_count;
} pron_track;

/* A spoken syllable in frames: start <= nucleus_start < nucleus_end <= end <= frame_count. */
typedef struct pron_syllable_span {
    uint16_t start, nucleus_start, nucleus_end, end;
    uint8_t nucleus; /* the phone of its vowel or final */
} pron_syllable_span;

#endif
