#include "wav.h"

#include <string.h>

enum { PCM = 1, EXTENSIBLE = 0xFFFE };

typedef struct chunk_header {
    char tag[4];
    uint32_t size;
} chunk_header;

typedef struct format_chunk {
    uint16_t encoding, channels;
    uint32_t sample_rate, bytes_per_second;
    uint16_t frame_size, bits;
} format_chunk;

int wav_open(wav_reader *wav, wav_source read, void *context) {
    char riff[12];
    chunk_header chunk;
    format_chunk format = {0};
    if (read(context, riff, 12) != 12 || memcmp(riff, "RIFF", 4) || memcmp(riff + 8, "WAVE", 4))
        return 0;
    while (read(context, &chunk, sizeof chunk) == sizeof chunk) {
        if (!memcmp(chunk.tag, "data", 4)) {
            /* A recorder that was cut off leaves the size at 0. */
            *wav = (wav_reader){read, context, format.sample_rate,
                                chunk.size ? chunk.size / 2 : UINT32_MAX};
            return (format.encoding == PCM || format.encoding == EXTENSIBLE) &&
                   format.channels == 1 && format.bits == 16;
        }
        uint32_t left = chunk.size + chunk.size % 2;
        if (!memcmp(chunk.tag, "fmt ", 4) && left >= sizeof format)
            left -= (uint32_t)read(context, &format, sizeof format);
        for (char skipped; left > 0 && read(context, &skipped, 1) == 1;)
            left--;
    }
    return 0;
}

size_t wav_read(wav_reader *wav, int16_t *samples, size_t capacity) {
    size_t wanted = capacity < wav->samples_left ? capacity : wav->samples_left;
    size_t count = wav->read(wav->context, samples, wanted * 2) / 2;
    wav->samples_left -= (uint32_t)count;
    return count;
}
