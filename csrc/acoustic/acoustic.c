#include "acoustic/acoustic.h"

#include "acoustic/softmax.h"
#include "base/memory.h"
#include "frontend/pitch_cues.h"

struct pron_acoustic {
    const pron_acoustic_model *model;
    int32_t *scores_q8;
    pron_network *network;
#if PRON_HAS_TRANSFORMER
    pron_transformer *transformer;
#endif
    uint32_t frame_count;
    pron_pitch_memory pitch;
};

static pron_error open_network(pron_acoustic_model *model, pron_reader section,
                               uint32_t feature_count, bool simd) {
#ifdef PRON_NO_NETWORK
    (void)model, (void)section, (void)feature_count, (void)simd;
    return PRON_ERROR_COMPILED_OUT;
#else
    pron_network_model *network = &model->as.network;
    if (!pron_network_open(network, section, feature_count, simd))
        return PRON_ERROR_PACK_INVALID;
    model->tone_count = network->softmax.tone_count;
    model->emission_count = network->softmax.count + model->tone_count;
    model->frames_per_step = network->frames_per_step;
    model->kind = "network";
    model->kernels = network->kernels->name;
    return PRON_OK;
#endif
}

static pron_error open_gmm(pron_acoustic_model *model, pron_reader section, uint32_t feature_count,
                           bool simd) {
#ifdef PRON_NO_GMM
    (void)model, (void)section, (void)feature_count, (void)simd;
    return PRON_ERROR_COMPILED_OUT;
#else
    pron_gmm_model *gmm = &model->as.gmm;
    if (!pron_gmm_open(gmm, section, feature_count, simd))
        return PRON_ERROR_PACK_INVALID;
    model->emission_count = gmm->emission_count;
    model->frames_per_step = gmm->frames_per_step;
    model->kind = "gmm";
    model->kernels = gmm->kernels->name;
    return PRON_OK;
#endif
}

static pron_error open_transformer(pron_acoustic_model *model, pron_reader section,
                                   uint32_t feature_count, bool simd) {
#if PRON_HAS_TRANSFORMER
    pron_transformer_model *transformer = &model->as.transformer;
    if (!pron_transformer_open(transformer, section, feature_count, simd))
        return PRON_ERROR_PACK_INVALID;
    model->is_network = model->is_transformer = true;
    model->tone_count = transformer->shape->tone_count;
    model->emission_count = transformer->shape->output_count;
    model->frames_per_step = PRON_TRANSFORMER_FRAMES_PER_STEP;
    model->kind = "transformer";
    model->kernels = transformer->kernels->name;
    return PRON_OK;
#else
    (void)model, (void)section, (void)feature_count, (void)simd;
    return PRON_ERROR_COMPILED_OUT;
#endif
}

pron_error pron_acoustic_open(pron_acoustic_model *model, const pron_container *pack,
                              uint32_t input_count, bool simd) {
    pron_reader network = pron_section(pack, "NNET"), gmm = pron_section(pack, "GMMS");
    pron_reader transformer = pron_section(pack, "XFMR");
    model->input_count = input_count;
    if (transformer.next)
        return PRON_HAS_TRANSFORMER && (network.next || gmm.next)
                   ? PRON_ERROR_PACK_INVALID
                   : open_transformer(model, transformer, input_count, simd);
    if (!network.next == !gmm.next)
        return PRON_ERROR_PACK_INVALID;
    model->is_network = network.next != NULL;
    model->is_transformer = false;
    model->tone_count = 0;
    pron_error error = model->is_network ? open_network(model, network, input_count, simd)
                                         : open_gmm(model, gmm, input_count, simd);
    if (error)
        return error;
    return model->frames_per_step >= 1 && model->frames_per_step <= PRON_MAX_FRAMES_PER_STEP
               ? PRON_OK
               : PRON_ERROR_PACK_INVALID;
}

pron_acoustic *pron_acoustic_create(const pron_acoustic_model *model, pron_arena *arena) {
    pron_acoustic *acoustic = PRON_TAKE(arena, pron_acoustic, 1);
    pron_acoustic fresh = {.model = model,
                           .scores_q8 = PRON_TAKE(arena, int32_t, model->emission_count)};
#if PRON_HAS_TRANSFORMER
    if (model->is_transformer)
        fresh.transformer = pron_transformer_create(&model->as.transformer, arena);
#endif
#ifndef PRON_NO_NETWORK
    if (model->is_network && !(PRON_HAS_TRANSFORMER && model->is_transformer))
        fresh.network = pron_network_create(&model->as.network, arena);
#endif
    if (acoustic)
        *acoustic = fresh;
    return acoustic;
}

#ifndef PRON_NO_NETWORK
static const int32_t *score_logits(pron_acoustic *acoustic, const int8_t *logits) {
    if (!logits)
        return NULL;
    pron_log_softmax(&acoustic->model->as.network.softmax, logits, acoustic->scores_q8);
    return acoustic->scores_q8;
}
#endif

#if PRON_HAS_TRANSFORMER
static const int32_t *score_wide_logits(pron_acoustic *acoustic, const int32_t *logits_q16) {
    if (!logits_q16)
        return NULL;
    pron_wide_log_softmax(logits_q16, acoustic->model->emission_count, acoustic->model->tone_count,
                          acoustic->scores_q8);
    return acoustic->scores_q8;
}
#endif

const int32_t *pron_acoustic_push(pron_acoustic *acoustic, const int16_t *inputs) {
#if PRON_HAS_TRANSFORMER
    if (acoustic->transformer)
        return score_wide_logits(acoustic, pron_transformer_push(acoustic->transformer, inputs));
#endif
#ifndef PRON_NO_NETWORK
    if (acoustic->network)
        return score_logits(acoustic, pron_network_push(acoustic->network, inputs));
#endif
#ifndef PRON_NO_GMM
    if (acoustic->frame_count++ % acoustic->model->frames_per_step == 0) {
        pron_gmm_score(&acoustic->model->as.gmm, inputs, acoustic->scores_q8);
        return acoustic->scores_q8;
    }
#endif
    return NULL;
}

const int32_t *pron_acoustic_hear(pron_acoustic *acoustic, const int16_t *frame,
                                  uint32_t feature_count) {
    if (acoustic->model->input_count == feature_count)
        return pron_acoustic_push(acoustic, frame + PRON_FRAME_FEATURES);
    int16_t inputs[PRON_MAX_FEATURES];
    memcpy(inputs, frame + PRON_FRAME_FEATURES, feature_count * sizeof *inputs);
    pron_pitch_cues(&acoustic->pitch, frame, inputs + feature_count);
    return pron_acoustic_push(acoustic, inputs);
}

const int32_t *pron_acoustic_flush(pron_acoustic *acoustic) {
#if PRON_HAS_TRANSFORMER
    if (acoustic->transformer)
        return score_wide_logits(acoustic, pron_transformer_flush(acoustic->transformer));
#endif
#ifndef PRON_NO_NETWORK
    if (acoustic->network)
        return score_logits(acoustic, pron_network_flush(acoustic->network));
#endif
    (void)acoustic;
    return NULL;
}
