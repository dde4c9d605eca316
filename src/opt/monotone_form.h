/* The normal form of a loop that may be reordered: vertices offer values along edges, and each
 * keeps the best that it is offered. It lives in the arena of the analysis. */
#ifndef OPT_MONOTONE_FORM_H
#define OPT_MONOTONE_FORM_H

#include "opt/monotone.h"

/* Which values are better. The numbers are the signs of the best infinity. */
typedef enum { SENSE_LEAST = -1, SENSE_GREATEST = 1 } Sense;

/* Where all guards hold, `sender` offers `term` to `receiver`. */
typedef struct {
    pg_direction along; /* the sender's list */
    bool pulled;        /* the source walks the receiver's list, and takes its weights */
    Exprs guards;
    Expr *term;
} Flow;

typedef VEC(Flow) Flows;

typedef enum { ROLE_ADDEND, ROLE_SUBTRAHEND, ROLE_FACTOR, ROLE_LEVEL, ROLE_OTHER } Role;

/* A part of the loop that never changes, and that a job must look at before it reorders: what is
 * added to the changing values or multiplies them, what they can be set to, and what can fail. */
typedef struct {
    Role role;
    Expr *value;          /* of `self`, and for an operand in a list also of `other` and `weight` */
    int list;             /* a pg_direction of `self`, or NO_LIST */
    const Expr *changing; /* the other side of an addend, a subtrahend or a factor */
} Operand;

enum { NO_LIST = -1 };

typedef VEC(Operand) Operands;

typedef enum {
    SHAPE_ANY,
    SHAPE_COPY, /* one unguarded flow of a scalar, unchanged */
    SHAPE_SUM,  /* one unguarded flow that keeps the least, and adds e.w or a constant */
} Shape;

/* Fields that settle together, whatever the loop's other fields do. */
typedef struct {
    Sense sense;
    Variable *value; /* the sender's: one field, or a tuple with a member for each of `fields` */
    /* NULL stands for a count of the iterations that a value took to arrive. It breaks ties where
     * the program lets the first of equal values stand. */
    VEC(const Field *) fields;
    const Field *flag; /* says whether the last iteration improved the vertex; may be NULL */
    bool gated;        /* only flagged vertices offer */
    Flows flows;
    Operands operands;

    Shape shape;
    bool absorbs;  /* the worst value has nothing to offer */
    bool additive; /* terms only add to the value, so a long chain of gains proves a cycle */
    bool exact;    /* monotone only as long as float sums are not rounded */
    int int_sums;  /* at least how many additions one offer can take, of each type */
    int float_sums;
} Problem;

struct Relaxation {
    Variable *self, *other, *sender, *receiver, *weight;
    VEC(Problem *) problems;
};

/* Whether it is the weight, or the same at every vertex and edge. */
bool is_plain_operand(const Relaxation *relaxation, const Expr *operand);

#endif
