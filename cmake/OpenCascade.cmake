# Finds one Open CASCADE, and takes its headers and all its libraries from there: parts of two link,
# and then crash. Its own CMake package insists on modules that Loft does not use.
#
# Sets occt_include, occt_version, occt_libraries (the folder), occt_runtime and occt_problem.

set(occt_root "${OpenCASCADE_ROOT}")
if(NOT occt_root)
  set(occt_root "$ENV{OpenCASCADE_ROOT}")
endif()
set(where PATH_SUFFIXES opencascade)
if(occt_root)
  set(where PATHS ${occt_root} PATH_SUFFIXES include/opencascade Library/include/opencascade inc include
      NO_DEFAULT_PATH)
endif()
find_path(occt_include Standard_Version.hxx ${where} NO_CACHE)
if(NOT occt_include)
  set(occt_problem "there is no Standard_Version.hxx")
  if(occt_root)
    message(FATAL_ERROR "OpenCASCADE_ROOT is ${occt_root}, but ${occt_problem} under it.")
  endif()
  return()
endif()

file(STRINGS ${occt_include}/Standard_Version.hxx line REGEX "define OCC_VERSION_COMPLETE")
string(REGEX MATCH "[0-9]+\\.[0-9]+" occt_version "${line}")
string(REGEX REPLACE "/(include/opencascade|include|inc)/?$" "" occt_prefix ${occt_include})
find_library(occt_kernel TKernel PATHS ${occt_prefix} NO_DEFAULT_PATH NO_CACHE
             PATH_SUFFIXES lib/${CMAKE_LIBRARY_ARCHITECTURE} lib lib64 win64/vc14/lib win64/gcc/lib)
get_filename_component(occt_libraries "${occt_kernel}" DIRECTORY)
get_filename_component(kernel_file "${occt_kernel}" REALPATH)

set(occt_toolkits TKernel TKMath TKG2d TKG3d TKGeomBase TKGeomAlgo TKBRep TKTopAlgo TKShHealing TKCDF
    TKLCAF TKXCAF TKXSBase)
if(occt_version VERSION_LESS 7.8)
  list(APPEND occt_toolkits TKSTEPBase TKSTEP TKXDESTEP TKIGES TKXDEIGES)
else()
  list(APPEND occt_toolkits TKDESTEP TKDEIGES)
endif()

# Sets `result` to the file of a toolkit, or to a false value.
function(loft_find_toolkit result toolkit)
  if(toolkit STREQUAL "TKDESTL" AND occt_version VERSION_LESS 7.8)
    set(toolkit TKSTL)
  endif()
  find_library(toolkit_file ${toolkit} PATHS ${occt_libraries} NO_DEFAULT_PATH NO_CACHE)
  set(${result} ${toolkit_file} PARENT_SCOPE)
endfunction()

if(occt_version VERSION_LESS 7.6)
  set(occt_problem "the one in ${occt_prefix} is ${occt_version}")
elseif(NOT occt_kernel)
  set(occt_problem "${occt_prefix} has its headers, but not its libraries")
elseif(kernel_file MATCHES "\\.so\\.([0-9]+\\.[0-9]+)" AND NOT CMAKE_MATCH_1 STREQUAL occt_version)
  set(occt_problem "the headers in ${occt_prefix} are ${occt_version}, but the libraries ${CMAKE_MATCH_1}")
endif()
foreach(toolkit IN LISTS occt_toolkits)
  loft_find_toolkit(found ${toolkit})
  if(NOT found AND NOT occt_problem)
    set(occt_problem "the one in ${occt_prefix} has no ${toolkit}")
  endif()
endforeach()
if(occt_problem AND occt_root)
  message(FATAL_ERROR "Loft cannot use the Open CASCADE of OpenCASCADE_ROOT: ${occt_problem}.")
elseif(occt_problem)
  return()
endif()
message(STATUS "Loft: Open CASCADE ${occt_version} in ${occt_prefix}")

# A conda prefix has a libstdc++ of its own. If that is newer than the compiler's, all must use it.
set(occt_runtime "")
if(EXISTS ${occt_libraries}/libstdc++.so.6 AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.so.6
                  OUTPUT_VARIABLE compilers OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(its_own ${occt_libraries}/libstdc++.so.6)
  foreach(runtime compilers its_own)
    get_filename_component(file ${${runtime}} REALPATH)
    string(REGEX MATCH "[0-9.]+$" ${runtime}_version ${file})
  endforeach()
  if("0${its_own_version}" VERSION_GREATER "0${compilers_version}")
    set(occt_runtime ${its_own})
  endif()
endif()

# Links what loft-occt needs, and any further toolkits.
function(loft_link_occt target scope)
  target_include_directories(${target} SYSTEM ${scope} ${occt_include})
  # 8.0 deprecates the names that 7.6 has, and keeps their headers for such code.
  target_compile_definitions(${target} ${scope} OCCT_NO_DEPRECATED)
  foreach(toolkit IN LISTS occt_toolkits ARGN)
    loft_find_toolkit(found ${toolkit})
    if(NOT found)
      message(FATAL_ERROR "${target} needs ${toolkit}, which is not in ${occt_libraries}.")
    endif()
    target_link_libraries(${target} ${scope} ${found})
  endforeach()
  target_link_libraries(${target} ${scope} ${occt_runtime})
endfunction()
