/* Each possible separator is tried on the sample. The best evidence for one is a header that names
 * the columns, then ids that come out as numbers, then rows that split at all. Blanks split nearly
 * anything, so they win only on better evidence. */
#include "io/column_names.h"
#include "io/decimal_comma.h"
#include "io/number.h"
#include "io/sample.h"

typedef enum { NO_EVIDENCE, ROWS_SPLIT, IDS_ARE_NUMBERS, HEADER_IS_KNOWN } evidence;

typedef struct {
    char separator;
    size_t split, numeric; /* rows */
    size_t steady;         /* rows with as many cells as the one before */
    size_t header;         /* the rows from a known header on; 0 for none */
} trial;

static bool is_number(pg_span cell) {
    double number = 0;
    return pg_parse_float(cell, &number);
}

static trial try_separator(pg_detection *file, char separator) {
    const pg_layout *layout = file->layout;
    const pg_dialect dialect = {.separator = separator, .brackets = layout->dialect.brackets};
    const bool edges = layout->role == PG_EDGE_FILE;
    pg_row *row = &file->row;
    trial result = {.separator = separator};
    int width = 0;
    for (size_t i = 0; i < file->count; i++) {
        pg_span text = file->rows[i].text;
        if (separator != ' ' && memchr(text.at, separator, text.size) == NULL) {
            continue;
        }
        if (!pg_split_row(&dialect, text, row, &file->scratch)) {
            /* A cell that goes on in the next line, which will not split. */
            result.split += 2;
            continue;
        }
        pg_span first = pg_row_cell(row, 0);
        bool in_brackets =
            dialect.brackets && pg_span_holds(first, "([") && !pg_span_holds(first, ")]");
        bool counts =
            (row->split && !in_brackets) || (separator == ' ' && layout->role == PG_VERTEX_FILE);
        result.split += counts;
        result.numeric += counts && is_number(first) && (!edges || is_number(pg_row_cell(row, 1)));
        result.steady += row->count == width;
        width = row->count;
        int columns[3];
        if (edges && result.header == 0 && i <= PG_MOST_TITLE_ROWS && !pg_is_digit(text.at[0]) &&
            pg_name_columns(row, columns) == PG_SURELY_NAMED) {
            result.header = file->count - i;
        }
    }
    return result;
}

static evidence evidence_of(const pg_detection *file, const trial *result) {
    if (result->header > 0 && 2 * result->split > result->header) {
        return HEADER_IS_KNOWN;
    }
    if (result->numeric > 0 && 2 * result->numeric >= file->count) {
        return IDS_ARE_NUMBERS;
    }
    return result->split > 0 && 2 * result->split >= file->count ? ROWS_SPLIT : NO_EVIDENCE;
}

static bool is_better(const pg_detection *file, const trial *next, const trial *best) {
    evidence of_next = evidence_of(file, next);
    evidence of_best = evidence_of(file, best);
    if (of_next != of_best || next->separator == ' ') {
        return of_next > of_best;
    }
    /* Tabs are rare inside a cell, so only rows that lack them count against them. */
    return next->split > best->split ||
           (next->split == best->split && best->separator != '\t' && next->steady > best->steady);
}

/* As in "Smith, Jo": then any other separator that does as well is the likelier. */
static bool has_prose_commas(const pg_detection *file) {
    pg_span text = file->count > 0 ? file->rows[file->count - 1].text : pg_span_of("");
    return memmem(text.at, text.size, ", ", 2) != NULL;
}

/* NetworkX writes "a b {'weight': 2, 'kind': 'road'}". */
static bool has_dictionaries(const pg_detection *file) {
    pg_span rest = file->count > 0 ? file->rows[0].text : pg_span_of("");
    pg_span_take_word(&rest);
    pg_span_take_word(&rest);
    rest = pg_span_trim(rest);
    return pg_span_is(rest, "{}") ||
           (pg_span_starts_with(rest, "{'") && pg_span_ends_with(rest, "}"));
}

