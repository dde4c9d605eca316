/* One table drives both the parser and --help. Options and graph files may come in any order, and
 * no abbreviation is accepted, so that a new option never changes what a script means. */
#include "job/options.h"

#include "core/memory.h"
#include "io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum {
    OUTPUT,
    PARAM,
    INPUT,
    VERTICES,
    UNDIRECTED,
    KEEP_DUPLICATES,
    FORMAT,
    COLUMNS,
    HEADER,
    NO_HEADER,
    IDS,
    STATS,
    REPORT,
    CHECKPOINT,
    CHECKPOINT_EVERY,
    SEED,
    TOLERANCE,
    PLAN,
    MAX_SUPERSTEPS,
    QUIET,
    HELP,
    OPTION_COUNT
} Option;

static const struct {
    const char *name, *alias;
    const char *value; /* NULL for a switch */
    const char *meaning;
} OPTIONS[OPTION_COUNT] = {
    [OUTPUT] = {"-o", "--output", "FILE", "write results here (x.csv: as CSV), not to stdout"},
    [PARAM] = {"-p", "--param", "NAME=VALUE", "set a param"},
    [INPUT] = {"--input", NULL, "FIELD=FILE", "read an input field from 'id value' lines"},
    [VERTICES] = {"--vertices", NULL, "FILE", "further vertices, an id in the first column"},
    [UNDIRECTED] = {"--undirected", NULL, NULL, "every edge goes both ways"},
    [KEEP_DUPLICATES] = {"--keep-duplicates", NULL, NULL, "do not merge repeated edges"},
    [FORMAT] = {"--format", NULL, "F", "one of " PG_FORMAT_NAMES},
    [COLUMNS] = {"--columns", NULL, "A,B[,W]", "source, target and weight, by name or from 1"},
    [HEADER] = {"--header", NULL, NULL, "the first row names the columns"},
    [NO_HEADER] = {"--no-header", NULL, NULL, "the first row is an edge"},
    [IDS] = {"--ids", NULL, "numbers|names", "what the ids are"},
    [STATS] = {"--stats", NULL, "FILE", "write statistics as JSON"},
    [REPORT] = {"--report", NULL, "FILE.html", "write a page that shows the run"},
    [CHECKPOINT] = {"--checkpoint", NULL, "DIR", "save progress here, and resume from it"},
    [CHECKPOINT_EVERY] = {"--checkpoint-every", NULL, "SECONDS",
                          "default 300; 0 is every superstep"},
    [SEED] = {"--seed", NULL, "N", "for random(); default 0"},
    [TOLERANCE] = {"--tolerance", NULL, "EPS", "hold back float changes until they reach this"},
    [PLAN] = {"--plan", NULL, "P", "force bulk, dependency, incremental or delta"},
    [MAX_SUPERSTEPS] = {"--max-supersteps", NULL, "N", "fail if the job needs more"},
    [QUIET] = {"--quiet", "-q", NULL, "no summary and no progress"},
    [HELP] = {"--help", "-h", NULL, "show this text"},
};

enum { DEFAULT_CHECKPOINT_SECONDS = 300 };

