#include "engine/ids.h"

static pg_int infinite_int(pg_vertex vertex) {
    return vertex < 0 ? PG_INT_NEG_INF : PG_INT_INF;
}

pg_int pg_vertex_to_int(pg_vertex vertex, pg_site site) {
    if (!pg_vertex_finite(vertex)) {
        return infinite_int(vertex);
    }
    int64_t id = pg_graph_id(&pg.graph, vertex);
    if (!pg_int_finite(id)) {
        pg_fail(site, PG_FAULT_ID_RANGE, id);
        return 0;
    }
    return id;
}

double pg_vertex_to_float(pg_vertex vertex) {
    return pg_vertex_finite(vertex) ? (double)pg_graph_id(&pg.graph, vertex)
                                    : pg_int_to_float(infinite_int(vertex));
}

pg_vertex pg_int_to_vertex(pg_int id, pg_site site) {
    if (!pg_int_finite(id)) {
        return id < 0 ? PG_VERTEX_NEG_INF : PG_VERTEX_INF;
    }
    pg_vertex vertex = 0;
    if (!pg_graph_find(&pg.graph, id, &vertex)) {
        pg_fail(site, PG_FAULT_NO_SUCH_ID, id);
        return PG_VERTEX_INF;
    }
    return vertex;
}

pg_int pg_vertex_order(pg_vertex vertex, pg_int id) {
    if (pg_vertex_finite(vertex) && !pg_int_finite(id)) {
        return id < 0 ? 1 : -1;
    }
    int64_t own = pg_vertex_finite(vertex) ? pg_graph_id(&pg.graph, vertex) : infinite_int(vertex);
    return (own > id) - (own < id);
}
