/* What the files that lower a phase share. Lowering copies the phase's trees, and replaces each
 * read of another vertex by a value that some Source brings.
 *
 * The level of a value is the number of rounds after which it can be computed. */
#ifndef STM_LOWERING_H
#define STM_LOWERING_H

#include "chain/chain.h"
#include "stm/machine.h"

typedef struct {
    bool is_running_vertex;
    const Expr *definition; /* of a let, before lowering */
    Source *edges;          /* the loaded list that it ranges over */
    int level;
    int used; /* the last pruning that found it in use */
} VariableFacts;

/* A step, a stop, an aggregate, or outside any vertex a let or an `until`. */
typedef struct {
    Variable *vertex;
    bool running_only;
    Sources routes;  /* of its computed reads */
    Exprs positions; /* the variables of the generators around */
    int guard_level; /* of the conditions and generators around */
} Scope;

typedef struct {
    pg_arena *arena;
    Machine *machine;
    VariableFacts *variables;
    const Phase **assigned_in; /* by Global.index; NULL for a param */
    int *global_levels;
    bool mutated[EDGE_LIST_FIELDS]; /* may no longer be as loaded */
    Source *edges[EDGE_LIST_FIELDS];
    Variable *holder; /* the running vertex in the values of mirrors, routes and answers */
    int prunings;

    Phase *phase;
    bool strict; /* it must not evaluate a key unless the program would */
    VEC(Chain) chains;
    Scheme scheme;
    Source **derived; /* by transfer */
    Sources shared;   /* its mirrors, and the answers of its computed reads */
    Scope scope;
} Lowering;

/* paths.c: a path is a run of field reads from some vertex. The size of a list field counts as a
 * field of its own, so that the list need not travel. */
typedef enum { BASE_SELF, BASE_NEIGHBOUR, BASE_COMPUTED } BaseKind;

typedef struct {
    BaseKind kind;
    const Expr *base; /* the running vertex, a variable over loaded edges, or any vertex */
    VEC(int) fields;  /* innermost first */
} Path;

Path path_of(Lowering *lowering, const Expr *expr);
Chain chain_of(Path path);
/* The path of a read or a size. It has no fields for any other expression. */
Path read_path(Lowering *lowering, const Expr *expr);
/* The chain as plain reads from a vertex. */
Expr *spell_chain(Lowering *lowering, Chain chain, Expr *vertex);
/* The loaded list that a generator walks, or NULL. */
Source *loaded_edges(Lowering *lowering, const Expr *list);
/* Notes what the variables stand for, and collects the chains. */
void survey_expr(Lowering *lowering, const Expr *expr);
void survey_block(Lowering *lowering, Block block);

/* sources.c: each returns the lowered expression that stands for `origin`. */
int level_of(const Lowering *lowering, const Expr *lowered);
Source *new_source(Lowering *lowering, SourceKind kind, const Expr *origin);
Expr *receive(Lowering *lowering, Source *source, Expr *key, const Expr *origin);
Expr *read_chain(Lowering *lowering, Chain chain, Variable *vertex, const Expr *origin);
Expr *read_mirror(Lowering *lowering, Expr *value, const Expr *edge, const Expr *origin);
Expr *read_computed(Lowering *lowering, Expr *key, Chain chain, const Expr *origin);

/* hoist.c: `expr` as one mirrored value, or NULL if it cannot be or would not pay. */
Expr *hoist(Lowering *lowering, const Expr *expr);

/* slice.c */
Block slice_block(Lowering *lowering, Block block, const Source *route);
Block slice_expr(Lowering *lowering, Expr *expr, const Source *route);
Block drop_unused_lets(Lowering *lowering, Block block, bool even_if_they_fault);

/* lower.c: fills in a phase from its lets and its item. No let is assigned before `first_round`. */
void lower_phase(Lowering *lowering, Phase *phase, const Items *lets, int first_round);

/* schedule.c: lists the sources that the lowered phase really uses, and its writes. */
void schedule_phase(Lowering *lowering, Phase *phase);

/* needs.c: what the job has to load and store. */
void find_needs(Machine *machine);

#endif
