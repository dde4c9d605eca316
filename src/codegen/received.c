/* Reading a value that a source brought. A fault that travelled with it is raised here. */
#include "codegen/printers.h"

#include "stm/walk.h"

static const char *read_mirror(Emitter *emitter, const Expr *expr) {
    const Source *mirror = expr->source;
    const char *name = source_name(emitter, mirror);
    const Binding *edge = &emitter->bindings[expr->args.items[0]->variable->index];
    const char *slot = edge->slot;
    const char *earlier = emitter->earlier ? text(emitter, "earlier ? %s.before : ", name) : "";
    emit_prelude(emitter, text(emitter, "const %s *const %s_values = %s%s.values;",
                               c_type(emitter, expr->type), name, earlier, name));
    if (emitter->plain && emitter->phase->reads_ahead && edge->adjacency != NULL) {
        emit_line(emitter, "pg_read_ahead(&%s, %s_values, sizeof *%s_values, %s);", edge->adjacency,
                  name, name, edge->edge);
    }
    if (expr_may_fault(mirror->value)) {
        emit_prelude(emitter,
                     text(emitter, "const pg_deferred *const %s_faults = %s.faults;", name, name));
        slot = text(emitter, "pg_mirror_checked(%s_faults, %s, %s)", name, slot,
                    site_of(emitter, expr->line));
    }
    return text(emitter, "%s_values[%s]", name, slot);
}

static const char *read_aggregate(Emitter *emitter, const Expr *expr) {
    const char *name = source_name(emitter, expr->source);
    if (!expr_may_fault(expr)) {
        return text(emitter, "%s_result", name);
    }
    return text(emitter, "(pg_aggregate_check(&%s, %s), %s_result)", name,
                site_of(emitter, expr->line), name);
}

static const char *read_constant(Emitter *emitter, const Expr *expr) {
    const char *name = source_name(emitter, expr->source);
    if (!expr_may_fault(expr)) {
        return name;
    }
    return text(emitter, "(pg_fail_again(&%s_fault, %s), %s)", name, emitter->at, name);
}

const char *emit_received(Emitter *emitter, const Expr *expr) {
    const Source *source = expr->source;
    switch (source->kind) {
    case SOURCE_EDGES:
        return text(emitter, "pg_edge_list(%s, %s, %s)", direction_name(source->direction),
                    emitter->at, c_descriptor(emitter, &type_edge));
    case SOURCE_MIRROR:
        return read_mirror(emitter, expr);
    case SOURCE_AGGREGATE:
        return read_aggregate(emitter, expr);
    case SOURCE_CONSTANT:
        return read_constant(emitter, expr);
    case SOURCE_MEMO:
        return emit_memo_read(emitter, source);
    default:
        return text(emitter, "%s_for(%s, %s)", source_name(emitter, source),
                    emit_expr(emitter, expr->args.items[0]), site_of(emitter, expr->line));
    }
}
