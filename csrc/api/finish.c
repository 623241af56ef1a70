/* The work left when the audio ends: align -> evidence -> verdicts -> scores -> result. */
#include "api/scorer.h"

#include "evidence/pitch_range.h"
#include "judge/choices.h"
#include "result/audio.h"
#include "result/session.h"

void pron_scorer_settle(pron_scorer *self, pron_choice *choice) {
    const pron_settling settling = {.listener = &self->listener,
                                    .parameters = self->stages->parameters,
                                    .boundaries = &self->boundaries,
                                    .spare_path = self->spare_path,
                                    .recogniser = &self->recogniser,
                                    .outline = &self->outline,
                                    .is_forced = self->method == PRON_METHOD_RANK};
    pron_settle(&settling, choice);
}

/* Aligns one choice and gathers the evidence on it. */
static void assess(pron_scorer *self, pron_choice *choice) {
    const pron_stages *stages = self->stages;
    pron_evidence *evidence = &self->evidence;
    pron_scorer_settle(self, choice);
    pron_evidence_begin(evidence, &self->utterance, &self->outline);
    pron_find_sounds(evidence, &self->ranker);
    if (PRON_HAS_MANDARIN && stages->tones.present && !self->outline.is_whispered) {
        pron_pitch_range speaker =
            self->session ? pron_session_pitch(self->session) : (pron_pitch_range){0, 0, 0, 0};
        pron_find_tones(evidence, &stages->tones, &speaker, self->method == PRON_METHOD_RANK);
    }
    if (PRON_HAS_ENGLISH && stages->stress.present)
        pron_find_stress(evidence, &stages->stress, self->strictness);
}

static pron_choice *choose(pron_scorer *self) {
    if (self->text_count < 2)
        return self->choices;
    bool is_close = pron_keep_near_choices(self->choices, self->text_count) > 1;
    for (uint32_t i = 0; i < self->text_count && is_close; i++) {
        if (self->choices[i].cost != PRON_OUT_OF_THE_RUNNING) {
            assess(self, &self->choices[i]);
            self->choices[i].cost += pron_tone_and_stress_cost(&self->evidence);
        }
    }
    return pron_cheapest_choice(self->choices, self->text_count);
}

#ifndef PRON_NO_MEASURES
static void take_measures(pron_scorer *self) {
    pron_utterance *utterance = &self->utterance;
    const pron_loop *loop = &self->recogniser.loop;
    pron_recognise_phones(&self->recogniser, utterance, 0, utterance->trellis.step_count);
    const pron_measure_input input = {
        .inventory = utterance->inventory,
        .hmms = utterance->hmms,
        .script = &utterance->graph->script,
        .text = utterance->text,
        .trellis = &utterance->trellis,
        .alignment = &utterance->alignment,
        .track = &utterance->track,
        .cepstra = utterance->cepstra,
        .recognised = loop->phones,
        .recognised_count = loop->count,
        .step_us = pron_step_us(utterance),
    };
    self->measured = pron_measures_compute(&self->stages->measures, self->measures, &input);
}
#endif

static void give_verdicts(pron_scorer *self) {
    const pron_stages *stages = self->stages;
    pron_evidence *evidence = &self->evidence;
    if (PRON_HAS_ENGLISH && stages->head.present && self->outline.status == PRON_STATUS_OK) {
        if (stages->judge.precedes_head)
            pron_weigh_sounds(evidence, &stages->judge);
        pron_find_ratings(evidence, &stages->head, &self->head);
    }
    pron_weigh_sounds(evidence, &stages->judge);
    if (PRON_HAS_MANDARIN)
        pron_weigh_tones(evidence, &stages->judge);
    pron_give_verdicts(&self->verdicts, evidence, &stages->judge, self->strictness);
}

void pron_scorer_rescore(pron_scorer *self, const pron_parameters *parameters) {
    const pron_scoring from = {&self->evidence, &self->verdicts,       &self->stages->judge,
                               parameters,      &self->stages->stress, self->stages->head.present};
    pron_score(&self->scores, &from, self->method);
}

const pron_result *pron_scorer_report(pron_scorer *self) {
    pron_result *result = &self->report.result;
    pron_report_write(&self->report, &self->evidence, &self->verdicts, &self->scores,
                      self->stages->parameters);
    pron_report_delivery(&self->report, &self->evidence, self->strictness);
    bool has_chosen = self->outline.status == PRON_STATUS_OK && self->text_count > 1;
    result->choice = has_chosen ? (int32_t)(self->chosen - self->choices) : PRON_NONE;
    result->variant = self->stages->lexicon.taiwan ? "TW" : NULL;
    result->measures = self->measured;
    result->model = self->stages->description.name;
    result->language = self->stages->description.language;
    pron_report_audio(&self->report, &self->listener, &self->outline, &self->stages->features);
    return result;
}

const pron_result *pron_scorer_judge(pron_scorer *self) {
    if (!self->text_count)
        pron_recognise_choice(&self->listener, &self->recogniser);
    self->chosen = choose(self);
    assess(self, self->chosen);
    bool is_ok = self->outline.status == PRON_STATUS_OK;
    pron_find_contests(&self->evidence);
#ifndef PRON_NO_MEASURES
    if (self->measures)
        take_measures(self);
#endif
    give_verdicts(self);
    pron_scorer_rescore(self, self->stages->parameters);
    if (is_ok && self->session)
        pron_session_add(self->session, &self->evidence, &self->verdicts, self->scores.overall);
    return pron_scorer_report(self);
}

pron_error pron_finish(pron_scorer *self, const pron_result **result) {
    if (!self || !result)
        return PRON_ERROR_ARGUMENT;
    if (self->phase == PRON_PHASE_FINISHED)
        return PRON_ERROR_CALL_ORDER;
    pron_scorer_drain(self);
    self->phase = PRON_PHASE_FINISHED;
    *result = pron_scorer_judge(self);
    return PRON_OK;
}
