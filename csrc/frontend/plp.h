/* HTK's perceptual linear prediction, for imported models. PRON_NO_PLP compiles it out. */
#ifndef PRON_FRONTEND_PLP_H
#define PRON_FRONTEND_PLP_H

#include "base/reader.h"

#define PRON_MAX_PLP_ORDER 24

/* A view of the tables in the pack's FEAT section. */
typedef struct pron_plp {
    uint32_t order, cepstrum_count, compression_q16;
    const int16_t *loudness_q7; /* the log of each band's equal-loudness weight */
    const int32_t *cosines_q24; /* each band's share in each lag of the autocorrelation */
    const int16_t *lifter_q8;
} pron_plp;

/* `value_count` is the number of cepstra, with cepstrum 0 if there is one. */
bool pron_plp_open(pron_plp *self, pron_reader *reader, uint32_t band_count, uint32_t value_count);
/* From log-mel bands: cepstra 1 to n, then the log gain as cepstrum 0 if there is space. */
void pron_plp_cepstra(const pron_plp *self, const int16_t *bands_q7, uint32_t band_count,
                      int16_t *cepstra_q7, uint32_t value_count);

#endif
