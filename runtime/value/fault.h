/* Run-time errors of a Palgol program.
 *
 * An operation that fails records a fault and yields a harmless value, so evaluation goes on to a
 * point that can tell whether the program really evaluates the operation: values that are fetched
 * or computed ahead of time may never be used. */
#ifndef PG_VALUE_FAULT_H
#define PG_VALUE_FAULT_H

#include "value/value.h"

typedef enum {
    PG_FAULT_NONE,
    PG_FAULT_READ_INF,   /* detail: the sign */
    PG_FAULT_WRITE_INF,  /* detail: the sign */
    PG_FAULT_NO_SUCH_ID, /* detail: the integer */
    PG_FAULT_ID_RANGE,   /* detail: the id, which an int would take for an infinity */
    PG_FAULT_INT_OVERFLOW,
    PG_FAULT_FLOAT_OVERFLOW,
    PG_FAULT_DIVISION_BY_ZERO,
    PG_FAULT_UNDEFINED,    /* inf - inf, 0 * inf, 0 / 0, sqrt(-1) and the like */
    PG_FAULT_NEEDS_FINITE, /* an infinity in div, %, range or a bitwise operator */
    PG_FAULT_SHIFT,        /* detail: the count */
    PG_FAULT_INDEX,        /* detail: the index */
    PG_FAULT_RANGE,        /* a range longer than PG_MAX_RANGE */
    PG_FAULT_ASSERT,       /* text: the message */
    PG_FAULT_UNSETTLED,    /* a bounded loop reached pg_settling_limit */
    PG_FAULT_RELAYED,      /* text: a whole message, from the rank where an aggregate failed */
} pg_fault_kind;

/* The iterations that a bounded loop may take. Without a cycle that gains it needs size(V) + 2 at
 * most; the rest is one more lap, for a cycle whose gain ends in an infinity or is only rounding.
 */
PG_INLINE int64_t pg_settling_limit(int64_t vertices) {
    return 2 * vertices + 2;
}

#define PG_NO_VERTEX (-1)

/* Where an operation runs: the source line, and the running vertex's own slot or PG_NO_VERTEX. */
typedef struct {
    int32_t line, at;
} pg_site;

typedef struct {
    pg_fault_kind kind;
    pg_site site;
    int64_t detail;
    const char *text;
} pg_fault;

/* The first fault of the smallest vertex that has failed; its kind is PG_FAULT_NONE otherwise. */
extern pg_fault pg_pending_fault;

__attribute__((cold)) void pg_fail(pg_site site, pg_fault_kind kind, int64_t detail);
/* The text must outlive the fault. */
__attribute__((cold)) void pg_fail_with(pg_site site, pg_fault_kind kind, const char *text);

PG_INLINE bool pg_failed(void) {
    return PG_UNLIKELY(pg_pending_fault.kind != PG_FAULT_NONE);
}

/* Whether the vertex may have failed, so that what it computes may be nonsense. */
PG_INLINE bool pg_failed_by(pg_site site) {
    return pg_failed() && pg_pending_fault.site.at <= site.at;
}

/* Records a fault that was taken earlier, if it is one, as that of another vertex. */
PG_INLINE void pg_fail_again(const pg_fault *fault, int32_t at) {
    if (PG_UNLIKELY(fault->kind != PG_FAULT_NONE)) {
        pg_site site = {fault->site.line, at};
        fault->text != NULL ? pg_fail_with(site, fault->kind, fault->text)
                            : pg_fail(site, fault->kind, fault->detail);
    }
}

/* Returns the pending fault and clears it. */
pg_fault pg_fault_take(void);

/* Appends "FILE:LINE: error: at vertex LABEL: ...". `label` is NULL where there is no vertex. */
void pg_fault_describe(const pg_fault *fault, const char *file, const char *label, pg_buffer *out);

#endif
