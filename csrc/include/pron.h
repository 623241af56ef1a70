/* pron: an offline pronunciation scorer in fixed point.
 *
 *   pron_model_open    check a pack, which is then read in place
 *   pron_arena_size    ask how much memory a request needs
 *   pron_begin         start scoring in that memory
 *   pron_feed          give audio, in chunks of any size
 *   pron_finish        get the result, which lives in the arena
 *
 * Nothing is allocated and nothing needs freeing. An open model is read-only, so threads may share
 * it; a scorer or a session belongs to one thread at a time. Later releases add fields only at the
 * end of a struct and values only at the end of an enum.
 */
#ifndef PRON_H
#define PRON_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(PRON_BUILDING_DLL)
#define PRON_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PRON_API __attribute__((visibility("default")))
#else
#define PRON_API
#endif

#define PRON_VERSION "0.3.0"
/* Raised whenever a struct that callers allocate or index grows. It is the SONAME's number. */
#define PRON_ABI_VERSION 2
#define PRON_MAX_AUDIO_MS 300000
#define PRON_MAX_WAIT_MS 3600000
#define PRON_MAX_TEXT_BYTES 8192 /* over all choices together */
#define PRON_MAX_CHOICES 32
#define PRON_NONE (-1) /* a time, score, rank, tone or stress that does not apply */

typedef enum pron_error {
    PRON_OK = 0,
    PRON_ERROR_ARGUMENT,
    PRON_ERROR_ALIGNMENT, /* a pack needs 4-byte alignment, an arena 8-byte */
    PRON_ERROR_ARENA_TOO_SMALL,
    PRON_ERROR_CALL_ORDER,
    PRON_ERROR_NOT_A_PACK,
    PRON_ERROR_PACK_TRUNCATED,
    PRON_ERROR_PACK_CHECKSUM,
    PRON_ERROR_PACK_VERSION,
    PRON_ERROR_PACK_INVALID,
    PRON_ERROR_COMPILED_OUT, /* the pack or the request needs a stage that this build lacks */
    PRON_ERROR_TEXT_EMPTY,
    PRON_ERROR_TEXT_TOO_LONG,
    PRON_ERROR_TEXT_ENCODING,
    PRON_ERROR_UNKNOWN_CHARACTER,
    PRON_ERROR_UNKNOWN_WORD,
    PRON_ERROR_BAD_READING, /* in word{READING} */
    PRON_ERROR_AUDIO_TOO_LONG,
    PRON_ERROR_SESSION_INVALID
} pron_error;

PRON_API const char *pron_version(void);
PRON_API uint32_t pron_abi_version(void);
PRON_API const char *pron_error_message(pron_error error);

/* ---- Models ---- */

typedef union pron_model {
    uint8_t opaque[1536];
    uint64_t alignment;
} pron_model;

#define PRON_OPEN_PLAIN_C 1u /* use no SIMD kernel; results are the same */
#define PRON_OPEN_TAIWAN 2u  /* read with Taiwan's standard readings; the pack must have them */
/* For a pack inside a firmware image that is verified anyway. Its structure is still checked. */
#define PRON_OPEN_SKIP_CHECKSUM 4u

typedef struct pron_model_info {
    const char *description; /* a JSON object: name, language, data and licences */
    const char *scorer;      /* "gmm", "network" or "transformer" */
    const char *kernels;     /* "c", "avx2", "neon", ... */
    uint32_t sample_rate;
    uint32_t frame_values;  /* int16 values in one frame of pron_extract's output */
    uint32_t frame_samples; /* samples from one frame to the next */
    uint32_t phone_count;
    uint32_t syllable_count; /* 0 unless the language ranks whole syllables */
} pron_model_info;

/* The pack must stay in place for as long as the model is used. */
PRON_API pron_error pron_model_open(pron_model *model, const void *pack, size_t pack_size,
                                    uint32_t flags);
/* The same for the two parts of `pron-tools export-c --split`, each in its own memory. */
PRON_API pron_error pron_model_open_split(pron_model *model, const void *fast, size_t fast_size,
                                          const void *slow, size_t slow_size, uint32_t flags);
PRON_API pron_error pron_model_get_info(const pron_model *model, pron_model_info *info);

/* ---- A learner's session ---- */

