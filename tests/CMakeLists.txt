file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c */test_*.cpp)
if(NOT have_occt)
  list(FILTER suites EXCLUDE REGEX "^occt/")
endif()
if(WIN32) # these replace libGL's symbols, write to memory streams, or run a shell
  list(FILTER suites EXCLUDE REGEX "test_(glu|stages|calls)\\.c$")
endif()

# tests/tess/test_grid.c defines the suite "grid".
set(list "")
foreach(file IN LISTS suites)
  string(REGEX REPLACE ".*/test_(.*)\\..*" "\\1" name ${file})
  string(APPEND list "X(${name})\n")
  add_test(NAME ${name} COMMAND loft-tests ${name})
  set_tests_properties(${name} PROPERTIES LABELS suite TIMEOUT 1500)
endforeach()
# CI runs those with the label "suite" again on each driver. This one needs none, and starts first.
set_tests_properties(corpus PROPERTIES LABELS files COST 100)
file(CONFIGURE OUTPUT suites.inc CONTENT "${list}")

add_subdirectory(debug)

file(GLOB targets CONFIGURE_DEPENDS fuzz/target_*.c)
add_library(loft_test_support STATIC support.c gpu/strict.c gpu/checked_source.c ${targets})
target_include_directories(loft_test_support PUBLIC .)
target_compile_definitions(loft_test_support PUBLIC _GNU_SOURCE)
target_link_libraries(loft_test_support PUBLIC loft_debug loft_reference loft-io PkgConfig::CHECK)

foreach(way driver loft)
  add_library(programs_on_${way} OBJECT compat/gl_program.c compat/glu_program.c)
  target_link_libraries(programs_on_${way} PRIVATE loft_test_support)
  add_library(members_on_${way} OBJECT compat/members.cpp)
  target_link_libraries(members_on_${way} PRIVATE loft)
endforeach()
target_compile_definitions(programs_on_loft PRIVATE WITH_LOFT)
target_compile_definitions(members_on_driver PRIVATE PLAIN_HEADER)

add_executable(loft-tests main.c compat/programs.c gpu/spy.c gpu/lag.c gpu/tour.c eval/pair.c tess/assemblies.c tess/awkward.c tess/flight.c trim/outlines.c ${suites}
               ../lib/gpu/quirks.c)
target_include_directories(loft-tests PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(loft-tests PRIVATE GLSLANG="${LOFT_GLSLANG}"
  CORPUS="${PROJECT_SOURCE_DIR}/../shared/corpus")
target_link_libraries(loft-tests PRIVATE loft_test_support programs_on_driver programs_on_loft loft_glu pthread)
# GLU's evaluator calls must find the ones in eval/test_glu.c.
set_target_properties(loft-tests PROPERTIES ENABLE_EXPORTS ON)
if(have_occt)
  target_link_libraries(loft-tests PRIVATE loft-occt)
  loft_link_occt(loft-tests PRIVATE TKPrim TKBO TKFillet)
  add_library(loft_solids STATIC occt/solids.cpp)
  target_include_directories(loft_solids PUBLIC .)
  target_link_libraries(loft_solids PRIVATE loft_reference)
  loft_link_occt(loft_solids PUBLIC TKPrim TKBO TKFillet)
  target_link_libraries(loft-tests PRIVATE loft_solids)
  add_executable(generate-solids occt/generate_solids.cpp)
  target_link_libraries(generate-solids PRIVATE loft_solids)
  add_executable(check-shapes occt/check_shapes.c)
  target_compile_definitions(check-shapes PRIVATE _GNU_SOURCE)
  target_link_libraries(check-shapes PRIVATE loft_reference loft-occt)
  set_target_properties(check-shapes PROPERTIES LINKER_LANGUAGE CXX)
  set(cad_scripts shapes step assembly)
  add_executable(make-part tools/make_part.cpp)
  loft_link_occt(make-part PRIVATE TKPrim TKBO)
endif()

if(WIN32)
  return()
endif()

if(LOFT_FUZZ)
  foreach(name readers knots trims calls)
    add_executable(fuzz-${name} fuzz/driver.c)
    target_compile_definitions(fuzz-${name} PRIVATE TARGET=fuzz_${name})
    target_link_libraries(fuzz-${name} PRIVATE loft_test_support -fsanitize=fuzzer)
  endforeach()
endif()

add_executable(no-context gpu/no_context.c)
target_compile_definitions(no-context PRIVATE _GNU_SOURCE)
target_link_libraries(no-context PRIVATE loft_reference)
add_test(NAME no-context COMMAND no-context)
set_tests_properties(no-context PROPERTIES LABELS suite)

add_executable(threads trim/threads.c)
target_link_libraries(threads PRIVATE loft Threads::Threads m)
add_test(NAME threads COMMAND threads)

add_library(late-fences MODULE tools/late_fences.c)
target_link_libraries(late-fences PRIVATE loft)
set_target_properties(late-fences PROPERTIES LIBRARY_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:loft-command>)

add_executable(desktop tools/desktop.c)
target_link_libraries(desktop PRIVATE PkgConfig::XLIB)

foreach(script command workers viewer examples debug ${cad_scripts})
  add_test(NAME ${script} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tools/${script}.sh
           $<TARGET_FILE_DIR:loft-command>)
endforeach()
if(have_bench)
  add_test(NAME peers-agree COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/tools/bench.sh
           $<TARGET_FILE_DIR:loft-command>)
endif()
