#include "result/advice.h"

#include "base/utf8.h"
#include "result/display.h"
#include "result/tips.h"

#ifndef PRON_NO_ADVICE

#define MOST_NAMED 3
#define MOST_PLACES_READ 32 /* in search of that many different ones; bounds the work */

typedef struct adviser {
    pron_writer *out;
    const pron_result *result;
    const pron_wording *wording;
} adviser;

static const char *line_of(const adviser *self, const char *group, const char *name) {
    return pron_look_up(self->wording, group, name);
}

static void write_quoted(const adviser *self, const pron_unit *unit) {
    for (const char *line = line_of(self, "quoted", NULL); pron_write_to_place(self->out, &line);)
        pron_write_label(self->out, unit);
}

static bool is_labelled_alike(const pron_unit *a, const pron_unit *b) {
    char labels[2][PRON_LABEL_BYTES];
    for (uint32_t i = 0; i < 2; i++) {
        pron_writer out = pron_writer_on(labels[i], sizeof labels[i]);
        pron_write_label(&out, i ? b : a);
        pron_writer_end(&out);
    }
    return pron_is_same(labels[0], labels[1]);
}

static void write_places(const adviser *self, const pron_tip *tip) {
    pron_unit named[MOST_NAMED + 1] = {tip->unit}, unit = tip->unit;
    uint32_t count = 1;
    for (uint32_t left = MOST_PLACES_READ;
         left && count <= MOST_NAMED && pron_next_place(self->result, tip, &unit); left--) {
        uint32_t i = 0;
        while (i < count && !is_labelled_alike(&named[i], &unit))
            i++;
        if (i == count)
            named[count++] = unit;
    }
    const char *line = count > MOST_NAMED ? line_of(self, "more", NULL) : "{list}";
    while (pron_write_to_place(self->out, &line)) {
        for (uint32_t i = 0; i < count && i < MOST_NAMED; i++) {
            pron_write(self->out, i ? line_of(self, "list", NULL) : NULL);
            write_quoted(self, &named[i]);
        }
    }
}

/* Sounds as they stand in a sentence: IPA goes between slashes. */
static void write_cited(const adviser *self, const pron_unit *unit, const char *phones,
                        int32_t stress) {
    const char *slash = unit->notation == PRON_NOTATION_IPA ? "/" : NULL;
    pron_write(self->out, slash);
    pron_write_phones(self->out, unit->notation, phones, stress);
    pron_write(self->out, slash);
}

static void write_fault_part(const adviser *self, const pron_tip *tip, const char *part) {
    if (tip->fault.kind == PRON_FAULT_TONE)
        pron_write(self->out, line_of(self, "tone_names", part));
    else
        write_cited(self, &tip->unit, part, tip->fault.stress);
}

static void write_strong_syllable(const adviser *self, const pron_unit *unit) {
    uint32_t strong = 0;
    while (strong + 1 < unit->syllable_count && unit->syllables[strong].stress.expected != 1)
        strong++;
    write_cited(self, unit, unit->syllable_count ? unit->syllables[strong].text : NULL, 1);
}

static void fill_place(const adviser *self, const pron_tip *tip, const char *place) {
    pron_unit unit = tip->unit;
    if (pron_after_prefix(place, "seconds}") || pron_after_prefix(place, "rate}"))
        pron_write_decimal(self->out, tip->tenths, 1);
    else if (pron_after_prefix(place, "count}"))
        pron_write_decimal(self->out, (int32_t)self->result->pause_count, 0);
    else if (!unit.word)
        return;
    else if (pron_after_prefix(place, "where}") || pron_after_prefix(place, "before}"))
        write_places(self, tip);
    else if (pron_after_prefix(place, "after}") && pron_next_unit(&unit))
        write_quoted(self, &unit);
    else if (pron_after_prefix(place, "expected}"))
        write_fault_part(self, tip, tip->fault.expected);
    else if (pron_after_prefix(place, "heard}"))
        write_fault_part(self, tip, tip->fault.heard);
    else if (pron_after_prefix(place, "syllable}"))
        write_strong_syllable(self, &unit);
    else if (pron_after_prefix(place, "said}"))
        pron_write_expected(self->out, &unit);
    else if (pron_after_prefix(place, "written}") && pron_is_syllable(&unit))
        pron_write_syllables(self->out, unit.notation, unit.syllables->text,
                             pron_parse_pinyin(unit.syllables->text).tone);
}

static void say(const adviser *self, const pron_tip *tip, const char *line) {
    for (const char *place; (place = pron_write_to_place(self->out, &line));)
        fill_place(self, tip, place);
}

static void say_next(const adviser *self, const pron_tip *tip, const char *line) {
    pron_write(self->out, line ? line_of(self, "between_sentences", NULL) : NULL);
    say(self, tip, line);
}

/* Why the expected tone is not the written one; NULL where it is. */
static const char *sandhi_line(const adviser *self, const pron_unit *unit) {
    if (!pron_has_tone_change(unit))
        return NULL;
    pron_pinyin written = pron_parse_pinyin(unit->syllables->text);
    int32_t said = unit->syllables->tone.expected;
    const char *rule = said == 5 ? "light" : written.tone == 3 && said == 2 ? "third" : "other";
    if (pron_is_same(written.name, "yi") && written.tone == 1 && (said == 2 || said == 4))
        rule = said == 2 ? "yi_rising" : "yi_falling";
    if (pron_is_same(written.name, "bu") && written.tone == 4 && said == 2)
        rule = "bu";
    return line_of(self, "sandhi", rule);
}

