/* Types flow upward: an expression is checked by itself, and then its user widens it. */
#include "sema/checker.h"

#include <inttypes.h>

bool syntax_is_field(const Syntax *syntax, const char *name) {
    return syntax->kind == SYNTAX_FIELD && strcmp(syntax->symbol->text, name) == 0;
}

Operand check_operand(Checker *checker, const Syntax *syntax) {
    return (Operand){check_expression(checker, syntax), syntax_start(syntax)};
}

Expr *check_condition(Checker *checker, const Syntax *syntax, const char *user) {
    return check_as(checker, check_operand(checker, syntax), &type_bool, user);
}

/* `sign` is -1 under a minus, where one more integer is finite. */
static Expr *check_literal(Checker *checker, const Syntax *syntax, int sign, Position at) {
    Expr *expr = NULL;
    switch (syntax->kind) {
    case SYNTAX_INT:
        if (syntax->integer > (uint64_t)INT64_MAX - (sign > 0)) {
            return check_error(checker, at,
                               "this integer does not fit in 64 bits; write a float, or `inf`");
        }
        return build_integer(checker, sign * (int64_t)syntax->integer, at);
    case SYNTAX_FLOAT:
        expr = build_expr(checker, EXPR_FLOAT, &type_float, at);
        expr->real = sign * syntax->real + 0.0;
        return expr;
    case SYNTAX_INF:
        expr = build_expr(checker, EXPR_INF, &type_infinite, at);
        expr->integer = sign;
        return expr;
    default:
        expr = build_expr(checker, EXPR_BOOL, &type_bool, at);
        expr->integer = (int64_t)syntax->integer;
        return expr;
    }
}

static Expr *check_prefixed(Checker *checker, const Syntax *syntax) {
    const Syntax *operand = syntax->parts.items[0];
    bool literal =
        operand->kind == SYNTAX_INT || operand->kind == SYNTAX_FLOAT || operand->kind == SYNTAX_INF;
    if (literal && (syntax->op == TOKEN_MINUS || syntax->op == TOKEN_PLUS)) {
        return check_literal(checker, operand, syntax->op == TOKEN_MINUS ? -1 : 1, syntax->at);
    }
    return check_unary(checker, syntax);
}

static Expr *check_bare_field(Checker *checker, const Syntax *syntax) {
    const char *name = syntax->symbol->text;
    if (!syntax_is_field(syntax, "Id") && check_field(checker, syntax) == NULL) {
        return build_unknown(checker, syntax->at);
    }
    return check_error(checker, syntax->at,
                       "`%s` has a value at each vertex; name one, as in %s[%s]", name, name,
                       checker->vertex != NULL ? checker->vertex->name : "v");
}

static Expr *check_fix(Checker *checker, const Syntax *syntax) {
    if (!checker->in_until || checker->aggregate_start >= 0) {
        return check_error(checker, syntax->at,
                           "`fix` is only for `until`, outside any comprehension over V; to see a "
                           "change elsewhere, keep the old value in a field");
    }
    Expr *all = NULL;
    int i = 0;
    do {
        Expr *one = build_expr(checker, EXPR_FIX, &type_bool, syntax->at);
        one->loop = checker->loop;
        one->field = check_field(checker, syntax->parts.items[i]);
        if (one->field != NULL) {
            check_note_observed(checker, one->field->type);
        }
        all = i == 0 ? one : build_binary(checker, OP_AND, &type_bool, syntax->at, all, one);
    } while (++i < syntax->parts.count);
    return all;
}

static Expr *check_choice(Checker *checker, const Syntax *syntax) {
    Expr *condition = check_condition(checker, syntax->parts.items[0], "`?`");
    Expr *yes = check_expression(checker, syntax->parts.items[1]);
    Expr *no = check_expression(checker, syntax->parts.items[2]);
    const Type *type = check_join(checker, yes->type, no->type, syntax->at, "the two choices");
    if (type == NULL) {
        return build_unknown(checker, syntax->at);
    }
    Expr *expr = build_expr(checker, EXPR_CHOICE, type, syntax->at);
    VEC_PUSH(checker->arena, expr->args, condition);
    VEC_PUSH(checker->arena, expr->args, check_widen(checker, yes, type));
    VEC_PUSH(checker->arena, expr->args, check_widen(checker, no, type));
    return expr;
}

static Expr *check_edge_member(Checker *checker, const Syntax *syntax, Expr *whole) {
    const char *name = syntax->symbol->text;
    if (!type_fits(whole->type, &type_edge)) {
        const char *remedy = whole->type == &type_vertex       ? "a vertex is its own id"
                             : whole->type->kind == TYPE_TUPLE ? "a tuple's are `.0`, `.1`, ..."
                                                               : "edges come from Nbr, In and Out";
        return check_error(checker, syntax->at, "`.%s` needs an edge, but this is %s; %s", name,
                           type_name(whole->type), remedy);
    }
    if (strcmp(name, "id") != 0 && strcmp(name, "w") != 0) {
        return check_error(checker, syntax->at, "an edge has no `.%s`; it has `.id` and `.w`",
                           name);
    }
    return build_part(checker, check_widen(checker, whole, &type_edge), name[0] == 'w', syntax->at);
}

static Expr *check_member(Checker *checker, const Syntax *syntax) {
    Expr *whole = check_expression(checker, syntax->parts.items[0]);
    if (syntax->symbol != NULL) {
        return check_edge_member(checker, syntax, whole);
    }
    if (whole->type == &type_unknown) {
        return whole;
    }
    if (whole->type->kind != TYPE_TUPLE || syntax->integer >= (uint64_t)whole->type->count) {
        return check_error(checker, syntax->at,
                           "%s has no member `.%" PRIu64 "`; only a tuple has, numbered from 0",
                           type_name(whole->type), syntax->integer);
    }
    return build_part(checker, whole, (int)syntax->integer, syntax->at);
}

