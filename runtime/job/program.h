/* What a compiled program tells the job that runs it. Generated code fills these tables, and so
 * does the interpreter, which is a program of one state. The program owns all of them. */
#ifndef PG_JOB_PROGRAM_H
#define PG_JOB_PROGRAM_H

#include "comm/comm.h"
#include "graph/graph.h"
#include "value/value.h"

/* A param or a whole-graph let. Every rank holds the same value. */
typedef struct {
    const char *name;
    int line;
    const pg_type *type;
    void *value;
    bool is_param, is_output;
    const char *fallback; /* a param's default, written as for -p; NULL for none */
} pg_global;

typedef struct {
    pg_column *column;
    bool is_input;
    const char *fallback; /* an input's default, written as in an input file; NULL for none */
} pg_field;

typedef struct {
    int line;
    pg_int finished;     /* iterations ended since the loop was last entered */
    uint64_t iterations; /* over the whole run */
    int fix_count;
    struct pg_fix *const *fixes; /* one for each field that its `until` names in fix[] */
    bool resumed; /* from a checkpoint, and so in lock step even if it can be reordered */
} pg_loop;

#define PG_DONE (-1)

typedef struct {
    const char *name;
    int (*run)(void);    /* one superstep's local work; returns the next state, or PG_DONE */
    const char *actions; /* in words, a line for each */
    int next_count;
    const int *next; /* the states that can follow, PG_DONE among them */
} pg_state;

/* One message pattern of a chain's derivation, for the report. */
typedef struct {
    int line;          /* of the step that reads the chain; a step's transfers lie together */
    int round;         /* from 1 */
    const char *from;  /* such as "D[u]" */
    const char *to;    /* such as "u" */
    const char *value; /* such as "D[D[u]]" */
} pg_transfer_note;

typedef struct {
    const char *name;     /* "sv" */
    const char *file;     /* "sv.pal", for messages */
    const char *about;    /* the comment that heads the source, without its marks */
    uint64_t fingerprint; /* of the source's tokens: comments and layout do not count */

    pg_graph_needs needs;
    int integer_id_line; /* the first line that takes ids as integers; 0 for none */

    int global_count; /* in source order */
    const pg_global *globals;
    int field_count; /* the job creates each column, and fills the inputs */
    const pg_field *fields;
    int output_count;
    pg_column *const *outputs;
    pg_column *stopped; /* a bool column, created by the job; NULL without `stop` */
    int loop_count;     /* in source order */
    pg_loop *loops;

    /* Runs once, after params, inputs and columns are ready. */
    void (*start)(const pg_graph *graph);
    /* Releases what `start` and the states allocated. May be NULL. */
    void (*finish)(void);
    int state_count; /* a fresh run begins in state 0 */
    const pg_state *states;
    /* The state that goes on from point p (see pg_job_point) is resume_states[p]. */
    int point_count;
    const int *resume_states;

    int transfer_count;
    const pg_transfer_note *transfers;
} pg_program;

/* Runs the whole job, from the command line to the results. Returns the exit status.
 * The interpreter passes no transport, and takes no checkpoints. */
int pg_job_main(const pg_program *program, const pg_transport *transport, int argc, char **argv);

/* A state calls this on every rank when step number `point` (steps and stops count from 0 in
 * source order) has just taken effect. There the fields, `stopped`, the globals and the loops are
 * the whole of the program's state, so the job may take a checkpoint. */
void pg_job_point(int point);

/* The same between the supersteps of a reordered loop, whose last step is `point`. A checkpoint
 * shows the loop's progress as a first iteration that changed every field. */
void pg_job_point_reordered(pg_loop *reordered, int point);

#endif