#define PRON_SESSION_SIZE 1024
#define PRON_MAX_WEAKNESSES 5

/* Plain bytes, the same on every CPU: save and restore them as they are. */
typedef struct pron_session {
    uint8_t bytes[PRON_SESSION_SIZE];
} pron_session;

typedef struct pron_weakness {
    const char *text;  /* a phone, or a tone's digit */
    const char *heard; /* what it was mostly taken for, or NULL */
    uint32_t attempts, errors;
} pron_weakness;

typedef struct pron_session_summary {
    uint32_t recordings;
    int32_t score; /* mean, in tenths */
    int32_t pitch_low_hz, pitch_median_hz, pitch_high_hz;
    uint32_t weak_phone_count, weak_tone_count;
    pron_weakness weak_phones[PRON_MAX_WEAKNESSES], weak_tones[PRON_MAX_WEAKNESSES];
} pron_session_summary;

PRON_API pron_error pron_session_init(const pron_model *model, pron_session *session);
PRON_API pron_error pron_session_summarize(const pron_model *model, const pron_session *session,
                                           pron_session_summary *summary);

/* ---- Results: scores are in tenths, 0 to 1000, and times in milliseconds ---- */

typedef enum pron_status {
    PRON_STATUS_OK,
    PRON_STATUS_NO_SPEECH,
    PRON_STATUS_OFF_TEXT
} pron_status;

#define PRON_WARNING_CLIPPED 1u
#define PRON_WARNING_QUIET 2u
#define PRON_WARNING_NOISY 4u
#define PRON_WARNING_OTHER_SPEECH 8u /* someone else is audible */
#define PRON_WARNING_REVERBERANT 16u
#define PRON_WARNING_UNVOICED 32u /* a whisper: tones are left unjudged */
#define PRON_WARNING_CUT_OFF 64u  /* the audio ends in mid-speech */

typedef enum pron_grade { PRON_GRADE_BAD, PRON_GRADE_MEDIUM, PRON_GRADE_GOOD } pron_grade;

typedef enum pron_verdict {
    PRON_VERDICT_NONE, /* not spoken, or not judged */
    PRON_VERDICT_RIGHT,
    PRON_VERDICT_DOUBTFUL, /* too little evidence for a tick or a cross */
    PRON_VERDICT_WRONG
} pron_verdict;

typedef enum pron_word_error {
    PRON_WORD_CORRECT,
    PRON_WORD_MISPRONOUNCED,
    PRON_WORD_OMITTED,
    PRON_WORD_INSERTED
} pron_word_error;

/* What an inserted word was, where that can be told. */
typedef enum pron_insertion {
    PRON_INSERTION_NONE,
    PRON_INSERTION_REPETITION,
    PRON_INSERTION_RESTART,
    PRON_INSERTION_HESITATION
} pron_insertion;

typedef enum pron_stress_error {
    PRON_STRESS_CORRECT,
    PRON_STRESS_WRONG_SYLLABLE, /* on another full syllable */
    PRON_STRESS_SWAPPED,        /* primary and secondary changed places */
    PRON_STRESS_NOT_DISTINCT,   /* primary and secondary not told apart */
    PRON_STRESS_ON_UNSTRESSED   /* on a reduced syllable, which takes none */
} pron_stress_error;

/* Measures are in Q16, and PRON_NO_MEASURE where the recording or the pack cannot give one. */
#define PRON_NO_MEASURE INT32_MIN

typedef enum pron_measure {
    PRON_MEASURE_GLOBAL_LOG_LIKELIHOOD,
    PRON_MEASURE_LOCAL_LOG_LIKELIHOOD,
    PRON_MEASURE_PHONE_NORMALISED,
    PRON_MEASURE_LOG_POSTERIOR,
    PRON_MEASURE_SEGMENT_POSTERIOR,
    PRON_MEASURE_PHONE_ACCURACY,
    PRON_MEASURE_RATE_OF_SPEECH,
    PRON_MEASURE_PHONE_DURATION,
    PRON_MEASURE_SYLLABLE_DURATION,
    PRON_MEASURE_WORD_DURATION,
    PRON_MEASURE_SYLLABIC_TIMING,
    PRON_MEASURE_GOP,
    PRON_MEASURE_STRESS_LOG_LIKELIHOOD,
    PRON_MEASURE_MAPPED_LINEAR, /* the four mappers' grades, 0 to 100 */
    PRON_MEASURE_MAPPED_NETWORK,
    PRON_MEASURE_MAPPED_EXPECTATION,
    PRON_MEASURE_MAPPED_TREE,
    PRON_MEASURE_COUNT
} pron_measure;

