#include "align/outline.h"

#include "base/fixed.h"

#define INSERTION_EVERY_MS 700
#define VOWEL_RANGE_DB_Q8 (12 * 256)
#define LEAST_VOICED_PERCENT 25

typedef struct tracer {
    pron_outline *outline;
    const pron_utterance *utterance;
    pron_search *search;
    pron_recogniser *recogniser;
    int32_t long_pause_ms;
    uint32_t segment; /* the next one */
    uint32_t reached; /* the step at which the last thing traced ended */
    bool within_phrase;
} tracer;

uint32_t pron_most_insertions(uint32_t max_ms) {
    return max_ms / INSERTION_EVERY_MS + 2;
}

void pron_outline_create(pron_outline *outline, pron_arena *arena, const pron_script *bounds,
                         uint32_t max_ms) {
    outline->max_insertions = pron_most_insertions(max_ms);
    outline->spoken = PRON_TAKE(arena, pron_spoken, bounds->syllable_count);
    outline->spans = PRON_TAKE(arena, pron_syllable_span, bounds->syllable_count);
    outline->insertions = PRON_TAKE(arena, pron_extra_speech, outline->max_insertions);
    outline->pauses = PRON_TAKE(arena, pron_pause, bounds->slot_count + outline->max_insertions);
}

/* Notes the silence before something that is spoken from `start` to `end`. */
static void move_on(tracer *self, uint32_t start, uint32_t end) {
    pron_outline *outline = self->outline;
    pron_pause pause = {pron_step_time_ms(self->utterance, self->reached),
                        pron_step_time_ms(self->utterance, start)};
    if (self->within_phrase && pause.end_ms - pause.start_ms >= self->long_pause_ms) {
        outline->pauses[outline->pause_count++] = pause;
        outline->faltering_ms += pause.end_ms - pause.start_ms;
    }
    self->reached = end;
}

static void add_insertions(tracer *self, uint32_t gap_end, uint32_t next_word) {
    pron_outline *outline = self->outline;
    pron_extra_speech extra;
    while (self->search && outline->insertion_count < outline->max_insertions &&
           pron_next_insertion(self->utterance, self->reached, gap_end, &extra)) {
        pron_classify_insertion(self->utterance, self->search, self->recogniser, next_word, &extra);
        move_on(self, extra.start, extra.end);
        outline->insertions[outline->insertion_count++] = extra;
        outline->inserted_ms += pron_ms_between(self->utterance, extra.start, extra.end);
        outline->faltering_ms += pron_ms_between(self->utterance, extra.start, extra.end);
    }
}

static pron_syllable_span span_of(const pron_utterance *utterance, const pron_segment *segments,
                                  uint32_t count) {
    const pron_segment *nucleus = segments;
    while (nucleus + 1 < segments + count && !utterance->inventory->phones[nucleus->phone].is_vowel)
        nucleus++;
    return (pron_syllable_span){
        pron_step_to_frame(utterance, segments[0].start),
        pron_step_to_frame(utterance, nucleus->start), pron_step_to_frame(utterance, nucleus->end),
        pron_step_to_frame(utterance, segments[count - 1].end), nucleus->phone};
}

static void add_slot(tracer *self, uint32_t slot) {
    pron_outline *outline = self->outline;
    const pron_utterance *utterance = self->utterance;
    const pron_script *script = &utterance->graph->script;
    pron_visit visit = utterance->path[slot];
    const pron_script_reading *reading = &script->readings[visit.reading];
    move_on(self, visit.start, visit.end);
    self->within_phrase = true;
    outline->spoken_slots++;
    outline->speaking_ms += pron_ms_between(utterance, visit.start, visit.end);
    if (script->slots[slot].is_wildcard)
        return;
    for (uint32_t i = 0; i < reading->syllable_count; i++) {
        const pron_script_syllable *source = &script->syllables[reading->first_syllable + i];
        outline->spans[outline->spoken_count] =
            span_of(utterance, utterance->alignment.segments + self->segment, source->phone_count);
        outline->spoken[outline->spoken_count++] = (pron_spoken){
            source, script->slots[slot].word, (uint16_t)slot, (uint16_t)self->segment};
        self->segment += source->phone_count;
    }
}

static void add_word(tracer *self, uint32_t index) {
    const pron_script_word *word = &self->utterance->graph->script.words[index];
    bool has_begun = false;
    for (uint32_t slot = word->first_slot; slot < (uint32_t)word->first_slot + word->slot_count;
         slot++) {
        if (!self->utterance->path[slot].end)
            continue;
        if (!has_begun)
            add_insertions(self, self->utterance->path[slot].start, index);
        has_begun = true;
        add_slot(self, slot);
    }
    if (word->ends_phrase)
        self->within_phrase = false;
}

static bool is_whispered(const pron_outline *outline, const pron_utterance *utterance) {
    uint32_t strong = 0, voiced = 0;
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        const pron_syllable_span *span = &outline->spans[i];
        int32_t peak_db_q8 = INT16_MIN;
        for (uint32_t frame = span->nucleus_start; frame < span->nucleus_end; frame++)
            peak_db_q8 = pron_max(peak_db_q8, utterance->track.level_db_q8[frame]);
        for (uint32_t frame = span->start; frame < span->end; frame++) {
            bool is_strong = frame >= span->nucleus_start &&
                             utterance->track.level_db_q8[frame] > peak_db_q8 - VOWEL_RANGE_DB_Q8;
            strong += is_strong;
            voiced += utterance->track.pitch_st_q8[frame] != 0;
        }
    }
    return voiced * 100 < strong * LEAST_VOICED_PERCENT;
}

void pron_outline_trace(pron_outline *outline, const pron_utterance *utterance, pron_search *search,
                        pron_recogniser *recogniser, int32_t long_pause_ms) {
    const pron_script *script = &utterance->graph->script;
    tracer self = {outline, utterance, search, recogniser, long_pause_ms, 0, 0, false};
    outline->spoken_count = outline->pause_count = 0;
    outline->spoken_slots = 0;
    outline->speaking_ms = outline->faltering_ms = outline->inserted_ms = 0;
    outline->insertion_count = 0;
    pron_extra_speech earlier;
    /* A second try is no stumble, so it does not count as faltering. */
    if (search && pron_find_earlier_try(utterance, &earlier)) {
        outline->insertions[outline->insertion_count++] = earlier;
        self.reached = earlier.end;
    }
    for (uint32_t word = 0; word < script->word_count; word++)
        add_word(&self, word);
    add_insertions(&self, utterance->trellis.step_count, script->word_count);
    outline->is_whispered = is_whispered(outline, utterance);
    PRON_ASSERT(self.segment == utterance->alignment.segment_count);
}

uint32_t pron_word_syllable_count(const pron_utterance *utterance, uint32_t word) {
    const pron_script *script = &utterance->graph->script;
    const pron_visit *visits = utterance->path + script->words[word].first_slot;
    uint32_t count = 0;
    for (uint32_t i = 0; i < script->words[word].slot_count; i++)
        count += script->readings[visits[i].reading].syllable_count;
    return count;
}
