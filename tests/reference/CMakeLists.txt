# What the tests and the benchmark judge by. None of it shares code with libloft.
add_library(loft_reference STATIC reference.c judge.c lines.c plates.c sight.c hausdorff.c capture.c
            step_text.c step_solids.c step_products.c)
target_include_directories(loft_reference PUBLIC .)
target_link_libraries(loft_reference PUBLIC loft_headless)

if(have_glu)
  add_library(loft_glu STATIC glu_mesh.c)
  target_link_libraries(loft_glu PUBLIC loft_reference ${LOFT_GLU_LIBRARY})
  target_compile_definitions(loft_glu PUBLIC HAVE_GLU)
endif()
