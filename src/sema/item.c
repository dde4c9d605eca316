/* Steps, stops, loops and whole-graph lets. A whole-graph name is never unbound: a loop's body runs
 * at least once, so its lets have values after it. */
#include "sema/checker.h"

static Item *add_item(Checker *checker, Items *items, ItemKind kind, const Syntax *syntax) {
    Item *item = NEW(checker->arena, Item);
    *item = (Item){.kind = kind,
                   .line = syntax->at.line,
                   .last_line = syntax->last_line,
                   .parent = checker->loop};
    VEC_PUSH(checker->arena, *items, item);
    return item;
}

Global *check_new_global(Checker *checker, const char *name, const Type *type, int line) {
    Global *global = NEW(checker->arena, Global);
    *global = (Global){name, type, checker->program->globals.count, line, .is_param = false};
    VEC_PUSH(checker->arena, checker->program->globals, global);
    return global;
}

static void define(Checker *checker, const Syntax *let, const Syntax *pattern, Expr *value,
                   Items *items) {
    bool named = pattern->kind == SYNTAX_NAME;
    Global *global = check_new_global(checker, named ? pattern->symbol->text : "tuple", value->type,
                                      let->at.line);
    Item *item = add_item(checker, items, ITEM_LET, let);
    item->global = global;
    item->value = value;
    if (named) {
        Global **bound = &check_meaning(checker, pattern->symbol)->binding.global;
        if (*bound != NULL && (*bound)->line == global->line) {
            check_refuse_twice(checker, pattern);
        }
        *bound = global;
        return;
    }
    const Type *type =
        check_pattern_fits(checker, pattern, value->type) ? value->type : &type_unknown;
    VEC_EACH (i, pattern->parts) {
        const Syntax *part = pattern->parts.items[i];
        if (syntax_is_wildcard(part)) {
            continue;
        }
        Expr *whole = build_expr(checker, EXPR_GLOBAL, type, part->at);
        whole->global = global;
        define(checker, let, part, build_part(checker, whole, i, part->at), items);
    }
}

static void check_let(Checker *checker, const Syntax *syntax, Items *items) {
    checker->defining = syntax->parts.items[0]->symbol;
    Expr *value = check_expression(checker, syntax->parts.items[1]);
    checker->defining = NULL;
    define(checker, syntax, syntax->parts.items[0], value, items);
}

static void check_step(Checker *checker, const Syntax *syntax, Items *items) {
    Item *item =
        add_item(checker, items, syntax->kind == SYNTAX_STEP ? ITEM_STEP : ITEM_STOP, syntax);
    item->index = checker->program->step_count++;
    item->variable = check_bind(checker, syntax->parts.items[0], &type_vertex, NULL, NULL);
    checker->step = item;
    checker->vertex = item->variable;
    if (item->kind == ITEM_STEP) {
        check_block(checker, &syntax->body, &item->body);
    } else {
        item->value = check_condition(checker, syntax->parts.items[1], "`where`");
        checker->program->has_stop = true;
    }
    checker->vertex = NULL;
    check_leave_scope(checker, 0);
}

static void check_loop(Checker *checker, const Syntax *syntax, Items *items) {
    Item *outer = checker->loop;
    Item *item = add_item(checker, items, ITEM_LOOP, syntax);
    item->index = checker->program->loops.count;
    VEC_PUSH(checker->arena, checker->program->loops, item);
    checker->loop = item;
    check_items(checker, &syntax->body, &item->items);
    checker->in_until = true;
    item->value = check_condition(checker, syntax->parts.items[0], "`until`");
    checker->in_until = false;
    checker->loop = outer;
}

void check_items(Checker *checker, const Syntaxes *syntaxes, Items *items) {
    VEC_EACH (i, *syntaxes) {
        const Syntax *syntax = syntaxes->items[i];
        if (syntax->kind == SYNTAX_LET) {
            check_let(checker, syntax, items);
        } else if (syntax->kind == SYNTAX_LOOP) {
            check_loop(checker, syntax, items);
        } else {
            check_step(checker, syntax, items);
        }
    }
}
