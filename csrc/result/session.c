#include "result/session.h"

#include "base/fixed.h"
#include "base/memory.h"
#include "evidence/pitch_range.h"

#define MAGIC 0x31535250u /* "PRS1" */
#define LOWEST_PITCH_ST_Q8 (70 * 256)
#define PITCH_BIN_ST_Q8 128
#define PITCH_BINS 84
#define TALLY_SIZE 6

/* Byte offsets. A tally is attempts and errors in 16 bits, then the usual wrong answer and its
 * lead. */
enum {
    AT_CHECKSUM = 0,
    AT_MAGIC = 4,
    AT_LANGUAGE = 8,
    AT_RECORDINGS = 12,
    AT_SCORE_SUM = 16,
    AT_PITCHES = 20,
    AT_TONES = AT_PITCHES + 2 * PITCH_BINS,
    AT_PHONES = AT_TONES + TALLY_SIZE * PRON_TONES,
    AT_PEAK = AT_PHONES + TALLY_SIZE * PRON_MAX_PHONES, /* dB under full scale; 0 if unknown */
    SESSION_END = AT_PEAK + 1
};
enum { ATTEMPTS = 0, ERRORS = 2, MISTAKEN_FOR = 4, MISTAKE_LEAD = 5 };

typedef char session_fits[SESSION_END <= PRON_SESSION_SIZE ? 1 : -1];

static uint32_t get16(const uint8_t *at) {
    return at[0] | (uint32_t)at[1] << 8;
}
static uint32_t get32(const uint8_t *at) {
    return get16(at) | get16(at + 2) << 16;
}

static void put16(uint8_t *at, uint32_t value) {
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}

static void put32(uint8_t *at, uint32_t value) {
    put16(at, value);
    put16(at + 2, value >> 16);
}

static uint32_t checksum(const pron_session *session) {
    return pron_crc32(session->bytes + AT_MAGIC, PRON_SESSION_SIZE - AT_MAGIC);
}

/* Packs with the same phones can share a session. */
static uint32_t language(const pron_inventory *inventory) {
    return pron_crc32((const uint8_t *)inventory->phones,
                      inventory->phone_count * sizeof *inventory->phones);
}

void pron_session_clear(pron_session *session, const pron_inventory *inventory) {
    memset(session, 0, sizeof *session);
    put32(session->bytes + AT_MAGIC, MAGIC);
    put32(session->bytes + AT_LANGUAGE, language(inventory));
    put32(session->bytes + AT_CHECKSUM, checksum(session));
}

bool pron_session_is_valid(const pron_session *session, const pron_inventory *inventory) {
    return get32(session->bytes + AT_MAGIC) == MAGIC &&
           get32(session->bytes + AT_LANGUAGE) == language(inventory) &&
           get32(session->bytes + AT_CHECKSUM) == checksum(session);
}

static int16_t nth_pitch(const uint8_t *bins, uint32_t place) {
    uint32_t bin = 0;
    for (; place >= get16(bins + 2 * bin); bin++)
        place -= get16(bins + 2 * bin);
    return (int16_t)(LOWEST_PITCH_ST_Q8 + bin * PITCH_BIN_ST_Q8 +
                     place * PITCH_BIN_ST_Q8 / get16(bins + 2 * bin));
}

pron_pitch_range pron_session_pitch(const pron_session *session) {
    const uint8_t *bins = session->bytes + AT_PITCHES;
    uint32_t frames = 0;
    for (uint32_t bin = 0; bin < PITCH_BINS; bin++)
        frames += get16(bins + 2 * bin);
    if (!frames)
        return (pron_pitch_range){0, 0, 0, 0};
    return (pron_pitch_range){nth_pitch(bins, frames / 10), nth_pitch(bins, frames / 2),
                              nth_pitch(bins, frames * 9 / 10), frames};
}

int16_t pron_session_peak_db_q8(const pron_session *session) {
    return (int16_t)(-256 * pron_min(session->bytes[AT_PEAK], 100));
}

/* Adds one to a counter. When it is full, all of its group are halved, which keeps their ratios. */
static void count(uint8_t *group, uint32_t size, uint32_t index) {
    if (get16(group + 2 * index) == UINT16_MAX)
        for (uint32_t i = 0; i < size; i++)
            put16(group + 2 * i, get16(group + 2 * i) / 2);
    put16(group + 2 * index, get16(group + 2 * index) + 1);
}

static void tally(uint8_t *self, bool is_wrong, uint8_t heard) {
    count(self, 2, ATTEMPTS / 2);
    if (!is_wrong)
        return;
    count(self, 2, ERRORS / 2);
    /* A majority vote in two bytes: other answers wear the leader down. */
    if (!self[MISTAKE_LEAD])
        self[MISTAKEN_FOR] = heard;
    if (self[MISTAKEN_FOR] != heard)
        self[MISTAKE_LEAD]--;
    else if (self[MISTAKE_LEAD] < UINT8_MAX)
        self[MISTAKE_LEAD]++;
}

