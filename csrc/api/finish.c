/* The work left when the audio ends: align -> evidence -> verdicts -> scores -> result. */
#include "api/scorer.h"

#include "align/warnings.h"
#include "base/fixed.h"
#include "evidence/pitch_range.h"
#include "result/session.h"

/* Choices this near in sound are told apart by their tones and stress too. */
#define NEAR_CHOICE_COST (12 * PRON_COSTS_PER_NAT)
#define WRONG_TONE_COST (6 * PRON_COSTS_PER_NAT)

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
    pron_findings *findings = &self->findings;
    pron_scorer_settle(self, choice);
    pron_findings_begin(findings, &self->evidence, &self->outline);
    pron_find_sounds(findings, &self->ranker);
    if (PRON_HAS_MANDARIN && stages->tones.present && !self->outline.is_whispered) {
        pron_pitch_range speaker =
            self->session ? pron_session_pitch(self->session) : (pron_pitch_range){0, 0, 0, 0};
        pron_find_tones(findings, &stages->tones, &speaker, self->method == PRON_METHOD_RANK);
    }
    if (PRON_HAS_ENGLISH && stages->stress.present)
        pron_find_stress(findings, &stages->stress, self->strictness);
}

static int32_t tone_and_stress_cost(const pron_findings *findings) {
    const pron_outline *outline = findings->outline;
    int32_t cost = 0;
    for (uint32_t i = 0; i < outline->spoken_count; i++)
        cost += pron_clamp(-findings->syllables[i].tone_margin_q8 * PRON_COSTS_PER_NAT / 256, 0,
                           WRONG_TONE_COST);
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        end = pron_end_of_word(outline, first);
        cost += pron_first_stress_error(findings, first, end) ? PRON_COSTS_PER_NAT : 0;
    }
    return cost;
}

static pron_choice *cheapest_choice(const pron_scorer *self) {
    pron_choice *best = self->choices;
    for (uint32_t i = 1; i < self->text_count; i++)
        if (self->choices[i].cost < best->cost)
            best = &self->choices[i];
    return best;
}

static pron_choice *choose(pron_scorer *self) {
    if (self->text_count < 2)
        return self->choices;
    for (uint32_t i = 0; i < self->text_count; i++)
        self->choices[i].cost = pron_search_end(&self->choices[i].search, NULL);
    int32_t near_cost = cheapest_choice(self)->cost + NEAR_CHOICE_COST;
    uint32_t near_count = 0;
    for (uint32_t i = 0; i < self->text_count; i++)
        near_count += self->choices[i].cost <= near_cost;
    for (uint32_t i = 0; i < self->text_count && near_count > 1; i++) {
        pron_choice *choice = &self->choices[i];
        if (choice->cost > near_cost) {
            choice->cost = INT32_MAX;
            continue;
        }
        assess(self, choice);
        choice->cost += tone_and_stress_cost(&self->findings);
    }
    return cheapest_choice(self);
}

#ifndef PRON_NO_MEASURES
static void take_measures(pron_scorer *self) {
    pron_utterance *evidence = &self->evidence;
    const pron_loop *loop = &self->recogniser.loop;
    pron_recognise_phones(&self->recogniser, evidence, 0, evidence->trellis.step_count);
    const pron_measure_input input = {
        .inventory = evidence->inventory,
        .hmms = evidence->hmms,
        .script = &evidence->graph->script,
        .text = evidence->text,
        .trellis = &evidence->trellis,
        .alignment = &evidence->alignment,
        .track = &evidence->track,
        .cepstra = evidence->cepstra,
        .recognised = loop->phones,
        .recognised_count = loop->count,
        .step_us = pron_step_us(evidence),
    };
    self->measured = pron_measures_compute(&self->stages->measures, self->measures, &input);
}
#endif

static void describe_audio(pron_scorer *self) {
    const pron_feature_config *features = &self->stages->features;
    const pron_track *track = &self->evidence.track;
    pron_result *result = &self->report.result;
    uint64_t samples = track->frame_count
                           ? (uint64_t)(track->frame_count - 1) * features->frame_samples +
                                 features->window_samples
                           : 0;
    result->duration_ms =
        self->evidence.origin_ms + (int32_t)(samples * 1000 / features->sample_rate);
    result->warnings =
        pron_find_warnings(&self->evidence, self->evidence.clipped_samples,
                           features->frame_samples) |
        pron_find_voice_warnings(&self->evidence, &self->outline, &self->listener.learner);
    if (!self->pitch_hz)
        return;
    for (uint32_t frame = 0; frame < track->frame_count; frame++)
        self->pitch_hz[frame] = pron_pitch_hz(track->pitch_st_q8[frame]);
    result->pitch_hz = self->pitch_hz;
    result->pitch_count = track->frame_count;
    result->pitch_start_ms = self->evidence.origin_ms +
                             (int32_t)(features->window_samples * 500 / features->sample_rate);
    result->pitch_step_us = (int32_t)self->evidence.frame_us;
}

static void run_head(pron_scorer *self) {
    pron_voice voice = pron_measure_voice(&self->evidence, self->findings.pitch);
    pron_head_run(&self->stages->head, &self->head, &self->evidence,
                  self->findings.rivals ? self->findings.contests : NULL, &voice);
    self->findings.head = &self->head;
}

void pron_scorer_mark(pron_scorer *self, const pron_parameters *parameters) {
    const pron_marking from = {&self->findings, &self->verdicts, parameters, &self->stages->stress,
                               self->stages->head.present};
    pron_give_verdicts(&self->verdicts, &self->findings, parameters, self->strictness);
    pron_mark(&self->marks, &from, self->method);
}

const pron_result *pron_scorer_report(pron_scorer *self) {
    pron_result *result = &self->report.result;
    pron_report_write(&self->report, &self->findings, &self->verdicts, &self->marks);
    bool has_chosen = self->outline.status == PRON_STATUS_OK && self->text_count > 1;
    result->choice = has_chosen ? (int32_t)(self->chosen - self->choices) : PRON_NONE;
    result->variant = self->stages->lexicon.taiwan ? "TW" : NULL;
    result->measures = self->measured;
    describe_audio(self);
    return result;
}

pron_error pron_finish(pron_scorer *self, const pron_result **result) {
    if (!self || !result)
        return PRON_ERROR_ARGUMENT;
    if (self->phase == PRON_PHASE_FINISHED)
        return PRON_ERROR_CALL_ORDER;
    pron_scorer_drain(self);
    self->phase = PRON_PHASE_FINISHED;
    if (!self->text_count)
        pron_recognise_choice(&self->listener, &self->recogniser);
    self->chosen = choose(self);
    assess(self, self->chosen);
    bool is_ok = self->outline.status == PRON_STATUS_OK;
    if (self->findings.rivals)
        pron_find_contests(&self->findings);
#ifndef PRON_NO_MEASURES
    if (self->measures)
        take_measures(self);
#endif
    if (PRON_HAS_ENGLISH && is_ok && self->stages->head.present)
        run_head(self);
    pron_scorer_mark(self, self->stages->parameters);
    if (is_ok && self->session)
        pron_session_add(self->session, &self->findings, &self->verdicts, self->marks.overall);
    *result = pron_scorer_report(self);
    return PRON_OK;
}
