/* A name is reduced to its stem, in lower-case letters and digits and without words such as "node"
 * and "id", so FromNodeId, source_id and :START_ID are all found in short lists. */
#include "io/column_names.h"

enum { LONGEST_STEM = 32 };

typedef struct {
    const char *sources, *targets;
    pg_naming naming;
} pairing;

static const pairing pairings[] = {
    {"source src from", "target dst to dest destination tgt trg", PG_SURELY_NAMED},
    {"source src from origin orig", "target dst to dest destination sink", PG_LIKELY_NAMED},
    {"start", "end", PG_LIKELY_NAMED},
    {"parent", "child", PG_LIKELY_NAMED},
    {"sender", "receiver recipient", PG_LIKELY_NAMED},
    {"caller", "callee", PG_LIKELY_NAMED},
    {"citing", "cited", PG_LIKELY_NAMED},
    {"follower", "followee followed following", PG_LIKELY_NAMED},
    {"subject", "object", PG_LIKELY_NAMED},
};

static const char fillers[] = "id node vertex name user index edge";

static bool is_letter(char character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static pg_span strip_fillers(pg_span stem) {
    for (pg_span rest = pg_span_of(fillers); rest.size > 0;) {
        pg_span filler = pg_span_take_word(&rest);
        if (stem.size <= filler.size) {
            continue;
        }
        pg_span head = {stem.at, filler.size};
        if (pg_span_alike(head, filler)) {
            return strip_fillers(pg_span_from(stem, filler.size));
        }
        if (pg_span_alike(pg_span_from(stem, stem.size - filler.size), filler)) {
            return strip_fillers((pg_span){stem.at, stem.size - filler.size});
        }
    }
    return stem;
}

/* A unit or type in brackets, as in "weight (kg)", is no part of the stem. */
static bool stem_is_among(pg_span name, const char *stems) {
    char letters[LONGEST_STEM];
    size_t size = 0;
    for (size_t i = 0; i < name.size && name.at[i] != '(' && name.at[i] != '['; i++) {
        if (size == LONGEST_STEM || (name.at[i] & 0x80) != 0) {
            return false;
        }
        if (is_letter(name.at[i]) || pg_is_digit(name.at[i])) {
            letters[size++] = name.at[i];
        }
    }
    return size > 0 && pg_span_among(strip_fillers((pg_span){letters, size}), stems);
}

/* A whole name goes before a stem, and an earlier word of the list before a later one. */
static int find_among(const pg_row *header, const char *words) {
    for (pg_span rest = pg_span_of(words); rest.size > 0;) {
        int column = pg_find_column(header, pg_span_take_word(&rest));
        if (column != PG_NONE) {
            return column;
        }
    }
    for (int column = 0; column < header->count && column < PG_MOST_COLUMNS; column++) {
        if (stem_is_among(header->cells[column], words)) {
            return column;
        }
    }
    return PG_NONE;
}

pg_naming pg_name_columns(const pg_row *header, int columns[3]) {
    columns[PG_WEIGHT] = find_among(header, "weight weights w wt cost distance dist length value");
    for (size_t i = 0; i < sizeof pairings / sizeof *pairings; i++) {
        columns[PG_SOURCE] = find_among(header, pairings[i].sources);
        columns[PG_TARGET] = find_among(header, pairings[i].targets);
        if (columns[PG_SOURCE] != PG_NONE && columns[PG_TARGET] != PG_NONE) {
            return pairings[i].naming;
        }
    }
    columns[PG_SOURCE] = find_among(header, pairings[0].sources);
    columns[PG_TARGET] = find_among(header, pairings[0].targets);
    return PG_UNNAMED;
}

int pg_find_column(const pg_row *header, pg_span name) {
    int found = PG_NONE;
    for (int column = 0; column < header->count && column < PG_MOST_COLUMNS; column++) {
        if (pg_span_equal(header->cells[column], name)) {
            return column;
        }
        if (found == PG_NONE && pg_span_alike(header->cells[column], name)) {
            found = column;
        }
    }
    return found;
}

bool pg_names_an_id(pg_span name) {
    return stem_is_among(name, "id vertex node name user vid");
}

bool pg_names_row_numbers(pg_span name) {
    return name.size == 0 || pg_span_is(name, "Unnamed: 0");
}

bool pg_names_no_weight(pg_span name) {
    return stem_is_among(name,
                         "id index key timestamp ts unixts unixtime date datetime year label type");
}