/* One spoken phone's log scores a frame: the expected phone's, and the best of any phone. */
typedef struct pron_gop_token {
    int32_t phone; /* its place in the pack's list of phones */
    int32_t expected_q16, best_q16;
} pron_gop_token;

typedef struct pron_measures {
    int32_t values_q16[PRON_MEASURE_COUNT];
    const pron_gop_token *gop_tokens;
    uint32_t gop_token_count;
} pron_measures;

typedef struct pron_phone {
    const char *text;
    const char *heard; /* NULL where nothing was */
    int32_t start_ms, end_ms;
    int16_t score, rank;
    pron_verdict verdict;
    const char *added_before, *added_after; /* phones said beside it that the text lacks, or NULL */
} pron_phone;

typedef struct pron_tone {
    int8_t expected, heard, rank; /* 1 to 4, and 5 for the neutral tone */
    int16_t score;
    pron_verdict verdict;
} pron_tone;

typedef struct pron_stress {
    int8_t expected, heard; /* 0 none, 1 primary, 2 secondary */
} pron_stress;

typedef struct pron_syllable {
    const char *text;
    const char *heard;
    const pron_phone *phones;
    uint32_t phone_count;
    int32_t start_ms, end_ms;
    int16_t score, rank;
    pron_tone tone;
    pron_stress stress;
    uint8_t mispronounced; /* its sounds; the tone has its own verdict */
    uint8_t wrong_tone;
    pron_verdict verdict;  /* on its sounds: the worst of its phones' */
    const char *character; /* its hanzi in the text, with that of erhua; or NULL */
} pron_syllable;

typedef struct pron_word {
    const char *text;
    const pron_syllable *syllables;
    uint32_t syllable_count;
    int32_t start_ms, end_ms;
    int16_t score, stress_score;
    pron_word_error error;
    pron_insertion insertion;
    pron_stress_error stress_error;
    uint8_t guessed;  /* not in the lexicon: read by letter-to-sound rules */
    uint8_t unscored; /* of another language: any short speech fills it, and it has no syllables */
    pron_verdict verdict; /* the worst of its sounds' and tones' */
    int16_t offset; /* in the result's text: bytes here, and characters in JSON; none if inserted */
} pron_word;

typedef enum pron_pitch_move {
    PRON_PITCH_NONE,
    PRON_PITCH_RISE,
    PRON_PITCH_FALL,
    PRON_PITCH_LEVEL
} pron_pitch_move;

/* How a phrase ends. Only an arrow in the text sets `expected`, and so a verdict. */
typedef struct pron_intonation {
    pron_pitch_move expected, heard;
    pron_verdict verdict;
} pron_intonation;

/* The words between two punctuation marks, or up to one of two arrows. */
typedef struct pron_phrase {
    const char *text;
    int32_t start_ms, end_ms;
    uint16_t first_word, word_count; /* in the result's words */
    pron_intonation intonation;
} pron_phrase;

/* A long silence inside a phrase. */
typedef struct pron_pause {
    int32_t start_ms, end_ms;
} pron_pause;

typedef struct pron_result {
    pron_status status;
    uint32_t warnings;
    const char *text; /* the text scored: the choice spoken, or what was recognised */
    int32_t choice;   /* its index, where the request had several */
    int32_t duration_ms;
    int16_t score, accuracy, tone, fluency, prosody, completeness;
    pron_grade grade;
    const pron_word *words;
    uint32_t word_count;
    const pron_pause *pauses;
    uint32_t pause_count;
    const pron_measures *measures; /* NULL unless requested */
    const uint16_t *pitch_hz;      /* NULL unless requested; 0 where unvoiced */
    uint32_t pitch_count;
    int32_t pitch_start_ms, pitch_step_us;
    const char *variant;          /* "TW" under PRON_OPEN_TAIWAN, otherwise NULL */
    const char *model, *language; /* the pack's name and language; they lie in the pron_model */
    const pron_phrase *phrases;   /* of an English text */
    uint32_t phrase_count;
    int16_t medium_from, good_from; /* the pack's lowest scores for those grades */
    int16_t words_per_minute;       /* a whole number; in Mandarin, syllables */
    int8_t monotone;                /* 1 if it was read on one pitch, 0 if not, or PRON_NONE */
} pron_result;

