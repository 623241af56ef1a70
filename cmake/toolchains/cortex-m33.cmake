# A bare-metal Cortex-M33 with DSP instructions, as in the Pico 2 and the nRF5340. Firmware built for
# the FPU's calling convention needs -DCMAKE_C_FLAGS="-mcpu=cortex-m33 -mthumb -mfloat-abi=hard".
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR cortex-m33)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m33 -mthumb -mfloat-abi=softfp")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_CROSSCOMPILING_EMULATOR
  qemu-system-arm -M mps2-an505 -display none -semihosting -icount shift=0 -kernel)
