/* Every score, verdict and the grade, from what the judges found. Quick, and safe to repeat with
 * other parameters, which is how they are tuned. */
#ifndef PRON_SCORE_MARKS_H
#define PRON_SCORE_MARKS_H

#include "score/head.h"
#include "score/report.h"

/* `head` is NULL for a pack without one. */
void pron_mark(pron_report *report, const pron_evidence *evidence, const pron_head_work *head,
               const pron_stress_model *stress, const pron_parameters *parameters,
               pron_method method);
/* Whether a marked phone counts as wrong. */
bool pron_phone_is_wrong(const pron_spoken *spoken, uint32_t phone,
                         const pron_parameters *parameters);

#endif
