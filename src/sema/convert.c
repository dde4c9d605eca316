/* Conversions, and the errors where there is none.
 *
 * A conversion is pushed down into literals, choices, tuples and lists, so that `c ? 0 : inf` as a
 * float holds two floats and no cast. Elsewhere it is an EXPR_CAST. */
#include "sema/checker.h"

static bool reads_ids(const Type *from, const Type *to) {
    bool reads = from == &type_vertex && to != &type_vertex;
    for (int i = 0; i < from->count && !reads; i++) {
        reads = reads_ids(from->parts[i], to->parts[i]);
    }
    return reads;
}

static Expr *cast(Checker *checker, Expr *expr, const Type *type) {
    Expr *converted = build_expr(checker, EXPR_CAST, type, position_of(expr));
    VEC_PUSH(checker->arena, converted->args, expr);
    return converted;
}

static Expr *list_of(Checker *checker, const Type *item, Expr *only, Position at) {
    Expr *list = build_expr(checker, EXPR_LIST, type_list(item), at);
    if (only != NULL) {
        VEC_PUSH(checker->arena, list->args, only);
    }
    return list;
}

/* Adds `item <- list` to the comprehension, and returns the item. */
static Expr *draw_from(Checker *checker, Expr *comprehension, Expr *list) {
    Variable *item = check_new_variable(checker, "item", list->type->parts[0]);
    VEC_PUSH(checker->arena, comprehension->clauses, (Clause){CLAUSE_GENERATOR, item, list});
    return build_variable(checker, item, position_of(list));
}

/* No value has the unknown type, but an expression can, as the item of an empty list. No cast leads
 * from there to a tuple, a list or a bool, so the value is taken apart and built again:
 * [rebuilt(item) | item <- list] for a list, and [rebuilt(item) | item <- [expr]][0] otherwise. */
static Expr *rebuild(Checker *checker, Expr *expr, const Type *type) {
    Position at = position_of(expr);
    bool is_list = expr->type->kind == TYPE_LIST;
    Expr *all = build_expr(checker, EXPR_COMPREHENSION, is_list ? type : type_list(type), at);
    Expr *term = draw_from(checker, all, is_list ? expr : list_of(checker, expr->type, expr, at));
    if (expr->type == &type_unknown) {
        term = draw_from(checker, all, list_of(checker, type, NULL, at));
    } else if (!is_list) {
        Variable *whole = term->variable;
        term = build_expr(checker, EXPR_TUPLE, expr->type, at);
        for (int i = 0; i < type->count; i++) {
            Expr *part = build_part(checker, build_variable(checker, whole, at), i, at);
            VEC_PUSH(checker->arena, term->args, part);
        }
    }
    term = check_widen(checker, term, all->type->parts[0]);
    VEC_PUSH(checker->arena, all->args, term);
    return is_list ? all
                   : build_binary(checker, OP_INDEX, type, at, all, build_integer(checker, 0, at));
}

static bool widen_in_place(Checker *checker, Expr *expr, const Type *type) {
    if (expr->kind == EXPR_INT) {
        expr->kind = EXPR_FLOAT;
        expr->real = (double)expr->integer;
        expr->integer = 0;
    } else if (expr->kind == EXPR_CHOICE) {
        expr->args.items[1] = check_widen(checker, expr->args.items[1], type);
        expr->args.items[2] = check_widen(checker, expr->args.items[2], type);
    } else if (expr->kind == EXPR_TUPLE || expr->kind == EXPR_LIST) {
        VEC_EACH (i, expr->args) {
            const Type *part = type->parts[expr->kind == EXPR_TUPLE ? i : 0];
            expr->args.items[i] = check_widen(checker, expr->args.items[i], part);
        }
    } else if (expr->kind != EXPR_INF) {
        return false;
    }
    expr->type = type;
    return true;
}

