#include "result/report.h"

#include "base/fixed.h"
#include "evidence/scales.h"
#include "judge/naming.h"
#include "result/characters.h"

/* A phone is named in its syllable's text and in what was heard, each time with what was added. */
#define NAMES_A_PHONE 4

typedef struct writer {
    const pron_utterance *utterance;
    const pron_outline *outline;
    const pron_evidence *evidence;
    const pron_verdicts *verdicts;
    const pron_scores *scores;
    pron_strings *strings;
    /* The next of each, to write and to read. */
    pron_word *word;
    pron_syllable *syllable;
    pron_phone *phone;
    uint32_t spoken, insertion;
} writer;

/* With the byte after it. */
static uint32_t longest_name(const pron_inventory *inventory) {
    int32_t longest = 0;
    for (uint32_t i = PRON_SILENCE + 1; i < inventory->phone_count; i++)
        longest = pron_max(longest, (int32_t)pron_string_length(inventory->phones[i].name,
                                                                sizeof inventory->phones->name));
    return (uint32_t)longest + 1;
}

void pron_report_create(pron_report *report, pron_arena *arena, const pron_inventory *inventory,
                        const pron_script *bounds, uint32_t text_size, uint32_t max_insertions) {
    report->words = PRON_TAKE(arena, pron_word, bounds->word_count + max_insertions);
    report->syllables = PRON_TAKE(arena, pron_syllable, bounds->syllable_count);
    report->phones = PRON_TAKE(arena, pron_phone, bounds->phone_count);
    report->phrases = PRON_TAKE(arena, pron_phrase, bounds->phrase_count);
    report->strings.capacity =
        (bounds->phrase_count ? 3 : 2) * text_size + bounds->word_count + bounds->phrase_count +
        NAMES_A_PHONE * longest_name(inventory) * bounds->phone_count + 4 * bounds->syllable_count +
        PRON_INSERTION_TEXT_BYTES * max_insertions + 1;
    report->strings.bytes = PRON_TAKE(arena, char, report->strings.capacity);
}

static const char *quote(const writer *self, uint32_t first_word, uint32_t end_word) {
    const pron_script *script = &self->utterance->graph->script;
    pron_strings_add(self->strings, self->utterance->text + script->words[first_word].text_start,
                     pron_text_size_of(script, first_word, end_word));
    return pron_strings_end(self->strings);
}

static const char *insertion_text(const writer *self, const pron_extra_speech *extra) {
    const pron_inventory *inventory = self->utterance->inventory;
    if (extra->end_word > extra->first_word)
        return quote(self, extra->first_word, extra->end_word);
    for (uint32_t i = 0; i < extra->sound_count; i++)
        pron_strings_add_name(self->strings, inventory->syllable_count
                                                 ? inventory->syllables[extra->sounds[i]].name
                                                 : inventory->phones[extra->sounds[i]].name);
    return extra->sound_count ? pron_strings_end(self->strings) : "...";
}

static void write_insertions(writer *self, uint32_t next_word) {
    for (; self->insertion < self->outline->insertion_count; self->insertion++) {
        const pron_extra_speech *extra = &self->outline->insertions[self->insertion];
        if (extra->next_word != next_word)
            return;
        if (pron_is_explained(self->verdicts, self->utterance, extra))
            continue;
        *self->word++ = (pron_word){.text = insertion_text(self, extra),
                                    .syllables = self->syllable,
                                    .start_ms = pron_step_time_ms(self->utterance, extra->start),
                                    .end_ms = pron_step_time_ms(self->utterance, extra->end),
                                    .score = PRON_NONE,
                                    .stress_score = PRON_NONE,
                                    .error = PRON_WORD_INSERTED,
                                    .insertion = extra->kind,
                                    .offset = PRON_NONE};
    }
}

static const char *syllable_text(const writer *self, const pron_script_syllable *source) {
    if (source->entry == PRON_NO_SYLLABLE) {
        for (uint32_t i = 0; i < source->phone_count; i++)
            pron_strings_add_name(self->strings, self->phone[i].text);
    } else {
        char digit = (char)('0' + source->written_tone);
        pron_strings_add_name(self->strings,
                              self->utterance->inventory->syllables[source->entry].name);
        pron_strings_add(self->strings, "r", source->is_erhua != 0);
        pron_strings_add(self->strings, &digit, source->written_tone != 0);
    }
    return pron_strings_end(self->strings);
}

