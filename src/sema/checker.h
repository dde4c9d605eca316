/* What the parts of the checker share. A Checker makes one round over the syntax tree (see
 * check.c), and builds a whole Program in its arena. */
#ifndef SEMA_CHECKER_H
#define SEMA_CHECKER_H

#include "base/nearest.h"
#include "parser/syntax.h"
#include "sema/lattice.h"

/* What is known so far of a field, or of a param without a type. It outlasts the rounds. */
typedef struct {
    const Type *type;
    int line; /* that last widened it */
} Inferred;

/* What a name stands for: a variable, or else a global, or nothing. */
typedef struct {
    Variable *variable;
    Global *global;
} Binding;

typedef struct {
    Binding binding;
    Field *field;
    Extern *function;
    bool returns_vertex, is_untyped_param, is_output;
    Position declared;        /* a field's first write, or the declaration */
    const Stmt *remote_write; /* the field's first in `remote_step` */
    const Item *remote_step;
} Meaning;

typedef struct {
    const Symbol *symbol;
    Binding binding;
} Shadowed;

typedef struct {
    Variable *variable;
    const Expr *definition; /* of a let */
    Variable *copy;         /* while the expression that binds it is being copied */
} Origin;

typedef struct {
    pg_arena *arena;
    const SyntaxTree *tree;
    Diagnostics *diagnostics; /* NULL except in the last round */
    Inferred *inferred;       /* by symbol */
    const Symbol *widened;    /* the last whose type this round widened */
    bool closing;             /* what is still unknown will stay so */

    Program *program;
    Meaning *meanings;          /* by symbol */
    VEC(const Symbol *) params; /* by Global.index */
    VEC(Shadowed) shadowed;
    VEC(Origin) origins; /* by Variable.index */
    Exprs exprs;         /* all that were made */
    Exprs randoms;
    int copied_nodes;

    Item *loop; /* the innermost */
    Item *step;
    Variable *vertex;       /* the running one; NULL outside any */
    const Symbol *defining; /* the whole-graph let whose value this is */
    bool in_until;
    int aggregate_start; /* the index of the innermost aggregate's vertex, or -1 */
    int depth;
} Checker;

/* build.c: nodes and errors. */

/* Returns an expression of unknown type, to stand in for the faulty one. */
Expr *check_error(Checker *checker, Position at, const char *format, ...) PG_PRINTF(3, 4);
/* Reports "`NAME` PROBLEM; ..." with the nearest name, or else `remedy`. Says nothing of a symbol
 * that a broken line may have defined. */
Expr *check_unknown(Checker *checker, const Syntax *name, const char *problem,
                    const Nearest *nearest, const char *remedy);
/* Whether an error would be shown, and so is worth a search for the nearest name. */
bool check_is_reporting(const Checker *checker);

Expr *build_expr(Checker *checker, ExprKind kind, const Type *type, Position at);
/* Stands in for what could not be checked. */
Expr *build_unknown(Checker *checker, Position at);
Expr *build_unary(Checker *checker, Operator op, const Type *type, Position at, Expr *operand);
Expr *build_binary(Checker *checker, Operator op, const Type *type, Position at, Expr *left,
                   Expr *right);
Expr *build_integer(Checker *checker, int64_t value, Position at);
Expr *build_variable(Checker *checker, Variable *variable, Position at);
/* A tuple's member, or an edge's id or weight. */
Expr *build_part(Checker *checker, Expr *whole, int part, Position at);
Position position_of(const Expr *expr);
/* The type; or unknown, after an error, if it is past the limits. */
const Type *check_type_limits(Checker *checker, const Type *type, Position at);
/* Widens what is known of the symbol to hold `type`, if any type does. */
void check_infer(Checker *checker, const Symbol *symbol, const Type *type, int line);
/* Values of this type are compared, printed or parsed, which shows the weights of any edges in
 * them. */
void check_note_observed(Checker *checker, const Type *type);
void check_note_integer_id(Checker *checker, int line);

