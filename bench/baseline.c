/* Loads a graph once, and times the named works on it. Each trial prints `WORK SECONDS`, and the
 * answer goes to FOLDER/WORK as raw doubles, indexed by id. */
#include "baseline.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A work that has taken this long is not tried again. */
enum { ENOUGH_SECONDS = 3 };

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static const Work *find_work(const char *name) {
    for (const Work *work = works; work->name; work++) {
        if (strcmp(work->name, name) == 0) {
            return work;
        }
    }
    fprintf(stderr, "there is no work named %s\n", name);
    exit(2);
}

static void measure(const Work *work, const Graph *graph, uint32_t source, long trials,
                    const char *folder) {
    size_t count = graph->ids > CONVERGED_ROUNDS ? graph->ids : CONVERGED_ROUNDS;
    double *values = allocate(count, sizeof *values), spent = 0;
    for (long trial = 0; trial < trials && spent < ENOUGH_SECONDS; trial++) {
        double seconds = work->run(graph, source, values);
        printf("%s %.9f\n", work->name, seconds);
        spent += seconds;
    }
    FILE *file = create_in(folder, work->name);
    fwrite(values, sizeof *values, count, file);
    finish_file(file);
    free(values);
}

int main(int argc, char **argv) {
    if (argc < 6) {
        fprintf(stderr, "usage: %s WEIGHTED_GRAPH FOLDER SOURCE TRIALS WORK...\n", argv[0]);
        return 2;
    }
    Graph graph = graph_read(argv[1]);
    uint32_t source = (uint32_t)strtoul(argv[3], NULL, 10);
    if (source >= graph.ids) {
        fprintf(stderr, "%s has no vertex %s\n", argv[1], argv[3]);
        exit(2);
    }
    for (int i = 5; i < argc; i++) {
        measure(find_work(argv[i]), &graph, source, strtol(argv[4], NULL, 10), argv[2]);
    }
    graph_free(&graph);
    return 0;
}
