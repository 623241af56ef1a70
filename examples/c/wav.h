/* Just enough of the WAV format for the examples: 16-bit mono PCM. */
#ifndef WAV_H
#define WAV_H

#include <stddef.h>
#include <stdint.h>

/* Returns how many bytes it read. */
typedef size_t (*wav_source)(void *context, void *bytes, size_t size);

typedef struct wav_reader {
    wav_source read;
    void *context;
    uint32_t sample_rate, samples_left;
} wav_reader;

/* Reads up to the first sample. Returns 0 if this is not a 16-bit mono PCM WAV file. */
int wav_open(wav_reader *wav, wav_source read, void *context);
/* Returns how many samples it read: 0 at the end. */
size_t wav_read(wav_reader *wav, int16_t *samples, size_t capacity);

#endif
