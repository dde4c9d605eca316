/* The checked tree: a program with its names resolved and every conversion spelled out.
 *
 * Operands of an operator, the arms of a choice, the items of a list and the value of a write all
 * have exactly the type that is needed, so no later stage converts anything by itself. Everything
 * lives in the arena that the program was checked in. */
#ifndef SEMA_TREE_H
#define SEMA_TREE_H

#include "base/vec.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    TYPE_BOOL,
    TYPE_VERTEX,
    TYPE_INT,
    TYPE_FLOAT,
    TYPE_EDGE,
    TYPE_TUPLE,
    TYPE_LIST
} TypeKind;

/* Types are interned: equal types are the same pointer. */
typedef struct Type {
    TypeKind kind;
    int count;                       /* a tuple's members, or 1 for a list */
    const struct Type *const *parts; /* the members, or a list's item type */
} Type;

extern const Type type_bool, type_vertex, type_int, type_float, type_edge;

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef struct Item Item;
typedef VEC(Expr *) Exprs;
typedef VEC(Stmt *) Block;
typedef VEC(Item *) Items;

/* A name inside a step or a comprehension. It is bound in one place, and `index` is unique in the
 * program. Patterns are spelled out: a variable for the tuple, and a let for each part. */
typedef struct {
    const char *name;
    const Type *type;
    int index;
} Variable;

/* Nbr, In and Out are always fields 0, 1 and 2, of type [edge]. Id is not a field. */
enum { FIELD_NBR, FIELD_IN, FIELD_OUT, EDGE_LIST_FIELDS };

typedef struct {
    const char *name;
    const Type *type;
    int index;
    bool is_input, is_written;
    const char *fallback; /* an input's default, as text that a job can read; NULL for none */
} Field;

/* A param, or one whole-graph let. A later let of the same name is another Global. */
typedef struct {
    const char *name;
    const Type *type;
    int index, line;
    bool is_param, is_output;
    const char *fallback; /* a param's default, as text for -p; NULL for none */
} Global;

/* Takes and returns bool, int (int64_t) and float (double). A vertex passes as its integer id:
 * the tree converts on both sides of the call, and the types here are those of C. */
typedef struct {
    const char *name;
    int index, line;
    VEC(const Type *) parameters;
    const Type *result;
} Extern;

typedef enum {
    /* Operands and result share one type: int or float. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_NEGATE,
    OP_ABS,
    /* On floats. */
    OP_DIVIDE,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_POW,
    OP_FLOOR, /* float -> int */
    /* On ints. The three bitwise operators also take bools, and then evaluate both sides. */
    OP_DIV,
    OP_REMAINDER,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_COMPLEMENT,
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    /* On bools. The first two short-circuit. */
    OP_AND,
    OP_OR,
    OP_NOT,
    /* On two values of any one type. */
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_MIN,
    OP_MAX,
    OP_ORDER, /* (vertex, int) -> -1, 0 or 1, exact even for ids at the extremes of 64 bits */
    OP_ID,    /* Id[x] where x is not the running vertex: x itself, or a fault if it is infinite */
    OP_EDGE,  /* (vertex, float) -> edge */
    OP_EDGE_ID,
    OP_EDGE_WEIGHT,
    OP_SIZE,
    OP_CONCAT,
    OP_INDEX,    /* ([t], int) -> t, from 0 */
    OP_RANGE,    /* (int, int) -> [int], without the upper end */
    OP_CONTAINS, /* ([t], t), or ([edge], vertex) by id */
    OP_SORT,     /* ascending */
    OP_DISTINCT, /* ascending, each once */
    OP_COMMON,   /* ascending, each once; edges match by id, and the first list's lightest stays */
} Operator;

typedef enum {
    REDUCE_NONE, /* the list itself */
    REDUCE_MINIMUM,
    REDUCE_MAXIMUM,
    REDUCE_SUM,
    REDUCE_PRODUCT,
    REDUCE_AND, /* `and` and `or` evaluate every term */
    REDUCE_OR,
    REDUCE_MODE
} Reducer;

typedef enum { CLAUSE_GENERATOR, CLAUSE_GUARD, CLAUSE_LET } ClauseKind;

typedef struct {
    ClauseKind kind;
    Variable *variable; /* NULL in a guard */
    Expr *value;        /* the list, the condition, or the value */
} Clause;

typedef VEC(Clause) Clauses;

