/* Settling where a text was spoken, once all the audio is in. */
#include "api/scorer.h"

#include "align/refusal.h"
#include "align/retries.h"
#include "align/review.h"
#include "align/viterbi.h"
#include "base/fixed.h"
#include "base/memory.h"

static void omit_everything(pron_scorer *self) {
    const pron_script *script = &self->evidence.graph->script;
    for (uint32_t slot = 0; slot < script->slot_count; slot++)
        self->evidence.path[slot] = (pron_visit){script->slots[slot].first_reading, 0, 0};
    self->evidence.alignment.segment_count = 0;
}

static pron_status align(pron_scorer *self, pron_choice *choice) {
    pron_evidence *evidence = &self->evidence;
    uint32_t slot_count = choice->graph.script.slot_count, steps = evidence->trellis.step_count;
    const pron_aligner aligner = {&choice->search, &self->links, &self->boundaries,
                                  self->spare_path};
    pron_speech_kind speech = pron_speech_kind_of(evidence);
    if (!slot_count || speech == PRON_SPEECH_NONE)
        return PRON_STATUS_NO_SPEECH;
    if (self->text_count != 1)
        pron_search_run(&choice->search, &evidence->trellis, 0, slot_count, 0, steps, false,
                        &self->links, NULL);
    if (pron_search_end(&choice->search, evidence->path) == PRON_UNREACHED)
        return PRON_STATUS_OFF_TEXT;
    pron_align_path(evidence, &aligner);
    if (speech == PRON_SPEECH_UNVOICED && !pron_is_whispered_text(evidence))
        return PRON_STATUS_NO_SPEECH;
    uint32_t start = self->text_count ? pron_take_last_reading(evidence, &aligner) : 0;
    if (self->text_count && pron_is_off_text(evidence, self->stages->parameters->off_text_fit_q16))
        return PRON_STATUS_OFF_TEXT;
    bool forces = self->method == PRON_METHOD_RANK || !self->text_count;
    if (!forces || pron_search_run(&choice->search, &evidence->trellis, 0, slot_count, start, steps,
                                   true, &self->links, evidence->path) == PRON_UNREACHED)
        pron_review_miscues(evidence, &choice->search, &self->links);
    pron_align_path(evidence, &aligner);
    return evidence->alignment.segment_count ? PRON_STATUS_OK : PRON_STATUS_OFF_TEXT;
}

/* The reading's soft sounds are the learner's after all, and an inserted word must not count
 * against the sounds beside it. */
static void settle_owners(pron_scorer *self) {
    pron_evidence *evidence = &self->evidence;
    for (uint32_t slot = 0; slot < evidence->graph->script.slot_count; slot++) {
        pron_visit visit = evidence->path[slot];
        memset(evidence->trellis.owners + visit.start, PRON_OWNER_LEARNER,
               (size_t)(visit.end - visit.start));
    }
    for (uint32_t i = 0; i < self->outline.insertion_count; i++)
        pron_give_speech(evidence, self->outline.insertions[i].start,
                         self->outline.insertions[i].end, PRON_OWNER_INSERTION);
}

void pron_scorer_settle(pron_scorer *self, pron_choice *choice) {
    pron_evidence *evidence = &self->evidence;
    evidence->graph = &choice->graph;
    evidence->text = choice->text.bytes;
    if (self->text_count > 1) /* another choice may have set steps aside */
        pron_sort_steps(&self->learner, evidence);
    pron_status status = self->outline.status = align(self, choice);
    if (status != PRON_STATUS_OK)
        omit_everything(self);
    bool finds_insertions =
        status == PRON_STATUS_OK && self->text_count && self->method != PRON_METHOD_RANK;
    int32_t long_pause_ms = pron_narrow32(
        pron_round_shift((int64_t)self->stages->parameters->long_pause_seconds_q16 * 1000, 16));
    pron_outline_trace(&self->outline, evidence, finds_insertions ? &choice->search : NULL,
                       &self->recogniser, pron_max(long_pause_ms, 1));
    settle_owners(self);
}

void pron_scorer_recognise(pron_scorer *self) {
    pron_choice *choice = self->choices;
    pron_script *script = &choice->graph.script;
    if (pron_speech_kind_of(&self->evidence) == PRON_SPEECH_VOICED)
        pron_recognise_script(&self->recogniser, &self->evidence, script, &choice->text);
    else
        script->word_count = script->slot_count = script->reading_count = 0;
    pron_strings_end(&choice->text);
    pron_graph_build(&choice->graph, self->evidence.hmms);
}
