/* A block does not say what it is. Its place does, and that place is mixed into its checksum. */
#include "job/part.h"

#include "job/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

enum { BLOCK_VERTICES = 16384 };

static const char CUT_SHORT[] = "it is cut short";

typedef struct {
    uint64_t size, checksum;
} Head;

typedef struct {
    const pg_part *part;
    FILE *file;
    size_t column;
    pg_vertex first, end;
    pg_buffer bytes;
    uint64_t unread; /* of the file */
} Block;

/* Moves on to the next block of the file. It starts before the first, with `end` at part->first. */
static bool advance(Block *block) {
    const pg_part *part = block->part;
    block->first = block->end;
    if (block->first == part->end) {
        block->first = part->first;
        block->column++;
    }
    block->end =
        part->end - block->first > BLOCK_VERTICES ? block->first + BLOCK_VERTICES : part->end;
    block->bytes.size = 0;
    return block->column < part->column_count && block->first < block->end;
}

static uint64_t checksum(const Block *block) {
    uint64_t place = (uint64_t)block->column << 32 | (uint32_t)block->first;
    return XXH3_64bits_withSeed(block->bytes.data, block->bytes.size, block->part->salt ^ place);
}

static bool write_block(Block *block) {
    const pg_column *column = block->part->columns[block->column];
    pg_encode(column->type, pg_column_at(column, block->first - block->part->first),
              (size_t)(block->end - block->first), &block->bytes);
    Head head = {block->bytes.size, checksum(block)};
    return fwrite(&head, sizeof head, 1, block->file) == 1 &&
           fwrite(block->bytes.data, block->bytes.size, 1, block->file) == 1;
}

bool pg_part_write(const pg_part *part) {
    Block block = {.part = part, .file = fopen(part->path, "wxe"), .end = part->first};
    if (block.file == NULL) {
        return false;
    }
    bool written = true;
    while (written && advance(&block)) {
        written = write_block(&block);
    }
    written = written && fflush(block.file) == 0 && fsync(fileno(block.file)) == 0;
    int cause = errno;
    pg_buffer_free(&block.bytes);
    if (fclose(block.file) != 0 && written) {
        return false;
    }
    errno = cause;
    return written;
}

/* The vertices `from` to `to` - 1 go into the column; those before them belong to another rank. */
static bool decode_block(Block *block, const pg_graph *graph, pg_vertex from, pg_vertex to) {
    pg_column *column = block->part->columns[block->column];
    size_t others = (size_t)(from - block->first);
    pg_arena unwanted = {0};
    pg_decoder decoder = {pg_buffer_cursor(&block->bytes), graph->vertices, &unwanted};
    bool valid = pg_decode(&decoder, column->type,
                           pg_arena_take(&unwanted, others * column->type->size), others);
    pg_arena_free(&unwanted);
    decoder.arena = &column->heap;
    return valid && pg_decode(&decoder, column->type, pg_column_at(column, from - graph->first),
                              (size_t)(to - from));
}

static const char *read_block(Block *block, const pg_graph *graph) {
    Head head;
    if (block->unread < sizeof head || fread(&head, sizeof head, 1, block->file) != 1 ||
        head.size > block->unread - sizeof head) {
        return ferror(block->file) ? strerror(errno) : CUT_SHORT;
    }
    block->unread -= sizeof head + head.size;
    pg_vertex from = block->first > graph->first ? block->first : graph->first;
    pg_vertex to = block->end < graph->first + graph->own ? block->end : graph->first + graph->own;
    if (from >= to || block->part->columns[block->column] == NULL) {
        return fseeko(block->file, (off_t)head.size, SEEK_CUR) == 0 ? NULL : strerror(errno);
    }
    if (fread(pg_buffer_extend(&block->bytes, head.size), 1, head.size, block->file) != head.size) {
        return ferror(block->file) ? strerror(errno) : CUT_SHORT;
    }
    if (checksum(block) != head.checksum) {
        return "its checksum is wrong";
    }
    return decode_block(block, graph, from, to) ? NULL : "it holds a value that cannot be";
}

const char *pg_part_read(const pg_part *part, const pg_graph *graph) {
    Block block = {.part = part, .file = fopen(part->path, "re"), .end = part->first};
    if (block.file == NULL) {
        return strerror(errno);
    }
    struct stat facts = {0};
    const char *problem = fstat(fileno(block.file), &facts) == 0 ? NULL : strerror(errno);
    block.unread = (uint64_t)facts.st_size;
    while (problem == NULL && advance(&block)) {
        problem = read_block(&block, graph);
    }
    pg_buffer_free(&block.bytes);
    fclose(block.file);
    return problem == NULL && block.unread > 0 ? "it is too long" : problem;
}
