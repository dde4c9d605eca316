/* Words are read left to right, in any order. Under `run`, whatever palgolc does not know is the
 * job's and is passed on untouched, so the job alone judges its own options. */
#include "driver/request.h"

#include "driver/fail.h"
#include "job/options.h"

#include <errno.h>
#include <stdlib.h>

enum { DEFAULT_LEVEL = 2, MAX_RANKS = 1 << 20, MAX_RETRIES = 1000000 };

typedef struct {
    pg_arena *arena;
    Request request;
    char **rest;
    bool running, options_ended;
    int level;
    Words disabled; /* applied last, so that -fno-NAME holds on either side of -O */
} Parser;

static bool is(const char *word, const char *text) {
    return strcmp(word, text) == 0;
}

/* The value of `--name=VALUE`, `-xVALUE` or `name VALUE`; NULL if the word is not that option. */
static const char *value_of(Parser *parser, const char *word, const char *name) {
    if (!starts_with(word, name)) {
        return NULL;
    }
    const char *after = word + strlen(name);
    if (*after == '\0') {
        if (*parser->rest == NULL || is(*parser->rest, "")) {
            WRONG_CALL("%s needs a value", name);
        }
        return *parser->rest++;
    }
    if (*after == '=') {
        return after + 1;
    }
    return name[1] == '-' ? NULL : after;
}

static int number_for(const char *name, const char *text, int least, int most) {
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (errno != 0 || end == text || *end != '\0' || number < least || number > most) {
        WRONG_CALL("%s takes a whole number from %d to %d, not '%s'", name, least, most, text);
    }
    return (int)number;
}

static Form form_named(const char *name) {
    static const char *const names[] = {[FORM_C] = "c", [FORM_PLAN] = "plan", [FORM_DOT] = "dot"};
    for (Form form = FORM_C; form <= FORM_DOT; form++) {
        if (is(name, names[form])) {
            return form;
        }
    }
    WRONG_CALL("--emit takes c, plan or dot, not '%s'", name);
}

static void choose(Parser *parser, Action action) {
    if (parser->running) {
        WRONG_CALL("--check and --emit run nothing; leave out 'run'");
    }
    if (parser->request.action != ACTION_BUILD) {
        WRONG_CALL("give only one of --check and --emit");
    }
    parser->request.action = action;
}

static bool compiler_option(Parser *parser, const char *word) {
    const char *value = NULL;
    if (starts_with(word, "-O")) {
        parser->level = number_for("-O", word + 2, 0, DEFAULT_LEVEL);
    } else if (starts_with(word, "-fno-")) {
        words_add(parser->arena, &parser->disabled, word + strlen("-fno-"));
    } else if (is(word, "--portable")) {
        parser->request.portable = true;
    } else if (is(word, "--check")) {
        choose(parser, ACTION_CHECK);
    } else if ((value = value_of(parser, word, "--emit")) != NULL) {
        choose(parser, ACTION_EMIT);
        parser->request.form = form_named(value);
    } else {
        return false;
    }
    return true;
}

static bool launch_option(Parser *parser, const char *word) {
    const char *value = NULL;
    if (is(word, "--interpret")) {
        parser->request.action = ACTION_INTERPRET;
    } else if ((value = value_of(parser, is(word, "-np") ? "-n" : word, "-n")) != NULL) {
        parser->request.ranks = number_for("-n", value, 1, MAX_RANKS);
    } else if ((value = value_of(parser, word, "--retries")) != NULL) {
        parser->request.retries = number_for("--retries", value, 0, MAX_RETRIES);
    } else {
        return false;
    }
    return true;
}

static void job_option(Parser *parser, const char *word) {
    words_add(parser->arena, &parser->request.job_arguments, word);
    if (pg_job_option_takes_value(word) && *parser->rest != NULL) {
        words_add(parser->arena, &parser->request.job_arguments, *parser->rest++);
    }
}

static void option(Parser *parser, const char *word) {
    if (compiler_option(parser, word)) {
        return;
    }
    if (parser->running) {
        if (!launch_option(parser, word)) {
            job_option(parser, word);
        }
        return;
    }
    if (launch_option(parser, word)) {
        WRONG_CALL("%s is an option of 'palgolc run'", word);
    }
    parser->request.output = value_of(parser, word, "-o");
    if (parser->request.output == NULL) {
        WRONG_CALL("unknown option '%s'; 'palgolc --help' lists the options", word);
    }
}

static bool supplies_externs(const char *word) {
    return ends_with(word, ".c") || ends_with(word, ".o") || ends_with(word, ".a") ||
           ends_with(word, ".so");
}

