/* Tone changes inside a phrase: third tones in a row, 一 and 不. */
#include "base/utf8.h"
#include "text/mandarin.h"

#define YI 0x4E00  /* 一 */
#define BU 0x4E0D  /* 不 */
#define SHI 0x5341 /* 十 */
#define TONE(tone) (1u << (tone))

/* 第初 */
static const uint16_t ordinal_prefixes[] = {0x7B2C, 0x521D, 0};
/* 月号號日楼樓班级級 */
static const uint16_t series[] = {0x6708, 0x53F7, 0x865F, 0x65E5, 0x697C,
                                  0x6A13, 0x73ED, 0x7EA7, 0x7D1A, 0};
/* 〇零一二三四五六七八九十 */
static const uint16_t numerals[] = {0x3007, 0x96F6, 0x4E00, 0x4E8C, 0x4E09, 0x56DB, 0x4E94,
                                    0x516D, 0x4E03, 0x516B, 0x4E5D, 0x5341, 0};

bool pron_is_ordinal(uint32_t before, uint32_t after) {
    return pron_is_among(before, ordinal_prefixes) || pron_is_among(after, series);
}

uint32_t pron_sandhi_of(uint32_t before, uint32_t character, uint32_t after, bool ends_word) {
    uint32_t neutral = before && before == after ? PRON_SANDHI_MAY_BE_NEUTRAL : 0; /* 看一看 */
    if (character == before && character != BU && !pron_is_among(character, numerals)) /* 试试 */
        return PRON_SANDHI_MAY_BE_NEUTRAL;
    if (character != YI)
        return character == BU ? PRON_SANDHI_CHANGES | neutral : 0;
    if (pron_is_among(before, ordinal_prefixes) || (pron_is_among(after, numerals) && after != SHI))
        return 0;
    if (pron_is_among(before, numerals) || after == SHI || pron_is_among(after, series))
        return PRON_SANDHI_MAY_CHANGE;
    return ends_word ? 0 : PRON_SANDHI_CHANGES | neutral;
}

/* What a syllable sees of the slot after it. */
typedef struct neighbour {
    uint32_t tone, tones; /* as written: the usual one, and the set of all; 0 after a phrase */
    bool has_changed, may_change, ends_phrase; /* from a third tone */
} neighbour;

static void change_yi_or_bu(pron_script_syllable *syllable, const neighbour *next) {
    uint32_t sandhi = syllable->sandhi, written = syllable->written_tone, changed = 0;
    if (!next->tone || (written != 1 && written != 4))
        return;
    if (next->tones & (TONE(4) | TONE(PRON_NEUTRAL_TONE)))
        changed |= TONE(2);
    if (next->tone != 4 || (next->tones & (TONE(1) | TONE(2) | TONE(3))))
        changed |= TONE(4);
    if (sandhi & PRON_SANDHI_CHANGES) {
        if (!(sandhi & PRON_SANDHI_MAY_CHANGE))
            syllable->right_tones &= (uint8_t)~TONE(written);
        syllable->tone =
            next->tone == 4 || (next->tone == PRON_NEUTRAL_TONE && written == 1) ? 2 : 4;
    }
    syllable->right_tones |= (uint8_t)changed;
}

/* The change is compulsory inside a word, and optional where the speaker may group the words
 * another way: 我很好 is 3 2 3 or 2 2 3. */
static void change_third(pron_script_syllable *syllable, const neighbour *next, bool ends_word,
                         bool may_lean_back) {
    bool is_apart = ends_word || (syllable->sandhi & PRON_SANDHI_APART);
    bool next_is_sure = (next->tones & ~TONE(PRON_NEUTRAL_TONE)) == TONE(3);
    bool may_stay = !next_is_sure || may_lean_back || (syllable->sandhi & PRON_SANDHI_MAY_CHANGE) ||
                    (next->may_change && (is_apart || (syllable->sandhi & PRON_SANDHI_PINYIN)));
    syllable->right_tones |= TONE(2);
    if (!may_stay)
        syllable->right_tones &= (uint8_t)~TONE(3);
    if (syllable->written_tone == 3 && next->tone == 3 && !(is_apart && next->has_changed))
        syllable->tone = 2;
}

static void change(pron_script_syllable *syllable, const neighbour *next, bool ends_word,
                   bool may_lean_back) {
    syllable->tone = syllable->written_tone;
    if (syllable->right_tones & next->tones & TONE(3))
        change_third(syllable, next, ends_word, may_lean_back);
    else if (syllable->sandhi & (PRON_SANDHI_CHANGES | PRON_SANDHI_MAY_CHANGE))
        change_yi_or_bu(syllable, next);
    if (syllable->sandhi & PRON_SANDHI_MAY_BE_NEUTRAL)
        syllable->right_tones |= TONE(PRON_NEUTRAL_TONE);
    syllable->right_tones |= (uint8_t)TONE(syllable->tone);
}

/* The search cannot tell readings apart that differ only in tone, so each takes the tones of all.
 */
static void share_tones(pron_script_syllable *first, pron_script_syllable *end) {
    for (pron_script_syllable *syllable = first; syllable < end; syllable++)
        for (const pron_script_syllable *other = first; other < end; other++)
            if (other->entry == syllable->entry)
                syllable->right_tones |= other->right_tones;
}

void pron_apply_sandhi(pron_script *script, bool has_toned_pinyin) {
    neighbour next = {0};
    pron_script_syllable *syllable = script->syllables + script->syllable_count;
    for (uint32_t index = script->slot_count; index-- > 0;) {
        const pron_script_slot *slot = &script->slots[index];
        const pron_script_word *word = &script->words[slot->word];
        pron_script_syllable *slot_end = syllable;
        bool ends_word = index + 1 == (uint32_t)word->first_slot + word->slot_count;
        bool ends_phrase = ends_word && word->ends_phrase;
        bool starts_phrase = slot->word == 0 || word[-1].ends_phrase;
        bool may_lean_back =
            ends_word && (word->slot_count > 1 || !(starts_phrase || next.ends_phrase));
        neighbour self = {.ends_phrase = ends_phrase};
        if (ends_phrase)
            next.tone = next.tones = 0;
        for (uint32_t i = slot->reading_count; i-- > 0;) {
            neighbour after = next;
            uint32_t count = script->readings[slot->first_reading + i].syllable_count;
            for (uint32_t n = 0; n < count; n++) {
                syllable--;
                /* Pinyin that marks its tones leaves the neutral one bare. */
                if (has_toned_pinyin && (syllable->sandhi & PRON_SANDHI_PINYIN) &&
                    !syllable->written_tone) {
                    syllable->written_tone = PRON_NEUTRAL_TONE;
                    syllable->right_tones = TONE(PRON_NEUTRAL_TONE);
                }
                uint32_t written = syllable->right_tones;
                change(syllable, &after, ends_word && !n, may_lean_back && !n);
                after = (neighbour){syllable->written_tone, written,
                                    syllable->tone != syllable->written_tone,
                                    syllable->right_tones & ~written & TONE(2), false};
            }
            self.tone = after.tone;
            self.tones |= after.tones;
            self.has_changed = after.has_changed;
            self.may_change |= after.may_change;
        }
        share_tones(syllable, slot_end);
        /* Latin letters may be said in any tone. */
        if (slot->is_wildcard)
            self = (neighbour){.tone = 1, .tones = TONE(1) | TONE(3) | TONE(4)};
        next = self;
    }
}
