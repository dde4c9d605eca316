/* A step, in the paper's two phases. Each vertex runs the body on the state from before the step,
 * and its local writes go to a copy. Then the remote writes apply to the copy, which becomes the
 * state. */
#include "interp/state.h"

#include "engine/engine.h"
#include "value/reduce.h"

/* All that the step does to one field. */
typedef struct {
    const Field *field;
    Table copy;
    int64_t room; /* for items, in the list that the running vertex is appending to; or 0 */
    const Stmt *first_remote;
    Collector *added, *subtracted; /* by target: the remote writes' values */
} Change;

typedef struct {
    Interpreter *in;
    Change **change_of;            /* by field */
    VEC(Change *) changes, remote; /* the latter in the order of their first remote writes */
} Step;

static Collector *collectors(Interpreter *in) {
    Collector *all = pg_arena_zeroed(&in->item_arena, (size_t)in->graph->vertices, sizeof *all);
    for (pg_vertex vertex = 0; vertex < in->graph->vertices; vertex++) {
        all[vertex] = NO_ITEMS;
    }
    return all;
}

static void prepare_write(Step *step, const Stmt *write) {
    Interpreter *in = step->in;
    Change *change = step->change_of[write->field->index];
    if (change == NULL) {
        change = step->change_of[write->field->index] = NEW(&in->item_arena, Change);
        change->field = write->field;
        change->copy = table_of(interp_field(in, write->field), in->graph->vertices);
        VEC_PUSH(&in->item_arena, step->changes, change);
    }
    if (write->kind == STMT_REMOTE && change->first_remote == NULL) {
        change->first_remote = write;
        change->added = collectors(in);
        change->subtracted = collectors(in);
        VEC_PUSH(&in->item_arena, step->remote, change);
    }
}

static void prepare(Step *step, const Block *block) {
    VEC_EACH (i, *block) {
        const Stmt *stmt = block->items[i];
        if (stmt->kind == STMT_LOCAL || stmt->kind == STMT_REMOTE) {
            prepare_write(step, stmt);
        }
        prepare(step, &stmt->body);
        prepare(step, &stmt->otherwise);
    }
}

static Value combine(Interpreter *in, const Stmt *write, Value old, Value value) {
    static const Operator OPERATORS[] = {
        [WRITE_ADD] = OP_ADD,     [WRITE_SUBTRACT] = OP_SUBTRACT, [WRITE_MULTIPLY] = OP_MULTIPLY,
        [WRITE_MIN] = OP_MIN,     [WRITE_MAX] = OP_MAX,           [WRITE_OR] = OP_BIT_OR,
        [WRITE_AND] = OP_BIT_AND, [WRITE_APPEND] = OP_CONCAT};
    if (write->op == WRITE_SET) {
        return value;
    }
    return interp_operate(in, OPERATORS[write->op], write->field->type, old, value, write->line);
}

static void write_local(Step *step, const Stmt *stmt) {
    Value value = interp_evaluate(step->in, stmt->value);
    Change *change = step->change_of[stmt->field->index];
    Value *own = &change->copy.values[step->in->vertex];
    if (stmt->op != WRITE_APPEND) {
        *own = combine(step->in, stmt, *own, value);
        change->room = 0;
        return;
    }
    /* Nothing can read the copy, so it grows in place, and a hub's appends take linear time. */
    Collector list = {*own, change->room > 0 ? change->room : own->count};
    for (int64_t i = 0; i < value.count; i++) {
        value_collect(&step->in->scratch, &list, value.items[i]);
    }
    *own = list.sequence;
    change->room = list.capacity;
}

static void write_remote(Step *step, const Stmt *stmt) {
    Interpreter *in = step->in;
    pg_vertex target = interp_vertex(in, stmt->target, PG_FAULT_WRITE_INF, stmt->line);
    Value value = value_keep(&in->item_arena, interp_evaluate(in, stmt->value));
    Change *change = step->change_of[stmt->field->index];
    Collector *values = stmt->op == WRITE_SUBTRACT ? change->subtracted : change->added;
    if (!in->stopped[target]) {
        value_collect(&in->item_arena, &values[target], value);
    }
}

static void run_block(Step *step, const Block *block);

static void run_for(Step *step, const Stmt *stmt) {
    Interpreter *in = step->in;
    Value list = interp_evaluate(in, stmt->value);
    Round round = {0, in->round};
    for (in->round = &round; round.position < list.count; round.position++) {
        in->variables[stmt->variable->index] = list.items[round.position];
        run_block(step, &stmt->body);
    }
    in->round = round.outer;
}

static void run_block(Step *step, const Block *block) {
    Interpreter *in = step->in;
    VEC_EACH (i, *block) {
        const Stmt *stmt = block->items[i];
        switch (stmt->kind) {
        case STMT_IF:
            run_block(step, interp_holds(in, stmt->value) ? &stmt->body : &stmt->otherwise);
            break;
        case STMT_FOR:
            run_for(step, stmt);
            break;
        case STMT_LET:
            in->variables[stmt->variable->index] = interp_evaluate(in, stmt->value);
            break;
        case STMT_LOCAL:
            write_local(step, stmt);
            break;
        case STMT_REMOTE:
            write_remote(step, stmt);
            break;
        default:
            if (!interp_holds(in, stmt->value)) {
                pg_fail_with(interp_site(in, stmt->line), PG_FAULT_ASSERT, stmt->message);
                interp_check();
            }
        }
    }
}

