/* The algebra that the monotone analysis thinks in. Builders bring equal meanings to one spelling:
 * comparisons point left, negations sit on leaves, and a choice of bools is logic.
 *
 * A minimum or maximum over an edge list is a fold: an EXPR_COMPREHENSION without clauses, whose
 * args are a term and a guard, and whose `integer` is the list. Nodes are shared and immutable. */
#ifndef OPT_MONOTONE_TREE_H
#define OPT_MONOTONE_TREE_H

#include "opt/monotone_form.h"
#include "stm/walk.h"

#include <setjmp.h>

typedef struct {
    pg_arena *arena;
    const Program *program;
    Relaxation *form;
    int *written;      /* by field: the line of the loop's first write, or 0 */
    Operands operands; /* of the whole loop */
    int int_sums, float_sums;
    Obstacle *obstacle;
    jmp_buf give_up;
} Analysis;

/* Ends the analysis. */
_Noreturn void refuse(Analysis *analysis, int line, const char *format, ...) PG_PRINTF(3, 4);

/* `b` is NULL for a unary operator. The node has the place of `a`. */
Expr *make_operator(Analysis *analysis, Operator op, const Type *type, Expr *a, Expr *b);
Expr *make_bool(Analysis *analysis, bool value, const Expr *like);
Expr *make_both(Analysis *analysis, Expr *a, Expr *b);
Expr *make_negation(Analysis *analysis, Expr *condition);
Expr *make_choice(Analysis *analysis, Expr *condition, Expr *a, Expr *b);
/* `a < b ? a : b` and its like as a minimum or a maximum; anything else as it is. */
Expr *as_pick(Analysis *analysis, Expr *expr);
Expr *make_part(Analysis *analysis, Expr *tuple, int index);
Expr *make_better(Analysis *analysis, Sense sense, Expr *a, Expr *b);
Expr *make_fold(Analysis *analysis, Sense sense, int list, Expr *term, Expr *guard);
Expr *make_read(Analysis *analysis, const Field *field, Variable *vertex, int line);
/* A node like `like` with other parts, simplified. */
Expr *rebuild(Analysis *analysis, const Expr *like, Exprs args);
/* Replaces each part that equals `from`. */
Expr *replace(Analysis *analysis, Expr *expr, const Expr *from, Expr *to);

/* Appends the operands of nested `and`s, leaving out `true`. */
void split_conjuncts(Analysis *analysis, Expr *condition, Exprs *conjuncts);

bool is_variable(const Expr *expr, const Variable *variable);
bool is_comparison(const Expr *expr);
bool is_fold(const Expr *expr);
Sense fold_sense(const Expr *fold);
/* The first fold inside; NULL for none. */
const Expr *find_fold(const Expr *expr);
bool contains(const Expr *expr, const Expr *part);
/* Whether it picks the better of its two operands: min and `and`, or max and `or`. */
bool picks(const Expr *expr, Sense sense);
/* Whether it is the constant that is better than all others. */
bool is_best(const Expr *expr, Sense sense);
/* Whether the condition says that `value` is the worst there is. */
bool says_worst(const Expr *condition, const Expr *value, Sense sense);
/* If the condition is "a is better than b", or "at least as good", sets the two. */
bool as_ranking(Expr *condition, Sense sense, Expr **a, Expr **b);

static inline Sense opposite(Sense sense) {
    return sense == SENSE_LEAST ? SENSE_GREATEST : SENSE_LEAST;
}

#endif