typedef enum {
    EXPR_BOOL,         /* integer: 0 or 1 */
    EXPR_INT,          /* integer, finite */
    EXPR_FLOAT,        /* real, finite */
    EXPR_INF,          /* integer: the sign, 1 or -1; a vertex, an int or a float */
    EXPR_VARIABLE,     /* variable */
    EXPR_GLOBAL,       /* global */
    EXPR_VERTEX_COUNT, /* size(V) */
    EXPR_ITERATION,    /* loop */
    EXPR_FIX,          /* field, loop; fix[A, B] is fix[A] && fix[B] */
    EXPR_RANDOM,       /* integer: which random() of the source this is, from 0 */
    EXPR_READ,         /* field, at the vertex args[0] */
    EXPR_CAST,         /* args[0] widened, also inside tuples and lists; or an int as a vertex */
    EXPR_OPERATOR,     /* op, args */
    EXPR_CHOICE,       /* args[0] ? args[1] : args[2] */
    EXPR_TUPLE,        /* args */
    EXPR_PART,         /* member number `integer` of the tuple args[0] */
    EXPR_LIST,         /* args */
    EXPR_CALL,         /* function, args */
    /* reducer over the term args[0], for clauses. The term has the type of the result, or for
     * REDUCE_NONE of its items. */
    EXPR_COMPREHENSION,
    /* The same, inside a first generator `variable <- V`, which `clauses` leaves out. It names no
     * Variable from outside itself. */
    EXPR_AGGREGATE,
    /* Only in the machine (stm/machine.h): the value that `source` brought, found by args. */
    EXPR_RECEIVED,
} ExprKind;

struct Expr {
    ExprKind kind;
    const Type *type;
    int line, column;
    Exprs args;
    Operator op;
    Reducer reducer;
    Clauses clauses;
    int64_t integer;
    double real;
    Variable *variable;
    const Global *global;
    const Field *field;
    const Extern *function;
    const Item *loop;
    struct Source *source;
    const Expr *origin; /* of EXPR_RECEIVED: the expression that it stands for */
};

typedef enum {
    WRITE_SET,
    WRITE_ADD,
    WRITE_SUBTRACT,
    WRITE_MULTIPLY,
    WRITE_MIN,
    WRITE_MAX,
    WRITE_OR,
    WRITE_AND,
    WRITE_APPEND
} WriteOp;

typedef enum {
    STMT_IF,     /* value, body, otherwise */
    STMT_FOR,    /* variable <- value, body */
    STMT_LET,    /* variable = value, for the rest of its block */
    STMT_LOCAL,  /* field op value */
    STMT_REMOTE, /* field[target] op value; the target is evaluated first */
    STMT_ASSERT, /* value, message */
    STMT_REQUEST /* only in the machine: ask `source` for the vertex `target` */
} StmtKind;

struct Stmt {
    StmtKind kind;
    int line, column;
    Expr *value, *target;
    Block body, otherwise;
    Variable *variable;
    const Field *field;
    WriteOp op;
    const char *message;
    struct Source *source;
};

typedef enum {
    ITEM_STEP, /* for variable in V, body */
    ITEM_STOP, /* stop variable where value */
    ITEM_LET,  /* global = value */
    ITEM_LOOP  /* do items until value */
} ItemKind;

struct Item {
    ItemKind kind;
    int line, last_line;
    int index;          /* in source order from 0: loops count apart from steps and stops */
    const Item *parent; /* the innermost loop around it, or NULL */
    Variable *variable;
    Block body;
    Expr *value;
    const Global *global;
    Items items;
    /* Set by opt/ on a loop that settles within size(V) + 1 iterations unless a cycle improves its
     * values for ever. Going past that count is a run-time error. */
    bool bounded;
};

typedef struct {
    const char *name, *file; /* "sv" and "sv.pal" */
    const char *about;       /* the comment that heads the source, without its marks */
    uint64_t fingerprint;    /* of the tokens: comments and layout do not count */
    VEC(const char *) lines; /* the source, without line ends; line n is items[n - 1] */

    VEC(Field *) fields;
    VEC(Global *) globals;
    VEC(Extern *) externs;
    VEC(const Field *) outputs;
    VEC(Item *) loops;
    Items items;
    int step_count, variable_count;

    bool has_stop;
    /* Reads e.w, or lets weights show by ordering, comparing, printing or parsing edges. */
    bool uses_weights;
    int integer_id_line; /* the first line that takes ids as integers; 0 for none */
} Program;

#endif
