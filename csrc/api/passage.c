/* Feeding a passage, and judging each sentence that the tracker hands over. */
#include "api/passage.h"

/* A part of a sentence is smaller than the whole, but may not be readable alone. */
static void lay_out_handover(pron_passage *self, pron_handover *handover) {
    const pron_passage_search *search = &self->tracker.search;
    pron_arena counter = {NULL, search->memory.used}, arena = search->memory;
    pron_text_span unused;
    if (pron_lay_out_sentence(self, handover->start, handover->end, &counter, &unused) ||
        counter.used > search->memory_end) {
        handover->start = search->text.places[handover->sentence].start;
        handover->end = search->text.places[handover->sentence + 1].start;
    }
    pron_lay_out_sentence(self, handover->start, handover->end, &arena, &unused);
}

/* The scorer is shown the handover's steps as if they were a whole recording. */
static const pron_sentence *judge(pron_passage *self, pron_handover handover) {
    pron_scorer *scorer = &self->scorer;
    pron_utterance *utterance = &scorer->utterance;
    const uint32_t step_count = utterance->trellis.step_count,
                   frame_count = utterance->track.frame_count;
    lay_out_handover(self, &handover);
    utterance->track.frame_count = pron_step_to_frame(utterance, handover.step_count);
    utterance->trellis.step_count = handover.step_count;
    pron_search_on(&self->tracker.search, 0, handover.step_count, INT32_MAX);
    pron_listener_catch_up(&scorer->listener);
    const pron_result *result = pron_scorer_judge(scorer);
    if (handover.step_count < step_count && result->completeness == 1000)
        scorer->report.result.warnings &= ~PRON_WARNING_CUT_OFF; /* the next one only runs on */
    utterance->trellis.step_count = step_count;
    utterance->track.frame_count = frame_count;
    utterance->clipped_samples = 0;

    bool is_start = handover.start == self->tracker.search.text.places[handover.sentence].start;
    pron_record_sentence(&self->records[handover.sentence], result,
                         self->choice.graph.script.slot_count, is_start);
    self->sentence = (pron_sentence){handover.sentence, handover.start, result};
    return &self->sentence;
}

pron_error pron_passage_feed(pron_passage *self, const int16_t *samples, size_t count,
                             size_t *taken, const pron_sentence **sentence) {
    if (!self || (count && !samples) || !taken || !sentence)
        return PRON_ERROR_ARGUMENT;
    const pron_feature_config *features = &self->scorer.stages->features;
    *taken = 0;
    *sentence = NULL;
    if (self->scorer.phase == PRON_PHASE_FINISHED)
        return PRON_ERROR_CALL_ORDER;
    if (count > (uint64_t)PRON_MAX_PASSAGE_MS * features->sample_rate / 1000 - self->sample_count)
        return PRON_ERROR_AUDIO_TOO_LONG;
    self->scorer.phase = PRON_PHASE_SAMPLES;
    /* A frame at a time, so that the sentences do not depend on how the audio is chunked. */
    while (*taken < count && !*sentence) {
        size_t lacking = features->frame_samples - self->sample_count % features->frame_samples,
               piece = lacking < count - *taken ? lacking : count - *taken;
        pron_handover handover;
        pron_tracker_resume(&self->tracker);
        pron_frontend_feed(self->scorer.frontend, samples + *taken, piece);
        *taken += piece;
        self->sample_count += (uint32_t)piece;
        if (piece == lacking && pron_tracker_watch(&self->tracker, &handover))
            *sentence = judge(self, handover);
    }
    return PRON_OK;
}

pron_error pron_passage_progress(const pron_passage *self, pron_progress *progress) {
    if (!self || !progress)
        return PRON_ERROR_ARGUMENT;
    *progress = self->tracker.progress;
    return PRON_OK;
}

pron_error pron_passage_finish(pron_passage *self, const pron_sentence **sentence) {
    if (!self || !sentence)
        return PRON_ERROR_ARGUMENT;
    const pron_passage_text *text = &self->tracker.search.text;
    pron_handover handover;
    if (self->scorer.phase != PRON_PHASE_FINISHED) {
        pron_tracker_resume(&self->tracker);
        pron_scorer_drain(&self->scorer);
        self->scorer.phase = PRON_PHASE_FINISHED;
    }
    self->is_flushed = self->is_flushed || !pron_tracker_flush(&self->tracker, &handover);
    *sentence = self->is_flushed ? NULL : judge(self, handover);
    for (uint32_t i = 0; i < text->count && !*sentence; i++)
        if (!self->records[i].is_handed_over)
            *sentence = judge(
                self, (pron_handover){i, text->places[i].start, text->places[i + 1].start, 0});
    return PRON_OK;
}

pron_error pron_passage_summarize(const pron_passage *self, pron_passage_summary *summary) {
    if (!self || !summary)
        return PRON_ERROR_ARGUMENT;
    const pron_stages *stages = self->scorer.stages;
    pron_sum_up(summary, self->records, self->tracker.search.text.count, stages->parameters);
    summary->duration_ms =
        (int32_t)((uint64_t)self->sample_count * 1000 / stages->features.sample_rate);
    return PRON_OK;
}
