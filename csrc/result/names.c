#include "result/names.h"

#include <stddef.h>

const char *const pron_status_names[] = {"ok", "no_speech", "off_text"};
const char *const pron_warning_names[PRON_WARNING_COUNT] = {
    "clipped", "quiet", "noisy", "other_speech", "reverberant", "unvoiced", "cut_off"};
const char *const pron_grade_names[] = {"bad", "medium", "good"};
const char *const pron_verdict_names[] = {NULL, "right", "doubtful", "wrong"};
const char *const pron_insertion_names[] = {NULL, "repetition", "restart", "hesitation"};
const char *const pron_stress_error_names[] = {NULL, "wrong_syllable", "swapped", "not_distinct",
                                               "on_unstressed"};
