/* The property that the rows, and any error's line, are the same wherever ranks and blocks cut a
 * file. Random files are written from a model that knows the right answer. */
#include "io/pack.h"
#include "unit/io_checks.h"

#include <inttypes.h>
#include <stdio.h>

enum { FILES = 60, CUTS = 5, VERTICES = 40 };

typedef struct {
    pg_buffer text, rows;
    const char *line_end; /* NULL for a mixture */
    const char *comment;
    uint64_t lines, fault_line;
    bool faulty;
    Input input;
} Model;

#define PICK(array) (array)[random_below(COUNT(array))]

static const char *const line_ends[] = {"\n", "\r\n", "\r", NULL};

static const char *next_line_end(Model *model) {
    const char *end = model->line_end != NULL ? model->line_end : line_ends[random_below(3)];
    /* An empty line must not turn the CR before it into a CRLF. */
    bool after_cr = model->text.size > 0 && model->text.data[model->text.size - 1] == '\r';
    model->lines++;
    return after_cr && end[0] == '\n' ? "\r\n" : end;
}

static void end_line(Model *model) {
    pg_buffer_puts(&model->text, next_line_end(model));
}

static void put_line(Model *model, const char *line) {
    pg_buffer_puts(&model->text, line);
    end_line(model);
}

/* Comments, and perhaps a malformed row; only the first of those must be reported. */
static void put_noise(Model *model, const char *malformed, size_t rows) {
    if (random_below(8) == 0) {
        put_line(model, model->comment);
    }
    if (model->faulty && random_below(rows) < 2) {
        put_line(model, malformed);
        model->fault_line = model->fault_line > 0 ? model->fault_line : model->lines;
    }
}

static void put_id(Model *model, bool named, bool multiline) {
    static const char *const names[] = {"x", "007", "caf\303\251",
                                        "http://example.org/a/long/path?q=1"};
    size_t start = model->rows.size;
    if (!named) {
        int64_t id = (int64_t)(random_bits() >> (1 + random_below(63)));
        pg_buffer_printf(&model->rows, "%" PRId64, random_below(16) == 0 ? -id : id);
    } else if (multiline && random_below(4) == 0) {
        /* Its second line would pass for a comment, and its third for a row that opens a quote. */
        pg_buffer_puts(&model->text, "\"q");
        const char *first = next_line_end(model);
        pg_buffer_printf(&model->text, "%s# \"\"", first);
        const char *second = next_line_end(model);
        pg_buffer_printf(&model->text, "%s1,2,\"", second);
        pg_buffer_printf(&model->rows, "q%s# \"%s1,2,", first, second);
        return;
    } else {
        pg_buffer_printf(&model->rows, "%s%zu", PICK(names), random_below(100));
    }
    const char *quote = random_below(16) == 0 ? "\"" : "";
    pg_buffer_printf(&model->text, "%s%.*s%s", quote, (int)(model->rows.size - start),
                     model->rows.data + start, quote);
}

static void put_weight(Model *model, const char *separator) {
    size_t whole = random_below(1000);
    const char *fraction = random_below(2) == 0 ? "" : ".25";
    pg_buffer_printf(&model->text, "%s%zu%s", separator, whole, fraction);
    if (model->input.options.weights) {
        pg_buffer_printf(&model->rows, ":%zu%s", whole, fraction);
    }
}

static void write_table(Model *model, size_t rows) {
    static const char *const separators[] = {" ", "  ", "\t", ",", ", ", ";", "|"};
    const char *separator = PICK(separators);
    const bool named = random_below(2) == 0;
    const bool multiline = separator[0] != ' ';
    model->input.options.ids = named ? PG_IDS_NAMES : PG_IDS_DETECT;
    pg_buffer_printf(&model->text, "source%starget%sweight", separator, separator);
    end_line(model);
    for (size_t i = 0; i < rows; i++) {
        pg_buffer_puts(&model->rows, " ");
        put_id(model, named, multiline);
        pg_buffer_puts(&model->text, separator);
        pg_buffer_puts(&model->rows, ">");
        put_id(model, named, multiline);
        put_weight(model, separator);
        end_line(model);
        put_noise(model, "17", rows + 2);
        if (random_below(8) == 0) {
            end_line(model);
        }
    }
}

static void write_counted(Model *model, size_t rows) {
    const bool dimacs = random_below(2) == 0;
    if (dimacs) {
        model->comment = "c a 1 2 3";
    } else {
        put_line(model, "%%MatrixMarket matrix coordinate real general");
    }
    pg_buffer_printf(&model->text, dimacs ? "p sp 40 %zu" : "40 40 %zu", rows);
    end_line(model);
    for (size_t i = 0; i < rows; i++) {
        size_t source = 1 + random_below(VERTICES);
        size_t target = 1 + random_below(VERTICES);
        put_noise(model, dimacs ? "a 1 41 1" : "0 1 1", rows);
        pg_buffer_printf(&model->text, "%s%zu %zu", dimacs ? "a " : "", source, target);
        pg_buffer_printf(&model->rows, " %zu>%zu", source, target);
        put_weight(model, " ");
        end_line(model);
    }
}

