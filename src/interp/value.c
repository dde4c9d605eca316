#include "interp/value.h"

#include "value/arith.h"

Value value_whole(int64_t whole) {
    return (Value){VALUE_WHOLE, .whole = whole};
}

Value value_real(double real) {
    return (Value){VALUE_REAL, .real = real};
}

Value value_sequence(pg_arena *arena, int64_t count) {
    return (Value){VALUE_SEQUENCE, count,
                   .items = pg_arena_take(arena, (size_t)count * sizeof(Value))};
}

Value value_edge(pg_arena *arena, pg_vertex id, double weight) {
    Value edge = value_sequence(arena, 2);
    edge.items[0] = value_whole(id);
    edge.items[1] = value_real(weight);
    return edge;
}

Value value_infinity(pg_arena *arena, const Type *type, int64_t sign) {
    pg_vertex vertex = sign > 0 ? PG_VERTEX_INF : PG_VERTEX_NEG_INF;
    switch (type->kind) {
    case TYPE_BOOL:
        return value_whole(sign > 0);
    case TYPE_VERTEX:
        return value_whole(vertex);
    case TYPE_INT:
        return value_whole(sign > 0 ? PG_INT_INF : PG_INT_NEG_INF);
    case TYPE_FLOAT:
        return value_real((double)sign * PG_FLOAT_INF);
    case TYPE_EDGE:
        return value_edge(arena, vertex, (double)sign * PG_FLOAT_INF);
    default:
        break;
    }
    Value tuple = value_sequence(arena, type->count);
    for (int i = 0; i < type->count; i++) {
        tuple.items[i] = value_infinity(arena, type->parts[i], sign);
    }
    return tuple;
}

void value_collect(pg_arena *arena, Collector *collector, Value item) {
    Value *sequence = &collector->sequence;
    if (sequence->count == collector->capacity) {
        collector->capacity = 2 * collector->capacity + 4;
        Value *larger = value_sequence(arena, collector->capacity).items;
        for (int64_t i = 0; i < sequence->count; i++) {
            larger[i] = sequence->items[i];
        }
        sequence->items = larger;
    }
    sequence->items[sequence->count++] = item;
}

int value_compare(Value a, Value b) {
    if (a.form == VALUE_WHOLE) {
        return (a.whole > b.whole) - (a.whole < b.whole);
    }
    if (a.form == VALUE_REAL) {
        return (a.real > b.real) - (a.real < b.real);
    }
    for (int64_t i = 0; i < a.count && i < b.count; i++) {
        int order = value_compare(a.items[i], b.items[i]);
        if (order != 0) {
            return order;
        }
    }
    return (a.count > b.count) - (a.count < b.count);
}

Value value_keep(pg_arena *arena, Value value) {
    if (value.form != VALUE_SEQUENCE) {
        return value;
    }
    Value kept = value_sequence(arena, value.count);
    for (int64_t i = 0; i < value.count; i++) {
        kept.items[i] = value_keep(arena, value.items[i]);
    }
    return kept;
}

const pg_type *value_layout(pg_arena *arena, const Type *type) {
    static const pg_type *const SCALARS[] = {&pg_type_bool, &pg_type_vertex, &pg_type_int,
                                             &pg_type_float, &pg_type_edge};
    if (type->count == 0) {
        return SCALARS[type->kind];
    }
    const pg_type **parts = pg_arena_zeroed(arena, (size_t)type->count, sizeof *parts);
    size_t *offsets = pg_arena_zeroed(arena, (size_t)type->count, sizeof *offsets);
    pg_type *layout = NEW(arena, pg_type);
    *layout = (pg_type){PG_TUPLE, 0, true, type->count, parts, offsets};
    for (int i = 0; i < type->count; i++) {
        parts[i] = value_layout(arena, type->parts[i]);
        offsets[i] = layout->size;
        layout->size += (parts[i]->size + 7) / 8 * 8;
        layout->flat &= parts[i]->flat;
    }
    if (type->kind == TYPE_LIST) {
        *layout = (pg_type){PG_LIST, sizeof(pg_list), false, 1, parts, NULL};
    }
    return layout;
}

/* Where item `i` of a tuple or a list lies, from the start of the items. */
static size_t offset_of(const pg_type *layout, int64_t i) {
    return layout->kind == PG_TUPLE ? layout->offsets[i] : (size_t)i * layout->parts[0]->size;
}

static const pg_type *layout_of(const pg_type *layout, int64_t i) {
    return layout->parts[layout->kind == PG_TUPLE ? i : 0];
}

Value value_load(pg_arena *arena, const pg_type *layout, const void *from) {
    pg_list items = {from, layout->count};
    switch (layout->kind) {
    case PG_BOOL:
        return value_whole(*(const bool *)from);
    case PG_VERTEX:
        return value_whole(*(const pg_vertex *)from);
    case PG_INT:
        return value_whole(*(const pg_int *)from);
    case PG_FLOAT:
        return value_real(*(const double *)from);
    case PG_LIST:
        items = *(const pg_list *)from;
        break;
    default:
        break;
    }
    Value value = value_sequence(arena, items.size);
    for (int64_t i = 0; i < items.size; i++) {
        value.items[i] = value_load(arena, layout_of(layout, i),
                                    (const char *)items.items + offset_of(layout, i));
    }
    return value;
}

void value_store(pg_arena *arena, const pg_type *layout, Value value, void *into) {
    char *items = into;
    switch (layout->kind) {
    case PG_BOOL:
        *(bool *)into = value.whole != 0;
        return;
    case PG_VERTEX:
        *(pg_vertex *)into = (pg_vertex)value.whole;
        return;
    case PG_INT:
        *(pg_int *)into = value.whole;
        return;
    case PG_FLOAT:
        *(double *)into = value.real;
        return;
    case PG_LIST:
        items = pg_arena_zeroed(arena, (size_t)value.count, layout->parts[0]->size);
        *(pg_list *)into = (pg_list){items, value.count};
        break;
    default:
        break;
    }
    for (int64_t i = 0; i < value.count; i++) {
        value_store(arena, layout_of(layout, i), value.items[i], items + offset_of(layout, i));
    }
}
