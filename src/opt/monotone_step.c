/* Lets are substituted, an `if` becomes a choice between the fields' two outcomes, and a write
 * inside a loop over edges becomes a fold. */
#include "opt/monotone_step.h"

#include "opt/monotone_operands.h"
#include "sema/print.h"
#include "sema/types.h"

/* Substitution can double a tree with each line. */
enum { MOST_NODES = 400, MOST_LISTS = 400 };

typedef struct {
    Analysis *analysis;
    Expr **bound; /* by Variable.index; a list stays as the source has it */
    int *lists;   /* how many have been taken apart */
    Effect effect;
    int list;    /* that the statement or clause at hand walks, or NO_LIST */
    Expr *guard; /* the conditions around it, inside that walk */
    Expr *outer; /* and outside */
} Runner;

static bool exhausts(const Expr *expr, void *budget) {
    (void)expr;
    return --*(int *)budget < 0;
}

static Expr *limited(Analysis *analysis, Expr *expr, int line) {
    if (expr_find(expr, exhausts, &(int){MOST_NODES}) != NULL) {
        refuse(analysis, line, "the step is too intricate to analyze");
    }
    return expr;
}

static Expr *substitute(Runner *runner, const Expr *expr);

/* For what a statement or a clause evaluates. */
static Expr *evaluate(Runner *runner, const Expr *expr, Role role) {
    Expr *value = substitute(runner, expr);
    list_operands(runner->analysis, value, role, runner->list);
    return value;
}

/* What to do with each item of a list. A comprehension passes its terms to `next`. */
typedef struct Visitor {
    void (*visit)(Runner *inside, Expr *item, struct Visitor *self);
    const Expr *comprehension;
    const Stmt *loop;
    struct Visitor *next;
    int list;     /* the runner's, where the walk began */
    Expr *result; /* of a reduction so far */
} Visitor;

static void walk(Runner *runner, const Expr *list, Visitor *visitor);

static void pass_over(Runner *inside, Expr *item, Visitor *self) {
    (void)inside, (void)item, (void)self;
}

/* A list is walked even if nothing uses it, since making it can fail. */
static void bind_let(Runner *runner, const Variable *variable, Expr *value) {
    if (value->type->kind == TYPE_LIST) {
        walk(runner, value, &(Visitor){.visit = pass_over});
    } else {
        value = evaluate(runner, value, ROLE_OTHER);
    }
    runner->bound[variable->index] = value;
}

static void walk_edges(Runner *runner, const Expr *list, Visitor *visitor) {
    Analysis *analysis = runner->analysis;
    if (list->kind != EXPR_READ || list->field->index >= EDGE_LIST_FIELDS ||
        !is_variable(substitute(runner, list->args.items[0]), analysis->form->self)) {
        refuse(analysis, list->line, "the list is not the vertex's own Nbr, In or Out");
    }
    if (runner->list != NO_LIST) {
        refuse(analysis, list->line, "one walk over a list lies inside another");
    }
    if (list->field->is_written) {
        refuse(analysis, list->line, "the program rewrites %s", list->field->name);
    }
    Expr *edge = make_operator(analysis, OP_EDGE, &type_edge,
                               expr_variable(analysis->arena, analysis->form->other, list),
                               expr_variable(analysis->arena, analysis->form->weight, list));
    Runner inside = *runner;
    inside.list = list->field->index;
    inside.outer = runner->guard;
    inside.guard = make_bool(analysis, true, list);
    visitor->visit(&inside, edge, visitor);
}

static void visit_clauses(Runner *runner, Expr *item, Visitor *self) {
    Analysis *analysis = runner->analysis;
    const Clauses clauses = self->comprehension->clauses;
    Runner inside = *runner;
    inside.bound[clauses.items[0].variable->index] = item;
    for (int i = 1; i < clauses.count; i++) {
        const Clause *clause = &clauses.items[i];
        if (clause->kind == CLAUSE_GENERATOR) {
            refuse(analysis, clause->value->line, "one walk over a list lies inside another");
        } else if (clause->kind == CLAUSE_LET) {
            bind_let(&inside, clause->variable, clause->value);
        } else if (inside.list == self->list) {
            refuse(analysis, clause->value->line, "the guard is not on an edge");
        } else {
            Expr *guard = evaluate(&inside, clause->value, ROLE_OTHER);
            inside.guard = limited(analysis, make_both(analysis, inside.guard, guard), guard->line);
        }
    }
    Expr *term = evaluate(&inside, self->comprehension->args.items[0], ROLE_LEVEL);
    self->next->visit(&inside, term, self->next);
}

static void walk_terms(Runner *runner, const Expr *comprehension, Visitor *visitor) {
    walk(runner, comprehension->clauses.items[0].value,
         &(Visitor){visit_clauses, comprehension, .next = visitor, .list = runner->list});
}

