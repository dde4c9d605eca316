/* A loop may be reordered if each of its steps only ever replaces a value by a better offer from a
 * neighbour, and a better value never makes a worse offer. Every fair order of offers then climbs
 * to the same fixed point (GRAPE's assurance theorem; Fregel's lemma 7.1), and `until fix` sees
 * nothing else. This file sorts the written fields into independent problems; its parts do the
 * rest. */
#include "opt/monotone.h"

#include "opt/monotone_offers.h"
#include "opt/monotone_proof.h"
#include "opt/monotone_step.h"
#include "sema/types.h"

typedef struct {
    Analysis analysis;
    const Item *loop;
    VEC(Effect) effects;
    bool *watched; /* by field: `until` asks for its fix[] */
    bool *claimed; /* by field: it belongs to a problem */
} Sorter;

/* What the loop's one step does to fields that it compares and assigns together. */
typedef struct {
    Expr *own, *update;
    Expr *test, *full_test; /* where only the first field is compared: that, and comparing all */
} Joint;

static Variable *make_variable(pg_arena *arena, const char *name, const Type *type, int index) {
    Variable *variable = NEW(arena, Variable);
    *variable = (Variable){name, type, index};
    return variable;
}

static void note_write(const Stmt *stmt, void *context) {
    Analysis *analysis = context;
    if (stmt->kind != STMT_LOCAL && stmt->kind != STMT_REMOTE) {
        return;
    }
    const Field *field = stmt->field;
    if (!type_is_flat(field->type) || type_holds(field->type, TYPE_EDGE)) {
        refuse(analysis, stmt->line, "%s holds lists or edges", field->name);
    }
    if (analysis->written[field->index] == 0) {
        analysis->written[field->index] = stmt->line;
    }
}

static void run_items(Sorter *sorter) {
    static const char *const REASONS[] = {
        [ITEM_STOP] = "`stop` depends on when a value arrives",
        [ITEM_LET] = "a whole-graph `let` sees the values on their way",
        [ITEM_LOOP] = "the loop holds another loop",
    };
    Analysis *analysis = &sorter->analysis;
    const Items items = sorter->loop->items;
    VEC_EACH (i, items) {
        if (items.items[i]->kind != ITEM_STEP) {
            refuse(analysis, items.items[i]->line, "%s", REASONS[items.items[i]->kind]);
        }
        block_visit(items.items[i]->body, note_write, analysis);
    }
    VEC_EACH (i, items) {
        Effect effect = run_step(analysis, items.items[i]);
        VEC_PUSH(analysis->arena, sorter->effects, effect);
    }
}

static void read_until(Sorter *sorter, const Expr *condition) {
    if (condition->kind == EXPR_FIX) {
        sorter->watched[condition->field->index] = true;
    } else if (picks(condition, SENSE_LEAST)) {
        read_until(sorter, condition->args.items[0]);
        read_until(sorter, condition->args.items[1]);
    } else {
        refuse(&sorter->analysis, condition->line, "`until` asks for something other than fix[]");
    }
}

static Expr *own_value(Sorter *sorter, const Field *field) {
    Analysis *analysis = &sorter->analysis;
    return make_read(analysis, field, analysis->form->self, analysis->written[field->index]);
}

/* The update of a field that only the loop's one step writes, and only locally; else NULL. */
static Expr *sole_update(const Sorter *sorter, const Field *field) {
    const Effect *effect = &sorter->effects.items[0];
    bool sole = sorter->effects.count == 1 && effect->pushes[field->index].count == 0;
    return sole && !sorter->claimed[field->index] ? effect->updates[field->index] : NULL;
}

/* The field that takes a member of `tuple` under `condition`, and otherwise stays. */
static const Field *taker(Sorter *sorter, Expr *condition, Expr *tuple, int member) {
    Analysis *analysis = &sorter->analysis;
    VEC_EACH (i, analysis->program->fields) {
        const Field *field = analysis->program->fields.items[i];
        Expr *update = sole_update(sorter, field), *part = make_part(analysis, tuple, member);
        if (update != NULL && field->type == part->type &&
            expr_equal(update, make_choice(analysis, condition, part, own_value(sorter, field)))) {
            return field;
        }
    }
    return NULL;
}

