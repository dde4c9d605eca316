/* Expressions. C leaves the order of operands open and Palgol reports the first fault, so an
 * operand that can fault is stored first if a later one can too. Every result is a primary or
 * postfix expression, and can stand anywhere. */
#include "codegen/printers.h"

#include "sema/print.h"
#include "stm/walk.h"

#include <inttypes.h>

/* Longer operands are stored too, which keeps lines readable and brackets shallow. */
enum { LONG_OPERAND = 110 };

static const char *without_parentheses(Emitter *emitter, const char *code) {
    size_t length = strlen(code);
    int depth = 0;
    for (size_t i = 0; i + 1 < length; i++) {
        depth += (code[i] == '(' || code[i] == '{') - (code[i] == ')' || code[i] == '}');
        if (depth == 0 || (depth == 1 && code[i] == ',')) {
            return code;
        }
    }
    return code[0] == '(' ? text(emitter, "%.*s", (int)length - 2, code + 1) : code;
}

const char *emit_constant(Emitter *emitter, const Type *type, const char *name, const char *value) {
    emit_line(emitter, "const %s %s = %s;", c_type(emitter, type), name,
              without_parentheses(emitter, value));
    return name;
}

static const char *store(Emitter *emitter, const Type *type, const char *code) {
    if (strpbrk(code, "([") == NULL) {
        return code;
    }
    return emit_constant(emitter, type, temporary(emitter, "value"), code);
}

const char *emit_value(Emitter *emitter, const Expr *expr) {
    return store(emitter, expr->type, emit_expr(emitter, expr));
}

const char *emit_bare(Emitter *emitter, const Expr *expr) {
    return without_parentheses(emitter, emit_expr(emitter, expr));
}

static Strings emit_operands(Emitter *emitter, const Expr *expr) {
    int last_faulting = expr->args.count - 1;
    while (last_faulting > 0 && !expr_may_fault(expr->args.items[last_faulting])) {
        last_faulting--;
    }
    Strings args = {0};
    VEC_EACH (i, expr->args) {
        const Expr *operand = expr->args.items[i];
        const char *code = emit_expr(emitter, operand);
        if (strlen(code) > LONG_OPERAND || expr->kind == EXPR_CALL ||
            (i < last_faulting && expr_may_fault(operand))) {
            code = store(emitter, operand->type, code);
        }
        VEC_PUSH(emitter->arena, args, code);
    }
    return args;
}

