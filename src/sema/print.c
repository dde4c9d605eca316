/* An expression is printed in a place that needs some precedence, and is bracketed if its own is
 * lower. Precedences are C's, as in the parser. */
#include "sema/print.h"

#include "io/number.h"

#include <inttypes.h>

enum { CALL = 0, CHOICE = 1, PREFIX = 12, POSTFIX = 13 };

static const struct {
    const char *spelling;
    int precedence;
} OPERATORS[] = {
    [OP_OR] = {"||", 2},
    [OP_AND] = {"&&", 3},
    [OP_BIT_OR] = {"|", 4},
    [OP_BIT_XOR] = {"^", 5},
    [OP_BIT_AND] = {"&", 6},
    [OP_EQUAL] = {"==", 7},
    [OP_UNEQUAL] = {"!=", 7},
    [OP_LESS] = {"<", 8},
    [OP_AT_MOST] = {"<=", 8},
    [OP_GREATER] = {">", 8},
    [OP_AT_LEAST] = {">=", 8},
    [OP_SHIFT_LEFT] = {"<<", 9},
    [OP_SHIFT_RIGHT] = {">>", 9},
    [OP_ADD] = {"+", 10},
    [OP_SUBTRACT] = {"-", 10},
    [OP_CONCAT] = {"++", 10},
    [OP_MULTIPLY] = {"*", 11},
    [OP_DIVIDE] = {"/", 11},
    [OP_REMAINDER] = {"%", 11},
    [OP_NEGATE] = {"-", PREFIX},
    [OP_COMPLEMENT] = {"~", PREFIX},
    [OP_NOT] = {"!", PREFIX},
    [OP_EDGE_ID] = {".id", POSTFIX},
    [OP_EDGE_WEIGHT] = {".w", POSTFIX},
    [OP_INDEX] = {"[]", POSTFIX},
    [OP_ID] = {"Id", CALL},
    [OP_ABS] = {"abs", CALL},
    [OP_SQRT] = {"sqrt", CALL},
    [OP_EXP] = {"exp", CALL},
    [OP_LOG] = {"log", CALL},
    [OP_POW] = {"pow", CALL},
    [OP_FLOOR] = {"floor", CALL},
    [OP_DIV] = {"div", CALL},
    [OP_MIN] = {"min", CALL},
    [OP_MAX] = {"max", CALL},
    [OP_ORDER] = {"order", CALL},
    [OP_EDGE] = {"edge", CALL},
    [OP_SIZE] = {"size", CALL},
    [OP_RANGE] = {"range", CALL},
    [OP_CONTAINS] = {"contains", CALL},
    [OP_SORT] = {"sort", CALL},
    [OP_DISTINCT] = {"distinct", CALL},
    [OP_COMMON] = {"common", CALL},
};

const char *operator_spelling(Operator op) {
    return OPERATORS[op].spelling;
}

const char *reducer_spelling(Reducer reducer) {
    static const char *const SPELLINGS[] = {"",        "minimum", "maximum", "sum",
                                            "product", "and",     "or",      "mode"};
    return SPELLINGS[reducer];
}

const char *write_spelling(WriteOp op) {
    static const char *const SPELLINGS[] = {
        ":=", "+=", "-=", "*=", "<?=", ">?=", "|=", "&=", "++="};
    return SPELLINGS[op];
}

void print_real(pg_buffer *out, double real) {
    char text[PG_NUMBER_ROOM + 1];
    *pg_put_float(text, real) = '\0';
    pg_buffer_printf(out, "%s%s", text, strpbrk(text, ".e") == NULL ? ".0" : "");
}

/* What the source wrote in the expression's place. */
static const Expr *as_written(const Expr *expr) {
    while (expr->kind == EXPR_CAST || (expr->kind == EXPR_RECEIVED && expr->origin != NULL)) {
        expr = expr->kind == EXPR_CAST ? expr->args.items[0] : expr->origin;
    }
    return expr;
}

static int precedence_of(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_CHOICE:
        return CHOICE;
    case EXPR_OPERATOR:
        return OPERATORS[expr->op].precedence == CALL ? POSTFIX : OPERATORS[expr->op].precedence;
    case EXPR_INT:
    case EXPR_INF:
        return expr->integer < 0 ? PREFIX : POSTFIX;
    case EXPR_FLOAT:
        return expr->real < 0 ? PREFIX : POSTFIX;
    default:
        return POSTFIX;
    }
}

static void print_operand(pg_buffer *out, const Expr *expr, int needed) {
    bool bracketed = precedence_of(as_written(expr)) < needed;
    pg_buffer_puts(out, bracketed ? "(" : "");
    print_expr(out, expr);
    pg_buffer_puts(out, bracketed ? ")" : "");
}

static void print_args(pg_buffer *out, const char *name, const char *brackets, const Expr *expr) {
    pg_buffer_printf(out, "%s%c", name, brackets[0]);
    VEC_EACH (i, expr->args) {
        pg_buffer_puts(out, i > 0 ? ", " : "");
        print_expr(out, expr->args.items[i]);
    }
    pg_buffer_puts(out, brackets + 1);
}

