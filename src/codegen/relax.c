/* Each problem becomes a table for engine/relax.h, with a small inline function for each offer and
 * each group of operands. The run-time templates are instantiated with those. */
#include "codegen/relax.h"

#include "codegen/printers.h"
#include "opt/monotone_form.h"
#include "stm/walk.h"

typedef struct {
    Emitter *emitter;
    const Relaxation *form;
    const Problem *problem;
    const char *name; /* the prefix of its functions */
    const char *type; /* of its value, in C */
    VEC(const Field *) copies;
} Printer;

/* The vertex that walks its list is `from`, and is this rank's. The other end may be a mirror. */
static bool is_near(const Relaxation *form, const Variable *vertex) {
    return vertex == form->sender || vertex == form->self;
}

static int copy_index(Printer *printer, const Field *field) {
    VEC_EACH (i, printer->copies) {
        if (printer->copies.items[i] == field) {
            return i;
        }
    }
    VEC_PUSH(printer->emitter->arena, printer->copies, field);
    return printer->copies.count - 1;
}

static const char *spell(Emitter *emitter, const Expr *expr) {
    Printer *printer = emitter->spell_context;
    const Relaxation *form = printer->form;
    if (expr->kind == EXPR_READ && is_near(form, expr->args.items[0]->variable)) {
        return text(emitter, "%s[from]", column_values(emitter, expr->field));
    }
    if (expr->kind == EXPR_READ) {
        return text(emitter, "((const %s *)pg_relax.copies[%d])[to]", c_type(emitter, expr->type),
                    copy_index(printer, expr->field));
    }
    if (expr->kind != EXPR_VARIABLE) {
        return NULL;
    }
    if (expr->variable == printer->problem->value || expr->variable == form->weight) {
        return expr->variable->name;
    }
    return is_near(form, expr->variable) ? "(pg.graph.first + from)" : "pg.graph.vertex_of[to]";
}

static void emit_better(Printer *printer) {
    Emitter *emitter = printer->emitter;
    const char *type = printer->type;
    begin_function(emitter, "static inline bool %s_better(const void *a, const void *b)",
                   printer->name);
    emit_line(emitter, "return %s;",
              c_compare(emitter, printer->problem->sense == SENSE_LEAST ? OP_LESS : OP_GREATER,
                        printer->problem->value->type, text(emitter, "(*(const %s *)a)", type),
                        text(emitter, "(*(const %s *)b)", type)));
    end_function(emitter);
}

static void emit_offer(Printer *printer, int index) {
    Emitter *emitter = printer->emitter;
    const Flow *flow = &printer->problem->flows.items[index];
    begin_function(emitter,
                   "static inline bool %s_offer_%d(pg_slot from, pg_slot to, double w, "
                   "const void *held, void *offered)",
                   printer->name, index);
    emit_source_line(emitter, flow->term->line);
    emit_line(emitter, "const %s x = *(const %s *)held;", printer->type, printer->type);
    VEC_EACH (i, flow->guards) {
        emit_line(emitter, "if (!%s) return false;", emit_expr(emitter, flow->guards.items[i]));
    }
    emit_line(emitter, "*(%s *)offered = %s;\nreturn true;", printer->type,
              emit_bare(emitter, flow->term));
    end_function(emitter);
}

static void emit_expand(Printer *printer) {
    Emitter *emitter = printer->emitter;
    const char *name = printer->name;
    begin_function(emitter, "PG_RELAX_INSTANCE void %s_expand(const pg_slot *senders, int count)",
                   name);
    emit_line(emitter, "%s held, offered;", printer->type);
    VEC_EACH (i, printer->problem->flows) {
        const Flow *flow = &printer->problem->flows.items[i];
        emit_line(emitter,
                  "pg_relax_expand((pg_relax_flow){%s, %s, sizeof held, %s_offer_%d, %s_better},\n"
                  "                senders, count, &held, &offered);",
                  direction_name(flow->along), c_bool(!flow->pulled), name, i, name);
    }
    end_function(emitter);
}

static void emit_operand(Emitter *emitter, const Operand *operand) {
    static const char *const NOTES[] = {[ROLE_ADDEND] = "PG_RELAX_ADDEND, ",
                                        [ROLE_SUBTRAHEND] = "PG_RELAX_ADDEND, -",
                                        [ROLE_FACTOR] = "PG_RELAX_FACTOR, ",
                                        [ROLE_LEVEL] = "PG_RELAX_LEVEL, "};
    const char *value = emit_expr(emitter, operand->value);
    if (operand->role == ROLE_OTHER) {
        emit_line(emitter, "(void)%s;", value);
    } else {
        emit_line(emitter, "pg_relax_note(%s%s(%s));", NOTES[operand->role],
                  operand->value->type == &type_int ? "pg_int_to_float" : "", value);
    }
}

/* Prints the function that evaluates one list's operands, and returns the call that drives it; NULL
 * if there are none. */
static const char *emit_measure(Printer *printer, int list) {
    Emitter *emitter = printer->emitter;
    const char *name = text(emitter, "%s_measure_%d", printer->name, list - NO_LIST);
    bool any = false, plain = true;
    VEC_EACH (i, printer->problem->operands) {
        const Operand *operand = &printer->problem->operands.items[i];
        if (operand->list != list) {
            continue;
        }
        if (!any) {
            begin_function(emitter, "static inline void %s(pg_slot from, pg_slot to, double w)",
                           name);
        }
        any = true;
        plain &= is_plain_operand(printer->form, operand->value);
        emit_operand(emitter, operand);
    }
    if (!any) {
        return NULL;
    }
    end_function(emitter);
    if (list == NO_LIST) {
        return text(emitter, plain ? "%s(0, 0, 1);" : "pg_relax_survey_vertices(%s);", name);
    }
    return text(emitter, "pg_relax_survey_%s(%s, %s);", plain ? "weights" : "edges",
                direction_name((pg_direction)list), name);
}

