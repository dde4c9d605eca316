/* The state machine as a column of boxes, in the order of the states' numbers. An arrow to the next
 * box goes straight down; one that skips ahead runs on the left, and one that goes back on the
 * right. Short arrows get their lanes first, so inner loops lie inside outer ones. */
#include "job/html.h"
#include "job/report.h"
#include "job/units.h"

#include <stdlib.h>

enum { COLUMNS = 76, LINE = 19, HEAD = 34, PAD = 18, GAP = 30, LANE = 16, MARGIN = 8 };
enum { BOX_WIDTH = COLUMNS * PG_CHARACTER_PIXELS + 2 * PAD, END_HEIGHT = 34, END_WIDTH = 90 };
enum { AHEAD, BACK, SIDES };

/* A box. The last one stands for the end of the job. */
typedef struct {
    int state;
    int top, height;
    uint64_t runs;
    double seconds;
    int lanes[SIDES]; /* in use beside it */
} Row;

typedef struct {
    int from, to; /* rows */
    int lane;     /* from 1; 0 for straight down */
} Arrow;

typedef struct {
    const pg_program *program;
    pg_arena arena;
    int *row_of; /* by state; -1 for one that only a resumed job can be in */
    Row *rows;
    int row_count;
    Arrow *arrows;
    size_t arrow_count;
    int lanes[SIDES];
    int left; /* of the boxes */
} Drawing;

/* Removes a line, or as much of it as fits, from the text. A line breaks at a space if it can. */
static pg_span take_line(const char **text, size_t room) {
    pg_span line = {*text, strcspn(*text, "\n")};
    if (line.size > room) {
        line.size = room;
        while (line.size > room / 2 && line.at[line.size] != ' ') {
            line.size--;
        }
        line.size = line.at[line.size] == ' ' ? line.size : room;
    }
    *text += line.size + (line.at[line.size] == ' ' || line.at[line.size] == '\n');
    return line;
}

/* Returns how many lines the actions take. With `out`, draws them from (x, y) down. */
static int set_actions(const char *text, int x, int y, pg_buffer *out) {
    enum { DEEPEST = COLUMNS / 2, HANG = 4 };
    int lines = 0;
    for (size_t indent = 0; text != NULL && *text != '\0'; lines++) {
        bool continued = lines > 0 && text[-1] != '\n';
        if (!continued) {
            indent = strspn(text, " ");
            text += indent;
        }
        size_t shift = (indent < DEEPEST ? indent : DEEPEST) + (continued ? HANG : 0);
        pg_span line = take_line(&text, COLUMNS - shift);
        if (out != NULL) {
            pg_buffer_printf(out, "<text x='%d' y='%d'>", x + (int)shift * PG_CHARACTER_PIXELS,
                             y + lines * LINE);
            pg_html_span(line, out);
            pg_buffer_puts(out, "</text>\n");
        }
    }
    return lines;
}

static bool *reachable_states(const pg_program *program, pg_arena *arena) {
    bool *reached = pg_arena_zeroed(arena, (size_t)program->state_count, sizeof *reached);
    int *stack = pg_arena_zeroed(arena, (size_t)program->state_count, sizeof *stack);
    reached[0] = true;
    for (int depth = 1; depth > 0;) {
        const pg_state *state = &program->states[stack[--depth]];
        for (int i = 0; i < state->next_count; i++) {
            if (state->next[i] != PG_DONE && !reached[state->next[i]]) {
                reached[state->next[i]] = true;
                stack[depth++] = state->next[i];
            }
        }
    }
    return reached;
}

static void place_rows(Drawing *drawing, const pg_stats *stats) {
    const pg_program *program = drawing->program;
    const bool *reached = reachable_states(program, &drawing->arena);
    drawing->row_of = pg_arena_zeroed(&drawing->arena, (size_t)program->state_count, sizeof(int));
    drawing->rows = pg_arena_zeroed(&drawing->arena, (size_t)program->state_count + 1, sizeof(Row));
    int top = MARGIN;
    for (int state = 0; state < program->state_count; state++) {
        drawing->row_of[state] = reached[state] ? drawing->row_count : -1;
        if (reached[state]) {
            int height = HEAD + LINE * set_actions(program->states[state].actions, 0, 0, NULL) + 8;
            drawing->rows[drawing->row_count++] =
                (Row){.state = state, .top = top, .height = height};
            top += height + GAP;
        }
    }
    drawing->rows[drawing->row_count++] = (Row){.state = PG_DONE, .top = top, .height = END_HEIGHT};
    for (size_t i = 0; i < pg_stats_step_count(stats); i++) {
        int row = drawing->row_of[pg_stats_step(stats, i)->state];
        if (row >= 0) {
            drawing->rows[row].runs++;
            drawing->rows[row].seconds += pg_stats_step(stats, i)->seconds;
        }
    }
}

static int shorter_first(const void *a, const void *b) {
    const Arrow *first = a;
    const Arrow *second = b;
    int longer = abs(first->to - first->from) - abs(second->to - second->from);
    return longer != 0 ? longer : first->from - second->from;
}

static void give_lane(Drawing *drawing, Arrow *arrow) {
    int side = arrow->to > arrow->from ? AHEAD : BACK;
    Row *upper = &drawing->rows[side == AHEAD ? arrow->from : arrow->to];
    Row *lower = &drawing->rows[side == AHEAD ? arrow->to : arrow->from];
    for (const Row *row = upper; row <= lower; row++) {
        arrow->lane = row->lanes[side] >= arrow->lane ? row->lanes[side] + 1 : arrow->lane;
    }
    for (Row *row = upper; row <= lower; row++) {
        row->lanes[side] = arrow->lane;
    }
    drawing->lanes[side] = arrow->lane > drawing->lanes[side] ? arrow->lane : drawing->lanes[side];
}

