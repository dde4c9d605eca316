/* The state machine: when ranks talk, and what they say.
 *
 * A program is cut into phases. A phase reads one state of the graph in some rounds of
 * communication, and then acts on it. In a phase's trees, whatever comes from another vertex is an
 * EXPR_RECEIVED that names its Source, and EXPR_READ is left only for the running vertex's own
 * fields. A random() has the variables of the generators around it for args. The phases' actions
 * and the exchanges between them form a graph of Nodes, and a State is what runs from one exchange
 * to the next.
 *
 * Members under "Set by opt/" are zero in a plain machine. All of it lives in one arena. */
#ifndef STM_MACHINE_H
#define STM_MACHINE_H

#include "graph/graph.h"
#include "sema/tree.h"
#include "stm/options.h"

typedef struct Source Source;
typedef struct Phase Phase;
typedef struct Loop Loop;
typedef struct Node Node;
typedef struct Fix Fix;
typedef VEC(Source *) Sources;

/* Why an optimization does not apply. `reason` is NULL where nothing is in the way. */
typedef struct Obstacle {
    int line;
    const char *reason;
} Obstacle;

/* A work list that has to hear of changes. Exactly one member is set. */
typedef struct {
    const Phase *step;
    const Source *source;
    const Fix *fix;
} Watcher;

typedef VEC(Watcher) Watchers;

typedef enum {
    /* An edge list as loaded. Its EXPR_RECEIVED has the running vertex for args[0]. */
    SOURCE_EDGES,
    /* `value` at each neighbour. args[0] is a variable that ranges over a SOURCE_EDGES, and
     * `integer` is the direction of that. */
    SOURCE_MIRROR,
    /* Makes readers known to the vertices that they read. A first hop runs `requests`. A later one
     * passes on what `route` brought, to the vertex `value`. */
    SOURCE_ROUTE,
    /* `value` at the end of `route`. args[0] is the first hop's vertex, the key. */
    SOURCE_ANSWER,
    /* The comprehension `value`, folded over every vertex. */
    SOURCE_AGGREGATE,
    /* The comprehension `value`, remembered at each vertex. Made by opt/. */
    SOURCE_MEMO,
    /* `value`, which is the same for all vertices, computed before a step. Made by opt/. */
    SOURCE_CONSTANT,
} SourceKind;

struct Source {
    SourceKind kind;
    int index;         /* unique in the machine; its channels are 2 * index and the next */
    int line;          /* of its first use */
    int round;         /* in which it travels, from 1; 0 if it does not */
    const char *label; /* what it carries, in Palgol */
    Phase *phase;
    Variable *vertex; /* the running vertex in `value` and `requests`; NULL outside any */
    Expr *value;
    pg_direction direction; /* of edges, and of a memo */
    unsigned directions;    /* a bit for each list through which a mirror is read */

    Source *route;
    Expr *key;          /* what a first hop asks for */
    Block requests;     /* of a first hop: as much of the phase as leads to its keys */
    bool of_chain;      /* derived by the planner, and so taken by every vertex */
    bool running_only;  /* stopped vertices make no requests */
    bool is_forwarded;  /* a later hop follows this first one */
    bool copies_own;    /* an answer holds a copy of the own vertices' field, beside the replies */
    const char *holder; /* where a route ends, in Palgol */

    /* Set by opt/. */
    bool tracked;      /* a mirror notes what changed; a route or an answer stands */
    bool watched;      /* only vertices whose fields changed need another look */
    Expr *rest;        /* what a tracked mirror holds before anything is sent */
    Clauses lets;      /* the step's lets that a memo's term needs */
    Sources mirrors;   /* that a memo's term reads */
    Obstacle obstacle; /* to `watched` in an aggregate, or to `tracked` in a route */
    Watchers watchers; /* of an aggregate's result */
};

struct Fix {
    const Field *field;
    Loop *loop;
    int index; /* from the same count as sources */

    /* Set by opt/. */
    bool watched;   /* it hears of changes, and need not look for them */
    bool monotonic; /* no write in an iteration can undo another */
};

/* All that one step does to one field. */
typedef struct {
    const Field *field;
    int index; /* from the same count as sources */
    bool local, remote;
    WriteOp op;    /* the remote one, with WRITE_ADD for subtraction too */
    int line;      /* of the first remote write */
    unsigned ops;  /* a bit for each WriteOp that is used, local or remote */
    bool deferred; /* other vertices read the field in this step, so local writes wait */

    /* Set by opt/. */
    bool idempotent;  /* sending a remote write again would change nothing */
    bool skips_units; /* a remote write of the operator's unit is not sent */
    Watchers watchers;
} Write;

