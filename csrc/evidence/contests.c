#include "evidence/evidence.h"

#include "base/fixed.h"

void pron_find_bout(const pron_evidence *evidence, uint32_t segment, uint32_t *spellings,
                    pron_bout *bout) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_segment *own = &utterance->alignment.segments[segment];
    const pron_script_word *word = &utterance->graph->script.words[own->word];
    if (!segment || own[-1].word != own->word)
        *spellings = pron_spellings_of(evidence->rivals, utterance->text + word->text_start,
                                       word->text_size);
    pron_bout_begin(bout, utterance, segment, *spellings);
}

void pron_find_contests(pron_evidence *evidence) {
    uint32_t spellings = 0;
    for (uint32_t i = 0; i < evidence->utterance->alignment.segment_count; i++) {
        pron_bout bout;
        pron_find_bout(evidence, i, &spellings, &bout);
        evidence->contests[i] =
            pron_hold_contest(evidence->rivals, &bout, evidence->phones[i].rival, NULL);
        evidence->contests[i].odds_q10 = pron_saturate16(-4 * evidence->phones[i].margin_q8);
    }
}
