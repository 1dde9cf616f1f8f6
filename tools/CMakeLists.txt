# The tests, the benchmark and the examples open their contexts the same way.
add_library(loft_headless STATIC headless.c)
target_include_directories(loft_headless PUBLIC .)
target_link_libraries(loft_headless PUBLIC loft ${CMAKE_DL_LIBS})

loft_embed_shaders(tool_shaders shader_ shaders/model.vert shaders/model.frag shaders/normals.geom)

add_executable(loft-command main.c options.c print.c load.c scene.c convert.c info.c camera.c
               painter.c lettering.c render.c viewer/viewer.c)
set_target_properties(loft-command PROPERTIES OUTPUT_NAME loft)
target_compile_definitions(loft-command PRIVATE _GNU_SOURCE)
target_include_directories(loft-command SYSTEM PRIVATE ${LOFT_CGLM_INCLUDE_DIR})
target_link_libraries(loft-command PRIVATE loft_headless tool_shaders loft-io PNG::PNG glfw m)
if(have_occt)
  target_compile_definitions(loft-command PRIVATE
    OCCT_LIBRARY="$<TARGET_SONAME_FILE_NAME:loft-occt>")
  add_dependencies(loft-command loft-occt)
  if(LOFT_SANITIZE) # sanitizers need the C++ runtime from the start, not when loft-occt is loaded
    set_target_properties(loft-command PROPERTIES LINKER_LANGUAGE CXX)
    target_link_options(loft-command PRIVATE LINKER:--no-as-needed)
  endif()
endif()
