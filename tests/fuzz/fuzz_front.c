/* The parser and the checker. Any text is either refused with a diagnostic, or becomes a tree that
 * keeps the promises of sema/tree.h, on which the code generator relies without looking. */
#include "sema/check.h"
#include "sema/lattice.h"
#include "sema/print.h"

#include <stdlib.h>

#define REQUIRE(condition) require(condition, #condition)

typedef struct {
    /* By variable: how many aggregates lie around its binding, plus one; 0 while it is unbound. */
    int *level_of;
    int level;
} Scope;

static void require(bool holds, const char *promise) {
    if (!holds) {
        fprintf(stderr, "the checked tree breaks a promise: %s\n", promise);
        abort();
    }
}

static void bind_variable(Scope *scope, const Variable *variable, const Type *type) {
    REQUIRE(variable->type == type && scope->level_of[variable->index] == 0);
    scope->level_of[variable->index] = scope->level;
}

static const Type *item_of(const Type *list) {
    REQUIRE(list->kind == TYPE_LIST);
    return list->parts[0];
}

static bool is_arithmetic(const Type *type) {
    return type == &type_int || type == &type_float;
}

static bool list_operator_is_typed(Operator op, const Type *type, const Type *a, const Type *b) {
    switch (op) {
    case OP_SIZE:
        return a->kind == TYPE_LIST && type == &type_int;
    case OP_INDEX:
        return type == item_of(a) && b == &type_int;
    case OP_RANGE:
        return a == &type_int && b == a && type == type_list(a);
    case OP_CONTAINS:
        return type == &type_bool &&
               (b == item_of(a) || (item_of(a) == &type_edge && b == &type_vertex));
    default:
        return a->kind == TYPE_LIST && b == a && type == a;
    }
}

static bool operator_is_typed(Operator op, const Type *type, const Type *a, const Type *b) {
    bool uniform = a == b && type == a;
    switch (op) {
    case OP_FLOOR:
        return a == &type_float && type == &type_int;
    case OP_MIN:
    case OP_MAX:
        return uniform;
    case OP_ORDER:
        return a == &type_vertex && b == &type_int && type == b;
    case OP_ID:
        return uniform && a == &type_vertex;
    case OP_EDGE:
        return a == &type_vertex && b == &type_float && type == &type_edge;
    case OP_EDGE_ID:
    case OP_EDGE_WEIGHT:
        return a == &type_edge && type == (op == OP_EDGE_ID ? &type_vertex : &type_float);
    default:
        break;
    }
    return op <= OP_ABS          ? uniform && is_arithmetic(a)
           : op <= OP_POW        ? uniform && a == &type_float
           : op <= OP_COMPLEMENT ? uniform && a == &type_int
           : op <= OP_BIT_XOR    ? uniform && (a == &type_int || a == &type_bool)
           : op <= OP_NOT        ? uniform && a == &type_bool
           : op <= OP_AT_LEAST   ? a == b && type == &type_bool
                                 : list_operator_is_typed(op, type, a, b);
}

static bool reduction_is_typed(Reducer reducer, const Type *type, const Type *term) {
    switch (reducer) {
    case REDUCE_NONE:
        return item_of(type) == term;
    case REDUCE_SUM:
    case REDUCE_PRODUCT:
        return type == term && is_arithmetic(type);
    case REDUCE_AND:
    case REDUCE_OR:
        return type == term && type == &type_bool;
    default:
        return type == term && type_is_flat(type);
    }
}

static bool args_are_typed(const Expr *expr) {
    VEC_EACH (i, expr->args) {
        const Type *wanted = expr->kind == EXPR_CALL    ? expr->function->parameters.items[i]
                             : expr->kind == EXPR_TUPLE ? expr->type->parts[i]
                                                        : item_of(expr->type);
        if (expr->args.items[i]->type != wanted) {
            return false;
        }
    }
    return true;
}

