#include "evidence/findings.h"

#include "base/fixed.h"

void pron_find_bout(const pron_findings *findings, uint32_t segment, uint32_t *spellings,
                    pron_bout *bout) {
    const pron_utterance *evidence = findings->evidence;
    const pron_segment *own = &evidence->alignment.segments[segment];
    const pron_script_word *word = &evidence->graph->script.words[own->word];
    if (!segment || own[-1].word != own->word)
        *spellings =
            pron_spellings_of(findings->rivals, evidence->text + word->text_start, word->text_size);
    pron_bout_begin(bout, evidence, segment, *spellings);
}

void pron_find_contests(pron_findings *findings) {
    uint32_t spellings = 0;
    for (uint32_t i = 0; i < findings->evidence->alignment.segment_count; i++) {
        pron_bout bout;
        pron_find_bout(findings, i, &spellings, &bout);
        findings->contests[i] =
            pron_hold_contest(findings->rivals, &bout, findings->phones[i].rival, NULL);
        findings->contests[i].odds_q10 = pron_saturate16(-4 * findings->phones[i].margin_q8);
    }
}
