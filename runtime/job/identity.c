/* Entries are compared as text, which is exact: a float is written so that it reads back the same.
 * "program" and "graph file" are not compared. They only let a refusal say whose checkpoint it is.
 */
#include "job/identity.h"

#include "graph/results.h"
#include "io/text.h"
#include "job/encoding.h"
#include "job/manifest.h"

#include <inttypes.h>
#include <xxhash.h>

static void add_name(pg_buffer *identity, const char *key, const char *name) {
    pg_buffer quoted = {0};
    pg_format_json_string(pg_span_of(name), &quoted);
    pg_manifest_add(identity, "%s: %s", key, pg_buffer_text(&quoted));
    pg_buffer_free(&quoted);
}

void pg_identify_program(const pg_program *program, const pg_options *options,
                         pg_buffer *identity) {
    char tolerance[PG_NUMBER_ROOM + 1];
    *pg_put_float(tolerance, options->settings.tolerance) = '\0';
    add_name(identity, "program", program->name);
    pg_manifest_add(identity, "source: %016" PRIx64, program->fingerprint);
    pg_manifest_add(identity, "--seed: %" PRId64, (int64_t)options->settings.seed);
    pg_manifest_add(identity, "--tolerance: %s", tolerance);
}

/* A sum, so that it is the same however the vertices are shared out. */
static uint64_t fingerprint_of(const pg_column *column, const pg_graph *graph) {
    uint64_t sum = 0;
    pg_buffer bytes = {0};
    for (pg_slot slot = 0; slot < graph->own; slot++) {
        bytes.size = 0;
        pg_encode(column->type, pg_column_at(column, slot), 1, &bytes);
        sum +=
            XXH3_64bits_withSeed(bytes.data, bytes.size, (uint64_t)graph->first + (uint64_t)slot);
    }
    pg_buffer_free(&bytes);
    return pg_sum_all(sum);
}

void pg_identify_data(const pg_program *program, const pg_options *options, const pg_graph *graph,
                      uint64_t graph_fingerprint, pg_buffer *identity) {
    add_name(identity, "graph file", options->load.paths[0]);
    pg_manifest_add(identity, "graph: %d vertices, %" PRIu64 " %s edges, fingerprint %016" PRIx64,
                    graph->vertices, graph->edges, graph->undirected ? "undirected" : "directed",
                    graph_fingerprint);
    for (int i = 0; i < program->global_count; i++) {
        const pg_global *global = &program->globals[i];
        if (global->is_param) {
            pg_buffer value = {0};
            pg_graph_format(graph, global->type, global->value, PG_AS_JSON, &value);
            pg_manifest_add(identity, "-p %s: %s", global->name, pg_buffer_text(&value));
            pg_buffer_free(&value);
        }
    }
    for (int i = 0; i < program->field_count; i++) {
        const pg_column *column = program->fields[i].column;
        if (program->fields[i].is_input) {
            pg_manifest_add(identity, "--input %s: fingerprint %016" PRIx64, column->name,
                            fingerprint_of(column, graph));
        }
    }
}

static const char *value_in(const pg_buffer *manifest, pg_span key) {
    const char *value = pg_manifest_find(manifest, "%.*s", (int)key.size, key.at);
    return value != NULL ? value : "not given";
}

static void describe(pg_span key, const pg_buffer *now, const pg_buffer *then, pg_buffer *out) {
    if (pg_span_is(key, "source")) {
        const char *name = value_in(then, pg_span_of("program"));
        bool namesake = strcmp(name, value_in(now, pg_span_of("program"))) == 0;
        pg_buffer_printf(out, "from another program: %s%s", name,
                         namesake ? ", when its source was different" : "");
    } else if (pg_span_is(key, "graph")) {
        pg_buffer_printf(out, "from another graph: %s (%s), where this one has %s",
                         value_in(then, pg_span_of("graph file")), value_in(then, key),
                         value_in(now, key));
    } else {
        pg_buffer_printf(out, "from a run with other params: %.*s was %.200s and is now %.200s",
                         (int)key.size, key.at, value_in(then, key), value_in(now, key));
    }
}

bool pg_identity_matches(const pg_buffer *identity, const pg_buffer *manifest,
                         pg_buffer *difference) {
    for (const char *entry = NULL; (entry = pg_manifest_next(identity, entry)) != NULL;) {
        pg_span key = {entry, strcspn(entry, ":")};
        if (!pg_span_is(key, "program") && !pg_span_is(key, "graph file") &&
            strcmp(value_in(identity, key), value_in(manifest, key)) != 0) {
            describe(key, identity, manifest, difference);
            return false;
        }
    }
    return true;
}