static void add_syllable(uint8_t *bytes, const pron_evidence *evidence,
                         const pron_verdicts *verdicts, uint32_t index) {
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    const pron_syllable_evidence *found = &evidence->syllables[index];
    if (found->tone_rank != PRON_NONE && spoken->source->tone != PRON_NEUTRAL_TONE)
        tally(bytes + AT_TONES + TALLY_SIZE * (spoken->source->tone - 1),
              verdicts->syllables[index].tone_level == PRON_VERDICT_WRONG,
              (uint8_t)found->tone_heard);
    for (uint32_t segment = spoken->first_segment; segment < pron_end_segment(spoken); segment++) {
        const pron_phone_verdict *verdict = &verdicts->phones[segment];
        uint8_t phone = evidence->utterance->alignment.segments[segment].phone;
        tally(bytes + AT_PHONES + TALLY_SIZE * phone, verdict->level == PRON_VERDICT_WRONG,
              verdict->heard == phone ? PRON_SILENCE : verdict->heard);
    }
}

void pron_session_add(pron_session *session, const pron_evidence *evidence,
                      const pron_verdicts *verdicts, int32_t score) {
    const pron_outline *outline = evidence->outline;
    uint8_t *bytes = session->bytes;
    int32_t under_db = pron_clamp(-evidence->utterance->peak_db_q8 / 256, 1, 100);
    bytes[AT_PEAK] = (uint8_t)(bytes[AT_PEAK] ? (bytes[AT_PEAK] + under_db) / 2 : under_db);
    if (get32(bytes + AT_RECORDINGS) < INT32_MAX / 1000) {
        put32(bytes + AT_RECORDINGS, get32(bytes + AT_RECORDINGS) + 1);
        put32(bytes + AT_SCORE_SUM, get32(bytes + AT_SCORE_SUM) + (uint32_t)score);
    }
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        add_syllable(bytes, evidence, verdicts, i);
        for (uint32_t frame = outline->spans[i].start; frame < outline->spans[i].end; frame++) {
            int32_t pitch_st_q8 = evidence->utterance->track.pitch_st_q8[frame];
            if (pitch_st_q8 > 0)
                count(bytes + AT_PITCHES, PITCH_BINS,
                      (uint32_t)pron_clamp((pitch_st_q8 - LOWEST_PITCH_ST_Q8) / PITCH_BIN_ST_Q8, 0,
                                           PITCH_BINS - 1));
        }
    }
    put32(bytes + AT_CHECKSUM, checksum(session));
}

/* The share of errors, as if three more attempts had been right: one slip does not top the list. */
static bool is_weaker(pron_weakness a, pron_weakness b) {
    return (uint64_t)a.errors * (b.attempts + 3) > (uint64_t)b.errors * (a.attempts + 3);
}

static void consider(pron_weakness *list, uint32_t *size, const uint8_t *counts, const char *text,
                     const char *heard) {
    pron_weakness moving = {text, heard, get16(counts + ATTEMPTS), get16(counts + ERRORS)};
    if (!moving.errors)
        return;
    for (uint32_t i = 0; i < *size; i++) {
        if (is_weaker(moving, list[i])) {
            pron_weakness displaced = list[i];
            list[i] = moving;
            moving = displaced;
        }
    }
    if (*size < PRON_MAX_WEAKNESSES)
        list[(*size)++] = moving;
}

void pron_session_describe(const pron_session *session, const pron_inventory *inventory,
                           pron_session_summary *summary) {
    static const char *const DIGITS[] = {NULL, "1", "2", "3", "4"};
    const uint8_t *bytes = session->bytes;
    pron_pitch_range pitch = pron_session_pitch(session);
    memset(summary, 0, sizeof *summary);
    summary->recordings = get32(bytes + AT_RECORDINGS);
    summary->score =
        summary->recordings
            ? pron_min(pron_divide(get32(bytes + AT_SCORE_SUM), summary->recordings), 1000)
            : PRON_NONE;
    summary->pitch_low_hz = pitch.frame_count ? pron_pitch_hz(pitch.low_st_q8) : PRON_NONE;
    summary->pitch_median_hz = pitch.frame_count ? pron_pitch_hz(pitch.median_st_q8) : PRON_NONE;
    summary->pitch_high_hz = pitch.frame_count ? pron_pitch_hz(pitch.high_st_q8) : PRON_NONE;
    for (uint32_t tone = 1; tone <= PRON_TONES; tone++) {
        const uint8_t *counts = bytes + AT_TONES + TALLY_SIZE * (tone - 1);
        consider(summary->weak_tones, &summary->weak_tone_count, counts, DIGITS[tone],
                 counts[MISTAKEN_FOR] <= PRON_TONES ? DIGITS[counts[MISTAKEN_FOR]] : NULL);
    }
    for (uint32_t phone = 1; phone < inventory->phone_count; phone++) {
        const uint8_t *counts = bytes + AT_PHONES + TALLY_SIZE * phone;
        uint32_t heard = counts[MISTAKEN_FOR];
        consider(
            summary->weak_phones, &summary->weak_phone_count, counts, inventory->phones[phone].name,
            heard != PRON_SILENCE && heard < inventory->phone_count ? inventory->phones[heard].name
                                                                    : NULL);
    }
}