static const char *emit_survey(Printer *printer) {
    Emitter *emitter = printer->emitter;
    if (printer->problem->operands.count == 0) {
        return "NULL";
    }
    Strings calls = {0};
    for (int list = NO_LIST; list < PG_DIRECTIONS; list++) {
        const char *call = emit_measure(printer, list);
        if (call != NULL) {
            VEC_PUSH(emitter->arena, calls, call);
        }
    }
    begin_function(emitter, "PG_RELAX_INSTANCE void %s_survey(void)", printer->name);
    VEC_EACH (i, calls) {
        emit_line(emitter, "%s", calls.items[i]);
    }
    end_function(emitter);
    return text(emitter, "%s_survey", printer->name);
}

static const char *c_column(Emitter *emitter, const Field *field) {
    return field != NULL ? text(emitter, "&%s", column_name(emitter, field)) : "NULL";
}

static const char *c_columns(Emitter *emitter, const Field *const *fields, int count) {
    const char *list = "";
    for (int i = 0; i < count; i++) {
        list = text(emitter, "%s%s%s", list, i > 0 ? ", " : "", c_column(emitter, fields[i]));
    }
    return count > 0 ? text(emitter, "(pg_column *const[]){%s}", list) : "NULL";
}

static bool names(const Expr *expr, void *variable) {
    return expr->variable == variable;
}

static bool pulls_weights(const Printer *printer) {
    void *weight = printer->form->weight;
    bool found = false;
    VEC_EACH (i, printer->problem->flows) {
        const Flow *flow = &printer->problem->flows.items[i];
        found |= flow->pulled && expr_find(flow->term, names, weight) != NULL;
        VEC_EACH (at, flow->guards) {
            found |= flow->pulled && expr_find(flow->guards.items[at], names, weight) != NULL;
        }
    }
    return found;
}

/* Prints the problem's functions, and returns the members of its table. */
static const char *emit_problem(Printer *printer) {
    static const char *const SHAPES[] = {"PG_RELAX_ANY", "PG_RELAX_COPY", "PG_RELAX_SUM"};
    Emitter *emitter = printer->emitter;
    const Problem *problem = printer->problem;
    emit_better(printer);
    VEC_EACH (i, problem->flows) {
        emit_offer(printer, i);
    }
    emit_expand(printer);
    const char *survey = emit_survey(printer);
    return text(
        emitter,
        ".sense = %d, .shape = %s, .type = %s,\n"
        ".column_count = %d, .columns = %s, .flag = %s, .gated = %s,\n"
        ".along = %s, .pulls_weights = %s, .absorbs = %s, .exact = %s,\n"
        ".int_sums = %d, .float_sums = %d, .copy_count = %d, .copies = %s,\n"
        ".survey = %s, .better = %s_better, .expand = %s_expand,",
        problem->sense, SHAPES[problem->shape], c_descriptor(emitter, problem->value->type),
        problem->fields.count, c_columns(emitter, problem->fields.items, problem->fields.count),
        c_column(emitter, problem->flag), c_bool(problem->gated),
        direction_name(problem->flows.items[0].along), c_bool(pulls_weights(printer)),
        c_bool(problem->absorbs), c_bool(problem->exact), problem->int_sums, problem->float_sums,
        printer->copies.count, c_columns(emitter, printer->copies.items, printer->copies.count),
        survey, printer->name, printer->name);
}

void emit_relaxation(Emitter *emitter, const Item *loop, const Relaxation *relaxation,
                     int first_channel) {
    const int index = loop->index;
    Strings tables = {0};
    emit_comment(emitter, text(emitter, "The loop at line %d, reordered.", loop->line));
    VEC_EACH (i, relaxation->problems) {
        const Problem *problem = relaxation->problems.items[i];
        Printer printer = {.emitter = emitter,
                           .form = relaxation,
                           .problem = problem,
                           .name = text(emitter, "relax_%d_%d", index, i),
                           .type = c_type(emitter, problem->value->type)};
        emitter->spell = spell;
        emitter->spell_context = &printer;
        const char *table = emit_problem(&printer);
        emitter->spell = NULL;
        emitter->spell_context = NULL;
        VEC_PUSH(emitter->arena, tables, table);
    }
    emit_line(emitter, "static const pg_relax_problem relax_%d_problems[] = {", index);
    VEC_EACH (i, tables) {
        emit_line(emitter, "{\n%s\n},", tables.items[i]);
    }
    emit_line(emitter, "};\n");
    begin_function(emitter, "static void relax_%d_begin(void)", index);
    emit_line(emitter,
              "static const pg_relax_loop loop = {\n"
              ".line = %d, .channel = %d, .bounded = %s, .stopped = %s,\n"
              ".problem_count = %d, .problems = relax_%d_problems,\n};\npg_relax_begin(&loop);",
              loop->line, first_channel, c_bool(loop->bounded),
              emitter->program->has_stop ? "&pal_stopped" : "NULL", tables.count, index);
    end_function(emitter);
    begin_function(emitter, "static pg_relax_status relax_%d_step(void)", index);
    emit_line(emitter, "return pg_relax_step();");
    end_function(emitter);
}
