/* A cell is the value itself where that is enough, an accumulator of value/reduce.h where the order
 * of terms could otherwise show, and a pg_builder where all terms are kept. */
#include "codegen/printers.h"

#include "sema/types.h"

static bool is_small(const Expr *term) {
    enum { SMALL = 1 << 10 };
    if (term->kind == EXPR_CHOICE) {
        return is_small(term->args.items[1]) && is_small(term->args.items[2]);
    }
    return term->kind == EXPR_INT && term->integer >= -SMALL && term->integer <= SMALL;
}

Fold fold_of_comprehension(const Expr *comprehension, const char *arena) {
    static const FoldKind KINDS[] = {
        [REDUCE_NONE] = FOLD_LIST, [REDUCE_MINIMUM] = FOLD_MIN,     [REDUCE_MAXIMUM] = FOLD_MAX,
        [REDUCE_SUM] = FOLD_SUM,   [REDUCE_PRODUCT] = FOLD_PRODUCT, [REDUCE_AND] = FOLD_AND,
        [REDUCE_OR] = FOLD_OR,     [REDUCE_MODE] = FOLD_MODE};
    const Expr *term = comprehension->args.items[0];
    FoldKind kind = KINDS[comprehension->reducer];
    return (Fold){kind == FOLD_SUM && is_small(term) ? FOLD_COUNT : kind, term->type, arena};
}

Fold fold_of_write(Emitter *emitter, const Write *write) {
    static const FoldKind KINDS[] = {[WRITE_ADD] = FOLD_SUM,    [WRITE_MULTIPLY] = FOLD_PRODUCT,
                                     [WRITE_MIN] = FOLD_MIN,    [WRITE_MAX] = FOLD_MAX,
                                     [WRITE_OR] = FOLD_OR,      [WRITE_AND] = FOLD_AND,
                                     [WRITE_APPEND] = FOLD_LIST};
    Fold fold = {KINDS[write->op], write->field->type,
                 text(emitter, "&sink_%d.heap", write->index)};
    if (fold.kind == FOLD_LIST) {
        fold.term = fold.term->parts[0];
    } else if (fold.term == &type_int && (fold.kind == FOLD_OR || fold.kind == FOLD_AND)) {
        fold.kind = fold.kind == FOLD_OR ? FOLD_ANY_BITS : FOLD_ALL_BITS;
    }
    return fold;
}

static bool is_plain(Fold fold) {
    return fold.kind <= FOLD_COUNT;
}

static bool keeps_terms(Fold fold) {
    return fold.kind >= FOLD_LIST;
}

const char *fold_cell_type(Emitter *emitter, Fold fold) {
    if (is_plain(fold)) {
        return c_type(emitter, fold.term);
    }
    if (fold.kind == FOLD_SUM || fold.kind == FOLD_PRODUCT) {
        return text(emitter, "pg_%s_%s", type_name(fold.term),
                    fold.kind == FOLD_SUM ? "sum" : "product");
    }
    return keeps_terms(fold) ? "pg_builder" : "pg_int_bits";
}

const char *fold_descriptor(Emitter *emitter, Fold fold) {
    if (is_plain(fold) || keeps_terms(fold)) {
        return c_descriptor(emitter, is_plain(fold) ? fold.term : type_list(fold.term));
    }
    return text(emitter, "PG_OPAQUE(%s)", fold_cell_type(emitter, fold));
}

const char *fold_empty(Emitter *emitter, Fold fold) {
    static const int SIGNS[] = {
        [FOLD_MIN] = 1, [FOLD_MAX] = -1, [FOLD_AND] = 1, [FOLD_OR] = -1, [FOLD_COUNT] = 0};
    return is_plain(fold) ? c_extreme(emitter, fold.term, SIGNS[fold.kind])
                          : text(emitter, "(%s){0}", fold_cell_type(emitter, fold));
}

static bool outlives_scratch(Fold fold) {
    return !type_is_flat(fold.term) && strcmp(fold.arena, "&pg.scratch") != 0;
}

void emit_fold_add(Emitter *emitter, Fold fold, const char *cell, const char *term) {
    if (fold.kind == FOLD_MIN || fold.kind == FOLD_MAX) {
        Operator op = fold.kind == FOLD_MIN ? OP_MIN : OP_MAX;
        emit_line(emitter, "%s = %s;", cell, c_compare(emitter, op, fold.term, cell, term));
    } else if (is_plain(fold)) {
        emit_line(emitter, "%s %c= %s;", cell, "&|+"[fold.kind - FOLD_AND], term);
    } else if (!keeps_terms(fold)) {
        emit_line(emitter, "%s_add(&%s, %s);", fold_cell_type(emitter, fold), cell, term);
    } else if (outlives_scratch(fold)) {
        emit_line(emitter, "pg_builder_append(&%s, (pg_list){(%s[]){%s}, 1}, %s, %s);", cell,
                  c_type(emitter, fold.term), term, c_descriptor(emitter, fold.term), fold.arena);
    } else {
        const char *item = c_type(emitter, fold.term);
        emit_line(emitter, "*(%s *)pg_builder_push(&%s, sizeof(%s), %s) = %s;", item, cell, item,
                  fold.arena, term);
    }
}

void emit_fold_merge(Emitter *emitter, Fold fold, const char *cell, const char *other) {
    if (is_plain(fold)) {
        emit_fold_add(emitter, fold, cell, other);
    } else if (keeps_terms(fold)) {
        emit_line(emitter, "pg_builder_append(&%s, %s.list, %s, %s);", cell, other,
                  c_descriptor(emitter, fold.term), fold.arena);
    } else {
        emit_line(emitter, "%s_merge(&%s, &%s);", fold_cell_type(emitter, fold), cell, other);
    }
}

const char *fold_result(Emitter *emitter, Fold fold, const char *cell, const char *site) {
    const char *term = c_type(emitter, fold.term);
    switch (fold.kind) {
    case FOLD_SUM:
    case FOLD_PRODUCT:
        return text(emitter, "%s_result(&%s, %s)", fold_cell_type(emitter, fold), cell, site);
    case FOLD_ANY_BITS:
    case FOLD_ALL_BITS:
        return text(emitter, "pg_int_bits_%s(&%s, %s)", fold.kind == FOLD_ANY_BITS ? "any" : "all",
                    cell, site);
    case FOLD_LIST:
        return text(emitter, "%s.list", cell);
    case FOLD_MODE:
        return text(emitter, "(*(const %s *)pg_list_mode(%s.list, %s, (%s[]){%s}))", term, cell,
                    c_descriptor(emitter, fold.term), term, c_extreme(emitter, fold.term, 1));
    default:
        return cell;
    }
}