/* Beside a cross or a doubt, only the phones that have one differ from the text. */
static const char *syllable_heard(const writer *self, const pron_syllable_verdict *verdict) {
    if (verdict->heard != PRON_NO_SYLLABLE)
        return self->utterance->inventory->syllables[verdict->heard].name;
    for (uint32_t i = 0; i < self->syllable->phone_count; i++) {
        const pron_phone *phone = &self->phone[i];
        bool is_cleared = phone->verdict == PRON_VERDICT_RIGHT && verdict->level != phone->verdict;
        const char *names[] = {phone->added_before, is_cleared ? phone->text : phone->heard,
                               phone->added_after};
        for (uint32_t n = 0; n < 3; n++)
            if (names[n])
                pron_strings_add_name(self->strings, names[n]);
    }
    const char *heard = pron_strings_end(self->strings);
    return *heard ? heard : NULL;
}

static const char *names_of(const writer *self, const uint8_t *phones, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        pron_strings_add_name(self->strings, self->utterance->inventory->phones[phones[i]].name);
    return count ? pron_strings_end(self->strings) : NULL;
}

static void write_additions(const writer *self, pron_phone *phone, const pron_rival *rival) {
    uint32_t own = pron_own_place(rival);
    phone->added_before = names_of(self, rival->said, own);
    phone->added_after = names_of(self, rival->said + own + 1, rival->count - own - 1);
}

/* The syllable as the text has it, which is all there is to say of an omitted one. */
static void write_expected(const writer *self, const pron_script_syllable *source) {
    const uint8_t *phones = self->utterance->graph->script.phones + source->first_phone;
    for (uint32_t i = 0; i < source->phone_count; i++)
        self->phone[i] = (pron_phone){.text = self->utterance->inventory->phones[phones[i]].name,
                                      .start_ms = PRON_NONE,
                                      .end_ms = PRON_NONE,
                                      .rank = PRON_NONE};
    bool has_full_tone = source->tone && source->tone != PRON_NEUTRAL_TONE;
    *self->syllable = (pron_syllable){
        .text = syllable_text(self, source),
        .phones = self->phone,
        .phone_count = source->phone_count,
        .start_ms = PRON_NONE,
        .end_ms = PRON_NONE,
        .rank = PRON_NONE,
        .tone = {source->tone ? (int8_t)source->tone : PRON_NONE, PRON_NONE, PRON_NONE,
                 has_full_tone ? 0 : PRON_NONE, PRON_VERDICT_NONE},
        .stress = {pron_written_stress(source), PRON_NONE},
    };
}

static void write_spoken_phone(const writer *self, pron_phone *phone, uint32_t segment) {
    const pron_utterance *utterance = self->utterance;
    const pron_phone_verdict *verdict = &self->verdicts->phones[segment];
    phone->heard =
        verdict->heard == PRON_SILENCE ? NULL : utterance->inventory->phones[verdict->heard].name;
    phone->start_ms = pron_step_time_ms(utterance, utterance->alignment.segments[segment].start);
    phone->end_ms = pron_step_time_ms(utterance, utterance->alignment.segments[segment].end);
    phone->score = self->scores->phones[segment];
    phone->rank = self->evidence->phones[segment].rank;
    phone->verdict = (pron_verdict)verdict->level;
    if (verdict->rival != PRON_NO_RIVAL && self->evidence->rivals->rivals[verdict->rival].count > 1)
        write_additions(self, phone, &self->evidence->rivals->rivals[verdict->rival]);
}

static void write_spoken(const writer *self, uint32_t index) {
    const pron_syllable_evidence *found = &self->evidence->syllables[index];
    const pron_syllable_verdict *verdict = &self->verdicts->syllables[index];
    pron_syllable *syllable = self->syllable;
    for (uint32_t i = 0; i < syllable->phone_count; i++)
        write_spoken_phone(self, &self->phone[i], self->outline->spoken[index].first_segment + i);
    syllable->heard = syllable_heard(self, verdict);
    syllable->start_ms = self->phone[0].start_ms;
    syllable->end_ms = self->phone[syllable->phone_count - 1].end_ms;
    syllable->score = self->scores->syllables[index].sound;
    syllable->rank = found->rank;
    syllable->tone.heard = found->tone_heard;
    syllable->tone.rank = found->tone_rank;
    syllable->tone.score = self->scores->syllables[index].tone;
    syllable->stress = (pron_stress){found->stress_expected, found->stress_heard};
    syllable->mispronounced = verdict->level == PRON_VERDICT_WRONG;
    syllable->wrong_tone = verdict->tone_level == PRON_VERDICT_WRONG;
    syllable->verdict = (pron_verdict)verdict->level;
    syllable->tone.verdict = (pron_verdict)verdict->tone_level;
}