/* convert.c */

/* An expression, with the place where its text starts. */
typedef struct {
    Expr *expr;
    Position at;
} Operand;

/* The expression's type must fit into `type`. */
Expr *check_widen(Checker *checker, Expr *expr, const Type *type);
/* These report an operand that is of no use as what `user` needs. */
Expr *check_as(Checker *checker, Operand operand, const Type *type, const char *user);
Expr *check_as_vertex(Checker *checker, Operand operand, const char *user);
Expr *check_as_list(Checker *checker, Operand operand, const char *user);
/* The int or float that the operand is in arithmetic. */
const Type *check_number_type(Checker *checker, Operand *operand, const char *user);
/* The least type that holds both; NULL after an error. */
const Type *check_join(Checker *checker, const Type *a, const Type *b, Position at,
                       const char *what);

/* scope.c */

Meaning *check_meaning(const Checker *checker, const Symbol *symbol);
Variable *check_new_variable(Checker *checker, const char *name, const Type *type);
/* Binds the pattern's names to a new variable for the whole value, and to lets for its parts,
 * which are appended to `clauses`. `definition` is NULL unless this is a let. */
Variable *check_bind(Checker *checker, const Syntax *pattern, const Type *type,
                     const Expr *definition, Clauses *clauses);
/* Whether a value of this type can be taken apart by the tuple pattern; reports it if not. */
bool check_pattern_fits(Checker *checker, const Syntax *pattern, const Type *type);
bool syntax_is_wildcard(const Syntax *pattern);
void check_refuse_twice(Checker *checker, const Syntax *name);
/* Unbinds what was bound since `shadowed.count` was `mark`. */
void check_leave_scope(Checker *checker, int mark);
Nearest check_nearest(const Checker *checker, const Symbol *sought);
Expr *check_name(Checker *checker, const Syntax *name);
/* NULL, after an error, if there is no such field. */
Field *check_field(Checker *checker, const Syntax *name);

/* copy.c: the variable's value, for use inside a comprehension over V that lies in its scope. */
Expr *check_carry_in(Checker *checker, const Variable *variable, Position at);

/* expression.c, operator.c, call.c and comprehension.c */

Expr *check_expression(Checker *checker, const Syntax *syntax);
Operand check_operand(Checker *checker, const Syntax *syntax);
Expr *check_condition(Checker *checker, const Syntax *syntax, const char *user);
bool syntax_is_field(const Syntax *syntax, const char *name);
Expr *check_unary(Checker *checker, const Syntax *syntax);
Expr *check_binary(Checker *checker, const Syntax *syntax);
/* An operator or a built-in function, of one operand and of two. */
Expr *check_unary_operator(Checker *checker, Operator op, Position at, Operand operand);
Expr *check_operator(Checker *checker, Operator op, Position at, Operand left, Operand right);
Expr *check_call(Checker *checker, const Syntax *call);
/* REDUCE_NONE if the name is no reducer's. */
Reducer reducer_named(const char *name);
void offer_reducers(Nearest *nearest);
/* Appends a let or a generator, and the lets that take its pattern apart. */
void check_clause(Checker *checker, const Syntax *syntax, Clauses *clauses);
/* `list` is a comprehension, or under a reducer any expression. */
Expr *check_reduction(Checker *checker, Reducer reducer, const Syntax *list, Position at);

/* statement.c, item.c and declaration.c */

void check_block(Checker *checker, const Syntaxes *statements, Block *block);
void check_items(Checker *checker, const Syntaxes *syntaxes, Items *items);
Global *check_new_global(Checker *checker, const char *name, const Type *type, int line);
/* Declares the params, the externs and every field. */
void check_declarations(Checker *checker);
void check_outputs(Checker *checker);

/* constant.c: the default as text for a job. Where `*type` is NULL, it is set from the constant. */
const char *check_constant(Checker *checker, const Syntax *constant, const Type **type);

#endif
