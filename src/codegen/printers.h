/* The printers of codegen/, as they call one another. */
#ifndef CODEGEN_PRINTERS_H
#define CODEGEN_PRINTERS_H

#include "codegen/emit.h"

/* emit.c */
/* What follows is evaluated at the own slot `u`, or outside any vertex if `vertex` is NULL. */
void set_running(Emitter *emitter, const Phase *phase, const Variable *vertex);
const char *direction_name(pg_direction direction);
/* The run-time object, such as "mirror_3". */
const char *source_name(Emitter *emitter, const Source *source);
/* Sends what is printed to `aside`, a level deeper, until the returned buffer is put back. */
pg_buffer *divert(Emitter *emitter, pg_buffer *aside);
void undivert(Emitter *emitter, pg_buffer *former);

/* operators.c: `args` holds the C of the operands. */
const char *c_operator(Emitter *emitter, const Expr *expr, const Strings *args);
/* Addition, subtraction, multiplication or a bitwise operator on two values of a type. */
const char *c_arithmetic(Emitter *emitter, Operator op, const Type *type, const char *a,
                         const char *b, int line);

/* expr.c */
/* Declares a constant, and returns its name. */
const char *emit_constant(Emitter *emitter, const Type *type, const char *name, const char *value);
const char *c_iteration(Emitter *emitter, const Item *loop);

/* received.c */
const char *emit_received(Emitter *emitter, const Expr *expr);

/* fold.c: how terms accumulate in a cell, for comprehensions, aggregates and remote writes. */
typedef enum {
    FOLD_MIN,
    FOLD_MAX,
    FOLD_AND,
    FOLD_OR,
    FOLD_COUNT, /* a sum of terms too small to overflow */
    FOLD_SUM,
    FOLD_PRODUCT,
    FOLD_ANY_BITS,
    FOLD_ALL_BITS,
    FOLD_LIST,
    FOLD_MODE
} FoldKind;

typedef struct {
    FoldKind kind;
    const Type *term;
    const char *arena; /* that keeps the lists of the cell */
} Fold;

Fold fold_of_comprehension(const Expr *comprehension, const char *arena);
Fold fold_of_write(Emitter *emitter, const Write *write);
const char *fold_cell_type(Emitter *emitter, Fold fold);
const char *fold_descriptor(Emitter *emitter, Fold fold);
const char *fold_empty(Emitter *emitter, Fold fold);
/* `cell` and `other` are lvalues, and `term` can be used freely. */
void emit_fold_add(Emitter *emitter, Fold fold, const char *cell, const char *term);
void emit_fold_merge(Emitter *emitter, Fold fold, const char *cell, const char *other);
const char *fold_result(Emitter *emitter, Fold fold, const char *cell, const char *site);

/* loops.c */
/* Whether evaluating it takes memory from pg.scratch. */
bool expr_allocates(const Expr *expr);
bool block_allocates(Block block);
/* Prints a mark of pg.scratch, and returns the statement that goes back to it. */
const char *emit_scratch_mark(Emitter *emitter);
/* Opens a loop. If it `recycles`, no list made in one turn outlives that turn. */
void open_generator(Emitter *emitter, const Variable *variable, const Expr *list, bool recycles);
void bind_loaded_edge(Emitter *emitter, const Variable *variable, const char *slot,
                      const char *weight);
void emit_let(Emitter *emitter, const Variable *variable, const Expr *value);
typedef void TermPrinter(Emitter *emitter, const char *term, void *context);
/* Prints the clauses from `first` on, around what `print` does with each term. `skip` is the
 * statement for a guard that fails. */
void emit_clauses(Emitter *emitter, const Expr *comprehension, int first, const char *skip,
                  TermPrinter *print, void *context);
/* Adds every term to the cell. */
void emit_folding(Emitter *emitter, const Expr *comprehension, Fold fold, const char *cell);
const char *emit_comprehension(Emitter *emitter, const Expr *comprehension);

/* stmt.c */
void emit_block(Emitter *emitter, Block block);
/* Whether the step's copy of a field is a pg_builder, and that copy's value. */
bool is_built_up(const Write *write);
const char *next_value(Emitter *emitter, const Write *write);

/* watchers.c: tells work lists of the changes in a log, or with NULL that anything may differ. */
void emit_notify(Emitter *emitter, Watchers watchers, const char *log);
void emit_forgetting(Emitter *emitter, const Phase *phase);

/* memo.c */
void declare_memo(Emitter *emitter, const Source *memo);
void emit_memo_update(Emitter *emitter, const Source *memo);
const char *emit_memo_read(Emitter *emitter, const Source *memo);

/* sources.c: a source's object and functions, and the calls of a state. */
void declare_source(Emitter *emitter, const Source *source);
void emit_source_functions(Emitter *emitter, const Source *source);
void emit_receive(Emitter *emitter, const Source *source);
void emit_source_release(Emitter *emitter, const Source *source);

/* aggregate.c */
void declare_aggregate(Emitter *emitter, const Source *aggregate);
void emit_aggregate_functions(Emitter *emitter, const Source *aggregate);

/* step.c */
bool has_work_list(const Phase *phase);
void declare_step(Emitter *emitter, const Phase *phase);
void emit_step_functions(Emitter *emitter, const Phase *phase);

/* states.c: a function for each state, and the tables of states. */
void emit_states(Emitter *emitter);

/* tables.c */
void declare_program_state(Emitter *emitter);
void emit_program_table(Emitter *emitter);

#endif
