/* Lets are substituted, an `if` becomes a choice between the fields' two outcomes, and a write
 * inside a loop over edges becomes a fold.
 *
 * Reordering meets other values on the way than the synchronous loop would, so it is right only if
 * nothing can fail on any way. Each expression of the source is therefore split here, before any
 * of it is simplified away, into arithmetic on changing values and the operands of that. */
#include "opt/monotone_step.h"

#include "sema/print.h"
#include "sema/types.h"

/* Substitution can double a tree with each line. */
enum { MOST_NODES = 400, MOST_OPERANDS = 100 };

typedef struct {
    Analysis *analysis;
    Expr **bound; /* by Variable.index */
    Effect effect;
    int list;    /* that the statement or clause at hand walks, or NO_LIST */
    Expr *guard; /* the conditions around it, inside that walk */
    Expr *outer; /* and outside */
} Runner;

static bool test_changing(const Expr *expr, void *written) {
    return is_fold(expr) || (expr->kind == EXPR_READ && ((int *)written)[expr->field->index] != 0);
}

bool is_changing(const Analysis *analysis, const Expr *expr) {
    return expr_find(expr, test_changing, analysis->written) != NULL;
}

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

static bool is_number(const Type *type) {
    return type == &type_int || type == &type_float;
}

static void add_operand(Analysis *analysis, Operand operand) {
    if (operand.role == ROLE_LEVEL && operand.value->type->kind == TYPE_TUPLE) {
        for (int i = 0; i < operand.value->type->count; i++) {
            Expr *part = make_part(analysis, operand.value, i);
            add_operand(analysis, (Operand){ROLE_LEVEL, part, operand.list, NULL});
        }
        return;
    }
    if (operand.role == ROLE_LEVEL && !is_number(operand.value->type)) {
        operand.role = ROLE_OTHER;
    }
    if (operand.role == ROLE_OTHER && !expr_may_fault(operand.value)) {
        return;
    }
    VEC_EACH (i, analysis->operands) {
        const Operand *known = &analysis->operands.items[i];
        if (known->role == operand.role && known->list == operand.list &&
            expr_equal(known->value, operand.value) &&
            (known->changing == NULL || expr_equal(known->changing, operand.changing))) {
            return;
        }
    }
    if (analysis->operands.count == MOST_OPERANDS) {
        refuse(analysis, operand.value->line, "the step is too intricate to analyze");
    }
    VEC_PUSH(analysis->arena, analysis->operands, operand);
}

static void list_operands(Analysis *analysis, Expr *expr, Role role, int list);

static void list_arithmetic(Analysis *analysis, Expr *expr, int list) {
    bool left_changes = is_changing(analysis, expr->args.items[0]);
    Expr *changing = expr->args.items[left_changes ? 0 : 1];
    Expr *fixed = expr->args.items[left_changes ? 1 : 0];
    if (is_changing(analysis, fixed)) {
        refuse(analysis, expr->line, "both sides of `%s` change", operator_spelling(expr->op));
    }
    if (expr->op == OP_SUBTRACT && !left_changes) {
        refuse(analysis, expr->line, "subtracting a changing value reverses its order");
    }
    if (expr->op == OP_MULTIPLY && expr->type == &type_int) {
        refuse(analysis, expr->line, "a product of changing integers may overflow on the way");
    }
    Role role = expr->op == OP_ADD        ? ROLE_ADDEND
                : expr->op == OP_SUBTRACT ? ROLE_SUBTRAHEND
                                          : ROLE_FACTOR;
    if (role != ROLE_FACTOR) {
        ++*(expr->type == &type_int ? &analysis->int_sums : &analysis->float_sums);
    }
    add_operand(analysis, (Operand){role, fixed, list, changing});
    list_operands(analysis, changing, ROLE_OTHER, list);
}

static bool is_total(const Expr *expr) {
    if (expr->kind == EXPR_CAST) {
        return !type_holds(expr->args.items[0]->type, TYPE_VERTEX) && expr->type != &type_vertex;
    }
    return expr->kind != EXPR_OPERATOR || picks(expr, SENSE_LEAST) || picks(expr, SENSE_GREATEST) ||
           is_comparison(expr) || expr->op == OP_NOT;
}

