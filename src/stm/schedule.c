/* Reads a lowered phase back: which sources it uses, in how many rounds, and what it writes. */
#include "stm/lowering.h"

#include "stm/walk.h"

static bool list_received(const Expr *expr, void *context);

static void list_source(Lowering *lowering, Source *source) {
    if (source == NULL || source->kind == SOURCE_EDGES || source->index >= 0) {
        return;
    }
    Phase *phase = lowering->phase;
    source->index = lowering->machine->index_count++;
    list_source(lowering, source->route);
    expr_find(source->value, list_received, lowering);
    block_find(source->requests, list_received, lowering);
    VEC_PUSH(lowering->arena, phase->sources, source);
    phase->rounds = source->round > phase->rounds ? source->round : phase->rounds;
}

static bool list_received(const Expr *expr, void *context) {
    list_source(context, expr->source);
    return false;
}

/* Where nothing waits for them, mirrors go last. A fused loop then does not send them in vain. */
static void delay_mirrors(Phase *phase) {
    VEC_EACH (i, phase->sources) {
        const Source *source = phase->sources.items[i];
        if (source->kind != SOURCE_MIRROR && !source->of_chain) {
            return;
        }
    }
    VEC_EACH (i, phase->sources) {
        if (phase->sources.items[i]->kind == SOURCE_MIRROR) {
            phase->sources.items[i]->round = phase->rounds;
        }
    }
}

static bool reads_field(const Expr *expr, void *field) {
    return expr->kind == EXPR_READ && expr->field == field;
}

/* Without a copy, an answer for an own vertex is read in place, while the step runs. */
static bool is_read_in_place(const Phase *phase, const Field *field) {
    VEC_EACH (i, phase->sources) {
        const Source *source = phase->sources.items[i];
        if (source->kind == SOURCE_ANSWER && source->route->route == NULL && !source->copies_own &&
            expr_find(source->value, reads_field, (void *)field) != NULL) {
            return true;
        }
    }
    return false;
}

static Write *note_write(Lowering *lowering, const Stmt *stmt) {
    Write *write = write_of(lowering->phase, stmt->field);
    if (write == NULL) {
        write = NEW(lowering->arena, Write);
        write->field = stmt->field;
        write->index = lowering->machine->index_count++;
        VEC_PUSH(lowering->arena, lowering->phase->writes, write);
    }
    write->ops |= 1U << stmt->op;
    return write;
}

static void note_remote(const Stmt *stmt, void *lowering) {
    Write *write = stmt->kind == STMT_REMOTE ? note_write(lowering, stmt) : NULL;
    if (write != NULL && !write->remote) {
        write->remote = true;
        write->op = stmt->op == WRITE_SUBTRACT ? WRITE_ADD : stmt->op;
        write->line = stmt->line;
    }
}

static void note_local(const Stmt *stmt, void *context) {
    Lowering *lowering = context;
    if (stmt->kind == STMT_LOCAL) {
        Write *write = note_write(lowering, stmt);
        write->local = true;
        write->deferred = is_read_in_place(lowering->phase, stmt->field);
    }
}

void schedule_phase(Lowering *lowering, Phase *phase) {
    phase->sources.count = phase->writes.count = phase->rounds = 0;
    VEC_EACH (i, phase->lets) {
        const Let *let = phase->lets.items[i];
        expr_find(let->value, list_received, lowering);
        phase->rounds = let->round > phase->rounds ? let->round : phase->rounds;
    }
    block_find(phase->body, list_received, lowering);
    expr_find(phase->condition, list_received, lowering);
    delay_mirrors(phase);
    /* Remote writes are applied in the order of their first appearance. */
    block_visit(phase->body, note_remote, lowering);
    block_visit(phase->body, note_local, lowering);
}
