# Makes an object library `name` of the given shaders, and name.h, which declares each as a string
# without its #version line: grid.comp is `prefix`grid, and model.vert is `prefix`model_vert.
function(loft_embed_shaders name prefix)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}/${name})
  set(declarations "")
  set(paths "")
  foreach(file IN LISTS ARGN)
    get_filename_component(path ${file} ABSOLUTE)
    get_filename_component(symbol ${file} NAME)
    list(APPEND paths ${path})
    string(REGEX REPLACE "\\.comp$" "" symbol ${symbol})
    string(REPLACE "." "_" symbol ${symbol})
    string(APPEND declarations "extern const unsigned char ${prefix}${symbol}[];\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output}.h CONTENT "${declarations}")
  file(GLOB parts CONFIGURE_DEPENDS shaders/*.glsl ${PROJECT_SOURCE_DIR}/shaders/*.glsl
       ${PROJECT_SOURCE_DIR}/shaders/*/*.glsl
       ${PROJECT_SOURCE_DIR}/shaders/shared/*.h ${PROJECT_SOURCE_DIR}/include/loft/*.h
       ${PROJECT_SOURCE_DIR}/cmake/SharedToGlsl.cmake)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../cmake/EmbedShaders.cmake)
  add_custom_command(OUTPUT ${output}.c DEPENDS ${paths} ${parts} ${script}
    COMMAND ${CMAKE_COMMAND} "-DSHADERS=${paths}" -DOUTPUT=${output} -DPREFIX=${prefix}
            -DGLSLANG=${LOFT_GLSLANG} -P ${script}
    COMMENT "Validating and embedding ${name}" VERBATIM)
  add_library(${name} OBJECT ${output}.c)
  target_include_directories(${name} PUBLIC ${CMAKE_CURRENT_BINARY_DIR}/${name})
endfunction()

file(GLOB kernels CONFIGURE_DEPENDS *.comp */*.comp)
loft_embed_shaders(loft_shaders lf_shader_ ${kernels})