/* Finds `if (m < (A[v], B[v])) A[v] := m.0; B[v] := m.1`, where `first` is A. */
static bool find_joint(Sorter *sorter, const Field *first, Problem *problem, Joint *joint) {
    Analysis *analysis = &sorter->analysis;
    Expr *update = sole_update(sorter, first);
    if (update == NULL || update->kind != EXPR_CHOICE || update->args.items[1]->kind != EXPR_PART) {
        return false;
    }
    Expr *condition = update->args.items[0], *lead = update->args.items[1];
    Expr *tuple = lead->args.items[0];
    if (lead->integer != 0 || find_fold(tuple) == NULL) {
        return false;
    }
    Problem found = {.sense = fold_sense(find_fold(tuple))};
    Joint made = {.own = expr_new(analysis->arena, EXPR_TUPLE, tuple->type, update)};
    for (int i = 0; i < tuple->type->count; i++) {
        const Field *field = taker(sorter, condition, tuple, i);
        if (field == NULL) {
            return false;
        }
        Expr *own = own_value(sorter, field);
        VEC_PUSH(analysis->arena, found.fields, field);
        VEC_PUSH(analysis->arena, made.own->args, own);
    }
    Operator op = found.sense == SENSE_LEAST ? OP_LESS : OP_GREATER;
    Expr *test = make_operator(analysis, op, &type_bool, lead, made.own->args.items[0]);
    if (is_fold(tuple) && contains(condition, test)) {
        made.test = test;
        made.full_test = make_operator(analysis, op, &type_bool, tuple, made.own);
        condition = replace(analysis, condition, test, made.full_test);
    }
    made.update = make_choice(analysis, condition, tuple, made.own);
    *problem = found;
    *joint = made;
    return true;
}

/* Where only the first field is compared, the first of equal offers stands, and of those that come
 * together the best. So values order by that field, by when they arrive, and by the rest. */
static void count_arrivals(Analysis *analysis, Problem *problem) {
    pg_arena *arena = analysis->arena;
    const Type *given = problem->value->type;
    const Type **members = pg_arena_zeroed(arena, (size_t)given->count + 1, sizeof *members);
    VEC_PUSH(arena, problem->fields, NULL);
    for (int i = given->count; i >= 0; i--) {
        members[i] = i == 1 ? &type_int : given->parts[i - (i > 1)];
        problem->fields.items[i] = i == 1 ? NULL : problem->fields.items[i - (i > 1)];
    }
    problem->value->type = type_tuple(given->count + 1, members);
    VEC_EACH (i, problem->flows) {
        Expr *term = problem->flows.items[i].term;
        Expr *one = expr_new(arena, EXPR_INT, &type_int, term);
        one->integer = -problem->sense;
        Expr *count = make_part(analysis, expr_variable(arena, problem->value, term), 1);
        Expr *longer = expr_new(arena, EXPR_TUPLE, problem->value->type, term);
        for (int at = 0; at <= given->count; at++) {
            Expr *member = at == 1 ? make_operator(analysis, OP_ADD, &type_int, count, one)
                                   : make_part(analysis, term, at - (at > 1));
            VEC_PUSH(arena, longer->args, member);
        }
        problem->flows.items[i].term = longer;
    }
}

static void take_update(Sorter *sorter, const Field *field, Offers *offers, Expr *update) {
    Analysis *analysis = &sorter->analysis;
    if (!find_offers(analysis, offers, update) && offers->misfit == NULL) {
        refuse(analysis, analysis->written[field->index], "%s may be given a worse value",
               field->name);
    }
}

static const Expr *first_fold(const Sorter *sorter, const Field *field) {
    const Expr *fold = NULL;
    for (int i = 0; fold == NULL && i < sorter->effects.count; i++) {
        const Effect *effect = &sorter->effects.items[i];
        Exprs pushes = effect->pushes[field->index];
        fold = pushes.count > 0 ? pushes.items[0] : find_fold(effect->updates[field->index]);
    }
    return fold;
}

static Offers offers_to_field(Sorter *sorter, const Field *field) {
    Analysis *analysis = &sorter->analysis;
    const Expr *fold = first_fold(sorter, field);
    if (fold == NULL) {
        refuse(analysis, analysis->written[field->index], "%s does not take offers from neighbours",
               field->name);
    }
    Offers offers = {.sense = fold_sense(fold), .own = own_value(sorter, field)};
    VEC_EACH (i, sorter->effects) {
        const Effect *effect = &sorter->effects.items[i];
        take_update(sorter, field, &offers, effect->updates[field->index]);
        VEC_EACH (at, effect->pushes[field->index]) {
            add_push(analysis, &offers, effect->pushes[field->index].items[at]);
        }
    }
    return offers;
}

