#include "value/fault.h"

#include "value/arith.h"

#include <inttypes.h>

pg_fault pg_pending_fault;

static void record(pg_fault fault) {
    if (!pg_failed() || fault.site.at < pg_pending_fault.site.at) {
        pg_pending_fault = fault;
    }
}

void pg_fail(pg_site site, pg_fault_kind kind, int64_t detail) {
    record((pg_fault){kind, site, detail, NULL});
}

void pg_fail_with(pg_site site, pg_fault_kind kind, const char *text) {
    record((pg_fault){kind, site, 0, text});
}

pg_fault pg_fault_take(void) {
    pg_fault fault = pg_pending_fault;
    pg_pending_fault = (pg_fault){0};
    return fault;
}

static void put_int(pg_int value, pg_buffer *out) {
    if (pg_int_finite(value)) {
        pg_buffer_printf(out, "%" PRId64, value);
    } else {
        pg_buffer_puts(out, value < 0 ? "-inf" : "inf");
    }
}

static void describe_cause(const pg_fault *fault, pg_buffer *out) {
    static const char *const PLAIN[] = {
        [PG_FAULT_INT_OVERFLOW] = "integer overflow: the result does not fit in 64 bits",
        [PG_FAULT_FLOAT_OVERFLOW] = "float overflow: the result is too large for a double",
        [PG_FAULT_DIVISION_BY_ZERO] = "integer division by zero",
        [PG_FAULT_UNDEFINED] = "the result is not a number, as with 0 / 0, inf - inf or sqrt(-1)",
        [PG_FAULT_NEEDS_FINITE] = "this operation needs a finite integer, and got inf or -inf",
        [PG_FAULT_UNSETTLED] =
            ("this loop never settles: a cycle improves its values for ever, as a "
             "negative cycle does in shortest paths"),
    };
    const char *infinity = fault->detail < 0 ? "-inf" : "inf";
    switch (fault->kind) {
    case PG_FAULT_READ_INF:
    case PG_FAULT_WRITE_INF:
        pg_buffer_printf(out, "%s through %s, which is no vertex; guard it with `!= %s`",
                         fault->kind == PG_FAULT_READ_INF ? "read" : "write", infinity, infinity);
        break;
    case PG_FAULT_NO_SUCH_ID:
        pg_buffer_printf(out, "%" PRId64 " is no vertex's id", fault->detail);
        break;
    case PG_FAULT_ID_RANGE:
        pg_buffer_printf(out, "integer overflow: the id %" PRId64 " is not a finite int",
                         fault->detail);
        break;
    case PG_FAULT_SHIFT:
        pg_buffer_printf(out, "cannot shift by %" PRId64 " bits; the count runs from 0 to 63",
                         fault->detail);
        break;
    case PG_FAULT_INDEX:
        pg_buffer_puts(out, "index ");
        put_int(fault->detail, out);
        pg_buffer_puts(out, " is outside the list; indices run from 0 to its size - 1");
        break;
    case PG_FAULT_RANGE:
        pg_buffer_printf(out, "a range may hold at most %d items", PG_MAX_RANGE);
        break;
    case PG_FAULT_ASSERT:
        pg_buffer_printf(out, "assertion failed: %s", fault->text);
        break;
    default:
        pg_buffer_puts(out, PLAIN[fault->kind]);
    }
}

void pg_fault_describe(const pg_fault *fault, const char *file, const char *label, pg_buffer *out) {
    if (fault->kind == PG_FAULT_RELAYED) {
        pg_buffer_puts(out, fault->text);
        return;
    }
    pg_buffer_printf(out, "%s:%d: error: ", file, fault->site.line);
    if (label != NULL) {
        pg_buffer_printf(out, "at vertex %s: ", label);
    }
    describe_cause(fault, out);
}
