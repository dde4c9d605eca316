/* Part of the runtime in sanitizer builds only. MPICH's start-up leaks about 1 KB from plug-ins
 * that it then unloads, so no suppression can name them. MPI's profiling interface lets this file
 * step in, and exempt exactly what that one call allocates. */
#include <mpi.h>
#include <sanitizer/lsan_interface.h>

int MPI_Init(int *argc, char ***argv) {
    __lsan_disable();
    int status = PMPI_Init(argc, argv);
    __lsan_enable();
    return status;
}
