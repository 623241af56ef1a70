#include "evidence/findings.h"

#include "evidence/referee.h"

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
    const pron_outline *outline = findings->outline;
    uint32_t spellings = 0;
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        const pron_spoken *spoken = &outline->spoken[i];
        for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken);
             segment++) {
            pron_bout bout;
            pron_find_bout(findings, segment, &spellings, &bout);
            findings->contests[segment] =
                pron_hold_contest(findings->rivals, &bout, findings->phones[segment].rival, NULL);
            findings->contests[segment].syllable_margin_q8 = findings->syllables[i].margin_q8;
        }
    }
    pron_referee referee;
    pron_referee_begin(&referee, findings);
    for (uint32_t i = 0; i < findings->evidence->alignment.segment_count; i++)
        findings->contests[i].odds_q10 = pron_referee_odds_q10(&referee, i);
}
