/* The headers of Matrix Market, DIMACS, METIS and KONECT. Their counts are only noted here, to be
 * checked against the rows: nothing is allocated on their word. */
#include "io/number.h"
#include "io/sample.h"

#include <inttypes.h>

#define OTHERWISE "; if this is a plain edge list, give --format edges"

static bool take_count(pg_span *text, int64_t *count) {
    return pg_parse_integer(pg_span_take_word(text), count) && *count >= 0;
}

static bool at_end(pg_span text) {
    return pg_span_trim(text).size == 0;
}

/* Takes the line of counts; the rows start after it. */
static bool take_header(pg_detection *file, const char *form, pg_span *line) {
    pg_layout *layout = file->layout;
    if (!pg_detection_next(file, line, &layout->start)) {
        const char *fault = file->lines->fault;
        return pg_detection_fail(file, file->lines->taken + 1, "%s%s",
                                 fault != NULL ? fault : "the file ends before the line ",
                                 fault != NULL ? "" : form);
    }
    layout->start = pg_lines_mark(file->lines);
    layout->header_line = layout->start.lines;
    layout->dialect.separator = ' ';
    return true;
}

static bool refuse_header(pg_detection *file, const char *form, pg_span line) {
    return pg_detection_fail(file, file->layout->header_line,
                             "expected the line %s, but found %s" OTHERWISE, form,
                             pg_span_excerpt(line).text);
}

static bool check_numbering(pg_detection *file) {
    const pg_layout *layout = file->layout;
    const pg_read_options *options = &file->request->options;
    if (layout->vertices > PG_MAX_VERTICES) {
        return pg_detection_fail(file, layout->header_line,
                                 "the header declares %" PRId64 " vertices, and the limit is %d",
                                 layout->vertices, PG_MAX_VERTICES);
    }
    if (options->ids == PG_IDS_NAMES || options->columns != NULL) {
        return pg_detection_fail(file, layout->header_line,
                                 "this format fixes its columns and numbers its vertices, so %s "
                                 "does not apply",
                                 options->columns != NULL ? "--columns" : "--ids names");
    }
    return true;
}

/* Rows of exactly: a tag or none, two ids, and a weight or none. */
static void fix_columns(pg_detection *file, char tag, bool has_weight) {
    pg_layout *layout = file->layout;
    int first = tag != '\0';
    layout->tag = tag;
    layout->weighted = has_weight && file->request->options.weights;
    layout->columns[PG_SOURCE] = first;
    layout->columns[PG_TARGET] = first + 1;
    layout->columns[PG_WEIGHT] = layout->weighted ? first + 2 : PG_NONE;
    layout->least_cells = layout->most_cells = first + 2 + has_weight;
}

static bool read_banner(pg_detection *file) {
    pg_span line = {"", 0};
    uint64_t number = file->lines->taken + 1;
    pg_lines_next(file->lines, &line);
    pg_span words[5];
    for (int i = 0; i < 5; i++) {
        words[i] = pg_span_take_word(&line);
    }
    if (!pg_span_among(words[0], "%%MatrixMarket %MatrixMarket") ||
        !pg_span_is(words[1], "matrix")) {
        return pg_detection_fail(file, number,
                                 "a Matrix Market file opens with "
                                 "'%%%%MatrixMarket matrix coordinate ...'" OTHERWISE);
    }
    static const char *const readable[] = {"coordinate", "pattern integer real double",
                                           "general symmetric skew-symmetric"};
    for (int i = 0; i < 3; i++) {
        if (!pg_span_among(words[i + 2], readable[i])) {
            return pg_detection_fail(file, number,
                                     "the banner says %s, where a graph needs one of: %s",
                                     pg_span_excerpt(words[i + 2]).text, readable[i]);
        }
    }
    file->layout->undirected = !pg_span_is(words[4], "general");
    file->layout->skew = pg_span_is(words[4], "skew-symmetric");
    fix_columns(file, '\0', !pg_span_is(words[3], "pattern"));
    return true;
}

bool pg_detect_matrix_market(pg_detection *file) {
    static const char form[] = "'rows columns entries'";
    pg_layout *layout = file->layout;
    pg_span line = {0};
    if (!read_banner(file) || !take_header(file, form, &line)) {
        return false;
    }
    pg_span rest = line;
    int64_t columns = 0;
    if (!take_count(&rest, &layout->vertices) || !take_count(&rest, &columns) ||
        !take_count(&rest, &layout->edges) || !at_end(rest)) {
        return refuse_header(file, form, line);
    }
    if (columns != layout->vertices) {
        return pg_detection_fail(
            file, layout->header_line,
            "the matrix is %" PRId64 " x %" PRId64 ", rectangular and not square: its rows and "
            "columns are two separate sets of vertices (bipartite), which one set of ids would "
            "fold together. Give each side its own ids, as with: "
            "awk '!/^%%/ && n++ {print \"R\"$1, \"C\"$2, $3}' FILE",
            layout->vertices, columns);
    }
    return check_numbering(file);
}