static void operand(Parser *parser, const char *word) {
    Request *request = &parser->request;
    if (supplies_externs(word)) {
        words_add(parser->arena, &request->extern_files, word);
    } else if (request->program == NULL) {
        request->program = word;
    } else if (parser->running) {
        words_add(parser->arena, &request->job_arguments, word);
        words_add(parser->arena, &request->graphs, word);
    } else if (is(request->program, "build") || is(request->program, "compile") ||
               is(request->program, "check")) {
        WRONG_CALL("there is no command '%s'; use 'palgolc %s%s'", request->program,
                   is(request->program, "check") ? "--check " : "", word);
    } else if (ends_with(word, ".pal")) {
        WRONG_CALL("two programs, '%s' and '%s'; give one at a time", request->program, word);
    } else {
        WRONG_CALL("'%s' is not a .c, .o, .a or .so file; to run on a graph, use "
                   "'palgolc run %s %s'",
                   word, request->program, word);
    }
}

static Options chosen_options(const Parser *parser) {
    Options options = options_for_level(parser->level);
    VEC_EACH (i, parser->disabled) {
        if (!options_disable(&options, parser->disabled.items[i])) {
            const char *known = optimizations[0].name;
            for (int k = 1; k < OPT_COUNT; k++) {
                known = pg_arena_printf(parser->arena, "%s, %s", known, optimizations[k].name);
            }
            WRONG_CALL("-fno-%s names no optimization; they are %s", parser->disabled.items[i],
                       known);
        }
    }
    return options;
}

static bool asks_for_help(const Parser *parser, const char *word) {
    bool is_for_the_job = parser->running && parser->request.program != NULL;
    return (is(word, "--help") || is(word, "-h")) && !is_for_the_job;
}

static Request parse_rest(Parser *parser) {
    while (*parser->rest != NULL) {
        const char *word = *parser->rest++;
        if (parser->options_ended || word[0] != '-' || is(word, "-")) {
            operand(parser, word);
        } else if (asks_for_help(parser, word)) {
            return (Request){.action = ACTION_HELP};
        } else if (is(word, "--version")) {
            return (Request){.action = ACTION_VERSION};
        } else if (is(word, "--")) {
            parser->options_ended = true;
            words_add(parser->arena, &parser->request.job_arguments, word);
        } else {
            option(parser, word);
        }
    }
    if (parser->request.program == NULL) {
        WRONG_CALL("no program given; try 'palgolc run sv GRAPH', 'palgolc list' or "
                   "'palgolc --help'");
    }
    parser->request.options = chosen_options(parser);
    return parser->request;
}

Request request_parse(pg_arena *arena, int argc, char **argv) {
    Parser parser = {.arena = arena, .rest = argv + (argc > 0), .level = DEFAULT_LEVEL};
    const char *first = argc > 1 ? argv[1] : "";
    if (is(first, "list")) {
        if (argc > 2) {
            WRONG_CALL("'palgolc list' takes no arguments");
        }
        return (Request){.action = ACTION_LIST};
    }
    if (is(first, "help") || is(first, "version")) {
        return (Request){.action = is(first, "help") ? ACTION_HELP : ACTION_VERSION};
    }
    if (is(first, "run")) {
        parser.running = true;
        parser.request.action = ACTION_RUN;
        parser.rest++;
    }
    return parse_rest(&parser);
}

void request_usage(pg_buffer *out) {
    pg_buffer_puts(
        out,
        "Usage: palgolc PROGRAM [-o JOB] [FILE.c ...]     build an MPI job\n"
        "       palgolc run PROGRAM GRAPH... [options]    build one (cached) and run it\n"
        "       palgolc --check PROGRAM                   report errors only\n"
        "       palgolc --emit=c|plan|dot PROGRAM         print the C, the plan or the machine\n"
        "       palgolc list                              list the installed programs\n"
        "\n"
        "PROGRAM is a .pal file, or the name of an installed program such as sv.\n"
        "Files that end in .c, .o, .a or .so supply its extern functions.\n"
        "\n"
        "Building:\n"
        "  -o FILE          name the job, or the file for --emit\n"
        "  --portable       build for any processor of this kind, not this one alone\n"
        "  -O0, -O1, -O2    no optimization, the Palgol paper's, or all (the default)\n"
        "\n"
        "Turning off one optimization:\n");
    for (int i = 0; i < OPT_COUNT; i++) {
        pg_buffer_printf(out, "  -fno-%-11s %s\n", optimizations[i].name,
                         optimizations[i].description);
    }
    pg_buffer_puts(
        out, "\n"
             "Running:\n"
             "  -n RANKS         processes to use; by default chosen from cores and input size\n"
             "  --interpret      use the reference interpreter: no C compiler, no launcher\n"
             "  --retries N      start again, up to N times, when a rank dies\n"
             "  Other options are the job's: 'palgolc run PROGRAM --help' lists them.\n"
             "\n"
             "  --help           print this text\n"
             "  --version        print the version\n"
             "\n"
             "MPICC and MPIEXEC name the C compiler and the launcher. PALGOL_CFLAGS adds flags.\n");
}