/* Visits each item that is spelled out, and for each loaded list one edge that stands for all. */
static void walk(Runner *runner, const Expr *list, Visitor *visitor) {
    if (++*runner->lists > MOST_LISTS) {
        refuse(runner->analysis, list->line, "the step is too intricate to analyze");
    }
    if (list->kind == EXPR_VARIABLE) {
        walk(runner, runner->bound[list->variable->index], visitor);
    } else if (is_operator(list, OP_CONCAT)) {
        walk(runner, list->args.items[0], visitor);
        walk(runner, list->args.items[1], visitor);
    } else if (list->kind == EXPR_COMPREHENSION) {
        walk_terms(runner, list, visitor);
    } else if (list->kind == EXPR_LIST && list->args.count > 0) {
        VEC_EACH (i, list->args) {
            visitor->visit(runner, evaluate(runner, list->args.items[i], ROLE_LEVEL), visitor);
        }
    } else {
        walk_edges(runner, list, visitor);
    }
}

static Sense reducer_sense(Analysis *analysis, const Expr *comprehension) {
    Reducer reducer = comprehension->reducer;
    if (reducer == REDUCE_MINIMUM || reducer == REDUCE_AND) {
        return SENSE_LEAST;
    }
    if (reducer != REDUCE_MAXIMUM && reducer != REDUCE_OR) {
        refuse(analysis, comprehension->line, "`%s` does not pick the best of its terms",
               reducer == REDUCE_NONE ? "[...]" : reducer_spelling(reducer));
    }
    return SENSE_GREATEST;
}

static void visit_term(Runner *inside, Expr *term, Visitor *self) {
    Analysis *analysis = inside->analysis;
    Sense sense = reducer_sense(analysis, self->comprehension);
    if (inside->list != self->list) {
        term = make_fold(analysis, sense, inside->list, term, inside->guard);
    }
    self->result = self->result == NULL
                       ? term
                       : limited(analysis, make_better(analysis, sense, self->result, term),
                                 self->comprehension->line);
}

static Expr *reduce(Runner *runner, const Expr *comprehension) {
    reducer_sense(runner->analysis, comprehension);
    Visitor visitor = {visit_term, comprehension, .list = runner->list};
    walk_terms(runner, comprehension, &visitor);
    return visitor.result;
}

static const char *observer(const Expr *expr) {
    switch (expr->kind) {
    case EXPR_ITERATION:
        return "`iteration` shows how far the loop has come";
    case EXPR_RANDOM:
        return "random() differs in each iteration";
    case EXPR_AGGREGATE:
        return "an aggregate sees the values on their way";
    case EXPR_CALL:
        return "nothing is known of an extern function";
    default:
        return type_is_flat(expr->type) ? NULL : "the step computes with a list";
    }
}

static bool is_endpoint(const Analysis *analysis, const Expr *vertex) {
    return is_variable(vertex, analysis->form->self) || is_variable(vertex, analysis->form->other);
}

static Expr *combine(Analysis *analysis, const Expr *expr, Exprs args) {
    if (args.count == 0) {
        return rebuild(analysis, expr, args);
    }
    Expr *first = args.items[0];
    if (expr->kind == EXPR_READ && !is_endpoint(analysis, first)) {
        refuse(analysis, expr->line, "%s is read at a vertex that is not a neighbour",
               expr->field->name);
    }
    if (is_operator(expr, OP_ID) && is_endpoint(analysis, first)) {
        return first;
    }
    if ((is_operator(expr, OP_EDGE_ID) || is_operator(expr, OP_EDGE_WEIGHT)) &&
        is_operator(first, OP_EDGE) && is_endpoint(analysis, first->args.items[0]) &&
        first->args.items[1]->kind == EXPR_VARIABLE) {
        return first->args.items[expr->op == OP_EDGE_WEIGHT];
    }
    return rebuild(analysis, expr, args);
}

static Expr *substitute(Runner *runner, const Expr *expr) {
    Analysis *analysis = runner->analysis;
    if (observer(expr) != NULL) {
        refuse(analysis, expr->line, "%s", observer(expr));
    }
    Expr *result = NEW(analysis->arena, Expr);
    if (expr->kind == EXPR_VARIABLE) {
        *result = *runner->bound[expr->variable->index];
        result->line = result->args.count == 0 ? expr->line : result->line;
        return result;
    }
    if (expr->kind == EXPR_COMPREHENSION) {
        *result = *reduce(runner, expr);
    } else {
        Exprs args = {0};
        VEC_EACH (i, expr->args) {
            Expr *arg = substitute(runner, expr->args.items[i]);
            VEC_PUSH(analysis->arena, args, arg);
        }
        Expr *combined = combine(analysis, expr, args);
        *result = *(runner->list != NO_LIST ? as_pick(analysis, combined) : combined);
    }
    result->line = expr->line;
    return limited(analysis, result, expr->line);
}

