/* The debugger's or emulator's services, which stand in for a microphone and a display. */
#ifndef SEMIHOSTING_H
#define SEMIHOSTING_H

#include <stddef.h>

/* The program's name and its arguments, with spaces between. Returns 0 if they do not fit. */
int host_command_line(char *line, size_t capacity);
/* For reading. Returns -1 if it cannot. */
int host_open(const char *path);
size_t host_read(int file, void *bytes, size_t size);
void host_print(const char *text);
__attribute__((noreturn)) void host_exit(int status);

#endif
