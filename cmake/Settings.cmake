# Compiler settings for Loft's own targets. They apply to this directory and below, not to a host.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH "$ORIGIN;$ORIGIN/${bin_to_lib}")

# Shared edges rely on equal sums giving equal bits, which fused multiply-adds would undo.
if(MSVC)
  add_compile_options(/fp:precise /utf-8)
  add_compile_definitions(_CRT_SECURE_NO_WARNINGS NOMINMAX)
elseif(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
endif()
if(LOFT_STRICT AND MSVC)
  add_compile_options(/W3 /WX)
elseif(LOFT_STRICT) # the last two keep the C to what MSVC accepts
  add_compile_options(-Wall -Wextra -Wconversion -Werror $<$<COMPILE_LANGUAGE:C>:-Wpedantic> -Wvla)
  if(MINGW) # its isfinite() and isnan() are macros that name the float form for every type
    add_compile_options(-Wno-float-conversion)
  endif()
endif()
if(LOFT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -g)
  add_link_options(${sanitizers})
endif()
if(LOFT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
