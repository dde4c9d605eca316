/* The order of types, by which inference finds the least that will do.
 *
 *     unknown < inf < vertex < int < float
 *
 * Unknown is below every type: it is the item of [], a field before any write to it has been seen,
 * and the result of an error, which therefore causes no more. Tuples and lists are ordered by their
 * parts. Both extra types have the kind TYPE_VERTEX, and become vertex once checking is over. */
#ifndef SEMA_LATTICE_H
#define SEMA_LATTICE_H

#include "sema/types.h"

/* The least type that holds both; NULL if there is none. */
const Type *type_join(const Type *a, const Type *b);
bool type_fits(const Type *type, const Type *into);
bool type_is_number(const Type *type);

/* Whether `scalar` itself occurs in the type. */
bool type_mentions(const Type *type, const Type *scalar);
const Type *type_replace(const Type *type, const Type *scalar, const Type *with);
/* With vertex in place of unknown and inf. */
const Type *type_settle(const Type *type);

#endif