/* Assigning a bool constant is picking it, whenever and however often it happens. */
static Sense write_sense(Analysis *analysis, const Stmt *stmt, const Expr *value) {
    if (stmt->op == WRITE_SET && value->kind == EXPR_BOOL) {
        return value->integer != 0 ? SENSE_GREATEST : SENSE_LEAST;
    }
    bool logic = value->type == &type_bool;
    if (stmt->op == WRITE_MIN || (logic && stmt->op == WRITE_AND)) {
        return SENSE_LEAST;
    }
    if (stmt->op != WRITE_MAX && !(logic && stmt->op == WRITE_OR)) {
        refuse(analysis, stmt->line, "`%s` does not keep the best value of %s",
               write_spelling(stmt->op), stmt->field->name);
    }
    return SENSE_GREATEST;
}

static void run_local(Runner *runner, const Stmt *stmt) {
    Analysis *analysis = runner->analysis;
    Expr **update = &runner->effect.updates[stmt->field->index];
    Expr *value = evaluate(runner, stmt->value, ROLE_LEVEL);
    if (stmt->op != WRITE_SET || runner->list != NO_LIST) {
        Sense sense = write_sense(analysis, stmt, value);
        if (runner->list != NO_LIST) {
            value = make_fold(analysis, sense, runner->list, value, runner->guard);
        }
        value = make_better(analysis, sense, *update, value);
    }
    *update = limited(analysis, value, stmt->line);
}

static void run_remote(Runner *runner, const Stmt *stmt) {
    Analysis *analysis = runner->analysis;
    if (!is_variable(substitute(runner, stmt->target), analysis->form->other)) {
        refuse(analysis, stmt->line, "%s is written at a vertex that is not a neighbour",
               stmt->field->name);
    }
    Expr *value = evaluate(runner, stmt->value, ROLE_LEVEL);
    Expr *push = make_fold(analysis, write_sense(analysis, stmt, value), runner->list, value,
                           make_both(analysis, runner->outer, runner->guard));
    push->line = stmt->line;
    VEC_PUSH(analysis->arena, runner->effect.pushes[stmt->field->index], push);
}

static void run_block(Runner *runner, Block block);

static void run_if(Runner *runner, const Stmt *stmt) {
    Analysis *analysis = runner->analysis;
    Expr *condition = evaluate(runner, stmt->value, ROLE_OTHER);
    Runner yes = *runner, no = *runner;
    yes.guard = limited(analysis, make_both(analysis, runner->guard, condition), stmt->line);
    no.guard = make_both(analysis, runner->guard, make_negation(analysis, condition));
    size_t fields = (size_t)analysis->program->fields.count;
    if (runner->list == NO_LIST) {
        yes.effect.updates = pg_arena_zeroed(analysis->arena, fields, sizeof(Expr *));
        memcpy(yes.effect.updates, runner->effect.updates, fields * sizeof(Expr *));
    }
    run_block(&yes, stmt->body);
    run_block(&no, stmt->otherwise);
    for (size_t i = 0; i < fields; i++) {
        Expr **update = &runner->effect.updates[i];
        if (yes.effect.updates[i] != *update) {
            *update =
                limited(analysis, make_choice(analysis, condition, yes.effect.updates[i], *update),
                        stmt->line);
        }
    }
}

static void visit_body(Runner *inside, Expr *item, Visitor *self) {
    inside->bound[self->loop->variable->index] = item;
    run_block(inside, self->loop->body);
}

static void run_block(Runner *runner, Block block) {
    VEC_EACH (i, block) {
        const Stmt *stmt = block.items[i];
        switch (stmt->kind) {
        case STMT_IF:
            run_if(runner, stmt);
            break;
        case STMT_FOR:
            walk(runner, stmt->value, &(Visitor){visit_body, .loop = stmt});
            break;
        case STMT_LET:
            bind_let(runner, stmt->variable, stmt->value);
            break;
        case STMT_LOCAL:
            run_local(runner, stmt);
            break;
        case STMT_REMOTE:
            run_remote(runner, stmt);
            break;
        default:
            refuse(runner->analysis, stmt->line, "`assert` sees the values on their way");
        }
    }
}

Effect run_step(Analysis *analysis, const Item *step) {
    pg_arena *arena = analysis->arena;
    const Program *program = analysis->program;
    const Expr place = {.line = step->line};
    Runner runner = {
        .analysis = analysis,
        .bound = pg_arena_zeroed(arena, (size_t)program->variable_count, sizeof(Expr *)),
        .lists = &(int){0},
        .effect = {pg_arena_zeroed(arena, (size_t)program->fields.count, sizeof(Expr *)),
                   pg_arena_zeroed(arena, (size_t)program->fields.count, sizeof(Exprs))},
        .list = NO_LIST,
        .guard = make_bool(analysis, true, &place),
    };
    runner.bound[step->variable->index] = expr_variable(arena, analysis->form->self, &place);
    VEC_EACH (i, program->fields) {
        if (analysis->written[i] != 0) {
            runner.effect.updates[i] = make_read(analysis, program->fields.items[i],
                                                 analysis->form->self, analysis->written[i]);
        }
    }
    run_block(&runner, step->body);
    return runner.effect;
}