static void print_infix(pg_buffer *out, const Expr *expr) {
    /* A vertex and an int are compared as `order(a, b) < 0`, which was written `a < b`. */
    const Expr *left = as_written(expr->args.items[0]);
    const Exprs *sides =
        left->kind == EXPR_OPERATOR && left->op == OP_ORDER ? &left->args : &expr->args;
    print_operand(out, sides->items[0], OPERATORS[expr->op].precedence);
    pg_buffer_printf(out, " %s ", operator_spelling(expr->op));
    print_operand(out, sides->items[1], OPERATORS[expr->op].precedence + 1);
}

static void print_operator(pg_buffer *out, const Expr *expr) {
    const char *spelling = operator_spelling(expr->op);
    switch (OPERATORS[expr->op].precedence) {
    case CALL:
        print_args(out, spelling, expr->op == OP_ID ? "[]" : "()", expr);
        break;
    case PREFIX:
        pg_buffer_puts(out, spelling);
        print_operand(out, expr->args.items[0], PREFIX);
        break;
    case POSTFIX:
        print_operand(out, expr->args.items[0], POSTFIX);
        if (expr->op == OP_INDEX) {
            pg_buffer_puts(out, "[");
            print_expr(out, expr->args.items[1]);
        }
        pg_buffer_puts(out, expr->op == OP_INDEX ? "]" : spelling);
        break;
    default:
        print_infix(out, expr);
    }
}

static void print_choice(pg_buffer *out, const Expr *expr) {
    print_operand(out, expr->args.items[0], CHOICE + 1);
    pg_buffer_puts(out, " ? ");
    print_expr(out, expr->args.items[1]);
    pg_buffer_puts(out, " : ");
    print_expr(out, expr->args.items[2]);
}

static void print_comprehension(pg_buffer *out, const Expr *expr) {
    bool over_all = expr->kind == EXPR_AGGREGATE;
    pg_buffer_printf(out, "%s%s[", reducer_spelling(expr->reducer),
                     expr->reducer == REDUCE_NONE ? "" : " ");
    print_expr(out, expr->args.items[0]);
    pg_buffer_puts(out, " | ");
    if (over_all) {
        pg_buffer_printf(out, "%s <- V", expr->variable->name);
    }
    VEC_EACH (i, expr->clauses) {
        const Clause *clause = &expr->clauses.items[i];
        pg_buffer_puts(out, i > 0 || over_all ? ", " : "");
        if (clause->kind == CLAUSE_GENERATOR) {
            pg_buffer_printf(out, "%s <- ", clause->variable->name);
        } else if (clause->kind == CLAUSE_LET) {
            pg_buffer_printf(out, "let %s = ", clause->variable->name);
        }
        print_expr(out, clause->value);
    }
    pg_buffer_puts(out, "]");
}

static void print_leaf(pg_buffer *out, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_BOOL:
        pg_buffer_puts(out, expr->integer != 0 ? "true" : "false");
        break;
    case EXPR_INT:
        pg_buffer_printf(out, "%" PRId64, expr->integer);
        break;
    case EXPR_FLOAT:
        print_real(out, expr->real);
        break;
    case EXPR_INF:
        pg_buffer_puts(out, expr->integer < 0 ? "-inf" : "inf");
        break;
    case EXPR_VARIABLE:
        pg_buffer_puts(out, expr->variable->name);
        break;
    case EXPR_GLOBAL:
        pg_buffer_puts(out, expr->global->name);
        break;
    case EXPR_VERTEX_COUNT:
        pg_buffer_puts(out, "size(V)");
        break;
    case EXPR_ITERATION:
        pg_buffer_puts(out, "iteration");
        break;
    case EXPR_FIX:
        pg_buffer_printf(out, "fix[%s]", expr->field->name);
        break;
    default:
        pg_buffer_puts(out, expr->kind == EXPR_RANDOM ? "random()" : "received");
    }
}

void print_expr(pg_buffer *out, const Expr *expr) {
    expr = as_written(expr);
    switch (expr->kind) {
    case EXPR_READ:
        print_args(out, expr->field->name, "[]", expr);
        break;
    case EXPR_OPERATOR:
        print_operator(out, expr);
        break;
    case EXPR_CHOICE:
        print_choice(out, expr);
        break;
    case EXPR_TUPLE:
    case EXPR_LIST:
        print_args(out, "", expr->kind == EXPR_TUPLE ? "()" : "[]", expr);
        break;
    case EXPR_PART:
        print_operand(out, expr->args.items[0], POSTFIX);
        pg_buffer_printf(out, ".%" PRId64, expr->integer);
        break;
    case EXPR_CALL:
        print_args(out, expr->function->name, "()", expr);
        break;
    case EXPR_COMPREHENSION:
    case EXPR_AGGREGATE:
        print_comprehension(out, expr);
        break;
    default:
        print_leaf(out, expr);
    }
}
