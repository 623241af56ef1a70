/* A learner's running counts, in the caller's plain bytes. docs/pack-format.md gives the layout. */
#ifndef PRON_RESULT_SESSION_H
#define PRON_RESULT_SESSION_H

#include "evidence/tone_model.h"
#include "judge/verdicts.h"

void pron_session_clear(pron_session *session, const pron_inventory *inventory);
bool pron_session_is_valid(const pron_session *session, const pron_inventory *inventory);
pron_pitch_range pron_session_pitch(const pron_session *session);
/* How loud the learner has lately been; 0 if unknown. */
int16_t pron_session_peak_db_q8(const pron_session *session);
/* Adds a recording, with its overall score in tenths. */
void pron_session_add(pron_session *session, const pron_evidence *evidence,
                      const pron_verdicts *verdicts, int32_t score);
void pron_session_describe(const pron_session *session, const pron_inventory *inventory,
                           pron_session_summary *summary);

#endif
