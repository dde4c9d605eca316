/* What the parts of the interpreter share: the state of the graph, and of the running vertex. */
#ifndef INTERP_STATE_H
#define INTERP_STATE_H

#include "interp/value.h"
#include "job/program.h"
#include "value/fault.h"

/* A field's value at every vertex. It owns the arena that they lie in. */
typedef struct {
    Value *values;
    pg_arena arena;
} Table;

typedef struct {
    const Expr *expr;
    Value value;
} Computed;

/* A `for` or a generator that is running, and the position that it has reached. */
typedef struct Round {
    int64_t position;
    const struct Round *outer;
} Round;

typedef struct {
    const Program *program;
    const pg_graph *graph;
    pg_arena lasting;
    Table *fields;  /* by Field.index */
    Table *globals; /* by Global.index, each of one value */
    bool *stopped;
    pg_loop *loops;
    Table **before; /* by loop and field: as the iteration began, where `fix` names the field */

    /* These last for one item. */
    const Item *loop; /* the innermost around it; for an `until`, its own */
    pg_arena item_arena;
    VEC(Computed) aggregates;

    /* These last for one vertex. */
    pg_vertex vertex; /* PG_NO_VERTEX outside any */
    Value *variables;
    const Round *round;
    pg_arena scratch, empty_scratch; /* the latter is a mark */
} Interpreter;

/* evaluate.c. Values lie in `scratch`, or in the state. */
Value interp_evaluate(Interpreter *in, const Expr *expr);
bool interp_holds(Interpreter *in, const Expr *condition);
/* A vertex whose fields can be read or written. Any other is a fault of that kind. */
pg_vertex interp_vertex(Interpreter *in, const Expr *expr, pg_fault_kind kind, int line);
pg_site interp_site(const Interpreter *in, int line);
/* Ends the job if an operation has failed. */
void interp_check(void);

/* operate.c. `type` is that of the first operand, and `b` is ignored where there is no second. */
Value interp_operate(Interpreter *in, Operator op, const Type *type, Value a, Value b, int line);
Value interp_cast(Interpreter *in, const Type *from, const Type *to, Value value, int line);

/* lists.c */
Value interp_list_operation(Interpreter *in, Operator op, const Type *type, Value a, Value b,
                            int line);
Value interp_sorted(pg_arena *arena, Value list);
/* `type` is that of the terms. */
Value interp_reduce(Interpreter *in, Reducer reducer, const Type *type, Value terms, int line);

/* foreign.c: ends the job if one of the program's externs cannot be found. */
void interp_find_externs(const Program *program);
Value interp_call(const Extern *function, const Value *arguments, pg_site site);

/* step.c */
void interp_step(Interpreter *in, const Item *item);
void interp_stop(Interpreter *in, const Item *stop);

/* state.c */
const Value *interp_field(Interpreter *in, const Field *field);
Table table_of(const Value *values, int64_t count);
void table_replace(Table *table, Table with);

#endif
