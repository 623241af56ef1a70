/* Which SIMD kernels this build has, and which of them the CPU can run. Each PRON_ARCH_* is 0 or 1,
 * and PRON_NO_SIMD clears them all. */
#ifndef PRON_ARCH_CPU_H
#define PRON_ARCH_CPU_H

#include <stdbool.h>

/* On Windows, GCC spills AVX registers to a stack that it has not aligned for them. A build that
 * passes -Wa,-muse-unaligned-vector-move says so with PRON_UNALIGNED_MOVES. */
#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && defined(__x86_64__) &&                          \
    (!defined(_WIN32) || defined(__clang__) || defined(PRON_UNALIGNED_MOVES))
#define PRON_ARCH_AVX2 1
#define PRON_TARGET_AVX2 __attribute__((target("avx2")))
#define PRON_TARGET_VNNI __attribute__((target("avx2,avx512f,avx512bw,avx512vnni")))
#else
#define PRON_ARCH_AVX2 0
#endif

/* 32-bit Linux systems are built for CPUs without NEON, and mostly run on ones with it. */
#if !defined(__ARM_NEON) && defined(__arm__) && defined(__ARM_FP) && __ARM_ARCH >= 6 &&            \
    __ARM_ARCH_PROFILE != 'M' && defined(__linux__) && __STDC_HOSTED__ && __GNUC__ >= 8 &&         \
    !defined(__clang__)
#define PRON_NEON_IS_OPTIONAL 1
#define PRON_BEGIN_NEON _Pragma("GCC push_options") _Pragma("GCC target(\"fpu=neon\")")
#define PRON_END_NEON _Pragma("GCC pop_options")
#else
#define PRON_NEON_IS_OPTIONAL 0
#define PRON_BEGIN_NEON
#define PRON_END_NEON
#endif

#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && (defined(__ARM_NEON) || PRON_NEON_IS_OPTIONAL)
#define PRON_ARCH_NEON 1
#else
#define PRON_ARCH_NEON 0
#endif

#if PRON_ARCH_NEON && defined(__aarch64__)
#define PRON_ARCH_NEON_DOT 1
#else
#define PRON_ARCH_NEON_DOT 0
#endif

/* Not every compiler lets one function of an armv8-a build use the dot product's intrinsic, so it
 * is written in assembly, after PRON_ALLOW_DOT. */
#if defined(__ARM_FEATURE_DOTPROD)
#define PRON_TARGET_DOT
#define PRON_ALLOW_DOT ""
#elif defined(__clang__)
#define PRON_TARGET_DOT __attribute__((target("dotprod")))
#define PRON_ALLOW_DOT ""
#else
#define PRON_TARGET_DOT
#define PRON_ALLOW_DOT ".arch armv8.2-a+dotprod\n"
#endif

/* The paired 16-bit instructions of the Cortex-M4, and of ARMv6. */
#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && defined(__ARM_FEATURE_SIMD32) &&                \
    !defined(__ARM_NEON)
#define PRON_ARCH_DSP 1
#else
#define PRON_ARCH_DSP 0
#endif

#if !defined(PRON_NO_SIMD) && defined(__GNUC__) && defined(__ARM_FEATURE_MVE)
#define PRON_ARCH_HELIUM 1
#else
#define PRON_ARCH_HELIUM 0
#endif

#if !defined(PRON_NO_SIMD) && defined(__wasm_simd128__)
#define PRON_ARCH_WASM 1
#else
#define PRON_ARCH_WASM 0
#endif

/* These ask the CPU each time, which is slow in a virtual machine: call them when a pack opens. */
bool pron_cpu_has_avx2(void);
/* AVX-512 with its byte dot product. */
bool pron_cpu_has_vnni(void);
/* Only Linux is asked; elsewhere these are what the build was told of its CPU. */
bool pron_cpu_has_neon(void);
bool pron_cpu_has_neon_dot(void);

#endif
