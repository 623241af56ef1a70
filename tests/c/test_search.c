/* The aligner on made-up utterance. Phones are the letters a to z, with two states each; in what
 * is "heard", each letter lasts two steps and a dot is two steps of silence. */
#include <string.h>

#include "align/boundaries.h"
#include "align/insertions.h"
#include "align/loop.h"
#include "align/review.h"
#include "align/viterbi.h"
#include "check.h"

#define PHONES 27
#define EMISSIONS (2 * PHONES - 1)
#define MAX_STEPS 1400
#define NATS(n) ((n)*65536)

static uint64_t memory[40000];
static pron_arena arena;
static uint32_t first_states[PHONES + 1];
static pron_hmm_state states[EMISSIONS];
static pron_phone_entry phone_entries[PHONES];
static const pron_inventory inventory = {phone_entries, NULL, PHONES, 0};
static const pron_hmm_set hmms = {.first_states = first_states,
                                  .states = states,
                                  .emission_count = EMISSIONS,
                                  .longest_model = 2,
                                  .acoustic_scale_q8 = 256,
                                  .can_hurry = true};
static const pron_parameters parameters = {.step_cost_cap_q16 = NATS(6),
                                           .omission_cost_q16 = NATS(10),
                                           .further_omission_cost_q16 = NATS(4),
                                           .insertion_cost_q16 = NATS(12),
                                           .insertion_step_cost_q16 = NATS(2),
                                           .hurry_cost_q16 = NATS(3),
                                           .loop_cost_q16 = NATS(2)};
static pron_graph graph;
static pron_search search;
static pron_links links;
static pron_utterance utterance;

static void make_models(void) {
    for (uint32_t i = 0; i < EMISSIONS; i++)
        states[i] = (pron_hmm_state){(uint16_t)i, 11, 11};
    for (uint32_t phone = 1; phone <= PHONES; phone++)
        first_states[phone] = 2 * phone - 1;
}

static void read_text(const char *text) {
    pron_script *script = &graph.script;
    uint32_t size = (uint32_t)strlen(text), words = 0, phones = 0;
    *script = (pron_script){.word_count = size,
                            .slot_count = size,
                            .reading_count = size,
                            .syllable_count = size,
                            .phone_count = size};
    pron_graph_create(&graph, &hmms, &arena);
    for (const char *word = text; *word; words++) {
        uint16_t index = (uint16_t)words;
        uint8_t length = (uint8_t)strcspn(word, " ");
        script->words[index] = (pron_script_word){.first_slot = index, .slot_count = 1};
        script->slots[index] = (pron_script_slot){index, 1, index, false};
        script->readings[index] = (pron_script_reading){index, 1};
        script->syllables[index] = (pron_script_syllable){
            .first_phone = (uint16_t)phones, .phone_count = length, .stress = PRON_NO_STRESS};
        while (length--)
            script->phones[phones++] = (uint8_t)(*word++ - 'a' + 1);
        word += *word == ' ';
    }
    script->word_count = script->slot_count = script->reading_count = words;
    pron_graph_build(&graph, &hmms);
}

/* A capital is a phone said in one step. */
static void hear(const char *heard) {
    static uint8_t owners[MAX_STEPS];
    pron_trellis *trellis = &utterance.trellis;
    *trellis = (pron_trellis){.costs = pron_arena_take(&arena, MAX_STEPS, EMISSIONS),
                              .best_q8 = PRON_TAKE(&arena, int32_t, MAX_STEPS),
                              .emission_count = EMISSIONS,
                              .frames_per_step = 2,
                              .owners = owners};
    for (; *heard; heard++) {
        bool is_hurried = *heard >= 'A' && *heard <= 'Z';
        for (int half = 0; half < (is_hurried ? 1 : 2); half++) {
            int32_t scores_q8[EMISSIONS] = {0};
            scores_q8[*heard == '.' ? 0 : 2 * (*heard - (is_hurried ? 'A' : 'a')) + 1 + half] =
                10 * 256;
            pron_trellis_append(trellis, scores_q8, 256);
        }
    }
}

