/* Gives a test program newlib's stdio on the bare-metal board, through the linker's --wrap=main. */
#include <stdio.h>

void initialise_monitor_handles(void);
int __real_main(void);

int __wrap_main(void) {
    initialise_monitor_handles();
    int status = __real_main();
    fflush(stdout);
    return status;
}
