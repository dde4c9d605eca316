/* What the printers of codegen/ share: lines and functions, C types, and expressions.
 *
 * Every string returned here lives in the emitter's arena. */
#ifndef CODEGEN_EMIT_H
#define CODEGEN_EMIT_H

#include "stm/machine.h"

/* How generated code spells a Variable. An edge from a loaded list has no C variable of its own:
 * `value`, `id` and `weight` are expressions, and `slot` is the neighbour's. */
typedef struct {
    const char *value;
    const char *id, *weight, *slot;
    const char *adjacency, *edge; /* where it stands, if the running vertex walks a loaded list */
    const char *position;         /* in the list that it ranges over */
} Binding;

typedef VEC(const char *) Strings;

typedef struct Emitter {
    pg_arena *arena;
    const Machine *machine;
    const Program *program;

    pg_buffer types;     /* typedefs, descriptors and their helper functions */
    pg_buffer functions; /* all that follows them */
    pg_buffer *out;      /* where emit_line writes */
    int depth;
    VEC(const Type *) compounds;
    Strings helpers; /* the names of those already in `types` */

    /* The function being printed. */
    pg_buffer body;
    Strings prelude;
    int temporaries;
    bool counts_edges;
    int commented_line;

    /* Where an expression stands. */
    const Phase *phase;
    const Variable *vertex; /* the running one, or NULL */
    const char *at;         /* the running vertex's slot, or "PG_NO_VERTEX" */
    const char *site;       /* if not NULL, the pg_site for every fault */
    bool plain;             /* in a pass over every vertex, which uses no memo */
    bool earlier;           /* mirrors are read as the C variable `earlier` says */
    Binding *bindings;      /* by Variable.index */

    /* If set, it is asked first for each expression, and returns its C or NULL to pass. It lets
     * a tree from before lowering be printed, with its reads spelled by the caller. */
    const char *(*spell)(struct Emitter *emitter, const Expr *expr);
    void *spell_context;
} Emitter;

/* Formats a string. */
const char *text(Emitter *emitter, const char *format, ...) PG_PRINTF(2, 3);

/* Prints lines, separated by \n. One that ends in `{` indents what follows, and one that starts
 * with `}` ends that. Outside a function they go to file scope. */
void emit_line(Emitter *emitter, const char *format, ...) PG_PRINTF(2, 3);
/* A comment, safe whatever the words are. */
void emit_comment(Emitter *emitter, const char *words);
/* A source line as a comment, unless it was the last one shown in this function. */
void emit_source_line(Emitter *emitter, int line);
/* A C string literal, or NULL for NULL. */
const char *c_string(Emitter *emitter, const char *words);
const char *c_bool(bool value);

/* A function's lines go between these two. The signature has no brace. */
void begin_function(Emitter *emitter, const char *signature, ...) PG_PRINTF(2, 3);
void end_function(Emitter *emitter);
/* Puts a declaration at the top of the current function, once. */
void emit_prelude(Emitter *emitter, const char *declaration);
/* A fresh name, such as "sum3". */
const char *temporary(Emitter *emitter, const char *stem);

/* The pg_column of a field, "field_D". That of `stop` is "pal_stopped". */
const char *column_name(Emitter *emitter, const Field *field);
/* A typed pointer to the field's values, declared in the current function. */
const char *column_values(Emitter *emitter, const Field *field);
const char *global_name(Emitter *emitter, const Global *global);
/* The pg_site of a line, for the running vertex. */
const char *site_of(Emitter *emitter, int line);

/* Types (types.c). Tuple members are m0, m1, and so on. Where no weight can show, an edge is a
 * bare pg_vertex. */
const char *c_type(Emitter *emitter, const Type *type);
/* A `const pg_type *`. */
const char *c_descriptor(Emitter *emitter, const Type *type);
/* inf or -inf in every place; true or false for a bool; [] for a list. */
const char *c_extreme(Emitter *emitter, const Type *type, int sign);
const char *c_default(Emitter *emitter, const Type *type);
/* These evaluate each operand once. `op` is a comparison, OP_MIN or OP_MAX. */
const char *c_compare(Emitter *emitter, Operator op, const Type *type, const char *a,
                      const char *b);
const char *c_convert(Emitter *emitter, const Type *from, const Type *to, const char *value,
                      const char *site);

/* Expressions (expr.c). Returns C for the value, after printing any statements that it needs. The
 * caller uses that C once, before it prints anything else that can fault. */
const char *emit_expr(Emitter *emitter, const Expr *expr);
/* The same, stored in a constant unless it is plain, so that it can be used freely. */
const char *emit_value(Emitter *emitter, const Expr *expr);
/* The same, without outer parentheses. */
const char *emit_bare(Emitter *emitter, const Expr *expr);

#endif
