/* The chains of each step as a sequence diagram: a line down the page for each vertex involved,
 * nearest first, and an arrow across for each transfer, in a band for its round. */
#include "core/memory.h"
#include "job/html.h"
#include "job/report.h"

#include <stdlib.h>

enum { LONGEST_LABEL = 36, GUTTER = 84, HEAD = 44, ROW = 34, BAND_PAD = 12, MARGIN = 4 };

typedef struct {
    const pg_transfer_note *transfers;
    int count, rounds;
    const char **parties;
    int party_count;
    int *places; /* of the parties' lines */
    int width;
} Diagram;

static int party_index(const Diagram *diagram, const char *party) {
    int index = 0;
    while (index < diagram->party_count && strcmp(diagram->parties[index], party) != 0) {
        index++;
    }
    return index;
}

static void add_party(Diagram *diagram, const char *party) {
    if (party_index(diagram, party) == diagram->party_count) {
        diagram->parties[diagram->party_count++] = party;
    }
}

/* A longer chain has a longer name. */
static int nearer_first(const void *a, const void *b) {
    const char *first = *(const char *const *)a;
    const char *second = *(const char *const *)b;
    int longer = (int)strlen(first) - (int)strlen(second);
    return longer != 0 ? longer : strcmp(first, second);
}

static int label_width(const char *label) {
    size_t length = strlen(label);
    return (int)(length < LONGEST_LABEL ? length : LONGEST_LABEL) * PG_CHARACTER_PIXELS + 24;
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

/* As far left as the labels allow: its own, and those of the arrows that reach it from the left. */
static int place_of(const Diagram *diagram, int party) {
    enum { LEAST_PITCH = 110, GAP = 12 };
    const int half = label_width(diagram->parties[party]) / 2;
    if (party == 0) {
        return GUTTER + half;
    }
    int pitch = label_width(diagram->parties[party - 1]) / 2 + GAP + half;
    int place = diagram->places[party - 1] + larger(pitch, LEAST_PITCH);
    for (int i = 0; i < diagram->count; i++) {
        const pg_transfer_note *transfer = &diagram->transfers[i];
        int from = party_index(diagram, transfer->from);
        int to = party_index(diagram, transfer->to);
        if (larger(from, to) == party) {
            int other = from == party ? to : from;
            place = larger(place, diagram->places[other] + label_width(transfer->value));
        }
    }
    return place;
}

static void lay_out(Diagram *diagram) {
    for (int i = 0; i < diagram->count; i++) {
        const pg_transfer_note *transfer = &diagram->transfers[i];
        add_party(diagram, transfer->from);
        add_party(diagram, transfer->to);
        diagram->rounds = larger(diagram->rounds, transfer->round);
    }
    qsort((void *)diagram->parties, (size_t)diagram->party_count, sizeof *diagram->parties,
          nearer_first);
    for (int i = 0; i < diagram->party_count; i++) {
        diagram->places[i] = place_of(diagram, i);
        diagram->width = diagram->places[i] + label_width(diagram->parties[i]) / 2 + MARGIN;
    }
}

static int x_of(const Diagram *diagram, const char *party) {
    return diagram->places[party_index(diagram, party)];
}

/* A label that is too long keeps its two ends, and shows whole when pointed at. */
static void put_label(const char *style, int x, int y, const char *label, pg_buffer *out) {
    enum { KEPT = LONGEST_LABEL / 2 - 1 };
    size_t length = strlen(label);
    pg_buffer_printf(out, "<text class='middle %s' x='%d' y='%d'>", style, x, y);
    if (length > LONGEST_LABEL) {
        pg_html_span((pg_span){label, KEPT}, out);
        pg_buffer_puts(out, "…");
        pg_html_text(label + length - KEPT, out);
        pg_buffer_puts(out, "<title>");
    }
    pg_html_text(label, out);
    pg_buffer_puts(out, length > LONGEST_LABEL ? "</title></text>\n" : "</text>\n");
}

static void put_party(const Diagram *diagram, const char *party, int bottom, pg_buffer *out) {
    int x = x_of(diagram, party);
    int width = label_width(party);
    pg_buffer_printf(out,
                     "<path class='lifeline' d='M%d %dV%d'/>"
                     "<rect class='box' x='%d' y='%d' width='%d' height='30' rx='15'/>",
                     x, MARGIN + 30, bottom, x - width / 2, MARGIN, width);
    put_label("party bold", x, MARGIN + 19, party, out);
}

/* Returns where the band ends. */
static int put_round(const Diagram *diagram, int round, int top, pg_buffer *out) {
    pg_buffer_printf(out,
                     "<g class='round'><path class='rule' d='M0 %dH%d'/>"
                     "<text class='dim' x='0' y='%d'>round %d</text>\n",
                     top, diagram->width, top + 26, round);
    int y = top;
    for (int i = 0; i < diagram->count; i++) {
        const pg_transfer_note *transfer = &diagram->transfers[i];
        if (transfer->round == round) {
            int from = x_of(diagram, transfer->from);
            int to = x_of(diagram, transfer->to);
            y += ROW;
            put_label("value halo", (from + to) / 2, y - 9, transfer->value, out);
            pg_html_arrow(out, "M%d %dH%d", from, y, to);
        }
    }
    pg_buffer_puts(out, "</g>\n");
    return y + BAND_PAD;
}

static bool has_round(const Diagram *diagram, int round) {
    bool found = false;
    for (int i = 0; i < diagram->count; i++) {
        found |= diagram->transfers[i].round == round;
    }
    return found;
}

static void put_diagram(const pg_transfer_note *transfers, int count, pg_buffer *out) {
    Diagram diagram = {transfers, count, .parties = pg_alloc(2 * (size_t)count, sizeof(char *)),
                       .places = pg_alloc(2 * (size_t)count, sizeof(int))};
    lay_out(&diagram);
    int bottom = HEAD + count * ROW;
    for (int round = 1; round <= diagram.rounds; round++) {
        bottom += has_round(&diagram, round) ? BAND_PAD : 0;
    }
    pg_buffer_printf(out, "<h3>Line %d: %d round%s</h3>\n", transfers[0].line, diagram.rounds,
                     diagram.rounds == 1 ? "" : "s");
    pg_html_open_picture("The rounds that fetch the chains", diagram.width, bottom + MARGIN, out);
    for (int i = 0; i < diagram.party_count; i++) {
        put_party(&diagram, diagram.parties[i], bottom, out);
    }
    for (int round = 1, top = HEAD; round <= diagram.rounds; round++) {
        top = has_round(&diagram, round) ? put_round(&diagram, round, top, out) : top;
    }
    pg_html_close_picture(out);
    free((void *)diagram.parties);
    free(diagram.places);
}

void pg_report_chains(const pg_program *program, pg_buffer *out) {
    pg_buffer_printf(
        out, "<section id='chains'><h2>Chain reads</h2>\n<p>%s</p>\n",
        program->transfer_count > 0
            ? "How each step learns values that lie at other vertices. An arrow "
              "shows who sends what to whom, and the arrows of a round travel together."
            : "There are none in this run.");
    const pg_transfer_note *transfers = program->transfers;
    for (int from = 0, to = 0; from < program->transfer_count; from = to) {
        while (to < program->transfer_count && transfers[to].line == transfers[from].line) {
            to++;
        }
        put_diagram(transfers + from, to - from, out);
    }
    pg_buffer_puts(out, "</section>\n");
}