/* ---- Scoring ---- */

typedef enum pron_method {
    PRON_METHOD_DEFAULT,
    PRON_METHOD_RANK /* the published rank formula alone */
} pron_method;

/* Moves every verdict along its curve of errors caught against false alarms. */
typedef enum pron_strictness {
    PRON_STRICTNESS_NORMAL,
    PRON_STRICTNESS_LENIENT,
    PRON_STRICTNESS_STRICT
} pron_strictness;

#define PRON_WANT_MEASURES 1u
#define PRON_WANT_PITCH 2u

/* Start from all zeros, which is the default of every field. */
typedef struct pron_request {
    const char *const *texts; /* UTF-8; copied by pron_begin */
    uint32_t text_count;      /* 1: a text to read. More: allowed answers. 0: free speech. */
    uint32_t max_audio_ms;    /* sets the arena's size; 0 means PRON_MAX_AUDIO_MS */
    pron_method method;
    uint32_t want;
    pron_session *session; /* optional: helps the tones, and is updated by pron_finish */
    /* How long to wait for speech, up to PRON_MAX_WAIT_MS. That takes no arena and does not count
     * against max_audio_ms. Times stay relative to the first sample. */
    uint32_t wait_ms;
    /* The pause that ends an unfinished text, up to PRON_MAX_AUDIO_MS; 0 means 3 s, or 1.2 s in
     * free speech. */
    uint32_t pause_ms;
    pron_strictness strictness;
} pron_request;

/* The bytes of a request's text that an error is about. */
typedef struct pron_text_span {
    uint32_t text_index, start, size;
} pron_text_span;

typedef struct pron_progress {
    int32_t word;     /* index among the text's words of the one reached, or PRON_NONE */
    int32_t started;  /* speech has been heard */
    int32_t finished; /* the speaker has since stopped, or the wait or the window has run out */
} pron_progress;

typedef struct pron_scorer pron_scorer;

/* Also checks the texts. `fault` may be NULL. */
PRON_API pron_error pron_arena_size(const pron_model *model, const pron_request *request,
                                    size_t *size, pron_text_span *fault);
PRON_API pron_error pron_begin(const pron_model *model, const pron_request *request, void *arena,
                               size_t arena_size, pron_scorer **scorer);
/* Mono, at the model's rate. A chunk that would pass wait_ms + max_audio_ms is refused whole, and
 * what came before it can still be finished. After a wait, audio beyond max_audio_ms of speech is
 * passed over. */
PRON_API pron_error pron_feed(pron_scorer *scorer, const int16_t *samples, size_t count);
PRON_API pron_error pron_get_progress(const pron_scorer *scorer, pron_progress *progress);
PRON_API pron_error pron_finish(pron_scorer *scorer, const pron_result **result);

/* Like snprintf: these return the length of the whole text, and write what fits, with a NUL. */
PRON_API size_t pron_result_json(const pron_result *result, char *buffer, size_t capacity);
/* Each word of a begun scorer's first text: its bytes there, and the readings that are accepted. */
PRON_API size_t pron_readings_json(const pron_scorer *scorer, char *buffer, size_t capacity);
PRON_API size_t pron_session_summary_json(const pron_session_summary *summary, char *buffer,
                                          size_t capacity);

/* ---- Passages: each sentence is judged as the reader moves on, in the same memory ---- */

#define PRON_USUAL_SENTENCE_MS 10000
#define PRON_MAX_PASSAGE_MS 3600000

typedef struct pron_passage pron_passage;

/* A sentence that is read again comes again. One that outlasts the arena comes in parts. */
typedef struct pron_sentence {
    uint32_t index;
    uint32_t offset;           /* of the result's text in the passage, in bytes */
    const pron_result *result; /* its times count from the passage's first sample */
} pron_sentence;

/* Of each sentence's last reading. `score` and `completeness` count an unread one as 0. */
typedef struct pron_passage_summary {
    uint32_t sentence_count, sentences_read, mispronounced_words;
    int32_t duration_ms;
    int16_t score, accuracy, tone, fluency, prosody, completeness;
    pron_grade grade;
} pron_passage_summary;

