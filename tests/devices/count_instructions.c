/* A plug-in for QEMU 7 that prints how many instructions a program of one thread ran. Debian has no
 * package with the header. */
#include <stdint.h>
#include <stdio.h>

typedef uint64_t plugin;
struct block;

void qemu_plugin_register_vcpu_tb_trans_cb(plugin, void (*)(plugin, struct block *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *, void (*)(unsigned, void *), int, void *);
void qemu_plugin_register_atexit_cb(plugin, void (*)(plugin, void *), void *);
size_t qemu_plugin_tb_n_insns(const struct block *);

int qemu_plugin_version = 1;
static unsigned long long total;

static void add(unsigned cpu, void *count) {
    total += (uintptr_t)count;
}

static void watch(plugin self, struct block *block) {
    qemu_plugin_register_vcpu_tb_exec_cb(block, add, 0, (void *)qemu_plugin_tb_n_insns(block));
}

static void print(plugin self, void *unused) {
    fprintf(stderr, "%llu\n", total);
}

int qemu_plugin_install(plugin self, const void *info, int argc, char **argv) {
    qemu_plugin_register_vcpu_tb_trans_cb(self, watch);
    qemu_plugin_register_atexit_cb(self, print, NULL);
    return 0;
}
