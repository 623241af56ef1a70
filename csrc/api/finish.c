/* The work left when the audio ends: choosing the text, settling its alignment, and judging it. */
#include "api/scorer.h"

#include "align/viterbi.h"
#include "base/fixed.h"
#include "miscue/refusal.h"
#include "miscue/review.h"
#include "score/judge.h"
#include "score/marks.h"
#include "session/pitch_range.h"
#include "session/session.h"

/* Choices this near in sound are told apart by their tones and stress too. */
#define NEAR_CHOICE_COST (12 * PRON_COSTS_PER_NAT)
#define WRONG_TONE_COST (6 * PRON_COSTS_PER_NAT)

static void find_boundaries(pron_scorer *self) {
    pron_evidence *evidence = &self->evidence;
    pron_find_boundaries(&self->boundaries, evidence->graph, evidence->hmms, &evidence->costs,
                         &evidence->trellis, evidence->path, &evidence->alignment);
}

static void omit_everything(pron_scorer *self) {
    const pron_script *script = &self->evidence.graph->script;
    for (uint32_t slot = 0; slot < script->slot_count; slot++)
        self->evidence.path[slot] = (pron_visit){script->slots[slot].first_reading, 0, 0};
    self->evidence.alignment.segment_count = 0;
}

static pron_status align(pron_scorer *self, pron_choice *choice) {
    pron_evidence *evidence = &self->evidence;
    uint32_t slot_count = choice->graph.script.slot_count, steps = evidence->trellis.step_count;
    if (!slot_count || !pron_has_speech(evidence))
        return PRON_STATUS_NO_SPEECH;
    if (self->text_count != 1)
        pron_search_run(&choice->search, &evidence->trellis, 0, slot_count, 0, steps, false,
                        self->links, NULL);
    if (pron_search_end(&choice->search, evidence->path) == PRON_UNREACHED)
        return PRON_STATUS_OFF_TEXT;
    find_boundaries(self);
    if (self->text_count && pron_is_off_text(evidence, self->stages->parameters->off_text_fit_q16))
        return PRON_STATUS_OFF_TEXT;
    bool forces = self->method == PRON_METHOD_RANK || !self->text_count;
    if (!forces || pron_search_run(&choice->search, &evidence->trellis, 0, slot_count, 0, steps,
                                   true, self->links, evidence->path) == PRON_UNREACHED)
        pron_review_miscues(evidence, &choice->search, self->links);
    find_boundaries(self);
    return evidence->alignment.segment_count ? PRON_STATUS_OK : PRON_STATUS_OFF_TEXT;
}

static void judge(pron_scorer *self) {
    const pron_stages *stages = self->stages;
    pron_evidence *evidence = &self->evidence;
    pron_report *report = &self->report;
    self->pitch_range = pron_pitch_range_of(&evidence->track, report->spans, report->spoken_count);
    pron_judge_sounds(report, evidence, &self->recogniser.ranker);
    if (stages->tones.present) {
        pron_pitch_range speaker =
            self->session ? pron_session_pitch(self->session) : (pron_pitch_range){0, 0, 0, 0};
        pron_judge_tones(report, &evidence->track, &stages->tones, &self->pitch_range, &speaker,
                         self->method == PRON_METHOD_RANK);
    }
    if (stages->stress.present)
        pron_judge_stress(report, evidence, &stages->stress);
}

static void assess(pron_scorer *self, pron_choice *choice) {
    pron_evidence *evidence = &self->evidence;
    evidence->graph = &choice->graph;
    evidence->text = choice->text.bytes;
    pron_status status = align(self, choice);
    if (status != PRON_STATUS_OK)
        omit_everything(self);
    bool finds_insertions =
        status == PRON_STATUS_OK && self->text_count && self->method != PRON_METHOD_RANK;
    int32_t long_pause_ms = (int32_t)pron_round_shift(
        (int64_t)self->stages->parameters->long_pause_seconds_q16 * 1000, 16);
    pron_report_lay_out(&self->report, evidence, finds_insertions ? &choice->search : NULL,
                        &self->recogniser, pron_max(long_pause_ms, 1));
    self->report.result.status = status;
    if (status == PRON_STATUS_OK)
        judge(self);
}

