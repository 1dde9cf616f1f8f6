# A project outside Loft. WAY says how it gets the library, and FROM where from.
cmake_minimum_required(VERSION 3.21)
project(Consumer C)

if(WAY STREQUAL "package")
  find_package(Loft 1 REQUIRED)
elseif(WAY STREQUAL "subdirectory")
  add_subdirectory(${FROM} loft)
else()
  include(FetchContent)
  FetchContent_Declare(Loft GIT_REPOSITORY ${FROM} GIT_TAG main)
  FetchContent_MakeAvailable(Loft)
endif()

add_executable(shared main.c)
target_link_libraries(shared PRIVATE Loft::loft)
add_executable(static main.c)
target_link_libraries(static PRIVATE Loft::static)
