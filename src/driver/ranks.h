/* How many ranks `palgolc run` starts when it is not told. */
#ifndef DRIVER_RANKS_H
#define DRIVER_RANKS_H

#include "driver/words.h"

#include <stdint.h>

/* The cores that this process may keep busy: those of its batch job, or else of this machine. */
int usable_cores(void);

/* About the bytes of text in these files and folders; UINT64_MAX if one is a pipe. */
uint64_t input_bytes(pg_arena *arena, Words graphs);

int ranks_for(uint64_t bytes, int cores);

#endif
