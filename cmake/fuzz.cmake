# The libFuzzer harnesses of tests/fuzz, and the instrumentation of the core that they need.

target_compile_options(pron_objects PRIVATE
  -fsanitize=fuzzer-no-link "SHELL:-include \"${PROJECT_SOURCE_DIR}/tests/fuzz/guarded_arena.h\"")
set_source_files_properties(csrc/base/arena.c PROPERTIES COMPILE_DEFINITIONS DEFINES_THE_ARENA)

# The arithmetic on every sample would take most of the time, and has no paths to discover.
file(GLOB inner_loops csrc/arch/*.c csrc/base/*.c csrc/align/*.c csrc/evidence/phone_ranks.c
  csrc/frontend/*.c csrc/acoustic/*.c)
list(FILTER inner_loops EXCLUDE REGEX "/(config|network_open)\\.c$")
set_source_files_properties(${inner_loops} PROPERTIES
  COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)

add_library(fuzz_harness OBJECT tests/fuzz/harness.c examples/c/wav.c)
target_include_directories(fuzz_harness PUBLIC csrc csrc/include examples/c)
target_compile_definitions(fuzz_harness PUBLIC "ROOT=\"${PROJECT_SOURCE_DIR}/\"")
foreach(name fuzz_pack fuzz_text fuzz_calls fuzz_session)
  add_executable(${name} tests/fuzz/${name}.c)
  target_link_libraries(${name} PRIVATE fuzz_harness pron::pron)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
target_sources(fuzz_pack PRIVATE tests/fuzz/mutate_pack.c)
target_compile_options(fuzz_calls PRIVATE -fsanitize=fuzzer-no-link)
