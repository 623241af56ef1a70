/* Reads the input as a text with each whole and each cut lexicon, and sometimes scores it too. */
#include "harness.h"
#include "text/text.h"

/* An array of exactly the counted size, so that the reader cannot fill more unseen. */
#define ALLOCATE(array, count) ((array) = malloc((count) * sizeof *(array)))

/* Children lie in order, with none left over and no parent empty. */
static void check_script(const pron_script *script, const pron_inventory *inventory, size_t size) {
    uint32_t slots = 0, readings = 0, syllables = 0, phones = 0;
    bool has_wildcard = false;
    for (uint32_t i = 0; i < script->word_count; i++) {
        const pron_script_word *word = &script->words[i];
        REQUIRE(word->text_start + word->text_size <= size);
        REQUIRE(word->first_slot == slots && word->slot_count > 0);
        slots += word->slot_count;
    }
    for (uint32_t i = 0; i < script->slot_count; i++) {
        const pron_script_slot *slot = &script->slots[i];
        REQUIRE(slot->word < script->word_count);
        REQUIRE(slot->first_reading == readings && slot->reading_count > 0);
        readings += slot->reading_count;
        has_wildcard |= slot->is_wildcard;
    }
    for (uint32_t i = 0; i < script->reading_count; i++) {
        const pron_script_reading *reading = &script->readings[i];
        REQUIRE(reading->first_syllable == syllables && reading->syllable_count > 0);
        syllables += reading->syllable_count;
    }
    for (uint32_t i = 0; i < script->syllable_count; i++) {
        const pron_script_syllable *syllable = &script->syllables[i];
        REQUIRE(syllable->first_phone == phones && syllable->phone_count > 0);
        phones += syllable->phone_count;
    }
    for (uint32_t i = 0; i < script->phone_count; i++)
        REQUIRE((script->phones[i] > 0 || has_wildcard) &&
                script->phones[i] < inventory->phone_count);
    REQUIRE(slots == script->slot_count && readings == script->reading_count);
    REQUIRE(syllables == script->syllable_count && phones == script->phone_count);
    REQUIRE(script->most_spoken_phones <= phones && script->most_spoken_syllables <= syllables);
    REQUIRE(script->word_count > 0 && script->longest_reading <= PRON_MAX_READING_PHONES);
}

typedef struct text_reader {
    const char *pack_path;
    pron_inventory inventory;
    pron_lexicon lexicon;
    pron_container pack;
} text_reader;

static pron_error read_checked(text_reader *reader, const char *text, uint32_t size) {
    if (!reader->pack.bytes) {
        size_t pack_size;
        const void *bytes = load_file(reader->pack_path, &pack_size);
        REQUIRE(pron_container_open(&reader->pack, bytes, pack_size) == PRON_OK);
        REQUIRE(pron_inventory_open(&reader->inventory, &reader->pack));
        REQUIRE(pron_lexicon_open(&reader->lexicon, &reader->pack, &reader->inventory));
    }
    pron_script script = {0};
    pron_text_span fault = {0};
    pron_error error =
        pron_text_read(&reader->lexicon, &reader->inventory, text, size, &script, &fault);
    REQUIRE(fault.start <= size && fault.size <= size - fault.start);
    if (error)
        return error;
    ALLOCATE(script.words, script.word_count);
    ALLOCATE(script.slots, script.slot_count);
    ALLOCATE(script.readings, script.reading_count);
    ALLOCATE(script.syllables, script.syllable_count);
    ALLOCATE(script.phones, script.phone_count);
    REQUIRE(!pron_text_read(&reader->lexicon, &reader->inventory, text, size, &script, NULL));
    check_script(&script, &reader->inventory, size);
    free(script.words);
    free(script.slots);
    free(script.readings);
    free(script.syllables);
    free(script.phones);
    return PRON_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static text_reader readers[] = {{.pack_path = ROOT "firmware_models/zh-gmm.pron"},
                                    {.pack_path = ROOT "firmware_models/en.pron"},
                                    {.pack_path = ROOT "tests/packs/format-1-zh.pron"},
                                    {.pack_path = ROOT "tests/packs/format-1-en.pron"}};
    for (size_t i = 0; i < COUNT(readers); i++)
        read_checked(&readers[i], (const char *)data, (uint32_t)size);

    /* These take a hundred times as long: the input repeated up to the limit, and scoring. */
    uint32_t turn = pron_crc32(data, size) % 64;
    if (size > 0 && turn >= 62) {
        size_t whole = size > PRON_MAX_TEXT_BYTES ? size : PRON_MAX_TEXT_BYTES / size * size;
        char *repeated = malloc(whole);
        for (size_t i = 0; i < whole; i++)
            repeated[i] = (char)data[i % size];
        read_checked(&readers[turn % 2], repeated, (uint32_t)whole);
        free(repeated);
    }
    if (turn < COUNT(languages)) {
        const language *language = &languages[turn];
        char *text = memcpy(calloc(size + 1, 1), data, size);
        pron_request request = {.texts = (const char *const *)&text,
                                .text_count = 1,
                                .max_audio_ms = 2000,
                                .want = PRON_WANT_MEASURES};
        score_checked(&language->model, &request, language->speech, language->speech_count);
        request.want = 0;
        if (size < 600)
            read_passage_checked(&language->model, &request, language->speech,
                                 language->speech_count);
        free(text);
    }
    return 0;
}
