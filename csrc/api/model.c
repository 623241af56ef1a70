#include "api/model.h"

#include "align/pace.h"
#include "base/memory.h"

#define OPEN_MARK 0x4E45504Fu
/* Times are 16-bit counts of frames, and 32-bit counts of microseconds. */
#define MOST_FRAMES_A_SECOND 200
#define FEWEST_FRAMES_A_SECOND 20

typedef char stages_fit_the_model[sizeof(pron_stages) <= sizeof(pron_model) ? 1 : -1];

const pron_stages *pron_stages_of(const pron_model *model) {
    const pron_stages *stages = (const pron_stages *)(const void *)model;
    return stages && stages->open_mark == OPEN_MARK ? stages : NULL;
}

static bool open_features(pron_feature_config *features, const pron_container *pack, bool simd) {
    return pron_features_open(features, pack, simd) &&
           features->window_samples >= features->frame_samples &&
           features->sample_rate <= MOST_FRAMES_A_SECOND * features->frame_samples &&
           features->sample_rate >= FEWEST_FRAMES_A_SECOND * features->frame_samples;
}

static bool open_judges(pron_stages *stages, const pron_container *pack) {
    uint32_t phone_count = stages->inventory.phone_count;
#ifndef PRON_NO_MEASURES
    if (!pron_measures_open(&stages->measures, pack, &stages->inventory))
        return false;
#endif
    stages->parameters = pron_parameters_open(pron_section(pack, "SCOR"));
    stages->usual_change_q7 = pron_usual_change_q7(pron_section(pack, "SCOR"));
    stages->has_coarse_costs = pron_asks_for_coarse_costs(pron_section(pack, "SCOR"));
    return stages->parameters && (!PRON_HAS_MANDARIN || pron_tone_open(&stages->tones, pack)) &&
           (!PRON_HAS_ENGLISH || pron_stress_open(&stages->stress, pack, phone_count)) &&
           pron_rivals_open(&stages->rivals, pack, phone_count) &&
           (!PRON_HAS_ENGLISH || pron_head_open(&stages->head, pack, phone_count)) &&
           !(stages->head.present && stages->inventory.syllable_count) &&
           pron_judge_open(&stages->judge, pack, &stages->rivals, stages->parameters,
                           stages->inventory.syllable_count != 0, stages->head.present);
}

static bool has(const pron_container *pack, const char *tag) {
    return pron_section(pack, tag).next != NULL;
}

static bool has_its_language(const pron_container *pack) {
    return (PRON_HAS_MANDARIN || !(has(pack, "HANZ") || has(pack, "SYLL") || has(pack, "TONE"))) &&
           (PRON_HAS_ENGLISH || (has(pack, "HANZ") && !has(pack, "STRS") && !has(pack, "HEAD")));
}

static pron_error open_stages(pron_stages *stages, const pron_container *pack, uint32_t flags) {
    bool simd = !(flags & PRON_OPEN_PLAIN_C);
    if (!has_its_language(pack))
        return PRON_ERROR_COMPILED_OUT;
    if (!pron_description_open(&stages->description, pack, flags & PRON_OPEN_TAIWAN) ||
        !pron_inventory_open(&stages->inventory, pack) ||
        !pron_hmm_set_open(&stages->hmms, pack, stages->inventory.phone_count) ||
        !pron_lexicon_open(&stages->lexicon, pack, &stages->inventory) ||
        !open_features(&stages->features, pack, simd) || !open_judges(stages, pack))
        return stages->features.compiled_out ? PRON_ERROR_COMPILED_OUT : PRON_ERROR_PACK_INVALID;
    if ((flags & PRON_OPEN_TAIWAN) && !pron_lexicon_use_taiwan(&stages->lexicon))
        return PRON_ERROR_ARGUMENT;
    pron_error error =
        pron_acoustic_open(&stages->acoustic, pack, stages->features.input_count, simd);
    if (error)
        return error;
    if (stages->acoustic.emission_count != stages->hmms.emission_count)
        return PRON_ERROR_PACK_INVALID;
    if (!stages->acoustic.tone_count) /* a tone model may be lent to another acoustic model */
        stages->tones.weights = NULL;
    stages->open_mark = OPEN_MARK;
    return PRON_OK;
}

static pron_error open_part(pron_container *part, const void *bytes, size_t size, uint32_t flags) {
    if (!bytes || (flags & ~(PRON_OPEN_PLAIN_C | PRON_OPEN_TAIWAN | PRON_OPEN_SKIP_CHECKSUM)))
        return PRON_ERROR_ARGUMENT;
    return flags & PRON_OPEN_SKIP_CHECKSUM ? pron_container_trust(part, bytes, size)
                                           : pron_container_open(part, bytes, size);
}

static pron_stages *cleared(pron_model *model) {
    return model ? memset(model, 0, sizeof(pron_stages)) : NULL;
}

pron_error pron_model_open(pron_model *model, const void *bytes, size_t size, uint32_t flags) {
    pron_stages *stages = cleared(model);
    pron_container pack;
    pron_error error = stages ? open_part(&pack, bytes, size, flags) : PRON_ERROR_ARGUMENT;
    return error ? error : open_stages(stages, &pack, flags);
}

pron_error pron_model_open_split(pron_model *model, const void *fast, size_t fast_size,
                                 const void *slow, size_t slow_size, uint32_t flags) {
    pron_stages *stages = cleared(model);
    pron_container pack, rest;
    pron_error error = stages ? open_part(&pack, fast, fast_size, flags) : PRON_ERROR_ARGUMENT;
    if (error || (error = open_part(&rest, slow, slow_size, flags)))
        return error;
    return pron_container_join(&pack, &rest) ? open_stages(stages, &pack, flags)
                                             : PRON_ERROR_PACK_INVALID;
}

pron_error pron_model_get_info(const pron_model *model, pron_model_info *info) {
    const pron_stages *stages = pron_stages_of(model);
    if (!stages || !info)
        return PRON_ERROR_ARGUMENT;
    *info = (pron_model_info){
        .description = stages->description.json,
        .scorer = stages->acoustic.kind,
        .kernels = stages->acoustic.kernels,
        .sample_rate = stages->features.sample_rate,
        .frame_values = PRON_FRAME_FEATURES + stages->features.feature_count,
        .frame_samples = stages->features.frame_samples,
        .phone_count = stages->inventory.phone_count - 1,
        .syllable_count = stages->inventory.syllable_count,
    };
    return PRON_OK;
}