static bool is_typed(const Expr *expr) {
    const Type *type = expr->type;
    const Type *first = expr->args.count > 0 ? expr->args.items[0]->type : type;
    const Type *last = expr->args.count > 0 ? expr->args.items[expr->args.count - 1]->type : type;
    switch (expr->kind) {
    case EXPR_BOOL:
    case EXPR_FIX:
        return type == &type_bool;
    case EXPR_FLOAT:
    case EXPR_RANDOM:
        return type == &type_float;
    case EXPR_INF:
        return type_is_number(type) && llabs(expr->integer) == 1;
    case EXPR_VARIABLE:
        return type == expr->variable->type;
    case EXPR_GLOBAL:
        return type == expr->global->type;
    case EXPR_READ:
        return type == expr->field->type && first == &type_vertex;
    case EXPR_CAST:
        return first != type &&
               (type_fits(first, type) || (first == &type_int && type == &type_vertex));
    case EXPR_OPERATOR:
        return operator_is_typed(expr->op, type, first, last);
    case EXPR_CHOICE:
        return first == &type_bool && expr->args.items[1]->type == type && last == type;
    case EXPR_TUPLE:
        return type->kind == TYPE_TUPLE && type->count == expr->args.count && args_are_typed(expr);
    case EXPR_LIST:
        return type->kind == TYPE_LIST && args_are_typed(expr);
    case EXPR_CALL:
        return type == expr->function->result && args_are_typed(expr);
    case EXPR_PART:
        return first->kind == TYPE_TUPLE && first->parts[expr->integer] == type;
    case EXPR_COMPREHENSION:
    case EXPR_AGGREGATE:
        return reduction_is_typed(expr->reducer, type, first);
    default:
        return type == &type_int;
    }
}

static const Type *verify_expr(Scope *scope, const Expr *expr) {
    REQUIRE(expr->type == type_settle(expr->type) && is_typed(expr));
    REQUIRE(expr->kind != EXPR_VARIABLE || scope->level_of[expr->variable->index] == scope->level);
    REQUIRE(expr->kind != EXPR_FIX || scope->level == 1);
    if (expr->kind == EXPR_AGGREGATE) {
        scope->level++;
        bind_variable(scope, expr->variable, &type_vertex);
    }
    VEC_EACH (i, expr->clauses) {
        const Clause *clause = &expr->clauses.items[i];
        const Type *type = verify_expr(scope, clause->value);
        if (clause->kind == CLAUSE_GUARD) {
            REQUIRE(type == &type_bool);
        } else {
            bind_variable(scope, clause->variable,
                          clause->kind == CLAUSE_LET ? type : item_of(type));
        }
    }
    VEC_EACH (i, expr->args) {
        verify_expr(scope, expr->args.items[i]);
    }
    scope->level -= expr->kind == EXPR_AGGREGATE;
    return expr->type;
}

static bool write_is_typed(WriteOp op, const Type *type) {
    switch (op) {
    case WRITE_ADD:
    case WRITE_SUBTRACT:
    case WRITE_MULTIPLY:
        return is_arithmetic(type);
    case WRITE_OR:
    case WRITE_AND:
        return type == &type_bool || type == &type_int;
    default:
        return op != WRITE_APPEND || type->kind == TYPE_LIST;
    }
}

static void verify_block(Scope *scope, const Block *block) {
    VEC_EACH (i, *block) {
        const Stmt *stmt = block->items[i];
        const Type *type = verify_expr(scope, stmt->value);
        pg_buffer text = {0};
        print_expr(&text, stmt->value);
        pg_buffer_free(&text);
        if (stmt->kind == STMT_LET || stmt->kind == STMT_FOR) {
            bind_variable(scope, stmt->variable, stmt->kind == STMT_LET ? type : item_of(type));
        } else if (stmt->kind == STMT_IF || stmt->kind == STMT_ASSERT) {
            REQUIRE(type == &type_bool);
        } else {
            REQUIRE(type == stmt->field->type && write_is_typed(stmt->op, type));
            REQUIRE(stmt->kind == STMT_LOCAL || verify_expr(scope, stmt->target) == &type_vertex);
        }
        verify_block(scope, &stmt->body);
        verify_block(scope, &stmt->otherwise);
    }
}

static void verify_items(Scope *scope, const Items *items) {
    VEC_EACH (i, *items) {
        const Item *item = items->items[i];
        if (item->variable != NULL) {
            bind_variable(scope, item->variable, &type_vertex);
        }
        verify_block(scope, &item->body);
        verify_items(scope, &item->items);
        if (item->kind != ITEM_STEP) {
            const Type *wanted = item->kind == ITEM_LET ? item->global->type : &type_bool;
            REQUIRE(verify_expr(scope, item->value) == wanted);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pg_arena arena = {0};
    Diagnostics diagnostics;
    const Program *program =
        check_source(&arena, "fuzz.pal", (const char *)data, size, &diagnostics);
    REQUIRE((program == NULL) == (diagnostics.errors.count > 0));
    if (program != NULL) {
        Scope scope = {pg_arena_zeroed(&arena, (size_t)program->variable_count, sizeof(int)), 1};
        verify_items(&scope, &program->items);
    }
    pg_buffer text = {0};
    diagnostics_format(&diagnostics, &text);
    pg_buffer_free(&text);
    pg_arena_free(&arena);
    return 0;
}
