/* Rank 0 lists the files and detects the first, which the others may take after. The rest are
 * detected by all ranks in turn, since a folder may hold thousands. Each layout is found once and
 * sent to all, and errors are sent in the same way, so the ranks cannot disagree. */
#include "io/plan.h"

#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>

/* What follows it is a layout, or a message of `failure` bytes. */
typedef struct {
    int file;
    size_t failure;
} finding;

void pg_plan_join(const pg_plan *plan, pg_buffer *buffer) {
    if (plan->team.ranks > 1) {
        plan->team.join_all(buffer);
    }
}

static bool share_files(pg_plan *plan, const pg_buffer *failure, pg_buffer *error) {
    pg_buffer message = {0};
    bool failed = failure->size > 0;
    if (plan->team.rank == 0) {
        pg_buffer_put(&message, &failed, sizeof failed);
        if (failed) {
            pg_buffer_put(&message, failure->data, failure->size);
        } else {
            pg_files_pack(&plan->files, &message);
        }
    }
    pg_plan_join(plan, &message);
    pg_cursor in = pg_buffer_cursor(&message);
    pg_cursor_get(&in, &failed, sizeof failed);
    if (failed) {
        pg_buffer_put(error, in.at, in.left);
    } else if (plan->team.rank != 0) {
        pg_files_unpack(&plan->files, &in);
    }
    pg_buffer_free(&message);
    return !failed;
}

static bool detect_file(pg_plan *plan, int index, pg_buffer *out) {
    const pg_file *file = pg_files_at(&plan->files, index);
    const pg_layout *first = index > 0 ? &plan->layouts[0] : NULL;
    pg_buffer failure = {0};
    pg_layout layout;
    bool valid = pg_detect(&plan->request, file->path, file->role, first, &plan->streams[index],
                           &layout, &failure);
    if (!file->stream) {
        pg_lines_close(&plan->streams[index]);
    }
    pg_buffer_put(out, &(finding){index, failure.size}, sizeof(finding));
    pg_buffer_put(out, valid ? (const void *)&layout : failure.data,
                  valid ? sizeof layout : failure.size);
    pg_buffer_free(&failure);
    return valid;
}

static bool detect_files(pg_plan *plan, int from, int to, pg_buffer *error) {
    pg_buffer findings = {0};
    for (int i = from; i < to; i++) {
        int rank = pg_files_at(&plan->files, i)->stream ? 0 : i % plan->team.ranks;
        if (rank == plan->team.rank && !detect_file(plan, i, &findings)) {
            break;
        }
    }
    pg_plan_join(plan, &findings);
    int first_failed = to;
    pg_span message = {0};
    for (pg_cursor in = pg_buffer_cursor(&findings); in.left > 0;) {
        finding each = {0};
        pg_cursor_get(&in, &each, sizeof each);
        if (each.failure == 0) {
            pg_cursor_get(&in, &plan->layouts[each.file], sizeof *plan->layouts);
            continue;
        }
        pg_span text = {pg_cursor_take(&in, each.failure), each.failure};
        message = each.file < first_failed ? text : message;
        first_failed = each.file < first_failed ? each.file : first_failed;
    }
    pg_buffer_put(error, message.at, message.size);
    pg_buffer_free(&findings);
    return first_failed == to;
}

/* The first rows are those of all the files, one after another. */
static void decide_ids(pg_plan *plan) {
    const pg_request *request = &plan->request;
    plan->naming_file = PG_NONE;
    if (request->type != NULL || request->options.ids != PG_IDS_DETECT) {
        plan->facts.named = request->named || request->options.ids == PG_IDS_NAMES;
        return;
    }
    uint64_t rows = 0;
    for (int i = 0; i < pg_files_count(&plan->files); i++) {
        if (plan->layouts[i].vertices != PG_NONE) {
            plan->naming_file = PG_NONE;
            break;
        }
        uint64_t name_row = plan->layouts[i].name_row;
        if (plan->naming_file == PG_NONE && name_row > 0 && rows + name_row <= PG_DECIDING_ROWS) {
            plan->naming_file = i;
        }
        rows += plan->layouts[i].sampled;
    }
    plan->facts.named = plan->naming_file != PG_NONE;
}

static const char *direction_of(const pg_layout *layout) {
    return layout->skew ? "skew-symmetric" : layout->undirected ? "undirected" : "directed";
}

