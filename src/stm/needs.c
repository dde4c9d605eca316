/* What a job has to load and store for a machine, and nothing more. */
#include "stm/lowering.h"

#include "stm/walk.h"

typedef struct {
    pg_graph_needs *needs;
    const Variable *vertex;
    const Expr *measured; /* the operand of the size() being searched */
} Finder;

static void need_list(pg_graph_needs *needs, int direction, pg_need need) {
    needs->lists[direction] = need > needs->lists[direction] ? need : needs->lists[direction];
}

/* Whether a conversion turns some vertex into a number. */
static bool takes_ids(const Type *from, const Type *to) {
    bool takes = from == &type_vertex && to != from;
    for (int i = 0; from != to && i < from->count; i++) {
        takes |= takes_ids(from->parts[i], to->parts[i]);
    }
    return takes;
}

static bool needs_directory(const Finder *finder, const Expr *expr) {
    if (expr->kind != EXPR_CAST && !is_operator(expr, OP_ORDER)) {
        return false;
    }
    const Expr *operand = expr->args.items[0];
    if (operand->kind == EXPR_VARIABLE && operand->variable == finder->vertex) {
        return false;
    }
    return takes_ids(operand->type, expr->type) || takes_ids(expr->type, operand->type);
}

static bool note_need(const Expr *expr, void *context) {
    Finder *finder = context;
    if (is_operator(expr, OP_SIZE)) {
        finder->measured = expr->args.items[0];
    } else if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_EDGES) {
        need_list(finder->needs, expr->source->direction,
                  expr == finder->measured ? PG_NEED_DEGREES : PG_NEED_EDGES);
    }
    finder->needs->directory |= needs_directory(finder, expr);
    return false;
}

static void find_in_source(Machine *machine, const Source *source) {
    Finder finder = {&machine->needs, source->vertex, NULL};
    expr_find(source->value, note_need, &finder);
    block_find(source->requests, note_need, &finder);
    /* Without a combiner, a value goes along each edge that leads to a reader. */
    static const pg_direction REVERSE[PG_DIRECTIONS] = {PG_NBR, PG_OUT, PG_IN};
    for (int direction = 0; direction < PG_DIRECTIONS; direction++) {
        if (!machine->options.on[OPT_COMBINE] && (source->directions >> direction & 1) != 0) {
            need_list(&machine->needs, REVERSE[direction], PG_NEED_EDGES);
        }
    }
}

static void find_in_phase(Machine *machine, const Phase *phase) {
    Finder finder = {&machine->needs, phase->item != NULL ? phase->item->variable : NULL, NULL};
    VEC_EACH (i, phase->lets) {
        expr_find(phase->lets.items[i]->value, note_need, &finder);
    }
    block_find(phase->body, note_need, &finder);
    expr_find(phase->condition, note_need, &finder);
    VEC_EACH (i, phase->sources) {
        find_in_source(machine, phase->sources.items[i]);
    }
}

void find_needs(Machine *machine) {
    const Program *program = machine->program;
    machine->needs.weights = program->uses_weights;
    VEC_EACH (i, program->fields) {
        machine->stored[i] |= i >= EDGE_LIST_FIELDS || program->fields.items[i]->is_written;
    }
    VEC_EACH (i, program->outputs) {
        machine->stored[program->outputs.items[i]->index] = true;
    }
    for (int list = 0; list < EDGE_LIST_FIELDS; list++) {
        need_list(&machine->needs, list, machine->stored[list] ? PG_NEED_EDGES : PG_NEED_NOTHING);
    }
    VEC_EACH (i, machine->phases) {
        find_in_phase(machine, machine->phases.items[i]);
    }
}
