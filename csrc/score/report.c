#include "score/report.h"

#include "base/fixed.h"

#define NAME_BYTES 8      /* a phone's or a syllable's, with the byte after it */
#define INSERTION_NAMES 8 /* an insertion's text names this many sounds at most */
#define INSERTION_EVERY_MS 700

typedef struct layout {
    pron_report *report;
    const pron_evidence *evidence;
    pron_search *search;
    pron_recogniser *recogniser;
    int32_t long_pause_ms;
    uint32_t segment; /* the next one */
    uint32_t reached; /* the step at which the last thing laid out ended */
    bool within_phrase;
} layout;

void pron_report_create(pron_report *report, pron_arena *arena, const pron_script *bounds,
                        uint32_t text_size, uint32_t max_ms) {
    report->max_insertions = max_ms / INSERTION_EVERY_MS + 2;
    report->words = PRON_TAKE(arena, pron_word, bounds->word_count + report->max_insertions);
    report->syllables = PRON_TAKE(arena, pron_syllable, bounds->syllable_count);
    report->phones = PRON_TAKE(arena, pron_phone, bounds->phone_count);
    report->pauses = PRON_TAKE(arena, pron_pause, bounds->slot_count + report->max_insertions);
    report->spoken = PRON_TAKE(arena, pron_spoken, bounds->syllable_count);
    report->spans = PRON_TAKE(arena, pron_syllable_span, bounds->syllable_count);
    report->phone_margins_q8 = PRON_TAKE(arena, int16_t, bounds->phone_count);
    report->strings.capacity = text_size + bounds->word_count +
                               2 * NAME_BYTES * bounds->phone_count + 4 * bounds->syllable_count +
                               NAME_BYTES * INSERTION_NAMES * report->max_insertions + 1;
    report->strings.bytes = PRON_TAKE(arena, char, report->strings.capacity);
}

/* Notes the silence before something that is spoken from `start` to `end`. */
static void move_on(layout *self, uint32_t start, uint32_t end) {
    pron_report *report = self->report;
    pron_pause pause = {pron_step_time_ms(self->evidence, self->reached),
                        pron_step_time_ms(self->evidence, start)};
    if (self->within_phrase && pause.end_ms - pause.start_ms >= self->long_pause_ms) {
        report->pauses[report->result.pause_count++] = pause;
        report->faltering_ms += pause.end_ms - pause.start_ms;
    }
    self->reached = end;
}

static pron_word *new_word(pron_report *report, pron_word_error error) {
    pron_word *word = &report->words[report->result.word_count++];
    *word = (pron_word){.syllables = report->syllables + report->syllable_count,
                        .start_ms = PRON_NONE,
                        .end_ms = PRON_NONE,
                        .stress_score = PRON_NONE,
                        .error = error};
    return word;
}

static void add_source_text(layout *self, uint32_t first_word, uint32_t end_word) {
    const pron_script_word *words = self->evidence->graph->script.words;
    uint32_t start = words[first_word].text_start,
             end = words[end_word - 1].text_start + words[end_word - 1].text_size;
    if (end_word - first_word == 1 || end - start < NAME_BYTES * INSERTION_NAMES)
        pron_strings_add(&self->report->strings, self->evidence->text + start, end - start);
}

static void add_insertions(layout *self, uint32_t gap_end, uint32_t next_word) {
    pron_report *report = self->report;
    pron_extra_speech extra;
    while (self->search && report->insertion_count < report->max_insertions &&
           pron_next_insertion(self->evidence, self->reached, gap_end, &extra)) {
        pron_classify_insertion(self->evidence, self->search, self->recogniser, next_word, &extra);
        move_on(self, extra.start, extra.end);
        report->insertion_count++;
        pron_word *word = new_word(report, PRON_WORD_INSERTED);
        word->insertion = extra.kind;
        word->score = PRON_NONE;
        word->start_ms = pron_step_time_ms(self->evidence, extra.start);
        word->end_ms = pron_step_time_ms(self->evidence, extra.end);
        report->faltering_ms += word->end_ms - word->start_ms;
        bool is_short = extra.end_word > extra.first_word &&
                        self->evidence->graph->script.words[extra.first_word].text_size <
                            NAME_BYTES * INSERTION_NAMES;
        if (is_short)
            add_source_text(self, extra.first_word, extra.end_word);
        if (report->strings.used == report->strings.start)
            pron_name_speech(self->recogniser, self->evidence, INSERTION_NAMES, &report->strings);
        if (report->strings.used == report->strings.start)
            pron_strings_add_name(&report->strings, "...");
        word->text = pron_strings_end(&report->strings);
    }
}

static const char *syllable_text(layout *self, const pron_script_syllable *source,
                                 const pron_phone *phones) {
    pron_strings *strings = &self->report->strings;
    if (source->entry == PRON_NO_SYLLABLE) {
        for (uint32_t i = 0; i < source->phone_count; i++)
            pron_strings_add_name(strings, phones[i].text);
    } else {
        char digit = (char)('0' + source->written_tone);
        pron_strings_add_name(strings, self->evidence->inventory->syllables[source->entry].name);
        pron_strings_add(strings, "r", source->is_erhua != 0);
        pron_strings_add(strings, &digit, source->written_tone != 0);
    }
    return pron_strings_end(strings);
}

