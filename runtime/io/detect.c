/* Which format a file has: --format decides, then a banner on the first line, then the file's
 * name, and last the look of its rows. Well-known formats that are not read are refused by name,
 * since their words would otherwise pass for an edge list with names as ids. */
#include "io/number.h"
#include "io/pack.h"
#include "io/sample.h"

#include <limits.h>

static pg_format format_by_name(const char *path) {
    pg_span name = pg_unpacked_name(path);
    if (pg_span_ends_with(name, ".mtx")) {
        return PG_FORMAT_MATRIX_MARKET;
    }
    if (pg_span_ends_with(name, ".gr")) {
        return PG_FORMAT_DIMACS;
    }
    bool metis = pg_span_ends_with(name, ".graph") || pg_span_ends_with(name, ".metis");
    return metis ? PG_FORMAT_METIS : PG_FORMAT_DETECT;
}

/* The first word after the % signs of a banner; empty for any other line. */
static pg_span banner_word(pg_span line) {
    line = pg_span_trim(line);
    size_t marks = 0;
    while (marks < line.size && line.at[marks] == '%') {
        marks++;
    }
    line = pg_span_from(line, marks > 0 ? marks : line.size);
    return pg_span_take_word(&line);
}

/* Leaves the lines at the first that is not empty. */
static pg_span peek_first_line(pg_lines *lines) {
    pg_span line;
    for (pg_mark start = pg_lines_mark(lines); pg_lines_next(lines, &line);
         start = pg_lines_mark(lines)) {
        if (pg_span_trim(line).size > 0) {
            pg_lines_return(lines, start);
            return line;
        }
    }
    return (pg_span){"", 0};
}

static bool choose_format(pg_detection *file, pg_span first_line) {
    pg_layout *layout = file->layout;
    pg_span word = banner_word(first_line);
    if (pg_span_is(word, "bip")) {
        return pg_detection_fail(
            file, file->lines->taken + 1,
            "this network is bipartite (%% bip): its columns number two separate sets of vertices, "
            "which one set of ids would fold together. Give each side its own ids, as with: "
            "awk '!/^%%/ {print \"L\"$1, \"R\"$2, $3}' FILE");
    }
    if (file->request->options.format != PG_FORMAT_DETECT) {
        return true;
    }
    if (pg_span_is(word, "MatrixMarket")) {
        layout->format = PG_FORMAT_MATRIX_MARKET;
    } else if (pg_span_among(word, "sym asym")) {
        layout->format = PG_FORMAT_KONECT;
    }
    return true;
}

static const char *foreign_format(pg_span line) {
    line = pg_span_trim(line);
    pg_span rest = line;
    pg_span word = pg_span_take_word(&rest);
    if (pg_span_among(word, "<?xml <graphml <graphml> <gexf <!DOCTYPE <html <html>")) {
        return "XML or HTML";
    }
    if (pg_span_among(word, "{ [ [{") || pg_span_starts_with(word, "{\"") ||
        pg_span_starts_with(word, "[{\"") || pg_span_starts_with(word, "[[")) {
        return "JSON";
    }
    if (pg_span_among(word, "*Vertices *Network")) {
        return "Pajek";
    }
    if (pg_span_among(word, "digraph graph strict digraph{ graph{") && pg_span_holds(line, "{")) {
        return "Graphviz";
    }
    if (pg_span_starts_with(line, "graph [") || pg_span_starts_with(line, "Creator \"")) {
        return "GML";
    }
    return pg_span_starts_with(line, "version https://git-lfs") ? "a Git LFS pointer" : NULL;
}

static bool check_first_row(pg_detection *file, pg_span line) {
    if (memchr(line.at, '\0', line.size) != NULL) {
        return pg_detection_fail(file, file->lines->taken,
                                 "this line has a NUL byte: the file is binary, or is UTF-16 "
                                 "without a byte-order mark. Save it as UTF-8 text");
    }
    const char *foreign = foreign_format(line);
    if (foreign != NULL && file->layout->format == PG_FORMAT_DETECT) {
        return pg_detection_fail(file, file->lines->taken,
                                 "this looks like %s, which is not read. Export it as an edge "
                                 "list, or give --format edges if it is one",
                                 foreign);
    }
    return true;
}

static bool looks_like_dimacs(const pg_detection *file) {
    for (size_t i = 0; i < file->count; i++) {
        pg_span rest = file->rows[i].text;
        pg_span word = pg_span_take_word(&rest);
        if (!pg_span_equal(word, pg_span_of("c"))) {
            int64_t count = 0;
            return pg_span_equal(word, pg_span_of("p")) &&
                   pg_span_among(pg_span_take_word(&rest), "sp edge col max min") &&
                   pg_parse_id(pg_span_take_word(&rest), &count) &&
                   pg_parse_id(pg_span_take_word(&rest), &count);
        }
    }
    return false;
}

