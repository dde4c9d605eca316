/* Searching, comparing and making trees. No search follows a received value into its Source. */
#ifndef STM_WALK_H
#define STM_WALK_H

#include "sema/tree.h"

typedef bool ExprTest(const Expr *expr, void *context);
typedef void StmtVisit(const Stmt *stmt, void *context);

/* The first node that passes, a parent before its parts; NULL for none. `expr` may be NULL. */
const Expr *expr_find(const Expr *expr, ExprTest *test, void *context);
const Expr *block_find(Block block, ExprTest *test, void *context);
/* Every statement at any depth, in source order. */
void block_visit(Block block, StmtVisit *visit, void *context);

/* The same value wherever both can be evaluated. Lines do not count. */
bool expr_equal(const Expr *a, const Expr *b);
/* For a tree of the machine: whether evaluating it can be a run-time error. */
bool expr_may_fault(const Expr *expr);
bool is_operator(const Expr *expr, Operator op);

/* A node without parts, at the place of `like`. */
Expr *expr_new(pg_arena *arena, ExprKind kind, const Type *type, const Expr *like);
Expr *expr_around(pg_arena *arena, ExprKind kind, const Type *type, Expr *operand);
Expr *expr_variable(pg_arena *arena, Variable *variable, const Expr *like);
/* As Palgol text. */
const char *expr_text(pg_arena *arena, const Expr *expr);

#endif
