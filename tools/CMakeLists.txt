if(WIN32)
  set(platform platform/windows.c platform/context_glfw.c)
  set(platform_libraries glfw shell32)
  set(fonts platform/fonts_windows.c)
else()
  set(platform platform/posix.c platform/context_egl.c)
  set(platform_libraries ${CMAKE_DL_LIBS})
  set(fonts platform/fonts_posix.c)
  set(font_libraries Fontconfig::Fontconfig)
endif()

# The tests, the benchmark and the examples share the command's way to contexts and the system.
add_library(loft_headless STATIC headless.c ${platform})
target_include_directories(loft_headless PUBLIC . ../lib)
target_compile_definitions(loft_headless PRIVATE _GNU_SOURCE)
target_link_libraries(loft_headless PUBLIC loft ${platform_libraries} ${math_library})

file(GLOB stages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} shaders/*.vert shaders/*.geom shaders/*.frag)
loft_embed_shaders(tool_shaders shader_ ${stages})

file(GLOB viewer_sources CONFIGURE_DEPENDS paint/*.c section/*.c viewer/*.c)
add_executable(loft-command main.c options.c print.c load.c scene.c bounds.c meshing.c export.c pipeline.c convert.c job.c
               workers.c info.c outline.c render.c ${viewer_sources}
               ${fonts} ../lib/platform/threads.c)
set_target_properties(loft-command PROPERTIES OUTPUT_NAME loft)
target_include_directories(loft-command SYSTEM PRIVATE ${LOFT_CGLM_INCLUDE_DIR})
target_link_libraries(loft-command PRIVATE loft_headless tool_shaders loft-io PNG::PNG glfw
                      Freetype::Freetype ${font_libraries} Threads::Threads)
if(have_occt)
  if(WIN32)
    target_compile_definitions(loft-command PRIVATE OCCT_LIBRARY="$<TARGET_FILE_NAME:loft-occt>")
  else()
    target_compile_definitions(loft-command PRIVATE OCCT_LIBRARY="$<TARGET_SONAME_FILE_NAME:loft-occt>")
  endif()
  if(occt_runtime)
    target_compile_definitions(loft_headless PRIVATE CXX_RUNTIME="${occt_runtime}")
  endif()
  add_dependencies(loft-command loft-occt)
  if(LOFT_SANITIZE) # sanitizers need the C++ runtime from the start, not when loft-occt is loaded
    set_target_properties(loft-command PROPERTIES LINKER_LANGUAGE CXX)
    target_link_options(loft-command PRIVATE LINKER:--no-as-needed)
  endif()
endif()
