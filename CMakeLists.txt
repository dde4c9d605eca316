cmake_minimum_required(VERSION 3.21)
project(palgol VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Compiler from the Palgol graph language to MPI jobs")

option(PALGOL_WERROR "Treat compiler warnings as errors" OFF)
option(PALGOL_SANITIZE "Build with ASan and UBSan, and have palgolc build jobs that way" OFF)
option(PALGOL_FUZZ "Build the libFuzzer targets (needs clang; implies PALGOL_SANITIZE)" OFF)
option(PALGOL_TESTS "Build the tests, where cmocka is installed" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Flags.cmake)

# The build folder is laid out like an installation, so palgolc finds its files in one way.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include" "${PROJECT_BINARY_DIR}/share/palgol")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/runtime" "${PROJECT_BINARY_DIR}/include/palgol" SYMBOLIC)
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/programs" "${PROJECT_BINARY_DIR}/share/palgol/programs"
  SYMBOLIC)
file(CREATE_LINK bin/palgolc "${PROJECT_BINARY_DIR}/palgolc" SYMBOLIC)

# The runtime. Only a program that names the MPI transport needs to link MPICH.
file(GLOB runtime_sources CONFIGURE_DEPENDS runtime/*/*.c)
add_library(palgol STATIC ${runtime_sources})
target_include_directories(palgol PUBLIC runtime)
target_include_directories(palgol SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
target_link_libraries(palgol PUBLIC ${runtime_libraries})
set_target_properties(palgol PROPERTIES ARCHIVE_OUTPUT_DIRECTORY lib/palgol)
if(PALGOL_SANITIZE)
  target_sources(palgol PRIVATE cmake/sanitize_mpich.c)
endif()

# The compiler: a library for each stage, which may use those before it.
set(earlier palgol)
foreach(stage base parser sema interp chain stm opt codegen driver)
  file(GLOB sources CONFIGURE_DEPENDS src/${stage}/*.c)
  list(FILTER sources EXCLUDE REGEX "/driver/main\\.c$")
  add_library(palgolc_${stage} STATIC ${sources})
  target_include_directories(palgolc_${stage} PUBLIC src)
  target_link_libraries(palgolc_${stage} PUBLIC ${earlier})
  set(earlier palgolc_${stage})
endforeach()
target_link_libraries(palgolc_parser PUBLIC PkgConfig::PCRE2)
target_link_libraries(palgolc_interp PUBLIC PkgConfig::FFI ${CMAKE_DL_LIBS})

configure_file(cmake/build_config.h.in generated/build_config.h @ONLY)
target_include_directories(palgolc_driver PUBLIC "${PROJECT_BINARY_DIR}/generated")

add_executable(palgolc_main src/driver/main.c)
target_link_libraries(palgolc_main PRIVATE palgolc_driver)
set_target_properties(palgolc_main PROPERTIES OUTPUT_NAME palgolc RUNTIME_OUTPUT_DIRECTORY bin)

include(cmake/Install.cmake)

if(PALGOL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
add_subdirectory(bench)