static void write_slot(writer *self, pron_word *word, pron_visit visit) {
    const pron_script *script = &self->utterance->graph->script;
    const pron_script_reading *reading = &script->readings[visit.reading];
    for (uint32_t i = 0; i < reading->syllable_count; i++) {
        write_expected(self, &script->syllables[reading->first_syllable + i]);
        if (visit.end)
            write_spoken(self, self->spoken++);
        self->phone += self->syllable++->phone_count;
        word->syllable_count++;
    }
    if (!visit.end)
        return;
    if (word->start_ms == PRON_NONE)
        word->start_ms = pron_step_time_ms(self->utterance, visit.start);
    word->end_ms = pron_step_time_ms(self->utterance, visit.end);
}

/* Any speech fills it, so there is only when it was said to tell. */
static void write_wildcard(const writer *self, pron_word *word, pron_visit visit) {
    word->unscored = true;
    if (!visit.end)
        return;
    word->error = PRON_WORD_CORRECT;
    word->score = PRON_NONE;
    word->start_ms = pron_step_time_ms(self->utterance, visit.start);
    word->end_ms = pron_step_time_ms(self->utterance, visit.end);
}

static void write_word(writer *self, uint32_t index) {
    const pron_script_word *source = &self->utterance->graph->script.words[index];
    pron_word *word = self->word++;
    *word = (pron_word){.text = quote(self, index, index + 1),
                        .syllables = self->syllable,
                        .start_ms = PRON_NONE,
                        .end_ms = PRON_NONE,
                        .stress_score = PRON_NONE,
                        .error = self->verdicts->words[index].error,
                        .stress_error = self->verdicts->words[index].stress_error,
                        .guessed = source->guessed,
                        .offset = (int16_t)source->text_start,
                        .verdict = (pron_verdict)self->verdicts->words[index].level};
    if (self->utterance->graph->script.slots[source->first_slot].is_wildcard) {
        write_wildcard(self, word, self->utterance->path[source->first_slot]);
        return;
    }
    for (uint32_t i = 0; i < source->slot_count; i++)
        write_slot(self, word, self->utterance->path[source->first_slot + i]);
    if (PRON_HAS_MANDARIN)
        pron_name_characters(self->syllable - word->syllable_count, word->syllable_count,
                             word->text, self->strings);
    if (word->error != PRON_WORD_OMITTED) {
        word->score = self->scores->words[index].score;
        word->stress_score = self->scores->words[index].stress;
    } else if (word->syllable_count > 1 && word->syllables->stress.expected != PRON_NONE) {
        word->stress_score = 0;
    }
}

void pron_report_write(pron_report *report, const pron_evidence *evidence,
                       const pron_verdicts *verdicts, const pron_scores *scores,
                       const pron_parameters *parameters) {
    const pron_outline *outline = evidence->outline;
    uint32_t word_count = evidence->utterance->graph->script.word_count;
    writer self = {.utterance = evidence->utterance,
                   .outline = outline,
                   .evidence = evidence,
                   .verdicts = verdicts,
                   .scores = scores,
                   .strings = &report->strings,
                   .word = report->words,
                   .syllable = report->syllables,
                   .phone = report->phones};
    report->strings.start = report->strings.used = 0;
    for (uint32_t word = 0; word < word_count; word++) {
        write_insertions(&self, word);
        write_word(&self, word);
    }
    write_insertions(&self, word_count);
    report->result = (pron_result){
        .status = outline->status,
        .text = evidence->utterance->text,
        .score = scores->overall,
        .accuracy = scores->accuracy,
        .tone = scores->tone,
        .fluency = scores->fluency,
        .prosody = scores->prosody,
        .completeness = scores->completeness,
        .grade = scores->grade,
        .words = report->words,
        .word_count = (uint32_t)(self.word - report->words),
        .pauses = outline->pauses,
        .pause_count = outline->pause_count,
        .medium_from = (int16_t)pron_clamp(pron_tenths(parameters->medium_from_q16), 0, 1000),
        .good_from = (int16_t)pron_clamp(pron_tenths(parameters->good_from_q16), 0, 1000)};
}
