/* Each builder tries its few identities and otherwise makes a plain node. They may drop a part
 * that can fail, since the parts that can are listed from the source (monotone_step.c). */
#include "opt/monotone_tree.h"

void refuse(Analysis *analysis, int line, const char *format, ...) {
    pg_buffer words = {0};
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(&words, format, arguments);
    va_end(arguments);
    *analysis->obstacle =
        (Obstacle){line, pg_arena_printf(analysis->arena, "%s", pg_buffer_text(&words))};
    pg_buffer_free(&words);
    longjmp(analysis->give_up, 1);
}

bool is_variable(const Expr *expr, const Variable *variable) {
    return expr->kind == EXPR_VARIABLE && expr->variable == variable;
}

bool is_comparison(const Expr *expr) {
    return expr->kind == EXPR_OPERATOR && expr->op >= OP_EQUAL && expr->op <= OP_AT_LEAST;
}

bool is_fold(const Expr *expr) {
    return expr->kind == EXPR_COMPREHENSION;
}

Sense fold_sense(const Expr *fold) {
    return fold->reducer == REDUCE_MINIMUM ? SENSE_LEAST : SENSE_GREATEST;
}

static bool test_fold(const Expr *expr, void *unused) {
    (void)unused;
    return is_fold(expr);
}

const Expr *find_fold(const Expr *expr) {
    return expr_find(expr, test_fold, NULL);
}

static bool test_equal(const Expr *expr, void *part) {
    return expr_equal(expr, part);
}

bool contains(const Expr *expr, const Expr *part) {
    return expr_find(expr, test_equal, (void *)part) != NULL;
}

bool picks(const Expr *expr, Sense sense) {
    bool least = sense == SENSE_LEAST;
    return is_operator(expr, least ? OP_MIN : OP_MAX) ||
           is_operator(expr, least ? OP_AND : OP_OR) ||
           (expr->type == &type_bool && is_operator(expr, least ? OP_BIT_AND : OP_BIT_OR));
}

bool is_best(const Expr *expr, Sense sense) {
    if (expr->kind == EXPR_BOOL) {
        return (expr->integer != 0) == (sense == SENSE_GREATEST);
    }
    if (is_operator(expr, OP_NEGATE)) {
        return is_best(expr->args.items[0], opposite(sense));
    }
    if (expr->kind != EXPR_CAST && expr->kind != EXPR_TUPLE) {
        return expr->kind == EXPR_INF && expr->integer == sense;
    }
    VEC_EACH (i, expr->args) {
        if (!is_best(expr->args.items[i], sense)) {
            return false;
        }
    }
    return true;
}

bool says_worst(const Expr *condition, const Expr *value, Sense sense) {
    if (value->type == &type_bool && sense == SENSE_LEAST) {
        return expr_equal(condition, value);
    }
    if (value->type == &type_bool) {
        return is_operator(condition, OP_NOT) && expr_equal(condition->args.items[0], value);
    }
    return is_operator(condition, OP_EQUAL) && expr_equal(condition->args.items[0], value) &&
           is_best(condition->args.items[1], opposite(sense));
}

bool as_ranking(Expr *condition, Sense sense, Expr **a, Expr **b) {
    if (!is_operator(condition, OP_LESS) && !is_operator(condition, OP_AT_MOST)) {
        return false;
    }
    *a = condition->args.items[sense == SENSE_LEAST ? 0 : 1];
    *b = condition->args.items[sense == SENSE_LEAST ? 1 : 0];
    return true;
}

Expr *make_bool(Analysis *analysis, bool value, const Expr *like) {
    Expr *expr = expr_new(analysis->arena, EXPR_BOOL, &type_bool, like);
    expr->integer = value;
    return expr;
}

static Expr *plain_operator(Analysis *analysis, Operator op, const Type *type, Expr *a, Expr *b) {
    Expr *expr = expr_around(analysis->arena, EXPR_OPERATOR, type, a);
    expr->op = op;
    if (b != NULL) {
        VEC_PUSH(analysis->arena, expr->args, b);
    }
    return expr;
}

static bool is_extreme(const Expr *expr) {
    return is_best(expr, SENSE_LEAST) || is_best(expr, SENSE_GREATEST);
}

/* An infinity or a bool constant goes on the right. */
static Expr *make_equality(Analysis *analysis, Operator op, Expr *a, Expr *b) {
    if (is_extreme(a) && !is_extreme(b)) {
        return make_equality(analysis, op, b, a);
    }
    if (b->kind == EXPR_BOOL) {
        return (b->integer != 0) == (op == OP_EQUAL) ? a : make_negation(analysis, a);
    }
    return plain_operator(analysis, op, &type_bool, a, b);
}

