"""The manifests for ESP-IDF, Zephyr and PlatformIO. The SDKs themselves are not here: a few lines
of CMake stand in for the commands that each one documents."""

import json

import needs
import pytest
from devices.builds import run

ROOT = needs.ROOT.as_posix()
ESP_IDF = f"""
set(ESP_PLATFORM 1)
function(idf_component_register)
  cmake_parse_arguments(given "" "" "SRCS;INCLUDE_DIRS;PRIV_INCLUDE_DIRS" ${{ARGN}})
  add_library(pron STATIC ${{given_SRCS}})
  target_include_directories(pron PUBLIC ${{given_INCLUDE_DIRS}}
    PRIVATE ${{given_PRIV_INCLUDE_DIRS}})
endfunction()
add_subdirectory("{ROOT}" pron)
"""
ZEPHYR = f"""
set(CONFIG_PRON y)
add_library(zephyr_interface INTERFACE)
macro(zephyr_include_directories)
  target_include_directories(zephyr_interface INTERFACE ${{ARGN}})
endmacro()
macro(zephyr_library_named name)
  add_library(${{name}} STATIC)
  target_link_libraries(${{name}} PUBLIC zephyr_interface)
endmacro()
macro(zephyr_library_include_directories)
  target_include_directories(pron PRIVATE ${{ARGN}})
endmacro()
macro(zephyr_library_sources)
  target_sources(pron PRIVATE ${{ARGN}})
endmacro()
add_subdirectory("{ROOT}/zephyr" pron)
"""
APPLICATION = f"""
add_executable(application "{ROOT}/tests/devices/smallest.c")
target_link_libraries(application pron)
target_link_options(application PRIVATE -nostartfiles -Wl,-e,score)
"""


@pytest.mark.slow
@pytest.mark.parametrize("sdk", [ESP_IDF, ZEPHYR], ids=["esp-idf", "zephyr"])
def test_an_application_links_the_core(sdk, tmp_path):
    needs.compiler("arm-none-eabi-gcc", "-mcpu=cortex-m33", "-mthumb", "--specs=nosys.specs")
    head = "cmake_minimum_required(VERSION 3.21)\nproject(application C)\n"
    (tmp_path / "CMakeLists.txt").write_text(head + sdk + APPLICATION)
    toolchain = f"{ROOT}/cmake/toolchains/cortex-m33.cmake"
    run(needs.program("cmake"), "-B", "build", "--toolchain", toolchain, cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)
    assert " T pron_finish" in run("arm-none-eabi-nm", tmp_path / "build" / "application")


def test_esp_idf_can_read_the_component_as_a_script(tmp_path):
    """That is how it finds what a component requires."""
    (tmp_path / "early.cmake").write_text(
        "set(ESP_PLATFORM 1)\n"
        'macro(idf_component_register)\n  message(STATUS "${ARGN}")\n  return()\nendmacro()\n'
        f'include("{ROOT}/CMakeLists.txt")\n'
    )
    assert "csrc/api/begin.c" in run(needs.program("cmake"), "-P", "early.cmake", cwd=tmp_path)


def test_platformio_finds_this_releases_sources_and_header():
    manifest = json.loads((needs.ROOT / "library.json").read_text())
    assert (
        f'PRON_VERSION "{manifest["version"]}"' in (needs.ROOT / "csrc/include/pron.h").read_text()
    )
    build = manifest["build"]
    source = needs.ROOT / build["srcDir"] / "api" / "begin.c"
    flags = *build["flags"].split(), "-I", build["includeDir"]
    run(needs.compiler("gcc"), *flags, "-fsyntax-only", source)
