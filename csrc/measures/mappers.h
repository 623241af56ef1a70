/* Four ways from a sentence's measures to a rater's grade (MAPS). */
#ifndef PRON_MEASURES_MAPPERS_H
#define PRON_MEASURES_MAPPERS_H

#include "acoustic/mlp.h"
#include "measures/natives.h"

#define PRON_MAPPER_INPUTS PRON_MEASURE_MAPPED_LINEAR /* the measures before the mapped ones */
#define PRON_MAX_GRADES 12
#define PRON_MEASURE_BINS 8
#define PRON_TREE_LEAF 0xFFFF

/* Inside the mappers, measures are standardised, and grades run from 0 to 10. */
typedef struct pron_grade_class {
    int16_t grade_q10, log_prior_q8;
} pron_grade_class;

typedef struct pron_quantised_measure {
    uint16_t input;
    int16_t edges_q10[PRON_MEASURE_BINS - 1];
    int16_t log_likelihoods_q8[PRON_MEASURE_BINS][PRON_MAX_GRADES];
} pron_quantised_measure;

typedef struct pron_tree_node {
    uint16_t input;    /* or PRON_TREE_LEAF */
    int16_t value_q10; /* the threshold, or a leaf's grade */
    uint16_t at_most, above;
} pron_tree_node;

typedef struct pron_mappers {
    const pron_spread *inputs; /* NULL without mappers */
    pron_mlp linear, network;
    const pron_grade_class *grades;
    const pron_quantised_measure *quantised;
    const pron_tree_node *nodes;
    uint32_t grade_count, quantised_count;
} pron_mappers;

bool pron_mappers_open(pron_mappers *mappers, const pron_container *pack);
/* Fills the four mapped entries from the others. */
void pron_mappers_run(const pron_mappers *mappers, int32_t values_q16[PRON_MEASURE_COUNT]);

#endif
