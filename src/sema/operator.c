/* The typing rule of each operator and built-in function. Every rule is monotone: wider operands
 * never give a narrower result, which is what lets inference find a least type. */
#include "sema/checker.h"

#include "sema/print.h"

static const char *quoted(Checker *checker, Operator op) {
    return pg_arena_printf(checker->arena, "`%s`", operator_spelling(op));
}

typedef struct {
    Operator op;
    Position at;
    const char *name;
    Operand left, right;
} Operation;

static Expr *on_both(Checker *checker, const Operation *operation, const Type *operands,
                     const Type *result) {
    Expr *left = check_as(checker, operation->left, operands, operation->name);
    Expr *right = check_as(checker, operation->right, operands, operation->name);
    return build_binary(checker, operation->op, result, operation->at, left, right);
}

static const Type *join_sides(Checker *checker, const Operation *operation) {
    return check_join(checker, operation->left.expr->type, operation->right.expr->type,
                      operation->at,
                      pg_arena_printf(checker->arena, "the operands of %s", operation->name));
}

static Expr *arithmetic(Checker *checker, Operation *operation) {
    if (operation->op == OP_ADD && operation->left.expr->type->kind == TYPE_LIST &&
        operation->right.expr->type->kind == TYPE_LIST) {
        return check_error(checker, operation->at, "`+` adds numbers; join lists with `++`");
    }
    const Type *left = check_number_type(checker, &operation->left, operation->name);
    const Type *right = check_number_type(checker, &operation->right, operation->name);
    const Type *type = type_join(left, right);
    return on_both(checker, operation, type, type);
}

static Expr *bitwise(Checker *checker, const Operation *operation) {
    const Type *left = operation->left.expr->type;
    const Type *right = operation->right.expr->type;
    if (left == &type_unknown && right == &type_unknown && !checker->closing) {
        return build_unknown(checker, operation->at);
    }
    const Type *type = left == &type_bool || right == &type_bool ? &type_bool : &type_int;
    return on_both(checker, operation, type, type);
}

/* Compares two values of any one type, or picks one of them. */
static Expr *ordered(Checker *checker, const Operation *operation) {
    const Type *type = join_sides(checker, operation);
    if (type == NULL) {
        return build_unknown(checker, operation->at);
    }
    check_note_observed(checker, type);
    bool picks = operation->op == OP_MIN || operation->op == OP_MAX;
    return on_both(checker, operation, type, picks ? type : &type_bool);
}

static Operator mirrored(Operator op) {
    switch (op) {
    case OP_LESS:
        return OP_GREATER;
    case OP_GREATER:
        return OP_LESS;
    case OP_AT_MOST:
        return OP_AT_LEAST;
    case OP_AT_LEAST:
        return OP_AT_MOST;
    default:
        return op;
    }
}

static Expr *compare_id(Checker *checker, Operator op, Position at, Expr *vertex, Expr *integer) {
    check_note_integer_id(checker, at.line);
    Expr *order = build_binary(checker, OP_ORDER, &type_int, at, vertex, integer);
    return build_binary(checker, op, &type_bool, at, order, build_integer(checker, 0, at));
}

static Expr *comparison(Checker *checker, const Operation *operation) {
    Expr *left = operation->left.expr;
    Expr *right = operation->right.expr;
    if (left->type == &type_vertex && right->type == &type_int) {
        return compare_id(checker, operation->op, operation->at, left, right);
    }
    /* The sides may change places only if that cannot change which fault comes first. */
    if (left->type == &type_int && right->type == &type_vertex &&
        (left->args.count == 0 || right->args.count == 0)) {
        return compare_id(checker, mirrored(operation->op), operation->at, right, left);
    }
    return ordered(checker, operation);
}

static Expr *two_lists(Checker *checker, Operation *operation) {
    operation->left.expr = check_as_list(checker, operation->left, operation->name);
    operation->right.expr = check_as_list(checker, operation->right, operation->name);
    const Type *type = join_sides(checker, operation);
    if (type == NULL) {
        return build_unknown(checker, operation->at);
    }
    if (operation->op == OP_COMMON && type->parts[0] != &type_edge) {
        check_note_observed(checker, type);
    }
    return on_both(checker, operation, type, type);
}

static Expr *contains(Checker *checker, const Operation *operation) {
    Expr *list = check_as_list(checker, operation->left, operation->name);
    Expr *sought = operation->right.expr;
    const Type *item = list->type->parts[0];
    if (item == &type_edge && type_fits(sought->type, &type_int)) {
        sought = check_as_vertex(checker, operation->right, operation->name);
    } else {
        item = check_join(checker, item, sought->type, operation->at,
                          "the list's items and the value sought");
        if (item == NULL) {
            return build_unknown(checker, operation->at);
        }
        check_note_observed(checker, item);
        list = check_widen(checker, list, type_list(item));
        sought = check_widen(checker, sought, item);
    }
    return build_binary(checker, OP_CONTAINS, &type_bool, operation->at, list, sought);
}