/* False if the vertex is stopped. */
static bool begin_vertex(Interpreter *in, const Item *item) {
    in->variables[item->variable->index] = value_whole(in->vertex);
    pg.counters.active += !in->stopped[in->vertex];
    return !in->stopped[in->vertex];
}

/* Moves what the running vertex wrote out of the scratch space, and clears that. */
static void finish_vertex(Step *step) {
    VEC_EACH (i, step->changes) {
        step->changes.items[i]->room = 0;
        Table *copy = &step->changes.items[i]->copy;
        copy->values[step->in->vertex] = value_keep(&copy->arena, copy->values[step->in->vertex]);
    }
    pg_arena_rewind(&step->in->scratch, &step->in->empty_scratch);
}

static Value add_up(Interpreter *in, const Type *type, Collector *added, Value subtracted,
                    Value own, int line) {
    if (type == &type_float) {
        for (int64_t i = 0; i < subtracted.count; i++) {
            value_collect(&in->scratch, added, value_real(-subtracted.items[i].real));
        }
        value_collect(&in->scratch, added, own);
        return interp_reduce(in, REDUCE_SUM, type, added->sequence, line);
    }
    /* One finite int has no finite negation, so ints are subtracted as they are. */
    pg_int_sum sum = {0};
    for (int64_t i = 0; i < added->sequence.count; i++) {
        pg_int_sum_add(&sum, added->sequence.items[i].whole);
    }
    for (int64_t i = 0; i < subtracted.count; i++) {
        pg_int_sum_subtract(&sum, subtracted.items[i].whole);
    }
    pg_int_sum_add(&sum, own.whole);
    return value_whole(pg_int_sum_result(&sum, interp_site(in, line)));
}

static Value combine_bits(WriteOp op, Value values, Value own, pg_site site) {
    pg_int_bits bits = {0};
    for (int64_t i = 0; i < values.count; i++) {
        pg_int_bits_add(&bits, values.items[i].whole);
    }
    pg_int_bits_add(&bits, own.whole);
    return value_whole(op == WRITE_OR ? pg_int_bits_any(&bits, site)
                                      : pg_int_bits_all(&bits, site));
}

static Value appended_part(pg_arena *arena, Value lists) {
    Collector items = NO_ITEMS;
    for (int64_t i = 0; i < lists.count; i++) {
        for (int64_t j = 0; j < lists.items[i].count; j++) {
            value_collect(arena, &items, lists.items[i].items[j]);
        }
    }
    return interp_sorted(arena, items.sequence);
}

/* The running vertex's value once its remote writes apply, in a way that their order cannot show.
 */
static Value apply_remote(Interpreter *in, const Change *change, Value own) {
    const Stmt *write = change->first_remote;
    Collector *added = &change->added[in->vertex];
    Value subtracted = change->subtracted[in->vertex].sequence;
    if (added->sequence.count + subtracted.count == 0) {
        return own;
    }
    switch (write->op) {
    case WRITE_ADD:
    case WRITE_SUBTRACT:
        return add_up(in, write->field->type, added, subtracted, own, write->line);
    case WRITE_MULTIPLY:
        value_collect(&in->scratch, added, own);
        return interp_reduce(in, REDUCE_PRODUCT, write->field->type, added->sequence, write->line);
    case WRITE_OR:
    case WRITE_AND:
        return combine_bits(write->op, added->sequence, own, interp_site(in, write->line));
    case WRITE_APPEND:
        return combine(in, write, own, appended_part(&in->scratch, added->sequence));
    default:
        for (int64_t i = 0; i < added->sequence.count; i++) {
            own = combine(in, write, own, added->sequence.items[i]);
        }
        return own;
    }
}

void interp_step(Interpreter *in, const Item *item) {
    Step step = {.in = in};
    step.change_of =
        pg_arena_zeroed(&in->item_arena, (size_t)in->program->fields.count, sizeof(Change *));
    prepare(&step, &item->body);
    for (in->vertex = 0; in->vertex < in->graph->vertices; in->vertex++) {
        if (begin_vertex(in, item)) {
            run_block(&step, &item->body);
            finish_vertex(&step);
        }
    }
    for (in->vertex = 0; step.remote.count > 0 && in->vertex < in->graph->vertices; in->vertex++) {
        VEC_EACH (i, step.remote) {
            Value *own = &step.remote.items[i]->copy.values[in->vertex];
            *own = apply_remote(in, step.remote.items[i], *own);
            interp_check();
        }
        finish_vertex(&step);
    }
    VEC_EACH (i, step.changes) {
        const Change *change = step.changes.items[i];
        table_replace(&in->fields[change->field->index], change->copy);
    }
}

void interp_stop(Interpreter *in, const Item *stop) {
    for (in->vertex = 0; in->vertex < in->graph->vertices; in->vertex++) {
        if (begin_vertex(in, stop)) {
            in->stopped[in->vertex] = interp_holds(in, stop->value);
            pg_arena_rewind(&in->scratch, &in->empty_scratch);
        }
    }
}
