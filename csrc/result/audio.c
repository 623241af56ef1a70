#include "result/audio.h"

#include "align/warnings.h"
#include "evidence/pitch_range.h"
#include "frontend/frontend.h"

void pron_report_audio(pron_report *report, const pron_listener *listener,
                       const pron_outline *outline, const pron_feature_config *features) {
    const pron_utterance *utterance = listener->to.utterance;
    const pron_track *track = &utterance->track;
    pron_result *result = &report->result;
    uint64_t samples = track->frame_count
                           ? (uint64_t)(track->frame_count - 1) * features->frame_samples +
                                 features->window_samples
                           : 0;
    result->duration_ms = utterance->origin_ms + (int32_t)(samples * 1000 / features->sample_rate);
    result->warnings =
        pron_find_warnings(utterance, utterance->clipped_samples, features->frame_samples) |
        pron_find_voice_warnings(utterance, outline, &listener->learner);
    if (!report->pitch_hz)
        return;
    for (uint32_t frame = 0; frame < track->frame_count; frame++)
        report->pitch_hz[frame] = pron_pitch_hz(track->pitch_st_q8[frame]);
    result->pitch_hz = report->pitch_hz;
    result->pitch_count = track->frame_count;
    result->pitch_start_ms =
        utterance->origin_ms + (int32_t)(features->window_samples * 500 / features->sample_rate);
    result->pitch_step_us = (int32_t)utterance->frame_us;
}
