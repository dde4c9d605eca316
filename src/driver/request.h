/* palgolc's command line, understood. */
#ifndef DRIVER_REQUEST_H
#define DRIVER_REQUEST_H

#include "core/buffer.h"
#include "driver/words.h"
#include "stm/options.h"

typedef enum {
    ACTION_BUILD,
    ACTION_CHECK,
    ACTION_EMIT,
    ACTION_RUN,
    ACTION_INTERPRET,
    ACTION_LIST,
    ACTION_HELP,
    ACTION_VERSION,
} Action;

typedef enum { FORM_C, FORM_PLAN, FORM_DOT } Form;

typedef struct {
    Action action;
    Form form;           /* of ACTION_EMIT */
    const char *program; /* as it was typed */
    const char *output;  /* NULL for the default; under `run`, -o is the job's */
    Words extern_files;
    Options options;
    bool portable;

    /* Under `run`. */
    int ranks; /* 0 to have them chosen */
    int retries;
    Words job_arguments;
    Words graphs; /* those of the job's arguments that are neither options nor their values */
} Request;

/* Exits on a wrong call. The request points into the arena and into `argv`. */
Request request_parse(pg_arena *arena, int argc, char **argv);

/* Appends the text of --help. */
void request_usage(pg_buffer *out);

#endif
