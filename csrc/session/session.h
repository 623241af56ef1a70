/* A learner's running counts, in the caller's plain bytes. docs/pack-format.md gives the layout. */
#ifndef PRON_SESSION_SESSION_H
#define PRON_SESSION_SESSION_H

#include "score/report.h"
#include "tone/tone.h"

void pron_session_clear(pron_session *session, const pron_inventory *inventory);
bool pron_session_is_valid(const pron_session *session, const pron_inventory *inventory);
pron_pitch_range pron_session_pitch(const pron_session *session);
/* Adds a marked report. */
void pron_session_add(pron_session *session, const pron_report *report,
                      const pron_evidence *evidence, const pron_parameters *parameters);
void pron_session_describe(const pron_session *session, const pron_inventory *inventory,
                           pron_session_summary *summary);

#endif
