#include "judge/naming.h"

/* An unrelated sound is named only if its evidence is this far above the near rival's. */
#define BENEFIT_OF_NEARNESS_Q10 512
/* A common slip may get a cross though it only ties with the expected sound. */
#define TIE_Q10 1024

uint32_t pron_own_place(const pron_rival *rival) {
    uint32_t place = 0;
    while (place + 1 < rival->count && rival->said[place] != PRON_OWN_PHONE)
        place++;
    return place;
}

/* By an unrelated sound. A pack without rivals holds no such contest, and has only the rank. */
static bool is_outdone(const pron_evidence *evidence, uint32_t index) {
    return evidence->rivals->count ? evidence->contests[index].any.evidence_q10 > 0
                                   : evidence->phones[index].rank > 1;
}

static void name_phone(pron_phone_verdict *verdict, const pron_evidence *evidence, uint32_t index) {
    const pron_segment *segment = &evidence->utterance->alignment.segments[index];
    verdict->heard = evidence->phones[index].heard;
    verdict->rival = PRON_NO_RIVAL;
    if (verdict->level == PRON_VERDICT_RIGHT)
        return;
    const pron_contest *contest = &evidence->contests[index];
    if (contest->near.evidence_q10 > (verdict->level == PRON_VERDICT_WRONG ? -TIE_Q10 : 0) &&
        contest->near.evidence_q10 + BENEFIT_OF_NEARNESS_Q10 >= contest->any.evidence_q10) {
        const pron_rival *rival = &evidence->rivals->rivals[contest->near_rival];
        uint8_t said = rival->count ? rival->said[pron_own_place(rival)] : PRON_SILENCE;
        verdict->heard = said == PRON_OWN_PHONE ? segment->phone : said;
        verdict->rival = contest->near_rival;
    } else {
        verdict->heard =
            is_outdone(evidence, index) ? evidence->phones[index].rival : segment->phone;
    }
}

static uint16_t find_entry(const pron_inventory *inventory, const uint8_t *phones, uint32_t count) {
    for (uint32_t i = 0; i < inventory->syllable_count; i++) {
        const pron_syllable_entry *entry = &inventory->syllables[i];
        uint32_t matched = 0, part = 0;
        for (; part < count; part++) {
            if (phones[part] == PRON_SILENCE)
                continue;
            if (matched == entry->phone_count || entry->phones[matched++] != phones[part])
                break;
        }
        if (part == count && matched == entry->phone_count)
            return (uint16_t)i;
    }
    return PRON_NO_SYLLABLE;
}

/* The syllable that the named parts make, so that the two agree; or else the one ranked first. */
static uint16_t name_syllable(const pron_verdicts *verdicts, const pron_evidence *evidence,
                              uint32_t index) {
    const pron_inventory *inventory = evidence->utterance->inventory;
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    const pron_phone_verdict *parts = verdicts->phones + spoken->first_segment;
    pron_syllable_entry said = inventory->syllables[spoken->source->entry];
    bool is_named = false;
    for (uint32_t i = 0; i < spoken->source->phone_count; i++)
        is_named |= parts[i].rival != PRON_NO_RIVAL;
    for (uint32_t i = 0; is_named && i < said.phone_count; i++) {
        if (parts[i].level != PRON_VERDICT_RIGHT)
            said.phones[i] = parts[i].heard;
        if (parts[i].rival == PRON_NO_RIVAL)
            continue;
        const pron_rival *rival = &evidence->rivals->rivals[parts[i].rival];
        if (i && rival->before_as != PRON_NO_PHONE)
            said.phones[i - 1] = rival->before_as;
        if (i + 1 < said.phone_count && rival->after_as != PRON_NO_PHONE)
            said.phones[++i] = rival->after_as;
    }
    uint16_t entry =
        is_named ? find_entry(inventory, said.phones, said.phone_count) : PRON_NO_SYLLABLE;
    return entry == PRON_NO_SYLLABLE ? evidence->syllables[index].heard : entry;
}

void pron_name_sounds(pron_verdicts *verdicts, const pron_evidence *evidence, uint32_t index) {
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++)
        name_phone(&verdicts->phones[segment], evidence, segment);
    verdicts->syllables[index].heard = pron_is_whole_syllable(spoken)
                                           ? name_syllable(verdicts, evidence, index)
                                           : PRON_NO_SYLLABLE;
}
