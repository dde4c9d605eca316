/* One call of MPICH's wrapper compiles and links a job. It works in a hidden folder beside the
 * target, so the result moves into place by a rename. What the compiler says is held back until it
 * has ended: a missing extern is the program's mistake, and is reported as one. */
#include "driver/cc.h"

#include "build_config.h"
#include "driver/fail.h"
#include "driver/files.h"
#include "driver/process.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    Ending ending;
    pg_buffer messages;
} Outcome;

/* A compiler takes "-x.c" for an option, and "@x.c" for a file of options. */
static const char *as_file(pg_arena *arena, const char *path) {
    return path[0] == '-' || path[0] == '@' ? pg_arena_printf(arena, "./%s", path) : path;
}

static Recipe common_recipe(pg_arena *arena, const Request *request, ProgramFile *source) {
    Recipe recipe = {.source = source, .native = !request->portable};
    recipe.before = command_from(arena, "MPICC", PALGOL_MPICC);
    if (setting("MPICC") == NULL) {
        WORDS_ADD(arena, &recipe.before, PALGOL_JOB_WRAPPER_FLAGS);
    }
    WORDS_ADD(arena, &recipe.before, PALGOL_JOB_FLAGS);
    if (recipe.native) {
        WORDS_ADD(arena, &recipe.before, PALGOL_JOB_NATIVE_FLAGS);
    }
    VEC_EACH (i, request->extern_files) {
        const char *file = request->extern_files.items[i];
        if (access(file, R_OK) != 0) {
            FAIL("cannot read %s: %s", file, strerror(errno));
        }
        /* A job remembers a shared object by the path that it was linked with. */
        char *whole = ends_with(file, ".so") ? realpath(file, NULL) : NULL;
        words_add(arena, &recipe.extern_files,
                  whole != NULL ? pg_arena_printf(arena, "%s", whole) : as_file(arena, file));
        free(whole);
    }
    return recipe;
}

/* The user's flags come last, so that they win, and so that a -l among them has effect. */
static Recipe finished(pg_arena *arena, Recipe recipe) {
    WORDS_ADD(arena, &recipe.after, PALGOL_JOB_LINK_FLAGS);
    words_add_split(arena, &recipe.after, setting("PALGOL_CFLAGS"));
    return recipe;
}

Recipe recipe_for_job(pg_arena *arena, const Request *request, ProgramFile *source, const char *c) {
    Recipe recipe = common_recipe(arena, request, source);
    recipe.c = c;
    recipe.runtime = installed_path(arena, "lib/palgol/libpalgol.a");
    if (access(recipe.runtime, R_OK) != 0) {
        FAIL("cannot read the runtime, %s: %s; install palgolc again", recipe.runtime,
             strerror(errno));
    }
    recipe.headers = installed_path(arena, "include/palgol");
    WORDS_ADD(arena, &recipe.before, "-iquote", recipe.headers);
    words_add(arena, &recipe.after, recipe.runtime);
    return finished(arena, recipe);
}

Recipe recipe_for_externs(pg_arena *arena, const Request *request, ProgramFile *source) {
    Recipe recipe = common_recipe(arena, request, source);
    /* -Bsymbolic lets in objects that were compiled for an executable. */
    WORDS_ADD(arena, &recipe.before, "-shared", "-fPIC", "-Wl,-Bsymbolic,--no-as-needed");
    VEC_EACH (i, source->program->externs) {
        const char *name = source->program->externs.items[i]->name;
        words_add(arena, &recipe.before, pg_arena_printf(arena, "-Wl,--undefined=%s", name));
    }
    return finished(arena, recipe);
}

static void read_back(int memory, pg_buffer *out) {
    lseek(memory, 0, SEEK_SET);
    read_descriptor(memory, SIZE_MAX, out);
    close(memory);
}

/* Signals must be held. */
static Outcome run_compiler(Words command, pg_buffer *output) {
    Child compiler = {.command = command,
                      .in = open("/dev/null", O_RDONLY | O_CLOEXEC),
                      .out = memfd_create("out", MFD_CLOEXEC),
                      .err = memfd_create("err", MFD_CLOEXEC)};
    Outcome outcome = {.ending = process_run(&compiler)};
    close(compiler.in);
    read_back(compiler.out, output != NULL ? output : &outcome.messages);
    read_back(compiler.err, &outcome.messages);
    return outcome;
}

