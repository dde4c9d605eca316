/* Operators and casts on values. The arithmetic itself is the runtime's, which jobs use too. */
#include "interp/state.h"

#include "engine/ids.h"

#include <math.h>

static pg_int on_ints(Operator op, pg_int a, pg_int b, pg_site site) {
    switch (op) {
    case OP_ADD:
        return pg_int_add(a, b, site);
    case OP_SUBTRACT:
        return pg_int_subtract(a, b, site);
    case OP_MULTIPLY:
        return pg_int_multiply(a, b, site);
    case OP_NEGATE:
        return pg_int_negate(a, site);
    case OP_ABS:
        return pg_int_abs(a, site);
    case OP_DIV:
        return pg_int_div(a, b, site);
    case OP_REMAINDER:
        return pg_int_remainder(a, b, site);
    case OP_SHIFT_LEFT:
        return pg_int_shift_left(a, b, site);
    case OP_SHIFT_RIGHT:
        return pg_int_shift_right(a, b, site);
    case OP_COMPLEMENT:
        return pg_int_complement(a, site);
    case OP_BIT_AND:
        return pg_int_bit_and(a, b, site);
    case OP_BIT_OR:
        return pg_int_bit_or(a, b, site);
    default:
        return pg_int_bit_xor(a, b, site);
    }
}

static double on_floats(Operator op, double a, double b, pg_site site) {
    switch (op) {
    case OP_ADD:
        return pg_float_add(a, b, site);
    case OP_SUBTRACT:
        return pg_float_subtract(a, b, site);
    case OP_MULTIPLY:
        return pg_float_multiply(a, b, site);
    case OP_NEGATE:
        return -a;
    case OP_ABS:
        return fabs(a);
    case OP_DIVIDE:
        return pg_float_divide(a, b, site);
    case OP_SQRT:
        return pg_float_sqrt(a, site);
    case OP_EXP:
        return pg_float_exp(a, site);
    case OP_LOG:
        return pg_float_log(a, site);
    default:
        return pg_float_pow(a, b, site);
    }
}

static Value by_order(Operator op, Value a, Value b) {
    int order = value_compare(a, b);
    switch (op) {
    case OP_EQUAL:
        return value_whole(order == 0);
    case OP_UNEQUAL:
        return value_whole(order != 0);
    case OP_LESS:
        return value_whole(order < 0);
    case OP_AT_MOST:
        return value_whole(order <= 0);
    case OP_GREATER:
        return value_whole(order > 0);
    case OP_AT_LEAST:
        return value_whole(order >= 0);
    case OP_MIN:
        return order <= 0 ? a : b;
    default:
        return order >= 0 ? a : b;
    }
}

static Value operate(Interpreter *in, Operator op, const Type *type, Value a, Value b, int line) {
    pg_site site = interp_site(in, line);
    switch (op) {
    case OP_FLOOR:
        return value_whole(pg_float_floor(a.real, site));
    case OP_NOT:
        return value_whole(a.whole == 0);
    case OP_ORDER:
        return value_whole(pg_vertex_order((pg_vertex)a.whole, b.whole));
    case OP_EDGE:
        return value_edge(&in->scratch, (pg_vertex)a.whole, b.real);
    case OP_EDGE_ID:
    case OP_EDGE_WEIGHT:
        return a.items[op == OP_EDGE_WEIGHT];
    default:
        break;
    }
    if (op >= OP_SIZE) {
        return interp_list_operation(in, op, type, a, b, line);
    }
    if (op >= OP_EQUAL) {
        return by_order(op, a, b);
    }
    return a.form == VALUE_REAL ? value_real(on_floats(op, a.real, b.real, site))
                                : value_whole(on_ints(op, a.whole, b.whole, site));
}

Value interp_operate(Interpreter *in, Operator op, const Type *type, Value a, Value b, int line) {
    Value result = operate(in, op, type, a, b, line);
    interp_check();
    return result;
}

static Value cast_number(const Type *from, const Type *to, int64_t whole, pg_site site) {
    if (from == &type_int) {
        return to == &type_float ? value_real(pg_int_to_float(whole))
                                 : value_whole(pg_int_to_vertex(whole, site));
    }
    return to == &type_float ? value_real(pg_vertex_to_float((pg_vertex)whole))
                             : value_whole(pg_vertex_to_int((pg_vertex)whole, site));
}

Value interp_cast(Interpreter *in, const Type *from, const Type *to, Value value, int line) {
    if (from == to) {
        return value;
    }
    if (from->count == 0) {
        Value number = cast_number(from, to, value.whole, interp_site(in, line));
        interp_check();
        return number;
    }
    Value result = value_sequence(&in->scratch, value.count);
    for (int64_t i = 0; i < value.count; i++) {
        int64_t part = from->kind == TYPE_TUPLE ? i : 0;
        result.items[i] = interp_cast(in, from->parts[part], to->parts[part], value.items[i], line);
    }
    return result;
}
