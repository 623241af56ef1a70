/* Scores a WAV file: score_wav PACK AUDIO.wav TEXT */
#include <stdio.h>
#include <stdlib.h>

#include "pron.h"
#include "wav.h"

static void fail(const char *subject, const char *problem) {
    fprintf(stderr, "score_wav: %s: %s\n", subject, problem);
    exit(2);
}

static void check(pron_error error, const char *subject) {
    if (error != PRON_OK)
        fail(subject, pron_error_message(error));
}

static size_t read_file(void *file, void *bytes, size_t size) {
    return fread(bytes, 1, size, file);
}

static void *load(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    void *bytes = length >= 0 ? malloc((size_t)length + 1) : NULL;
    if (!bytes)
        fail(path, "cannot read it");
    rewind(file);
    *size = read_file(file, bytes, (size_t)length);
    fclose(file);
    return bytes;
}

static void feed_wav(pron_scorer *scorer, const char *path, uint32_t sample_rate) {
    FILE *file = fopen(path, "rb");
    wav_reader wav;
    if (!file)
        fail(path, "cannot read it");
    if (!wav_open(&wav, read_file, file))
        fail(path, "not a 16-bit mono WAV file");
    if (wav.sample_rate != sample_rate) {
        fprintf(stderr, "score_wav: %s: the pack needs %u Hz\n", path, (unsigned)sample_rate);
        exit(2);
    }
    int16_t block[1024];
    for (size_t count; (count = wav_read(&wav, block, 1024)) > 0;)
        check(pron_feed(scorer, block, count), path);
    fclose(file);
}

static void print_result(const pron_result *result) {
    static const char *const ERRORS[] = {"", "  mispronounced", "  omitted", "  inserted"};
    if (result->status != PRON_STATUS_OK) {
        puts(result->status == PRON_STATUS_NO_SPEECH ? "no speech" : "the text was not read");
        return;
    }
    for (uint32_t i = 0; i < result->word_count; i++) {
        const pron_word *word = &result->words[i];
        printf("%5.1f  %s%s\n", word->score / 10.0, word->text, ERRORS[word->error]);
    }
    printf("%5.1f  overall\n", result->score / 10.0);
}

int main(int argc, char **argv) {
    if (argc != 4)
        fail("usage", "score_wav PACK AUDIO.wav TEXT");

    size_t pack_size;
    void *pack = load(argv[1], &pack_size);
    pron_model model;
    pron_model_info info;
    check(pron_model_open(&model, pack, pack_size, 0), argv[1]);
    check(pron_model_get_info(&model, &info), argv[1]);

    const char *text = argv[3];
    pron_request request = {.texts = &text, .text_count = 1};
    size_t arena_size;
    check(pron_arena_size(&model, &request, &arena_size, NULL), text);
    void *arena = malloc(arena_size);
    if (!arena)
        fail(text, "out of memory");

    pron_scorer *scorer;
    const pron_result *result;
    check(pron_begin(&model, &request, arena, arena_size, &scorer), text);
    feed_wav(scorer, argv[2], info.sample_rate);
    check(pron_finish(scorer, &result), argv[2]);
    print_result(result);

    free(arena);
    free(pack);
    return 0;
}
