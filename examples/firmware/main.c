/* Scores one recording on a bare-metal Cortex-M, with the pack in flash and no heap.
 *
 *   qemu-system-arm -M mps2-an386 -display none -semihosting -icount shift=0 \
 *       -kernel firmware.elf -append "AUDIO.wav TEXT"
 *
 * It prints two lines of JSON, the result and what it cost, and then what a learner would see.
 * With "--passage AUDIO.wav TEXT", it shows each sentence as the reader moves on. */
#include <stdbool.h>
#include <string.h>

#include "board.h"
#include "pron.h"
#include "semihosting.h"
#include "wav.h"

#define MAX_AUDIO_MS 10000
#define BLOCK_SAMPLES 160 /* what one microphone interrupt brings: 10 ms */

/* From `pron-tools export-c`. */
extern const unsigned char pron_pack[];
extern const size_t pron_pack_size;

static pron_model model;
static uint64_t arena[256 * 1024 / sizeof(uint64_t)];
static int16_t block[BLOCK_SAMPLES];
static char printed[64 * 1024];

/* In instructions. */
static struct { uint64_t open, begin, feed, slowest_block, finish; } cost;

static void fail(const char *problem) {
    host_print(problem);
    host_print("\n");
    host_exit(2);
}

/* Checks a call that began at `start`, and returns its instructions. */
static uint64_t checked_since(uint64_t start, pron_error error) {
    if (error != PRON_OK)
        fail(pron_error_message(error));
    return board_instructions() - start;
}

static void count_block(uint64_t start, pron_error error) {
    uint64_t spent = checked_since(start, error);
    cost.feed += spent;
    if (spent > cost.slowest_block)
        cost.slowest_block = spent;
}

static size_t read_host_file(void *file, void *bytes, size_t size) {
    return host_read(*(int *)file, bytes, size);
}

/* A real board's interrupt handler would queue the blocks, and this loop would take them. */
static void listen(pron_scorer *scorer, wav_reader *microphone) {
    for (size_t count; (count = wav_read(microphone, block, BLOCK_SAMPLES)) > 0;) {
        uint64_t start = board_instructions();
        count_block(start, pron_feed(scorer, block, count));
    }
}

static void print_number(const char *label, uint64_t value) {
    char digits[21] = {0}, *first = digits + 20;
    do
        *--first = (char)('0' + value % 10);
    while (value /= 10);
    host_print(label);
    host_print(first);
}

static void print_costs(size_t arena_size, uint32_t stack_size) {
    print_number(",\"slowest_block\":", cost.slowest_block);
    print_number("},\"arena_bytes\":", arena_size);
    print_number(",\"stack_bytes\":", stack_size);
    host_print("}\n");
}

static void report(const pron_result *result, size_t arena_size) {
    if (pron_result_json(result, printed, sizeof printed) >= sizeof printed)
        fail("the result is too long to print");
    uint32_t stack_size = board_stack_used();
    host_print(printed);
    print_number("\n{\"instructions\":{\"open\":", cost.open);
    print_number(",\"begin\":", cost.begin);
    print_number(",\"feed\":", cost.feed);
    print_number(",\"finish\":", cost.finish);
    print_costs(arena_size, stack_size);
}

/* In pinyin or IPA, and then the advice, in the first language of the build. */
static void show(const pron_result *result) {
    pron_result_display(result, printed, sizeof printed);
    host_print(printed);
    pron_result_advice(result, pron_advice_language(0), printed, sizeof printed);
    host_print(printed);
}

static void check(pron_error error) {
    checked_since(0, error);
}

static void show_sentence(const pron_sentence *sentence) {
    print_number("sentence ", sentence->index + 1);
    print_number(": ", (uint64_t)(sentence->result->score + 5) / 10);
    host_print("\n");
    show(sentence->result);
}

static void read_passage(const pron_request *request, wav_reader *microphone) {
    pron_passage *passage;
    const pron_sentence *sentence;
    check(pron_passage_begin(&model, request, arena, sizeof arena, &passage));
    for (size_t count; (count = wav_read(microphone, block, BLOCK_SAMPLES)) > 0;) {
        for (size_t done = 0, taken; done < count; done += taken) {
            uint64_t start = board_instructions();
            count_block(start,
                        pron_passage_feed(passage, block + done, count - done, &taken, &sentence));
            if (sentence)
                show_sentence(sentence);
        }
    }
    for (check(pron_passage_finish(passage, &sentence)); sentence;
         check(pron_passage_finish(passage, &sentence)))
        show_sentence(sentence);

    pron_passage_summary summary;
    size_t arena_size;
    check(pron_passage_summarize(passage, &summary));
    check(pron_passage_size(&model, request, &arena_size, NULL));
    pron_passage_summary_json(&summary, printed, sizeof printed);
    host_print(printed);
    print_number("\n{\"instructions\":{\"feed\":", cost.feed);
    print_costs(arena_size, board_stack_used());
}

int main(void) {
    static char line[PRON_MAX_TEXT_BYTES + 1024];
    char *path = host_command_line(line, sizeof line) ? strchr(line, ' ') : NULL;
    bool is_passage = path && !strncmp(path, " --passage ", 11);
    path = is_passage ? path + 10 : path;
    char *path_end = path ? strchr(++path, ' ') : NULL;
    if (!path_end)
        fail("usage: -kernel firmware.elf -append \"[--passage] AUDIO.wav TEXT\"");
    *path_end = '\0';
    const char *text = path_end + 1;

    board_paint_stack();
    pron_model_info info;
    uint64_t start = board_instructions();
    /* The pack is part of this image, which a boot loader would have verified. */
    cost.open = checked_since(
        start, pron_model_open(&model, pron_pack, pron_pack_size, PRON_OPEN_SKIP_CHECKSUM));
    pron_model_get_info(&model, &info);

    int file = host_open(path);
    wav_reader microphone;
    if (file < 0)
        fail("cannot read the audio file");
    if (!wav_open(&microphone, read_host_file, &file) || microphone.sample_rate != info.sample_rate)
        fail("the audio must be a 16-bit mono WAV file at the pack's sample rate");

    pron_request request = {.texts = &text, .text_count = 1, .max_audio_ms = MAX_AUDIO_MS};
    if (is_passage) {
        read_passage(&request, &microphone);
        return 0;
    }
    pron_scorer *scorer;
    start = board_instructions();
    cost.begin = checked_since(start, pron_begin(&model, &request, arena, sizeof arena, &scorer));

    listen(scorer, &microphone);

    const pron_result *result;
    start = board_instructions();
    pron_error error = pron_finish(scorer, &result);
    cost.finish = checked_since(start, error);

    size_t arena_size;
    pron_arena_size(&model, &request, &arena_size, NULL);
    report(result, arena_size);
    show(result);
    return 0;
}
