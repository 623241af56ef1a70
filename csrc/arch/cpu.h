/* Which SIMD kernels this build has, and which of them the CPU can run. Each PRON_ARCH_* is 0 or 1,
 * and PRON_NO_SIMD clears them all. */
#ifndef PRON_ARCH_CPU_H
#define PRON_ARCH_CPU_H

#include <stdbool.h>

#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && defined(__x86_64__)
#define PRON_ARCH_AVX2 1
#define PRON_TARGET_AVX2 __attribute__((target("avx2")))
#else
#define PRON_ARCH_AVX2 0
#endif

#if !defined(PRON_NO_SIMD) && defined(__ARM_NEON)
#define PRON_ARCH_NEON 1
#else
#define PRON_ARCH_NEON 0
#endif

#if PRON_ARCH_NEON && defined(__GNUC__) && defined(__aarch64__)
#define PRON_ARCH_NEON_DOT 1
#else
#define PRON_ARCH_NEON_DOT 0
#endif

/* The paired 16-bit instructions of the Cortex-M4 and its kin. */
#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && defined(__ARM_FEATURE_SIMD32) && !PRON_ARCH_NEON
#define PRON_ARCH_DSP 1
#else
#define PRON_ARCH_DSP 0
#endif

/* These ask the CPU each time, which is slow in a virtual machine: call them when a pack opens. */
bool pron_cpu_has_avx2(void);
/* AVX-512 with its byte dot product. */
bool pron_cpu_has_vnni(void);
/* Only Linux is asked; elsewhere this is what the build was told of its CPU. */
bool pron_cpu_has_neon_dot(void);

#endif
