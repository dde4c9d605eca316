/* Making and describing types. They are interned, immutable, and last as long as the process. */
#ifndef SEMA_TYPES_H
#define SEMA_TYPES_H

#include "sema/tree.h"

/* Only the checker sees these two (sema/lattice.h); no checked tree holds them. */
extern const Type type_unknown, type_infinite;

/* A tuple or a list. Copies `parts`. */
const Type *type_compound(TypeKind kind, int count, const Type *const *parts);
const Type *type_list(const Type *item);
/* Copies `members`. */
const Type *type_tuple(int count, const Type *const *members);

/* As the language writes it, such as "[(vertex, float)]". Lasts as long as the type. */
const char *type_name(const Type *type);

/* Whether the type is of that kind, or has a part that is, at any depth. An edge has no parts. */
bool type_holds(const Type *type, TypeKind kind);
/* Holds no list. */
bool type_is_flat(const Type *type);

/* 0 for a scalar or an edge. */
int type_depth(const Type *type);
/* The scalars, edges, tuples and lists in it, written out. */
int type_size(const Type *type);

#endif