bool pg_detect_dimacs(pg_detection *file) {
    static const char form[] = "'p sp vertices arcs'";
    pg_layout *layout = file->layout;
    pg_span line;
    if (!take_header(file, form, &line)) {
        return false;
    }
    pg_span rest = line;
    bool opens = pg_span_is(pg_span_take_word(&rest), "p");
    pg_span problem = pg_span_take_word(&rest);
    if (!opens || !pg_span_among(problem, "sp edge col") || !take_count(&rest, &layout->vertices) ||
        !take_count(&rest, &layout->edges) || !at_end(rest)) {
        return refuse_header(file, form, line);
    }
    layout->undirected = !pg_span_is(problem, "sp");
    fix_columns(file, layout->undirected ? 'e' : 'a', !layout->undirected);
    return check_numbering(file);
}

/* Whether each edge among the sampled vertices is at both its ends, if every line opens with
 * `leading` other numbers. */
static bool sample_is_symmetric(const pg_detection *file, int64_t leading) {
    uint64_t imbalance = 0;
    for (size_t i = 0; i < file->count && (int64_t)i < file->layout->vertices; i++) {
        pg_span rest = file->rows[i].text;
        for (int64_t skipped = 0; skipped < leading; skipped++) {
            if (pg_span_take_word(&rest).size == 0) {
                return false;
            }
        }
        for (int64_t other = 0; take_count(&rest, &other);) {
            if (other > file->layout->vertices) {
                return false;
            }
            imbalance += other <= (int64_t)file->count ? pg_imbalance((int64_t)i + 1, other) : 0;
            if (file->layout->metis.weights) {
                pg_span_take_word(&rest);
            }
        }
    }
    return imbalance == 0;
}

/* The digits of fmt stand for vertex sizes, vertex weights and edge weights. DIMACS10 took 100 to
 * mean a multigraph instead, so there the sizes count only if the rows make sense with them
 * alone. */
static void apply_metis_format(pg_detection *file, int64_t format, int64_t constraints) {
    pg_layout *layout = file->layout;
    layout->metis.weights = format % 10 == 1;
    layout->weighted = layout->metis.weights && file->request->options.weights;
    layout->undirected = true;
    pg_sample_take(file);
    layout->metis.dimacs10 =
        format == 100 && (sample_is_symmetric(file, 0) || !sample_is_symmetric(file, 1));
    layout->metis.leading = (format >= 100 && !layout->metis.dimacs10) +
                            (format / 10 % 10 == 1 ? constraints + (constraints == 0) : 0);
    layout->metis.one_sided = !sample_is_symmetric(file, layout->metis.leading);
}

bool pg_detect_metis(pg_detection *file) {
    static const char form[] = "'vertices edges [fmt [ncon]]' of a METIS file";
    pg_layout *layout = file->layout;
    pg_span line;
    if (!take_header(file, form, &line)) {
        return false;
    }
    pg_span rest = line;
    int64_t format = 0;
    int64_t constraints = 0;
    if (!take_count(&rest, &layout->vertices) || !take_count(&rest, &layout->edges) ||
        !(at_end(rest) || take_count(&rest, &format)) ||
        !(at_end(rest) || take_count(&rest, &constraints)) || !at_end(rest) || format > 111 ||
        format % 10 > 1 || format / 10 % 10 > 1 || constraints > PG_LONGEST_LIST) {
        return refuse_header(file, form, line);
    }
    if (!check_numbering(file)) {
        return false;
    }
    apply_metis_format(file, format, constraints);
    return true;
}

/* The second line, if it is "% edges" or "% edges rows columns". */
static void read_konect_counts(pg_detection *file) {
    pg_mark start = pg_lines_mark(file->lines);
    pg_span rest;
    if (!pg_lines_next(file->lines, &rest)) {
        return;
    }
    int64_t counts[3];
    if (pg_span_starts_with(rest, "%")) {
        rest = pg_span_from(rest, 1);
        if (take_count(&rest, &counts[0]) &&
            (at_end(rest) || (take_count(&rest, &counts[1]) && take_count(&rest, &counts[2])))) {
            file->layout->edges = counts[0];
            file->layout->header_line = file->lines->taken;
            return;
        }
    }
    pg_lines_return(file->lines, start);
}

bool pg_detect_konect(pg_detection *file) {
    pg_layout *layout = file->layout;
    pg_span line = {"", 0};
    uint64_t number = file->lines->taken + 1;
    pg_lines_next(file->lines, &line);
    line = pg_span_trim(line);
    pg_span rest = line;
    while (pg_span_starts_with(rest, "%")) {
        rest = pg_span_from(rest, 1);
    }
    pg_span kind = pg_span_take_word(&rest);
    if (!pg_span_starts_with(line, "%") || !pg_span_among(kind, "sym asym")) {
        return pg_detection_fail(file, number,
                                 "a KONECT file opens with '%% sym' or '%% asym'" OTHERWISE);
    }
    layout->undirected = pg_span_is(kind, "sym");
    bool unweighted = pg_span_is(pg_span_take_word(&rest), "unweighted");
    read_konect_counts(file);
    pg_detection_next(file, &line, &layout->start);
    layout->dialect.separator = ' ';
    pg_sample_take(file);
    if (!pg_detect_table(file)) {
        return false;
    }
    /* Such a file has a third column only to make room for the times in its fourth. */
    if (unweighted && file->request->options.columns == NULL) {
        layout->weighted = false;
        layout->columns[PG_WEIGHT] = PG_NONE;
    }
    return true;
}
