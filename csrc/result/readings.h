/* The readings that a script accepts, as JSON. */
#ifndef PRON_RESULT_READINGS_H
#define PRON_RESULT_READINGS_H

#include "base/inventory.h"
#include "text/script.h"

/* Like snprintf. A NULL script has no words. */
size_t pron_write_readings(const pron_script *script, const pron_inventory *inventory, char *buffer,
                           size_t capacity);

#endif
