/* Remembered reductions: reading one in a step, and updating it from a neighbour's change.
 *
 * A cell is that of the plain reduction, except that `and` and `or` count their absorbing terms.
 * Where a change cannot be applied, the cell is forgotten and its vertex computes it afresh. */
#include "codegen/printers.h"

static Fold fold_of_memo(const Source *memo) {
    return fold_of_comprehension(memo->value, "&pg.scratch");
}

static bool counts_absorbers(Fold fold) {
    return fold.kind == FOLD_AND || fold.kind == FOLD_OR;
}

static const char *cell_type(Emitter *emitter, Fold fold) {
    return counts_absorbers(fold) ? "uint32_t" : fold_cell_type(emitter, fold);
}

void declare_memo(Emitter *emitter, const Source *memo) {
    Fold fold = fold_of_memo(memo);
    const char *name = source_name(emitter, memo);
    emit_line(emitter, "static uint64_t %s_update(pg_slots changed, pg_frontier *active);", name);
    emit_line(emitter,
              "static pg_memo %s = {\n.size = sizeof(%s), .direction = %s, .plan = PG_PLAN_%s,\n"
              ".drifts = %s, .watched = true, .update = %s_update,\n};",
              name, cell_type(emitter, fold), direction_name(memo->direction),
              fold.kind <= FOLD_MAX ? "INCREMENTAL" : "DELTA",
              c_bool(fold.kind == FOLD_SUM && fold.term == &type_float), name);
}

typedef struct {
    const char *cell;
    const char *negation;
} Counting;

static void print_counting(Emitter *emitter, const char *term, void *context) {
    const Counting *counting = context;
    emit_line(emitter, "%s += %s%s;", counting->cell, counting->negation, term);
}

const char *emit_memo_read(Emitter *emitter, const Source *memo) {
    if (emitter->plain) {
        return emit_comprehension(emitter, memo->value);
    }
    Fold fold = fold_of_memo(memo);
    const char *name = source_name(emitter, memo);
    const char *cell = temporary(emitter, "cell");
    emit_line(emitter, "%s %s = %s;", cell_type(emitter, fold), cell,
              counts_absorbers(fold) ? "0" : fold_empty(emitter, fold));
    const char *stored = text(emitter, "((%s *)%s.cells)[u]", cell_type(emitter, fold), name);
    emit_line(emitter, "if (%s_live && %s.valid[u]) {\n%s = %s;\n} else {", name, name, cell,
              stored);
    if (counts_absorbers(fold)) {
        emit_clauses(emitter, memo->value, 0, "continue;", print_counting,
                     &(Counting){cell, fold.kind == FOLD_AND ? "!" : ""});
    } else {
        emit_folding(emitter, memo->value, fold, cell);
    }
    emit_line(emitter, "if (%s_live) {\n%s = %s;\n%s.valid[u] = true;\n}\n}", name, stored, cell,
              name);
    if (counts_absorbers(fold)) {
        return text(emitter, "(%s %s 0)", cell, fold.kind == FOLD_AND ? "==" : "!=");
    }
    return fold_result(emitter, fold, cell, site_of(emitter, memo->line));
}

static void print_term(Emitter *emitter, const char *term, void *unused) {
    (void)unused;
    emit_line(emitter, "return %s;", term);
}

static const char *unit_of(Emitter *emitter, Fold fold) {
    if (fold.kind == FOLD_SUM || fold.kind == FOLD_PRODUCT) {
        return fold.kind == FOLD_SUM ? "0" : "1";
    }
    return fold_empty(emitter, fold);
}

/* A term that a guard rules out counts as the unit. */
static void emit_term_function(Emitter *emitter, const Source *memo) {
    Fold fold = fold_of_memo(memo);
    begin_function(emitter,
                   "PG_INLINE %s %s_term(pg_slot u, pg_slot slot, double weight, bool earlier)",
                   c_type(emitter, fold.term), source_name(emitter, memo));
    emitter->earlier = true;
    VEC_EACH (i, memo->lets) {
        emit_let(emitter, memo->lets.items[i].variable, memo->lets.items[i].value);
    }
    bind_loaded_edge(emitter, memo->value->clauses.items[0].variable, "slot", "weight");
    emit_clauses(emitter, memo->value, 1, text(emitter, "return %s;", unit_of(emitter, fold)),
                 print_term, NULL);
    emitter->earlier = false;
    end_function(emitter);
}

