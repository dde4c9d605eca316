/* A value is read twice: before loading, so that a slip of the hand costs no time, and after it,
 * when the vertices that it names can be looked up. */
#include "job/bindings.h"

#include "graph/inputs.h"
#include "io/text.h"

#include <errno.h>
#include <unistd.h>

/* Holds the reason for a refusal. It is static so that it is still reachable when the job ends. */
static pg_buffer problem;

static bool assigns(const char *word, const char *name) {
    return pg_assignment(&(pg_assignments){1, &word}, name) != NULL;
}

/* Adds a name to the list of those that a word could have meant. */
static bool offer(const char *word, const char *name) {
    pg_buffer_printf(&problem, "%s%s", problem.size > 0 ? ", " : "", name);
    return assigns(word, name);
}

static void require_known(const pg_options *options, bool known, const char *kind,
                          const char *word) {
    if (!known) {
        pg_wrong_call(options, "%s has no %s %s; it has %s", options->command, kind,
                      pg_span_excerpt((pg_span){word, strcspn(word, "=")}).text,
                      problem.size > 0 ? pg_buffer_text(&problem) : "none");
    }
    pg_buffer_free(&problem);
}

static void check_names(const pg_program *program, const pg_options *options) {
    for (int given = 0; given < options->params.count; given++) {
        const char *word = options->params.words[given];
        bool known = false;
        for (int i = 0; i < program->global_count; i++) {
            known |= program->globals[i].is_param && offer(word, program->globals[i].name);
        }
        require_known(options, known, "param", word);
    }
    for (int given = 0; given < options->inputs.count; given++) {
        const char *word = options->inputs.words[given];
        bool known = false;
        for (int i = 0; i < program->field_count; i++) {
            known |= program->fields[i].is_input && offer(word, program->fields[i].column->name);
        }
        require_known(options, known, "input", word);
    }
}

static bool find_any(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    (void)context, (void)id, (void)number;
    *vertex = 0;
    return true;
}

static void check_param(const pg_global *param, const pg_options *options) {
    const char *text = pg_assignment(&options->params, param->name);
    if (text == NULL) {
        if (param->fallback == NULL && param->type->kind != PG_VERTEX) {
            pg_type_describe(param->type, &problem);
            pg_wrong_call(options, "the param %s (%s) has no default: give -p %s=VALUE",
                          param->name, pg_buffer_text(&problem), param->name);
        }
        return;
    }
    pg_arena arena = {0};
    pg_vertex_finder anything = {.find = find_any, .named = true};
    bool valid = pg_parse_value(param->type, pg_span_of(text), &anything,
                                pg_arena_take(&arena, param->type->size), &arena, &problem);
    pg_arena_free(&arena);
    if (!valid) {
        pg_wrong_call(options, "-p %s: %s", param->name, pg_buffer_text(&problem));
    }
}

static void check_input(const pg_field *field, const pg_options *options) {
    const char *name = field->column->name;
    const char *path = pg_assignment(&options->inputs, name);
    if (path == NULL && field->fallback == NULL) {
        pg_wrong_call(options, "the input %s has no default: give --input %s=FILE", name, name);
    }
    if (path != NULL && pg_rank() == 0 && strcmp(path, "-") != 0 && access(path, R_OK) != 0) {
        pg_fatal("--input %s: cannot read %s: %s", name, path, strerror(errno));
    }
}

void pg_bindings_check(const pg_program *program, const pg_options *options) {
    check_names(program, options);
    for (int i = 0; i < program->global_count; i++) {
        if (program->globals[i].is_param) {
            check_param(&program->globals[i], options);
        }
    }
    for (int i = 0; i < program->field_count; i++) {
        if (program->fields[i].is_input) {
            check_input(&program->fields[i], options);
        }
    }
}

static void bind_param(const pg_global *param, const pg_options *options, const pg_graph *graph,
                       pg_arena *arena) {
    const char *given = pg_assignment(&options->params, param->name);
    const char *text = given != NULL ? given : param->fallback;
    if (text == NULL) {
        *(pg_vertex *)param->value = graph->vertices > 0 ? 0 : PG_VERTEX_INF;
    } else if (!pg_graph_parse_value(graph, param->type, text, param->value, arena, &problem)) {
        pg_fatal("%s %s: %s", given != NULL ? "-p" : "the default of the param", param->name,
                 pg_buffer_text(&problem));
    }
}

static void bind_input(const pg_field *field, const pg_options *options, const pg_graph *graph,
                       pg_arena *arena) {
    pg_column *column = field->column;
    size_t size = column->type->size;
    void *fallback = NULL;
    if (field->fallback != NULL) {
        fallback = pg_arena_zeroed(arena, 1, size);
        if (!pg_graph_parse_value(graph, column->type, field->fallback, fallback, arena,
                                  &problem)) {
            pg_fatal("the default of the input %s: %s", column->name, pg_buffer_text(&problem));
        }
    }
    const char *path = pg_assignment(&options->inputs, column->name);
    if (path != NULL) {
        pg_graph_read_input(graph, path, fallback, column);
    } else if (fallback != NULL) {
        for (pg_slot slot = 0; slot < graph->own; slot++) {
            memcpy(pg_column_at(column, slot), fallback, size);
        }
    }
}

void pg_bindings_create(const pg_program *program, const pg_options *options, const pg_graph *graph,
                        pg_arena *arena) {
    for (int i = 0; i < program->global_count; i++) {
        const pg_global *global = &program->globals[i];
        pg_value_default(global->type, global->value);
        if (global->is_param) {
            bind_param(global, options, graph, arena);
        }
    }
    for (int i = 0; i < program->field_count; i++) {
        pg_column_create(program->fields[i].column, (size_t)graph->own);
        if (program->fields[i].is_input) {
            bind_input(&program->fields[i], options, graph, arena);
        }
    }
    if (program->stopped != NULL) {
        pg_column_create(program->stopped, (size_t)graph->own);
    }
}

void pg_bindings_free(const pg_program *program) {
    for (int i = 0; i < program->field_count; i++) {
        pg_column_free(program->fields[i].column);
    }
    if (program->stopped != NULL) {
        pg_column_free(program->stopped);
    }
}
