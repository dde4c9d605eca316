/* Reductions over V: how a rank folds its vertices, how two cells merge, and the result. */
#include "codegen/printers.h"

#include "sema/types.h"

static Fold fold_of_aggregate(Emitter *emitter, const Source *aggregate) {
    return fold_of_comprehension(aggregate->value,
                                 text(emitter, "&%s.heap", source_name(emitter, aggregate)));
}

void declare_aggregate(Emitter *emitter, const Source *aggregate) {
    Fold fold = fold_of_aggregate(emitter, aggregate);
    const char *name = source_name(emitter, aggregate);
    emit_line(emitter,
              "static void %s_fold(void *out, pg_slot from, pg_slot to);\n"
              "static void %s_merge(void *into, const void *from);\nstatic %s %s_result;",
              name, name, c_type(emitter, aggregate->value->type), name);
    emit_line(emitter,
              "static pg_aggregate %s = {\n.channel = %d, .type = %s, .size = sizeof(%s),\n"
              ".fold = %s_fold, .merge = %s_merge, .watched = %s,\n};",
              name, 2 * aggregate->index, fold_descriptor(emitter, fold),
              fold_cell_type(emitter, fold), name, name, c_bool(aggregate->watched));
}

static void emit_fold_function(Emitter *emitter, const Source *aggregate, Fold fold) {
    const char *cell = fold_cell_type(emitter, fold);
    begin_function(emitter, "static void %s_fold(void *out, pg_slot from, pg_slot to)",
                   source_name(emitter, aggregate));
    emit_source_line(emitter, aggregate->line);
    emit_line(emitter, "%s cell = %s;", cell, fold_empty(emitter, fold));
    const char *rewind = expr_allocates(aggregate->value) ? emit_scratch_mark(emitter) : NULL;
    emit_line(emitter, "for (pg_slot u = from; u < to; u++) {");
    if (rewind != NULL) {
        emit_line(emitter, "%s", rewind);
    }
    emit_folding(emitter, aggregate->value, fold, "cell");
    emit_line(emitter, "}\n*(%s *)out = cell;", cell);
    end_function(emitter);
}

static void emit_receive_function(Emitter *emitter, const Source *aggregate, Fold fold) {
    const char *name = source_name(emitter, aggregate);
    const Type *type = aggregate->value->type;
    set_running(emitter, aggregate->phase, NULL);
    begin_function(emitter, "static void %s_receive(void)", name);
    const char *rewind = emit_scratch_mark(emitter);
    emit_line(emitter, "%s total;\npg_aggregate_receive(&%s, &total);",
              fold_cell_type(emitter, fold), name);
    emit_constant(emitter, type, "result",
                  fold_result(emitter, fold, "total", site_of(emitter, aggregate->line)));
    if (aggregate->watchers.count > 0 && type_is_flat(type)) {
        emit_line(emitter, "if (pg_aggregate_settle(&%s) || %s) {", name,
                  c_compare(emitter, OP_UNEQUAL, type, "result", text(emitter, "%s_result", name)));
        emit_notify(emitter, aggregate->watchers, NULL);
        emit_line(emitter, "}");
    } else {
        emit_line(emitter, "pg_aggregate_settle(&%s);", name);
        emit_notify(emitter, aggregate->watchers, NULL);
    }
    emit_line(emitter, "%s_result = result;\n%s", name, rewind);
    end_function(emitter);
}

void emit_aggregate_functions(Emitter *emitter, const Source *aggregate) {
    Fold fold = fold_of_aggregate(emitter, aggregate);
    const char *cell = fold_cell_type(emitter, fold);
    emit_fold_function(emitter, aggregate, fold);
    begin_function(emitter, "static void %s_merge(void *into, const void *from)",
                   source_name(emitter, aggregate));
    emit_line(emitter, "%s *const cell = into;\nconst %s other = *(const %s *)from;", cell, cell,
              cell);
    emit_fold_merge(emitter, fold, "(*cell)", "other");
    end_function(emitter);
    emit_receive_function(emitter, aggregate, fold);
}