static pron_syllable_span span_of(const pron_evidence *evidence, const pron_segment *segments,
                                  uint32_t count) {
    const pron_segment *nucleus = segments;
    while (nucleus + 1 < segments + count && !evidence->inventory->phones[nucleus->phone].is_vowel)
        nucleus++;
    return (pron_syllable_span){
        pron_step_to_frame(evidence, segments[0].start),
        pron_step_to_frame(evidence, nucleus->start), pron_step_to_frame(evidence, nucleus->end),
        pron_step_to_frame(evidence, segments[count - 1].end), nucleus->phone};
}

static void place_syllable(layout *self, pron_spoken spoken) {
    pron_report *report = self->report;
    const pron_segment *segments = self->evidence->alignment.segments + self->segment;
    uint32_t count = spoken.source->phone_count;
    for (uint32_t i = 0; i < count; i++) {
        spoken.phones[i].start_ms = pron_step_time_ms(self->evidence, segments[i].start);
        spoken.phones[i].end_ms = pron_step_time_ms(self->evidence, segments[i].end);
    }
    spoken.syllable->start_ms = spoken.phones[0].start_ms;
    spoken.word->end_ms = spoken.syllable->end_ms = spoken.phones[count - 1].end_ms;
    if (spoken.word->start_ms == PRON_NONE)
        spoken.word->start_ms = spoken.syllable->start_ms;
    report->speaking_ms += spoken.syllable->end_ms - spoken.syllable->start_ms;
    report->spans[report->spoken_count] = span_of(self->evidence, segments, count);
    report->spoken[report->spoken_count++] = spoken;
    self->segment += count;
}

static void add_syllable(layout *self, pron_word *word, uint32_t slot,
                         const pron_script_syllable *source) {
    pron_report *report = self->report;
    const pron_evidence *evidence = self->evidence;
    pron_phone *phones = report->phones + report->phone_count;
    for (uint32_t i = 0; i < source->phone_count; i++) {
        const char *name =
            evidence->inventory->phones[evidence->graph->script.phones[source->first_phone + i]]
                .name;
        phones[i] = (pron_phone){name, NULL, PRON_NONE, PRON_NONE, 0, PRON_NONE};
    }
    report->phone_count += source->phone_count;
    pron_syllable *syllable = &report->syllables[report->syllable_count++];
    *syllable = (pron_syllable){
        .text = syllable_text(self, source, phones),
        .phones = phones,
        .phone_count = source->phone_count,
        .start_ms = PRON_NONE,
        .end_ms = PRON_NONE,
        .rank = PRON_NONE,
        .tone = {source->tone ? (int8_t)source->tone : PRON_NONE, PRON_NONE, PRON_NONE, PRON_NONE},
        .stress = {source->stress == PRON_NO_STRESS ? PRON_NONE : (int8_t)source->stress,
                   PRON_NONE},
    };
    word->syllable_count++;
    if (evidence->path[slot].end)
        place_syllable(self, (pron_spoken){word,
                                           syllable,
                                           phones,
                                           source,
                                           (uint16_t)self->segment,
                                           (uint16_t)slot,
                                           0,
                                           0,
                                           {.score = PRON_NONE}});
    else if (source->tone && source->tone != PRON_NEUTRAL_TONE)
        syllable->tone.score = 0;
}

static void add_word(layout *self, uint32_t index) {
    const pron_script *script = &self->evidence->graph->script;
    const pron_script_word *source = &script->words[index];
    const pron_visit *visits = self->evidence->path + source->first_slot;
    uint32_t first_spoken = 0;
    while (first_spoken < source->slot_count && !visits[first_spoken].end)
        first_spoken++;
    bool is_spoken = first_spoken < source->slot_count;
    if (is_spoken)
        add_insertions(self, visits[first_spoken].start, index);

    pron_word *word = new_word(self->report, is_spoken ? PRON_WORD_CORRECT : PRON_WORD_OMITTED);
    word->guessed = source->guessed;
    add_source_text(self, index, index + 1);
    word->text = pron_strings_end(&self->report->strings);
    for (uint32_t i = 0; i < source->slot_count; i++) {
        const pron_script_reading *reading = &script->readings[visits[i].reading];
        if (visits[i].end) {
            move_on(self, visits[i].start, visits[i].end);
            self->within_phrase = true;
            self->report->spoken_slots++;
        }
        for (uint32_t n = 0; n < reading->syllable_count; n++)
            add_syllable(self, word, source->first_slot + i,
                         &script->syllables[reading->first_syllable + n]);
    }
    if (!is_spoken && word->syllable_count > 1 && word->syllables->stress.expected != PRON_NONE)
        word->stress_score = 0;
    if (source->ends_phrase)
        self->within_phrase = false;
}

void pron_report_lay_out(pron_report *report, const pron_evidence *evidence, pron_search *search,
                         pron_recogniser *recogniser, int32_t long_pause_ms) {
    const pron_script *script = &evidence->graph->script;
    layout self = {report, evidence, search, recogniser, long_pause_ms, 0, 0, false};
    report->result =
        (pron_result){.text = evidence->text, .words = report->words, .pauses = report->pauses};
    report->strings.start = report->strings.used = 0;
    report->syllable_count = report->phone_count = report->spoken_count = 0;
    report->insertion_count = report->spoken_slots = 0;
    report->speaking_ms = report->faltering_ms = 0;
    report->slot_count = script->slot_count;
    for (uint32_t word = 0; word < script->word_count; word++)
        add_word(&self, word);
    add_insertions(&self, evidence->trellis.step_count, script->word_count);
}
