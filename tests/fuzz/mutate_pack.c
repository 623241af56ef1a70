/* Mutations that know the container. A blind one would nearly always land among the weights, and
 * any insertion would break every offset after it. */
#include "../c/check.h"
#include "harness.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

static uint32_t edge_value(uint32_t old, uint32_t bits, uint32_t *seed) {
    uint32_t top = 1u << (bits - 1), power = 1u << check_random(seed) % bits;
    const uint32_t values[] = {0,   1,       old + 1, old - 1, old * 2,   old / 2,     0u - old,
                               ~0u, top - 1, top,     power,   power - 1, old ^ power, *seed};
    return values[check_random(seed) % COUNT(values)];
}

static void mutate_section(uint8_t *bytes, uint32_t size, uint32_t *seed) {
    /* Counts and settings come first in a section, so early bytes are the likeliest. */
    uint32_t reach = 16u << check_random(seed) % 14;
    uint32_t width = 1u << check_random(seed) % 3;
    uint32_t at = check_random(seed) % (reach < size ? reach : size) / width * width;
    if (check_random(seed) % 4 == 0) {
        uint32_t window = size - at < 16 ? size - at : 16;
        LLVMFuzzerMutate(bytes + at, window, window);
        return;
    }
    if (at + width > size)
        return;
    uint32_t value = 0;
    memcpy(&value, bytes + at, width);
    value = edge_value(value, 8 * width, seed);
    /* A run of extreme values is what overflows a sum. */
    uint32_t run = check_random(seed) % 4 ? 1 : 1u << check_random(seed) % 13;
    for (; run > 0 && at + width <= size; run--, at += width)
        memcpy(bytes + at, &value, width);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned start) {
    uint32_t seed = start | 1u;
    pack_layout *pack = (pack_layout *)(void *)data;
    uint32_t kind = check_random(&seed) % 64;
    if (kind == 0 || !has_sound_table(pack, size))
        return LLVMFuzzerMutate(data, size, max_size);
    if (check_random(&seed) % 2)
        pack->checksum = check_random(&seed);
    struct pack_section *section = &pack->sections[check_random(&seed) % pack->section_count];
    if (kind == 1)
        section->tag[0] ^= ' '; /* drops it, or brings it back */
    else if (kind == 2)
        section->size = edge_value(section->size, 16, &seed);
    else if (kind == 3)
        mutate_section(data, sizeof *pack + pack->section_count * sizeof *section, &seed);
    else if (section->size > 0)
        mutate_section(data + section->offset, section->size, &seed);
    return size;
}