/* Every row is "id<TAB>count" and then that many words between spaces, and some count is above 1.
 * With counts of 1 alone it is as good an edge list with weights. */
static bool looks_like_pregel(const pg_detection *file) {
    bool several = false;
    for (size_t i = 0; i < file->count; i++) {
        pg_span rest = file->rows[i].text;
        pg_span_take_word(&rest);
        int64_t count = 0;
        if (!pg_span_starts_with(rest, "\t") || !pg_parse_id(pg_span_take_word(&rest), &count) ||
            pg_span_holds(pg_span_trim(rest), "\t")) {
            return false;
        }
        several = several || count > 1;
        while (count >= 0 && pg_span_take_word(&rest).size > 0) {
            count--;
        }
        if (count != 0) {
            return false;
        }
    }
    return several;
}

static void sample_pregel_ids(pg_detection *file) {
    for (size_t i = 0; i < file->count; i++) {
        pg_span rest = file->rows[i].text;
        pg_sample_note_id(file, i, pg_span_take_word(&rest));
        pg_span_take_word(&rest);
        for (pg_span id; (id = pg_span_take_word(&rest)).size > 0;) {
            pg_sample_note_id(file, i, id);
        }
    }
    file->layout->sampled = file->count;
}

/* Excel writes and obeys a first line such as "sep=;". */
static bool names_separator(pg_span line) {
    return line.size == 5 && pg_span_starts_with(line, "sep=") &&
           pg_span_holds(pg_span_from(line, 4), ",;|\t");
}

/* The formats that are nothing but rows, and DIMACS where only its rows give it away. */
static bool detect_by_rows(pg_detection *file) {
    pg_layout *layout = file->layout;
    pg_span line;
    if (pg_detection_next(file, &line, &layout->start)) {
        if (!check_first_row(file, line)) {
            return false;
        }
        if (names_separator(line)) {
            layout->dialect.separator = line.at[4];
            layout->start = pg_lines_mark(file->lines);
        }
    }
    pg_sample_take(file);
    if (layout->format == PG_FORMAT_DETECT && looks_like_dimacs(file)) {
        layout->format = PG_FORMAT_DIMACS;
        pg_lines_return(file->lines, layout->start);
        return pg_detect_dimacs(file);
    }
    if (layout->format == PG_FORMAT_DETECT) {
        bool follows = file->first != NULL && file->first->format == PG_FORMAT_PREGEL;
        layout->format = follows || looks_like_pregel(file) ? PG_FORMAT_PREGEL : PG_FORMAT_EDGES;
    }
    if (layout->format == PG_FORMAT_PREGEL) {
        sample_pregel_ids(file);
        return true;
    }
    return pg_detect_table(file);
}

static bool detect_layout(pg_detection *file) {
    pg_layout *layout = file->layout;
    pg_span first_line = peek_first_line(file->lines);
    if (file->lines->fault != NULL) {
        return pg_detection_fail(file, file->lines->taken + 1, "%s", file->lines->fault);
    }
    if (layout->role == PG_EDGE_FILE && !choose_format(file, first_line)) {
        return false;
    }
    file->lines->limit = pg_line_limit(layout->format);
    switch (layout->format) {
    case PG_FORMAT_MATRIX_MARKET:
        return pg_detect_matrix_market(file);
    case PG_FORMAT_DIMACS:
        return pg_detect_dimacs(file);
    case PG_FORMAT_METIS:
        return pg_detect_metis(file);
    case PG_FORMAT_KONECT:
        return pg_detect_konect(file);
    default:
        return detect_by_rows(file);
    }
}

bool pg_detect(const pg_request *request, const char *path, pg_role role, const pg_layout *first,
               pg_lines *lines, pg_layout *layout, pg_buffer *error) {
    pg_format format = role != PG_EDGE_FILE ? PG_FORMAT_EDGES : request->options.format;
    format = format != PG_FORMAT_DETECT ? format : format_by_name(path);
    pg_source *source = pg_source_open(path);
    *lines = pg_lines_open(source, 0, request->options.block_bytes, pg_line_limit(format));
    *layout = (pg_layout){.role = role,
                          .format = format,
                          .storage = pg_source_storage(source),
                          .columns = {0, 1, PG_NONE},
                          .most_cells = INT_MAX,
                          .vertices = PG_NONE,
                          .edges = PG_NONE};
    pg_span cells[PG_MOST_COLUMNS];
    pg_detection file = {.request = request,
                         .path = path,
                         .first = first,
                         .lines = lines,
                         .layout = layout,
                         .error = error,
                         .row = {.cells = cells}};
    bool valid = detect_layout(&file);
    if (valid) {
        pg_lines_return(lines, layout->start);
        lines->keep = PG_KEEP_NOTHING;
        lines->limit = pg_line_limit(layout->format);
    }
    pg_buffer_free(&file.comment);
    pg_arena_free(&file.scratch);
    return valid;
}