Expr *make_operator(Analysis *analysis, Operator op, const Type *type, Expr *a, Expr *b) {
    if (b == NULL) {
        return op == OP_NOT ? make_negation(analysis, a) : plain_operator(analysis, op, type, a, b);
    }
    if (op == OP_GREATER || op == OP_AT_LEAST) {
        return plain_operator(analysis, op == OP_GREATER ? OP_LESS : OP_AT_MOST, type, b, a);
    }
    if (op == OP_EQUAL || op == OP_UNEQUAL) {
        return make_equality(analysis, op, a, b);
    }
    Expr *expr = plain_operator(analysis, op, type, a, b);
    Sense sense = picks(expr, SENSE_LEAST) ? SENSE_LEAST : SENSE_GREATEST;
    if (picks(expr, sense) && is_best(a, opposite(sense))) {
        return b;
    }
    return picks(expr, sense) && is_best(b, opposite(sense)) ? a : expr;
}

Expr *make_better(Analysis *analysis, Sense sense, Expr *a, Expr *b) {
    Operator logic = sense == SENSE_LEAST ? OP_AND : OP_OR;
    Operator order = sense == SENSE_LEAST ? OP_MIN : OP_MAX;
    return make_operator(analysis, a->type == &type_bool ? logic : order, a->type, a, b);
}

Expr *make_both(Analysis *analysis, Expr *a, Expr *b) {
    return make_better(analysis, SENSE_LEAST, a, b);
}

/* To choose the worst value as a term is to leave the edge out. */
Expr *make_fold(Analysis *analysis, Sense sense, int list, Expr *term, Expr *guard) {
    for (int arm = 1; term->kind == EXPR_CHOICE && arm <= 2; arm++) {
        Expr **args = term->args.items;
        if (is_best(args[3 - arm], opposite(sense))) {
            Expr *taken = arm == 1 ? args[0] : make_negation(analysis, args[0]);
            return make_fold(analysis, sense, list, args[arm], make_both(analysis, guard, taken));
        }
    }
    Expr *fold = expr_around(analysis->arena, EXPR_COMPREHENSION, term->type, term);
    VEC_PUSH(analysis->arena, fold->args, guard);
    fold->reducer = sense == SENSE_LEAST ? REDUCE_MINIMUM : REDUCE_MAXIMUM;
    fold->integer = list;
    return fold;
}

/* No value is a NaN, so every comparison has an exact opposite. */
static Expr *negate_comparison(Analysis *analysis, const Expr *comparison) {
    Expr *a = comparison->args.items[0], *b = comparison->args.items[1];
    Operator op = comparison->op;
    if (op == OP_EQUAL || op == OP_UNEQUAL) {
        return plain_operator(analysis, op == OP_EQUAL ? OP_UNEQUAL : OP_EQUAL, &type_bool, a, b);
    }
    return plain_operator(analysis, op == OP_LESS ? OP_AT_MOST : OP_LESS, &type_bool, b, a);
}

Expr *make_negation(Analysis *analysis, Expr *condition) {
    Expr **args = condition->args.items;
    if (condition->kind == EXPR_BOOL) {
        return make_bool(analysis, condition->integer == 0, condition);
    }
    if (is_operator(condition, OP_NOT)) {
        return args[0];
    }
    if (is_comparison(condition)) {
        return negate_comparison(analysis, condition);
    }
    if (is_fold(condition)) {
        return make_fold(analysis, opposite(fold_sense(condition)), (int)condition->integer,
                         make_negation(analysis, args[0]), args[1]);
    }
    Sense sense = picks(condition, SENSE_LEAST) ? SENSE_LEAST : SENSE_GREATEST;
    if (picks(condition, sense)) {
        return make_better(analysis, opposite(sense), make_negation(analysis, args[0]),
                           make_negation(analysis, args[1]));
    }
    return plain_operator(analysis, OP_NOT, &type_bool, condition, NULL);
}

/* `condition ? constant : rest` */
static Expr *make_logic(Analysis *analysis, Expr *condition, const Expr *constant, Expr *rest) {
    return constant->integer != 0 ? make_better(analysis, SENSE_GREATEST, condition, rest)
                                  : make_both(analysis, make_negation(analysis, condition), rest);
}

