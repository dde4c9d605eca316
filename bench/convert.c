/* Writes a generated graph in the forms that peers read. They do not merge repeats, so that is
 * done here, and every engine works on the same edges.
 *
 * FOLDER/vertices and FOLDER/edges are for libgrape-lite, and FOLDER/pregel/part for Pregel+. */
#include "adjacency.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: convert WEIGHTED_GRAPH FOLDER\n", stderr);
        return 2;
    }
    Graph graph = graph_read(argv[1]);
    if (chdir(argv[2]) != 0 || (mkdir("pregel", 0777) != 0 && errno != EEXIST)) {
        fail(argv[2]);
    }
    FILE *vertices = create_in(".", "vertices"), *edges = create_in(".", "edges");
    FILE *rows = create_in("pregel", "part");
    for (uint32_t v = 0; v < graph.ids; v++) {
        if (degree(&graph, v) == 0) {
            continue;
        }
        fprintf(vertices, "%u\n", v);
        fprintf(rows, "%u\t%u", v, degree(&graph, v));
        for (uint32_t i = graph.start[v]; i < graph.start[v + 1]; i++) {
            fprintf(rows, " %u", graph.target[i]);
            if (v < graph.target[i]) {
                fprintf(edges, "%u %u %u\n", v, graph.target[i], graph.weight[i]);
            }
        }
        fputc('\n', rows);
    }
    finish_file(vertices);
    finish_file(edges);
    finish_file(rows);
    graph_free(&graph);
    return 0;
}
