/* The part of a result that is about the audio: its length, its warnings and its pitch. */
#ifndef PRON_RESULT_AUDIO_H
#define PRON_RESULT_AUDIO_H

#include "align/listener.h"
#include "frontend/config.h"
#include "result/report.h"

/* After pron_report_write. */
void pron_report_audio(pron_report *report, const pron_listener *listener,
                       const pron_outline *outline, const pron_feature_config *features);

#endif
