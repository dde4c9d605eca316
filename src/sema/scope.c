/* Each symbol holds its current binding, and a log of what was shadowed restores the outer ones on
 * leaving a scope. So looking a name up costs the same however many there are. */
#include "sema/checker.h"

#include <ctype.h>

Meaning *check_meaning(const Checker *checker, const Symbol *symbol) {
    return &checker->meanings[symbol->index];
}

Variable *check_new_variable(Checker *checker, const char *name, const Type *type) {
    Variable *variable = NEW(checker->arena, Variable);
    *variable = (Variable){name, type, checker->origins.count};
    VEC_PUSH(checker->arena, checker->origins, (Origin){.variable = variable});
    return variable;
}

bool check_pattern_fits(Checker *checker, const Syntax *pattern, const Type *type) {
    int width = type == &type_edge ? 2 : type->kind == TYPE_TUPLE ? type->count : 1;
    if (type != &type_unknown && width != pattern->parts.count) {
        check_error(checker, pattern->at,
                    "this pattern has %d parts, but the value is %s; name each of its members",
                    pattern->parts.count, type_name(type));
        return false;
    }
    return true;
}

bool syntax_is_wildcard(const Syntax *pattern) {
    return pattern->kind == SYNTAX_NAME && strcmp(pattern->symbol->text, "_") == 0;
}

void check_refuse_twice(Checker *checker, const Syntax *name) {
    check_error(checker, name->at, "`%s` is twice in this pattern; write `_` for an unused part",
                name->symbol->text);
}

/* `first` is the index of the pattern's first variable. */
static void bind_name(Checker *checker, const Syntax *name, Variable *variable, int first) {
    Binding *binding = &check_meaning(checker, name->symbol)->binding;
    if (binding->variable != NULL && binding->variable->index >= first) {
        check_refuse_twice(checker, name);
    }
    VEC_PUSH(checker->arena, checker->shadowed, (Shadowed){name->symbol, *binding});
    binding->variable = variable;
}

static Variable *new_for_pattern(Checker *checker, const Syntax *pattern, const Type *type,
                                 const Expr *definition) {
    const char *name = pattern->kind == SYNTAX_NAME ? pattern->symbol->text : "tuple";
    Variable *variable = check_new_variable(checker, name, type);
    checker->origins.items[variable->index].definition = definition;
    return variable;
}

static void bind_parts(Checker *checker, const Syntax *pattern, Variable *whole, Clauses *clauses,
                       int first) {
    if (pattern->kind == SYNTAX_NAME) {
        bind_name(checker, pattern, whole, first);
        return;
    }
    bool fits = check_pattern_fits(checker, pattern, whole->type);
    VEC_EACH (i, pattern->parts) {
        const Syntax *part = pattern->parts.items[i];
        if (syntax_is_wildcard(part)) {
            continue;
        }
        Expr *value =
            fits ? build_variable(checker, whole, part->at) : build_unknown(checker, part->at);
        value = build_part(checker, value, i, part->at);
        Variable *variable = new_for_pattern(checker, part, value->type, value);
        VEC_PUSH(checker->arena, *clauses, (Clause){CLAUSE_LET, variable, value});
        bind_parts(checker, part, variable, clauses, first);
    }
}

Variable *check_bind(Checker *checker, const Syntax *pattern, const Type *type,
                     const Expr *definition, Clauses *clauses) {
    Variable *variable = new_for_pattern(checker, pattern, type, definition);
    bind_parts(checker, pattern, variable, clauses, variable->index);
    return variable;
}

void check_leave_scope(Checker *checker, int mark) {
    while (checker->shadowed.count > mark) {
        const Shadowed *outer = &checker->shadowed.items[--checker->shadowed.count];
        check_meaning(checker, outer->symbol)->binding = outer->binding;
    }
}

