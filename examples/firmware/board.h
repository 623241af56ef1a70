/* Start-up and measuring on a Cortex-M4, M33 or M55. board_reset sets up memory and calls main. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/* Instructions since reset. True only under `qemu -icount shift=0`, where each takes a nanosecond.
 */
uint64_t board_instructions(void);

/* Fills the stack below the caller's frame with a pattern. */
void board_paint_stack(void);
/* How many bytes of that have been used since. */
uint32_t board_stack_used(void);

#endif
