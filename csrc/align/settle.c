#include "align/settle.h"

#include "align/drawl.h"
#include "align/refusal.h"
#include "align/retries.h"
#include "align/review.h"
#include "align/viterbi.h"
#include "base/fixed.h"

static void omit_everything(const pron_settling *self) {
    const pron_script *script = &self->listener->to.utterance->graph->script;
    for (uint32_t slot = 0; slot < script->slot_count; slot++)
        self->listener->to.utterance->path[slot] =
            (pron_visit){script->slots[slot].first_reading, 0, 0};
    self->listener->to.utterance->alignment.segment_count = 0;
}

static pron_status align(const pron_settling *self, pron_choice *choice) {
    pron_utterance *utterance = self->listener->to.utterance;
    uint32_t slot_count = choice->graph.script.slot_count, steps = utterance->trellis.step_count;
    const pron_aligner aligner = {&choice->search, self->listener->to.links, self->boundaries,
                                  self->spare_path};
    pron_speech_kind speech = pron_speech_kind_of(utterance);
    if (!slot_count || speech == PRON_SPEECH_NONE)
        return PRON_STATUS_NO_SPEECH;
    if (self->listener->to.text_count != 1)
        pron_search_run(&choice->search, &utterance->trellis, 0, slot_count, 0, steps, false,
                        self->listener->to.links, NULL);
    if (pron_search_end(&choice->search, utterance->path) == PRON_UNREACHED)
        return PRON_STATUS_OFF_TEXT;
    if (pron_bar_overheard(&self->listener->learner, utterance))
        pron_search_run(&choice->search, &utterance->trellis, 0, slot_count, 0, steps, false,
                        self->listener->to.links, utterance->path);
    pron_extend_drawled(utterance);
    pron_align_path(utterance, &aligner);
    if (speech == PRON_SPEECH_UNVOICED &&
        pron_listener_asks(self->listener) != PRON_ASKS_CONSONANTS &&
        !pron_is_whispered_text(utterance))
        return PRON_STATUS_NO_SPEECH;
    uint32_t start =
        self->listener->to.text_count ? pron_take_last_reading(utterance, &aligner) : 0;
    if (self->listener->to.text_count &&
        pron_is_off_text(utterance, self->parameters->off_text_fit_q16))
        return PRON_STATUS_OFF_TEXT;
    bool forces = self->is_forced || !self->listener->to.text_count;
    if (!forces ||
        pron_search_run(&choice->search, &utterance->trellis, 0, slot_count, start, steps, true,
                        self->listener->to.links, utterance->path) == PRON_UNREACHED)
        pron_review_miscues(utterance, &choice->search, self->listener->to.links);
    pron_align_path(utterance, &aligner);
    return utterance->alignment.segment_count ? PRON_STATUS_OK : PRON_STATUS_OFF_TEXT;
}

/* The reading's soft sounds are the learner's after all, and an inserted word must not count
 * against the sounds beside it. */
static void settle_owners(const pron_settling *self) {
    pron_utterance *utterance = self->listener->to.utterance;
    for (uint32_t slot = 0; slot < utterance->graph->script.slot_count; slot++) {
        pron_visit visit = utterance->path[slot];
        for (uint32_t step = visit.start; step < visit.end; step++)
            if (utterance->trellis.owners[step] != PRON_OWNER_MACHINE)
                utterance->trellis.owners[step] = PRON_OWNER_LEARNER;
    }
    for (uint32_t i = 0; i < self->outline->insertion_count; i++)
        pron_give_speech(utterance, self->outline->insertions[i].start,
                         self->outline->insertions[i].end, PRON_OWNER_INSERTION);
}

void pron_settle(const pron_settling *self, pron_choice *choice) {
    pron_utterance *utterance = self->listener->to.utterance;
    utterance->graph = &choice->graph;
    utterance->text = choice->text.bytes;
    if (self->listener->to.text_count > 1) /* another choice may have set steps aside */
        pron_sort_steps(&self->listener->learner, utterance);
    pron_status status = self->outline->status = align(self, choice);
    if (status != PRON_STATUS_OK)
        omit_everything(self);
    bool finds_insertions =
        status == PRON_STATUS_OK && self->listener->to.text_count && !self->is_forced;
    int32_t long_pause_ms = pron_narrow32(
        pron_round_shift((int64_t)self->parameters->long_pause_seconds_q16 * 1000, 16));
    pron_outline_trace(self->outline, utterance, finds_insertions ? &choice->search : NULL,
                       self->recogniser, pron_max(long_pause_ms, 1));
    settle_owners(self);
}

void pron_recognise_choice(pron_listener *self, pron_recogniser *recogniser) {
    pron_choice *choice = self->to.choices;
    pron_script *script = &choice->graph.script;
    if (pron_speech_kind_of(self->to.utterance) == PRON_SPEECH_VOICED)
        pron_recognise_script(recogniser, self->to.utterance, script, &choice->text);
    else
        script->word_count = script->slot_count = script->reading_count = 0;
    pron_strings_end(&choice->text);
    pron_graph_build(&choice->graph, self->to.utterance->hmms);
}
