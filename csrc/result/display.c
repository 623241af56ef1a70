#include "result/display.h"

#include "base/utf8.h"

#ifndef PRON_NO_ADVICE

/* A phone as it should sound, and as it did. */
typedef struct shown_sound {
    char expected[PRON_LABEL_BYTES], heard[PRON_LABEL_BYTES];
} shown_sound;

static bool show_sound(shown_sound *shown, pron_notation notation, const pron_syllable *syllable,
                       const pron_phone *phone) {
    bool is_faulted = pron_is_faulted(phone->verdict);
    pron_writer out = pron_writer_on(shown->expected, sizeof shown->expected);
    pron_write_phones(&out, notation, phone->text, syllable->stress.expected);
    pron_writer_end(&out);
    out = pron_writer_on(shown->heard, sizeof shown->heard);
    pron_write_phones(&out, notation, is_faulted ? phone->added_before : NULL, 0);
    pron_write_phones(&out, notation, is_faulted ? phone->heard : phone->text,
                      syllable->stress.expected);
    pron_write_phones(&out, notation, is_faulted ? phone->added_after : NULL, 0);
    pron_writer_end(&out);
    return !pron_is_same(shown->expected, shown->heard);
}

static bool has_beats(const pron_unit *unit, const pron_syllable *syllable) {
    return unit->syllable_count > 1 &&
           (syllable->stress.expected != PRON_NONE || syllable->stress.heard != PRON_NONE);
}

/* Returns whether what was heard differs from the text. */
static bool write_word_sounds(pron_writer *out, const pron_unit *unit, bool as_heard) {
    bool differs = false;
    for (uint32_t i = 0; i < unit->syllable_count; i++) {
        const pron_syllable *syllable = &unit->syllables[i];
        pron_stress stress = syllable->stress;
        if (!unit->word->stress_error)
            stress.heard = stress.expected;
        if (has_beats(unit, syllable)) {
            pron_write_stress_mark(out, as_heard ? stress.heard : stress.expected);
            differs |= stress.heard != stress.expected && (stress.heard > 0 || stress.expected > 0);
        }
        for (uint32_t n = 0; n < syllable->phone_count; n++) {
            shown_sound shown;
            differs |= show_sound(&shown, unit->notation, syllable, &syllable->phones[n]);
            pron_write(out, as_heard ? shown.heard : shown.expected);
        }
    }
    return differs;
}

void pron_write_expected(pron_writer *out, const pron_unit *unit) {
    if (pron_is_syllable(unit))
        pron_write_syllables(out, unit->notation, unit->syllables->text,
                             unit->syllables->tone.expected);
    else
        write_word_sounds(out, unit, false);
}

static void write_syllable_heard(pron_writer *out, const pron_unit *unit) {
    const pron_syllable *syllable = unit->syllables;
    const char *name = syllable->text;
    int32_t tone = syllable->tone.expected;
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);) {
        if (walk.fault.heard && walk.fault.kind == PRON_FAULT_TONE)
            tone = syllable->tone.heard;
        else if (walk.fault.heard && syllable->heard)
            name = syllable->heard;
    }
    shown_sound shown;
    pron_writer expected = pron_writer_on(shown.expected, sizeof shown.expected),
                heard = pron_writer_on(shown.heard, sizeof shown.heard);
    pron_write_expected(&expected, unit);
    pron_write_syllables(&heard, unit->notation, name, tone);
    pron_writer_end(&expected);
    pron_writer_end(&heard);
    pron_write(out, pron_is_same(shown.expected, shown.heard) ? NULL : shown.heard);
}

/* Nothing unless it differs from what was expected. */
static void write_heard(pron_writer *out, const pron_unit *unit) {
    pron_writer nowhere = pron_writer_on(NULL, 0);
    if (pron_is_syllable(unit))
        write_syllable_heard(out, unit);
    else if (!pron_unit_miscue(unit) && write_word_sounds(&nowhere, unit, true))
        write_word_sounds(out, unit, true);
}

/* As the words of free speech are. */
static bool is_spelled_in_phones(const pron_word *word) {
    const char *rest = word->text;
    for (uint32_t i = 0; rest && i < word->syllable_count; i++)
        rest = pron_after_prefix(rest + (*rest == ' '), word->syllables[i].text);
    return rest && !*rest;
}

static void write_insertion(pron_writer *out, const pron_unit *unit) {
    const pron_word *word = unit->word;
    if (!*word->text || pron_is_same(word->text, "..."))
        pron_write(out, pron_look_up(&pron_symbols, "sign", "unnamed"));
    else if (word->insertion == PRON_INSERTION_REPETITION ||
             word->insertion == PRON_INSERTION_RESTART)
        pron_write_in_one_line(out, word->text);
    else if (pron_is_tonal(unit->notation))
        pron_write_syllables(out, unit->notation, word->text, PRON_NONE);
    else
        pron_write_phones(out, unit->notation, word->text, 0);
}

void pron_write_label(pron_writer *out, const pron_unit *unit) {
    if (unit->word->error == PRON_WORD_INSERTED)
        write_insertion(out, unit);
    else if (pron_is_syllable(unit) && unit->syllables->character)
        pron_write(out, unit->syllables->character);
    else if (pron_is_syllable(unit) || is_spelled_in_phones(unit->word))
        pron_write_expected(out, unit);
    else
        pron_write_in_one_line(out, unit->word->text);
}

