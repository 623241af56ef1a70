/* The default with a head, which gives the marks that raters would. */
#include "judge/methods.h"

#include "base/fixed.h"

int32_t pron_mark_by_head(pron_marks *marks, const pron_marking *from) {
    const pron_outline *outline = from->findings->outline;
    const pron_head_work *head = from->findings->head;
    pron_mark_by_odds(marks, from); /* which takes the phones' scores from the head */
    marks->accuracy = head->sentence_scores[PRON_HEAD_ACCURACY];
    /* The head is told of only so much inserted speech. */
    marks->fluency = (int16_t)pron_min(head->sentence_scores[PRON_HEAD_FLUENCY],
                                       pron_fluency(from, outline->inserted_ms));
    marks->prosody = head->sentence_scores[PRON_HEAD_PROSODY];
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        pron_word_marks *word = &marks->words[outline->spoken[first].word];
        const pron_stress_verdict *worst = pron_worst_stress(from->findings, first, end);
        word->score = head->word_scores[outline->spoken[first].word];
        if (worst)
            word->stress =
                pron_stress_rate(from->stress, *worst, end - first, word->score, marks->accuracy);
    }
    return head->sentence_scores[PRON_HEAD_TOTAL];
}
