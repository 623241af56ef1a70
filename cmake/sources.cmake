# The core's sources, for this project's own build and for the vendors' SDKs.

get_filename_component(pron_root ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)
if(CMAKE_SCRIPT_MODE_FILE) # ESP-IDF first reads a component as a script
  file(GLOB pron_sources ${pron_root}/csrc/*/*.c)
else()
  file(GLOB pron_sources CONFIGURE_DEPENDS ${pron_root}/csrc/*/*.c)
endif()

# Flash is scarce, so only the inner loops are built for speed. tools/amalgamate.py reads these two.
set(pron_inner_loops "/(arch/[^/]+|viterbi.c|mlp.c)$")
# Passes that GCC's -Os keeps, though they grow this code.
set(pron_gcc_size_flags -fno-move-loop-invariants -fno-thread-jumps -fno-forward-propagate
  -fno-inline-functions-called-once -fno-schedule-insns2)

# `when` is a generator expression's condition.
function(pron_optimise_for_flash when)
  if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  foreach(source ${pron_sources})
    if(source MATCHES "${pron_inner_loops}")
      set(flags -O2)
    elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
      set(flags -Os ${pron_gcc_size_flags})
    else()
      set(flags -Os)
    endif()
    set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "$<${when}:${flags}>")
  endforeach()
endfunction()
