/* Compound types are interned in one hash table, keyed by the addresses of their parts. */
#include "sema/types.h"

#include "core/buffer.h"

typedef struct Interned {
    Type type; /* first, so that a compound Type can be taken for its Interned */
    struct Interned *next;
    const char *name;
    int depth, size;
} Interned;

enum { BUCKETS = 1 << 12 };

const Type type_bool = {TYPE_BOOL, 0, NULL};
const Type type_vertex = {TYPE_VERTEX, 0, NULL};
const Type type_int = {TYPE_INT, 0, NULL};
const Type type_float = {TYPE_FLOAT, 0, NULL};
const Type type_edge = {TYPE_EDGE, 0, NULL};
const Type type_unknown = {TYPE_VERTEX, 0, NULL};
const Type type_infinite = {TYPE_VERTEX, 0, NULL};

static pg_arena storage;
static Interned *buckets[BUCKETS];

static const char *spell(const Type *type) {
    pg_buffer text = {0};
    pg_buffer_puts(&text, type->kind == TYPE_LIST ? "[" : "(");
    for (int i = 0; i < type->count; i++) {
        pg_buffer_printf(&text, "%s%s", i > 0 ? ", " : "", type_name(type->parts[i]));
    }
    pg_buffer_puts(&text, type->kind == TYPE_LIST ? "]" : ")");
    const char *name = pg_arena_printf(&storage, "%s", pg_buffer_text(&text));
    pg_buffer_free(&text);
    return name;
}

static Interned *make(TypeKind kind, int count, const Type *const *parts) {
    const Type **copy = pg_arena_zeroed(&storage, (size_t)count, sizeof *copy);
    Interned *made = NEW(&storage, Interned);
    *made = (Interned){.type = {kind, count, copy}, .depth = 1, .size = 1};
    for (int i = 0; i < count; i++) {
        copy[i] = parts[i];
        made->size += type_size(parts[i]);
        if (type_depth(parts[i]) >= made->depth) {
            made->depth = type_depth(parts[i]) + 1;
        }
    }
    return made;
}

const Type *type_compound(TypeKind kind, int count, const Type *const *parts) {
    uint64_t hash = kind;
    for (int i = 0; i < count; i++) {
        hash = (hash + (uintptr_t)parts[i]) * 0x9e3779b97f4a7c15U;
    }
    Interned **place = &buckets[(hash >> 32) % BUCKETS];
    for (; *place != NULL; place = &(*place)->next) {
        const Type *type = &(*place)->type;
        if (type->kind == kind && type->count == count &&
            memcmp(type->parts, parts, (size_t)count * sizeof *parts) == 0) {
            return type;
        }
    }
    *place = make(kind, count, parts);
    return &(*place)->type;
}

const Type *type_list(const Type *item) {
    return type_compound(TYPE_LIST, 1, &item);
}

const Type *type_tuple(int count, const Type *const *members) {
    return type_compound(TYPE_TUPLE, count, members);
}

const char *type_name(const Type *type) {
    static const char *const SCALARS[] = {"bool", "vertex", "int", "float", "edge"};
    if (type == &type_unknown || type == &type_infinite) {
        return type == &type_unknown ? "..." : "inf";
    }
    if (type->count == 0) {
        return SCALARS[type->kind];
    }
    Interned *interned = (Interned *)type;
    if (interned->name == NULL) {
        interned->name = spell(type);
    }
    return interned->name;
}

bool type_holds(const Type *type, TypeKind kind) {
    bool holds = type->kind == kind;
    for (int i = 0; i < type->count && !holds; i++) {
        holds = type_holds(type->parts[i], kind);
    }
    return holds;
}

bool type_is_flat(const Type *type) {
    return !type_holds(type, TYPE_LIST);
}

int type_depth(const Type *type) {
    return type->count == 0 ? 0 : ((const Interned *)type)->depth;
}

int type_size(const Type *type) {
    return type->count == 0 ? 1 : ((const Interned *)type)->size;
}
