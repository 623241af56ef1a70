/* What the inner loops ask of a compiler. None of it changes a result. */
#ifndef PRON_BASE_HINTS_H
#define PRON_BASE_HINTS_H

#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 8)
/* Before a loop that turns a fixed number of times, 16 at most. */
#define PRON_UNROLLED _Pragma("GCC unroll 16")
#define PRON_NOT_INLINE __attribute__((noinline))
/* Has a value computed before what follows, so that its parts need not wait in registers. */
#define PRON_SETTLE(value) __asm__ volatile("" : "+r"(value))
#else
#define PRON_UNROLLED
#define PRON_NOT_INLINE
#define PRON_SETTLE(value)
#endif

#endif