static Expr *edge(Checker *checker, const Operation *operation) {
    Expr *id = check_as_vertex(checker, operation->left, operation->name);
    Expr *weight = check_as(checker, operation->right, &type_float, operation->name);
    return build_binary(checker, OP_EDGE, &type_edge, operation->at, id, weight);
}

Expr *check_operator(Checker *checker, Operator op, Position at, Operand left, Operand right) {
    Operation operation = {op, at, quoted(checker, op), left, right};
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
        return arithmetic(checker, &operation);
    case OP_DIVIDE:
    case OP_POW:
        return on_both(checker, &operation, &type_float, &type_float);
    case OP_DIV:
    case OP_REMAINDER:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return on_both(checker, &operation, &type_int, &type_int);
    case OP_BIT_AND:
    case OP_BIT_OR:
    case OP_BIT_XOR:
        return bitwise(checker, &operation);
    case OP_AND:
    case OP_OR:
        return on_both(checker, &operation, &type_bool, &type_bool);
    case OP_MIN:
    case OP_MAX:
        return ordered(checker, &operation);
    case OP_RANGE:
        return on_both(checker, &operation, &type_int, type_list(&type_int));
    case OP_CONCAT:
    case OP_COMMON:
        return two_lists(checker, &operation);
    case OP_CONTAINS:
        return contains(checker, &operation);
    case OP_EDGE:
        return edge(checker, &operation);
    default:
        return comparison(checker, &operation);
    }
}

Expr *check_binary(Checker *checker, const Syntax *syntax) {
    static const Operator OPERATORS[] = {
        [TOKEN_OR] = OP_OR,
        [TOKEN_AND] = OP_AND,
        [TOKEN_EQUAL] = OP_EQUAL,
        [TOKEN_UNEQUAL] = OP_UNEQUAL,
        [TOKEN_SHIFT_LEFT] = OP_SHIFT_LEFT,
        [TOKEN_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
        [TOKEN_AT_MOST] = OP_AT_MOST,
        [TOKEN_AT_LEAST] = OP_AT_LEAST,
        [TOKEN_CONCAT] = OP_CONCAT,
        [TOKEN_LESS] = OP_LESS,
        [TOKEN_GREATER] = OP_GREATER,
        [TOKEN_BAR] = OP_BIT_OR,
        [TOKEN_CARET] = OP_BIT_XOR,
        [TOKEN_AMPERSAND] = OP_BIT_AND,
        [TOKEN_PLUS] = OP_ADD,
        [TOKEN_MINUS] = OP_SUBTRACT,
        [TOKEN_STAR] = OP_MULTIPLY,
        [TOKEN_SLASH] = OP_DIVIDE,
        [TOKEN_PERCENT] = OP_REMAINDER,
    };
    Operand left = check_operand(checker, syntax->parts.items[0]);
    Operand right = check_operand(checker, syntax->parts.items[1]);
    return check_operator(checker, OPERATORS[syntax->op], syntax->at, left, right);
}

Expr *check_unary_operator(Checker *checker, Operator op, Position at, Operand operand) {
    const char *name = quoted(checker, op);
    const Type *type = NULL;
    switch (op) {
    case OP_SIZE:
        return build_unary(checker, op, &type_int, at, check_as_list(checker, operand, name));
    case OP_SORT:
    case OP_DISTINCT:
        operand.expr = check_as_list(checker, operand, name);
        type = operand.expr->type;
        check_note_observed(checker, type);
        break;
    case OP_NOT:
    case OP_COMPLEMENT:
        type = op == OP_NOT ? &type_bool : &type_int;
        break;
    case OP_NEGATE:
    case OP_ABS:
    case OP_FLOOR:
        type = check_number_type(checker, &operand, name);
        break;
    default:
        type = &type_float;
    }
    Expr *value = check_as(checker, operand, type, name);
    if (op == OP_FLOOR) {
        return type == &type_int ? value : build_unary(checker, op, &type_int, at, value);
    }
    return build_unary(checker, op, type, at, value);
}

Expr *check_unary(Checker *checker, const Syntax *syntax) {
    Operand operand = check_operand(checker, syntax->parts.items[0]);
    if (syntax->op == TOKEN_PLUS) {
        const Type *type = check_number_type(checker, &operand, "`+`");
        return check_widen(checker, operand.expr, type);
    }
    Operator op = syntax->op == TOKEN_MINUS  ? OP_NEGATE
                  : syntax->op == TOKEN_BANG ? OP_NOT
                                             : OP_COMPLEMENT;
    return check_unary_operator(checker, op, syntax->at, operand);
}
