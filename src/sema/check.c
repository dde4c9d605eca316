/* Types are inferred by checking the program again and again.
 *
 * Every field starts as unknown, and each write widens it (sema/lattice.h). Rounds are silent and
 * thrown away until one widens nothing. Then a last round, with the same types, reports errors and
 * builds the tree that is kept. So one body of rules both infers and checks. */
#include "sema/check.h"

#include "base/limits.h"
#include "sema/checker.h"

#include <stdlib.h>

/* The members from `program` on are zero. */
static void check_round(Checker *checker) {
    checker->program = NEW(checker->arena, Program);
    checker->meanings =
        pg_arena_zeroed(checker->arena, (size_t)checker->tree->symbols.count, sizeof(Meaning));
    checker->aggregate_start = -1;
    check_declarations(checker);
    check_items(checker, &checker->tree->items, &checker->program->items);
    check_outputs(checker);
}

/* False, after an error, if the types do not settle. */
static bool infer(Checker *start, Diagnostics *diagnostics) {
    for (int round = 1;; round++) {
        pg_arena scratch = {0};
        Checker checker = *start;
        checker.arena = &scratch;
        check_round(&checker);
        pg_arena_free(&scratch);
        if (checker.widened == NULL && start->closing) {
            return true;
        }
        start->closing |= checker.widened == NULL;
        if (round >= MAX_INFERENCE_ROUNDS && checker.widened != NULL) {
            diagnose(diagnostics, (Position){start->inferred[checker.widened->index].line, 1},
                     "the type of `%s` is not settled after %d passes; write each field before "
                     "the steps that read it",
                     checker.widened->text, MAX_INFERENCE_ROUNDS);
            return false;
        }
    }
}

/* Whether the value before the first write is defined: only an empty list may hide an unknown. */
static bool has_default(const Type *type) {
    bool has = type != &type_unknown;
    for (int i = 0; has && type->kind == TYPE_TUPLE && i < type->count; i++) {
        has = has_default(type->parts[i]);
    }
    return has;
}

static void refuse_unknown_types(Checker *checker) {
    VEC_EACH (i, checker->tree->symbols) {
        const Meaning *meaning = &checker->meanings[i];
        const char *name = checker->tree->symbols.items[i]->text;
        if (meaning->field != NULL && !has_default(meaning->field->type)) {
            check_error(checker, meaning->declared,
                        "no write shows what type `%s` has; write a first value to it", name);
        } else if (meaning->is_untyped_param &&
                   type_mentions(checker->inferred[i].type, &type_unknown)) {
            check_error(checker, meaning->declared,
                        "no use shows what type `%s` has; declare one, as in: param %s: int", name,
                        name);
        }
    }
}

static int compare_places(const void *a, const void *b) {
    const Expr *first = *(const Expr *const *)a;
    const Expr *second = *(const Expr *const *)b;
    return first->line != second->line ? first->line - second->line
                                       : first->column - second->column;
}

static void number_randoms(Exprs *randoms) {
    if (randoms->count > 0) {
        qsort(randoms->items, (size_t)randoms->count, sizeof(Expr *), compare_places);
    }
    VEC_EACH (i, *randoms) {
        randoms->items[i]->integer = i;
    }
}

static void settle_types(Checker *checker) {
    Program *program = checker->program;
    VEC_EACH (i, checker->exprs) {
        checker->exprs.items[i]->type = type_settle(checker->exprs.items[i]->type);
    }
    VEC_EACH (i, checker->origins) {
        Variable *variable = checker->origins.items[i].variable;
        variable->type = type_settle(variable->type);
    }
    VEC_EACH (i, program->fields) {
        program->fields.items[i]->type = type_settle(program->fields.items[i]->type);
    }
    VEC_EACH (i, program->globals) {
        program->globals.items[i]->type = type_settle(program->globals.items[i]->type);
    }
}

static void describe(Program *program, const SyntaxTree *tree, const Diagnostics *diagnostics) {
    const char *slash = strrchr(diagnostics->path, '/');
    program->file = slash != NULL ? slash + 1 : diagnostics->path;
    const char *dot = strrchr(program->file, '.');
    size_t stem =
        dot != NULL && dot != program->file ? (size_t)(dot - program->file) : strlen(program->file);
    program->name = pg_arena_printf(diagnostics->arena, "%.*s", (int)stem, program->file);
    program->about = tree->about;
    program->fingerprint = tree->fingerprint;
    VEC_EACH (i, diagnostics->lines) {
        VEC_PUSH(diagnostics->arena, program->lines, diagnostics->lines.items[i]);
    }
}

Program *check_source(pg_arena *arena, const char *path, const char *text, size_t size,
                      Diagnostics *diagnostics) {
    *diagnostics = (Diagnostics){.arena = arena, .path = pg_arena_printf(arena, "%s", path)};
    const SyntaxTree *tree = parse_source(diagnostics, text, size);
    if (tree == NULL) {
        return NULL;
    }
    Checker checker = {.arena = arena, .tree = tree};
    checker.inferred = pg_arena_zeroed(arena, (size_t)tree->symbols.count, sizeof(Inferred));
    VEC_EACH (i, tree->symbols) {
        checker.inferred[i].type = &type_unknown;
    }
    if (!infer(&checker, diagnostics)) {
        return NULL;
    }
    checker.diagnostics = diagnostics;
    check_round(&checker);
    if (diagnostics->count == 0) {
        refuse_unknown_types(&checker);
    }
    if (diagnostics->count > 0) {
        return NULL;
    }
    settle_types(&checker);
    number_randoms(&checker.randoms);
    checker.program->variable_count = checker.origins.count;
    describe(checker.program, tree, diagnostics);
    return checker.program;
}
