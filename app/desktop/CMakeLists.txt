add_executable(radiowing main.cpp)
target_link_libraries(radiowing PRIVATE radiowing_ui)