Expr *make_choice(Analysis *analysis, Expr *condition, Expr *a, Expr *b) {
    if (expr_equal(a, b)) {
        return a;
    }
    if (a->kind == EXPR_BOOL) {
        return make_logic(analysis, condition, a, b);
    }
    if (b->kind == EXPR_BOOL) {
        return make_logic(analysis, make_negation(analysis, condition), b, a);
    }
    if (a->kind == EXPR_CHOICE && expr_equal(a->args.items[2], b)) {
        return make_choice(analysis, make_both(analysis, condition, a->args.items[0]),
                           a->args.items[1], b);
    }
    Expr *choice = expr_around(analysis->arena, EXPR_CHOICE, a->type, condition);
    VEC_PUSH(analysis->arena, choice->args, a);
    VEC_PUSH(analysis->arena, choice->args, b);
    return choice;
}

Expr *as_pick(Analysis *analysis, Expr *expr) {
    Expr **args = expr->args.items, *less = NULL, *more = NULL;
    if (expr->kind != EXPR_CHOICE || !as_ranking(args[0], SENSE_LEAST, &less, &more)) {
        return expr;
    }
    if (expr_equal(args[1], less) && expr_equal(args[2], more)) {
        return make_better(analysis, SENSE_LEAST, less, more);
    }
    bool greater = expr_equal(args[1], more) && expr_equal(args[2], less);
    return greater ? make_better(analysis, SENSE_GREATEST, more, less) : expr;
}

Expr *make_part(Analysis *analysis, Expr *tuple, int index) {
    if (tuple->kind == EXPR_TUPLE) {
        return tuple->args.items[index];
    }
    Expr *part = expr_around(analysis->arena, EXPR_PART, tuple->type->parts[index], tuple);
    part->integer = index;
    return part;
}

Expr *make_read(Analysis *analysis, const Field *field, Variable *vertex, int line) {
    Expr *at = expr_variable(analysis->arena, vertex, &(Expr){.line = line});
    Expr *read = expr_around(analysis->arena, EXPR_READ, field->type, at);
    read->field = field;
    return read;
}

/* The cast of a tuple is the tuple of the casts. */
static Expr *make_cast(Analysis *analysis, const Type *type, Expr *value) {
    if (value->type == type) {
        return value;
    }
    if (value->kind != EXPR_TUPLE) {
        return expr_around(analysis->arena, EXPR_CAST, type, value);
    }
    Expr *tuple = expr_new(analysis->arena, EXPR_TUPLE, type, value);
    VEC_EACH (i, value->args) {
        Expr *member = make_cast(analysis, type->parts[i], value->args.items[i]);
        VEC_PUSH(analysis->arena, tuple->args, member);
    }
    return tuple;
}

Expr *rebuild(Analysis *analysis, const Expr *like, Exprs args) {
    Expr **items = args.items;
    if (like->kind == EXPR_OPERATOR) {
        return make_operator(analysis, like->op, like->type, items[0],
                             args.count > 1 ? items[1] : NULL);
    }
    if (like->kind == EXPR_CHOICE) {
        return make_choice(analysis, items[0], items[1], items[2]);
    }
    if (like->kind == EXPR_PART) {
        return make_part(analysis, items[0], (int)like->integer);
    }
    if (like->kind == EXPR_CAST) {
        return make_cast(analysis, like->type, items[0]);
    }
    Expr *copy = NEW(analysis->arena, Expr);
    *copy = *like;
    copy->args = args;
    return copy;
}

Expr *replace(Analysis *analysis, Expr *expr, const Expr *from, Expr *to) {
    if (expr_equal(expr, from)) {
        Expr *placed = NEW(analysis->arena, Expr);
        *placed = *to;
        placed->line = expr->line;
        return placed;
    }
    Exprs args = {0};
    VEC_EACH (i, expr->args) {
        Expr *arg = replace(analysis, expr->args.items[i], from, to);
        VEC_PUSH(analysis->arena, args, arg);
    }
    return args.count > 0 ? rebuild(analysis, expr, args) : expr;
}

void split_conjuncts(Analysis *analysis, Expr *condition, Exprs *conjuncts) {
    if (picks(condition, SENSE_LEAST)) {
        split_conjuncts(analysis, condition->args.items[0], conjuncts);
        split_conjuncts(analysis, condition->args.items[1], conjuncts);
    } else if (!is_best(condition, SENSE_GREATEST)) {
        VEC_PUSH(analysis->arena, *conjuncts, condition);
    }
}
