#include "result/readings.h"

#include "result/writer.h"

static void write_syllable(pron_writer *out, const pron_inventory *inventory,
                           const pron_script *script, const pron_script_syllable *syllable) {
    bool has_name = syllable->entry != PRON_NO_SYLLABLE;
    pron_json_enter(out, NULL, '{');
    pron_json_string(out, "name", has_name ? inventory->syllables[syllable->entry].name : NULL);
    pron_json_boolean(out, "erhua", syllable->is_erhua);
    pron_json_enter(out, "phones", '[');
    for (uint32_t i = 0; i < syllable->phone_count; i++)
        pron_json_string(out, NULL,
                         inventory->phones[script->phones[syllable->first_phone + i]].name);
    pron_json_leave(out, ']');
    pron_json_optional(out, "stress",
                       syllable->stress == PRON_NO_STRESS ? PRON_NONE : syllable->stress, 0);
    pron_json_optional(out, "written_tone",
                       syllable->written_tone ? syllable->written_tone : PRON_NONE, 0);
    pron_json_optional(out, "tone", syllable->tone ? syllable->tone : PRON_NONE, 0);
    pron_json_enter(out, "right_tones", '[');
    for (int32_t tone = 1; tone <= PRON_NEUTRAL_TONE; tone++)
        if (syllable->right_tones >> tone & 1)
            pron_json_decimal(out, NULL, tone, 0);
    pron_json_leave(out, ']');
    pron_json_leave(out, '}');
}

static void write_slot(pron_writer *out, const pron_inventory *inventory, const pron_script *script,
                       const pron_script_slot *slot) {
    pron_json_enter(out, NULL, '[');
    for (uint32_t i = 0; i < slot->reading_count; i++) {
        const pron_script_reading *reading = &script->readings[slot->first_reading + i];
        pron_json_enter(out, NULL, '[');
        for (uint32_t n = 0; n < reading->syllable_count; n++)
            write_syllable(out, inventory, script, &script->syllables[reading->first_syllable + n]);
        pron_json_leave(out, ']');
    }
    pron_json_leave(out, ']');
}

size_t pron_write_readings(const pron_script *script, const pron_inventory *inventory, char *buffer,
                           size_t capacity) {
    pron_writer out = pron_writer_on(buffer, capacity);
    pron_json_enter(&out, NULL, '{');
    pron_json_enter(&out, "words", '[');
    for (uint32_t index = 0; script && index < script->word_count; index++) {
        const pron_script_word *word = &script->words[index];
        const pron_script_slot *slots = &script->slots[word->first_slot];
        pron_json_enter(&out, NULL, '{');
        pron_json_decimal(&out, "start", word->text_start, 0);
        pron_json_decimal(&out, "size", word->text_size, 0);
        pron_json_boolean(&out, "guessed", word->guessed);
        pron_json_boolean(&out, "unscored", slots->is_wildcard);
        pron_json_enter(&out, "slots", '[');
        for (uint32_t i = 0; i < word->slot_count && !slots->is_wildcard; i++)
            write_slot(&out, inventory, script, &slots[i]);
        pron_json_leave(&out, ']');
        pron_json_leave(&out, '}');
    }
    pron_json_leave(&out, ']');
    return pron_json_finish(&out);
}