static bool gather_facts(pg_plan *plan, pg_buffer *error) {
    pg_input_facts *facts = &plan->facts;
    int leading = PG_NONE;
    for (int i = 0; i < pg_files_count(&plan->files); i++) {
        const pg_layout *layout = &plan->layouts[i];
        facts->bytes += pg_files_at(&plan->files, i)->size;
        /* Also where no row could be sampled: reading may still find some. */
        facts->weighted = facts->weighted || layout->weighted;
        if (layout->role != PG_EDGE_FILE || (layout->sampled == 0 && layout->header_line == 0)) {
            continue;
        }
        if (leading != PG_NONE &&
            (layout->undirected != facts->undirected || layout->skew != facts->skew)) {
            pg_begin_error(error, pg_files_at(&plan->files, i)->path, 0);
            pg_buffer_printf(error, "this file is %s and %s is %s, so they are not one graph",
                             direction_of(layout),
                             pg_shown_path(pg_files_at(&plan->files, leading)->path),
                             direction_of(&plan->layouts[leading]));
            return false;
        }
        leading = i;
        facts->undirected = layout->undirected;
        facts->skew = layout->skew;
        if (layout->vertices > facts->declared_vertices) {
            facts->declared_vertices = layout->vertices;
        }
    }
    decide_ids(plan);
    return true;
}

static bool has_edges(const pg_layout *layout) {
    return layout->role == PG_EDGE_FILE && layout->sampled > 0;
}

/* Such as nodes.csv beside edges.csv, or an earlier result among the parts. */
static bool all_list_edges(const pg_plan *plan, pg_buffer *error) {
    const int count = pg_files_count(&plan->files);
    int table = 0;
    while (table < count && !plan->layouts[table].lists_vertices) {
        table++;
    }
    for (int i = 0; table < count && i < count; i++) {
        if (has_edges(&plan->layouts[i]) && !plan->layouts[i].lists_vertices) {
            pg_begin_error(error, pg_files_at(&plan->files, table)->path,
                           plan->layouts[table].header_line);
            pg_buffer_printf(error,
                             "by its header this is a table of vertices, unlike %s; give only the "
                             "files of edges, or name their columns with --columns",
                             pg_shown_path(pg_files_at(&plan->files, i)->path));
            return false;
        }
    }
    return true;
}

/* Hosts without a shared file system have a copy each, and one may be out of date. A file that
 * cannot be reached is left for the reading to report. */
static bool copies_agree(const pg_plan *plan, pg_buffer *error) {
    pg_buffer message = {0};
    for (int i = 0; plan->team.rank > 0 && i < plan->piece_count && message.size == 0; i++) {
        const pg_file *file = pg_files_at(&plan->files, plan->pieces[i].file);
        struct stat status;
        if (!file->stream && stat(file->path, &status) == 0 &&
            (uint64_t)status.st_size != file->size) {
            pg_begin_error(&message, file->path, 0);
            pg_buffer_printf(&message,
                             "rank %d finds %" PRIu64 " bytes here, and rank 0 %" PRIu64
                             "; the hosts' copies differ, or the file is still being written",
                             plan->team.rank, (uint64_t)status.st_size, file->size);
            pg_buffer_put(&message, "", 1);
        }
    }
    pg_plan_join(plan, &message);
    bool agree = message.size == 0;
    pg_buffer_puts(error, pg_buffer_text(&message));
    pg_buffer_free(&message);
    return agree;
}

bool pg_plan_make(pg_plan *plan, const pg_buffer *failure, pg_buffer *error) {
    if (!share_files(plan, failure, error)) {
        return false;
    }
    const int count = pg_files_count(&plan->files);
    plan->layouts = pg_alloc((size_t)count + 1, sizeof *plan->layouts);
    plan->streams = pg_alloc((size_t)count + 1, sizeof *plan->streams);
    if ((count > 0 && !detect_files(plan, 0, 1, error)) ||
        (count > 1 && !detect_files(plan, 1, count, error)) || !all_list_edges(plan, error) ||
        !gather_facts(plan, error)) {
        return false;
    }
    pg_plan_share(plan);
    return copies_agree(plan, error);
}

void pg_plan_free(pg_plan *plan) {
    for (int i = 0; plan->streams != NULL && i < pg_files_count(&plan->files); i++) {
        pg_lines_close(&plan->streams[i]);
    }
    pg_files_free(&plan->files);
    free(plan->layouts);
    free(plan->streams);
    free(plan->pieces);
}
