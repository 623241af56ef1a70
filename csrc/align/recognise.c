#include "align/recognise.h"

#include "base/fixed.h"

#define FASTEST_PHONE_MS 45 /* on average over a recording; any beyond that are dropped */
#define LONGEST_FREE_WORD 16

void pron_recogniser_create(pron_recogniser *self, pron_arena *arena,
                            const pron_utterance *utterance, pron_syllable_ranker *ranker,
                            uint32_t max_steps) {
    pron_loop_create(&self->loop, arena, utterance->inventory, utterance->hmms, max_steps);
    self->ranker = ranker;
}

void pron_recognise_phones(pron_recogniser *self, const pron_utterance *utterance, uint32_t start,
                           uint32_t end) {
    pron_loop_run(&self->loop, utterance->inventory, utterance->hmms, &utterance->costs,
                  &utterance->trellis, start, end);
}

/* The best real syllable over the loop's next initial and final. Moves `next` past them. */
static uint32_t next_syllable(pron_recogniser *self, const pron_utterance *utterance,
                              uint32_t *next) {
    const pron_loop *loop = &self->loop;
    uint32_t start = loop->starts[*next];
    if (!utterance->inventory->phones[loop->phones[*next]].is_vowel && *next + 1 < loop->count)
        ++*next;
    return pron_score_syllables(self->ranker, &utterance->trellis, start, loop->stops[(*next)++]);
}

uint32_t pron_list_sounds(pron_recogniser *self, const pron_utterance *utterance, uint16_t *sounds,
                          uint32_t limit) {
    uint32_t count = 0;
    for (uint32_t next = 0; next < self->loop.count && count < limit; count++)
        sounds[count] = PRON_HAS_MANDARIN && utterance->inventory->syllable_count
                            ? (uint16_t)next_syllable(self, utterance, &next)
                            : self->loop.phones[next++];
    return count;
}

void pron_free_script_bounds(pron_script *script, const pron_inventory *inventory,
                             uint32_t max_ms) {
    script->phone_count = max_ms / FASTEST_PHONE_MS + LONGEST_FREE_WORD;
    script->syllable_count = script->phone_count / 2;
    script->word_count =
        inventory->syllable_count ? script->syllable_count : script->phone_count / 4;
    script->slot_count = script->reading_count = script->word_count;
    script->most_spoken_syllables = script->syllable_count;
    script->most_spoken_phones = script->phone_count;
    script->longest_reading =
        inventory->syllable_count ? sizeof inventory->syllables->phones : LONGEST_FREE_WORD;
}

static void add_syllable(pron_script *script, uint32_t entry, const uint8_t *phones,
                         uint32_t count) {
    script->syllables[script->syllable_count++] =
        (pron_script_syllable){.first_phone = (uint16_t)script->phone_count,
                               .entry = (uint16_t)entry,
                               .phone_count = (uint8_t)count,
                               .stress = PRON_NO_STRESS};
    for (uint32_t i = 0; i < count; i++)
        script->phones[script->phone_count++] = phones[i];
}

/* The phones up to the next silence, cut into syllables before the consonant that leads a vowel. */
static void add_phone_run(const pron_loop *loop, const pron_inventory *inventory, uint32_t *next,
                          pron_script *script, pron_strings *text) {
    uint32_t first = *next, end = first + 1, syllables_left = LONGEST_FREE_WORD / 2;
    while (end < loop->count && end - first < LONGEST_FREE_WORD &&
           loop->starts[end] == loop->stops[end - 1])
        end++;
    uint32_t last_vowel = end;
    for (uint32_t i = *next; i < end; i++) {
        pron_strings_add_name(text, inventory->phones[loop->phones[i]].name);
        if (!inventory->phones[loop->phones[i]].is_vowel)
            continue;
        if (last_vowel != end && syllables_left > 1) {
            uint32_t cut = last_vowel + 1 == i ? i : i - 1;
            add_syllable(script, PRON_NO_SYLLABLE, loop->phones + first, cut - first);
            first = cut;
            syllables_left--;
        }
        last_vowel = i;
    }
    add_syllable(script, PRON_NO_SYLLABLE, loop->phones + first, end - first);
    *next = end;
}

void pron_recognise_script(pron_recogniser *self, const pron_utterance *utterance,
                           pron_script *script, pron_strings *text) {
    const pron_inventory *inventory = utterance->inventory;
    const pron_script bounds = *script;
    pron_recognise_phones(self, utterance, 0, utterance->trellis.step_count);
    script->word_count = script->syllable_count = script->phone_count = 0;
    for (uint32_t next = 0;
         next < self->loop.count && script->word_count < bounds.word_count &&
         script->phone_count + bounds.longest_reading <= bounds.phone_count &&
         script->syllable_count + bounds.longest_reading / 2 <= bounds.syllable_count;) {
        uint16_t index = (uint16_t)script->word_count++,
                 first_syllable = (uint16_t)script->syllable_count;
        uint32_t text_start = text->used + (index > 0);
        if (PRON_HAS_MANDARIN && inventory->syllable_count) {
            uint32_t entry = next_syllable(self, utterance, &next);
            add_syllable(script, entry, inventory->syllables[entry].phones,
                         inventory->syllables[entry].phone_count);
            pron_strings_add_name(text, inventory->syllables[entry].name);
        } else {
            add_phone_run(&self->loop, inventory, &next, script, text);
        }
        text_start = (uint32_t)pron_min((int32_t)text_start, (int32_t)text->used);
        script->readings[index] = (pron_script_reading){
            first_syllable, (uint16_t)(script->syllable_count - first_syllable)};
        script->slots[index] = (pron_script_slot){index, 1, index, false};
        script->words[index] = (pron_script_word){.text_start = (uint16_t)text_start,
                                                  .text_size = (uint16_t)(text->used - text_start),
                                                  .first_slot = index,
                                                  .slot_count = 1};
    }
    script->slot_count = script->reading_count = script->word_count;
}
