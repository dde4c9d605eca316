/* The title and header of an edge list. Taking an edge for a header loses it, and the
 * reverse invents one, so a row is a header only on evidence: it has the names that were asked
 * for, or well-known names, or words where the rows below it have numbers. Rows above it must not
 * look like edges. */
#include "io/column_names.h"
#include "io/number.h"
#include "io/sample.h"

typedef struct {
    pg_detection *file;
    pg_layout *layout;
    pg_span asked[3]; /* by --columns */
    int asked_count;
    bool asked_by_name;
    size_t candidates; /* the rows that could be the header */
} search;

typedef struct {
    bool found, known;
    size_t index; /* of the header; without one, how many rows are title */
} finding;

static const pg_row *row_at(const search *in, size_t index) {
    return &in->file->rows[index].row;
}

static pg_span id_at(const search *in, size_t index, int end) {
    return pg_row_cell(row_at(in, index), in->layout->columns[end]);
}

static bool has_numeric_ids(const search *in, size_t index) {
    return pg_is_numeral(id_at(in, index, PG_SOURCE)) && pg_is_numeral(id_at(in, index, PG_TARGET));
}

static bool is_full(const pg_row *row, int width) {
    for (int column = 0; column < width; column++) {
        if (pg_row_cell(row, column).size == 0) {
            return false;
        }
    }
    return row->count == width;
}

static bool is_title(const search *in, size_t index) {
    const pg_row *row = row_at(in, index);
    return !is_full(row, in->layout->width) && !pg_is_numeral(pg_row_cell(row, 0)) &&
           !has_numeric_ids(in, index);
}

static size_t leading_titles(const search *in) {
    size_t count = 0;
    while (count < in->candidates && is_title(in, count)) {
        count++;
    }
    return count;
}

/* Then it is the id of a vertex, and not the name of a column. */
static bool comes_again(const search *in, size_t index, const int *columns) {
    for (size_t i = index + 1; i < in->file->count; i++) {
        for (int pair = 0; pair < 4; pair++) {
            pg_span cell = pg_row_cell(row_at(in, index), columns[pair / 2]);
            if (cell.size > 0 &&
                pg_span_equal(cell, pg_row_cell(row_at(in, i), columns[pair % 2])) &&
                !pg_span_equal(in->file->rows[index].text, in->file->rows[i].text)) {
                return true;
            }
        }
    }
    return false;
}

/* Between blanks, names with spaces in them cannot be told apart, nor a title from a header. */
static bool lines_up(const search *in, const pg_row *header) {
    return in->layout->dialect.separator != ' ' || header->count <= in->layout->width;
}

static bool has_asked_names(const search *in, const pg_row *row) {
    int64_t position = 0;
    for (int i = 0; i < in->asked_count; i++) {
        if (!pg_parse_id(in->asked[i], &position) && pg_find_column(row, in->asked[i]) == PG_NONE) {
            return false;
        }
    }
    return true;
}

static finding find_asked_header(const search *in) {
    for (size_t i = 0; i < in->candidates; i++) {
        if (has_asked_names(in, row_at(in, i))) {
            return (finding){.found = true, .index = i};
        }
    }
    return (finding){0};
}

/* Such a header must be found to be refused. */
static bool lacks_one_end(const pg_row *row) {
    return row->count == 2 && pg_span_among(row->cells[0], "source src target dst") &&
           pg_span_is(row->cells[1], "weight");
}

static finding find_known_header(const search *in) {
    const size_t titles = leading_titles(in);
    for (size_t i = 0; i < in->candidates; i++) {
        int columns[3];
        const pg_row *row = row_at(in, i);
        pg_naming naming = has_numeric_ids(in, i) ? PG_UNNAMED : pg_name_columns(row, columns);
        if (i <= titles && naming == PG_UNNAMED && lacks_one_end(row)) {
            return (finding){.found = true, .index = i};
        }
        if (naming == PG_UNNAMED || !lines_up(in, row)) {
            continue;
        }
        /* "from" and "to" are also two common words. */
        bool sure = naming == PG_SURELY_NAMED &&
                    (i <= titles || !pg_span_is(row->cells[columns[PG_SOURCE]], "from") ||
                     pg_sample_is_numeric(in->file, i + 1, columns[PG_SOURCE]));
        if (sure || (i <= titles && !comes_again(in, i, columns))) {
            return (finding){.found = true, .known = sure, .index = i};
        }
    }
    return (finding){0};
}