static void place_arrows(Drawing *drawing) {
    int end = drawing->row_count - 1;
    size_t count = 0;
    for (int row = 0; row < end; row++) {
        count += (size_t)drawing->program->states[drawing->rows[row].state].next_count;
    }
    drawing->arrows = pg_arena_zeroed(&drawing->arena, count, sizeof(Arrow));
    for (int row = 0; row < end; row++) {
        const pg_state *state = &drawing->program->states[drawing->rows[row].state];
        for (int i = 0; i < state->next_count; i++) {
            int to = state->next[i] == PG_DONE ? end : drawing->row_of[state->next[i]];
            drawing->arrows[drawing->arrow_count++] = (Arrow){row, to, 0};
        }
    }
    qsort(drawing->arrows, count, sizeof(Arrow), shorter_first);
    for (size_t i = 0; i < count; i++) {
        if (drawing->arrows[i].to != drawing->arrows[i].from + 1) {
            give_lane(drawing, &drawing->arrows[i]);
        }
    }
    drawing->left = MARGIN + (drawing->lanes[AHEAD] + 1) * LANE;
}

static void put_state(const Drawing *drawing, const Row *row, pg_buffer *out) {
    int left = drawing->left;
    pg_buffer_printf(out,
                     "<g class='state %s%s' id='state-%d'>"
                     "<rect class='box' x='%d' y='%d' width='%d' height='%d' rx='8'/>"
                     "<rect class='paint' x='%d' y='%d' width='12' height='12' rx='3'/>\n",
                     pg_html_colour(row->state), row->runs == 0 ? " unused" : "", row->state, left,
                     row->top, BOX_WIDTH, row->height, left + PAD, row->top + 12);
    pg_buffer_printf(out,
                     "<text class='bold' x='%d' y='%d'>state %d</text>"
                     "<text class='dim end' x='%d' y='%d'>",
                     left + PAD + 20, row->top + 23, row->state, left + BOX_WIDTH - PAD,
                     row->top + 23);
    if (row->runs > 0) {
        pg_buffer_printf(out, "%s, %s</text>\n",
                         pg_counted(row->runs, "superstep", "supersteps").text,
                         pg_duration(row->seconds).text);
    } else {
        pg_buffer_puts(out, "did not run</text>\n");
    }
    set_actions(drawing->program->states[row->state].actions, left + PAD, row->top + HEAD + 12,
                out);
    pg_buffer_puts(out, "</g>\n");
}

static void put_end(const Drawing *drawing, const Row *row, pg_buffer *out) {
    int middle = drawing->left + BOX_WIDTH / 2;
    pg_buffer_printf(out,
                     "<rect class='box' x='%d' y='%d' width='%d' height='%d' rx='17'/>"
                     "<text class='bold middle' x='%d' y='%d'>end</text>\n",
                     middle - END_WIDTH / 2, row->top, END_WIDTH, row->height, middle,
                     row->top + 21);
}

static void put_arrow(const Drawing *drawing, const Arrow *arrow, pg_buffer *out) {
    enum { CORNER = 8, INSET = 17 };
    const Row *from = &drawing->rows[arrow->from];
    const Row *to = &drawing->rows[arrow->to];
    if (arrow->lane == 0) {
        pg_html_arrow(out, "M%d %dV%d", drawing->left + BOX_WIDTH / 2, from->top + from->height,
                      to->top - 1);
        return;
    }
    /* Outward from the box, along the lane, and back in. */
    int outward = arrow->to > arrow->from ? -1 : 1;
    int edge = drawing->left + (outward > 0 ? BOX_WIDTH : 0);
    int lane = edge + outward * (arrow->lane + 1) * LANE;
    int arrival = to->state == PG_DONE ? edge + (BOX_WIDTH - END_WIDTH) / 2 : edge;
    int turn = outward * CORNER;
    pg_html_arrow(out, "M%d %dH%dq%d 0 %d %dV%dq0 %d %d %dH%d", edge,
                  from->top + from->height - INSET, lane - turn, turn, turn, -turn,
                  to->top + INSET + turn, -turn, -turn, -turn, arrival + outward);
}

void pg_report_machine(const pg_program *program, const pg_stats *stats, pg_buffer *out) {
    Drawing drawing = {.program = program};
    place_rows(&drawing, stats);
    place_arrows(&drawing);
    const Row *end = &drawing.rows[drawing.row_count - 1];
    pg_buffer_puts(out, "<section id='machine'><h2>State machine</h2>\n"
                        "<p>A state is the local work of one superstep. An arrow between states is "
                        "an exchange between the ranks.</p>\n");
    pg_html_open_picture("The state machine",
                         drawing.left + BOX_WIDTH + (drawing.lanes[BACK] + 1) * LANE + MARGIN,
                         end->top + end->height + MARGIN, out);
    for (const Row *row = drawing.rows; row < end; row++) {
        put_state(&drawing, row, out);
    }
    put_end(&drawing, end, out);
    for (size_t i = 0; i < drawing.arrow_count; i++) {
        put_arrow(&drawing, &drawing.arrows[i], out);
    }
    pg_html_close_picture(out);
    pg_buffer_puts(out, "</section>\n");
    pg_arena_free(&drawing.arena);
}
