#include "evidence/head.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "evidence/head_inputs.h"

#define CONTEXT_CODES 5

struct pron_head_scratch {
    int16_t inputs_q10[PRON_MLP_MAX_INPUTS], view_q10[PRON_MLP_MAX_WIDTH],
        peak_q10[PRON_MLP_MAX_WIDTH];
    uint32_t sentence_first, sentence_end; /* segments */
    int16_t word_code_q10[PRON_MLP_MAX_WIDTH], sentence_code_q10[PRON_MLP_MAX_WIDTH];
    int32_t word_views_q10[PRON_MLP_MAX_WIDTH], all_views_q10[PRON_MLP_MAX_WIDTH];
};

static bool has_shape(const pron_mlp *mlp, uint32_t inputs, uint32_t outputs) {
    return mlp->input_count == inputs && mlp->output_count == outputs;
}

bool pron_head_open(pron_head *head, const pron_container *pack, uint32_t phone_count) {
    pron_reader reader = pron_section(pack, "HEAD");
    head->present = reader.next != NULL;
    if (!head->present)
        return true;
    if (!pron_mlp_open(&head->encoder, &reader) || !pron_mlp_open(&head->context, &reader) ||
        !pron_mlp_open(&head->phone, &reader) || !pron_mlp_open(&head->word, &reader) ||
        !pron_mlp_open(&head->sentence, &reader))
        return false;
    uint32_t view = head->context.output_count;
    /* A head that was fitted before the contests does not read them. */
    return (head->encoder.input_count == pron_phone_input_count(phone_count, false) ||
            head->encoder.input_count == pron_phone_input_count(phone_count, true)) &&
           head->context.input_count == CONTEXT_CODES * head->encoder.output_count &&
           has_shape(&head->phone, view, 1) && has_shape(&head->word, 2 * view + 2, 1) &&
           has_shape(&head->sentence, view + 1 + PRON_SENTENCE_CUES, PRON_HEAD_ASPECTS);
}

void pron_head_scores_create(pron_head_work *work, const pron_head *head, pron_arena *arena,
                             const pron_script *bounds) {
    if (!head->present)
        return;
    work->phone_scores = PRON_TAKE(arena, int16_t, bounds->phone_count);
    work->word_scores = PRON_TAKE(arena, int16_t, bounds->word_count);
}

void pron_head_scratch_create(pron_head_work *work, const pron_head *head, pron_arena *arena,
                              const pron_script *bounds) {
    if (!head->present)
        return;
    work->codes_q10 = PRON_TAKE(arena, int16_t, bounds->phone_count * head->encoder.output_count);
    work->scratch = PRON_TAKE(arena, pron_head_scratch, 1);
}

static int16_t tenths(int32_t share_q10) {
    return (int16_t)((pron_clamp(share_q10, 0, 1024) * 1000 + 512) >> 10);
}

static void mean_code(const int16_t *codes_q10, uint32_t width, uint32_t first, uint32_t end,
                      int16_t *mean_q10) {
    for (uint32_t i = 0; i < width; i++) {
        int32_t sum = 0;
        for (uint32_t segment = first; segment < end; segment++)
            sum += codes_q10[segment * width + i];
        mean_q10[i] = (int16_t)(sum / (int32_t)(end - first));
    }
}

static void view_phone(const pron_head *head, const pron_head_work *work, uint32_t segment) {
    pron_head_scratch *scratch = work->scratch;
    uint32_t width = head->encoder.output_count;
    const int16_t *code = work->codes_q10 + segment * width;
    const int16_t *parts[CONTEXT_CODES] = {
        segment > scratch->sentence_first ? code - width : NULL, code,
        segment + 1 < scratch->sentence_end ? code + width : NULL, scratch->word_code_q10,
        scratch->sentence_code_q10};
    memset(scratch->inputs_q10, 0, CONTEXT_CODES * width * sizeof *code);
    for (uint32_t i = 0; i < CONTEXT_CODES; i++)
        if (parts[i])
            memcpy(scratch->inputs_q10 + i * width, parts[i], width * sizeof *code);
    pron_mlp_run(&head->context, scratch->inputs_q10, scratch->view_q10);
}

