#include "engine/gather.h"

void pg_gather_fetch(double *terms, const double *values, const pg_slot *slots, size_t count) {
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        terms[i] = values[slots[i]];
    }
}