static bool is_words_over_numbers(const search *in, size_t index) {
    const pg_row *row = row_at(in, index);
    const int *ids = in->layout->columns;
    if (row->count < 2 || !lines_up(in, row) || pg_opens_like_number(id_at(in, index, PG_SOURCE)) ||
        pg_opens_like_number(id_at(in, index, PG_TARGET)) || comes_again(in, index, ids)) {
        return false;
    }
    /* One numeric id in one row is too little: that is just a mixture of names and numbers. */
    bool enough = index + 2 < in->file->count ||
                  (index + 1 < in->file->count && has_numeric_ids(in, index + 1));
    for (int column = 0; column < row->count && column < PG_MOST_COLUMNS; column++) {
        bool id = column == ids[PG_SOURCE] || column == ids[PG_TARGET];
        if ((enough || !id) && row->cells[column].size > 0 &&
            !pg_opens_like_number(row->cells[column]) &&
            pg_sample_is_numeric(in->file, index + 1, column)) {
            return true;
        }
    }
    return false;
}

static finding find_unknown_header(const search *in, bool promised) {
    const size_t titles = leading_titles(in);
    const size_t count = in->file->count;
    if (titles < count && is_words_over_numbers(in, titles)) {
        return (finding){.found = true, .known = has_numeric_ids(in, titles + 1), .index = titles};
    }
    /* A header may have more or fewer names than the rows have cells. */
    if (titles > 0 && is_words_over_numbers(in, titles - 1)) {
        return (finding){.found = true, .index = titles - 1};
    }
    if (promised && count > 0) {
        size_t first = 0;
        while (first < titles && first + 1 < count && row_at(in, first)->count < 2) {
            first++;
        }
        return (finding){.found = true, .index = first};
    }
    if (titles == 0 || titles == count) {
        return (finding){0};
    }
    bool set_apart = in->file->rows[titles].start.lines > in->file->rows[titles - 1].end.lines;
    return (finding){.index = set_apart || has_numeric_ids(in, titles) ? titles : 0};
}

/* Such as "# FromNodeId ToNodeId", if it has a name for each column. */
static bool take_commented_header(const search *in, pg_row *header) {
    pg_detection *file = in->file;
    pg_span text = pg_span_trim((pg_span){file->comment.data, file->comment.size});
    int columns[3];
    *header = file->row;
    return text.size > 0 && file->request->options.header != PG_HEADER_NO &&
           pg_split_row(&in->layout->dialect, text, header, &file->scratch) &&
           header->count == in->layout->width &&
           (in->asked_by_name ? has_asked_names(in, header)
                              : pg_name_columns(header, columns) == PG_SURELY_NAMED);
}

static finding find_header(const search *in) {
    const pg_detection *file = in->file;
    const pg_header_choice choice = file->request->options.header;
    if (choice == PG_HEADER_NO || in->layout->format == PG_FORMAT_KONECT) {
        return (finding){0};
    }
    for (size_t i = 0; file->first != NULL && i < in->candidates; i++) {
        if (i <= file->first->titles && pg_repeats_header(file->first, file->rows[i].text)) {
            return (finding){.found = true, .known = file->first->header_known, .index = i};
        }
    }
    if (in->asked_by_name) {
        return find_asked_header(in);
    }
    finding known = find_known_header(in);
    /* Parts that were cut from one file have no header after the first. */
    pg_row commented;
    bool promised =
        choice == PG_HEADER_YES && file->first == NULL && !take_commented_header(in, &commented);
    return known.found ? known : find_unknown_header(in, promised);
}

static bool check_title(const search *in, size_t header) {
    int columns[3];
    bool numeric = pg_name_columns(row_at(in, header), columns) != PG_UNNAMED &&
                   pg_sample_is_numeric(in->file, header + 1, columns[PG_SOURCE]);
    for (size_t i = 0; i < header; i++) {
        if (has_numeric_ids(in, i) || !(numeric || is_title(in, i))) {
            return pg_detection_fail(
                in->file, in->file->rows[header].start.lines + 1,
                "this looks like a header, but the row %s above it looks like an edge. Put # "
                "before whichever is not data, or give --no-header",
                pg_span_excerpt(in->file->rows[i].text).text);
        }
    }
    return true;
}