/* Replaces the term `was` by `now` in cells[u]. Clears `kept` if that cannot be done, and goes on
 * to the next reader if the result stays as it is. */
static void emit_replacement(Emitter *emitter, Fold fold) {
    if (fold.kind == FOLD_MIN || fold.kind == FOLD_MAX) {
        Operator better = fold.kind == FOLD_MIN ? OP_LESS : OP_GREATER;
        emit_line(emitter, "if %s cells[u] = now;\nelse if %s kept = false;\nelse continue;",
                  c_compare(emitter, better, fold.term, "now", "cells[u]"),
                  c_compare(emitter, OP_EQUAL, fold.term, "was", "cells[u]"));
    } else if (counts_absorbers(fold)) {
        emit_line(emitter,
                  "const bool absorbs = %snow;\ncells[u] += absorbs ? 1U : -1U;\n"
                  "if (cells[u] != absorbs) continue;",
                  fold.kind == FOLD_AND ? "!" : "");
    } else if (fold.kind == FOLD_COUNT) {
        emit_line(emitter, "cells[u] += now - was;");
    } else {
        emit_line(emitter, "kept = %s_remove(&cells[u], was);", fold_cell_type(emitter, fold));
        emit_fold_add(emitter, fold, "cells[u]", "now");
    }
}

static void emit_reader_update(Emitter *emitter, const Source *memo) {
    Fold fold = fold_of_memo(memo);
    const char *name = source_name(emitter, memo);
    const char *term = c_type(emitter, fold.term);
    emit_line(emitter, "const double weight = %s;",
              emitter->program->uses_weights ? "pg_weight(row.list, edge)" : "1");
    emit_line(emitter, "const %s was = %s_term(u, slot, weight, true);", term, name);
    emit_line(emitter, "const %s now = %s_term(u, slot, weight, false);", term, name);
    emit_line(emitter, "bool kept = !pg_failed();\nif (kept) {\nif %s continue;",
              c_compare(emitter, OP_EQUAL, fold.term, "was", "now"));
    emit_replacement(emitter, fold);
    emit_line(emitter, "} else {\npg_fault_take(); /* the step raises it, if it is real */\n}\n"
                       "valid[u] = kept;\nforgotten += !kept;");
}

void emit_memo_update(Emitter *emitter, const Source *memo) {
    const char *name = source_name(emitter, memo);
    emit_term_function(emitter, memo);
    begin_function(emitter, "static uint64_t %s_update(pg_slots changed, pg_frontier *active)",
                   name);
    emit_line(emitter,
              "%s *const cells = %s.cells;\nbool *const valid = %s.valid;\n"
              "const pg_readers *const readers = pg_readers_along(%s);\nuint64_t forgotten = 0;",
              cell_type(emitter, fold_of_memo(memo)), name, name, direction_name(memo->direction));
    bool allocates = expr_allocates(memo->value);
    VEC_EACH (i, memo->lets) {
        allocates |= expr_allocates(memo->lets.items[i].value);
    }
    const char *rewind = allocates ? text(emitter, "%s\n", emit_scratch_mark(emitter)) : "";
    emit_line(emitter,
              "PG_EACH(slot, changed) {\nconst pg_row row = pg_readers_of(readers, slot);\n"
              "pg.counters.edge_visits += row.end - row.begin;\n"
              "for (size_t edge = row.begin; edge < row.end; edge++) {\n%s"
              "const pg_slot u = row.list->slot[edge];\n"
              "if (!pg_is_own(&pg.graph, u)) continue;\nif (valid[u]) {",
              rewind);
    emit_reader_update(emitter, memo);
    emit_line(emitter, "}\npg_frontier_add(active, u);\n}\n}\n%sreturn forgotten;", rewind);
    end_function(emitter);
}
