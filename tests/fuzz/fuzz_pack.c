/* Opens a pack whose size and checksum have been mended, and scores with it. The checksum that it
 * came with chooses the request. */
#include <sanitizer/asan_interface.h>

#include "base/container.h"
#include "harness.h"

enum { GAP = 64 };

/* A copy with a gap after every section, to be poisoned. */
static pack_layout *spread(const pack_layout *pack, size_t *size) {
    pack_layout *copy = calloc(1, (pack->section_count + 1) * (*size + 2 * GAP));
    size_t end = sizeof *pack + pack->section_count * sizeof *pack->sections;
    memcpy(copy, pack, end);
    for (uint32_t i = 0; i < pack->section_count; i++) {
        struct pack_section *section = &copy->sections[i];
        end += GAP - end % 16;
        memcpy((char *)copy + end, (const char *)pack + section->offset, section->size);
        section->offset = (uint32_t)end;
        end += section->size;
    }
    *size = end;
    return realloc(copy, end);
}

static void poison_gaps(const pack_layout *pack) {
    for (uint32_t i = 1; i < pack->section_count; i++) {
        uint32_t end = pack->sections[i - 1].offset + pack->sections[i - 1].size;
        ASAN_POISON_MEMORY_REGION((const char *)pack + end, pack->sections[i].offset - end);
    }
}

static void use(const pron_model *model, uint32_t choice) {
    pron_model_info info;
    REQUIRE(pron_model_get_info(model, &info) == PRON_OK);
    REQUIRE(strlen(info.description) + strlen(info.scorer) + strlen(info.kernels) > 0);
    const language *language = &languages[info.syllable_count == 0];
    static const uint32_t TEXT_COUNTS[] = {1, 1, 1, 1, 1, 2, 0, 1};
    pron_session session;
    pron_session_summary summary;
    REQUIRE(pron_session_init(model, &session) == PRON_OK);
    uint32_t text_count = TEXT_COUNTS[choice >> 1 & 7];
    pron_request request = {.texts =
                                &language->texts[(choice >> 4 & 3) / (text_count | !text_count)],
                            .text_count = text_count,
                            .max_audio_ms = 2000,
                            .method = (pron_method)(choice >> 6 & 1),
                            .want = ~choice >> 7 & 3,
                            .session = &session};
    /* No more frames than the clip has at the usual rate, whatever rate the pack asks for. */
    size_t count = language->speech_count;
    if (info.frame_samples < 160)
        count = count * info.frame_samples / 160;
    score_checked(model, &request, language->speech, count);
    REQUIRE(pron_session_summarize(model, &session, &summary) == PRON_OK);
    check_summary(&summary);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pack_layout *input = memcpy(malloc(size), data, size);
    bool sound = has_sound_table(input, size);
    pack_layout *pack = sound ? spread(input, &size) : input;
    uint32_t choice = 0;
    if (size >= sizeof *pack) {
        const size_t checked_from = offsetof(pack_layout, section_count);
        choice = pack->checksum;
        pack->size = (uint32_t)size;
        pack->checksum = pron_crc32((uint8_t *)pack + checked_from, size - checked_from);
    }
    pron_model model;
    if (pron_model_open(&model, pack, size, choice & PRON_OPEN_PLAIN_C) == PRON_OK) {
        if (sound)
            poison_gaps(pack);
        use(&model, choice);
    }
    if (sound)
        free(pack);
    free(input);
    return 0;
}
