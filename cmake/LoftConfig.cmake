# find_package(Loft) defines Loft::loft and Loft::static, and where they were built Loft::io,
# Loft::io-static and Loft::occt.

list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(LoftEpoxy QUIET)
list(POP_BACK CMAKE_MODULE_PATH)
if(NOT LoftEpoxy_FOUND)
  set(Loft_FOUND FALSE)
  set(Loft_NOT_FOUND_MESSAGE "Loft needs libepoxy (Debian: libepoxy-dev).")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/LoftTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/LoftFileTargets.cmake OPTIONAL)
