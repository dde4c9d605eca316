/* A term must rise with the sender's value, and a guard must stay open as that value improves.
 * Tuples order by their first member, so a later member may follow the value only if all before it
 * rise strictly: otherwise a tie there would let a worse value win. */
#include "opt/monotone_proof.h"

#include "opt/monotone_operands.h"

typedef enum { RISES_NOT, RISES_WEAKLY, RISES_STRICTLY } Rise;

typedef struct {
    Analysis *analysis;
    Problem *problem;
    Expr *value;
} Proof;

static bool varies(const Proof *proof, const Expr *expr) {
    return contains(expr, proof->value);
}

/* The side of a binary operation that varies. */
static Expr *varying_side(const Proof *proof, const Expr *expr) {
    return expr->args.items[varies(proof, expr->args.items[0]) ? 0 : 1];
}

static bool is_sum(const Expr *expr) {
    return is_operator(expr, OP_ADD) || is_operator(expr, OP_SUBTRACT);
}

static bool is_float_sum(const Expr *expr, void *proof) {
    return is_sum(expr) && expr->type == &type_float && varies(proof, expr);
}

static Rise weaker(Rise a, Rise b) {
    return a < b ? a : b;
}

static Rise rise(Proof *proof, Expr *term, Expr *value);

static Rise rise_of_tuple(Proof *proof, Expr *term, Expr *value) {
    Rise so_far = RISES_STRICTLY;
    bool rounded = false;
    VEC_EACH (i, term->args) {
        Expr *member = term->args.items[i];
        if (varies(proof, member) && so_far != RISES_STRICTLY) {
            return RISES_NOT;
        }
        proof->problem->exact |= rounded && varies(proof, member);
        rounded |= expr_find(member, is_float_sum, proof) != NULL;
        so_far = weaker(so_far, rise(proof, member, make_part(proof->analysis, value, i)));
    }
    return so_far;
}

/* A float sum counts as strict here; whoever relies on that sets `exact`. */
static Rise rise(Proof *proof, Expr *term, Expr *value) {
    Expr **args = term->args.items;
    if (!varies(proof, term) || expr_equal(term, value)) {
        return varies(proof, term) ? RISES_STRICTLY : RISES_WEAKLY;
    }
    if (term->kind == EXPR_TUPLE && term->type == value->type) {
        return rise_of_tuple(proof, term, value);
    }
    if (is_sum(term)) {
        return rise(proof, varying_side(proof, term), value);
    }
    if (is_operator(term, OP_MULTIPLY) || (term->kind == EXPR_CAST && term->type == &type_float)) {
        return weaker(RISES_WEAKLY, rise(proof, varying_side(proof, term), value));
    }
    if (picks(term, SENSE_LEAST) || picks(term, SENSE_GREATEST)) {
        return weaker(RISES_WEAKLY,
                      weaker(rise(proof, args[0], value), rise(proof, args[1], value)));
    }
    if (term->kind == EXPR_CHOICE && !varies(proof, args[0])) {
        return weaker(rise(proof, args[1], value), rise(proof, args[2], value));
    }
    return RISES_NOT;
}

/* With the value, or with the member that decides its order first. */
static bool rises_with_lead(Proof *proof, Expr *expr) {
    for (Expr *lead = proof->value;; lead = make_part(proof->analysis, lead, 0)) {
        if (rise(proof, expr, lead) != RISES_NOT) {
            return true;
        }
        if (lead->type->kind != TYPE_TUPLE) {
            return false;
        }
    }
}

static bool stays_open(Proof *proof, Expr *guard) {
    Sense sense = proof->problem->sense;
    Expr **args = guard->args.items, *better = NULL, *limit = NULL;
    if (!varies(proof, guard)) {
        return true;
    }
    if (picks(guard, SENSE_LEAST) || picks(guard, SENSE_GREATEST)) {
        return stays_open(proof, args[0]) && stays_open(proof, args[1]);
    }
    if (as_ranking(guard, sense, &better, &limit)) {
        return !varies(proof, limit) && rises_with_lead(proof, better);
    }
    if (is_operator(guard, OP_EQUAL) || is_operator(guard, OP_UNEQUAL)) {
        return is_best(args[1], guard->op == OP_EQUAL ? sense : opposite(sense)) &&
               rises_with_lead(proof, args[0]);
    }
    return rises_with_lead(proof,
                           sense == SENSE_GREATEST ? guard : make_negation(proof->analysis, guard));
}

/* Whether a term that rises is the worst value wherever `value` is. */
static bool absorbs(Proof *proof, Expr *term) {
    Sense sense = proof->problem->sense;
    Expr **args = term->args.items;
    if (!varies(proof, term)) {
        return is_best(term, opposite(sense));
    }
    if (picks(term, opposite(sense))) {
        return absorbs(proof, args[0]) || absorbs(proof, args[1]);
    }
    if (is_sum(term) || is_operator(term, OP_MULTIPLY)) {
        return absorbs(proof, varying_side(proof, term));
    }
    for (int i = term->kind == EXPR_CHOICE; i < term->args.count; i++) {
        if (!absorbs(proof, args[i])) {
            return false;
        }
    }
    return true;
}