static void align(const char *text, const char *heard) {
    arena = (pron_arena){(uint8_t *)memory, 0};
    utterance = (pron_utterance){
        .inventory = &inventory, .hmms = &hmms, .frame_us = 10000, .graph = &graph};
    pron_costs_init(&utterance.costs, &parameters, &hmms);
    read_text(text);
    hear(heard);
    utterance.path = PRON_TAKE(&arena, pron_visit, graph.script.slot_count);
    pron_links_create(&links, &arena, &graph.script);
    pron_search_create(&search, &graph, &hmms, &utterance.costs, &arena);
    pron_boundary_work work;
    pron_boundary_work_create(&work, &arena, 16, MAX_STEPS);
    utterance.alignment.segments = PRON_TAKE(&arena, pron_segment, graph.script.phone_count);
    utterance.alignment.emissions = PRON_TAKE(&arena, uint16_t, MAX_STEPS);
    CHECK(arena.used <= sizeof memory);
    CHECK(pron_search_run(&search, &utterance.trellis, 0, graph.script.slot_count, 0,
                          utterance.trellis.step_count, false, &links,
                          utterance.path) < PRON_UNREACHED);
    pron_find_boundaries(&work, &graph, &hmms, &utterance.costs, &utterance.trellis, utterance.path,
                         &utterance.alignment);
}

static bool spans(uint32_t slot, uint32_t start, uint32_t end) {
    return utterance.path[slot].start == start && utterance.path[slot].end == end;
}

static void test_pauses_and_boundaries(void) {
    align("ab cde", "..ab...cde");
    CHECK(spans(0, 4, 8) && spans(1, 14, 20));
    const pron_segment *segments = utterance.alignment.segments;
    const uint16_t *emissions = utterance.alignment.emissions;
    CHECK(utterance.alignment.segment_count == 5);
    CHECK(segments[3].start == 16 && segments[3].end == 18 && segments[3].word == 1 &&
          segments[3].cost == 22);
    CHECK(emissions[16] == 7 && emissions[17] == 8);
}

static void test_omissions(void) {
    align("abc def ghi jkl", "abcghi.");
    CHECK(spans(0, 0, 6) && spans(1, 0, 0) && spans(2, 6, 12) && spans(3, 0, 0));
}

static void test_hurried_speech(void) {
    align("abcd efg", "aBCdeFg");
    CHECK(spans(0, 0, 6) && spans(1, 6, 11));
}

static void test_a_wrong_word_is_an_attempt(void) {
    align("abc def ghi", "abcwwxxyyzzghi");
    CHECK(spans(1, 0, 0));
    pron_review_miscues(&utterance, &search, &links);
    CHECK(spans(0, 0, 6) && utterance.path[1].end && spans(2, 22, 28));
}

static void test_a_word_inside_a_longer_one_takes_all_of_it(void) {
    align("abc defg hij", "abc.wxdqfgyz.hij");
    CHECK(utterance.path[1].start > 8 && utterance.path[1].end < 24);
    pron_review_miscues(&utterance, &search, &links);
    CHECK(spans(1, 8, 24));
}

static void test_insertions(const char *heard, pron_insertion kind) {
    align("abcd efgh ijkl", heard);
    pron_extra_speech extra;
    pron_recogniser recogniser;
    uint32_t slot = 0, start = 0;
    pron_recogniser_create(&recogniser, &arena, &utterance, NULL, MAX_STEPS);
    while (slot < 3 && !pron_next_insertion(&utterance, start, utterance.path[slot].start, &extra))
        start = utterance.path[slot++].end;
    CHECK(slot < 3);
    if (slot < 3) {
        pron_classify_insertion(&utterance, &search, &recogniser, slot, &extra);
        CHECK(extra.kind == kind);
    }
}

