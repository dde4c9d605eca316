/* Faults that happened while a value was made ahead of time. Each is held beside the value, and
 * raised only in a vertex that really reads it. */
#ifndef PG_ENGINE_DEFERRED_H
#define PG_ENGINE_DEFERRED_H

#include "value/fault.h"

typedef struct {
    int32_t where; /* a slot, a position or a key, as the holder likes */
    pg_fault_kind kind;
    int64_t detail;
} pg_deferred;

/* Takes the pending fault. */
PG_INLINE pg_deferred pg_defer(int32_t where) {
    pg_fault fault = pg_fault_take();
    return (pg_deferred){where, fault.kind, fault.detail};
}

PG_INLINE void pg_raise(const pg_deferred *deferred, pg_site site) {
    if (deferred->kind != PG_FAULT_NONE) {
        pg_fail(site, deferred->kind, deferred->detail);
    }
}

#endif
