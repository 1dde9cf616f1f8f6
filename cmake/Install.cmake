# Install rules, the CMake and pkg-config packages, and CPack's .deb.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Loft)

get_property(libraries GLOBAL PROPERTY loft_libraries)
install(TARGETS ${libraries} EXPORT LoftTargets)
install(EXPORT LoftTargets NAMESPACE Loft:: DESTINATION ${package_dir})
write_basic_package_version_file(LoftConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/LoftConfig.cmake cmake/FindLoftEpoxy.cmake
              ${PROJECT_BINARY_DIR}/LoftConfigVersion.cmake DESTINATION ${package_dir})

file(GLOB headers include/loft/*.h)
if(NOT have_tools)
  list(FILTER headers EXCLUDE REGEX "/io\\.h$")
endif()
if(NOT have_occt)
  list(FILTER headers EXCLUDE REGEX "/occt\\.h$")
endif()
install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/loft)

# Paths are relative to the file itself, so an installed tree can be moved.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
function(loft_pkg_config name requires description)
  configure_file(cmake/loft.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
loft_pkg_config(loft epoxy "${PROJECT_DESCRIPTION}")

if(have_tools)
  loft_pkg_config(loft-io "" "Loft's model readers and mesh writers")
  install(TARGETS loft-command)
  install(FILES docs/loft.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
if(have_occt)
  loft_pkg_config(loft-occt loft-io "Open CASCADE's shapes and files as Loft models")
endif()
if(have_bench)
  install(TARGETS loft-bench)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME loft)
  set(CPACK_PACKAGE_CONTACT "The Loft project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # libepoxy opens EGL and GL at run time, where dpkg-shlibdeps cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libepoxy-dev, libegl1, libgl1")
  include(CPack)
endif()
