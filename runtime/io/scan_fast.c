/* The short cut for the rows that make up nearly every large file: two ids in the first columns,
 * one separator between cells, and no quotes. A few vector comparisons give bit masks of a whole
 * line, the cells are read off the masks, and digits are converted eight at a time, so there is no
 * loop over characters. Any other line is left to scan_table.c. */
#include "io/decimal_comma.h"
#include "io/number.h"
#include "io/scan.h"

#include <limits.h>

enum { SAFE_DIGITS = 19, EXACT_DIGITS = 15 };

/* A copy that the compiler can keep in registers. Cells count from the first id. */
typedef struct {
    char separator, other; /* the same, unless the separator is any blank */
    char tag, decimal_mark;
    int least_cells, most_cells; /* a table of one column leaves no row for the short cut */
    uint64_t least_id, id_range;
} rules;

PG_INLINE unsigned first_bit(uint64_t mask) {
    return (unsigned)__builtin_ctzll(mask);
}

PG_INLINE uint64_t line_ends(const char *at) {
    return pg_mask_either(at, '\n', '\r') | pg_mask_either(at + 16, '\n', '\r') << 16;
}

PG_INLINE uint64_t digits(const char *at) {
    return pg_mask_between(at, '0', '9') | pg_mask_between(at + 16, '0', '9') << 16;
}

PG_INLINE bool is_separator(const rules *by, char character) {
    return character == by->separator || character == by->other;
}

/* Of 1 to SAFE_DIGITS digits. */
PG_INLINE uint64_t value_of(const char *at, unsigned count) {
    if (PG_LIKELY(count <= 8)) {
        return pg_word_value(pg_word_load(at), count);
    }
    unsigned head = (count - 1) % 8 + 1;
    uint64_t value = pg_word_value(pg_word_load(at), head);
    for (; head < count; head += 8) {
        value = value * 100000000 + pg_word_value(pg_word_load(at + head), 8);
    }
    return value;
}

/* The two ids end at `first` and `second`. */
PG_INLINE bool take_ids(const rules *by, const char *at, unsigned first, unsigned second,
                        int64_t *source, int64_t *target) {
    const char *const next = at + first + 1;
    const unsigned counts[] = {first, second - first - 1};
    uint64_t ids[2];
    if (PG_LIKELY(((counts[0] - 1) | (counts[1] - 1)) < 8)) {
        pg_word_values((uint64_t[]){pg_word_load(at), pg_word_load(next)}, counts, ids);
    } else if (counts[0] - 1 < SAFE_DIGITS && counts[1] - 1 < SAFE_DIGITS) {
        ids[0] = value_of(at, counts[0]);
        ids[1] = value_of(next, counts[1]);
    } else {
        return false;
    }
    if (PG_UNLIKELY(*at == '0' || *next == '0') &&
        ((*at == '0' && counts[0] > 1) || (*next == '0' && counts[1] > 1))) {
        return false;
    }
    *source = (int64_t)ids[0];
    *target = (int64_t)ids[1];
    return ids[0] - by->least_id <= by->id_range && ids[1] - by->least_id <= by->id_range;
}

/* Digits, with a point at `point` unless that is `count`. Both operands are exact, so the quotient
 * is rounded rightly. */
PG_INLINE double weight_of(const char *at, unsigned point, unsigned count) {
    static const int64_t powers[EXACT_DIGITS] = {
        1,           10,           100,           1000,           10000,
        100000,      1000000,      10000000,      100000000,      1000000000,
        10000000000, 100000000000, 1000000000000, 10000000000000, 100000000000000};
    const int64_t whole = (int64_t)value_of(at, point);
    if (point == count) {
        return (double)whole;
    }
    const int64_t power = powers[count - point - 1];
    return (double)(whole * power + (int64_t)value_of(at + point + 1, count - point - 1)) /
           (double)power;
}

PG_INLINE bool take_weight(const rules *by, pg_span cell, double *weight) {
    return (by->decimal_mark == '.' || !pg_may_group_thousands(cell, '.')) &&
           pg_parse_float(cell, weight);
}

/* The cells after the ids, if they are words of printable ASCII without quotes, one separator
 * apart, and as many as are allowed. The first is the weight, unless `weight` is NULL. */
PG_INLINE bool take_tail(const rules *by, const char *at, const char *end, double *weight) {
    int cells = 2;
    for (; at < end; at++) {
        const char *after = pg_find_either(at, end, by->separator, by->other);
        pg_span cell = {at, (size_t)(after - at)};
        if (cell.size == 0 || *at <= '%' || ++cells > by->most_cells ||
            (cells == 3 && weight != NULL && !take_weight(by, cell, weight))) {
            return false;
        }
        at = after;
    }
    return cells >= by->least_cells;
}

