find_package(CLI11 REQUIRED)

add_executable(radiowing-cli)
add_folder_sources(radiowing-cli)
target_link_libraries(radiowing-cli PRIVATE radiowing_core CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
target_compile_definitions(radiowing-cli PRIVATE RADIOWING_VERSION="${PROJECT_VERSION}")
# Parsing arguments and printing are not worth much of the optimiser's time.
target_compile_options(radiowing-cli PRIVATE -O1)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
