/* Vertices as integers and integers as vertices, on the running job's graph. */
#ifndef PG_ENGINE_IDS_H
#define PG_ENGINE_IDS_H

#include "engine/engine.h"
#include "value/arith.h"

pg_int pg_vertex_to_int(pg_vertex vertex, pg_site site);
double pg_vertex_to_float(pg_vertex vertex);
/* Infinities stay what they are. After a fault the result is inf. */
pg_vertex pg_int_to_vertex(pg_int id, pg_site site);
/* -1, 0 or 1, as the vertex's id is below, at or above the integer. */
pg_int pg_vertex_order(pg_vertex vertex, pg_int id);

/* The slot of a vertex if it is an own one, and otherwise something that pg_is_own refuses. */
PG_INLINE pg_slot pg_slot_of(pg_vertex vertex) {
    return (pg_slot)((uint32_t)vertex - (uint32_t)pg.graph.first);
}

/* Whether a field can be read or written at the vertex. If not, records a fault of that kind. */
PG_INLINE bool pg_vertex_check(pg_vertex vertex, pg_fault_kind kind, pg_site site) {
    if (PG_UNLIKELY(!pg_vertex_finite(vertex))) {
        pg_fail(site, kind, vertex < 0 ? -1 : 1);
        return false;
    }
    return true;
}

/* Id[vertex]. */
PG_INLINE pg_vertex pg_vertex_id(pg_vertex vertex, pg_site site) {
    pg_vertex_check(vertex, PG_FAULT_READ_INF, site);
    return vertex;
}

#endif
