/* Arm's MPS2 board with the AN505 image, at its secure addresses. Its code memory stands in
 * for flash. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 4M
    RAM (rw)   : ORIGIN = 0x80000000, LENGTH = 16M
}

ENTRY(board_reset)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
    .bss : ALIGN(8) { bss_start = .; *(.bss*) *(COMMON) bss_end = .; } > RAM

    data_in_flash = LOADADDR(.data);
    end = bss_end; /* where a C library's heap would start */
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