static int32_t tone_and_stress_cost(const pron_report *report) {
    int32_t cost = 0;
    for (uint32_t i = 0; i < report->spoken_count; i++)
        cost += pron_clamp(-report->spoken[i].tone_margin_q8 * PRON_COSTS_PER_NAT / 256, 0,
                           WRONG_TONE_COST);
    for (uint32_t i = 0; i < report->result.word_count; i++)
        cost += report->words[i].stress_error != PRON_STRESS_CORRECT ? PRON_COSTS_PER_NAT : 0;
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
        choice->cost += tone_and_stress_cost(&self->report);
    }
    return cheapest_choice(self);
}

static void recognise_text(pron_scorer *self) {
    pron_choice *choice = self->choices;
    pron_script *script = &choice->graph.script;
    if (pron_has_speech(&self->evidence))
        pron_recognise_script(&self->recogniser, &self->evidence, script, &choice->text);
    else
        script->word_count = script->slot_count = script->reading_count = 0;
    pron_strings_end(&choice->text);
    pron_graph_build(&choice->graph, self->evidence.hmms);
}

#ifndef PRON_NO_MEASURES
static void add_measures(pron_scorer *self) {
    pron_evidence *evidence = &self->evidence;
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
        .cepstra = self->cepstra,
        .recognised = loop->phones,
        .recognised_count = loop->count,
        .step_us = pron_step_us(evidence),
    };
    self->report.result.measures =
        pron_measures_compute(&self->stages->measures, self->measures, &input);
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
    result->duration_ms = (int32_t)(samples * 1000 / features->sample_rate);
    result->warnings =
        pron_find_warnings(&self->evidence, self->clipped_samples, features->frame_samples);
    if (!self->pitch_hz)
        return;
    for (uint32_t frame = 0; frame < track->frame_count; frame++)
        self->pitch_hz[frame] = pron_pitch_hz(track->pitch_st_q8[frame]);
    result->pitch_hz = self->pitch_hz;
    result->pitch_count = track->frame_count;
    result->pitch_start_ms = (int32_t)(features->window_samples * 500 / features->sample_rate);
    result->pitch_step_us = (int32_t)self->evidence.frame_us;
}

void pron_scorer_mark(pron_scorer *self, const pron_parameters *parameters) {
    pron_mark(&self->report, &self->evidence, self->stages->head.present ? &self->head : NULL,
              &self->stages->stress, parameters, self->method);
}

pron_error pron_finish(pron_scorer *self, const pron_result **result) {
    if (!self || !result)
        return PRON_ERROR_ARGUMENT;
    if (self->phase == PRON_PHASE_FINISHED)
        return PRON_ERROR_CALL_ORDER;
    const pron_stages *stages = self->stages;
    pron_report *report = &self->report;
    pron_scorer_drain(self);
    self->phase = PRON_PHASE_FINISHED;
    if (!self->text_count)
        recognise_text(self);
    pron_choice *choice = choose(self);
    assess(self, choice);
    bool is_ok = report->result.status == PRON_STATUS_OK;
    if (is_ok && stages->head.present) {
        pron_voice voice = pron_measure_voice(&self->evidence, self->pitch_range);
        pron_head_run(&stages->head, &self->head, &self->evidence, &voice);
    }
    pron_scorer_mark(self, stages->parameters);
    report->result.choice =
        is_ok && self->text_count > 1 ? (int32_t)(choice - self->choices) : PRON_NONE;
    describe_audio(self);
#ifndef PRON_NO_MEASURES
    if (self->measures)
        add_measures(self);
#endif
    if (is_ok && self->session)
        pron_session_add(self->session, report, &self->evidence, stages->parameters);
    *result = &report->result;
    return PRON_OK;
}
