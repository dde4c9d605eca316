/* The files are laid end to end and cut into one equal range a rank. A cut falls anywhere, and a
 * row goes to the range in which it starts. Two things cannot be seen from a cut: which vertex a
 * METIS line is for, and whether a line is the middle of a quoted cell. For those, each rank first
 * surveys its range under both assumptions, and the surveys are chained in order. */
#include "io/plan.h"

#include "core/memory.h"
#include "io/powers.h"

/* A compressed byte stands for about this many. */
enum { DECODING_COST = 4 };

typedef struct {
    int file;
    uint64_t rows;
    bool ends_in_quotes[2]; /* by whether the range starts in them */
} survey;

static bool can_be_cut(const pg_plan *plan, int index) {
    pg_storage storage = plan->layouts[index].storage;
    return !pg_files_at(&plan->files, index)->stream && !storage.gzip && !storage.zstd &&
           !storage.utf16;
}

static uint64_t cost_of(const pg_plan *plan, int index) {
    uint64_t size = pg_files_at(&plan->files, index)->size;
    uint64_t start = plan->layouts[index].start.offset;
    return !can_be_cut(plan, index) ? size * DECODING_COST : size > start ? size - start : 0;
}

static uint64_t cut_at(uint64_t total, int rank, int ranks) {
    return (uint64_t)((pg_wide)total * (unsigned)rank / (unsigned)ranks);
}

static void find_pieces(pg_plan *plan) {
    const int count = pg_files_count(&plan->files);
    uint64_t total = 0;
    for (int i = 0; i < count; i++) {
        total += cost_of(plan, i);
    }
    const uint64_t from = cut_at(total, plan->team.rank, plan->team.ranks);
    const uint64_t to = cut_at(total, plan->team.rank + 1, plan->team.ranks);
    plan->pieces = pg_alloc((size_t)count + 1, sizeof *plan->pieces);
    uint64_t before = 0;
    for (int i = 0; i < count; i++) {
        const uint64_t cost = cost_of(plan, i);
        const uint64_t start = plan->layouts[i].start.offset;
        pg_piece piece = {.file = i, .begin = start, .end = UINT64_MAX};
        bool mine = from <= before + cost / 2 && before + cost / 2 < to;
        if (pg_files_at(&plan->files, i)->stream) {
            mine = plan->team.rank == 0;
        } else if (can_be_cut(plan, i)) {
            uint64_t first = from > before ? from : before;
            uint64_t last = to < before + cost ? to : before + cost;
            mine = first < last;
            piece.begin = start + (first - before);
            piece.end = start + (last - before);
        }
        if (mine) {
            plan->pieces[plan->piece_count++] = piece;
        }
        before += cost;
    }
}

static void skip_lines_to(pg_lines *lines, uint64_t offset) {
    pg_span line;
    while (pg_lines_mark(lines).offset < offset && pg_lines_next(lines, &line)) {
    }
}

pg_lines pg_plan_open_piece(pg_plan *plan, const pg_piece *piece) {
    const pg_file *file = pg_files_at(&plan->files, piece->file);
    const pg_layout *layout = &plan->layouts[piece->file];
    pg_lines lines = plan->streams[piece->file];
    if (file->stream) {
        plan->streams[piece->file] = (pg_lines){0};
        return lines;
    }
    /* Reading from the byte before the cut shows whether a line starts just at it. */
    const bool first = piece->begin == layout->start.offset;
    const uint64_t offset = !can_be_cut(plan, piece->file) ? 0 : piece->begin - !first;
    pg_source *source = can_be_cut(plan, piece->file) ? pg_source_open_at(file->path, offset)
                                                      : pg_source_open(file->path);
    lines = pg_lines_open(source, offset, plan->request.options.block_bytes,
                          pg_line_limit(layout->format));
    skip_lines_to(&lines, piece->begin);
    pg_span line;
    for (bool open = piece->in_quotes; open && pg_lines_next(&lines, &line);) {
        open = pg_quote_is_open(layout->dialect.separator, line, true);
    }
    lines.taken = first ? layout->start.lines : 0;
    return lines;
}

static bool needs_survey(const pg_layout *layout) {
    return layout->format == PG_FORMAT_METIS || layout->dialect.multiline;
}

/* A fault is left for the reading itself to meet, at or before this place. */
static void take_survey(pg_plan *plan, const pg_piece *piece, survey *found) {
    const pg_layout *layout = &plan->layouts[piece->file];
    pg_lines lines = pg_plan_open_piece(plan, piece);
    pg_span line;
    while (pg_lines_mark(&lines).offset < piece->end &&
           (lines.at < lines.whole || pg_lines_fill(&lines))) {
        const size_t window = lines.whole - lines.at;
        if (layout->dialect.multiline && memchr(lines.text.data + lines.at, '"', window) == NULL) {
            lines.at = lines.whole;
        }
        while (lines.at < lines.whole && pg_lines_mark(&lines).offset < piece->end) {
            if (!pg_lines_next(&lines, &line)) {
                pg_lines_close(&lines);
                return;
            }
            found->rows += !pg_is_comment(line);
            for (int i = 0; i < 2 && layout->dialect.multiline; i++) {
                found->ends_in_quotes[i] =
                    pg_quote_is_open(layout->dialect.separator, line, found->ends_in_quotes[i]);
            }
        }
    }
    pg_lines_close(&lines);
}

/* At most one of a rank's pieces ends at a cut. */
static void chain_surveys(pg_plan *plan) {
    survey mine = {.file = PG_NONE, .ends_in_quotes = {false, true}};
    for (const pg_piece *piece = plan->pieces; piece < plan->pieces + plan->piece_count; piece++) {
        if (needs_survey(&plan->layouts[piece->file]) &&
            piece->end < pg_files_at(&plan->files, piece->file)->size) {
            mine.file = piece->file;
            take_survey(plan, piece, &mine);
        }
    }
    pg_buffer all = {0};
    pg_buffer_put(&all, &mine, sizeof mine);
    pg_plan_join(plan, &all);
    for (int rank = 0; rank < plan->team.rank; rank++) {
        const survey *earlier = (const survey *)all.data + rank;
        for (pg_piece *piece = plan->pieces; piece < plan->pieces + plan->piece_count; piece++) {
            if (piece->file == earlier->file) {
                piece->in_quotes = earlier->ends_in_quotes[piece->in_quotes];
                piece->rows_before += earlier->rows;
            }
        }
    }
    pg_buffer_free(&all);
}

void pg_plan_share(pg_plan *plan) {
    find_pieces(plan);
    for (int i = 0; i < pg_files_count(&plan->files); i++) {
        if (needs_survey(&plan->layouts[i]) && can_be_cut(plan, i)) {
            chain_surveys(plan);
            return;
        }
    }
}