static void choose_separator(pg_detection *file) {
    pg_layout *layout = file->layout;
    const bool prose = has_prose_commas(file);
    trial best = try_separator(file, '\t');
    for (const char *each = prose ? ";|, " : ";,| "; *each != '\0'; each++) {
        trial next = try_separator(file, *each);
        best = is_better(file, &next, &best) ? next : best;
    }
    evidence found = evidence_of(file, &best);
    layout->dialect.separator = (char)(found == NO_EVIDENCE ? ' ' : best.separator);
    layout->dialect.loose = layout->role == PG_EDGE_FILE && best.separator == '\t' &&
                            found >= IDS_ARE_NUMBERS && 2 * best.numeric >= file->count;
    /* Where the graph's names may hold spaces, a line of a vertex file may be just one name. */
    if (layout->role == PG_VERTEX_FILE && found < IDS_ARE_NUMBERS && file->first != NULL &&
        file->first->dialect.separator > '\0' && file->first->dialect.separator != ' ' &&
        (layout->dialect.separator == ' ' || (best.separator == ',' && prose))) {
        layout->dialect.separator = file->first->dialect.separator;
    }
}

/* A table of bare numbers is taken to stay one, which spares the ranks a search for quotes. */
static bool may_hold_text(const pg_detection *file) {
    for (size_t i = 0; i < file->count; i++) {
        const pg_sampled *each = &file->rows[i];
        if (pg_span_holds(each->text, "\"") || each->row.count < file->layout->width) {
            return true;
        }
        for (int column = 0; column < each->row.count; column++) {
            if (!is_number(pg_row_cell(&each->row, column))) {
                return true;
            }
        }
    }
    return false;
}

/* 0,5 shows a decimal comma, and 1,250 does not. Where commas are decimal marks, spreadsheets
 * separate cells with semicolons, so there it takes a point to show otherwise. */
static bool has_decimal_commas(pg_detection *file) {
    const pg_layout *layout = file->layout;
    const char separator = layout->dialect.separator;
    if (!(layout->weighted || layout->numeric) || layout->dictionary || separator == ',') {
        return false;
    }
    const int column = layout->columns[layout->weighted ? PG_WEIGHT : PG_VALUE];
    bool points = false;
    for (size_t i = 0; i < file->count; i++) {
        pg_span cell = pg_row_cell(&file->rows[i].row, column);
        if (pg_with_decimal_point(cell, &file->scratch).at != cell.at &&
            !pg_may_group_thousands(cell, ',')) {
            return true;
        }
        points |= pg_span_holds(cell, ".");
    }
    return separator == ';' && !points;
}

static void sample_ids(pg_detection *file) {
    pg_layout *layout = file->layout;
    for (size_t i = 0; i < file->count; i++) {
        const pg_sampled *each = &file->rows[i];
        if (!(layout->header_known && pg_repeats_header(layout, each->text)) &&
            each->row.count >= layout->least_cells) {
            pg_sample_note_id(file, i, pg_row_cell(&each->row, layout->columns[PG_SOURCE]));
            if (layout->role == PG_EDGE_FILE) {
                pg_sample_note_id(file, i, pg_row_cell(&each->row, layout->columns[PG_TARGET]));
            }
        }
    }
    layout->sampled = file->count;
}

/* The commonest count of cells; on a tie the one that comes last, since titles come first. */
static int usual_width(const pg_detection *file) {
    size_t rows[PG_MOST_COLUMNS + 1] = {0};
    int usual = 0;
    for (size_t i = 0; i < file->count; i++) {
        int width = file->rows[i].row.count;
        width = width < PG_MOST_COLUMNS ? width : PG_MOST_COLUMNS;
        usual = ++rows[width] >= rows[usual] ? width : usual;
    }
    return usual;
}

bool pg_detect_table(pg_detection *file) {
    pg_layout *layout = file->layout;
    pg_dialect *dialect = &layout->dialect;
    dialect->brackets = layout->role == PG_VALUE_FILE && file->request->type->parts != NULL;
    layout->dictionary = layout->role == PG_EDGE_FILE && has_dictionaries(file);
    if (layout->dictionary) {
        dialect->separator = ' ';
    } else if (dialect->separator == '\0') {
        choose_separator(file);
    }
    dialect->multiline = dialect->separator != ' ';
    if (dialect->multiline) {
        pg_sample_take(file);
    }
    pg_sample_split(file);
    layout->width = usual_width(file);
    if (!(layout->role == PG_EDGE_FILE ? pg_detect_edge_columns(file)
                                       : pg_detect_id_columns(file))) {
        return false;
    }
    const int *columns = layout->columns;
    layout->least_cells = 1 + (columns[0] > columns[1] ? columns[0] : columns[1]);
    dialect->multiline = dialect->multiline && may_hold_text(file);
    layout->decimal_comma = has_decimal_commas(file);
    sample_ids(file);
    return true;
}
