/* Every expression is made here and listed, so that its type can be settled at the end. */
#include "sema/checker.h"

#include "base/limits.h"

Expr *check_error(Checker *checker, Position at, const char *format, ...) {
    if (checker->diagnostics != NULL) {
        va_list arguments;
        va_start(arguments, format);
        diagnose_with(checker->diagnostics, at, format, arguments);
        va_end(arguments);
    }
    return build_unknown(checker, at);
}

bool check_is_reporting(const Checker *checker) {
    return checker->diagnostics != NULL && checker->diagnostics->count < 2 * MAX_ERRORS_SHOWN;
}

Expr *check_unknown(Checker *checker, const Syntax *name, const char *problem,
                    const Nearest *nearest, const char *remedy) {
    const char *text = name->symbol->text;
    if (name->symbol->doubtful) {
        return build_unknown(checker, name->at);
    }
    if (nearest->best == NULL) {
        return check_error(checker, name->at, "`%s` %s; %s", text, problem, remedy);
    }
    return check_error(checker, name->at, "`%s` %s; did you mean `%s`?", text, problem,
                       nearest->best);
}

Expr *build_expr(Checker *checker, ExprKind kind, const Type *type, Position at) {
    Expr *expr = NEW(checker->arena, Expr);
    *expr = (Expr){.kind = kind, .type = type, .line = at.line, .column = at.column};
    VEC_PUSH(checker->arena, checker->exprs, expr);
    return expr;
}

Expr *build_unknown(Checker *checker, Position at) {
    return build_expr(checker, EXPR_INF, &type_unknown, at);
}

Expr *build_unary(Checker *checker, Operator op, const Type *type, Position at, Expr *operand) {
    Expr *expr = build_expr(checker, EXPR_OPERATOR, type, at);
    expr->op = op;
    VEC_PUSH(checker->arena, expr->args, operand);
    return expr;
}

Expr *build_binary(Checker *checker, Operator op, const Type *type, Position at, Expr *left,
                   Expr *right) {
    Expr *expr = build_unary(checker, op, type, at, left);
    VEC_PUSH(checker->arena, expr->args, right);
    return expr;
}

Expr *build_integer(Checker *checker, int64_t value, Position at) {
    Expr *expr = build_expr(checker, EXPR_INT, &type_int, at);
    expr->integer = value;
    return expr;
}

Expr *build_variable(Checker *checker, Variable *variable, Position at) {
    Expr *expr = build_expr(checker, EXPR_VARIABLE, variable->type, at);
    expr->variable = variable;
    return expr;
}

Expr *build_part(Checker *checker, Expr *whole, int part, Position at) {
    if (whole->type == &type_unknown) {
        return whole;
    }
    if (whole->type == &type_edge) {
        checker->program->uses_weights |= part == 1;
        return part == 0 ? build_unary(checker, OP_EDGE_ID, &type_vertex, at, whole)
                         : build_unary(checker, OP_EDGE_WEIGHT, &type_float, at, whole);
    }
    Expr *expr = build_expr(checker, EXPR_PART, whole->type->parts[part], at);
    expr->integer = part;
    VEC_PUSH(checker->arena, expr->args, whole);
    return expr;
}

Position position_of(const Expr *expr) {
    return (Position){expr->line, expr->column};
}

const Type *check_type_limits(Checker *checker, const Type *type, Position at) {
    if (type_depth(type) > MAX_TYPE_DEPTH) {
        return check_error(checker, at,
                           "this value's type nests more than %d deep; is a field being put "
                           "inside itself?",
                           MAX_TYPE_DEPTH)
            ->type;
    }
    if (type_size(type) > MAX_TYPE_SIZE) {
        return check_error(checker, at, "this value's type has more than %d parts; use a list",
                           MAX_TYPE_SIZE)
            ->type;
    }
    return type;
}

void check_infer(Checker *checker, const Symbol *symbol, const Type *type, int line) {
    Inferred *inferred = &checker->inferred[symbol->index];
    const Type *joined = type_join(inferred->type, type);
    if (joined != NULL && joined != inferred->type && type_size(joined) <= MAX_TYPE_SIZE) {
        *inferred = (Inferred){joined, line};
        checker->widened = symbol;
    }
}

void check_note_observed(Checker *checker, const Type *type) {
    checker->program->uses_weights |= type_holds(type, TYPE_EDGE);
}

void check_note_integer_id(Checker *checker, int line) {
    int *first = &checker->program->integer_id_line;
    *first = *first == 0 || line < *first ? line : *first;
}
