/* The default with a head, which gives the ratings that raters would. */
#include "judge/methods.h"

#include "base/fixed.h"

int32_t pron_score_by_head(pron_scores *scores, const pron_scoring *from) {
    const pron_outline *outline = from->evidence->outline;
    const pron_head_work *head = from->evidence->head;
    pron_score_by_odds(scores, from); /* which takes the phones' scores from the head */
    scores->accuracy = head->sentence_scores[PRON_HEAD_ACCURACY];
    /* The head is told of only so much inserted speech. */
    scores->fluency = (int16_t)pron_min(head->sentence_scores[PRON_HEAD_FLUENCY],
                                        pron_fluency(from, outline->inserted_ms));
    scores->prosody = head->sentence_scores[PRON_HEAD_PROSODY];
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        pron_word_scores *word = &scores->words[outline->spoken[first].word];
        const pron_stress_verdict *worst = pron_worst_stress(from->evidence, first, end);
        word->score = head->word_scores[outline->spoken[first].word];
        if (worst)
            word->stress =
                pron_stress_rate(from->stress, *worst, end - first, word->score, scores->accuracy);
    }
    return head->sentence_scores[PRON_HEAD_TOTAL];
}
