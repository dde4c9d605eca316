/* METIS and Pregel+, which give a line to each vertex and its neighbours. */
#include "io/number.h"
#include "io/scan.h"

#include <inttypes.h>

/* As pg_span_take_word, for text with slack after it. */
PG_INLINE pg_span next_word(pg_span *text) {
    const char *at = text->at;
    const char *end = at + text->size;
    while (at < end && pg_is_blank(*at)) {
        at++;
    }
    const char *after = pg_find_either(at, end, ' ', '\t');
    *text = (pg_span){after, (size_t)(end - after)};
    return (pg_span){at, (size_t)(after - at)};
}

static bool open_metis(pg_scan *scan, pg_span text) {
    const pg_layout *layout = scan->layout;
    int64_t vertex = (int64_t)(scan->rows_before + ++scan->tally->rows);
    if (vertex > layout->vertices) {
        return pg_span_trim(text).size == 0 ||
               pg_scan_fail(scan,
                            "this is the line of vertex %" PRId64 ", but the header declares "
                            "only %" PRId64 " vertices",
                            vertex, layout->vertices);
    }
    for (int64_t i = 0; i < layout->metis.leading; i++) {
        double number = 0;
        if (!pg_parse_float(next_word(&text), &number)) {
            return pg_scan_fail(scan,
                                "by the header's fmt, each line opens with %" PRId64
                                " sizes or weights of its vertex, and this one does not",
                                layout->metis.leading);
        }
    }
    scan->list.open = true;
    scan->list.number = vertex;
    scan->list.rest = text;
    return true;
}

static bool open_pregel(pg_scan *scan, pg_span text) {
    pg_batch *batch = scan->batch;
    pg_span rest = text;
    pg_span id = next_word(&rest);
    if (id.size == 0) {
        return true;
    }
    if (!pg_parse_id(next_word(&rest), &scan->list.declared) || scan->list.declared < 0) {
        return pg_scan_fail(scan, "expected 'id count neighbour ...', but found %s",
                            pg_span_excerpt(text).text);
    }
    if (!pg_scan_id(scan, id, &batch->vertex, batch->vertices)) {
        return false;
    }
    scan->list.name = id;
    scan->list.number = scan->named ? 0 : batch->vertex.numbers[batch->vertices];
    scan->list.count = 0;
    scan->list.rest = rest;
    scan->list.open = true;
    scan->tally->rows++;
    /* Any other vertex comes with its edges. */
    batch->vertices += scan->list.declared == 0;
    return true;
}

bool pg_scan_open_list(pg_scan *scan, pg_span text) {
    return scan->layout->format == PG_FORMAT_METIS ? open_metis(scan, text)
                                                   : open_pregel(scan, text);
}

/* An edge is listed at both its ends. Where repeats will be merged, both are passed on, so that
 * nothing rests on the lists agreeing. */
static bool take_metis_entry(pg_scan *scan) {
    const pg_layout *layout = scan->layout;
    pg_batch *batch = scan->batch;
    if (layout->metis.weights) {
        pg_span weight = next_word(&scan->list.rest);
        if (weight.size == 0) {
            return pg_scan_fail(scan, "the last neighbour has no weight after it");
        }
        if (layout->weighted && !pg_scan_weight(scan, weight, &batch->weights[batch->edges])) {
            return false;
        }
    }
    int64_t from = scan->list.number;
    int64_t to = batch->target.numbers[batch->edges];
    scan->tally->entries++;
    scan->tally->loops += from == to;
    scan->tally->imbalance += pg_imbalance(from, to);
    batch->edges += from <= to || !scan->options->keep_duplicates || layout->metis.one_sided;
    return true;
}

static bool close_list(pg_scan *scan) {
    scan->list.open = false;
    if (scan->layout->format == PG_FORMAT_PREGEL && scan->list.count != scan->list.declared) {
        return pg_scan_fail(scan,
                            "the count says %" PRId64 " neighbours, but the line lists %" PRId64,
                            scan->list.declared, scan->list.count);
    }
    return true;
}

bool pg_scan_list(pg_scan *scan) {
    pg_batch *batch = scan->batch;
    while (batch->edges < PG_BATCH_ROWS) {
        pg_span word = next_word(&scan->list.rest);
        if (word.size == 0) {
            return close_list(scan);
        }
        if (!pg_scan_id(scan, word, &batch->target, batch->edges)) {
            return false;
        }
        if (scan->named) {
            batch->source.names[batch->edges] = scan->list.name;
        } else {
            batch->source.numbers[batch->edges] = scan->list.number;
        }
        if (batch->weights != NULL) {
            batch->weights[batch->edges] = 1;
        }
        scan->list.count++;
        if (scan->layout->format == PG_FORMAT_PREGEL) {
            batch->edges++;
        } else if (!take_metis_entry(scan)) {
            return false;
        }
    }
    return true;
}