/* A param without a type takes the least that all its uses ask for. */
static void infer_param(Checker *checker, const Expr *expr, const Type *type) {
    if (expr->kind == EXPR_GLOBAL && expr->global->is_param && type_settle(type) == type) {
        const Symbol *symbol = checker->params.items[expr->global->index];
        if (check_meaning(checker, symbol)->is_untyped_param) {
            check_infer(checker, symbol, type, expr->line);
        }
    }
}

Expr *check_widen(Checker *checker, Expr *expr, const Type *type) {
    infer_param(checker, expr, type);
    if (expr->type == type) {
        return expr;
    }
    bool has_shape = expr->type != &type_unknown || expr->kind == EXPR_INF;
    if (has_shape && widen_in_place(checker, expr, type)) {
        return expr;
    }
    const Type *from = type_settle(expr->type);
    const Type *to = type_settle(type);
    if (!type_fits(from, to)) {
        return rebuild(checker, expr, type);
    }
    if (reads_ids(expr->type, type)) {
        check_note_integer_id(checker, expr->line);
    }
    return from == to ? expr : cast(checker, expr, type);
}

static const char *remedy_for(const Type *type, const Type *wanted) {
    if (type == &type_edge) {
        return "write `.id` for its vertex, or `.w` for its weight";
    }
    if (type->kind == TYPE_LIST) {
        return "take its size(), an item, or a reduction of it";
    }
    if (type->kind == TYPE_TUPLE) {
        return "take a member, such as `.0`";
    }
    if (type == &type_bool) {
        return "choose a value with `? :`, as in `? 1 : 0`";
    }
    if (wanted == &type_bool) {
        return "compare it, as in `!= 0`";
    }
    return type == &type_float && type_is_number(wanted)
               ? "round it with floor(), or divide with div()"
               : "give it a value of that type";
}

static Expr *mismatch(Checker *checker, Operand operand, const char *user, const char *needed,
                      const char *remedy) {
    return check_error(checker, operand.at, "%s needs %s, but this is %s; %s", user, needed,
                       type_name(operand.expr->type), remedy);
}

Expr *check_as(Checker *checker, Operand operand, const Type *type, const char *user) {
    if (!type_fits(operand.expr->type, type)) {
        operand.expr =
            mismatch(checker, operand, user, type_name(type), remedy_for(operand.expr->type, type));
    }
    return check_widen(checker, operand.expr, type);
}

Expr *check_as_vertex(Checker *checker, Operand operand, const char *user) {
    if (operand.expr->type != &type_int) {
        return check_as(checker, operand, &type_vertex, user);
    }
    check_note_integer_id(checker, operand.expr->line);
    return cast(checker, operand.expr, &type_vertex);
}

Expr *check_as_list(Checker *checker, Operand operand, const char *user) {
    if (operand.expr->type->kind == TYPE_LIST) {
        return operand.expr;
    }
    if (operand.expr->type != &type_unknown) {
        operand.expr = mismatch(checker, operand, user, "a list",
                                "give it one such as Nbr[v], [x] or range(0, n)");
    }
    return check_widen(checker, operand.expr, type_list(&type_unknown));
}

const Type *check_number_type(Checker *checker, Operand *operand, const char *user) {
    if (!type_is_number(operand->expr->type)) {
        operand->expr = mismatch(checker, *operand, user, "a number",
                                 remedy_for(operand->expr->type, &type_int));
    }
    return type_join(operand->expr->type, &type_int);
}

const Type *check_join(Checker *checker, const Type *a, const Type *b, Position at,
                       const char *what) {
    const Type *joined = type_join(a, b);
    if (joined == NULL) {
        bool edge = a == &type_edge || b == &type_edge;
        check_error(checker, at, "%s are %s and %s, which do not mix; %s", what, type_name(a),
                    type_name(b), edge ? remedy_for(&type_edge, a) : "give them one type");
        return NULL;
    }
    return check_type_limits(checker, joined, at) == joined ? joined : NULL;
}
