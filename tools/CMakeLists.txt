# The tests, the benchmark and the examples share the command's way to contexts and the system.
add_library(loft_headless STATIC headless.c platform/posix.c)
target_include_directories(loft_headless PUBLIC .)
target_compile_definitions(loft_headless PRIVATE _GNU_SOURCE)
target_link_libraries(loft_headless PUBLIC loft ${CMAKE_DL_LIBS})

loft_embed_shaders(tool_shaders shader_ shaders/model.vert shaders/model.frag shaders/normals.geom
                   shaders/overlay.vert shaders/overlay.frag)

file(GLOB viewer_sources CONFIGURE_DEPENDS viewer/*.c)
add_executable(loft-command main.c options.c print.c load.c scene.c bounds.c convert.c job.c
               workers.c info.c camera.c exhibit.c painter.c render.c ${viewer_sources}
               platform/fonts_posix.c ../lib/platform/threads.c)
target_include_directories(loft-command PRIVATE ../lib)
set_target_properties(loft-command PROPERTIES OUTPUT_NAME loft)
target_include_directories(loft-command SYSTEM PRIVATE ${LOFT_CGLM_INCLUDE_DIR})
target_link_libraries(loft-command PRIVATE loft_headless tool_shaders loft-io PNG::PNG glfw
                      Freetype::Freetype Fontconfig::Fontconfig Threads::Threads m)
if(have_occt)
  target_compile_definitions(loft-command PRIVATE
    OCCT_LIBRARY="$<TARGET_SONAME_FILE_NAME:loft-occt>")
  add_dependencies(loft-command loft-occt)
  if(LOFT_SANITIZE) # sanitizers need the C++ runtime from the start, not when loft-occt is loaded
    set_target_properties(loft-command PROPERTIES LINKER_LANGUAGE CXX)
    target_link_options(loft-command PRIVATE LINKER:--no-as-needed)
  endif()
endif()
