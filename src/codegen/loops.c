/* Generators and comprehensions. A loaded edge list is walked in place, and a range is never made.
 */
#include "codegen/printers.h"

#include "sema/types.h"
#include "stm/walk.h"

static bool allocates_itself(const Expr *expr, void *unused) {
    (void)unused;
    switch (expr->kind) {
    case EXPR_OPERATOR:
        return expr->op == OP_CONCAT || expr->op == OP_RANGE || expr->op >= OP_SORT;
    case EXPR_COMPREHENSION:
        return expr->reducer == REDUCE_NONE || expr->reducer == REDUCE_MODE;
    case EXPR_RECEIVED:
        return expr->source->kind == SOURCE_MEMO && expr_allocates(expr->source->value);
    default:
        return (expr->kind == EXPR_LIST || expr->kind == EXPR_CAST) && !type_is_flat(expr->type);
    }
}

bool expr_allocates(const Expr *expr) {
    return expr_find(expr, allocates_itself, NULL) != NULL;
}

bool block_allocates(Block block) {
    return block_find(block, allocates_itself, NULL) != NULL;
}

const char *emit_scratch_mark(Emitter *emitter) {
    const char *mark = temporary(emitter, "mark");
    emit_line(emitter, "const pg_arena %s = pg.scratch;", mark);
    return text(emitter, "pg_arena_rewind(&pg.scratch, &%s);", mark);
}

static void bind(Emitter *emitter, const Variable *variable, const char *value) {
    const char *name = text(emitter, "v%d_%s", variable->index, variable->name);
    emitter->bindings[variable->index] =
        (Binding){.value = emit_constant(emitter, variable->type, name, value)};
}

void emit_let(Emitter *emitter, const Variable *variable, const Expr *value) {
    bind(emitter, variable, emit_expr(emitter, value));
}

void bind_loaded_edge(Emitter *emitter, const Variable *variable, const char *slot,
                      const char *weight) {
    const char *id = text(emitter, "pg.graph.vertex_of[%s]", slot);
    const char *whole = text(emitter, "((pg_edge){%s, %s})", id, weight);
    emitter->bindings[variable->index] =
        (Binding){.value = emitter->program->uses_weights ? whole : id,
                  .id = id,
                  .weight = weight,
                  .slot = slot};
}

/* Only a pass over vertices keeps a count of its own: a test and a memo's term return early. */
static void count_edges(Emitter *emitter, const char *count) {
    bool in_pass = emitter->vertex != NULL && !emitter->earlier;
    emitter->counts_edges |= in_pass;
    emit_line(emitter, "%sedge_visits += %s;", in_pass ? "" : "pg.counters.", count);
}

static void open_loop(Emitter *emitter, const char *head, bool recycles) {
    const char *rewind = recycles ? emit_scratch_mark(emitter) : NULL;
    emit_line(emitter, "for (%s) {", head);
    if (rewind != NULL) {
        emit_line(emitter, "%s", rewind);
    }
}

static const char *adjacency_of(Emitter *emitter, const Source *edges) {
    const char *list = text(emitter, "edges_%s", edges->label);
    emit_prelude(emitter, text(emitter, "const pg_adjacency %s = pg.graph.lists[%s];", list,
                               direction_name(edges->direction)));
    return list;
}

/* Declares where the running vertex's edges begin and end, and returns their adjacency. */
static const char *emit_edge_bounds(Emitter *emitter, const Source *edges, const char *edge) {
    const char *list = adjacency_of(emitter, edges);
    emit_line(emitter, "const size_t %s_begin = %s.start[%s], %s_end = %s.start[%s + 1];", edge,
              list, emitter->at, edge, list, emitter->at);
    count_edges(emitter, text(emitter, "%s_end - %s_begin", edge, edge));
    return list;
}

static void open_edges(Emitter *emitter, const Variable *variable, const Source *edges,
                       bool recycles) {
    const char *edge = temporary(emitter, "edge");
    const char *list = emit_edge_bounds(emitter, edges, edge);
    open_loop(
        emitter,
        text(emitter, "size_t %s = %s_begin; %s < %s_end; %s++", edge, edge, edge, edge, edge),
        recycles);
    bind_loaded_edge(emitter, variable, text(emitter, "%s.slot[%s]", list, edge),
                     text(emitter, "pg_weight(&%s, %s)", list, edge));
    Binding *binding = &emitter->bindings[variable->index];
    binding->adjacency = list;
    binding->edge = edge;
    binding->position = text(emitter, "%s - %s_begin", edge, edge);
}

void open_generator(Emitter *emitter, const Variable *variable, const Expr *list, bool recycles) {
    if (list->kind == EXPR_RECEIVED && list->source->kind == SOURCE_EDGES) {
        open_edges(emitter, variable, list->source, recycles);
        return;
    }
    const char *i = temporary(emitter, "i");
    const char *size = NULL;
    const char *item = NULL;
    if (is_operator(list, OP_RANGE)) {
        const char *from = emit_value(emitter, list->args.items[0]);
        const char *to = emit_value(emitter, list->args.items[1]);
        size = emit_constant(
            emitter, &type_int, temporary(emitter, "size"),
            text(emitter, "pg_range_size(%s, %s, %s)", from, to, site_of(emitter, list->line)));
        item = text(emitter, "(pg_int)((uint64_t)%s + (uint64_t)%s)", from, i);
    } else {
        const char *items = emit_value(emitter, list);
        size = text(emitter, "%s.size", items);
        item =
            text(emitter, "((const %s *)%s.items)[%s]", c_type(emitter, variable->type), items, i);
    }
    if (variable->type == &type_edge) {
        count_edges(emitter, size);
    }
    open_loop(emitter, text(emitter, "int64_t %s = 0; %s < %s; %s++", i, i, size, i), recycles);
    bind(emitter, variable, item);
    emitter->bindings[variable->index].position = i;
}

