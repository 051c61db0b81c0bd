find_package(Qt6 REQUIRED COMPONENTS Core Test)
find_package(benchmark REQUIRED)

set(RADIOWING_REFERENCE_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Optional folder of benchmark maps, public data and an independent plan checker")

add_library(radiowing_test_support STATIC support/scenes.cpp)
target_link_libraries(radiowing_test_support PUBLIC radiowing_core)
target_compile_definitions(radiowing_test_support PUBLIC
  RADIOWING_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RADIOWING_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  RADIOWING_REFERENCE_DIR="${RADIOWING_REFERENCE_DIR}")

# One program for each file named *_test.cpp in a folder.
function(add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINK;NEEDS;LAUNCHER")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(${name} ${source})
    set_target_properties(${name} PROPERTIES AUTOMOC ON RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    # Test code is long and runs briefly.
    target_compile_options(${name} PRIVATE -O1)
    target_link_libraries(${name} PRIVATE ${arg_LINK} radiowing_test_support Qt6::Test)
    if(arg_NEEDS)
      add_dependencies(${name} ${arg_NEEDS})
    endif()
    add_test(NAME ${name} COMMAND ${arg_LAUNCHER} $<TARGET_FILE:${name}>)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
      "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/home/${name};XDG_CONFIG_HOME=${CMAKE_CURRENT_BINARY_DIR}/home/${name};LC_ALL=C.UTF-8")
    if(arg_LAUNCHER)
      # Two xvfb-run started together can pick the same display number.
      set_tests_properties(${name} PROPERTIES RESOURCE_LOCK display)
    endif()
  endforeach()
endfunction()

add_tests(core LINK PkgConfig::Hdf5 PkgConfig::Highway)
add_tests(app NEEDS radiowing-cli)
if(RADIOWING_DESKTOP)
  add_tests(ui LINK radiowing_ui NEEDS radiowing
            LAUNCHER xvfb-run -a -s "-screen 0 1366x768x24" env QT_QPA_PLATFORM=xcb)
endif()

file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.cpp)
add_executable(radiowing-bench ${benchmarks})
target_link_libraries(radiowing-bench PRIVATE radiowing_test_support benchmark::benchmark_main)
