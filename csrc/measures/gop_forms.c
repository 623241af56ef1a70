/* GOP normalised by one speaker's own tokens of each phone. */
#include "measures/sentence.h"

#ifndef PRON_NO_MEASURES

#define MAX_DEVIATION_Q16 (256 * PRON_ONE_Q16)

enum { CASE_2A = PRON_TOKEN_SETS, CASE_2B, FORM_COUNT };

static bool is_in_set(const pron_gop_token *token, int32_t phone, int set) {
    bool gop_is_zero = token->expected_q16 == token->best_q16;
    return token->phone == phone &&
           (set == PRON_TOKENS_ALL || gop_is_zero == (set == PRON_TOKENS_GOP_ZERO));
}

static int64_t deviation_q16(int32_t score_q16, int32_t mean_q16) {
    return pron_clamp((int64_t)score_q16 - mean_q16, -MAX_DEVIATION_Q16, MAX_DEVIATION_Q16);
}

static pron_spread find_spread(const pron_natives *natives, const pron_gop_token *tokens,
                               size_t count, int32_t phone, int set) {
    pron_spread spread = {0, 0};
    pron_average mean = {0, 0};
    for (size_t i = 0; i < count; i++)
        if (is_in_set(&tokens[i], phone, set))
            pron_average_add(&mean, tokens[i].expected_q16);
    if (mean.count == 0)
        return natives->phones ? natives->phones[phone].log_scores[set] : spread;
    spread.mean_q16 = pron_average_value(&mean);
    uint64_t variance_q32 = 0;
    for (size_t i = 0; i < count && mean.count > 1; i++) {
        if (is_in_set(&tokens[i], phone, set)) {
            int64_t away_q16 = deviation_q16(tokens[i].expected_q16, spread.mean_q16);
            variance_q32 += (uint64_t)(away_q16 * away_q16 / (mean.count - 1));
        }
    }
    spread.sigma_q16 = variance_q32 ? (int32_t)pron_sqrt(variance_q32) : PRON_ONE_Q16;
    return spread;
}

static int32_t standardised_q16(int32_t score_q16, pron_spread spread) {
    return pron_divide(deviation_q16(score_q16, spread.mean_q16) * PRON_ONE_Q16, spread.sigma_q16);
}

void pron_gop_forms(const pron_measure_model *model, const pron_gop_token *tokens, size_t count,
                    pron_normalised_gop *forms) {
    pron_average means[FORM_COUNT] = {{0, 0}};
    for (int32_t phone = 0; phone < (int32_t)model->natives.phone_count; phone++) {
        for (int set = 0; set < PRON_TOKEN_SETS; set++) {
            pron_spread spread = find_spread(&model->natives, tokens, count, phone, set);
            for (size_t i = 0; i < count && spread.sigma_q16 > 0; i++) {
                if (tokens[i].phone != phone)
                    continue;
                int32_t expected_q16 = standardised_q16(tokens[i].expected_q16, spread);
                pron_average_add(&means[set], pron_abs(expected_q16));
                /* Against all of the speaker's tokens, case 2b would be 0 for everyone. */
                if (set == PRON_TOKENS_GOP_ZERO) {
                    int32_t best_q16 = standardised_q16(tokens[i].best_q16, spread);
                    pron_average_add(&means[CASE_2A], pron_abs(best_q16));
                    pron_average_add(&means[CASE_2B], best_q16);
                }
            }
        }
    }
    forms->gop_1a_q16 = pron_average_value(&means[PRON_TOKENS_GOP_ZERO]);
    forms->gop_1b_q16 = pron_average_value(&means[PRON_TOKENS_ALL]);
    forms->gop_1c_q16 = pron_average_value(&means[PRON_TOKENS_GOP_POSITIVE]);
    forms->gop_2a_q16 = pron_average_value(&means[CASE_2A]);
    forms->gop_2b_q16 = pron_average_value(&means[CASE_2B]);
}

#endif
