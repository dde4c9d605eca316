/* Each section is left out where the program declares nothing for it. */
#include "job/help.h"

#include "job/options.h"

enum { NOTE_COLUMN = 30 };

/* `heading` is written before a section's first entry, and then cleared. */
static void put_entry(const char **heading, const char *name, const pg_type *type, pg_buffer *out) {
    if (*heading != NULL) {
        pg_buffer_printf(out, "\n%s:\n", *heading);
        *heading = NULL;
    }
    size_t start = out->size;
    pg_buffer_printf(out, "  %s: ", name);
    pg_type_describe(type, out);
    size_t width = out->size - start;
    pg_buffer_printf(out, "%*s", width < NOTE_COLUMN ? (int)(NOTE_COLUMN - width) : 1, "");
}

static void put_default(const char *fallback, pg_buffer *out) {
    if (fallback != NULL) {
        pg_buffer_printf(out, "default %s\n", fallback);
    } else {
        pg_buffer_puts(out, "required\n");
    }
}

static void put_params(const pg_program *program, pg_buffer *out) {
    const char *heading = "Params (-p NAME=VALUE)";
    for (int i = 0; i < program->global_count; i++) {
        const pg_global *global = &program->globals[i];
        if (global->is_param) {
            bool smallest = global->fallback == NULL && global->type->kind == PG_VERTEX;
            put_entry(&heading, global->name, global->type, out);
            put_default(smallest ? "the smallest id" : global->fallback, out);
        }
    }
}

static void put_inputs(const pg_program *program, pg_buffer *out) {
    const char *heading = "Inputs (--input FIELD=FILE)";
    for (int i = 0; i < program->field_count; i++) {
        const pg_field *field = &program->fields[i];
        if (field->is_input) {
            put_entry(&heading, field->column->name, field->column->type, out);
            put_default(field->fallback, out);
        }
    }
}

static void put_outputs(const pg_program *program, pg_buffer *out) {
    const char *heading = "Outputs";
    for (int i = 0; i < program->output_count; i++) {
        put_entry(&heading, program->outputs[i]->name, program->outputs[i]->type, out);
        pg_buffer_puts(out, "for each vertex\n");
    }
    for (int i = 0; i < program->global_count; i++) {
        const pg_global *global = &program->globals[i];
        if (global->is_output) {
            put_entry(&heading, global->name, global->type, out);
            pg_buffer_puts(out, "for the whole graph, in the summary and --stats\n");
        }
    }
}

void pg_help(const pg_program *program, pg_buffer *out) {
    pg_buffer_printf(out, "Usage: [mpiexec -n RANKS] %s GRAPH... [options]\n\n", program->name);
    if (program->about != NULL && program->about[0] != '\0') {
        pg_buffer_puts(out, program->about);
        pg_buffer_puts(out, out->data[out->size - 1] == '\n' ? "\n" : "\n\n");
    }
    pg_buffer_puts(out, "A GRAPH is a file, a folder of parts, or - for standard input.\n");
    put_params(program, out);
    put_inputs(program, out);
    put_outputs(program, out);
    pg_buffer_puts(out, "\nOptions:\n");
    pg_options_describe(out);
}
