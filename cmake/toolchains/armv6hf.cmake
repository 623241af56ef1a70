# A libpron.so for 32-bit Raspberry Pi OS, from the Pi Zero on. NEON is chosen at run time.
# Debian's hard-float start-up files and static libgcc need ARMv7, so the library has neither: it
# takes its integer helpers from the board's own libgcc_s. Programs that are linked here need ARMv7.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR armv6)
set(CMAKE_C_COMPILER arm-linux-gnueabihf-gcc)
set(CMAKE_C_FLAGS_INIT "-march=armv6+fp -marm -mfloat-abi=hard")
set(CMAKE_SHARED_LINKER_FLAGS_INIT "-nostartfiles -shared-libgcc")
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-arm -L /usr/arm-linux-gnueabihf -cpu cortex-a7)
