# pron::pron (static) and pron::shared, from one compilation of the core.

include(cmake/sources.cmake)

# The advice's table is kept in the repository, so Python is needed only after an edit to its wording.
find_package(Python3 QUIET COMPONENTS Interpreter)
file(GLOB wording pron_embedded/_feedback/strings/*.json)
if(Python3_FOUND AND wording)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${wording})
  execute_process(COMMAND ${Python3_EXECUTABLE} ${pron_root}/tools/make_wording.py
    COMMAND_ERROR_IS_FATAL ANY)
endif()

add_library(pron_objects OBJECT ${pron_sources})
target_include_directories(pron_objects PRIVATE csrc csrc/include)
set_target_properties(pron_objects PROPERTIES C_VISIBILITY_PRESET hidden)
if(CMAKE_SYSTEM_NAME STREQUAL "Generic" AND CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # -fbuiltin keeps a small memcpy a single load or store.
  target_compile_options(pron_objects PRIVATE -ffreestanding -fbuiltin)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Generic" AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "wasm32")
  pron_optimise_for_flash($<CONFIG:Release>)
endif()
if(PRON_SANITIZE AND CMAKE_C_COMPILER_ID MATCHES "Clang")
  # Catches a 64-bit value that is too large for the 32-bit helper it is handed to.
  target_compile_options(pron_objects PRIVATE -fsanitize=implicit-integer-truncation)
endif()
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # GCC would otherwise turn plain loops into calls to memmove and strlen.
  target_compile_options(pron_objects PRIVATE -fno-tree-loop-distribute-patterns)
endif()

if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # See PRON_UNALIGNED_MOVES in csrc/arch/cpu.h.
  include(CheckCCompilerFlag)
  check_c_compiler_flag(-Wa,-muse-unaligned-vector-move PRON_UNALIGNED_MOVES)
  if(PRON_UNALIGNED_MOVES)
    target_compile_options(pron_objects PRIVATE -Wa,-muse-unaligned-vector-move)
    target_compile_definitions(pron_objects PRIVATE PRON_UNALIGNED_MOVES)
  endif()
endif()

function(pron_add_library target kind public_name)
  add_library(${target} ${kind} $<TARGET_OBJECTS:pron_objects>)
  add_library(pron::${public_name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME pron EXPORT_NAME ${public_name})
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/csrc/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  install(TARGETS ${target} EXPORT pron)
endfunction()

pron_add_library(pron STATIC pron)
if(PRON_BUILD_SHARED)
  set_target_properties(pron_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_definitions(pron_objects PRIVATE PRON_BUILDING_DLL)
  pron_add_library(pron_shared SHARED shared)
  if(MSVC) # where the import library would otherwise take the static one's name
    set_target_properties(pron_shared PROPERTIES ARCHIVE_OUTPUT_NAME pron_dll)
  endif()
  file(STRINGS csrc/include/pron.h abi_line REGEX "define PRON_ABI_VERSION ")
  string(REGEX MATCH "[0-9]+" abi_version "${abi_line}")
  set_target_properties(pron_shared PROPERTIES
    VERSION ${abi_version}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH} SOVERSION ${abi_version})
endif()
