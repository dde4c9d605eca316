# How the project is compiled, and how jobs are. palgolc and the CMake package both take the
# job_* lists from here.

# Contraction would make float results depend on the processor and on the optimizer.
set(arithmetic_flags -ffp-contract=off -fno-math-errno)
set(job_flags -std=c11 -D_GNU_SOURCE -O2 ${arithmetic_flags})
set(job_native_flags -march=native)
set(job_link_flags -Wl,--as-needed)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra ${arithmetic_flags})
if(PALGOL_WERROR)
  add_compile_options(-Werror)
endif()

if(PALGOL_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "PALGOL_FUZZ needs clang: give -DCMAKE_C_COMPILER=clang")
  endif()
  set(PALGOL_SANITIZE ON)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(PALGOL_SANITIZE)
  set(sanitizer_flags -fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-omit-frame-pointer)
  add_compile_options(${sanitizer_flags} -O1 -g1 -UNDEBUG)
  add_link_options(${sanitizer_flags})
  list(APPEND job_flags ${sanitizer_flags} -g1)
  list(APPEND job_link_flags ${sanitizer_flags})
  # The sanitizers of two compilers do not mix, so MPICH's wrapper is told to use this one.
  set(job_wrapper_flags "-cc=${CMAKE_C_COMPILER}")
endif()

# The same lists as the items of C initializers, for build_config.h.
foreach(name job_flags job_native_flags job_link_flags job_wrapper_flags runtime_libraries)
  list(TRANSFORM ${name} REPLACE "(.+)" "\"\\1\", " OUTPUT_VARIABLE quoted)
  list(JOIN quoted "" ${name}_in_c)
endforeach()