/* Whether a term that rises only shifts the value. A tuple may end in members that are fixed. */
static bool only_shifts(Proof *proof, Expr *term) {
    if (is_sum(term) && varies(proof, term)) {
        return only_shifts(proof, varying_side(proof, term));
    }
    if (term->kind == EXPR_CHOICE) {
        return only_shifts(proof, term->args.items[1]) && only_shifts(proof, term->args.items[2]);
    }
    if (term->kind != EXPR_TUPLE) {
        return varies(proof, term) && (term->kind == EXPR_VARIABLE || term->kind == EXPR_PART);
    }
    VEC_EACH (i, term->args) {
        Expr *member = term->args.items[i];
        if ((i == 0 || varies(proof, member)) && !only_shifts(proof, member)) {
            return false;
        }
    }
    return true;
}

/* Names the two ends of the edge by their roles, and the sender's fields as the value. */
static Expr *cast_roles(Proof *proof, const Flow *flow, Expr *expr) {
    Analysis *analysis = proof->analysis;
    const Relaxation *form = analysis->form;
    const Problem *problem = proof->problem;
    Expr *sender = expr_variable(analysis->arena, form->sender, expr);
    Expr *receiver = expr_variable(analysis->arena, form->receiver, expr);
    expr = replace(analysis, expr, expr_variable(analysis->arena, form->self, expr),
                   flow->pulled ? receiver : sender);
    expr = replace(analysis, expr, expr_variable(analysis->arena, form->other, expr),
                   flow->pulled ? sender : receiver);
    VEC_EACH (i, problem->fields) {
        if (problem->fields.items[i] != NULL) {
            expr = replace(
                analysis, expr, make_read(analysis, problem->fields.items[i], form->sender, 0),
                problem->fields.count > 1 ? make_part(analysis, proof->value, i) : proof->value);
        }
    }
    return expr;
}

/* Whether the guard shuts out only offers that would be turned down anyway. */
static bool is_idle(Proof *proof, Expr *guard, Expr *term) {
    Analysis *analysis = proof->analysis;
    const Problem *problem = proof->problem;
    if (problem->fields.count > 1) {
        return false;
    }
    Expr *held = make_read(analysis, problem->fields.items[0], analysis->form->receiver, 0);
    Expr *a = NULL, *b = NULL;
    if (is_operator(guard, OP_UNEQUAL)) {
        bool swapped = expr_equal(guard->args.items[0], held);
        a = guard->args.items[swapped];
        b = guard->args.items[!swapped];
    } else if (!as_ranking(guard, problem->sense, &a, &b)) {
        return held->type == &type_bool && says_worst(guard, held, problem->sense);
    }
    if (is_best(b, opposite(problem->sense))) {
        return expr_equal(a, term) || (expr_equal(a, proof->value) && absorbs(proof, term));
    }
    return expr_equal(a, term) && expr_equal(b, held);
}

static bool reads_changing(const Expr *expr, void *analysis) {
    return expr->kind == EXPR_READ && is_changing(analysis, expr);
}

static void expect_value_only(Proof *proof, const Expr *expr) {
    Analysis *analysis = proof->analysis;
    const Expr *read = expr_find(expr, reads_changing, analysis);
    if (find_fold(expr) != NULL) {
        refuse(analysis, find_fold(expr)->line, "an offer depends on another reduction");
    }
    if (read != NULL) {
        bool at_sender = is_variable(read->args.items[0], analysis->form->sender);
        refuse(analysis, read->line, "an offer depends on the %s's %s, which the loop changes",
               at_sender ? "sender" : "receiver", read->field->name);
    }
}

/* Takes the guard into the term, where it says that a bool value is the best. */
static bool merge_guard(Proof *proof, Flow *flow, Expr *guard) {
    Sense sense = proof->problem->sense;
    bool merges =
        proof->value->type == &type_bool && says_worst(guard, proof->value, opposite(sense));
    if (merges) {
        flow->term = make_better(proof->analysis, opposite(sense), flow->term, proof->value);
    }
    return merges;
}

/* Returns whether only flagged vertices take part. */
static bool prove_flow(Proof *proof, Flow *flow) {
    static const pg_direction REVERSE[PG_DIRECTIONS] = {PG_NBR, PG_OUT, PG_IN};
    Analysis *analysis = proof->analysis;
    const Field *flag = proof->problem->flag;
    flow->along = flow->pulled ? REVERSE[flow->along] : flow->along;
    flow->term = cast_roles(proof, flow, flow->term);
    expect_value_only(proof, flow->term);
    if (rise(proof, flow->term, proof->value) == RISES_NOT) {
        refuse(analysis, flow->term->line, "a better value may make a worse offer");
    }
    bool gated = false;
    Exprs guards = {0};
    VEC_EACH (i, flow->guards) {
        Expr *guard = cast_roles(proof, flow, flow->guards.items[i]);
        if (flag != NULL &&
            expr_equal(guard, make_read(analysis, flag, analysis->form->sender, 0))) {
            gated = true;
        } else if (!is_idle(proof, guard, flow->term) && !merge_guard(proof, flow, guard)) {
            expect_value_only(proof, guard);
            if (!stays_open(proof, guard)) {
                refuse(analysis, guard->line, "the condition may shut out a better value");
            }
            VEC_PUSH(analysis->arena, guards, guard);
        }
    }
    flow->guards = guards;
    return gated;
}

