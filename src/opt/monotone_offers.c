/* The update is taken apart from the outside in. Conditions that hold no fold become guards of the
 * flows beneath them, and what is done to a fold's result is done to its terms instead: that is the
 * same for an operation that keeps order and leaves the worst value as it is. */
#include "opt/monotone_offers.h"

static bool offers_of(Analysis *analysis, Offers *offers, Expr *expr, Expr *guard);

static bool misfits(Offers *offers, const Expr *expr) {
    offers->misfit = offers->misfit != NULL ? offers->misfit : expr;
    return false;
}

static void add_flow(Analysis *analysis, Offers *offers, const Expr *fold, Expr *guard,
                     bool pulled) {
    Flow flow = {
        .along = (pg_direction)fold->integer, .pulled = pulled, .term = fold->args.items[0]};
    split_conjuncts(analysis, make_both(analysis, guard, fold->args.items[1]), &flow.guards);
    if (fold_sense(fold) != offers->sense) {
        misfits(offers, fold);
    }
    VEC_PUSH(analysis->arena, offers->flows, flow);
}

void add_push(Analysis *analysis, Offers *offers, const Expr *push) {
    add_flow(analysis, offers, push, make_bool(analysis, true, push), false);
}

/* Whether `test` compares `candidate` with something that holds no fold, and passes if better. */
static bool as_limit(Expr *test, const Offers *offers, Expr **candidate, Expr **limit) {
    if (is_operator(test, OP_UNEQUAL)) {
        bool left = find_fold(test->args.items[0]) != NULL;
        *candidate = test->args.items[left ? 0 : 1];
        *limit = test->args.items[left ? 1 : 0];
        return is_best(*limit, opposite(offers->sense)) || expr_equal(*limit, offers->own);
    }
    return as_ranking(test, offers->sense, candidate, limit) && find_fold(*limit) == NULL;
}

/* Whether the expression picks between `own` and `candidate`. */
static bool is_contest(const Offers *offers, const Expr *expr, const Expr *candidate) {
    Expr **args = expr->args.items;
    return picks(expr, offers->sense) &&
           ((expr_equal(args[0], offers->own) && expr_equal(args[1], candidate)) ||
            (expr_equal(args[1], offers->own) && expr_equal(args[0], candidate)));
}

/* `tests ? taken : own`, where each test sets a limit to one candidate. */
static bool offers_if_good(Analysis *analysis, Offers *offers, Exprs tests, Expr *taken,
                           Expr *guard) {
    Expr *candidate = NULL, *limit = NULL;
    if (!as_limit(tests.items[0], offers, &candidate, &limit)) {
        return misfits(offers, tests.items[0]);
    }
    int first = offers->flows.count;
    bool keeps = offers_of(analysis, offers, candidate, guard);
    bool safe = keeps || is_contest(offers, taken, candidate);
    VEC_EACH (i, tests) {
        Expr *test = tests.items[i], *tested = NULL;
        if (!as_limit(test, offers, &tested, &limit) || !expr_equal(tested, candidate)) {
            return misfits(offers, test);
        }
        bool against_own = expr_equal(limit, offers->own);
        safe |= against_own && test->op != OP_UNEQUAL;
        for (int at = first; !against_own && at < offers->flows.count; at++) {
            Flow *flow = &offers->flows.items[at];
            split_conjuncts(analysis, replace(analysis, test, candidate, flow->term),
                            &flow->guards);
        }
    }
    bool fits = expr_equal(taken, candidate) || is_contest(offers, taken, candidate);
    return (safe && fits) || misfits(offers, fits ? tests.items[0] : taken);
}

/* Whether one conjunct says that the vertex has nothing to lose. */
static bool has_nothing(Analysis *analysis, const Offers *offers, Expr *condition) {
    Exprs conjuncts = {0};
    split_conjuncts(analysis, condition, &conjuncts);
    VEC_EACH (i, conjuncts) {
        if (says_worst(conjuncts.items[i], offers->own, offers->sense)) {
            return true;
        }
    }
    return false;
}

static bool offers_of_arm(Analysis *analysis, Offers *offers, Expr *condition, Expr *arm,
                          Expr *guard) {
    bool keeps = offers_of(analysis, offers, arm, make_both(analysis, guard, condition));
    return keeps || has_nothing(analysis, offers, condition);
}

static bool offers_of_choice(Analysis *analysis, Offers *offers, Expr *choice, Expr *guard) {
    Expr *condition = choice->args.items[0], *a = choice->args.items[1], *b = choice->args.items[2];
    if (find_fold(condition) == NULL) {
        bool first = offers_of_arm(analysis, offers, condition, a, guard);
        return offers_of_arm(analysis, offers, make_negation(analysis, condition), b, guard) &&
               first;
    }
    bool swapped = expr_equal(a, offers->own);
    if (!swapped && !expr_equal(b, offers->own)) {
        return misfits(offers, choice);
    }
    Exprs conjuncts = {0}, tests = {0};
    split_conjuncts(analysis, swapped ? make_negation(analysis, condition) : condition, &conjuncts);
    VEC_EACH (i, conjuncts) {
        if (find_fold(conjuncts.items[i]) != NULL) {
            VEC_PUSH(analysis->arena, tests, conjuncts.items[i]);
        } else {
            guard = make_both(analysis, guard, conjuncts.items[i]);
        }
    }
    offers->keepings++;
    return tests.count > 0 ? offers_if_good(analysis, offers, tests, swapped ? b : a, guard)
                           : misfits(offers, choice);
}