static const char *reason_line(const adviser *self, const pron_fault *fault) {
    bool is_sure = fault->is_sure;
    if (fault->kind == PRON_FAULT_STRESS)
        return line_of(self, "stress", fault->expected);
    if (fault->kind == PRON_FAULT_TONE)
        return line_of(self, "tone",
                       *fault->expected == '5' ? "heavy"
                       : !is_sure              ? "unclear"
                       : fault->heard          ? "wrong"
                                               : "missed");
    if (!fault->heard)
        return line_of(self, "sound", is_sure ? "wrong" : "unclear");
    if (fault->kind == PRON_FAULT_ADDED)
        return line_of(self, "sound", is_sure ? "added" : "added_maybe");
    if (pron_is_same(fault->heard, PRON_DROPPED))
        return line_of(self, "sound", is_sure ? "dropped" : "dropped_maybe");
    return line_of(self, "sound", is_sure ? "replaced" : "replaced_maybe");
}

static const char *next_step_line(const adviser *self, const pron_tip *tip) {
    const pron_fault *fault = &tip->fault;
    if (fault->kind == PRON_FAULT_TONE)
        return line_of(self, "tones", fault->expected);
    if (fault->kind == PRON_FAULT_STRESS)
        return line_of(self, "stress", "step");
    if (fault->kind == PRON_FAULT_ADDED)
        return line_of(self, "sound", "leave_out");
    const char *own =
        tip->unit.notation == PRON_NOTATION_NAMES
            ? NULL
            : line_of(self, pron_is_tonal(tip->unit.notation) ? "zh" : "en", fault->expected);
    return own ? own : line_of(self, "sound", "general");
}

static bool is_on_a_tone(const pron_tip *tip) {
    return tip->kind == PRON_TIP_FAULT && tip->fault.kind == PRON_FAULT_TONE;
}

static void write_tip(const adviser *self, const pron_tip *tip) {
    if (tip->kind != PRON_TIP_FAULT) {
        say(self, tip, line_of(self, tip->group, tip->name));
        return;
    }
    say(self, tip, reason_line(self, &tip->fault));
    if (is_on_a_tone(tip))
        say_next(self, tip, sandhi_line(self, &tip->unit));
    say_next(self, tip, next_step_line(self, tip));
}

void pron_write_advice(pron_writer *out, const pron_result *result, const pron_wording *wording) {
    const adviser self = {out, result, wording};
    pron_tips tips;
    pron_choose_tips(&tips, result);
    for (uint32_t i = 0; i < tips.count; i++) {
        write_tip(&self, &tips.items[i]);
        pron_write(out, "\n");
    }
}

/* Leaves the object open, and the string of its text. */
static void begin_json_tip(const adviser *self, const pron_tip *tip) {
    static const char *const KINDS[] = {"recording",  "miscue",   NULL,
                                        "intonation", "delivery", "general"};
    pron_writer *out = self->out;
    bool is_fault = tip->kind == PRON_TIP_FAULT;
    pron_json_enter(out, NULL, '{');
    pron_json_string(out, "kind",
                     is_fault ? pron_fault_kind_name(tip->fault.kind) : KINDS[tip->kind]);
    pron_json_enter(out, "units", '[');
    pron_unit unit = tip->unit;
    for (bool more = unit.word && tip->kind != PRON_TIP_DELIVERY; more;
         more = pron_next_place(self->result, tip, &unit))
        pron_json_decimal(out, NULL, unit.index, 0);
    pron_json_leave(out, ']');
    pron_json_enter(out, "topics", '[');
    if (is_fault)
        pron_write_topics(out, &tip->fault);
    else if (tip->kind == PRON_TIP_DELIVERY || tip->kind == PRON_TIP_INTONATION)
        pron_json_string(out, NULL, KINDS[tip->kind]);
    pron_json_leave(out, ']');
    pron_json_begin_string(out, "text");
    write_tip(self, tip);
}

static void write_unit_tip(const adviser *self, const pron_unit *unit) {
    pron_tip tip = pron_tip_on(self->result, unit);
    const char *sandhi = sandhi_line(self, unit);
    begin_json_tip(self, &tip);
    if (tip.kind != PRON_TIP_MISCUE) {
        say_next(self, &tip, is_on_a_tone(&tip) ? NULL : sandhi);
        say_next(self, &tip, unit->word->guessed ? line_of(self, "notes", "guessed") : NULL);
    }
    pron_json_end_string(self->out);
    pron_json_begin_string(self->out, "sandhi");
    say(self, &tip, sandhi);
    pron_json_end_string(self->out);
    pron_json_leave(self->out, '}');
}

void pron_write_advice_json(pron_writer *out, const pron_result *result,
                            const pron_wording *wording) {
    const adviser self = {out, result, wording};
    pron_tips tips;
    pron_choose_tips(&tips, result);
    pron_json_enter(out, NULL, '{');
    pron_json_enter(out, "tips", '[');
    for (uint32_t i = 0; i < tips.count; i++) {
        begin_json_tip(&self, &tips.items[i]);
        pron_json_end_string(out);
        pron_json_leave(out, '}');
    }
    pron_json_leave(out, ']');
    pron_json_enter(out, "remarks", '[');
    for (uint32_t place = 0; place < PRON_REMARK_PLACES; place++) {
        pron_tip remark;
        if (pron_find_remark(result, place, &remark))
            pron_json_string(out, NULL, line_of(&self, remark.group, remark.name));
    }
    pron_json_leave(out, ']');
    pron_json_enter(out, "units", '[');
    for (pron_unit unit = pron_units_of(result); pron_next_unit(&unit);)
        write_unit_tip(&self, &unit);
    pron_json_leave(out, ']');
    pron_json_leave(out, '}');
}

#endif