Nearest check_nearest(const Checker *checker, const Symbol *sought) {
    static const char *const NAMES[] = {"iteration", "true", "false", "inf",
                                        "Id",        "Nbr",  "In",    "Out"};
    Nearest nearest = {.sought = sought->text};
    if (!check_is_reporting(checker)) {
        return nearest;
    }
    bool upper = isupper((unsigned char)sought->text[0]);
    VEC_EACH (i, checker->tree->symbols) {
        const Meaning *meaning = &checker->meanings[i];
        const char *text = checker->tree->symbols.items[i]->text;
        bool named = meaning->binding.variable != NULL || meaning->binding.global != NULL;
        bool other_case = upper ? named : meaning->field != NULL;
        if ((upper ? meaning->field != NULL : named) ||
            (other_case && strcasecmp(text, sought->text) == 0)) {
            nearest_offer(&nearest, text);
        }
    }
    for (size_t i = 0; i < sizeof NAMES / sizeof NAMES[0]; i++) {
        if (upper == (bool)isupper(NAMES[i][0]) || strcasecmp(NAMES[i], sought->text) == 0) {
            nearest_offer(&nearest, NAMES[i]);
        }
    }
    return nearest;
}

static Expr *check_global(Checker *checker, const Syntax *name, const Global *global) {
    if (name->symbol == checker->defining && checker->loop != NULL &&
        global->line < checker->loop->line) {
        return check_error(checker, name->at,
                           "a `let` does not accumulate: this `%s` is the one from before the "
                           "loop, every time; use `iteration`, a field, or another name",
                           global->name);
    }
    Expr *expr = build_expr(checker, EXPR_GLOBAL, global->type, name->at);
    expr->global = global;
    return expr;
}

static Expr *check_iteration(Checker *checker, Position at) {
    if (checker->loop == NULL) {
        return check_error(checker, at, "there is no loop here; `iteration` counts inside `do`");
    }
    Expr *expr = build_expr(checker, EXPR_ITERATION, &type_int, at);
    expr->loop = checker->loop;
    return expr;
}

Expr *check_name(Checker *checker, const Syntax *name) {
    Binding binding = check_meaning(checker, name->symbol)->binding;
    if (binding.variable != NULL) {
        return binding.variable->index < checker->aggregate_start
                   ? check_carry_in(checker, binding.variable, name->at)
                   : build_variable(checker, binding.variable, name->at);
    }
    if (binding.global != NULL) {
        return check_global(checker, name, binding.global);
    }
    if (strcmp(name->symbol->text, "iteration") == 0) {
        return check_iteration(checker, name->at);
    }
    Nearest nearest = check_nearest(checker, name->symbol);
    return check_unknown(checker, name, "is not defined here", &nearest,
                         "define it earlier, with `let` or `param`");
}

/* Where no name is near, the program's own fields are the best suggestion. */
static const char *remedy_for_field(Checker *checker) {
    enum { MOST_LISTED = 6 };
    const Program *program = checker->program;
    const char *remedy = "write it in a step or declare it as an `input`";
    for (int i = 0; i < MOST_LISTED && EDGE_LIST_FIELDS + i < program->fields.count; i++) {
        remedy = pg_arena_printf(checker->arena, "%s%s`%s`", remedy, i == 0 ? ", or use " : " or ",
                                 program->fields.items[EDGE_LIST_FIELDS + i]->name);
    }
    return remedy;
}

Field *check_field(Checker *checker, const Syntax *name) {
    Field *field = check_meaning(checker, name->symbol)->field;
    if (field != NULL) {
        return field;
    }
    if (syntax_is_field(name, "V")) {
        check_error(checker, name->at,
                    "`V` is not a value or a field; write size(V), or make `v <- V` the first "
                    "generator of a comprehension");
    } else if (syntax_is_field(name, "Id")) {
        check_error(checker, name->at, "`Id` can only be read, as Id[v]; use a field of your own");
    } else {
        Nearest nearest = check_nearest(checker, name->symbol);
        check_unknown(checker, name, "is never written", &nearest, remedy_for_field(checker));
    }
    return NULL;
}
