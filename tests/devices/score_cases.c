/* Scores every case in the file `cases`, which cases.py writes, and prints a line of JSON for each.
 * The same program runs on the host, under the sanitizers and on every device. Each buffer has
 * exactly the size that the library is told, so that the sanitizers see any overrun. */
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "pron.h"

#ifdef PRON_ON_BOARD
#include "../../examples/firmware/board.h"
#else
#define board_paint_stack()
#define board_stack_used() 0
#endif

/* Under `qemu -icount shift=0`; 0 where they are not counted. */
static uint32_t instructions_so_far(void) {
    uint32_t count = 0;
#if defined(PRON_ON_BOARD)
    count = (uint32_t)board_instructions();
#elif defined(__riscv) && !defined(__linux__)
    __asm__ volatile(".insn i 0x73, 2, %0, x0, -1022" : "=r"(count)); /* rdinstret */
#endif
    return count;
}

int pron_arena_is_guarded = 1; /* see tests/fuzz/guarded_arena.h */
static uint32_t stack_used, instructions;

typedef struct case_options {
    uint32_t open_flags, method, want, max_audio_ms, wait_ms, strictness;
    uint32_t largest_chunk; /* 0 feeds all at once */
    uint32_t by_features, in_session, arena_shortfall, seed, text_count;
} case_options;

static void *allocate(size_t size) {
    void *memory = malloc(size ? size : 1);
    if (!memory)
        exit(3);
    return memory;
}

static void *read_field(FILE *file, uint32_t *size) {
    if (fread(size, sizeof *size, 1, file) != 1)
        exit(3);
    void *bytes = allocate(*size);
    if (fread(bytes, 1, *size, file) != *size)
        exit(3);
    return bytes;
}

typedef struct feature_link {
    pron_scorer *scorer;
    pron_error error;
} feature_link;

static void pass_frame(void *context, const int16_t *frame) {
    feature_link *link = context;
    if (!link->error)
        link->error = pron_feed_features(link->scorer, frame, 1);
}

static pron_error feed(const pron_model *model, pron_scorer *scorer, case_options *options,
                       const int16_t *samples, size_t count) {
    feature_link link = {scorer, PRON_OK};
    pron_extractor *extractor = NULL;
    void *arena = NULL;
    pron_error error = PRON_OK;
    if (options->by_features) {
        size_t size = 0;
        CHECK(pron_extractor_size(model, &size) == PRON_OK);
        arena = allocate(size);
        CHECK(pron_extractor_begin(model, arena, size - 1, pass_frame, &link, &extractor) ==
              PRON_ERROR_ARENA_TOO_SMALL);
        error = pron_extractor_begin(model, arena, size, pass_frame, &link, &extractor);
    }
    while (!error && count > 0) {
        size_t chunk = count;
        if (options->largest_chunk)
            chunk = check_random(&options->seed) % (options->largest_chunk + 1);
        if (chunk > count)
            chunk = count;
        error =
            extractor ? pron_extract(extractor, samples, chunk) : pron_feed(scorer, samples, chunk);
        samples += chunk;
        count -= chunk;
    }
    if (!error && extractor)
        error = pron_extractor_finish(extractor);
    free(arena);
    return error ? error : link.error;
}

static void print_result(const pron_result *result) {
    size_t size = pron_result_json(result, NULL, 0) + 1;
    char *json = allocate(size);
    CHECK(pron_result_json(result, json, size) == size - 1);
    stack_used = board_stack_used();
    printf("\"result\":%s,", json);
    free(json);
}

static void print_session(const pron_model *model, const pron_session *session) {
    static char json[4096];
    pron_session_summary summary;
    CHECK(pron_session_summarize(model, session, &summary) == PRON_OK);
    CHECK(pron_session_summary_json(&summary, json, sizeof json) < sizeof json);
    printf("\"session\":%s,\"session_bytes\":\"", json);
    for (size_t i = 0; i < sizeof session->bytes; i++)
        printf("%02x", session->bytes[i]);
    printf("\",");
}

static pron_error score(const pron_model *model, const pron_request *request, case_options *options,
                        const int16_t *samples, size_t count, size_t *arena_size) {
    pron_error error = pron_arena_size(model, request, arena_size, NULL);
    if (error)
        return error;
    size_t size = *arena_size - options->arena_shortfall;
    void *arena = allocate(size);
    memset(arena, (int)options->seed, size); /* a result must not depend on what was there */
    pron_scorer *scorer;
    const pron_result *result;
    uint32_t start = instructions_so_far();
    if (!(error = pron_begin(model, request, arena, size, &scorer)) &&
        !(error = feed(model, scorer, options, samples, count)) &&
        !(error = pron_finish(scorer, &result))) {
        instructions = instructions_so_far() - start;
        print_result(result);
    }
    free(arena);
    return error;
}

static void run_case(FILE *file, case_options *options) {
    static pron_model model;
    static pron_session session;
    static int session_started;
    char *texts[PRON_MAX_CHOICES];
    uint32_t size, pack_size, slow_size, audio_size;
    for (uint32_t i = 0; i < options->text_count; i++)
        texts[i] = read_field(file, &size);
    void *pack = read_field(file, &pack_size);
    void *slow_part = read_field(file, &slow_size);
    int16_t *samples = read_field(file, &audio_size);

    pron_model_info info = {0};
    size_t arena_size = 0;
    printf("{");
    board_paint_stack();
    pron_error error = slow_size ? pron_model_open_split(&model, pack, pack_size, slow_part,
                                                         slow_size, options->open_flags)
                                 : pron_model_open(&model, pack, pack_size, options->open_flags);
    if (!error) {
        CHECK(pron_model_get_info(&model, &info) == PRON_OK);
        if (options->in_session && !session_started)
            CHECK(pron_session_init(&model, &session) == PRON_OK);
        session_started = (int)options->in_session;
        pron_request request = {.texts = (const char *const *)texts,
                                .text_count = options->text_count,
                                .max_audio_ms = options->max_audio_ms,
                                .method = (pron_method)options->method,
                                .want = options->want,
                                .session = options->in_session ? &session : NULL,
                                .wait_ms = options->wait_ms,
                                .strictness = (pron_strictness)options->strictness};
        error = score(&model, &request, options, samples, audio_size / 2, &arena_size);
        if (!error && options->in_session)
            print_session(&model, &session);
    }
    printf("\"error\":%d}\t%s\t%lu\t%lu\t%lu\n", (int)error, info.kernels ? info.kernels : "",
           (unsigned long)arena_size, (unsigned long)stack_used, (unsigned long)instructions);

    for (uint32_t i = 0; i < options->text_count; i++)
        free(texts[i]);
    free(pack);
    free(slow_part);
    free(samples);
}

int main(void) {
    FILE *file = fopen("cases", "rb");
    if (!file)
        return 3;
    for (case_options options; fread(&options, sizeof options, 1, file) == 1;)
        run_case(file, &options);
    fclose(file);
    return check_status();
}
