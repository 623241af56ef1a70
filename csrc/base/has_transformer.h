/* The transformer needs megabytes, so a build for bare metal has it only if it defines
 * PRON_WITH_TRANSFORMER. Any build leaves it out with PRON_NO_TRANSFORMER or PRON_NO_NETWORK. */
#ifndef PRON_BASE_HAS_TRANSFORMER_H
#define PRON_BASE_HAS_TRANSFORMER_H

#if !defined(PRON_NO_TRANSFORMER) && !defined(PRON_NO_NETWORK) &&                                  \
    (defined(PRON_WITH_TRANSFORMER) || defined(__unix__) || defined(__APPLE__) ||                  \
     defined(_WIN32) || defined(__wasm__))
#define PRON_HAS_TRANSFORMER 1
#else
#define PRON_HAS_TRANSFORMER 0
#endif

#endif
