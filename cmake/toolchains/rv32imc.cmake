# A bare-metal 32-bit RISC-V core with multiplication and no FPU.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR riscv32)
set(CMAKE_C_COMPILER riscv64-unknown-elf-gcc)
set(CMAKE_C_FLAGS_INIT "-march=rv32imc -mabi=ilp32")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_CROSSCOMPILING_EMULATOR
  qemu-system-riscv32 -M virt -cpu rv32,a=false,f=false,d=false -bios none -display none
  -icount shift=0 -chardev stdio,id=console -semihosting-config enable=on,chardev=console -kernel)