/* `role` is the expression's, should it not change. */
static void list_operands(Analysis *analysis, Expr *expr, Role role, int list) {
    if (!is_changing(analysis, expr)) {
        add_operand(analysis, (Operand){role, expr, list, NULL});
    } else if (is_operator(expr, OP_ADD) || is_operator(expr, OP_SUBTRACT) ||
               is_operator(expr, OP_MULTIPLY)) {
        list_arithmetic(analysis, expr, list);
    } else if (!is_total(expr)) {
        refuse(analysis, expr->line, "`%s` is not known to keep the order of changing values",
               expr->kind == EXPR_CAST ? "converting ids" : operator_spelling(expr->op));
    } else {
        VEC_EACH (i, expr->args) {
            list_operands(analysis, expr->args.items[i],
                          is_comparison(expr) ? ROLE_OTHER : ROLE_LEVEL,
                          is_fold(expr) ? (int)expr->integer : list);
        }
    }
}

static Expr *substitute(Runner *runner, const Expr *expr);

/* For what a statement or a clause evaluates. */
static Expr *evaluate(Runner *runner, const Expr *expr, Role role) {
    Expr *value = substitute(runner, expr);
    list_operands(runner->analysis, value, role, runner->list);
    return value;
}

static void bind_let(Runner *runner, const Variable *variable, const Expr *value) {
    runner->bound[variable->index] = evaluate(runner, value, ROLE_OTHER);
}

/* Begins a walk over one of the running vertex's loaded lists. */
static Runner enter_list(Runner *runner, const Variable *edge, const Expr *list) {
    Analysis *analysis = runner->analysis;
    if (runner->list != NO_LIST) {
        refuse(analysis, list->line, "one walk over a list lies inside another");
    }
    if (list->kind != EXPR_READ || list->field->index >= EDGE_LIST_FIELDS ||
        !is_variable(substitute(runner, list->args.items[0]), analysis->form->self)) {
        refuse(analysis, list->line, "the list is not the vertex's own Nbr, In or Out");
    }
    if (list->field->is_written) {
        refuse(analysis, list->line, "the program rewrites %s", list->field->name);
    }
    runner->bound[edge->index] = make_operator(
        analysis, OP_EDGE, &type_edge, expr_variable(analysis->arena, analysis->form->other, list),
        expr_variable(analysis->arena, analysis->form->weight, list));
    Runner inside = *runner;
    inside.list = list->field->index;
    inside.outer = runner->guard;
    inside.guard = make_bool(analysis, true, list);
    return inside;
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

static Expr *fold_over(Runner *runner, const Expr *comprehension, const Expr *list) {
    Analysis *analysis = runner->analysis;
    Sense sense = reducer_sense(analysis, comprehension);
    if (is_operator(list, OP_CONCAT)) {
        Expr *first = fold_over(runner, comprehension, list->args.items[0]);
        Expr *second = fold_over(runner, comprehension, list->args.items[1]);
        return limited(analysis, make_better(analysis, sense, first, second), list->line);
    }
    Runner inside = enter_list(runner, comprehension->clauses.items[0].variable, list);
    for (int i = 1; i < comprehension->clauses.count; i++) {
        const Clause *clause = &comprehension->clauses.items[i];
        if (clause->kind == CLAUSE_GENERATOR) {
            refuse(analysis, clause->value->line, "one walk over a list lies inside another");
        } else if (clause->kind == CLAUSE_LET) {
            bind_let(&inside, clause->variable, clause->value);
        } else {
            Expr *guard = evaluate(&inside, clause->value, ROLE_OTHER);
            inside.guard = limited(analysis, make_both(analysis, inside.guard, guard), guard->line);
        }
    }
    Expr *term = evaluate(&inside, comprehension->args.items[0], ROLE_LEVEL);
    return make_fold(analysis, sense, inside.list, term, inside.guard);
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
        *result = *fold_over(runner, expr, expr->clauses.items[0].value);
    } else {
        Exprs args = {0};
        VEC_EACH (i, expr->args) {
            Expr *arg = substitute(runner, expr->args.items[i]);
            VEC_PUSH(analysis->arena, args, arg);
        }
        *result = *combine(analysis, expr, args);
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

static void run_for(Runner *runner, const Stmt *stmt, const Expr *list) {
    if (is_operator(list, OP_CONCAT)) {
        run_for(runner, stmt, list->args.items[0]);
        run_for(runner, stmt, list->args.items[1]);
        return;
    }
    Runner inside = enter_list(runner, stmt->variable, list);
    run_block(&inside, stmt->body);
}

static void run_block(Runner *runner, Block block) {
    VEC_EACH (i, block) {
        const Stmt *stmt = block.items[i];
        switch (stmt->kind) {
        case STMT_IF:
            run_if(runner, stmt);
            break;
        case STMT_FOR:
            run_for(runner, stmt, stmt->value);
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
