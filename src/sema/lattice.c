#include "sema/lattice.h"

#include "base/limits.h"

bool type_is_number(const Type *type) {
    return type->kind == TYPE_VERTEX || type->kind == TYPE_INT || type->kind == TYPE_FLOAT;
}

const Type *type_join(const Type *a, const Type *b) {
    if (a == b || a == &type_unknown || b == &type_unknown) {
        return a == &type_unknown ? b : a;
    }
    if (type_is_number(a) && type_is_number(b)) {
        return a == &type_infinite || a->kind < b->kind ? b : a;
    }
    if (a->kind != b->kind || a->count != b->count) {
        return NULL;
    }
    const Type *parts[MAX_TUPLE_WIDTH];
    for (int i = 0; i < a->count; i++) {
        parts[i] = type_join(a->parts[i], b->parts[i]);
        if (parts[i] == NULL) {
            return NULL;
        }
    }
    return type_compound(a->kind, a->count, parts);
}

bool type_fits(const Type *type, const Type *into) {
    return type_join(type, into) == into;
}

bool type_mentions(const Type *type, const Type *scalar) {
    bool found = type == scalar;
    for (int i = 0; i < type->count && !found; i++) {
        found = type_mentions(type->parts[i], scalar);
    }
    return found;
}

const Type *type_replace(const Type *type, const Type *scalar, const Type *with) {
    if (type->count == 0) {
        return type == scalar ? with : type;
    }
    const Type *parts[MAX_TUPLE_WIDTH];
    for (int i = 0; i < type->count; i++) {
        parts[i] = type_replace(type->parts[i], scalar, with);
    }
    return type_compound(type->kind, type->count, parts);
}

const Type *type_settle(const Type *type) {
    type = type_replace(type, &type_unknown, &type_vertex);
    return type_replace(type, &type_infinite, &type_vertex);
}
