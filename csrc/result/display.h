/* Each unit of a result as a learner should see it. */
#ifndef PRON_RESULT_DISPLAY_H
#define PRON_RESULT_DISPLAY_H

#include "result/units.h"

/* Its character or word in the text; its sounds where the text has only their names, or nothing. */
void pron_write_label(pron_writer *out, const pron_unit *unit);
void pron_write_expected(pron_writer *out, const pron_unit *unit);
/* As items of a JSON array: what a drill for it should cover, the most important first. */
void pron_write_topics(pron_writer *out, const pron_fault *fault);
const char *pron_fault_kind_name(pron_fault_kind kind);

void pron_write_display(pron_writer *out, const pron_result *result);
void pron_write_display_json(pron_writer *out, const pron_result *result);

#endif
