find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(radiowing-cli ${sources})
target_link_libraries(radiowing-cli PRIVATE radiowing_core CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
target_compile_definitions(radiowing-cli PRIVATE RADIOWING_VERSION="${PROJECT_VERSION}")
# Parsing arguments is not worth the optimiser's time.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