static const Field *find_flag(Sorter *sorter, Sense sense, const Joint *joint) {
    Analysis *analysis = &sorter->analysis;
    VEC_EACH (i, analysis->program->fields) {
        const Field *field = analysis->program->fields.items[i];
        Expr *update = field->type == &type_bool ? sole_update(sorter, field) : NULL;
        if (update != NULL && joint->test != NULL) {
            update = replace(analysis, update, joint->test, joint->full_test);
        }
        if (update != NULL && signals_gain(analysis, update, sense, joint->own, joint->update)) {
            sorter->claimed[i] = true;
            return field;
        }
    }
    return NULL;
}

static void add_problem(Sorter *sorter, const Field *field) {
    Analysis *analysis = &sorter->analysis;
    Problem *problem = NEW(analysis->arena, Problem);
    Joint joint = {own_value(sorter, field), sole_update(sorter, field), NULL, NULL};
    Offers offers;
    if (find_joint(sorter, field, problem, &joint)) {
        offers = (Offers){.sense = problem->sense, .own = joint.own};
        take_update(sorter, field, &offers, joint.update);
    } else {
        offers = offers_to_field(sorter, field);
        VEC_PUSH(analysis->arena, problem->fields, field);
    }
    if (offers.misfit != NULL || offers.flows.count == 0) {
        refuse(analysis, offers.misfit != NULL ? offers.misfit->line : joint.own->line,
               "%s is not just the best of its own value and its neighbours' offers", field->name);
    }
    VEC_EACH (i, problem->fields) {
        const Field *member = problem->fields.items[i];
        sorter->claimed[member->index] = true;
        if (!sorter->watched[member->index] && (i == 0 || joint.test == NULL)) {
            refuse(analysis, sorter->loop->value->line, "the loop may end while %s still changes",
                   member->name);
        }
    }
    problem->sense = offers.sense;
    problem->flows = offers.flows;
    problem->value = make_variable(analysis->arena, "x", joint.own->type, -1);
    problem->flag = joint.update != NULL ? find_flag(sorter, offers.sense, &joint) : NULL;
    if (joint.test != NULL) {
        count_arrivals(analysis, problem);
    }
    VEC_PUSH(analysis->arena, analysis->form->problems, problem);
}

/* A flag, or a later member of a tuple, is claimed with the field that it goes with. */
static bool may_follow(Sorter *sorter, const Field *field) {
    const Expr *update = sole_update(sorter, field);
    if (update != NULL && update->kind == EXPR_CHOICE && update->args.items[1]->kind == EXPR_PART) {
        return update->args.items[1]->integer > 0;
    }
    return update != NULL && field->type == &type_bool &&
           !contains(update, own_value(sorter, field));
}

static void sort_fields(Sorter *sorter) {
    Analysis *analysis = &sorter->analysis;
    for (int pass = 0; pass < 2; pass++) {
        VEC_EACH (i, analysis->program->fields) {
            const Field *field = analysis->program->fields.items[i];
            if (analysis->written[i] != 0 && !sorter->claimed[i] &&
                (pass > 0 || !may_follow(sorter, field))) {
                add_problem(sorter, field);
            }
        }
    }
    if (analysis->form->problems.count == 0) {
        refuse(analysis, sorter->loop->line, "the loop writes no field");
    }
}

const Relaxation *monotone_analyze(pg_arena *arena, const Program *program, const Item *loop,
                                   Obstacle *why_not) {
    size_t fields = (size_t)program->fields.count;
    Relaxation *form = NEW(arena, Relaxation);
    *form = (Relaxation){.self = make_variable(arena, "v", &type_vertex, -1),
                         .other = make_variable(arena, "e.id", &type_vertex, -1),
                         .sender = make_variable(arena, "from", &type_vertex, -1),
                         .receiver = make_variable(arena, "to", &type_vertex, -1),
                         .weight = make_variable(arena, "w", &type_float, -1)};
    Sorter *sorter = NEW(arena, Sorter);
    *sorter = (Sorter){.analysis = {.arena = arena,
                                    .program = program,
                                    .form = form,
                                    .written = pg_arena_zeroed(arena, fields, sizeof(int)),
                                    .obstacle = why_not},
                       .loop = loop,
                       .watched = pg_arena_zeroed(arena, fields, sizeof(bool)),
                       .claimed = pg_arena_zeroed(arena, fields, sizeof(bool))};
    if (setjmp(sorter->analysis.give_up) != 0) {
        return NULL;
    }
    run_items(sorter);
    read_until(sorter, loop->value);
    sort_fields(sorter);
    VEC_EACH (i, sorter->analysis.form->problems) {
        prove_problem(&sorter->analysis, sorter->analysis.form->problems.items[i]);
    }
    return sorter->analysis.form;
}
