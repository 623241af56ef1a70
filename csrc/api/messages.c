#include "pron.h"

const char *pron_version(void) {
    return PRON_VERSION;
}

uint32_t pron_abi_version(void) {
    return PRON_ABI_VERSION;
}

const char *pron_error_message(pron_error error) {
    static const char *const MESSAGES[] = {
        [PRON_OK] = "no error",
        [PRON_ERROR_ARGUMENT] = "an argument is missing or out of range",
        [PRON_ERROR_ALIGNMENT] = "the pack or the arena is not aligned",
        [PRON_ERROR_ARENA_TOO_SMALL] = "the arena is too small",
        [PRON_ERROR_CALL_ORDER] = "the calls are in the wrong order",
        [PRON_ERROR_NOT_A_PACK] = "not a pack",
        [PRON_ERROR_PACK_TRUNCATED] = "the pack is truncated",
        [PRON_ERROR_PACK_CHECKSUM] = "the pack is damaged: its checksum is wrong",
        [PRON_ERROR_PACK_VERSION] = "the pack's format version is newer than this release reads",
        [PRON_ERROR_PACK_INVALID] = "the pack's contents are invalid",
        [PRON_ERROR_COMPILED_OUT] = "this build lacks a stage that is needed",
        [PRON_ERROR_TEXT_EMPTY] = "the text is empty: it has nothing to read aloud",
        [PRON_ERROR_TEXT_TOO_LONG] = "the text is too long",
        [PRON_ERROR_TEXT_ENCODING] = "the text is not UTF-8",
        [PRON_ERROR_UNKNOWN_CHARACTER] = "unknown character",
        [PRON_ERROR_UNKNOWN_WORD] = "unknown word",
        [PRON_ERROR_BAD_READING] = "invalid forced reading",
        [PRON_ERROR_AUDIO_TOO_LONG] = "the audio is too long",
        [PRON_ERROR_SESSION_INVALID] = "the session is damaged, or belongs to another language",
    };
    return (size_t)error < sizeof MESSAGES / sizeof *MESSAGES ? MESSAGES[error] : "unknown error";
}