static const char *join(Emitter *emitter, Strings parts) {
    pg_buffer out = {0};
    VEC_EACH (i, parts) {
        pg_buffer_printf(&out, "%s%s", i > 0 ? ", " : "", parts.items[i]);
    }
    const char *joined = text(emitter, "%s", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return joined;
}

/* An operand that is evaluated only on some condition, and the statements that it needs. */
typedef struct {
    pg_buffer statements;
    const char *value;
} Arm;

static Arm emit_arm(Emitter *emitter, const Expr *expr) {
    Arm arm = {0};
    pg_buffer *former = divert(emitter, &arm.statements);
    arm.value = emit_expr(emitter, expr);
    undivert(emitter, former);
    return arm;
}

static bool is_simple(const Arm *arm) {
    return arm->statements.size == 0 && strlen(arm->value) <= 2 * LONG_OPERAND;
}

static void place_arm(Emitter *emitter, Arm *arm, const char *result) {
    pg_buffer_put(emitter->out, arm->statements.data, arm->statements.size);
    pg_buffer_free(&arm->statements);
    emit_line(emitter, "%s = %s;", result, without_parentheses(emitter, arm->value));
}

static const char *emit_condition(Emitter *emitter, const Expr *expr) {
    const char *code = emit_expr(emitter, expr);
    return strlen(code) > LONG_OPERAND ? store(emitter, &type_bool, code) : code;
}

static const char *emit_short_circuit(Emitter *emitter, const Expr *expr) {
    const char *left = emit_condition(emitter, expr->args.items[0]);
    Arm right = emit_arm(emitter, expr->args.items[1]);
    if (is_simple(&right)) {
        return text(emitter, "(%s %s %s)", left, expr->op == OP_AND ? "&&" : "||", right.value);
    }
    const char *result = temporary(emitter, "holds");
    emit_line(emitter, "bool %s = %s;\nif (%s%s) {", result, without_parentheses(emitter, left),
              expr->op == OP_AND ? "" : "!", result);
    place_arm(emitter, &right, result);
    emit_line(emitter, "}");
    return result;
}

static const char *emit_choice(Emitter *emitter, const Expr *expr) {
    const char *condition = emit_condition(emitter, expr->args.items[0]);
    Arm yes = emit_arm(emitter, expr->args.items[1]);
    Arm no = emit_arm(emitter, expr->args.items[2]);
    if (is_simple(&yes) && is_simple(&no)) {
        return text(emitter, "(%s ? %s : %s)", condition, yes.value, no.value);
    }
    const char *result = temporary(emitter, "choice");
    emit_line(emitter, "%s %s;\nif (%s) {", c_type(emitter, expr->type), result,
              without_parentheses(emitter, condition));
    place_arm(emitter, &yes, result);
    emit_line(emitter, "} else {");
    place_arm(emitter, &no, result);
    emit_line(emitter, "}");
    return result;
}

/* A loaded edge is never assembled just to be taken apart, nor a loaded list to be measured. */
static const char *emit_operator(Emitter *emitter, const Expr *expr) {
    const Expr *first = expr->args.items[0];
    if (expr->op == OP_AND || expr->op == OP_OR) {
        return emit_short_circuit(emitter, expr);
    }
    if (first->kind == EXPR_VARIABLE && (expr->op == OP_EDGE_ID || expr->op == OP_EDGE_WEIGHT)) {
        const Binding *edge = &emitter->bindings[first->variable->index];
        if (edge->id != NULL) {
            return expr->op == OP_EDGE_ID ? edge->id : edge->weight;
        }
    }
    if (expr->op == OP_SIZE && first->kind == EXPR_RECEIVED &&
        first->source->kind == SOURCE_EDGES) {
        return text(emitter, "pg_degree(%s, %s)", direction_name(first->source->direction),
                    emitter->at);
    }
    Strings args = emit_operands(emitter, expr);
    return c_operator(emitter, expr, &args);
}

static const char *c_float(Emitter *emitter, double real) {
    pg_buffer out = {0};
    print_real(&out, real);
    const char *digits = pg_buffer_text(&out);
    const char *code = text(emitter, digits[0] == '-' ? "(%s%s)" : "%s%s", digits,
                            strpbrk(digits, ".e") == NULL ? ".0" : "");
    pg_buffer_free(&out);
    return code;
}

/* The count goes up before the test, so that reads sent with the test see the next iteration. */
const char *c_iteration(Emitter *emitter, const Item *loop) {
    bool testing = emitter->phase != NULL && emitter->phase->item == loop;
    return text(emitter, testing ? "pal_loops[%d].finished" : "(pal_loops[%d].finished + 1)",
                loop->index);
}

static void mix_iterations(Emitter *emitter, const char *draw, const Loop *loop) {
    if (loop != NULL) {
        mix_iterations(emitter, draw, loop->parent);
        emit_line(emitter, "%s = pg_random_mix(%s, %s);", draw, draw,
                  c_iteration(emitter, loop->item));
    }
}

static const char *emit_random(Emitter *emitter, const Expr *expr) {
    const char *draw = temporary(emitter, "draw");
    emit_line(emitter, "uint64_t %s = pg_random_mix(pg.settings.seed, %" PRId64 ");", draw,
              expr->integer);
    emit_line(emitter, "%s = pg_random_mix(%s, %s);", draw, draw,
              emitter->vertex != NULL ? "pg_graph_key(&pg.graph, u)" : "0");
    mix_iterations(emitter, draw, emitter->phase->loop);
    VEC_EACH (i, expr->args) {
        emit_line(emitter, "%s = pg_random_mix(%s, %s);", draw, draw,
                  emitter->bindings[expr->args.items[i]->variable->index].position);
    }
    return text(emitter, "pg_random_float(%s)", draw);
}

static const char *c_fix(Emitter *emitter, const Expr *expr) {
    const Loop *loop = emitter->machine->loops.items[expr->loop->index];
    int at = 0;
    while (loop->fixes.items[at]->field != expr->field) {
        at++;
    }
    return text(emitter, "fix_%d.holds", loop->fixes.items[at]->index);
}

/* After a fault the arguments may be anything, and a user's C must not see them. */
static const char *emit_call(Emitter *emitter, const Expr *expr) {
    const char *site = site_of(emitter, expr->line);
    Strings args = emit_operands(emitter, expr);
    VEC_EACH (i, args) {
        if (expr->function->parameters.items[i] == &type_float) {
            args.items[i] = text(emitter, "pg_float_argument(%s)", args.items[i]);
        }
    }
    const char *call = text(emitter, "extern_%s(%s)", expr->function->name, join(emitter, args));
    if (expr->type == &type_float) {
        call = text(emitter, "pg_float_result(%s, %s)", call, site);
    }
    return text(emitter, "(pg_failed_by(%s) ? %s : %s)", site, c_default(emitter, expr->type),
                call);
}

static const char *emit_list(Emitter *emitter, const Expr *expr) {
    if (expr->args.count == 0) {
        return "PG_EMPTY_LIST";
    }
    const char *item = c_type(emitter, expr->type->parts[0]);
    return text(emitter, "pg_list_of((%s[]){%s}, %d, sizeof(%s))", item,
                join(emitter, emit_operands(emitter, expr)), expr->args.count, item);
}

static const char *emit_cast(Emitter *emitter, const Expr *expr) {
    const Expr *operand = expr->args.items[0];
    if (operand->kind == EXPR_INT && expr->type == &type_float) {
        return c_float(emitter, (double)operand->integer);
    }
    return c_convert(emitter, operand->type, expr->type,
                     join(emitter, emit_operands(emitter, expr)), site_of(emitter, expr->line));
}

static const char *c_variable(Emitter *emitter, const Variable *variable) {
    if (variable != emitter->vertex) {
        return emitter->bindings[variable->index].value;
    }
    emit_prelude(emitter, "const pg_vertex first = pg.graph.first;");
    return text(emitter, "(first + %s)", emitter->at);
}

const char *emit_expr(Emitter *emitter, const Expr *expr) {
    const char *spelled = emitter->spell != NULL ? emitter->spell(emitter, expr) : NULL;
    if (spelled != NULL) {
        return spelled;
    }
    switch (expr->kind) {
    case EXPR_BOOL:
        return c_bool(expr->integer != 0);
    case EXPR_INT:
        return text(emitter, expr->integer < 0 ? "(%" PRId64 ")" : "%" PRId64, expr->integer);
    case EXPR_FLOAT:
        return c_float(emitter, expr->real);
    case EXPR_INF:
        return c_extreme(emitter, expr->type, (int)expr->integer);
    case EXPR_VARIABLE:
        return c_variable(emitter, expr->variable);
    case EXPR_GLOBAL:
        return global_name(emitter, expr->global);
    case EXPR_VERTEX_COUNT:
        return "((pg_int)pg.graph.vertices)";
    case EXPR_ITERATION:
        return c_iteration(emitter, expr->loop);
    case EXPR_FIX:
        return c_fix(emitter, expr);
    case EXPR_RANDOM:
        return emit_random(emitter, expr);
    case EXPR_READ:
        return text(emitter, "%s[%s]", column_values(emitter, expr->field), emitter->at);
    case EXPR_CAST:
        return emit_cast(emitter, expr);
    case EXPR_OPERATOR:
        return emit_operator(emitter, expr);
    case EXPR_CHOICE:
        return emit_choice(emitter, expr);
    case EXPR_TUPLE:
        return text(emitter, "((%s){%s})", c_type(emitter, expr->type),
                    join(emitter, emit_operands(emitter, expr)));
    case EXPR_PART:
        return text(emitter, "%s.m%" PRId64, emit_expr(emitter, expr->args.items[0]),
                    expr->integer);
    case EXPR_LIST:
        return emit_list(emitter, expr);
    case EXPR_CALL:
        return emit_call(emitter, expr);
    case EXPR_RECEIVED:
        return emit_received(emitter, expr);
    default:
        return emit_comprehension(emitter, expr);
    }
}