static bool is_bare_copy(const Proof *proof, const Flow *flow) {
    return flow->guards.count == 0 && expr_equal(flow->term, proof->value);
}

/* Copying along In and along Out is copying along Nbr. Stopped vertices tell a push from a pull. */
static void merge_directions(Proof *proof) {
    Flows *flows = &proof->problem->flows;
    if (flows->count != 2) {
        return;
    }
    Flow *a = &flows->items[0], *b = &flows->items[1];
    if (is_bare_copy(proof, a) && is_bare_copy(proof, b) && a->along != b->along &&
        a->pulled == b->pulled) {
        a->along = PG_NBR;
        flows->count = 1;
    }
}

static Shape shape_of(const Proof *proof) {
    const Problem *problem = proof->problem;
    const Flow *flow = &problem->flows.items[0];
    Expr *term = flow->term;
    if (problem->flows.count > 1 || flow->guards.count > 0 || term->type->kind > TYPE_FLOAT) {
        return SHAPE_ANY;
    }
    if (is_bare_copy(proof, flow)) {
        return SHAPE_COPY;
    }
    if (problem->sense != SENSE_LEAST || !is_operator(term, OP_ADD) ||
        !expr_equal(varying_side(proof, term), proof->value)) {
        return SHAPE_ANY;
    }
    const Expr *addend = term->args.items[varies(proof, term->args.items[0])];
    bool plain = is_plain_operand(proof->analysis->form, addend);
    int addends = 0;
    VEC_EACH (i, problem->operands) {
        const Operand *operand = &problem->operands.items[i];
        bool same = operand->role == ROLE_ADDEND && expr_equal(operand->value, addend);
        addends += same;
        plain &= same || operand->changing == NULL;
    }
    return plain && addends > 0 ? SHAPE_SUM : SHAPE_ANY;
}

static bool reads_field(const Expr *expr, void *field) {
    return expr->kind == EXPR_READ && expr->field == field;
}

/* Whether the arithmetic is on the problem's values, or on values of no problem at all. */
static bool concerns(const Proof *proof, const Operand *operand) {
    bool found = expr_find(operand->changing, reads_changing, proof->analysis) == NULL;
    VEC_EACH (i, proof->problem->fields) {
        void *field = (void *)proof->problem->fields.items[i];
        found |= expr_find(operand->changing, reads_field, field) != NULL;
    }
    return found;
}

/* Levels matter only to arithmetic. */
static void take_operands(Proof *proof) {
    Analysis *analysis = proof->analysis;
    Problem *problem = proof->problem;
    const Operand *sum = NULL, *product = NULL;
    VEC_EACH (i, analysis->operands) {
        const Operand *operand = &analysis->operands.items[i];
        if (operand->changing != NULL && concerns(proof, operand)) {
            *(operand->role == ROLE_FACTOR ? &product : &sum) = operand;
            VEC_PUSH(analysis->arena, problem->operands, *operand);
        }
    }
    if (product != NULL && (sum != NULL || problem->sense == SENSE_LEAST)) {
        refuse(analysis, product->value->line,
               "only a maximum of plain products is known to settle in any order");
    }
    problem->int_sums = sum != NULL ? analysis->int_sums : 0;
    problem->float_sums = sum != NULL ? analysis->float_sums : 0;
    VEC_EACH (i, analysis->operands) {
        Operand operand = analysis->operands.items[i];
        if (sum == NULL && product == NULL) {
            operand.role = ROLE_OTHER;
        }
        if (operand.changing == NULL &&
            (operand.role == ROLE_LEVEL || expr_may_fault(operand.value))) {
            VEC_PUSH(analysis->arena, problem->operands, operand);
        }
    }
}

void prove_problem(Analysis *analysis, Problem *problem) {
    Proof proof = {analysis, problem, expr_variable(analysis->arena, problem->value, &(Expr){0})};
    problem->absorbs = problem->additive = true;
    VEC_EACH (i, problem->flows) {
        Flow *flow = &problem->flows.items[i];
        bool gated = prove_flow(&proof, flow);
        if (i > 0 && gated != problem->gated) {
            refuse(analysis, flow->term->line, "only some of the offers wait for %s",
                   problem->flag->name);
        }
        problem->gated = gated;
        problem->absorbs &= absorbs(&proof, flow->term);
        problem->additive &= only_shifts(&proof, flow->term);
    }
    merge_directions(&proof);
    take_operands(&proof);
    problem->shape = shape_of(&proof);
}
