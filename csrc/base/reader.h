/* Bounds-checked reading of a pack's section, in place. Packs and supported CPUs are little-endian.
 */
#ifndef PRON_BASE_READER_H
#define PRON_BASE_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "pron reads packs in place and needs a little-endian CPU"
#endif

typedef struct pron_reader {
    const uint8_t *next; /* 4-byte aligned; NULL for a section that the pack lacks */
    uint32_t left;
    bool failed; /* stays set, so check once after a run of reads */
} pron_reader;

/* An array, padded in the pack to a multiple of 4 bytes. NULL if the section is too short. */
static inline const void *pron_read_array(pron_reader *reader, uint64_t count, uint32_t item_size) {
    const uint8_t *start = reader->next;
    uint64_t size = (count * item_size + 3u) & ~(uint64_t)3u;
    if (reader->failed || !start || count > UINT32_MAX || size > reader->left) {
        reader->failed = true;
        return NULL;
    }
    reader->next += (size_t)size;
    reader->left -= (uint32_t)size;
    return start;
}

#define PRON_READ(reader, type, count)                                                             \
    ((const type *)pron_read_array((reader), (count), sizeof(type)))

static inline uint32_t pron_read_u32(pron_reader *reader) {
    const uint32_t *value = PRON_READ(reader, uint32_t, 1);
    return value ? *value : 0;
}

#endif
