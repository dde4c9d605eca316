/* Statements. Local writes go to a copy, next_F, which the step stores when the vertex is done. */
#include "codegen/printers.h"

#include "sema/types.h"
#include "stm/walk.h"

bool is_built_up(const Write *write) {
    return (write->ops >> WRITE_APPEND & 1) != 0;
}

const char *next_value(Emitter *emitter, const Write *write) {
    return text(emitter, "next_%s%s", write->field->name, is_built_up(write) ? ".list" : "");
}

static void emit_local(Emitter *emitter, const Stmt *stmt) {
    static const Operator OPERATORS[] = {
        [WRITE_ADD] = OP_ADD,    [WRITE_SUBTRACT] = OP_SUBTRACT, [WRITE_MULTIPLY] = OP_MULTIPLY,
        [WRITE_MIN] = OP_MIN,    [WRITE_MAX] = OP_MAX,           [WRITE_OR] = OP_BIT_OR,
        [WRITE_AND] = OP_BIT_AND};
    const Write *write = write_of(emitter->phase, stmt->field);
    const Type *type = stmt->field->type;
    const char *next = next_value(emitter, write);
    const char *value = (stmt->op == WRITE_SET ? emit_bare : emit_expr)(emitter, stmt->value);
    if (stmt->op == WRITE_APPEND) {
        emit_line(emitter, "pg_builder_append(&next_%s, %s, %s, &pg.scratch);", stmt->field->name,
                  value, c_descriptor(emitter, type->parts[0]));
        return;
    }
    if (stmt->op == WRITE_MIN || stmt->op == WRITE_MAX) {
        value = c_compare(emitter, OPERATORS[stmt->op], type, next, value);
    } else if (stmt->op != WRITE_SET) {
        value = c_arithmetic(emitter, OPERATORS[stmt->op], type, next, value, stmt->line);
    }
    emit_line(emitter, is_built_up(write) ? "next_%s = (pg_builder){%s, 0};" : "next_%s = %s;",
              stmt->field->name, value);
}

/* A condition under which the write is not its operator's unit; NULL if it always counts. */
static const char *differs_from_unit(Emitter *emitter, Fold fold, const char *value) {
    if (fold.kind == FOLD_LIST) {
        return text(emitter, "(%s.size > 0)", value);
    }
    if (fold.kind == FOLD_SUM || fold.kind == FOLD_PRODUCT) {
        return text(emitter, "(%s != %d)", value, fold.kind == FOLD_PRODUCT);
    }
    if (fold.kind <= FOLD_OR && type_is_flat(fold.term)) {
        return c_compare(emitter, OP_UNEQUAL, fold.term, value, fold_empty(emitter, fold));
    }
    return NULL;
}

static void emit_combining(Emitter *emitter, const Stmt *stmt, Fold fold, const char *value) {
    if (fold.kind == FOLD_MIN || fold.kind == FOLD_MAX) {
        Operator better = fold.kind == FOLD_MIN ? OP_LESS : OP_GREATER;
        emit_line(emitter, "if (fresh || %s) {\n*cell = %s;",
                  c_compare(emitter, better, fold.term, value, "*cell"), value);
        if (!type_is_flat(fold.term)) {
            emit_line(emitter, "pg_value_keep(%s, cell, %s);", c_descriptor(emitter, fold.term),
                      fold.arena);
        }
        emit_line(emitter, "}");
        return;
    }
    emit_line(emitter, "if (fresh) *cell = %s;", fold_empty(emitter, fold));
    if (stmt->op == WRITE_APPEND) {
        emit_line(emitter, "pg_builder_append(cell, %s, %s, %s);", value,
                  c_descriptor(emitter, fold.term), fold.arena);
    } else if (stmt->op == WRITE_SUBTRACT) {
        emit_line(emitter, "%s_subtract(cell, %s);", fold_cell_type(emitter, fold), value);
    } else {
        emit_fold_add(emitter, fold, "(*cell)", value);
    }
}

static void emit_remote(Emitter *emitter, const Stmt *stmt) {
    const Write *write = write_of(emitter->phase, stmt->field);
    Fold fold = fold_of_write(emitter, write);
    const char *target = emit_value(emitter, stmt->target);
    emit_line(emitter, "if (pg_vertex_check(%s, PG_FAULT_WRITE_INF, %s)) {", target,
              site_of(emitter, stmt->line));
    const char *value = emit_value(emitter, stmt->value);
    const char *counts = write->skips_units ? differs_from_unit(emitter, fold, value) : NULL;
    if (counts != NULL) {
        emit_line(emitter, "if %s {", counts);
    }
    emit_line(emitter,
              "bool fresh;\n%s *const cell = pg_sink_cell(&sink_%d, %s, sizeof *cell, &fresh);",
              fold_cell_type(emitter, fold), write->index, target);
    emit_combining(emitter, stmt, fold, value);
    if (emitter->phase->inactivates && !write->idempotent) {
        emit_line(emitter, "pg_frontier_add(&work_%d.active, u); /* it must write again */",
                  emitter->phase->index);
    }
    emit_line(emitter, counts != NULL ? "}\n}" : "}");
}

static void note_kept_list(const Stmt *stmt, void *keeps) {
    *(bool *)keeps |= stmt->kind == STMT_LOCAL && !type_is_flat(stmt->field->type);
}

static void emit_for(Emitter *emitter, const Stmt *stmt) {
    bool keeps = false;
    block_visit(stmt->body, note_kept_list, &keeps);
    open_generator(emitter, stmt->variable, stmt->value, !keeps && block_allocates(stmt->body));
    emit_block(emitter, stmt->body);
    emit_line(emitter, "}");
}

static void emit_if(Emitter *emitter, const Stmt *stmt) {
    emit_line(emitter, "if (%s) {", emit_bare(emitter, stmt->value));
    emit_block(emitter, stmt->body);
    if (stmt->otherwise.count > 0) {
        emit_line(emitter, "} else {");
        emit_block(emitter, stmt->otherwise);
    }
    emit_line(emitter, "}");
}

static void emit_statement(Emitter *emitter, const Stmt *stmt) {
    emit_source_line(emitter, stmt->line);
    switch (stmt->kind) {
    case STMT_IF:
        emit_if(emitter, stmt);
        break;
    case STMT_FOR:
        emit_for(emitter, stmt);
        break;
    case STMT_LET:
        emit_let(emitter, stmt->variable, stmt->value);
        break;
    case STMT_LOCAL:
        emit_local(emitter, stmt);
        break;
    case STMT_REMOTE:
        emit_remote(emitter, stmt);
        break;
    case STMT_ASSERT:
        emit_line(emitter, "if (!%s) pg_fail_with(%s, PG_FAULT_ASSERT, %s);",
                  emit_expr(emitter, stmt->value), site_of(emitter, stmt->line),
                  c_string(emitter, stmt->message));
        break;
    case STMT_REQUEST:
        emit_line(emitter, "pg_route_ask(&%s, %s);", source_name(emitter, stmt->source),
                  emit_bare(emitter, stmt->target));
    }
}

void emit_block(Emitter *emitter, Block block) {
    VEC_EACH (i, block) {
        emit_statement(emitter, block.items[i]);
    }
}
