/* The tips in words. Each is a reason and a next step. */
#ifndef PRON_RESULT_ADVICE_H
#define PRON_RESULT_ADVICE_H

#include "result/wording.h"

void pron_write_advice(pron_writer *out, const pron_result *result, const pron_wording *wording);
void pron_write_advice_json(pron_writer *out, const pron_result *result,
                            const pron_wording *wording);

#endif