typedef struct {
    const Global *global;
    Expr *value;
    int round;         /* assigned after this many rounds */
    Watchers watchers; /* set by opt/ */
} Let;

/* A step reads `mirror` along `direction`, inside `memo` or, where that is NULL, outside any. */
typedef struct {
    const Source *mirror, *memo;
    pg_direction direction;
} Use;

typedef enum { PHASE_LETS, PHASE_STEP, PHASE_STOP, PHASE_UNTIL } PhaseKind;

/* Whole-graph lets, and then the item that `kind` names. */
struct Phase {
    PhaseKind kind;
    int index, line;
    const Item *item; /* the step, the stop or the loop */
    Loop *loop;       /* the innermost around it; for an `until`, its own */
    VEC(Let *) lets;
    Block body;
    Expr *condition;
    Sources sources; /* each after those that it needs */
    int rounds;
    VEC(Write *) writes;

    /* Set by opt/. */
    bool inactivates;
    bool lists_running; /* a plain pass lists the vertices that have not stopped */
    Obstacle obstacle;
    VEC(Use) uses;
    Sources constants;          /* not among `sources`; each after those that it needs */
    VEC(const Expr *) gathered; /* reductions of one mirrored scalar, for engine/gather.h */
    bool reads_ahead;           /* a pass over all vertices asks for mirrored values early */
    VEC(Obstacle) forgotten;    /* for each reduction that is not remembered, why */
};

/* How many channels a reordered loop may use, from its `first_channel`. */
enum { REORDER_CHANNELS = 8 };

struct Loop {
    const Item *item;
    Loop *parent;
    Phase *until;
    VEC(Fix *) fixes;
    bool fused;
    Obstacle unfused;
    const Node *relax; /* its NODE_RELAX, if it is reordered */

    /* Set by opt/. */
    const struct Relaxation *relaxation;
    const char *reordered_as; /* the same, in words */
    int first_channel;
    Obstacle ordered;
};

typedef enum {
    NODE_LOAD_LISTS,    /* copy the edge lists that the program writes or outputs into fields */
    NODE_SEND,          /* source */
    NODE_RECEIVE,       /* source */
    NODE_LET,           /* let, phase */
    NODE_MAIN,          /* phase */
    NODE_UPDATE,        /* phase: apply its remote writes */
    NODE_RELEASE,       /* phase: it will not run again, so drop what it received */
    NODE_POINT,         /* phase: it has taken effect, and a checkpoint may be taken */
    NODE_ENTER,         /* loop */
    NODE_END_ITERATION, /* loop */
    NODE_SEND_FIXES,    /* loop */
    NODE_RECEIVE_FIXES, /* loop */
    NODE_LEAVE,         /* loop */
    NODE_REORDER,       /* loop: start its reordered form */
    /* The rest decide what comes next. */
    NODE_TEST,     /* loop: `next` if it is over, else `other` */
    NODE_RELAX,    /* loop: `next` when settled, `other` when declined, else this state again */
    NODE_EXCHANGE, /* ends a superstep */
    NODE_END,
} NodeKind;

struct Node {
    NodeKind kind;
    Source *source;
    Let *let;
    Phase *phase;
    Loop *loop;
    Node *next, *other;
    struct State *state; /* of an unbroken run, if one begins here */
};

typedef struct State {
    int index;
    Node *first;
    VEC(int) next; /* in an unbroken run, the states that can follow; -1 for the end */
} State;

typedef struct {
    const Program *program;
    Options options;
    pg_graph_needs needs;
    bool *stored; /* by field: it has a column */
    VEC(Phase *) phases;
    VEC(Loop *) loops; /* by Item.index */
    int index_count;   /* of sources, writes and fixes */
    int variable_count;

    Node *entry;
    /* Those of an unbroken run, and then one that resumes after each step or stop. */
    VEC(State *) states;
    int first_resuming;
} Machine;

/* Whether `inner` is `outer` or lies inside it. */
bool loop_within(const Loop *inner, const Loop *outer);
/* The hop that a route or an answer started from. */
Source *first_hop(const Source *source);
/* What a phase does to a field; NULL if it does not write it. */
Write *write_of(const Phase *phase, const Field *field);
bool writes_remotely(const Phase *phase);
bool is_gathered(const Phase *phase, const Expr *expr);

#endif