/* An operation on one operand that holds folds, and perhaps another that does not. */
static bool offers_through(Analysis *analysis, Offers *offers, Expr *expr, Expr *guard) {
    int inner = find_fold(expr->args.items[0]) != NULL ? 0 : 1;
    Expr *rest = expr->args.count > 1 ? expr->args.items[1 - inner] : NULL;
    if (find_fold(rest) != NULL) {
        return misfits(offers, expr);
    }
    if (expr->type == &type_bool) {
        Expr *open = offers->sense == SENSE_GREATEST ? rest : make_negation(analysis, rest);
        offers_of(analysis, offers, expr->args.items[inner], make_both(analysis, guard, open));
        return false;
    }
    int first = offers->flows.count, keepings = offers->keepings;
    offers_of(analysis, offers, expr->args.items[inner], guard);
    for (int i = first; i < offers->flows.count; i++) {
        Expr *args[2] = {rest, rest};
        args[inner] = offers->flows.items[i].term;
        Exprs parts = {0};
        VEC_EACH (at, expr->args) {
            VEC_PUSH(analysis->arena, parts, args[at]);
        }
        offers->flows.items[i].term = rebuild(analysis, expr, parts);
    }
    return offers->keepings != keepings && misfits(offers, expr);
}

static bool offers_of(Analysis *analysis, Offers *offers, Expr *expr, Expr *guard) {
    if (expr_equal(expr, offers->own)) {
        offers->keepings++;
        return true;
    }
    if (is_best(expr, opposite(offers->sense))) {
        return false;
    }
    if (is_fold(expr)) {
        add_flow(analysis, offers, expr, guard, true);
        return false;
    }
    if (picks(expr, offers->sense)) {
        bool first = offers_of(analysis, offers, expr->args.items[0], guard);
        return offers_of(analysis, offers, expr->args.items[1], guard) || first;
    }
    if (expr->kind == EXPR_CHOICE) {
        return offers_of_choice(analysis, offers, expr, guard);
    }
    bool keeps_worst = is_operator(expr, OP_ADD) || is_operator(expr, OP_SUBTRACT) ||
                       is_operator(expr, OP_MULTIPLY) || picks(expr, opposite(offers->sense)) ||
                       (expr->kind == EXPR_CAST && expr->type == &type_float);
    return keeps_worst && find_fold(expr) != NULL ? offers_through(analysis, offers, expr, guard)
                                                  : misfits(offers, expr);
}

bool find_offers(Analysis *analysis, Offers *offers, Expr *update) {
    return offers_of(analysis, offers, update, make_bool(analysis, true, update));
}

/* Apart from those that only say that the vertex could gain. */
static bool guards_among(const Offers *offers, Exprs some, Exprs all) {
    VEC_EACH (i, some) {
        bool found = some.items[i]->type == offers->own->type &&
                     says_worst(some.items[i], offers->own, offers->sense);
        VEC_EACH (at, all) {
            found |= expr_equal(some.items[i], all.items[at]);
        }
        if (!found) {
            return false;
        }
    }
    return true;
}

static bool same_offers(const Offers *a, const Offers *b) {
    bool same = a->misfit == NULL && b->misfit == NULL && a->flows.count == b->flows.count;
    for (int i = 0; same && i < a->flows.count; i++) {
        const Flow *x = &a->flows.items[i], *y = &b->flows.items[i];
        same = x->along == y->along && expr_equal(x->term, y->term) &&
               guards_among(a, x->guards, y->guards) && guards_among(a, y->guards, x->guards);
    }
    return same;
}

/* The value that is strictly better than `own` wherever `test` holds; NULL if none is known. */
static Expr *gain_under(Analysis *analysis, const Offers *offers, Expr *test) {
    Expr *candidate = NULL, *limit = NULL;
    if (offers->own->type == &type_bool && says_worst(test, offers->own, offers->sense)) {
        return make_bool(analysis, offers->sense == SENSE_GREATEST, test);
    }
    bool strict = as_limit(test, offers, &candidate, &limit) && test->op != OP_AT_MOST;
    return strict && expr_equal(limit, offers->own) ? candidate : NULL;
}

/* The condition is right if taking a strict gain under it makes the same offers as the update. */
bool signals_gain(Analysis *analysis, Expr *condition, Sense sense, Expr *own, Expr *update) {
    Offers given = {.sense = sense, .own = own}, implied = given;
    Exprs conjuncts = {0};
    split_conjuncts(analysis, condition, &conjuncts);
    VEC_EACH (i, conjuncts) {
        Expr *gain = gain_under(analysis, &given, conjuncts.items[i]);
        if (gain != NULL) {
            return find_offers(analysis, &implied, make_choice(analysis, condition, gain, own)) &&
                   find_offers(analysis, &given, update) && same_offers(&given, &implied);
        }
    }
    return false;
}
