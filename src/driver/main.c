/* palgolc. Text becomes a checked tree, the tree a machine, the machine C, and the C a job; each
 * action goes as far along that way as it needs to. All memory is one arena. */
#include "build_config.h"
#include "codegen/codegen.h"
#include "driver/cache.h"
#include "driver/fail.h"
#include "driver/files.h"
#include "driver/launch.h"
#include "driver/process.h"
#include "interp/interp.h"
#include "opt/opt.h"
#include "stm/build.h"
#include "stm/print.h"

#include <dlfcn.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static void translate(pg_arena *arena, const Request *request, Program *program, pg_buffer *out) {
    static void (*const printers[])(const Machine *, pg_buffer *) = {
        [FORM_C] = codegen, [FORM_PLAN] = print_plan, [FORM_DOT] = print_dot};
    opt_bound_loops(arena, program);
    Machine *machine = stm_build(arena, program, request->options);
    opt_annotate(arena, machine);
    printers[request->form](machine, out);
}

static Recipe job_recipe(pg_arena *arena, const Request *request, ProgramFile *source) {
    pg_buffer c = {0};
    translate(arena, request, source->program, &c);
    const char *kept = pg_arena_printf(arena, "%s", pg_buffer_text(&c));
    pg_buffer_free(&c);
    return recipe_for_job(arena, request, source, kept);
}

static void refuse_to_overwrite_input(const Request *request, const ProgramFile *source,
                                      const char *target) {
    bool is_input = same_file(target, source->path) || ends_with(target, ".pal");
    VEC_EACH (i, request->extern_files) {
        is_input |= same_file(target, request->extern_files.items[i]);
    }
    if (is_input) {
        WRONG_CALL("%s is a source file; name another output with -o", target);
    }
}

static void build(pg_arena *arena, const Request *request, ProgramFile *source) {
    const char *target = request->output != NULL ? request->output : source->program->name;
    refuse_to_overwrite_input(request, source, target);
    struct stat info;
    if (stat(target, &info) == 0 && !S_ISREG(info.st_mode)) {
        FAIL("cannot write the job: %s is %s; name another output with -o", target,
             S_ISDIR(info.st_mode) ? "a folder" : "not an ordinary file");
    }
    Recipe recipe = job_recipe(arena, request, source);
    cc_build(arena, &recipe, target);
}

static int run(pg_arena *arena, const Request *request, ProgramFile *source) {
    if (request->retries > 0) {
        VEC_EACH (i, request->graphs) {
            const char *graph = request->graphs.items[i];
            struct stat info;
            if (strcmp(graph, "-") == 0 || (stat(graph, &info) == 0 && S_ISFIFO(info.st_mode))) {
                WRONG_CALL("--retries cannot read '%s' twice; save the graph to a file", graph);
            }
        }
    }
    Recipe recipe = job_recipe(arena, request, source);
    return launch(arena, request, cache_get(arena, &recipe, source->program->name));
}

static int run_interpreted(pg_arena *arena, const Request *request, ProgramFile *source) {
    if (request->extern_files.count > 0) {
        Recipe recipe = recipe_for_externs(arena, request, source);
        if (dlopen(cache_get(arena, &recipe, "externs.so"), RTLD_NOW | RTLD_GLOBAL) == NULL) {
            FAIL("cannot load the extern functions: %s", dlerror());
        }
    }
    opt_bound_loops(arena, source->program);
    Words command = {0};
    words_add(arena, &command, source->program->name);
    words_add_all(arena, &command, request->job_arguments.items);
    return interpret(source->program, command.count, (char **)command.items);
}

/* Returns the exit status. What is to be printed goes to `out`. */
static int act_on_program(pg_arena *arena, const Request *request, pg_buffer *out) {
    ProgramFile source = program_file_load(arena, request->program);
    switch (request->action) {
    case ACTION_RUN:
        return run(arena, request, &source);
    case ACTION_INTERPRET:
        return run_interpreted(arena, request, &source);
    case ACTION_BUILD:
        build(arena, request, &source);
        return 0;
    case ACTION_EMIT:
        if (request->output != NULL) {
            refuse_to_overwrite_input(request, &source, request->output);
        }
        translate(arena, request, source.program, out);
        return 0;
    default:
        return 0;
    }
}

static int act(pg_arena *arena, const Request *request, pg_buffer *out) {
    switch (request->action) {
    case ACTION_HELP:
        request_usage(out);
        return 0;
    case ACTION_VERSION:
        pg_buffer_puts(out, "palgolc " PALGOL_VERSION "\n");
        return 0;
    case ACTION_LIST:
        list_installed_programs(arena, out);
        return 0;
    default:
        return act_on_program(arena, request, out);
    }
}

static void print(const Request *request, const pg_buffer *text) {
    const char *file = request->action == ACTION_EMIT ? request->output : NULL;
    if (!(file != NULL ? write_file(file, text) : write_descriptor(STDOUT_FILENO, text))) {
        FAIL("cannot write %s: %s", file != NULL ? file : "to standard output", strerror(errno));
    }
}

int main(int argc, char **argv) {
    become_rank_if_asked(argc, argv);
    occupy_standard_streams();
    /* Static, so that the leak checker still sees them when an error ends the process. */
    static pg_arena arena;
    static pg_buffer out;
    Request request = request_parse(&arena, argc, argv);
    int status = act(&arena, &request, &out);
    print(&request, &out);
    return status;
}
