/* What a pack says of itself (META). */
#ifndef PRON_BASE_DESCRIPTION_H
#define PRON_BASE_DESCRIPTION_H

#include "base/container.h"

typedef struct pron_description {
    const char *json;
    char name[48], language[16]; /* empty where the JSON lacks them, and cut where too long */
} pron_description;

/* With Taiwan's readings, both end in "-TW", but for "zh-large", which becomes "zh-TW-large". */
bool pron_description_open(pron_description *description, const pron_container *pack,
                           bool is_taiwan);

#endif