/* As pron_arena_size and pron_begin, for a request with one text. Its max_audio_ms is the longest
 * sentence, and 0 means PRON_USUAL_SENTENCE_MS. */
PRON_API pron_error pron_passage_size(const pron_model *model, const pron_request *request,
                                      size_t *size, pron_text_span *fault);
PRON_API pron_error pron_passage_begin(const pron_model *model, const pron_request *request,
                                       void *arena, size_t arena_size, pron_passage **passage);
/* Takes samples until a sentence is ready, so feed what is not `taken` again. `sentence` is set to
 * NULL, or to one that lasts until the next feed or finish. */
PRON_API pron_error pron_passage_feed(pron_passage *passage, const int16_t *samples, size_t count,
                                      size_t *taken, const pron_sentence **sentence);
/* `word` counts through the whole text, and goes back with the reader. */
PRON_API pron_error pron_passage_progress(const pron_passage *passage, pron_progress *progress);
/* Call it until `sentence` is NULL. It gives the last that were read, and then the unread ones. */
PRON_API pron_error pron_passage_finish(pron_passage *passage, const pron_sentence **sentence);
PRON_API pron_error pron_passage_summarize(const pron_passage *passage,
                                           pron_passage_summary *summary);
PRON_API size_t pron_passage_summary_json(const pron_passage_summary *summary, char *buffer,
                                          size_t capacity);

/* ---- What a learner sees. These write like snprintf too, and nothing under PRON_NO_ADVICE ---- */

/* The languages of advice in this build, such as "en" and "zh"; NULL after the last. */
PRON_API const char *pron_advice_language(uint32_t index);
/* Up to five lines, the most important first, each a reason and a next step. There are none only
 * for a good reading with nothing to mend. A language that the build lacks gives its first. */
PRON_API size_t pron_result_advice(const pron_result *result, const char *language, char *buffer,
                                   size_t capacity);
/* A line for each Mandarin syllable, or else each word, in pinyin, zhuyin or IPA. Its four fields
 * have tabs between them: the text, the verdict, what was expected, and what was heard instead. */
PRON_API size_t pron_result_display(const pron_result *result, char *buffer, size_t capacity);
/* The same two with their details, such as each sound, and the lines that a tip is about. */
PRON_API size_t pron_result_advice_json(const pron_result *result, const char *language,
                                        char *buffer, size_t capacity);
PRON_API size_t pron_result_display_json(const pron_result *result, char *buffer, size_t capacity);
/* Names from a result or a session, in the notation of a result's `language`. The stress and the
 * tone may be PRON_NONE. */
PRON_API size_t pron_phone_display(const char *language, const char *phones, int32_t stress,
                                   char *buffer, size_t capacity);
PRON_API size_t pron_syllable_display(const char *language, const char *syllables, int32_t tone,
                                      char *buffer, size_t capacity);

/* ---- Features computed on one device and scored on another ---- */

typedef struct pron_extractor pron_extractor;
typedef void (*pron_frame_sink)(void *context, const int16_t *frame);

PRON_API pron_error pron_extractor_size(const pron_model *model, size_t *size);
PRON_API pron_error pron_extractor_begin(const pron_model *model, void *arena, size_t arena_size,
                                         pron_frame_sink sink, void *context,
                                         pron_extractor **extractor);
PRON_API pron_error pron_extract(pron_extractor *extractor, const int16_t *samples, size_t count);
PRON_API pron_error pron_extractor_finish(pron_extractor *extractor);
/* Instead of pron_feed, never mixed with it. The result is the same. */
PRON_API pron_error pron_feed_features(pron_scorer *scorer, const int16_t *frames,
                                       size_t frame_count);

/* ---- Measures over one speaker's recordings ---- */

typedef struct pron_normalised_gop {
    int32_t gop_1a_q16, gop_1b_q16, gop_1c_q16, gop_2a_q16, gop_2b_q16;
} pron_normalised_gop;

/* `tokens` are those of all the speaker's results, joined. */
PRON_API pron_error pron_normalise_gop(const pron_model *model, const pron_gop_token *tokens,
                                       size_t count, pron_normalised_gop *forms);

#ifdef __cplusplus
}
#endif

#endif