static int16_t score_word_q10(const pron_head *head, const pron_head_work *work, uint32_t first,
                              uint32_t end) {
    pron_head_scratch *scratch = work->scratch;
    uint32_t width = head->context.output_count;
    int32_t length = (int32_t)(end - first), scores_q10 = 0;
    int16_t lowest_q10 = INT16_MAX, score_q10;
    mean_code(work->codes_q10, head->encoder.output_count, first, end, scratch->word_code_q10);
    for (uint32_t i = 0; i < width; i++) {
        scratch->word_views_q10[i] = 0;
        scratch->peak_q10[i] = INT16_MIN;
    }
    for (uint32_t segment = first; segment < end; segment++) {
        view_phone(head, work, segment);
        pron_mlp_run(&head->phone, scratch->view_q10, &score_q10);
        work->phone_scores[segment] = tenths(score_q10);
        scores_q10 += score_q10;
        lowest_q10 = (int16_t)pron_min(lowest_q10, score_q10);
        for (uint32_t i = 0; i < width; i++) {
            scratch->word_views_q10[i] += scratch->view_q10[i];
            scratch->peak_q10[i] = (int16_t)pron_max(scratch->peak_q10[i], scratch->view_q10[i]);
        }
    }
    for (uint32_t i = 0; i < width; i++) {
        scratch->inputs_q10[i] = (int16_t)(scratch->word_views_q10[i] / length);
        scratch->inputs_q10[width + i] = scratch->peak_q10[i];
        scratch->all_views_q10[i] += scratch->word_views_q10[i];
    }
    scratch->inputs_q10[2 * width] = (int16_t)(scores_q10 / length);
    scratch->inputs_q10[2 * width + 1] = lowest_q10;
    pron_mlp_run(&head->word, scratch->inputs_q10, &score_q10);
    return score_q10;
}

/* A sentence is judged as it would be alone, however long the text around it. */
static void encode_sentence(const pron_evidence *evidence, const pron_head *head,
                            const pron_head_work *work, uint32_t first) {
    pron_head_scratch *scratch = work->scratch;
    uint32_t end = pron_end_of_sentence(evidence->utterance, first),
             width = head->encoder.output_count;
    int32_t voice_db_q8 = pron_voice_level_db_q8(evidence->utterance, first, end);
    for (uint32_t segment = first; segment < end; segment++) {
        pron_phone_inputs(evidence, voice_db_q8, segment, scratch->inputs_q10);
        pron_mlp_run(&head->encoder, scratch->inputs_q10, work->codes_q10 + segment * width);
    }
    mean_code(work->codes_q10, width, first, end, scratch->sentence_code_q10);
    scratch->sentence_first = first;
    scratch->sentence_end = end;
}

void pron_find_ratings(pron_evidence *evidence, const pron_head *head, pron_head_work *work) {
    const pron_utterance *utterance = evidence->utterance;
    pron_head_scratch *scratch = work->scratch;
    const pron_segment *segments = utterance->alignment.segments;
    uint32_t count = utterance->alignment.segment_count, width = head->context.output_count;
    memset(scratch->all_views_q10, 0, sizeof scratch->all_views_q10);
    int32_t word_scores_q10 = 0, words = 0;
    for (uint32_t first = 0, end = 0; first < count; first = end, words++) {
        if (pron_starts_sentence(utterance, first))
            encode_sentence(evidence, head, work, first);
        while (end < count && segments[end].word == segments[first].word)
            end++;
        int16_t score_q10 = score_word_q10(head, work, first, end);
        work->word_scores[segments[first].word] = tenths(score_q10);
        word_scores_q10 += score_q10;
    }
    for (uint32_t i = 0; i < width; i++)
        scratch->inputs_q10[i] = (int16_t)(scratch->all_views_q10[i] / (int32_t)count);
    scratch->inputs_q10[width] = (int16_t)(word_scores_q10 / words);
    pron_sentence_inputs(evidence, scratch->inputs_q10 + width + 1);
    pron_mlp_run(&head->sentence, scratch->inputs_q10, work->sentence_scores);
    for (uint32_t i = 0; i < PRON_HEAD_ASPECTS; i++)
        work->sentence_scores[i] = tenths(work->sentence_scores[i]);
    evidence->head = work;
}
