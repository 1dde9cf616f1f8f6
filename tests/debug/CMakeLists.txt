# Looks inside the preparation of faces. libloft hides those functions, so this has its own copy.
add_library(loft_debug STATIC checks.c dump.c dump_file.c svg.c
            $<TARGET_OBJECTS:loft_cpu_objects> $<TARGET_OBJECTS:loft_trim_objects>)
target_include_directories(loft_debug PUBLIC .. ../../include ../../lib ../../shaders)
target_link_libraries(loft_debug PUBLIC ${math_library} Threads::Threads)
if(WIN32)
  return()
endif()

add_executable(debug-face main.c)
target_compile_definitions(debug-face PRIVATE _GNU_SOURCE)
target_link_libraries(debug-face PRIVATE loft_debug loft-io)
if(have_occt)
  target_compile_definitions(debug-face PRIVATE HAVE_OCCT)
  target_link_libraries(debug-face PRIVATE loft-occt)
  set_target_properties(debug-face PROPERTIES LINKER_LANGUAGE CXX)
endif()

add_executable(draw-rates draw_rates.c)
target_link_libraries(draw-rates PRIVATE loft_reference)

add_executable(compile-kernels compile_kernels.c)
target_compile_definitions(compile-kernels PRIVATE _GNU_SOURCE)
target_link_libraries(compile-kernels PRIVATE loft_reference)