static bool in_name(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

/* Where `name` stands as a whole word; NULL if nowhere. */
static const char *find_word(const char *text, const char *name) {
    for (const char *at = text; (at = strstr(at, name)) != NULL; at++) {
        if ((at == text || !in_name(at[-1])) && !in_name(at[strlen(name)])) {
            return at;
        }
    }
    return NULL;
}

/* In the words of GNU ld, gold, lld and mold. */
static bool linker_misses(pg_arena *arena, const char *messages, const char *name) {
    static const char *const leads[] = {"reference to `", "reference to '", "undefined symbol: "};
    for (size_t i = 0; i < sizeof leads / sizeof *leads; i++) {
        if (find_word(messages, pg_arena_printf(arena, "%s%s", leads[i], name)) != NULL) {
            return true;
        }
    }
    return false;
}

static void diagnose_missing_externs(pg_arena *arena, ProgramFile *source, const char *messages) {
    VEC_EACH (i, source->program->externs) {
        const Extern *function = source->program->externs.items[i];
        if (linker_misses(arena, messages, function->name)) {
            const char *line = source->program->lines.items[function->line - 1];
            const char *name = find_word(line, function->name);
            Position at = {function->line, name != NULL ? (int)(name - line) + 1 : 1};
            diagnose(&source->diagnostics, at,
                     "no file defines the extern '%s'; add its .c or .o file to the command line",
                     function->name);
        }
    }
}

/* Releases the signals, passes on what the compiler said, and exits unless it succeeded. */
static void conclude(pg_arena *arena, const Recipe *recipe, Outcome outcome) {
    signals_release(outcome.ending.signal);
    const char *messages = pg_arena_printf(arena, "%s", pg_buffer_text(&outcome.messages));
    pg_buffer_free(&outcome.messages);
    if (outcome.ending.error != 0) {
        FAIL("cannot start the C compiler, %s: %s; install MPICH, or set MPICC",
             recipe->before.items[0], strerror(outcome.ending.error));
    }
    if (outcome.ending.status != 0) {
        diagnose_missing_externs(arena, recipe->source, messages);
    }
    if (recipe->source->diagnostics.count > 0) {
        diagnostics_print(&recipe->source->diagnostics, stderr);
        exit(PG_EXIT_FAILURE);
    }
    fputs(messages, stderr);
    if (outcome.ending.status != 0) {
        FAIL("the C compiler, %s, failed with status %d", recipe->before.items[0],
             outcome.ending.status);
    }
}

static bool write_c(const char *path, const char *c) {
    return write_file(path, &(pg_buffer){.data = (char *)c, .size = strlen(c)});
}

/* The bytes must be on the disk before the name is, or a crash could leave an empty job cached. */
static bool publish(const char *built, const char *target) {
    int descriptor = open(built, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return false;
    }
    bool durable = fsync(descriptor) == 0;
    return close(descriptor) == 0 && durable && rename(built, target) == 0;
}

/* Returns 0, or the errno value of a failure to write. */
static int build_in(pg_arena *arena, const Recipe *recipe, const char *workshop, const char *target,
                    Outcome *outcome) {
    const char *built = pg_arena_printf(arena, "%s/job", workshop);
    Words command = {0};
    words_add_all(arena, &command, recipe->before.items);
    WORDS_ADD(arena, &command, "-o", built);
    if (recipe->c != NULL) {
        const char *file = pg_arena_printf(arena, "%s/job.c", workshop);
        if (!write_c(file, recipe->c)) {
            return errno;
        }
        words_add(arena, &command, file);
    }
    words_add_all(arena, &command, recipe->extern_files.items);
    words_add_all(arena, &command, recipe->after.items);
    *outcome = run_compiler(command, NULL);
    return outcome->ending.status != 0 || publish(built, target) ? 0 : errno;
}

void cc_build(pg_arena *arena, const Recipe *recipe, const char *target) {
    const char *folder = as_file(arena, folder_of(arena, target));
    char *workshop = pg_arena_printf(arena, "%s/.palgolc-XXXXXX", folder);
    Outcome outcome = {0};
    signals_hold();
    int error = mkdtemp(workshop) == NULL ? errno : 0;
    if (error == 0) {
        error = build_in(arena, recipe, workshop, target, &outcome);
        remove_tree(workshop);
    }
    conclude(arena, recipe, outcome);
    if (error != 0) {
        FAIL("cannot write %s: %s", target, strerror(error));
    }
}

void cc_preprocess(pg_arena *arena, const Recipe *recipe, const char *file, pg_buffer *out) {
    Words command = {0};
    words_add_all(arena, &command, recipe->before.items);
    WORDS_ADD(arena, &command, "-E", "-w", file);
    words_add_split(arena, &command, setting("PALGOL_CFLAGS"));
    signals_hold();
    conclude(arena, recipe, run_compiler(command, out));
}