static void test_a_skipped_line_in_a_long_text(void) {
    static char text[800], heard[800];
    uint32_t seed = 7, heard_size = 0;
    for (uint32_t word = 0; word < 200; word++) {
        for (uint32_t i = 0; i < 3; i++) {
            text[4 * word + i] = (char)('a' + check_random(&seed) % 26);
            if (word < 90 || word >= 120)
                heard[heard_size++] = text[4 * word + i];
        }
        text[4 * word + 3] = word < 199 ? ' ' : '\0';
    }
    align(text, heard);
    CHECK(spans(89, 534, 540) && spans(90, 0, 0) && spans(119, 0, 0) && spans(120, 540, 546) &&
          spans(199, 1014, 1020));
}

static void test_the_free_loop(void) {
    pron_loop loop;
    align("a", ".ca..t.");
    pron_loop_create(&loop, &arena, &inventory, &hmms, MAX_STEPS);
    pron_loop_run(&loop, &inventory, &hmms, &utterance.costs, &utterance.trellis, 0, 14);
    CHECK(loop.count == 3 && loop.phones[0] == 3 && loop.phones[1] == 1 && loop.phones[2] == 20);
    CHECK(loop.starts[2] == 10 && loop.stops[2] == 12);
}

static void test_a_search_with_few_links_still_finds_the_best_path(void) {
    align("ab cd ef gh ij kl mn op", "..abcd...efghij.klmnop....");
    const uint32_t slots = graph.script.slot_count, steps = utterance.trellis.step_count;
    pron_visit path[8];
    links.capacity = 2 * slots + 1;
    pron_search_run(&search, &utterance.trellis, 0, slots, 0, steps, false, &links, path);
    CHECK(search.link_count > links.capacity);
    for (uint32_t slot = 0; slot < slots; slot++)
        CHECK(path[slot].end && spans(slot, path[slot].start, path[slot].end));
}

static void test_coarse_costs_stay_near_and_survive_forgetting(void) {
    enum { STEPS = 9, COUNT = 256 };
    static uint8_t costs[(STEPS / 2 + 1) * COUNT];
    int32_t best_q8[STEPS], scores_q8[COUNT];
    pron_trellis coarse = {
        .costs = costs, .best_q8 = best_q8, .emission_count = COUNT, .is_coarse = 1};
    for (uint32_t first = 0, round = 0; round < 8; round++) {
        while (coarse.step_count < STEPS) {
            for (uint32_t i = 0; i < COUNT; i++)
                scores_q8[i] = -16 * (int32_t)((i + 37 * (first + coarse.step_count)) % COUNT);
            pron_trellis_append(&coarse, scores_q8, 256);
        }
        for (uint32_t i = 0; i < STEPS * COUNT; i++) {
            int32_t exact = (int32_t)((i + 37 * (first + i / COUNT)) % COUNT);
            int32_t error = pron_cost_at(&coarse, i / COUNT, i % COUNT) - exact;
            CHECK(error <= 4 + exact / 10 && -error <= 4 + exact / 10);
        }
        pron_trellis_drop(&coarse, 1 + round % 3);
        first += 1 + round % 3;
    }
}

int main(void) {
    make_models();
    test_pauses_and_boundaries();
    test_omissions();
    test_hurried_speech();
    test_a_wrong_word_is_an_attempt();
    test_a_word_inside_a_longer_one_takes_all_of_it();
    test_insertions("abcd.xyz.efghijkl", PRON_INSERTION_NONE);
    test_insertions("abcdefgh.efghijkl", PRON_INSERTION_REPETITION);
    test_insertions("abcdefgh.abcdefghijkl", PRON_INSERTION_RESTART);
    test_insertions("abcd.ef.efghijkl", PRON_INSERTION_RESTART);
    test_a_skipped_line_in_a_long_text();
    test_the_free_loop();
    test_a_search_with_few_links_still_finds_the_best_path();
    test_coarse_costs_stay_near_and_survive_forgetting();
    return check_status();
}
