# Plain VTK only: Debian builds VTK's own Qt widgets for Qt 5.
find_package(VTK 9.1 REQUIRED COMPONENTS CommonCore CommonDataModel FiltersCore RenderingCore RenderingOpenGL2)

add_library(radiowing_ui STATIC)
add_folder_sources(radiowing_ui)
set_target_properties(radiowing_ui PROPERTIES AUTOMOC ON)
target_compile_definitions(radiowing_ui PUBLIC RADIOWING_VERSION="${PROJECT_VERSION}")
target_link_libraries(radiowing_ui
  PUBLIC radiowing_core Qt6::Widgets
  PRIVATE Qt6::Svg ${VTK_LIBRARIES})
# The window spends its time in Qt and VTK, and builds sooner like this.
target_compile_options(radiowing_ui PRIVATE $<$<CONFIG:Release>:-O1>)
vtk_module_autoinit(TARGETS radiowing_ui MODULES ${VTK_LIBRARIES})

file(GLOB bundled CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.json ${PROJECT_SOURCE_DIR}/resources/icons/*.svg
     ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(radiowing_ui bundled PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${bundled})
