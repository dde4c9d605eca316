/* An expression means what this evaluates it to: operands left to right, on the state from before
 * the step. Vertices run in ascending order and the first fault ends the job, which is how the
 * smallest failing vertex comes to be the one that is reported. */
#include "interp/state.h"

#include "engine/ids.h"
#include "value/random.h"

pg_site interp_site(const Interpreter *in, int line) {
    return (pg_site){line, in->vertex};
}

void interp_check(void) {
    if (pg_failed()) {
        pg_check_faults();
    }
}

bool interp_holds(Interpreter *in, const Expr *condition) {
    return interp_evaluate(in, condition).whole != 0;
}

pg_vertex interp_vertex(Interpreter *in, const Expr *expr, pg_fault_kind kind, int line) {
    pg_vertex vertex = (pg_vertex)interp_evaluate(in, expr).whole;
    pg_vertex_check(vertex, kind, interp_site(in, line));
    interp_check();
    return vertex;
}

static uint64_t mix_loops(const Interpreter *in, uint64_t draw, const Item *loop) {
    if (loop == NULL) {
        return draw;
    }
    return pg_random_mix(mix_loops(in, draw, loop->parent),
                         (uint64_t)in->loops[loop->index].finished + 1);
}

static uint64_t mix_rounds(uint64_t draw, const Round *round) {
    return round == NULL ? draw
                         : pg_random_mix(mix_rounds(draw, round->outer), (uint64_t)round->position);
}

static Value draw_random(const Interpreter *in, const Expr *call) {
    uint64_t draw = pg_random_mix(pg.settings.seed, (uint64_t)call->integer);
    draw =
        pg_random_mix(draw, in->vertex == PG_NO_VERTEX ? 0 : pg_graph_key(in->graph, in->vertex));
    return value_real(pg_random_float(mix_rounds(mix_loops(in, draw, in->loop), in->round)));
}

static bool is_fixed(Interpreter *in, const Expr *fix) {
    const Value *now = interp_field(in, fix->field);
    const Value *before = in->before[fix->loop->index][fix->field->index].values;
    for (pg_vertex vertex = 0; vertex < in->graph->vertices; vertex++) {
        if (value_compare(now[vertex], before[vertex]) != 0) {
            return false;
        }
    }
    return true;
}

/* Collects the term for each way through the clauses from `next` on. */
static void collect_terms(Interpreter *in, const Expr *expr, int next, Collector *terms) {
    for (; next < expr->clauses.count; next++) {
        const Clause *clause = &expr->clauses.items[next];
        Value value = interp_evaluate(in, clause->value);
        if (clause->kind == CLAUSE_GENERATOR) {
            Round round = {0, in->round};
            for (in->round = &round; round.position < value.count; round.position++) {
                in->variables[clause->variable->index] = value.items[round.position];
                collect_terms(in, expr, next + 1, terms);
            }
            in->round = round.outer;
            return;
        }
        if (clause->kind == CLAUSE_LET) {
            in->variables[clause->variable->index] = value;
        } else if (value.whole == 0) {
            return;
        }
    }
    value_collect(&in->scratch, terms, interp_evaluate(in, expr->args.items[0]));
}

static Value reduce(Interpreter *in, const Expr *expr, const Collector *terms) {
    return interp_reduce(in, expr->reducer, expr->args.items[0]->type, terms->sequence, expr->line);
}

static Value comprehension(Interpreter *in, const Expr *expr) {
    Collector terms = NO_ITEMS;
    collect_terms(in, expr, 0, &terms);
    return reduce(in, expr, &terms);
}

/* It is the same for every vertex, so the first that needs it computes it for all. */
static Value aggregate(Interpreter *in, const Expr *expr) {
    VEC_EACH (i, in->aggregates) {
        if (in->aggregates.items[i].expr == expr) {
            return in->aggregates.items[i].value;
        }
    }
    pg_vertex vertex = in->vertex;
    const Round *round = in->round;
    in->round = NULL;
    Collector terms = NO_ITEMS;
    for (in->vertex = 0; in->vertex < in->graph->vertices; in->vertex++) {
        in->variables[expr->variable->index] = value_whole(in->vertex);
        collect_terms(in, expr, 0, &terms);
    }
    in->vertex = PG_NO_VERTEX;
    Computed computed = {expr, value_keep(&in->item_arena, reduce(in, expr, &terms))};
    VEC_PUSH(&in->item_arena, in->aggregates, computed);
    in->vertex = vertex;
    in->round = round;
    return computed.value;
}

static Value operation(Interpreter *in, const Expr *expr) {
    const Expr *first = expr->args.items[0];
    if (expr->op == OP_ID) {
        return value_whole(interp_vertex(in, first, PG_FAULT_READ_INF, expr->line));
    }
    Value a = interp_evaluate(in, first);
    if (expr->op == OP_AND || expr->op == OP_OR) {
        bool decided = (a.whole != 0) == (expr->op == OP_OR);
        return decided ? a : interp_evaluate(in, expr->args.items[1]);
    }
    Value b = expr->args.count > 1 ? interp_evaluate(in, expr->args.items[1]) : a;
    return interp_operate(in, expr->op, first->type, a, b, expr->line);
}

static Value all_args(Interpreter *in, const Expr *expr) {
    Value args = value_sequence(&in->scratch, expr->args.count);
    VEC_EACH (i, expr->args) {
        args.items[i] = interp_evaluate(in, expr->args.items[i]);
    }
    return args;
}

static Value read_field(Interpreter *in, const Expr *expr) {
    pg_vertex vertex = interp_vertex(in, expr->args.items[0], PG_FAULT_READ_INF, expr->line);
    return interp_field(in, expr->field)[vertex];
}

Value interp_evaluate(Interpreter *in, const Expr *expr) {
    Expr *const *args = expr->args.items;
    switch (expr->kind) {
    case EXPR_BOOL:
    case EXPR_INT:
        return value_whole(expr->integer);
    case EXPR_FLOAT:
        return value_real(expr->real);
    case EXPR_INF:
        return value_infinity(&in->scratch, expr->type, expr->integer);
    case EXPR_VARIABLE:
        return in->variables[expr->variable->index];
    case EXPR_GLOBAL:
        return in->globals[expr->global->index].values[0];
    case EXPR_VERTEX_COUNT:
        return value_whole(in->graph->vertices);
    case EXPR_ITERATION:
        return value_whole(in->loops[expr->loop->index].finished + 1);
    case EXPR_FIX:
        return value_whole(is_fixed(in, expr));
    case EXPR_RANDOM:
        return draw_random(in, expr);
    case EXPR_READ:
        return read_field(in, expr);
    case EXPR_CAST:
        return interp_cast(in, args[0]->type, expr->type, interp_evaluate(in, args[0]), expr->line);
    case EXPR_OPERATOR:
        return operation(in, expr);
    case EXPR_CHOICE:
        return interp_evaluate(in, args[interp_holds(in, args[0]) ? 1 : 2]);
    case EXPR_TUPLE:
    case EXPR_LIST:
        return all_args(in, expr);
    case EXPR_PART:
        return interp_evaluate(in, args[0]).items[expr->integer];
    case EXPR_CALL:
        return interp_call(expr->function, all_args(in, expr).items, interp_site(in, expr->line));
    case EXPR_COMPREHENSION:
        return comprehension(in, expr);
    case EXPR_AGGREGATE:
        return aggregate(in, expr);
    default:
        pg_fatal("the interpreter was given a part of a state machine");
    }
}
