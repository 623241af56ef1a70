/* How the reading went, once the path is settled: the syllables spoken, and what lay between. */
#ifndef PRON_ALIGN_OUTLINE_H
#define PRON_ALIGN_OUTLINE_H

#include "align/insertions.h"

typedef struct pron_spoken {
    const pron_script_syllable *source;
    uint16_t word, slot; /* in the script */
    uint16_t first_segment;
} pron_spoken;

typedef struct pron_outline {
    pron_status status;
    pron_spoken *spoken;
    pron_syllable_span *spans; /* of the spoken syllables */
    pron_extra_speech *insertions;
    pron_pause *pauses;
    uint32_t spoken_count, insertion_count, max_insertions, pause_count;
    uint32_t spoken_slots;
    int32_t speaking_ms;  /* in the text's own sounds */
    int32_t faltering_ms; /* in insertions and long pauses */
    int32_t inserted_ms;
    bool is_whispered; /* the vowels have no pitch to judge tones by */
} pron_outline;

uint32_t pron_most_insertions(uint32_t max_ms);
/* `bounds` holds the largest counts of any script that may be outlined. */
void pron_outline_create(pron_outline *outline, pron_arena *arena, const pron_script *bounds,
                         uint32_t max_ms);
/* Sets all but the status. Without a search, no insertions are looked for. */
void pron_outline_trace(pron_outline *outline, const pron_utterance *utterance, pron_search *search,
                        pron_recogniser *recogniser, int32_t long_pause_ms);

/* In the readings on the path, spoken or not. */
uint32_t pron_word_syllable_count(const pron_utterance *utterance, uint32_t word);

/* The end of the run of spoken syllables, from `first`, that belong to one word. */
static inline uint32_t pron_end_of_word(const pron_outline *outline, uint32_t first) {
    uint32_t end = first + 1;
    while (end < outline->spoken_count && outline->spoken[end].word == outline->spoken[first].word)
        end++;
    return end;
}

/* Whether it is judged as one of the language's syllables, and not phone by phone. */
static inline bool pron_is_whole_syllable(const pron_spoken *spoken) {
    return PRON_HAS_MANDARIN && spoken->source->entry != PRON_NO_SYLLABLE;
}

static inline uint32_t pron_end_segment(const pron_spoken *spoken) {
    return (uint32_t)spoken->first_segment + spoken->source->phone_count;
}

#endif
