find_package(Qt6 REQUIRED COMPONENTS Core Test)
find_package(benchmark REQUIRED)

set(RADIOWING_REFERENCE_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Optional folder of benchmark maps, public data and an independent plan checker")
set(CMAKE_UNITY_BUILD OFF)
set(on_virtual_display xvfb-run -a -s "-screen 0 1366x768x24" env QT_QPA_PLATFORM=xcb)
# Two xvfb-run started together can pick the same display number, so such tests run one after another.
# Their cost makes CTest start them first, while other tests are left to fill the other cores.
set(one_display_at_a_time RESOURCE_LOCK display COST 1000)

# Objects, so that they can be linked with either build of the core.
add_library(radiowing_test_support OBJECT support/scenes.cpp)
target_include_directories(radiowing_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(radiowing_test_support PUBLIC
  RADIOWING_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RADIOWING_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  RADIOWING_REFERENCE_DIR="${RADIOWING_REFERENCE_DIR}")

# A test that forgets its stand-in server gets addresses that libcurl refuses, and never the public ones.
set(no_network no_proxy=127.0.0.1 RADIOWING_NOMINATIM_URL=none://test RADIOWING_OVERPASS_URL=none://test
               RADIOWING_ELEVATION_URL=none://test/{z}/{x}/{y})

# A test with its own settings and cache, and with our programs on the PATH.
function(add_isolated_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(home ${CMAKE_CURRENT_BINARY_DIR}/home/${name})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "XDG_CACHE_HOME=${home};XDG_CONFIG_HOME=${home};XDG_DATA_HOME=${home};LC_ALL=C.UTF-8;${no_network}"
    ENVIRONMENT_MODIFICATION "PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endfunction()

function(add_test_program name objects core)
  add_executable(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE ${objects} radiowing_test_support ${core})
  add_isolated_test(${name} ${ARGN} $<TARGET_FILE:${name}>)
endfunction()

function(add_test_objects objects source)
  add_library(${objects} OBJECT ${source})
  # Test code is long and runs briefly. At -Og, GCC 12 takes a new std::stop_source for uninitialised.
  target_compile_options(${objects} PRIVATE -Og -Wno-maybe-uninitialized)
  target_link_libraries(${objects} PUBLIC ${ARGN} radiowing_test_support Qt6::Test)
  if(CMAKE_CXX_COMPILER_LAUNCHER MATCHES ccache)
    # Without this setting, ccache stores nothing that is compiled with a precompiled header.
    set_property(TARGET ${objects} PROPERTY CXX_COMPILER_LAUNCHER
                 env CCACHE_SLOPPINESS=pch_defines,time_macros ${CMAKE_CXX_COMPILER_LAUNCHER})
  endif()
endfunction()

# One program for each file named *_test.cpp in a folder; with SANITIZED, another with the sanitized core.
function(add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "SANITIZED" "" "LINK;NEEDS;LAUNCHER")
  # Parsing Qt Test takes half of the time to compile a test, so it is done once for the folder.
  set(precompiled radiowing_${folder}_test_headers)
  file(CONFIGURE OUTPUT ${precompiled}.cpp CONTENT "")
  add_test_objects(${precompiled} ${CMAKE_CURRENT_BINARY_DIR}/${precompiled}.cpp ${arg_LINK})
  target_precompile_headers(${precompiled} PRIVATE <QTest>)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_test_objects(${name}_objects ${source} ${arg_LINK})
    set_target_properties(${name}_objects PROPERTIES AUTOMOC ON)
    target_precompile_headers(${name}_objects REUSE_FROM ${precompiled})
    add_test_program(${name} ${name}_objects radiowing_core ${arg_LAUNCHER})
    if(arg_NEEDS)
      add_dependencies(${name} ${arg_NEEDS})
    endif()
    if(arg_LAUNCHER)
      set_tests_properties(${name} PROPERTIES ${one_display_at_a_time})
    endif()
    if(arg_SANITIZED AND RADIOWING_SANITIZERS)
      add_test_program(${name}_sanitized ${name}_objects radiowing_core_sanitized)
      set_property(TEST ${name}_sanitized APPEND PROPERTY ENVIRONMENT RADIOWING_FEWER_CASES=1)
    endif()
  endforeach()
endfunction()

set(core_test_libraries PkgConfig::Hdf5 PkgConfig::Highway PkgConfig::Matio GDAL::GDAL)
add_tests(core SANITIZED LINK ${core_test_libraries})
add_tests(app LINK Radiowing::core NEEDS radiowing-cli)
# The longest test starts early, so that it does not run on alone at the end.
set_tests_properties(reference_test PROPERTIES COST 500)
add_test(NAME install_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installer/install_test ${PROJECT_BINARY_DIR})
add_test(NAME name_clash_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installer/name_clash_test ${CMAKE_CXX_COMPILER})
add_test(NAME layers_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installer/layers_test)

# A program for 0.1, with today's library: as it was compiled then, and compiled again.
foreach(name IN ITEMS old_binary_test old_source_test)
  add_executable(${name} installer/release-0.1/old_program.cpp)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name} CXX_STANDARD 17)
  target_link_libraries(${name} PRIVATE Radiowing::core)
  add_test(NAME ${name} COMMAND ${name} ${PROJECT_SOURCE_DIR}/scenes/farm.json $<TARGET_FILE_DIR:${name}>)
endforeach()
target_include_directories(old_binary_test BEFORE PRIVATE installer/release-0.1)

if(RADIOWING_PYTHON)
  add_isolated_test(python_test ${on_virtual_display} PYTHONPATH=${PROJECT_BINARY_DIR}/python PYTHONDONTWRITEBYTECODE=1
                    ${Python_EXECUTABLE} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python_test PROPERTIES ${one_display_at_a_time})
endif()

add_executable(plan_mission ${PROJECT_SOURCE_DIR}/docs/example/plan_mission.cpp)
set_target_properties(plan_mission PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(plan_mission PRIVATE Radiowing::core)

# ns-3.37's headers do not compile as C++20, and Debian's pkg-config files for it name folders that do not exist.
add_executable(replay_in_ns3 ${PROJECT_SOURCE_DIR}/docs/example/replay_in_ns3.cpp)
set_target_properties(replay_in_ns3 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} CXX_STANDARD 17)
foreach(module IN ITEMS core network mobility propagation wifi)
  find_library(NS3_${module}_LIBRARY ns3-${module} REQUIRED)
  target_link_libraries(replay_in_ns3 PRIVATE ${NS3_${module}_LIBRARY})
endforeach()
add_dependencies(ns3_test replay_in_ns3)

# Always compiled, so that it keeps up with the readers; linked only by the fuzz preset.
add_library(radiowing_fuzz_target OBJECT fuzz/readers_fuzzer.cpp)
target_include_directories(radiowing_fuzz_target PRIVATE ${PROJECT_SOURCE_DIR})
if(RADIOWING_SANITIZERS MATCHES fuzzer)
  add_executable(radiowing-fuzz)
  target_link_libraries(radiowing-fuzz PRIVATE radiowing_fuzz_target radiowing_core_sanitized)
  target_link_options(radiowing-fuzz PRIVATE -fsanitize=fuzzer)
endif()

add_executable(radiowing-bench)
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.cpp)
target_sources(radiowing-bench PRIVATE ${benchmarks})
set_target_properties(radiowing-bench PROPERTIES UNITY_BUILD ON)
target_link_libraries(radiowing-bench PRIVATE radiowing_test_support radiowing_core benchmark::benchmark_main Qt6::Core)
add_dependencies(radiowing-bench replay_in_ns3)

if(RADIOWING_DESKTOP)
  # Always compiled, so that it keeps up with Qt; linked only under ThreadSanitizer. The symbol is
  # QMetaObject::invokeMethodImpl.
  set(wrapped _ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv)
  add_library(radiowing_qt_handover OBJECT support/qt_handover.cpp support/qt_child_process.cpp)
  target_compile_definitions(radiowing_qt_handover PRIVATE RADIOWING_WRAPPED_SYMBOL="${wrapped}")
  target_link_libraries(radiowing_qt_handover PRIVATE Qt6::Core)
  if(CMAKE_CXX_FLAGS MATCHES sanitize=thread)
    target_link_libraries(radiowing_ui INTERFACE $<TARGET_OBJECTS:radiowing_qt_handover>)
    target_link_options(radiowing_ui INTERFACE LINKER:--wrap=${wrapped})
  endif()

  add_tests(ui LINK radiowing_ui NEEDS radiowing radiowing-cli LAUNCHER ${on_virtual_display})
  add_executable(radiowing-window-bench bench/window/window_bench.cpp)
  target_compile_options(radiowing-window-bench PRIVATE -Og)
  target_link_libraries(radiowing-window-bench PRIVATE radiowing_ui Qt6::Test)

  # Never built: it gives clang-tidy the flags for the two units in which .ci/tidy gathers the tests.
  set(lint_units ${PROJECT_BINARY_DIR}/lint/core_tests.cpp ${PROJECT_BINARY_DIR}/lint/other_tests.cpp)
  set_source_files_properties(${lint_units} PROPERTIES GENERATED ON)
  add_library(radiowing_lint_units OBJECT EXCLUDE_FROM_ALL ${lint_units})
  target_include_directories(radiowing_lint_units PRIVATE ${PROJECT_BINARY_DIR}/lint)
  target_link_libraries(radiowing_lint_units PRIVATE ${core_test_libraries} Radiowing::core radiowing_ui radiowing_test_support Qt6::Test)
endif()