/* Each vertex is joined to itself, some number of times, so that any vertex can be the hub. */
static void write_lists(Model *model, size_t entries) {
    const bool metis = random_below(2) == 0;
    const size_t hub = 1 + random_below(VERTICES);
    model->input.options.format = metis ? PG_FORMAT_METIS : PG_FORMAT_PREGEL;
    if (metis) {
        pg_buffer_printf(&model->text, "%d %zu 1", VERTICES, entries + VERTICES / 2);
        end_line(model);
    }
    for (size_t vertex = 1; vertex <= VERTICES; vertex++) {
        size_t count = (vertex % 2 == 0 || !metis) + (vertex == hub ? entries : 0);
        put_noise(model, metis ? "41 1" : "1\t2 3", VERTICES);
        if (!metis) {
            pg_buffer_printf(&model->text, "%zu\t%zu", vertex, count);
        }
        for (size_t i = 0; i < count; i++) {
            pg_buffer_printf(&model->text, " %zu", vertex);
            pg_buffer_printf(&model->rows, " %zu>%zu", vertex, vertex);
            if (metis) {
                put_weight(model, " ");
            }
        }
        end_line(model);
    }
}

static void write_values(Model *model, size_t rows) {
    model->input.type = &pg_type_int;
    model->input.named = true;
    put_line(model, "vertex,F");
    for (size_t i = 0; i < rows; i++) {
        uint64_t line = model->lines + 1;
        pg_buffer_puts(&model->rows, " ");
        put_id(model, true, false);
        pg_buffer_printf(&model->text, ",%zu", i);
        pg_buffer_printf(&model->rows, "=%zu@g:%" PRIu64, i, line);
        end_line(model);
        put_noise(model, ",1", rows);
    }
}

static void store(Model *model) {
    pg_buffer *text = &model->text;
    if (random_below(4) == 0 && text->data[text->size - 2] > ' ') {
        text->size--;
    }
    pg_buffer packed = {0};
    if (random_below(6) == 0) {
        pg_pack(random_below(2) == 0 ? PG_GZIP : PG_ZSTD, (pg_span){text->data, text->size},
                &packed);
        text = &packed;
    }
    write_bytes("g", text->data, text->size);
    pg_buffer_free(&packed);
}

static void check_cuts(Model *model) {
    static const size_t blocks[] = {1, 2, 3, 7, 31, 64, 257, 4096};
    char error[64];
    snprintf(error, sizeof error, "g:%" PRIu64 ": error: ", model->fault_line);
    expect_reading(&model->input, model->fault_line > 0 ? error : pg_buffer_text(&model->rows) + 1);
    Reading whole = read_input(&model->input, 1);
    for (int i = 0; i < CUTS; i++) {
        Input input = model->input;
        input.options.block_bytes = PICK(blocks) + model->text.size / 2000;
        int ranks = 1 + (int)random_below(i == 0 ? 24 : 6);
        Reading cut = read_input(&input, ranks);
        if (!same_reading(&whole, &cut)) {
            fail_msg("%d ranks and blocks of %zu give\n%.600s\nfor\n%.600s", ranks,
                     input.options.block_bytes, pg_buffer_text(&cut.text),
                     pg_buffer_text(&model->text));
        }
        free_reading(&cut);
    }
    free_reading(&whole);
}

static void check_files(void (*write)(Model *model, size_t rows)) {
    for (int i = 0; i < FILES; i++) {
        Model model = {.line_end = PICK(line_ends),
                       .comment = "% a \"comment,\" 1 2,\"",
                       .faulty = random_below(3) == 0,
                       .input = {.paths = {"g"}, .options = {.weights = random_below(2) == 0}}};
        write(&model, i % 20 == 0 ? 2 * PG_BATCH_ROWS + 1 : 1 + random_below(60));
        store(&model);
        check_cuts(&model);
        pg_buffer_free(&model.text);
        pg_buffer_free(&model.rows);
    }
}

static void edge_lists(void **state) {
    (void)state;
    check_files(write_table);
    check_files(write_table);
}

static void matrices_and_arcs(void **state) {
    (void)state;
    check_files(write_counted);
}

static void adjacency_lists(void **state) {
    (void)state;
    check_files(write_lists);
}

static void attribute_files(void **state) {
    (void)state;
    check_files(write_values);
}

static void a_cut_after_every_byte(void **state) {
    (void)state;
    static const char text[] = "\357\273\277a,b\r\n\"c\r\n#\",d\r\r\n#\"\ne,f";
    write_text("g", text);
    Reading reading = read_input(&(Input){.paths = {"g"}}, sizeof text + 2);
    assert_string_equal(pg_buffer_text(&reading.text), "a>b c\r\n#>d e>f");
    free_reading(&reading);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edge_lists),
        cmocka_unit_test(matrices_and_arcs),
        cmocka_unit_test(adjacency_lists),
        cmocka_unit_test(attribute_files),
        cmocka_unit_test(a_cut_after_every_byte),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, NULL);
}
