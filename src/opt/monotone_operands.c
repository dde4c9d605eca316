/* Reordering meets other values on the way than the synchronous loop would, so it is right only if
 * nothing can fail on any way. Each expression of the source is therefore split here, before any
 * of it is simplified away, into arithmetic on changing values and the operands of that. */
#include "opt/monotone_operands.h"

#include "sema/print.h"
#include "sema/types.h"

enum { MOST_OPERANDS = 100 };

static bool test_changing(const Expr *expr, void *written) {
    return is_fold(expr) || (expr->kind == EXPR_READ && ((int *)written)[expr->field->index] != 0);
}

bool is_changing(const Analysis *analysis, const Expr *expr) {
    return expr_find(expr, test_changing, analysis->written) != NULL;
}

static bool is_number(const Type *type) {
    return type == &type_int || type == &type_float;
}

static void add_operand(Analysis *analysis, Operand operand) {
    if (operand.role == ROLE_LEVEL && operand.value->type->kind == TYPE_TUPLE) {
        for (int i = 0; i < operand.value->type->count; i++) {
            Expr *part = make_part(analysis, operand.value, i);
            add_operand(analysis, (Operand){ROLE_LEVEL, part, operand.list, NULL});
        }
        return;
    }
    if (operand.role == ROLE_LEVEL && !is_number(operand.value->type)) {
        operand.role = ROLE_OTHER;
    }
    if (operand.role == ROLE_OTHER && !expr_may_fault(operand.value)) {
        return;
    }
    VEC_EACH (i, analysis->operands) {
        const Operand *known = &analysis->operands.items[i];
        if (known->role == operand.role && known->list == operand.list &&
            expr_equal(known->value, operand.value) &&
            (known->changing == NULL || expr_equal(known->changing, operand.changing))) {
            return;
        }
    }
    if (analysis->operands.count == MOST_OPERANDS) {
        refuse(analysis, operand.value->line, "the step is too intricate to analyze");
    }
    VEC_PUSH(analysis->arena, analysis->operands, operand);
}

static void list_arithmetic(Analysis *analysis, Expr *expr, int list) {
    bool left_changes = is_changing(analysis, expr->args.items[0]);
    Expr *changing = expr->args.items[left_changes ? 0 : 1];
    Expr *fixed = expr->args.items[left_changes ? 1 : 0];
    if (is_changing(analysis, fixed)) {
        refuse(analysis, expr->line, "both sides of `%s` change", operator_spelling(expr->op));
    }
    if (expr->op == OP_SUBTRACT && !left_changes) {
        refuse(analysis, expr->line, "subtracting a changing value reverses its order");
    }
    if (expr->op == OP_MULTIPLY && expr->type == &type_int) {
        refuse(analysis, expr->line, "a product of changing integers may overflow on the way");
    }
    Role role = expr->op == OP_ADD        ? ROLE_ADDEND
                : expr->op == OP_SUBTRACT ? ROLE_SUBTRAHEND
                                          : ROLE_FACTOR;
    if (role != ROLE_FACTOR) {
        ++*(expr->type == &type_int ? &analysis->int_sums : &analysis->float_sums);
    }
    add_operand(analysis, (Operand){role, fixed, list, changing});
    list_operands(analysis, changing, ROLE_OTHER, list);
}

static bool is_total(const Expr *expr) {
    if (expr->kind == EXPR_CAST) {
        return !type_holds(expr->args.items[0]->type, TYPE_VERTEX) && expr->type != &type_vertex;
    }
    return expr->kind != EXPR_OPERATOR || picks(expr, SENSE_LEAST) || picks(expr, SENSE_GREATEST) ||
           is_comparison(expr) || expr->op == OP_NOT;
}

void list_operands(Analysis *analysis, Expr *expr, Role role, int list) {
    if (!is_changing(analysis, expr)) {
        add_operand(analysis, (Operand){role, expr, list, NULL});
    } else if (is_operator(expr, OP_ADD) || is_operator(expr, OP_SUBTRACT) ||
               is_operator(expr, OP_MULTIPLY)) {
        list_arithmetic(analysis, expr, list);
    } else if (!is_total(expr)) {
        refuse(analysis, expr->line, "`%s` is not known to keep the order of changing values",
               expr->kind == EXPR_CAST ? "converting ids" : operator_spelling(expr->op));
    } else {
        VEC_EACH (i, expr->args) {
            list_operands(analysis, expr->args.items[i],
                          is_comparison(expr) ? ROLE_OTHER : ROLE_LEVEL,
                          is_fold(expr) ? (int)expr->integer : list);
        }
    }
}
