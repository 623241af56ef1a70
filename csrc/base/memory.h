/* The two libc functions that the core uses, declared here for toolchains with no <string.h>. */
#ifndef PRON_BASE_MEMORY_H
#define PRON_BASE_MEMORY_H

#include <stddef.h>

#if __STDC_HOSTED__
#include <string.h>
#else
void *memcpy(void *destination, const void *source, size_t size);
void *memset(void *destination, int value, size_t size);
#endif

#endif
