# Finds the libraries that the compiler and the runtime use. scripts/common.sh names their
# Debian packages.

find_package(PkgConfig REQUIRED)
pkg_check_modules(PCRE2 REQUIRED IMPORTED_TARGET libpcre2-8)
pkg_check_modules(FFI REQUIRED IMPORTED_TARGET libffi)
pkg_check_modules(RUNTIME REQUIRED zlib libzstd libxxhash)

# Every job links these, so palgolc and the CMake package are told the same list.
set(runtime_libraries ${RUNTIME_LDFLAGS} -lm -pthread)
include_directories(SYSTEM ${RUNTIME_INCLUDE_DIRS})

# Open MPI may own the plain names, and a job must be launched by the MPI that it was built with.
find_program(MPI_C_COMPILER NAMES mpicc.mpich mpicc REQUIRED)
find_program(MPIEXEC_EXECUTABLE NAMES mpiexec.mpich mpiexec.hydra mpiexec REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)

include(CheckSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${MPI_C_INCLUDE_DIRS})
check_symbol_exists(MPICH_VERSION mpi.h PALGOL_HAS_MPICH)
unset(CMAKE_REQUIRED_INCLUDES)
if(NOT PALGOL_HAS_MPICH)
  message(FATAL_ERROR "${MPI_C_COMPILER} is not MPICH's. Install MPICH (Debian: libmpich-dev), "
    "or give -DMPI_C_COMPILER= and -DMPIEXEC_EXECUTABLE=, in an empty build folder.")
endif()
