/* A rank knows only the lines of its own pieces, so a line gets its true number here, from the
 * counts of the pieces before it. Whatever was not read as a row is mentioned. */
#include "io/summary.h"

#include <inttypes.h>

enum { DESCRIBED_FILES = 3 };

/* Takes the tallies of `file` from the cursor, up to the first with a fault. */
static pg_tally add_up(pg_cursor *in, int file) {
    pg_tally sum = {.file = file};
    while (in->left > 0 && ((const pg_tally *)in->at)->file == file && sum.fault_line == 0) {
        const pg_tally *piece = pg_cursor_take(in, sizeof *piece);
        if (piece->fault_line > 0) {
            sum.fault_line = sum.lines + piece->fault_line;
            memcpy(sum.fault, piece->fault, sizeof sum.fault);
        }
        sum.lines += piece->lines;
        sum.rows += piece->rows;
        sum.comments += piece->comments;
        sum.repeated_headers += piece->repeated_headers;
        sum.entries += piece->entries;
        sum.loops += piece->loops;
        sum.imbalance += piece->imbalance;
    }
    return sum;
}

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

static bool metis_count_agrees(const pg_layout *layout, const pg_tally *sum) {
    uint64_t edges = (uint64_t)layout->edges;
    bool counts_entries = sum->imbalance != 0 || layout->metis.dimacs10;
    /* A self-loop may be listed once. */
    return sum->entries == 2 * edges || sum->entries + sum->loops == 2 * edges ||
           (counts_entries && sum->entries == edges);
}

static void check_metis(const pg_plan *plan, const pg_layout *layout, const pg_tally *sum,
                        pg_buffer *fault) {
    if (sum->rows < (uint64_t)layout->vertices) {
        pg_buffer_printf(fault,
                         "the header declares %" PRId64 " vertices, but the file has lines for "
                         "%" PRIu64 "; an isolated vertex needs an empty line",
                         layout->vertices, sum->rows);
    } else if (!metis_count_agrees(layout, sum)) {
        pg_buffer_printf(fault,
                         "the header declares %" PRId64 " edges, each to be listed at both its "
                         "ends, but the lines list %" PRIu64 " neighbours",
                         layout->edges, sum->entries);
    } else if (sum->imbalance != 0 && plan->request.options.keep_duplicates &&
               !layout->metis.one_sided) {
        pg_buffer_puts(fault, "some edge is listed at only one of its ends, so its repeats cannot "
                              "be counted; mend the file, or leave out --keep-duplicates");
    }
}

bool pg_check_tallies(const pg_plan *plan, const pg_buffer *tallies, pg_buffer *error) {
    pg_cursor in = pg_buffer_cursor(tallies);
    pg_buffer fault = {0};
    for (int file = 0; file < pg_files_count(&plan->files); file++) {
        const pg_layout *layout = &plan->layouts[file];
        const pg_tally sum = add_up(&in, file);
        if (sum.fault_line > 0) {
            pg_buffer_puts(&fault, sum.fault);
        } else if (layout->format == PG_FORMAT_METIS) {
            check_metis(plan, layout, &sum, &fault);
        } else if (layout->edges != PG_NONE && sum.rows != (uint64_t)layout->edges) {
            pg_buffer_printf(&fault,
                             "the header declares %" PRId64 " edge%s, but the file has %" PRIu64,
                             layout->edges, plural((uint64_t)layout->edges), sum.rows);
        }
        if (fault.size > 0) {
            pg_begin_error(error, pg_files_at(&plan->files, file)->path,
                           sum.fault_line > 0 ? sum.fault_line : layout->header_line);
            pg_buffer_put(error, fault.data, fault.size);
            pg_buffer_free(&fault);
            return false;
        }
    }
    return true;
}

static const char *kind_of(const pg_layout *layout) {
    static const char *const formats[] = {
        [PG_FORMAT_EDGES] = "edge list",
        [PG_FORMAT_KONECT] = "KONECT",
        [PG_FORMAT_MATRIX_MARKET] = "Matrix Market",
        [PG_FORMAT_DIMACS] = "DIMACS",
        [PG_FORMAT_METIS] = "METIS",
        [PG_FORMAT_PREGEL] = "Pregel+ adjacency",
    };
    return layout->role == PG_EDGE_FILE     ? formats[layout->format]
           : layout->role == PG_VERTEX_FILE ? "vertex file"
                                            : "attribute file";
}

