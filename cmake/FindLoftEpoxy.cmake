# Finds libepoxy without pkg-config, and defines Loft::epoxy.

find_path(LOFT_EPOXY_INCLUDE_DIR epoxy/gl.h)
find_library(LOFT_EPOXY_LIBRARY epoxy)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(LoftEpoxy
  REQUIRED_VARS LOFT_EPOXY_LIBRARY LOFT_EPOXY_INCLUDE_DIR
  REASON_FAILURE_MESSAGE "Loft needs libepoxy (Debian: libepoxy-dev).")

if(LoftEpoxy_FOUND AND NOT TARGET Loft::epoxy)
  add_library(Loft::epoxy UNKNOWN IMPORTED GLOBAL)
  set_target_properties(Loft::epoxy PROPERTIES
    IMPORTED_LOCATION ${LOFT_EPOXY_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${LOFT_EPOXY_INCLUDE_DIR})
endif()
