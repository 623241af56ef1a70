#include "measures/mappers.h"

#ifndef PRON_NO_MEASURES

#include "base/fixed.h"

#define MAX_SIGMAS_Q10 (4 * 1024)
#define BEST_GRADE_Q10 (10 * 1024)

static bool open_perceptron(pron_mlp *mlp, pron_reader *reader) {
    return pron_mlp_open(mlp, reader) && mlp->input_count == PRON_MAPPER_INPUTS &&
           mlp->output_count == 1;
}

/* A child comes after its parent, so that every walk ends. */
static bool is_tree(const pron_tree_node *nodes, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const pron_tree_node *node = &nodes[i];
        if (node->input != PRON_TREE_LEAF &&
            (node->input >= PRON_MAPPER_INPUTS || node->at_most <= i || node->at_most >= count ||
             node->above <= i || node->above >= count))
            return false;
    }
    return count > 0;
}

bool pron_mappers_open(pron_mappers *mappers, const pron_container *pack) {
    pron_reader reader = pron_section(pack, "MAPS");
    mappers->inputs = NULL;
    if (!reader.next)
        return true;
    mappers->grade_count = pron_read_u32(&reader);
    mappers->quantised_count = pron_read_u32(&reader);
    uint32_t node_count = pron_read_u32(&reader);
    mappers->inputs = PRON_READ(&reader, pron_spread, PRON_MAPPER_INPUTS);
    mappers->grades = PRON_READ(&reader, pron_grade_class, mappers->grade_count);
    mappers->quantised = PRON_READ(&reader, pron_quantised_measure, mappers->quantised_count);
    mappers->nodes = PRON_READ(&reader, pron_tree_node, node_count);
    if (reader.failed || mappers->grade_count < 1 || mappers->grade_count > PRON_MAX_GRADES ||
        mappers->quantised_count > PRON_MAPPER_INPUTS)
        return false;
    for (uint32_t i = 0; i < mappers->quantised_count; i++)
        if (mappers->quantised[i].input >= PRON_MAPPER_INPUTS)
            return false;
    return is_tree(mappers->nodes, node_count) && open_perceptron(&mappers->linear, &reader) &&
           open_perceptron(&mappers->network, &reader);
}

static int32_t perceptron_grade_q10(const pron_mlp *mlp, const int16_t *inputs_q10) {
    int16_t grade_q10;
    pron_mlp_run(mlp, inputs_q10, &grade_q10);
    return grade_q10;
}

/* Bayes' rule, with the measures independent given the grade. */
static int32_t expected_grade_q10(const pron_mappers *mappers, const int16_t *inputs_q10) {
    int32_t log_joints_q8[PRON_MAX_GRADES], highest_q8 = INT32_MIN;
    for (uint32_t grade = 0; grade < mappers->grade_count; grade++) {
        int32_t log_joint_q8 = mappers->grades[grade].log_prior_q8;
        for (uint32_t i = 0; i < mappers->quantised_count; i++) {
            const pron_quantised_measure *measure = &mappers->quantised[i];
            int bin = 0;
            while (bin < PRON_MEASURE_BINS - 1 &&
                   inputs_q10[measure->input] > measure->edges_q10[bin])
                bin++;
            log_joint_q8 += measure->log_likelihoods_q8[bin][grade];
        }
        log_joints_q8[grade] = log_joint_q8;
        highest_q8 = pron_max(highest_q8, log_joint_q8);
    }
    int64_t weighted = 0, total = 0;
    for (uint32_t grade = 0; grade < mappers->grade_count; grade++) {
        int64_t weight_q16 = pron_exp_q16((log_joints_q8[grade] - highest_q8) * 256);
        weighted += weight_q16 * mappers->grades[grade].grade_q10;
        total += weight_q16;
    }
    return pron_divide(weighted, total);
}

static int32_t tree_grade_q10(const pron_tree_node *nodes, const int16_t *inputs_q10) {
    const pron_tree_node *node = nodes;
    while (node->input != PRON_TREE_LEAF)
        node = &nodes[inputs_q10[node->input] > node->value_q10 ? node->above : node->at_most];
    return node->value_q10;
}

static int32_t out_of_100_q16(int32_t grade_q10) {
    return pron_clamp(grade_q10, 0, BEST_GRADE_Q10) * (10 * 64);
}

void pron_mappers_run(const pron_mappers *mappers, int32_t values_q16[PRON_MEASURE_COUNT]) {
    if (!mappers->inputs)
        return;
    int16_t inputs_q10[PRON_MAPPER_INPUTS];
    for (int i = 0; i < PRON_MAPPER_INPUTS; i++) {
        const pron_spread *spread = &mappers->inputs[i];
        int64_t away_q16 =
            values_q16[i] == PRON_NO_MEASURE ? 0 : (int64_t)values_q16[i] - spread->mean_q16;
        inputs_q10[i] = (int16_t)pron_clamp(pron_divide(away_q16 * 1024, spread->sigma_q16),
                                            -MAX_SIGMAS_Q10, MAX_SIGMAS_Q10);
    }
    values_q16[PRON_MEASURE_MAPPED_LINEAR] =
        out_of_100_q16(perceptron_grade_q10(&mappers->linear, inputs_q10));
    values_q16[PRON_MEASURE_MAPPED_NETWORK] =
        out_of_100_q16(perceptron_grade_q10(&mappers->network, inputs_q10));
    values_q16[PRON_MEASURE_MAPPED_EXPECTATION] =
        out_of_100_q16(expected_grade_q10(mappers, inputs_q10));
    values_q16[PRON_MEASURE_MAPPED_TREE] =
        out_of_100_q16(tree_grade_q10(mappers->nodes, inputs_q10));
}

#endif
