# What is installed where, and the Debian package made of it.
include(CMakePackageConfigHelpers)

set(RADIOWING_MAINTAINER "The Radiowing project <radiowing@example.org>" CACHE STRING
    "For the .deb. Debian demands an address; the default is a reserved one that reaches nobody")
set(doc_dir ${CMAKE_INSTALL_DATADIR}/doc/radiowing)

# As Debian's policy asks: at the highest level, and without a name or a time inside.
function(install_compressed source destination)
  cmake_path(GET source FILENAME name)
  set(compressed ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz)
  install(CODE "execute_process(COMMAND gzip -9n INPUT_FILE \"${source}\" OUTPUT_FILE \"${compressed}\"
                                COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${compressed} DESTINATION ${destination})
endfunction()

install(TARGETS radiowing-cli)
install(TARGETS radiowing_library EXPORT Radiowing FILE_SET HEADERS)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Radiowing)
install(EXPORT Radiowing NAMESPACE Radiowing:: FILE RadiowingConfig.cmake DESTINATION ${package_dir})
# A program written for one release works with every later one.
write_basic_package_version_file(RadiowingConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/RadiowingConfigVersion.cmake DESTINATION ${package_dir})

install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenes DESTINATION ${CMAKE_INSTALL_DATADIR}/radiowing)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${doc_dir} PATTERN __pycache__ EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md debian/copyright DESTINATION ${doc_dir})
install_compressed(${CMAKE_CURRENT_SOURCE_DIR}/radiowing-cli.1 ${CMAKE_INSTALL_MANDIR}/man1)

# The libraries whose code is compiled into ours ask that their notices go along. debian/copyright lists them.
file(STRINGS debian/copyright compiled_in REGEX "-dev$")
list(TRANSFORM compiled_in REPLACE "^.* " "")
foreach(package IN LISTS compiled_in)
  if(EXISTS /usr/share/doc/${package}/copyright)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION ${doc_dir}/licences RENAME ${package}.txt)
  else()
    message(WARNING "/usr/share/doc/${package}/copyright is missing, so a package made here lacks that notice")
  endif()
endforeach()

if(RADIOWING_DESKTOP)
  install(TARGETS radiowing)
  install_compressed(${CMAKE_CURRENT_SOURCE_DIR}/radiowing.1 ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES radiowing.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES radiowing.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/radiowing.svg
          DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

string(TIMESTAMP changelog_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(debian/changelog.in changelog @ONLY)
install_compressed(${CMAKE_CURRENT_BINARY_DIR}/changelog ${doc_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME radiowing)
set(CPACK_PACKAGE_CONTACT ${RADIOWING_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "plans UAV flights that collect data from ground robots")
set(CPACK_PACKAGE_DESCRIPTION
    "Traces 3D radio maps of a site, and optimises paths, link schedule and\ntransmit power for the highest rate of the worst-served ground robot.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Loaded or run, so the linker does not know of them. Xvfb draws figures where there is no display.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ca-certificates, fonts-dejavu-core, fonts-droid-fallback, fonts-symbola, libgl1-mesa-dri, qt6-qpa-plugins, xauth, xvfb")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, shared-mime-info")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "parallel")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
if(RADIOWING_PYTHON)
  # A compiled module is for one minor version of Python, and Debian 12 has 3.11.
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3 (>= 3.11), python3 (<< 3.12), python3-numpy")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst postrm prerm triggers)
  list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
endif()
include(CPack)
