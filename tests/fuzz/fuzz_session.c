/* Takes the input as a saved session whose marks and checksum have been mended, then sums it up and
 * sometimes scores with it. */
#include "base/container.h"
#include "harness.h"

enum { CHECKSUM_BYTES = 4, HEADER_BYTES = 12 };

static void summarize(const pron_model *model, const pron_session *session) {
    pron_session_summary summary;
    REQUIRE(pron_session_summarize(model, session, &summary) == PRON_OK);
    check_summary(&summary);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint32_t choice = pron_crc32(data, size);
    const language *language = &languages[choice % COUNT(languages)];
    pron_session session;
    REQUIRE(pron_session_init(&language->model, &session) == PRON_OK);
    if (size > HEADER_BYTES)
        memcpy(session.bytes + HEADER_BYTES, data + HEADER_BYTES,
               (size < sizeof session ? size : sizeof session) - HEADER_BYTES);
    uint32_t checksum = pron_crc32(session.bytes + CHECKSUM_BYTES, sizeof session - CHECKSUM_BYTES);
    memcpy(session.bytes, &checksum, CHECKSUM_BYTES);
    summarize(&language->model, &session);
    if (choice >> 8 & 7)
        return 0;
    pron_request request = {.texts = &language->texts[choice >> 16 & 3],
                            .text_count = 1,
                            .max_audio_ms = 2000,
                            .session = &session};
    score_checked(&language->model, &request, language->speech, language->speech_count);
    summarize(&language->model, &session);
    return 0;
}
