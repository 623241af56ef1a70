#include <stdlib.h>
#include <string.h>

#include "acoustic/acoustic.h"

static bool open_model(pron_acoustic_model *model, const void *pack, int32_t size,
                       int32_t feature_count, int32_t simd) {
    pron_container container;
    return !pron_container_trust(&container, pack, (size_t)size) &&
           !pron_acoustic_open(model, &container, (uint32_t)feature_count, simd);
}

/* Gives the emission count and the frames per step. Each probe returns -1 for a bad model. */
int32_t pron_probe_acoustic_shape(const void *pack, int32_t size, int32_t feature_count,
                                  int32_t *shape) {
    pron_acoustic_model model;
    if (!open_model(&model, pack, size, feature_count, false))
        return -1;
    shape[0] = (int32_t)model.emission_count;
    shape[1] = (int32_t)model.frames_per_step;
    return 0;
}

static int32_t append(void *rows, int32_t count, const void *row, size_t row_size) {
    if (row)
        memcpy((char *)rows + (size_t)count * row_size, row, row_size);
    return count + (row != NULL);
}

/* Writes int32 log scores, or with `raw` a network's int8 logits. Returns the number of steps. */
int32_t pron_probe_acoustic_run(const void *pack, int32_t size, int32_t feature_count, int32_t simd,
                                int32_t raw, const int16_t *features, int32_t frame_count,
                                void *rows) {
    pron_acoustic_model model;
    if (!open_model(&model, pack, size, feature_count, simd) ||
        (raw && (!model.is_network || model.is_transformer)))
        return -1;
    pron_arena arena = {NULL, 0};
    pron_acoustic_create(&model, &arena);
    arena = (pron_arena){malloc((size_t)arena.used), 0};
    if (!arena.base)
        return -1;
    pron_network *network = raw ? pron_network_create(&model.as.network, &arena) : NULL;
    pron_acoustic *acoustic = raw ? NULL : pron_acoustic_create(&model, &arena);
    size_t row_size = model.emission_count * (raw ? sizeof(int8_t) : sizeof(int32_t));
    int32_t count = 0;
    const void *row;
    for (int32_t frame = 0; frame < frame_count; frame++, features += feature_count) {
        row = raw ? (const void *)pron_network_push(network, features)
                  : pron_acoustic_push(acoustic, features);
        count = append(rows, count, row, row_size);
    }
    do {
        row = raw ? (const void *)pron_network_flush(network) : pron_acoustic_flush(acoustic);
        count = append(rows, count, row, row_size);
    } while (row);
    free(arena.base);
    return count;
}