static Expr *check_read(Checker *checker, const Syntax *name, const Syntax *index) {
    const char *user = pg_arena_printf(checker->arena, "`%s[...]`", name->symbol->text);
    Expr *vertex = check_as_vertex(checker, check_operand(checker, index), user);
    if (syntax_is_field(name, "Id")) {
        bool running = vertex->kind == EXPR_VARIABLE && vertex->variable == checker->vertex;
        return running ? vertex : build_unary(checker, OP_ID, &type_vertex, name->at, vertex);
    }
    const Field *field = check_field(checker, name);
    if (field == NULL) {
        return build_unknown(checker, name->at);
    }
    Expr *expr = build_expr(checker, EXPR_READ, field->type, name->at);
    expr->field = field;
    VEC_PUSH(checker->arena, expr->args, vertex);
    return expr;
}

static Expr *check_unknown_reducer(Checker *checker, const Syntax *name) {
    Nearest nearest = {.sought = name->symbol->text};
    offer_reducers(&nearest);
    return check_unknown(checker, name, "is no reducer", &nearest,
                         "use minimum, maximum, sum, product, and, or or mode");
}

/* A bracket after something: a field's read, a reduction, or a list's item. */
static Expr *check_subscript(Checker *checker, const Syntax *syntax) {
    const Syntax *before = syntax->parts.items[0];
    const Syntax *bracket = syntax->parts.items[1];
    bool one_index = bracket->kind == SYNTAX_LIST && bracket->parts.count == 1;
    if (before->kind == SYNTAX_NAME) {
        Binding binding = check_meaning(checker, before->symbol)->binding;
        bool indexed = one_index && (binding.variable != NULL || binding.global != NULL);
        Reducer reducer = reducer_named(before->symbol->text);
        if (reducer != REDUCE_NONE && !indexed) {
            return check_reduction(checker, reducer, bracket, before->at);
        }
        if (bracket->kind == SYNTAX_COMPREHENSION) {
            check_expression(checker, bracket);
            return check_unknown_reducer(checker, before);
        }
    }
    if (!one_index) {
        return check_error(checker, bracket->at,
                           "these brackets must hold one index; write Field[vertex] or list[i]");
    }
    if (before->kind == SYNTAX_FIELD) {
        return check_read(checker, before, bracket->parts.items[0]);
    }
    Expr *list = check_as_list(checker, check_operand(checker, before), "an index");
    Operand index = check_operand(checker, bracket->parts.items[0]);
    return build_binary(checker, OP_INDEX, list->type->parts[0], syntax->at, list,
                        check_as(checker, index, &type_int, "a list's index"));
}

static Expr *check_tuple(Checker *checker, const Syntax *syntax) {
    Expr *expr = build_expr(checker, EXPR_TUPLE, NULL, syntax->at);
    const Type **members =
        pg_arena_zeroed(checker->arena, (size_t)syntax->parts.count, sizeof *members);
    VEC_EACH (i, syntax->parts) {
        Expr *member = check_expression(checker, syntax->parts.items[i]);
        VEC_PUSH(checker->arena, expr->args, member);
        members[i] = member->type;
    }
    expr->type = check_type_limits(checker, type_tuple(syntax->parts.count, members), syntax->at);
    return expr;
}

static Expr *check_list(Checker *checker, const Syntax *syntax) {
    Expr *expr = build_expr(checker, EXPR_LIST, NULL, syntax->at);
    const Type *type = &type_unknown;
    VEC_EACH (i, syntax->parts) {
        Operand item = check_operand(checker, syntax->parts.items[i]);
        const Type *joined =
            check_join(checker, type, item.expr->type, item.at, "the list's items");
        if (joined != NULL) {
            type = joined;
            VEC_PUSH(checker->arena, expr->args, item.expr);
        }
    }
    VEC_EACH (i, expr->args) {
        expr->args.items[i] = check_widen(checker, expr->args.items[i], type);
    }
    expr->type = check_type_limits(checker, type_list(type), syntax->at);
    return expr;
}

static Expr *check_by_kind(Checker *checker, const Syntax *syntax) {
    switch (syntax->kind) {
    case SYNTAX_STRING:
        return check_error(checker, syntax->at,
                           "text is not a value; to name a vertex, declare: param name: vertex");
    case SYNTAX_NAME:
        return check_name(checker, syntax);
    case SYNTAX_FIELD:
        return check_bare_field(checker, syntax);
    case SYNTAX_FIX:
        return check_fix(checker, syntax);
    case SYNTAX_UNARY:
        return check_prefixed(checker, syntax);
    case SYNTAX_BINARY:
        return check_binary(checker, syntax);
    case SYNTAX_CHOICE:
        return check_choice(checker, syntax);
    case SYNTAX_CALL:
        return check_call(checker, syntax);
    case SYNTAX_MEMBER:
        return check_member(checker, syntax);
    case SYNTAX_SUBSCRIPT:
        return check_subscript(checker, syntax);
    case SYNTAX_TUPLE:
        return check_tuple(checker, syntax);
    case SYNTAX_LIST:
        return check_list(checker, syntax);
    case SYNTAX_COMPREHENSION:
        return check_reduction(checker, REDUCE_NONE, syntax, syntax->at);
    default:
        return check_literal(checker, syntax, 1, syntax->at);
    }
}

Expr *check_expression(Checker *checker, const Syntax *syntax) {
    checker->depth++;
    Expr *expr = check_by_kind(checker, syntax);
    checker->depth--;
    return expr;
}
