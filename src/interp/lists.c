/* Functions of lists, and reducers. Whatever asks which items are equal sorts them first. */
#include "interp/state.h"

#include "value/reduce.h"

#include <stdlib.h>

static int compare_items(const void *a, const void *b) {
    return value_compare(*(const Value *)a, *(const Value *)b);
}

static Value concatenate(pg_arena *arena, Value a, Value b) {
    Value both = value_sequence(arena, a.count + b.count);
    for (int64_t i = 0; i < both.count; i++) {
        both.items[i] = i < a.count ? a.items[i] : b.items[i - a.count];
    }
    return both;
}

Value interp_sorted(pg_arena *arena, Value list) {
    Value sorted = concatenate(arena, list, NO_ITEMS.sequence);
    qsort(sorted.items, (size_t)sorted.count, sizeof(Value), compare_items);
    return sorted;
}

static Value key_of(Value item, bool by_id) {
    return by_id ? item.items[0] : item;
}

/* Ascending, with the least item for each key. */
static Value distinct(pg_arena *arena, Value list, bool by_id) {
    Value sorted = interp_sorted(arena, list);
    int64_t kept = 0;
    for (int64_t i = 0; i < sorted.count; i++) {
        if (kept == 0 || value_compare(key_of(sorted.items[kept - 1], by_id),
                                       key_of(sorted.items[i], by_id)) != 0) {
            sorted.items[kept++] = sorted.items[i];
        }
    }
    sorted.count = kept;
    return sorted;
}

static Value common(pg_arena *arena, Value a, Value b, bool by_id) {
    a = distinct(arena, a, by_id);
    b = distinct(arena, b, by_id);
    Collector both = NO_ITEMS;
    for (int64_t i = 0, j = 0; i < a.count && j < b.count;) {
        int order = value_compare(key_of(a.items[i], by_id), key_of(b.items[j], by_id));
        if (order == 0) {
            value_collect(arena, &both, a.items[i]);
        }
        i += order <= 0;
        j += order >= 0;
    }
    return both.sequence;
}

static bool contains(Value list, Value sought, bool by_id) {
    for (int64_t i = 0; i < list.count; i++) {
        if (value_compare(key_of(list.items[i], by_id), sought) == 0) {
            return true;
        }
    }
    return false;
}

static Value range(pg_arena *arena, pg_int from, pg_int to, pg_site site) {
    Value list = value_sequence(arena, pg_range_size(from, to, site));
    for (int64_t i = 0; i < list.count; i++) {
        list.items[i] = value_whole(from + i);
    }
    return list;
}

static Value item_at(Value list, pg_int index, pg_site site) {
    if (index < 0 || index >= list.count) {
        pg_fail(site, PG_FAULT_INDEX, index);
        return list;
    }
    return list.items[index];
}

Value interp_list_operation(Interpreter *in, Operator op, const Type *type, Value a, Value b,
                            int line) {
    bool of_edges = type->kind == TYPE_LIST && type->parts[0] == &type_edge;
    switch (op) {
    case OP_SIZE:
        return value_whole(a.count);
    case OP_CONCAT:
        return concatenate(&in->scratch, a, b);
    case OP_INDEX:
        return item_at(a, b.whole, interp_site(in, line));
    case OP_RANGE:
        return range(&in->scratch, a.whole, b.whole, interp_site(in, line));
    case OP_CONTAINS:
        return value_whole(contains(a, b, of_edges && b.form == VALUE_WHOLE));
    case OP_SORT:
        return interp_sorted(&in->scratch, a);
    case OP_DISTINCT:
        return distinct(&in->scratch, a, false);
    default:
        return common(&in->scratch, a, b, of_edges);
    }
}

/* `sign` is 1 for the minimum and -1 for the maximum. */
static Value extreme(pg_arena *arena, const Type *type, Value terms, int sign) {
    Value best = value_infinity(arena, type, sign);
    for (int64_t i = 0; i < terms.count; i++) {
        if (sign * value_compare(terms.items[i], best) < 0) {
            best = terms.items[i];
        }
    }
    return best;
}

static Value mode(pg_arena *arena, const Type *type, Value terms) {
    Value sorted = interp_sorted(arena, terms);
    Value commonest = value_infinity(arena, type, 1);
    for (int64_t i = 0, run = 0, longest = 0; i < sorted.count; i++) {
        run = i > 0 && value_compare(sorted.items[i - 1], sorted.items[i]) == 0 ? run + 1 : 1;
        if (run > longest) {
            longest = run;
            commonest = sorted.items[i];
        }
    }
    return commonest;
}

static Value sum(const Type *type, Value terms, pg_site site) {
    pg_int_sum ints = {0};
    pg_float_sum floats = {0};
    for (int64_t i = 0; i < terms.count; i++) {
        if (type == &type_int) {
            pg_int_sum_add(&ints, terms.items[i].whole);
        } else {
            pg_float_sum_add(&floats, terms.items[i].real);
        }
    }
    return type == &type_int ? value_whole(pg_int_sum_result(&ints, site))
                             : value_real(pg_float_sum_result(&floats, site));
}

static Value product(const Type *type, Value terms, pg_site site) {
    pg_int_product ints = {0};
    pg_float_product floats = {0};
    for (int64_t i = 0; i < terms.count; i++) {
        if (type == &type_int) {
            pg_int_product_add(&ints, terms.items[i].whole);
        } else {
            pg_float_product_add(&floats, terms.items[i].real);
        }
    }
    return type == &type_int ? value_whole(pg_int_product_result(&ints, site))
                             : value_real(pg_float_product_result(&floats, site));
}

Value interp_reduce(Interpreter *in, Reducer reducer, const Type *type, Value terms, int line) {
    Value result = terms;
    switch (reducer) {
    case REDUCE_MINIMUM:
    case REDUCE_AND:
        return extreme(&in->scratch, type, terms, 1);
    case REDUCE_MAXIMUM:
    case REDUCE_OR:
        return extreme(&in->scratch, type, terms, -1);
    case REDUCE_MODE:
        return mode(&in->scratch, type, terms);
    case REDUCE_SUM:
        result = sum(type, terms, interp_site(in, line));
        break;
    case REDUCE_PRODUCT:
        result = product(type, terms, interp_site(in, line));
        break;
    default:
        break;
    }
    interp_check();
    return result;
}