static const char *verdict_name(const pron_unit *unit) {
    if (!pron_is_scored(unit))
        return unit->word->unscored ? "unscored" : "inserted";
    return pron_unit_miscue(unit) ? "omitted" : pron_verdict_names[pron_unit_verdict(unit)];
}

void pron_write_display(pron_writer *out, const pron_result *result) {
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);) {
        pron_write_label(out, &unit);
        pron_write(out, "\t");
        pron_write(out, verdict_name(&unit));
        pron_write(out, "\t");
        pron_write_expected(out, &unit);
        pron_write(out, "\t");
        write_heard(out, &unit);
        pron_write(out, "\n");
    }
}

const char *pron_fault_kind_name(pron_fault_kind kind) {
    static const char *const KINDS[] = {"tone", "sound", "added", "stress"};
    return KINDS[kind];
}

void pron_write_topics(pron_writer *out, const pron_fault *fault) {
    bool is_named = fault->kind == PRON_FAULT_TONE || fault->kind == PRON_FAULT_SOUND;
    if (fault->is_ending && (!is_named || pron_is_same(fault->heard, PRON_DROPPED))) {
        pron_json_string(out, NULL, "ending");
        return;
    }
    pron_json_string(out, NULL, is_named ? fault->expected : pron_fault_kind_name(fault->kind));
    if (is_named && fault->heard)
        pron_json_string(out, NULL, fault->heard);
}

static void write_faults(pron_writer *out, const pron_unit *unit) {
    pron_json_enter(out, "faults", '[');
    for (pron_fault_walk walk = {0}; pron_next_fault(unit, &walk);) {
        pron_json_enter(out, NULL, '{');
        pron_json_string(out, "kind", pron_fault_kind_name(walk.fault.kind));
        pron_json_string(out, "expected", walk.fault.expected);
        pron_json_string(out, "heard", walk.fault.heard);
        pron_json_boolean(out, "is_sure", walk.fault.is_sure);
        pron_json_enter(out, "topics", '[');
        pron_write_topics(out, &walk.fault);
        pron_json_leave(out, ']');
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
}

static void write_sounds(pron_writer *out, const pron_unit *unit, const pron_syllable *syllable) {
    for (uint32_t i = 0; i < syllable->phone_count; i++) {
        const pron_phone *phone = &syllable->phones[i];
        shown_sound shown;
        bool differs = show_sound(&shown, unit->notation, syllable, phone);
        pron_json_enter(out, NULL, '{');
        pron_json_string(out, "phone", phone->text);
        pron_json_string(out, "label", shown.expected);
        pron_json_string(out, "heard",
                         !differs       ? NULL
                         : *shown.heard ? shown.heard
                                        : pron_look_up(&pron_symbols, "sign", "unsaid"));
        pron_json_optional(out, "score", phone->score, 1);
        pron_json_string(out, "verdict", pron_verdict_names[phone->verdict]);
        pron_json_optional(out, "start", phone->start_ms, 3);
        pron_json_optional(out, "end", phone->end_ms, 3);
        pron_json_leave(out, '}');
    }
}

static void write_beat(pron_writer *out, const pron_unit *unit, const pron_syllable *syllable) {
    pron_json_enter(out, NULL, '{');
    pron_json_begin_string(out, "label");
    pron_write_phones(out, unit->notation, syllable->text, syllable->stress.expected);
    pron_json_end_string(out);
    pron_json_optional(out, "expected", syllable->stress.expected, 0);
    pron_json_optional(out, "heard", unit->word->stress_error ? syllable->stress.heard : PRON_NONE,
                       0);
    pron_json_leave(out, '}');
}

static void write_member(pron_writer *out, const char *key,
                         void (*write)(pron_writer *, const pron_unit *), const pron_unit *unit) {
    pron_json_begin_string(out, key);
    write(out, unit);
    pron_json_end_string(out);
}

static void write_unit(pron_writer *out, const pron_result *result, const pron_unit *unit) {
    pron_json_enter(out, NULL, '{');
    pron_json_decimal(out, "word", (int32_t)(unit->word - result->words), 0);
    pron_json_optional(
        out, "syllable",
        pron_is_syllable(unit) ? (int32_t)(unit->syllables - unit->word->syllables) : PRON_NONE, 0);
    write_member(out, "label", pron_write_label, unit);
    pron_json_string(out, "verdict", verdict_name(unit));
    write_member(out, "expected", pron_write_expected, unit);
    write_member(out, "heard", write_heard, unit);
    pron_json_optional(out, "score", pron_unit_score(unit), 1);
    pron_json_optional(out, "start", pron_unit_start_ms(unit), 3);
    pron_json_optional(out, "end", pron_unit_end_ms(unit), 3);
    write_faults(out, unit);
    pron_json_enter(out, "sounds", '[');
    for (uint32_t i = 0; i < unit->syllable_count; i++)
        write_sounds(out, unit, &unit->syllables[i]);
    pron_json_leave(out, ']');
    pron_json_enter(out, "beats", '[');
    for (uint32_t i = 0; i < unit->syllable_count; i++)
        if (has_beats(unit, &unit->syllables[i]))
            write_beat(out, unit, &unit->syllables[i]);
    pron_json_leave(out, ']');
    pron_json_leave(out, '}');
}

void pron_write_display_json(pron_writer *out, const pron_result *result) {
    pron_json_enter(out, NULL, '[');
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);)
        write_unit(out, result, &unit);
    pron_json_leave(out, ']');
}

#endif
