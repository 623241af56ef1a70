/* What the values of pron.h's enums are called, in JSON and in the keys of the advice. */
#ifndef PRON_RESULT_NAMES_H
#define PRON_RESULT_NAMES_H

#define PRON_WARNING_COUNT 7

/* A value that is null in JSON has NULL. */
extern const char *const pron_status_names[], *const pron_warning_names[PRON_WARNING_COUNT],
                                                  *const pron_grade_names[],
                                                      *const pron_verdict_names[],
                                                          *const pron_insertion_names[],
                                                              *const pron_stress_error_names[];

#endif
