/* Seeded random graphs, each known in full on every rank, with their ids in every style. */
#ifndef TESTS_MPI_SAMPLE_H
#define TESTS_MPI_SAMPLE_H

#include "graph/load.h"

typedef enum {
    IDS_FROM_ZERO,
    IDS_AROUND_ZERO,
    IDS_WITH_GAPS,
    IDS_FAR_OFF, /* close together, but across a multiple of 2^32 */
    IDS_SPREAD,  /* within 2^32 of each other */
    IDS_EXTREME, /* close together, but for the least and the greatest integer */
    IDS_ANY,
    IDS_SHORT_NAMES,
    IDS_LONG_NAMES,
    ID_STYLES
} IdStyle;

typedef struct {
    pg_vertex source, target;
    double weight;
} SampleEdge;

typedef struct {
    pg_vertex vertices;
    size_t edge_count;
    IdStyle style;
    pg_weight_form form; /* that the weights need, if there are enough of them */
    uint64_t seed;
} SampleShape;

enum { SAMPLE_ID_ROOM = 64 };

typedef struct {
    SampleShape shape;
    char (*ids)[SAMPLE_ID_ROOM]; /* in ascending order */
    SampleEdge *edges;           /* with repeats, self-loops and a hub */
} Sample;

/* The caller releases the result with sample_free. */
Sample sample_create(SampleShape shape);
void sample_free(Sample *sample);

/* Collective. Writes the sample to files and loads those. Fills in the options' paths and ids. */
pg_load_report sample_load(const Sample *sample, pg_load_options options, pg_graph_needs needs,
                           pg_graph *graph);

#endif