void pg_wrong_call(const pg_options *options, const char *format, ...) {
    char problem[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    pg_exit(PG_EXIT_USAGE, 0, "error: %s\nRun %s with --help for its params and options.", problem,
            options->command);
}

/* Whether `word` is the option `name`, alone or as "--name=value" or "-nvalue". */
static bool spells(const char *word, const char *name, bool takes_value, const char **value) {
    if (name == NULL || strncmp(word, name, strlen(name)) != 0) {
        return false;
    }
    const char *rest = word + strlen(name);
    bool is_long = name[1] == '-';
    if (*rest == '\0') {
        *value = NULL;
        return true;
    }
    *value = is_long ? rest + 1 : rest;
    return is_long ? *rest == '=' : takes_value;
}

/* OPTION_COUNT for an unknown word. `value` is set to what the word itself holds, or NULL. */
static Option find_option(const char *word, const char **value) {
    for (Option option = 0; option < OPTION_COUNT; option++) {
        bool takes_value = OPTIONS[option].value != NULL;
        if (spells(word, OPTIONS[option].name, takes_value, value) ||
            spells(word, OPTIONS[option].alias, takes_value, value)) {
            return option;
        }
    }
    return OPTION_COUNT;
}

bool pg_job_option_takes_value(const char *word) {
    const char *value = NULL;
    Option option = find_option(word, &value);
    return option != OPTION_COUNT && OPTIONS[option].value != NULL && value == NULL;
}

static bool read_assignment(pg_assignments *assignments, const char *text) {
    assignments->words[assignments->count++] = text;
    return text[0] != '=' && strchr(text, '=') != NULL;
}

static bool read_amount(const char *text, double *amount) {
    return pg_parse_float(pg_span_of(text), amount) && *amount >= 0 && isfinite(*amount);
}

static bool read_count(const char *text, uint64_t *count) {
    int64_t number = 0;
    bool valid = pg_parse_integer(pg_span_of(text), &number) && number > 0;
    *count = (uint64_t)number;
    return valid;
}

static bool read_seed(const char *text, uint64_t *seed) {
    int64_t number = 0;
    bool valid = pg_parse_integer(pg_span_of(text), &number);
    *seed = (uint64_t)number;
    return valid;
}

static bool read_plan(const char *text, pg_plan *plan) {
    for (*plan = PG_PLAN_BULK; *plan <= PG_PLAN_DELTA; (*plan)++) {
        if (strcmp(text, pg_plan_name(*plan)) == 0) {
            return true;
        }
    }
    return false;
}

static const char *read_path(const char *text, const char **path) {
    *path = text;
    return text[0] != '\0' ? NULL : "a path";
}

/* A table of text under such a name would not open. */
static bool promises_another_format(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending != NULL &&
           pg_span_among(pg_span_of(ending), ".json .jsonl .xlsx .xls .ods .parquet .html");
}

/* Returns NULL, or what the value should have been. */
static const char *apply_value(pg_options *options, Option option, const char *text) {
    static const char *const AMOUNT = "a number, 0 or more";
    pg_read_options *read = &options->load.read;
    switch (option) {
    case OUTPUT:
        return promises_another_format(text) ? "a name for a table of text, such as x.tsv or x.csv"
                                             : read_path(text, &options->output);
    case VERTICES:
        return read_path(text, &options->load.vertices);
    case STATS:
        return read_path(text, &options->stats);
    case REPORT:
        return read_path(text, &options->report);
    case CHECKPOINT:
        return read_path(text, &options->checkpoint);
    case PARAM:
        return read_assignment(&options->params, text) ? NULL : OPTIONS[option].value;
    case INPUT:
        return read_assignment(&options->inputs, text) ? NULL : OPTIONS[option].value;
    case FORMAT:
        return pg_read_options_format(read, text) ? NULL : OPTIONS[option].meaning;
    case COLUMNS:
        return pg_read_options_columns(read, text) ? NULL : "two or three columns, as in 1,2,3";
    case IDS:
        return pg_read_options_ids(read, text) ? NULL : "numbers or names";
    case CHECKPOINT_EVERY:
        return read_amount(text, &options->checkpoint_seconds) ? NULL : AMOUNT;
    case TOLERANCE:
        return read_amount(text, &options->settings.tolerance) ? NULL : AMOUNT;
    case SEED:
        return read_seed(text, &options->settings.seed) ? NULL : "a signed 64-bit integer";
    case PLAN:
        return read_plan(text, &options->settings.forced_plan)
                   ? NULL
                   : "bulk, dependency, incremental or delta";
    default:
        return read_count(text, &options->max_supersteps) ? NULL : "a whole number, 1 or more";
    }
}

static void apply_switch(pg_options *options, Option option) {
    options->load.undirected |= option == UNDIRECTED;
    options->load.keep_duplicates |= option == KEEP_DUPLICATES;
    options->load.read.keep_duplicates = options->load.keep_duplicates;
    options->quiet |= option == QUIET;
    options->help |= option == HELP;
    if (option == HEADER || option == NO_HEADER) {
        options->load.read.header = option == HEADER ? PG_HEADER_YES : PG_HEADER_NO;
    }
}

static _Noreturn void refuse_option(const pg_options *options, const char *word) {
    const pg_excerpt shown = pg_span_excerpt(pg_span_of(word));
    const size_t length = strcspn(word, "=");
    if (word[1] != '-' || length <= strlen("--")) {
        pg_wrong_call(options, "unknown option %s", shown.text);
    }
    for (Option option = 0; option < OPTION_COUNT; option++) {
        const char *name =
            OPTIONS[option].name[1] == '-' ? OPTIONS[option].name : OPTIONS[option].alias;
        if (strncmp(name, word, length) == 0) {
            pg_wrong_call(options, "unknown option %s; did you mean %s?", shown.text, name);
        }
    }
    pg_wrong_call(options, "unknown option %s; a param is set with -p NAME=VALUE", shown.text);
}

/* Takes the option in `word`, and returns whether it used `next` too, which is NULL at the end. */
static bool take_option(pg_options *options, const char *word, const char *next) {
    const char *attached = NULL;
    Option option = find_option(word, &attached);
    if (option == OPTION_COUNT) {
        refuse_option(options, word);
    }
    const char *name = OPTIONS[option].name;
    if (OPTIONS[option].value == NULL) {
        if (attached != NULL) {
            pg_wrong_call(options, "%s takes no value", name);
        }
        apply_switch(options, option);
        return false;
    }
    const char *value = attached != NULL ? attached : next;
    if (value == NULL) {
        pg_wrong_call(options, "%s needs a value: %s %s", name, name, OPTIONS[option].value);
    }
    const char *wanted = apply_value(options, option, value);
    if (wanted != NULL) {
        pg_wrong_call(options, "%s needs %s, not %s", name, wanted,
                      pg_span_excerpt(pg_span_of(value)).text);
    }
    return attached == NULL;
}

void pg_options_parse(pg_options *options, const char *command, int argc, char **argv) {
    const char **paths = pg_alloc((size_t)argc, sizeof *paths);
    *options = (pg_options){.command = command,
                            .load.paths = paths,
                            .params.words = pg_alloc((size_t)argc, sizeof *paths),
                            .inputs.words = pg_alloc((size_t)argc, sizeof *paths),
                            .checkpoint_seconds = -1,
                            .max_supersteps = UINT64_MAX};
    bool only_paths = false;
    for (int i = 1; i < argc && !options->help; i++) {
        if (only_paths || argv[i][0] != '-' || argv[i][1] == '\0') {
            paths[options->load.path_count++] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            only_paths = true;
        } else if (take_option(options, argv[i], i + 1 < argc ? argv[i + 1] : NULL)) {
            i++;
        }
    }
    if (options->help) {
        return;
    }
    if (options->load.path_count == 0) {
        pg_wrong_call(options, "no graph was given: name a file, a folder, or - for a pipe");
    }
    if (options->checkpoint_seconds < 0) {
        options->checkpoint_seconds = DEFAULT_CHECKPOINT_SECONDS;
    } else if (options->checkpoint == NULL) {
        pg_wrong_call(options, "--checkpoint-every needs --checkpoint DIR");
    }
    options->load.fingerprint = options->checkpoint != NULL;
}

void pg_options_free(pg_options *options) {
    free((void *)options->load.paths);
    free((void *)options->params.words);
    free((void *)options->inputs.words);
}

const char *pg_assignment(const pg_assignments *assignments, const char *name) {
    size_t length = strlen(name);
    for (int i = assignments->count - 1; i >= 0; i--) {
        const char *word = assignments->words[i];
        if (strncmp(word, name, length) == 0 && word[length] == '=') {
            return word + length + 1;
        }
    }
    return NULL;
}

void pg_options_describe(pg_buffer *out) {
    for (Option option = 0; option < OPTION_COUNT; option++) {
        const char *value = OPTIONS[option].value;
        int width = 26 - (int)strlen(OPTIONS[option].name);
        pg_buffer_printf(out, "  %s %-*s %s\n", OPTIONS[option].name, width,
                         value != NULL ? value : "", OPTIONS[option].meaning);
    }
}
