#include "base/container.h"

#include "base/has_transformer.h"
#include "base/memory.h"

typedef struct pack_header {
    char magic[8];
    uint32_t format, size;
    uint32_t checksum; /* of all that follows it */
    uint32_t section_count;
} pack_header;

typedef struct section_entry {
    char tag[4];
    uint32_t offset, size;
} section_entry;

static uint32_t add_byte(uint32_t crc, uint8_t byte) {
    static const uint32_t BY_NIBBLE[16] = {0x00000000u, 0x1DB71064u, 0x3B6E20C8u, 0x26D930ACu,
                                           0x76DC4190u, 0x6B6B51F4u, 0x4DB26158u, 0x5005713Cu,
                                           0xEDB88320u, 0xF00F9344u, 0xD6D6A3E8u, 0xCB61B38Cu,
                                           0x9B64C2B0u, 0x86D3D2D4u, 0xA00AE278u, 0xBDBDF21Cu};
    crc ^= byte;
    crc = (crc >> 4) ^ BY_NIBBLE[crc & 15u];
    return (crc >> 4) ^ BY_NIBBLE[crc & 15u];
}

#if PRON_HAS_TRANSFORMER

#define SLICES 12
#define WORTH_SLICING 16384

/* Slicing: tables[n] has what a byte adds once n more have followed it. The 12 kB of stack are for
 * builds whose packs run to megabytes. */
static uint32_t add_slices(uint32_t crc, const uint8_t *bytes, size_t size) {
    uint32_t tables[SLICES][256];
    for (size_t slice = 0; slice < SLICES; slice++)
        for (uint32_t byte = 0; byte < 256; byte++)
            tables[slice][byte] = add_byte(slice ? tables[slice - 1][byte] : byte, 0);
    for (const uint8_t *end = bytes + size; bytes != end; bytes += SLICES) {
        uint32_t first;
        memcpy(&first, bytes, sizeof first);
        first ^= crc;
        crc = 0;
        for (size_t i = sizeof first; i < SLICES; i++)
            crc ^= tables[SLICES - 1 - i][bytes[i]];
        for (size_t i = 0; i < sizeof first; i++)
            crc ^= tables[SLICES - 1 - i][(first >> 8 * i) & 255u];
    }
    return crc;
}

#endif

uint32_t pron_crc32(const uint8_t *bytes, size_t size) {
    uint32_t crc = 0xFFFFFFFFu;
    size_t done = 0;
#if PRON_HAS_TRANSFORMER
    if (size >= WORTH_SLICING) {
        done = size - size % SLICES;
        crc = add_slices(crc, bytes, done);
    }
#endif
    for (; done < size; done++)
        crc = add_byte(crc, bytes[done]);
    return ~crc;
}

static bool starts_with(const char *bytes, const char *prefix, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != prefix[i])
            return false;
    return true;
}

static const section_entry *entries(const uint8_t *bytes) {
    return (const section_entry *)(const void *)(bytes + sizeof(pack_header));
}

static pron_error open_container(pron_container *pack, const void *bytes, size_t size,
                                 bool is_trusted) {
    const size_t checked_from = offsetof(pack_header, section_count);
    if ((uintptr_t)bytes & 3u)
        return PRON_ERROR_ALIGNMENT;
    if (size == 0 || !starts_with(bytes, "PRONPACK", size < 8 ? size : 8))
        return PRON_ERROR_NOT_A_PACK;
    if (size < sizeof(pack_header))
        return PRON_ERROR_PACK_TRUNCATED;
    const pack_header *header = bytes;
    if (header->format < 1 || header->format > PRON_PACK_FORMAT)
        return PRON_ERROR_PACK_VERSION;
    if (header->size > size)
        return PRON_ERROR_PACK_TRUNCATED;
    if (header->size < sizeof(pack_header) ||
        (!is_trusted && header->checksum != pron_crc32((const uint8_t *)bytes + checked_from,
                                                       header->size - checked_from)))
        return PRON_ERROR_PACK_CHECKSUM;
    if (header->section_count > (header->size - sizeof(pack_header)) / sizeof(section_entry))
        return PRON_ERROR_PACK_INVALID;
    for (uint32_t i = 0; i < header->section_count; i++) {
        const section_entry *entry = &entries(bytes)[i];
        if ((entry->offset & 15u) || entry->offset > header->size ||
            entry->size > header->size - entry->offset)
            return PRON_ERROR_PACK_INVALID;
    }
    *pack = (pron_container){bytes, header->section_count, NULL};
    return PRON_OK;
}

pron_error pron_container_open(pron_container *pack, const void *bytes, size_t size) {
    return open_container(pack, bytes, size, false);
}

pron_error pron_container_trust(pron_container *pack, const void *bytes, size_t size) {
    return open_container(pack, bytes, size, true);
}

bool pron_container_join(pron_container *pack, const pron_container *rest) {
    pron_reader own = pron_section(pack, "PART"), other = pron_section(rest, "PART");
    pack->rest = rest;
    return pron_read_u32(&own) == pron_read_u32(&other) && !own.failed && !other.failed;
}

pron_reader pron_section(const pron_container *pack, const char *tag) {
    for (uint32_t i = 0; i < pack->section_count; i++) {
        const section_entry *entry = &entries(pack->bytes)[i];
        if (starts_with(entry->tag, tag, 4))
            return (pron_reader){pack->bytes + entry->offset, entry->size, false};
    }
    return pack->rest ? pron_section(pack->rest, tag) : (pron_reader){NULL, 0, false};
}
