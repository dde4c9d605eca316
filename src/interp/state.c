/* A table is never changed once it is part of the state: a new one takes its place. */
#include "interp/state.h"

Table table_of(const Value *values, int64_t count) {
    Table table = {0};
    table.values = value_sequence(&table.arena, count).items;
    for (int64_t i = 0; i < count; i++) {
        table.values[i] = value_keep(&table.arena, values[i]);
    }
    return table;
}

void table_replace(Table *table, Table with) {
    pg_arena_free(&table->arena);
    *table = with;
}

static void load_edges(const pg_graph *graph, const pg_adjacency *list, Table *table) {
    table->values = value_sequence(&table->arena, graph->vertices).items;
    for (pg_vertex vertex = 0; vertex < graph->vertices; vertex++) {
        size_t first = list->start[vertex];
        Value edges = value_sequence(&table->arena, (int64_t)(list->start[vertex + 1] - first));
        for (size_t i = 0; i < (size_t)edges.count; i++) {
            edges.items[i] =
                value_edge(&table->arena, list->slot[first + i], pg_weight(list, first + i));
        }
        table->values[vertex] = edges;
    }
}

/* Edge lists are large as values, so each is made on its first use. */
const Value *interp_field(Interpreter *in, const Field *field) {
    Table *table = &in->fields[field->index];
    if (table->values == NULL) {
        load_edges(in->graph, &in->graph->lists[field->index], table);
    }
    return table->values;
}
