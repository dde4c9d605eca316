# Registers every test with ctest. In unit/ and mpi/, each test_*.c is a program, and any other
# C file is support that all of that folder's programs link.

set(everything palgolc_driver MPI::MPI_C)

function(add_test_programs folder prefix out_targets)
  file(GLOB mains CONFIGURE_DEPENDS ${folder}/${prefix}_*.c)
  file(GLOB support CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER support EXCLUDE REGEX "/${prefix}_[^/]*$")
  set(libraries ${everything} ${ARGN})
  if(support)
    add_library(${folder}_support STATIC ${support})
    target_link_libraries(${folder}_support PUBLIC ${libraries})
    set(libraries ${folder}_support)
  endif()
  set(targets "")
  foreach(main ${mains})
    get_filename_component(name ${main} NAME_WE)
    add_executable(${name} ${main})
    target_link_libraries(${name} PRIVATE ${libraries})
    list(APPEND targets ${name})
  endforeach()
  set(${out_targets} ${targets} PARENT_SCOPE)
endfunction()

include_directories(.)
add_link_options(-Wl,--as-needed)
add_compile_definitions(PALGOL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(PALGOL_FUZZ)
  add_test_programs(fuzz fuzz fuzzers -fsanitize=fuzzer)
  target_sources(fuzz_support PRIVATE unit/io_reading.c)
  add_custom_target(fuzzers DEPENDS ${fuzzers})
endif()

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
if(NOT CMOCKA_FOUND)
  message(STATUS "The tests are left out: they need cmocka (scripts/test installs it)")
  return()
endif()

if(NOT PALGOL_FUZZ)
  # Compiled in every build, so that they keep up with the code and the linter sees them.
  file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.c)
  if(fuzz_sources)
    add_library(fuzz_objects OBJECT ${fuzz_sources})
    target_link_libraries(fuzz_objects PRIVATE ${everything})
  endif()
endif()

add_test_programs(unit test unit_tests PkgConfig::CMOCKA)
foreach(name ${unit_tests})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 300)
endforeach()

add_test_programs(mpi test mpi_tests PkgConfig::CMOCKA)
foreach(name ${mpi_tests})
  foreach(ranks 1 2 3)
    add_test(NAME ${name}_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} -n ${ranks} $<TARGET_FILE:${name}>)
    set_tests_properties(${name}_${ranks} PROPERTIES LABELS unit TIMEOUT 300)
  endforeach()
endforeach()

# Debian's own Python comes first: it is the one that sees Debian's pytest and pandas.
find_program(PALGOL_PYTHON python3 HINTS /usr/bin)
if(PALGOL_PYTHON)
  add_test(NAME end_to_end COMMAND ${PALGOL_PYTHON} -m pytest -n auto
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(end_to_end PROPERTIES LABELS e2e TIMEOUT 3600
    ENVIRONMENT PALGOL_BUILD=${PROJECT_BINARY_DIR})
endif()
