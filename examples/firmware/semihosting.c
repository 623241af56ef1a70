#include "semihosting.h"

#include <stdint.h>
#include <string.h>

enum { OPEN = 0x01, WRITE = 0x05, READ = 0x06, GET_COMMAND_LINE = 0x15, EXIT_EXTENDED = 0x20 };
enum { FOR_READING = 1, FOR_WRITING = 4, APPLICATION_EXIT = 0x20026 };

static int call_host(int operation, uintptr_t first, uintptr_t second, uintptr_t third) {
    uintptr_t arguments[] = {first, second, third};
    register int r0 __asm__("r0") = operation;
    register uintptr_t *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

int host_command_line(char *line, size_t capacity) {
    return call_host(GET_COMMAND_LINE, (uintptr_t)line, capacity, 0) == 0;
}

int host_open(const char *path) {
    return call_host(OPEN, (uintptr_t)path, FOR_READING, strlen(path));
}

size_t host_read(int file, void *bytes, size_t size) {
    size_t unread = (size_t)call_host(READ, (uintptr_t)file, (uintptr_t)bytes, size);
    return unread > size ? 0 : size - unread;
}

void host_print(const char *text) {
    static int console = -1;
    if (console < 0)
        console = call_host(OPEN, (uintptr_t) ":tt", FOR_WRITING, 3);
    call_host(WRITE, (uintptr_t)console, (uintptr_t)text, strlen(text));
}

void host_exit(int status) {
    for (;;)
        call_host(EXIT_EXTENDED, APPLICATION_EXIT, (uintptr_t)status, 0);
}