static void choose_asked_columns(const search *in, const pg_row *header) {
    for (int i = 0; i < in->asked_count; i++) {
        int64_t position = 0;
        if (!pg_parse_id(in->asked[i], &position)) {
            in->layout->columns[i] = pg_find_column(header, in->asked[i]);
        }
    }
}

static bool refuse_asked_names(const search *in) {
    const pg_sampled *first = &in->file->rows[0];
    return pg_detection_fail(in->file, first->start.lines + 1,
                             "no header has all the columns of --columns %s; the first row is %s",
                             in->file->request->options.columns, pg_span_excerpt(first->text).text);
}

static bool choose_header_columns(const search *in, const pg_row *header) {
    pg_layout *layout = in->layout;
    choose_asked_columns(in, header);
    if (in->asked_count == 0 && !pg_detect_named_columns(in->file, header)) {
        return false;
    }
    bool shifted =
        (in->asked_count == 0 || in->asked_by_name) && pg_sample_has_row_names(in->file, header);
    for (int i = 0; i < 3; i++) {
        pg_excerpt label = pg_span_excerpt(pg_row_cell(header, layout->columns[i]));
        size_t size = strlen(label.text);
        if (size > 2 && size < sizeof layout->labels[i]) {
            memcpy(layout->labels[i], label.text, size);
        }
        layout->columns[i] += shifted && layout->columns[i] != PG_NONE;
    }
    /* One cell too many is a separator inside a name or a number, which shifts the rest. */
    layout->width =
        header->count + shifted > layout->width ? header->count + shifted : layout->width;
    if (layout->dialect.separator != ' ') {
        layout->most_cells = layout->width;
    }
    return true;
}

/* A part without a header, after one with a header and the same shape, shares its columns. */
static bool follows_first(const search *in) {
    const pg_layout *first = in->file->first;
    return first != NULL && first->format == in->layout->format && first->header_size > 0 &&
           (in->file->count == 0 ||
            (first->dialect.separator == in->layout->dialect.separator &&
             (first->width == in->layout->width || first->width == row_at(in, 0)->count)));
}

static bool choose_columns(const search *in) {
    pg_detection *file = in->file;
    pg_layout *layout = in->layout;
    finding header = find_header(in);
    pg_row names;
    if (header.found) {
        names = *row_at(in, header.index);
        if (!check_title(in, header.index)) {
            return false;
        }
        pg_sample_drop_header(file, header.index, header.known);
        return choose_header_columns(in, &names);
    }
    layout->titles += header.index;
    pg_sample_drop(file, header.index);
    if (take_commented_header(in, &names)) {
        return choose_header_columns(in, &names);
    }
    if (follows_first(in)) {
        memcpy(layout->columns, file->first->columns, sizeof layout->columns);
        layout->most_cells = file->first->most_cells;
    } else if (in->asked_count == 0) {
        return pg_detect_plain_columns(file);
    } else if (in->asked_by_name && file->count > 0) {
        return refuse_asked_names(in);
    }
    return true;
}

bool pg_detect_edge_columns(pg_detection *file) {
    const pg_read_options *options = &file->request->options;
    pg_layout *layout = file->layout;
    search in = {.file = file, .layout = layout};
    in.candidates = file->count <= PG_MOST_TITLE_ROWS ? file->count : PG_MOST_TITLE_ROWS + 1;
    in.asked_count = options->columns != NULL ? pg_split_columns(options->columns, in.asked) : 0;
    for (int i = 0; i < in.asked_count; i++) {
        int64_t position = 0;
        if (!pg_parse_id(in.asked[i], &position)) {
            in.asked_by_name = true;
        } else if (position > PG_MOST_COLUMNS) {
            return pg_detection_fail(file, 0, "--columns can choose among the first %d columns",
                                     PG_MOST_COLUMNS);
        } else {
            layout->columns[i] = (int)position - 1;
        }
    }
    if (!choose_columns(&in)) {
        return false;
    }
    layout->columns[PG_WEIGHT] = options->weights ? layout->columns[PG_WEIGHT] : PG_NONE;
    layout->weighted = layout->columns[PG_WEIGHT] != PG_NONE;
    return true;
}
