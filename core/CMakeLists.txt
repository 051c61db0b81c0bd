find_package(CURL 7.85 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED GLOBAL)
find_package(GDAL 3.6 REQUIRED GLOBAL)
find_package(LibArchive REQUIRED GLOBAL)
find_package(nlohmann_json 3.11 REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED GLOBAL)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)
pkg_check_modules(Geos REQUIRED IMPORTED_TARGET geos>=3.10)
pkg_check_modules(Highway REQUIRED IMPORTED_TARGET GLOBAL libhwy)
pkg_check_modules(Ipopt REQUIRED IMPORTED_TARGET ipopt)
pkg_check_modules(Matio REQUIRED IMPORTED_TARGET GLOBAL matio)
pkg_check_modules(Proj REQUIRED IMPORTED_TARGET proj)
pkg_check_modules(XxHash REQUIRED IMPORTED_TARGET libxxhash)
find_library(UCHARDET_LIBRARY uchardet REQUIRED)
# These two are headers alone.
find_path(OSMIUM_INCLUDE_DIR osmium/version.hpp REQUIRED)
find_path(PROTOZERO_INCLUDE_DIR protozero/version.hpp REQUIRED)
# VTK and GDAL use the serial HDF5, and a process can hold only one.
pkg_check_modules(Hdf5 REQUIRED IMPORTED_TARGET GLOBAL hdf5-serial)

function(add_core target kind)
  add_library(${target} ${kind})
  add_folder_sources(${target} ${ARGN})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR} ${PROTOZERO_INCLUDE_DIR})
  target_compile_options(${target} PRIVATE -fno-math-errno)
  target_link_libraries(${target} PRIVATE
    PkgConfig::Clp PkgConfig::Ipopt Eigen3::Eigen fmt::fmt GDAL::GDAL nlohmann_json::nlohmann_json PkgConfig::Hdf5
    PkgConfig::Geos PkgConfig::Highway PkgConfig::Matio PkgConfig::Proj PkgConfig::XxHash TBB::tbb ZLIB::ZLIB
    CURL::libcurl LibArchive::LibArchive ${UCHARDET_LIBRARY})
endfunction()

add_core(radiowing_core STATIC)
if(RADIOWING_SANITIZERS)
  set(sanitized -g1 -fsanitize=${RADIOWING_SANITIZERS} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -w)
  # The code for files is long and runs briefly, so optimising it would cost more time than it saves.
  set(file_code "^(io|study)/")
  add_core(radiowing_files_sanitized OBJECT INCLUDE REGEX ${file_code})
  target_compile_options(radiowing_files_sanitized PRIVATE -Og ${sanitized})
  add_core(radiowing_core_sanitized STATIC EXCLUDE REGEX ${file_code})
  target_compile_options(radiowing_core_sanitized PRIVATE -O1 ${sanitized})
  target_sources(radiowing_core_sanitized PRIVATE $<TARGET_OBJECTS:radiowing_files_sanitized>)
  target_link_options(radiowing_core_sanitized INTERFACE -fsanitize=${RADIOWING_SANITIZERS})
endif()

# Cached maps carry a hash of the code that traced them, so no change to it can meet a stale one.
file(GLOB_RECURSE tracer_sources geometry/* radio/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tracer_sources})
set(tracer_hash "")
foreach(source IN LISTS tracer_sources)
  file(MD5 ${source} source_hash)
  string(MD5 tracer_hash "${tracer_hash}${source_hash}")
endforeach()
set_source_files_properties(radio/tracing/field_key.cpp PROPERTIES COMPILE_DEFINITIONS RADIOWING_TRACER_HASH="${tracer_hash}")

set_source_files_properties(download/http.cpp PROPERTIES COMPILE_DEFINITIONS RADIOWING_VERSION="${PROJECT_VERSION}")

if(RADIOWING_SANITIZERS MATCHES fuzzer)
  # Clang takes many minutes to instrument the vector kernels, and no reader reaches them.
  file(GLOB_RECURSE kernels *_kernels.cpp)
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS -fno-sanitize=all)
endif()
