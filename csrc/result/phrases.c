/* The part of a result that is about delivery. */
#include "result/report.h"

#include "judge/delivery.h"

/* Takes `count` of the text's words from the result's, with what was inserted among them. */
static const pron_word *take_words(pron_phrase *phrase, const pron_word *words,
                                   const pron_word *word, uint32_t count) {
    while (word->error == PRON_WORD_INSERTED)
        word++;
    phrase->first_word = (uint16_t)(word - words);
    phrase->start_ms = phrase->end_ms = PRON_NONE;
    for (; count; word++) {
        count -= word->error != PRON_WORD_INSERTED;
        if (word->error == PRON_WORD_INSERTED || word->start_ms == PRON_NONE)
            continue;
        if (phrase->start_ms == PRON_NONE)
            phrase->start_ms = word->start_ms;
        phrase->end_ms = word->end_ms;
    }
    phrase->word_count = (uint16_t)(word - words - phrase->first_word);
    return word;
}

void pron_report_delivery(pron_report *report, const pron_evidence *evidence,
                          pron_strictness strictness) {
    pron_result *result = &report->result;
    result->words_per_minute = pron_words_per_minute(evidence);
    result->monotone = pron_judge_monotone(evidence);
    result->phrases = report->phrases;
    if (!pron_has_intonation(evidence))
        return;
    const pron_script *script = &evidence->utterance->graph->script;
    const pron_word *word = result->words;
    for (uint32_t first = 0, end; first < script->word_count; first = end) {
        pron_phrase *phrase = &report->phrases[result->phrase_count++];
        end = pron_end_of_phrase(script, first);
        pron_strings_add(&report->strings, result->text + script->words[first].text_start,
                         pron_text_size_of(script, first, end));
        phrase->text = pron_strings_end(&report->strings);
        phrase->intonation = pron_judge_intonation(evidence, first, end, strictness);
        word = take_words(phrase, result->words, word, end - first);
    }
}
