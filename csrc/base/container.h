/* The pack's outer layer: header, checksum and table of sections. */
#ifndef PRON_BASE_CONTAINER_H
#define PRON_BASE_CONTAINER_H

#include "base/reader.h"
#include "pron.h"

#define PRON_PACK_FORMAT 3 /* the newest; every earlier one opens too */

typedef struct pron_container {
    const uint8_t *bytes;
    uint32_t section_count;
    const struct pron_container *rest; /* of a split pack; otherwise NULL */
} pron_container;

pron_error pron_container_open(pron_container *pack, const void *bytes, size_t size);
/* The same without the checksum. */
pron_error pron_container_trust(pron_container *pack, const void *bytes, size_t size);
/* Fails unless both are the parts of one pack. */
bool pron_container_join(pron_container *pack, const pron_container *rest);
/* A reader whose `next` is NULL where the pack has no section with this four-letter tag. */
pron_reader pron_section(const pron_container *pack, const char *tag);
/* zlib's CRC-32 */
uint32_t pron_crc32(const uint8_t *bytes, size_t size);

#endif
