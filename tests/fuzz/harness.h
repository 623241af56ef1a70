/* What the fuzzers share. */
#ifndef PRON_FUZZ_HARNESS_H
#define PRON_FUZZ_HARNESS_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "pron.h"

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0                                                                         \
                 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))
#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct language {
    const char *pack_path, *clip_path;
    const char *texts[4]; /* the first is the clip's */
    void *pack;
    size_t pack_size;
    int16_t *speech;
    size_t speech_count;
    pron_model model;
} language;

/* The frozen Mandarin and English packs, loaded before the first input. */
extern language languages[2];

/* The header and the section table, as docs/pack-format.md has them. */
typedef struct pack_layout {
    char magic[8];
    uint32_t format, size, checksum, section_count;
    struct pack_section {
        char tag[4];
        uint32_t offset, size;
    } sections[];
} pack_layout;

void *load_file(const char *path, size_t *size);
bool has_sound_table(const pack_layout *pack, size_t size);

/* These follow every pointer, and require all that holds whatever the input was. */
void check_result(const pron_model *model, const pron_result *result);
void check_summary(const pron_session_summary *summary);

/* Scores in an arena of the exact size. Returns the first error. */
pron_error score_checked(const pron_model *model, const pron_request *request,
                         const int16_t *samples, size_t count);
/* The same sentence by sentence. */
pron_error read_passage_checked(const pron_model *model, const pron_request *request,
                                const int16_t *samples, size_t count);

#endif