static void describe_table(const pg_layout *layout, pg_buffer *out) {
    if (layout->role == PG_EDGE_FILE || layout->width > 1) {
        pg_buffer_printf(out, ", separated by %s", pg_separator_name(layout->dialect.separator));
    }
    if (layout->header_line > 0) {
        pg_buffer_printf(out, ", header on line %" PRIu64, layout->header_line);
    } else if (layout->name_row == 1) {
        pg_buffer_puts(out, ", no header");
    }
    if (layout->labels[PG_SOURCE][0] != '\0' && layout->labels[PG_TARGET][0] != '\0') {
        pg_buffer_printf(out, ", edges from %s to %s", layout->labels[PG_SOURCE],
                         layout->labels[PG_TARGET]);
    }
}

static void describe_file(const pg_plan *plan, int file, pg_buffer *out) {
    const pg_layout *layout = &plan->layouts[file];
    pg_buffer_printf(out, "%s: %s%s%s%s", pg_shown_path(pg_files_at(&plan->files, file)->path),
                     kind_of(layout), layout->storage.gzip ? ", gzip" : "",
                     layout->storage.zstd ? ", zstd" : "", layout->storage.utf16 ? ", UTF-16" : "");
    if (layout->format == PG_FORMAT_EDGES) {
        describe_table(layout, out);
    }
    if (layout->undirected) {
        pg_buffer_puts(out, layout->skew ? ", skew-symmetric" : ", undirected");
    }
    if (layout->weighted && layout->labels[PG_WEIGHT][0] != '\0') {
        pg_buffer_printf(out, ", weights in %s", layout->labels[PG_WEIGHT]);
    } else if (layout->role == PG_EDGE_FILE && plan->request.options.weights) {
        pg_buffer_puts(out, layout->weighted ? ", weighted" : ", no weights (each is 1)");
    }
    if (layout->ragged) {
        pg_buffer_puts(out, "; its rows differ in length, and each was read as one edge");
    }
    pg_buffer_puts(out, "\n");
}

static void describe_skipped(const pg_plan *plan, const pg_buffer *tallies, pg_buffer *out) {
    static const char *const kinds[] = {"comment line", "title row", "repeated header",
                                        "other file"};
    uint64_t counts[] = {0, 0, 0, plan->files.passed_over};
    pg_cursor in = pg_buffer_cursor(tallies);
    for (int file = 0; file < pg_files_count(&plan->files); file++) {
        const pg_tally sum = add_up(&in, file);
        counts[0] += plan->layouts[file].comments + sum.comments;
        counts[1] += plan->layouts[file].titles;
        counts[2] += sum.repeated_headers;
    }
    const char *lead = "skipped ";
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        if (counts[i] > 0) {
            pg_buffer_printf(out, "%s%" PRIu64 " %s%s", lead, counts[i], kinds[i],
                             plural(counts[i]));
            lead = ", ";
        }
    }
    pg_buffer_puts(out, lead[0] == ',' ? "\n" : "");
}

void pg_describe_input(const pg_plan *plan, const pg_buffer *tallies, pg_buffer *out) {
    const int count = pg_files_count(&plan->files);
    const int described = count > DESCRIBED_FILES + 1 ? DESCRIBED_FILES : count;
    for (int file = 0; file < described; file++) {
        describe_file(plan, file, out);
    }
    if (described < count) {
        pg_buffer_printf(out, "and %d more files\n", count - described);
    }
    describe_skipped(plan, tallies, out);
    if (plan->naming_file != PG_NONE) {
        const pg_layout *layout = &plan->layouts[plan->naming_file];
        pg_buffer_printf(
            out, "ids are names, because line %" PRIu64 " of %s has %s%s\n", layout->name_line,
            pg_shown_path(pg_files_at(&plan->files, plan->naming_file)->path), layout->name.text,
            layout->name_is_whole ? "; --ids numbers would read that as an integer" : "");
    } else {
        pg_buffer_printf(out, "ids are %s\n", plan->facts.named ? "names" : "integers");
    }
}
