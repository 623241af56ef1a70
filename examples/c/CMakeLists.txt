# Also builds alone, against an installed library.
cmake_minimum_required(VERSION 3.21)
project(score_wav C)

if(NOT TARGET pron::pron)
  find_package(pron 0.1 REQUIRED)
endif()

add_executable(score_wav score_wav.c wav.c)
target_link_libraries(score_wav PRIVATE pron::pron)
