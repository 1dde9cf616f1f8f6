# Finds what each part needs, and sets have_tools, have_occt, have_bench and have_tests.

list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(LoftEpoxy REQUIRED)
find_library(LOFT_MATH_LIBRARY m)

find_program(LOFT_GLSLANG NAMES glslangValidator glslang)
if(LOFT_STRICT AND NOT LOFT_GLSLANG)
  message(FATAL_ERROR "LOFT_STRICT needs glslang (Debian: glslang-tools).")
endif()

# Sets `result` if the part is wanted and all the variables after `needs` are true.
function(loft_decide result option needs)
  set(${result} FALSE PARENT_SCOPE)
  if(NOT ${option})
    return()
  endif()
  foreach(found IN LISTS ARGN)
    if(NOT ${found} AND ${option} STREQUAL "AUTO")
      message(STATUS "Loft: ${option} is left out; it needs ${needs}")
      return()
    elseif(NOT ${found})
      message(FATAL_ERROR "${option} needs ${needs}")
    endif()
  endforeach()
  set(${result} TRUE PARENT_SCOPE)
endfunction()

if(LOFT_TOOLS)
  find_package(PNG QUIET)
  find_package(glfw3 3.3 QUIET)
  find_path(LOFT_CGLM_INCLUDE_DIR cglm/cglm.h)
  find_path(LOFT_EGL_INCLUDE_DIR epoxy/egl.h)
endif()
loft_decide(have_tools LOFT_TOOLS "POSIX, EGL, libpng, GLFW and cglm"
            UNIX LOFT_EGL_INCLUDE_DIR PNG_FOUND glfw3_FOUND LOFT_CGLM_INCLUDE_DIR)

if(have_tools)
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
  endif()
endif()

# Open CASCADE's own CMake package insists on modules that Loft does not use.
if(LOFT_OCCT AND have_tools)
  find_path(LOFT_OCCT_INCLUDE_DIR STEPCAFControl_Reader.hxx PATH_SUFFIXES opencascade)
  find_library(LOFT_OCCT_KERNEL TKernel)
  find_library(LOFT_OCCT_XCAF TKXCAF)
endif()
loft_decide(have_occt LOFT_OCCT "LOFT_TOOLS, a C++ compiler and Open CASCADE 7.6 or later"
            have_tools CMAKE_CXX_COMPILER LOFT_OCCT_INCLUDE_DIR LOFT_OCCT_KERNEL LOFT_OCCT_XCAF)

# Links the toolkits that this version of Open CASCADE has; 7.8 renamed those for files.
function(loft_link_occt target scope)
  target_include_directories(${target} SYSTEM ${scope} ${LOFT_OCCT_INCLUDE_DIR})
  foreach(toolkit TKernel TKMath TKG2d TKG3d TKGeomBase TKGeomAlgo TKBRep TKTopAlgo ${ARGN})
    find_library(LOFT_OCCT_${toolkit} ${toolkit})
    mark_as_advanced(LOFT_OCCT_${toolkit})
    if(LOFT_OCCT_${toolkit})
      target_link_libraries(${target} ${scope} ${LOFT_OCCT_${toolkit}})
    endif()
  endforeach()
endfunction()

if(have_tools)
  find_library(LOFT_GLU_LIBRARY GLU)
  find_library(LOFT_GL_LIBRARY GL)
  find_path(LOFT_GLU_INCLUDE_DIR GL/glu.h)
  if(LOFT_GLU_LIBRARY AND LOFT_GLU_INCLUDE_DIR)
    set(have_glu TRUE)
  endif()
endif()
loft_decide(have_bench LOFT_BENCH "LOFT_TOOLS" have_tools)

if(LOFT_TESTS AND have_tools)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(CHECK QUIET IMPORTED_TARGET check)
  endif()
endif()
loft_decide(have_tests LOFT_TESTS "LOFT_TOOLS, Check, GLU and glslang"
            have_tools CHECK_FOUND have_glu LOFT_GL_LIBRARY LOFT_GLSLANG)
