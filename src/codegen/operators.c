/* The C for each operator, given the C of its operands. */
#include "codegen/printers.h"

/* Those that the runtime has as pg_int_NAME or pg_float_NAME. */
static const char *const CHECKED[OP_BIT_XOR + 1] = {
    [OP_ADD] = "add",
    [OP_SUBTRACT] = "subtract",
    [OP_MULTIPLY] = "multiply",
    [OP_NEGATE] = "negate",
    [OP_ABS] = "abs",
    [OP_DIVIDE] = "divide",
    [OP_SQRT] = "sqrt",
    [OP_EXP] = "exp",
    [OP_LOG] = "log",
    [OP_POW] = "pow",
    [OP_FLOOR] = "floor",
    [OP_DIV] = "div",
    [OP_REMAINDER] = "remainder",
    [OP_SHIFT_LEFT] = "shift_left",
    [OP_SHIFT_RIGHT] = "shift_right",
    [OP_COMPLEMENT] = "complement",
    [OP_BIT_AND] = "bit_and",
    [OP_BIT_OR] = "bit_or",
    [OP_BIT_XOR] = "bit_xor",
};

/* `b` is NULL for an operator with one operand. */
const char *c_arithmetic(Emitter *emitter, Operator op, const Type *type, const char *a,
                         const char *b, int line) {
    if (type == &type_bool) {
        return text(emitter, "((bool)(%s %c %s))", a, "&|^"[op - OP_BIT_AND], b);
    }
    if (type == &type_float && (op == OP_NEGATE || op == OP_ABS)) {
        return text(emitter, op == OP_ABS ? "__builtin_fabs(%s)" : "(0.0 - %s)", a);
    }
    return text(emitter, "pg_%s_%s(%s%s%s, %s)", type == &type_int ? "int" : "float", CHECKED[op],
                a, b != NULL ? ", " : "", b != NULL ? b : "", site_of(emitter, line));
}

static const char *c_edge_operator(Emitter *emitter, Operator op, const char *a, const char *b) {
    if (!emitter->program->uses_weights) {
        return op == OP_EDGE ? text(emitter, "((void)%s, %s)", b, a) : a;
    }
    if (op == OP_EDGE) {
        return text(emitter, "((pg_edge){%s, %s})", a, b);
    }
    return text(emitter, "%s.%s", a, op == OP_EDGE_ID ? "id" : "w");
}

static const char *c_list_operator(Emitter *emitter, const Expr *expr, const char *a,
                                   const char *b) {
    const Type *item = expr->args.items[0]->type->parts[0];
    const char *c_item = c_type(emitter, item);
    const char *descriptor = c_descriptor(emitter, item);
    switch (expr->op) {
    case OP_SIZE:
        return text(emitter, "%s.size", a);
    case OP_CONCAT:
        return text(emitter, "pg_list_concat(%s, %s, sizeof(%s))", a, b, c_item);
    case OP_INDEX:
        return text(emitter, "(*(const %s *)pg_list_at(%s, %s, sizeof(%s), (%s[]){%s}, %s))",
                    c_item, a, b, c_item, c_item, c_default(emitter, item),
                    site_of(emitter, expr->line));
    case OP_CONTAINS:
        return text(emitter, "pg_list_contains(%s, %s, %s, (%s[]){%s})", a, descriptor,
                    c_descriptor(emitter, expr->args.items[1]->type),
                    c_type(emitter, expr->args.items[1]->type), b);
    case OP_COMMON:
        return text(emitter, "pg_list_common(%s, %s, %s, %s)", a, b, descriptor,
                    c_descriptor(emitter, item == &type_edge ? &type_vertex : item));
    default:
        return text(emitter, "pg_list_%s(%s, %s)", expr->op == OP_SORT ? "sort" : "distinct", a,
                    descriptor);
    }
}

const char *c_operator(Emitter *emitter, const Expr *expr, const Strings *args) {
    const Type *type = expr->args.items[0]->type;
    const char *a = args->items[0];
    const char *b = args->count > 1 ? args->items[1] : NULL;
    if (expr->op <= OP_BIT_XOR) {
        return c_arithmetic(emitter, expr->op, type, a, b, expr->line);
    }
    if (expr->op >= OP_EQUAL && expr->op <= OP_MAX) {
        return c_compare(emitter, expr->op, type, a, b);
    }
    switch (expr->op) {
    case OP_NOT:
        return text(emitter, "(!%s)", a);
    case OP_ORDER:
        return text(emitter, "pg_vertex_order(%s, %s)", a, b);
    case OP_ID:
        return text(emitter, "pg_vertex_id(%s, %s)", a, site_of(emitter, expr->line));
    case OP_RANGE:
        return text(emitter, "pg_list_range(%s, %s, %s)", a, b, site_of(emitter, expr->line));
    case OP_EDGE:
    case OP_EDGE_ID:
    case OP_EDGE_WEIGHT:
        return c_edge_operator(emitter, expr->op, a, b);
    default:
        return c_list_operator(emitter, expr, a, b);
    }
}
