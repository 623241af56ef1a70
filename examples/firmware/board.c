#include "board.h"

#include <string.h>

#include "semihosting.h"

typedef struct systick_registers {
    uint32_t control, reload, current;
} systick_registers;

#define SYSTICK ((volatile systick_registers *)0xE000E010u)
#define SYSTICK_ON_WITH_INTERRUPT_AT_CPU_CLOCK 7u
#define SYSTICK_PERIOD (1u << 24)
#ifdef __ARM_FEATURE_MVE
#define SYSTICK_MHZ 32 /* on the AN547 */
#elif __ARM_ARCH == 8
#define SYSTICK_MHZ 20 /* on the AN505 */
#else
#define SYSTICK_MHZ 25
#endif
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88u)
#define FPU_ON (15u << 20)
#define PAINT 0xC5AC57ACu
#define PAINTED_WORDS 8192

extern char data_in_flash[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
int main(void);

static volatile uint32_t systick_wraps;
static volatile uint32_t *painted_top;

void board_reset(void) {
#if defined(__ARM_FP) || defined(__ARM_FEATURE_MVE)
    COPROCESSOR_ACCESS |= FPU_ON;
    __asm__ volatile("dsb\n isb");
#endif
    memcpy(data_start, data_in_flash, (size_t)(data_end - data_start));
    memset(bss_start, 0, (size_t)(bss_end - bss_start));
    SYSTICK->reload = SYSTICK_PERIOD - 1;
    SYSTICK->current = 0;
    SYSTICK->control = SYSTICK_ON_WITH_INTERRUPT_AT_CPU_CLOCK;
    host_exit(main());
}

static void on_fault(void) {
    host_print("processor fault\n");
    host_exit(1);
}

static void on_systick(void) {
    systick_wraps++;
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void), (*unused[11])(void), (*systick)(void);
} VECTORS = {stack_top, board_reset, on_fault, on_fault, {0}, on_systick};

uint64_t board_instructions(void) {
    uint32_t wraps, ticks;
    do {
        wraps = systick_wraps;
        ticks = (SYSTICK_PERIOD - SYSTICK->current) % SYSTICK_PERIOD;
    } while (wraps != systick_wraps);
    return ((uint64_t)wraps * SYSTICK_PERIOD + ticks) * 1000 / SYSTICK_MHZ;
}

void board_paint_stack(void) {
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (int i = 1; i <= PAINTED_WORDS; i++)
        top[-i] = PAINT;
    painted_top = top;
}

uint32_t board_stack_used(void) {
    int words = PAINTED_WORDS;
    while (words > 0 && painted_top[-words] == PAINT)
        words--;
    return (uint32_t)words * 4;
}
