loft_embed_shaders(bench_shaders shader_ shaders/store_only.comp shaders/store_limit.comp
                   shaders/per_vertex.comp
                   shaders/patch.tesc shaders/patch.tese)

add_executable(loft-bench main.c race.c report.c agreement.c workload.c grids.c samples.c sweep.c
               frames.c views.c growth.c assembly.c large.c compute_peers.c mesa.c tess_shader.c
               pixel_error.c cpu_upload.c step.c ../lib/gpu/quirks.c $<TARGET_OBJECTS:loft_cpu_objects>)
target_include_directories(loft-bench PRIVATE ../shaders)
target_link_libraries(loft-bench PRIVATE loft_reference loft-io bench_shaders)
# The C peer gets all that the compiler can give it.
if(MSVC)
  set_source_files_properties(cpu_upload.c PROPERTIES COMPILE_OPTIONS "/fp:fast")
else()
  set_source_files_properties(cpu_upload.c PROPERTIES COMPILE_OPTIONS "-O3;-ffast-math;-ffp-contract=fast")
endif()

if(have_glu)
  target_sources(loft-bench PRIVATE glu.c glu_frame.c old_programs.c)
  foreach(way driver loft)
    add_library(old_work_on_${way} OBJECT old_work.c)
    target_link_libraries(old_work_on_${way} PRIVATE loft)
    target_link_libraries(loft-bench PRIVATE old_work_on_${way})
  endforeach()
  target_compile_definitions(old_work_on_loft PRIVATE WITH_LOFT)
  target_link_libraries(loft-bench PRIVATE loft_glu)
endif()

find_path(LOFT_OSD_INCLUDE_DIR opensubdiv/osd/glComputeEvaluator.h)
find_library(LOFT_OSD_GPU osdGPU)
find_library(LOFT_OSD_CPU osdCPU)
if(CMAKE_CXX_COMPILER AND LOFT_OSD_INCLUDE_DIR AND LOFT_OSD_GPU AND LOFT_OSD_CPU)
  target_sources(loft-bench PRIVATE opensubdiv.cpp)
  target_compile_definitions(loft-bench PRIVATE HAVE_OPENSUBDIV)
  target_include_directories(loft-bench SYSTEM PRIVATE ${LOFT_OSD_INCLUDE_DIR})
  target_link_libraries(loft-bench PRIVATE ${LOFT_OSD_GPU} ${LOFT_OSD_CPU})
endif()

if(have_occt)
  target_sources(loft-bench PRIVATE cad.cpp cad_parts.cpp cad_quality.cpp contours.cpp occt_parser.cpp
                 ../lib/step/types.c ../lib/step/text/text.c ../lib/step/text/references.c)
  target_compile_definitions(loft-bench PRIVATE HAVE_OCCT)
  target_link_libraries(loft-bench PRIVATE loft-occt)
  loft_link_occt(loft-bench PRIVATE TKMesh TKPrim TKBO TKHLR)
endif()

if(have_occt AND NOT WIN32) # the peer runs under xargs
  target_sources(loft-bench PRIVATE batch.cpp)
  target_compile_definitions(loft-bench PRIVATE HAVE_BATCH)
  add_executable(occt-to-stl occt_to_stl.cpp)
  loft_link_occt(occt-to-stl PRIVATE TKMesh TKDESTL)
  add_dependencies(loft-bench occt-to-stl loft-command)
endif()