/* Returns the end of the line, or NULL if the line is not for the short cut. */
PG_INLINE const char *take_numbers(const rules *by, const char *at, int64_t *source,
                                   int64_t *target, double *weight) {
    uint64_t ends = line_ends(at);
    uint64_t others = ~digits(at);
    if (PG_UNLIKELY(ends == 0)) {
        ends = line_ends(at + 32) << 32;
        others &= ~(digits(at + 32) << 32);
        if (ends == 0) {
            return NULL;
        }
    }
    const unsigned size = first_bit(ends);
    const unsigned first = first_bit(others);
    if (PG_UNLIKELY(!is_separator(by, at[first]))) {
        return NULL;
    }
    others &= others - 1;
    const unsigned second = first_bit(others);
    if (PG_UNLIKELY(!take_ids(by, at, first, second, source, target))) {
        return NULL;
    }
    if (second == size) {
        return by->least_cells <= 2 ? at + size : NULL;
    }
    if (PG_UNLIKELY(!is_separator(by, at[second]))) {
        return NULL;
    }
    const unsigned count = size - second - 1;
    others &= others - 1;
    const unsigned point = first_bit(others);
    const bool plain =
        point == size || (at[point] == by->decimal_mark && point > second + 1 && point + 1 < size &&
                          first_bit(others & (others - 1)) == size);
    if (plain && count - 1 < EXACT_DIGITS && by->most_cells > 2) {
        if (weight != NULL) {
            *weight = weight_of(at + second + 1, point - second - 1, count);
        }
        return at + size;
    }
    return take_tail(by, at + second + 1, at + size, weight) ? at + size : NULL;
}

/* The end of a run of printable ASCII with no space, quote or separator in it. */
PG_INLINE const char *name_end(const rules *by, const char *at) {
    for (;; at += 16) {
        uint32_t plain = pg_mask_between(at, '!', '~') & ~pg_mask_either(at, '"', by->separator);
        if (plain != 0xffff) {
            return at + first_bit(~plain);
        }
    }
}

PG_INLINE const char *take_names(const rules *by, const char *at, const char *limit,
                                 pg_span *source, pg_span *target, double *weight) {
    const char *first = name_end(by, at);
    if (PG_UNLIKELY(first == at || *at == '#' || *at == '%' || !is_separator(by, *first))) {
        return NULL;
    }
    const char *second = name_end(by, first + 1);
    *source = (pg_span){at, (size_t)(first - at)};
    *target = (pg_span){first + 1, (size_t)(second - first - 1)};
    if (PG_UNLIKELY(target->size == 0 || second - at > PG_LONGEST_NAME)) {
        return NULL;
    }
    if (*second == '\n' || *second == '\r') {
        return by->least_cells <= 2 ? second : NULL;
    }
    const char *end = pg_find_either(second, limit, '\n', '\r');
    return is_separator(by, *second) && end - at <= PG_LONGEST_ROW &&
                   take_tail(by, second + 1, end, weight)
               ? end
               : NULL;
}

static rules rules_for(const pg_layout *layout) {
    const int tags = layout->tag != '\0';
    const char separator = layout->dialect.separator;
    const bool declared = layout->vertices != PG_NONE;
    const int least_cells = layout->weighted ? 3 : layout->least_cells - tags;
    return (rules){.separator = separator,
                   .other = (char)(separator == ' ' ? '\t' : separator),
                   .tag = layout->tag,
                   .decimal_mark = layout->decimal_comma ? ',' : '.',
                   .least_cells = layout->most_cells < 2 ? INT_MAX : least_cells,
                   .most_cells = layout->most_cells - tags,
                   .least_id = declared,
                   .id_range = declared ? (uint64_t)layout->vertices - 1 : INT64_MAX};
}

/* Compiled once for each setting of the two flags. */
PG_INLINE void take_rows(pg_scan *scan, bool named, bool weighted) {
    const rules by = rules_for(scan->layout);
    const size_t header_size = scan->layout->header_size;
    pg_lines *lines = scan->lines;
    const pg_batch out = *scan->batch;
    const char *at = lines->text.data + lines->at;
    const char *const limit = lines->text.data + lines->whole;
    const uint64_t left = scan->end - (lines->base + lines->at);
    const char *const stop = left < (uint64_t)(limit - at) ? at + left : limit;
    size_t count = out.edges;
    for (; at < stop && count < PG_BATCH_ROWS; count++) {
        double *weight = weighted ? &out.weights[count] : NULL;
        const char *end = NULL;
        if (named) {
            end = take_names(&by, at, limit, &out.source.names[count], &out.target.names[count],
                             weight);
            if (end != NULL && (size_t)(end - at) == header_size &&
                pg_repeats_header(scan->layout, (pg_span){at, header_size})) {
                break;
            }
        } else if (by.tag == '\0' || (at[0] == by.tag && at[1] == ' ')) {
            end = take_numbers(&by, by.tag == '\0' ? at : at + 2, &out.source.numbers[count],
                               &out.target.numbers[count], weight);
        }
        if (end == NULL) {
            break;
        }
        at = pg_after_line_end(end);
    }
    for (size_t i = out.edges; !weighted && out.weights != NULL && i < count; i++) {
        out.weights[i] = 1;
    }
    lines->at = (size_t)(at - lines->text.data);
    lines->taken += count - out.edges;
    scan->tally->rows += count - out.edges;
    scan->batch->edges = count;
}

bool pg_scan_has_fast_path(const pg_scan *scan) {
    const pg_layout *layout = scan->layout;
    const int first = layout->tag != '\0';
    return layout->role == PG_EDGE_FILE && !pg_is_adjacency(layout->format) &&
           layout->vertices != 0 && layout->columns[PG_SOURCE] == first &&
           layout->columns[PG_TARGET] == first + 1 &&
           (!layout->weighted || (layout->columns[PG_WEIGHT] == first + 2 && !layout->dictionary));
}

void pg_scan_fast(pg_scan *scan) {
    const pg_lines *lines = scan->lines;
    if (lines->at == lines->whole || lines->base + lines->at >= scan->end) {
        return;
    }
    const bool weighted = scan->layout->weighted;
    if (scan->named) {
        weighted ? take_rows(scan, true, true) : take_rows(scan, true, false);
    } else {
        weighted ? take_rows(scan, false, true) : take_rows(scan, false, false);
    }
}
