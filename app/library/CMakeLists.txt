# The core for other programs. It is a shared library that exports one header's classes, so the core's own
# types and dependencies stay free to change.
add_library(radiowing_library SHARED radiowing.cpp)
add_library(Radiowing::core ALIAS radiowing_library)
set_target_properties(radiowing_library PROPERTIES
  OUTPUT_NAME radiowing EXPORT_NAME core VERSION ${PROJECT_VERSION} SOVERSION 0 UNITY_BUILD OFF
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_sources(radiowing_library PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/radiowing/radiowing.h)
target_compile_features(radiowing_library PUBLIC cxx_std_17)
target_link_libraries(radiowing_library PRIVATE radiowing_core)
target_link_options(radiowing_library PRIVATE LINKER:--exclude-libs,ALL)