static bool allocates_from(const Expr *comprehension, int first) {
    bool allocates = expr_allocates(comprehension->args.items[0]);
    for (int i = first; !allocates && i < comprehension->clauses.count; i++) {
        allocates = expr_allocates(comprehension->clauses.items[i].value);
    }
    return allocates;
}

void emit_clauses(Emitter *emitter, const Expr *comprehension, int first, const char *skip,
                  TermPrinter *print, void *context) {
    bool keeps_terms =
        comprehension->kind == EXPR_COMPREHENSION && allocates_itself(comprehension, NULL);
    int loops = 0;
    for (int i = first; i < comprehension->clauses.count; i++) {
        const Clause *clause = &comprehension->clauses.items[i];
        if (clause->kind == CLAUSE_GENERATOR) {
            open_generator(emitter, clause->variable, clause->value,
                           !keeps_terms && allocates_from(comprehension, i + 1));
            loops++;
        } else if (clause->kind == CLAUSE_LET) {
            emit_let(emitter, clause->variable, clause->value);
        } else {
            emit_line(emitter, "if (!%s) %s", emit_expr(emitter, clause->value),
                      loops > 0 ? "continue;" : skip);
        }
    }
    print(emitter, emit_value(emitter, comprehension->args.items[0]), context);
    for (; loops > 0; loops--) {
        emit_line(emitter, "}");
    }
}

typedef struct {
    Fold fold;
    const char *cell;
} Folding;

static void print_addition(Emitter *emitter, const char *term, void *context) {
    const Folding *folding = context;
    emit_fold_add(emitter, folding->fold, folding->cell, term);
}

static const char *c_is_dense(const Emitter *emitter) {
    return emitter->plain ? "true" : "run.items == NULL";
}

/* Opens a block for the plain loop, which judges infinities and raises faults. */
static void emit_gathered_sum(Emitter *emitter, const Expr *sum, const char *cell) {
    const Source *edges = sum->clauses.items[0].value->source;
    const char *list = adjacency_of(emitter, edges);
    const char *mirror = source_name(emitter, sum->args.items[0]->source);
    count_edges(emitter, text(emitter, "%s.start[u + 1] - %s.start[u]", list, list));
    emit_line(emitter,
              "%s.total = pg_gather_sum(&%s, %s.values, u, %s);\n"
              "if (PG_UNLIKELY(!pg_float_finite(%s.total) || %s.faults != NULL)) {\n%s.total = 0;",
              cell, list, mirror, c_is_dense(emitter), cell, mirror, cell);
}

/* Opens a block for the plain loop, which raises faults. */
static void emit_gathered_best(Emitter *emitter, const Expr *reduction, Fold fold,
                               const char *cell) {
    const char *mirror = source_name(emitter, reduction->args.items[0]->source);
    const char *type = c_type(emitter, fold.term);
    const char *edge = temporary(emitter, "edge");
    emit_prelude(emitter,
                 text(emitter, "const %s *const %s_sound = %s.faults == NULL ? %s.values : NULL;",
                      type, mirror, mirror, mirror));
    emit_line(emitter, "if (PG_LIKELY(%s_sound != NULL)) {", mirror);
    const char *list = emit_edge_bounds(emitter, reduction->clauses.items[0].value->source, edge);
    emit_line(emitter,
              "for (size_t group = %s_begin; group < %s_end; group += PG_GROUP) {\n"
              "pg_gather_ahead(&%s, %s_sound, sizeof(%s), group, %s);\n"
              "#pragma GCC unroll 4\nfor (size_t lane = 0; lane < PG_GROUP; lane++) {\n"
              "const %s term = %s_sound[%s.slot[pg_edge_in_group(group, lane, %s_end)]];",
              edge, edge, list, mirror, type, c_is_dense(emitter), type, mirror, list, edge);
    emit_fold_add(emitter, fold, cell, "term");
    emit_line(emitter, "}\n}\n} else {");
}

void emit_folding(Emitter *emitter, const Expr *comprehension, Fold fold, const char *cell) {
    bool gathers = is_gathered(emitter->phase, comprehension);
    if (gathers && fold.kind == FOLD_SUM) {
        emit_gathered_sum(emitter, comprehension, cell);
    } else if (gathers) {
        emit_gathered_best(emitter, comprehension, fold, cell);
    }
    emit_clauses(emitter, comprehension, 0, "continue;", print_addition, &(Folding){fold, cell});
    if (gathers) {
        emit_line(emitter, "}");
    }
}

const char *emit_comprehension(Emitter *emitter, const Expr *comprehension) {
    Fold fold = fold_of_comprehension(comprehension, "&pg.scratch");
    const char *cell = temporary(emitter, "cell");
    emit_line(emitter, "%s %s = %s;", fold_cell_type(emitter, fold), cell,
              fold_empty(emitter, fold));
    emit_folding(emitter, comprehension, fold, cell);
    return fold_result(emitter, fold, cell, site_of(emitter, comprehension->line));
}
