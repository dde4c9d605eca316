/* What the rest of the compiler asks of a normal form. */
#include "opt/monotone_form.h"

#include "sema/print.h"
#include "sema/types.h"
#include "stm/walk.h"

static bool is_local(const Expr *expr, void *unused) {
    (void)unused;
    return expr->kind == EXPR_VARIABLE;
}

bool is_plain_operand(const Relaxation *relaxation, const Expr *operand) {
    return operand->variable == relaxation->weight || expr_find(operand, is_local, NULL) == NULL;
}

static void describe_value(pg_buffer *out, const Problem *problem) {
    pg_buffer_puts(out, problem->fields.count > 1 ? "x = (" : "x = ");
    VEC_EACH (i, problem->fields) {
        const Field *field = problem->fields.items[i];
        pg_buffer_printf(out, "%s%s", i > 0 ? ", " : "", field != NULL ? field->name : "arrival");
    }
    pg_buffer_printf(out, "%s keeps the %s offer", problem->fields.count > 1 ? ")" : "",
                     problem->sense == SENSE_LEAST ? "least" : "greatest");
    if (problem->flag != NULL) {
        pg_buffer_printf(out, "; %s marks the vertices that improved", problem->flag->name);
    }
}

static void describe_flow(pg_buffer *out, const Flow *flow) {
    static const char *const LISTS[PG_DIRECTIONS] = {"Nbr", "In", "Out"};
    pg_buffer_printf(out, "\nalong %s, offer ", LISTS[flow->along]);
    print_expr(out, flow->term);
    VEC_EACH (i, flow->guards) {
        pg_buffer_puts(out, i == 0 ? " where " : ", ");
        print_expr(out, flow->guards.items[i]);
    }
}

static const char *kernels_of(const Problem *problem) {
    if (problem->shape == SHAPE_SUM) {
        return "push and pull by levels if all addends are equal, else buckets";
    }
    if (problem->shape != SHAPE_COPY) {
        return "buckets";
    }
    if (problem->value->type == &type_bool) {
        return "push and pull by levels";
    }
    return problem->flows.items[0].along == PG_NBR
               ? "union-find"
               : "union-find if the graph is undirected, else buckets";
}

static void describe_conditions(pg_buffer *out, const Problem *problem) {
    bool scales = false;
    VEC_EACH (i, problem->operands) {
        scales |= problem->operands.items[i].role == ROLE_FACTOR;
    }
    if (problem->operands.count > 0 || problem->exact) {
        pg_buffer_printf(
            out, "\nin lock step instead if the data lets an operation fail%s%s%s",
            problem->int_sums + problem->float_sums > 0 ? ", or an addend improve a value" : "",
            scales ? ", or a factor improve a value" : "",
            problem->exact ? ", or a sum be rounded" : "");
    }
}

const char *relaxation_describe(pg_arena *arena, const Relaxation *relaxation) {
    pg_buffer out = {0};
    VEC_EACH (i, relaxation->problems) {
        const Problem *problem = relaxation->problems.items[i];
        pg_buffer_puts(&out, i > 0 ? "\n" : "");
        describe_value(&out, problem);
        VEC_EACH (at, problem->flows) {
            describe_flow(&out, &problem->flows.items[at]);
        }
        pg_buffer_printf(&out, "\nkernel: %s", kernels_of(problem));
        describe_conditions(&out, problem);
    }
    const char *words = pg_arena_printf(arena, "%s", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return words;
}

static bool takes_ids(const Expr *expr, void *unused) {
    (void)unused;
    return is_operator(expr, OP_ORDER) ||
           (expr->kind == EXPR_CAST && (type_holds(expr->args.items[0]->type, TYPE_VERTEX) ||
                                        type_holds(expr->type, TYPE_VERTEX)));
}

/* Offers are computed at the sender, which may not own the vertex whose id they take. */
void relaxation_needs(const Relaxation *relaxation, pg_graph_needs *needs) {
    VEC_EACH (i, relaxation->problems) {
        const Problem *problem = relaxation->problems.items[i];
        VEC_EACH (at, problem->flows) {
            const Flow *flow = &problem->flows.items[at];
            needs->lists[flow->along] = PG_NEED_EDGES;
            needs->directory |= expr_find(flow->term, takes_ids, NULL) != NULL;
            VEC_EACH (guard, flow->guards) {
                needs->directory |= expr_find(flow->guards.items[guard], takes_ids, NULL) != NULL;
            }
        }
    }
}

/* Each gain of an iteration follows from a gain of the one before. A chain of more than size(V)
 * gains passes some vertex twice, so the addends between improve whatever they are added to. */
bool relaxation_is_bounded(const Relaxation *relaxation) {
    bool adds = false;
    VEC_EACH (i, relaxation->problems) {
        const Problem *problem = relaxation->problems.items[i];
        if (!problem->additive) {
            return false;
        }
        adds |= problem->int_sums + problem->float_sums > 0;
    }
    return adds;
}
