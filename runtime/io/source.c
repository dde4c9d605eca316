/* A source is a stack of up to three layers: the descriptor, a decompressor, and a UTF-16 decoder.
 * A layer can hold some of its output, so the next can look at it before taking it. A fault ends a
 * layer's output, and what came before it is still delivered. */
#include "io/source.h"

#include "core/buffer.h"
#include "core/memory.h"
#include "io/span.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

enum { HELD_BYTES = 64 << 10, MOST_AT_ONCE = 1 << 30, GZIP_WINDOW = 16 + MAX_WBITS };
/* Enough to see the mark of a tar archive. */
enum { MARK_BYTES = 512, TAR_MARK_AT = 257 };

typedef struct layer layer;

struct layer {
    /* Makes up to `room` bytes, perhaps none, and sets `ended` after the last. */
    size_t (*produce)(pg_source *source, layer *self, char *into, size_t room);
    bool ended;
    char *room;
    pg_span held;
};

struct pg_source {
    int descriptor;
    layer layers[3], *top;
    pg_storage storage;
    z_stream gzip;
    ZSTD_DStream *zstd;
    bool between_frames;
    bool big_endian;
    char fault[200];
};

PG_PRINTF(3, 4) static size_t fail(pg_source *source, layer *self, const char *format, ...) {
    if (source->fault[0] == '\0') {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(source->fault, sizeof source->fault, format, arguments);
        va_end(arguments);
    }
    self->ended = true;
    return 0;
}

/* The layer's held output: at least `wanted` bytes, unless it has ended. */
static pg_span look(pg_source *source, layer *self, size_t wanted) {
    if (self->held.size < wanted && !self->ended) {
        self->room = self->room != NULL ? self->room : pg_realloc(NULL, HELD_BYTES, 1);
        if (self->held.size > 0) {
            memmove(self->room, self->held.at, self->held.size);
        }
        self->held.at = self->room;
        while (self->held.size < wanted && !self->ended) {
            self->held.size += self->produce(source, self, self->room + self->held.size,
                                             HELD_BYTES - self->held.size);
        }
    }
    return self->held;
}

static void consume(layer *self, size_t size) {
    self->held = pg_span_from(self->held, size);
}

static size_t produce_stored(pg_source *source, layer *self, char *into, size_t room) {
    ssize_t count = read(source->descriptor, into, room);
    if (count >= 0) {
        self->ended = count == 0;
        return (size_t)count;
    }
    if (errno == EAGAIN) {
        poll(&(struct pollfd){.fd = source->descriptor, .events = POLLIN}, 1, -1);
        return 0;
    }
    return errno == EINTR ? 0 : fail(source, self, "cannot read: %s", strerror(errno));
}

static size_t produce_gzip(pg_source *source, layer *self, char *into, size_t room) {
    layer *below = self - 1;
    pg_span input = look(source, below, 1);
    if (source->between_frames) {
        /* Tapes and some tools pad an archive with zeros. */
        if (input.size == 0 || input.at[0] == '\0') {
            self->ended = input.size == 0;
            consume(below, input.size > 0);
            return 0;
        }
        inflateReset(&source->gzip);
    }
    z_stream *stream = &source->gzip;
    stream->next_in = (const Bytef *)input.at;
    stream->avail_in = (uInt)input.size;
    stream->next_out = (Bytef *)into;
    stream->avail_out = (uInt)room;
    int status = inflate(stream, Z_NO_FLUSH);
    consume(below, input.size - stream->avail_in);
    source->between_frames = status == Z_STREAM_END;
    if (status == Z_BUF_ERROR) {
        fail(source, self, "the gzip archive is truncated: it ends in the middle of its data");
    } else if (status != Z_OK && status != Z_STREAM_END) {
        fail(source, self, "the gzip archive is damaged: %s",
             stream->msg != NULL ? stream->msg : zError(status));
    }
    return room - stream->avail_out;
}

static size_t produce_zstd(pg_source *source, layer *self, char *into, size_t room) {
    layer *below = self - 1;
    pg_span input = look(source, below, 1);
    if (input.size == 0 && source->between_frames) {
        self->ended = true;
        return 0;
    }
    ZSTD_inBuffer in = {input.at, input.size, 0};
    ZSTD_outBuffer out = {into, room, 0};
    size_t status = ZSTD_decompressStream(source->zstd, &out, &in);
    consume(below, in.pos);
    source->between_frames = status == 0;
    if (ZSTD_isError(status)) {
        fail(source, self, "the zstd archive is damaged: %s", ZSTD_getErrorName(status));
    } else if (input.size == 0 && out.pos == 0 && status != 0) {
        fail(source, self, "the zstd archive is truncated: it ends in the middle of its data");
    }
    return out.pos;
}

static uint32_t utf16_unit(const pg_source *source, const char *at) {
    uint32_t first = (unsigned char)at[0];
    uint32_t second = (unsigned char)at[1];
    return source->big_endian ? first << 8 | second : second << 8 | first;
}

static size_t put_utf8(char *into, uint32_t point) {
    size_t size = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, point >>= 6) {
        into[i] = (char)(0x80 | (point & 0x3f));
    }
    into[0] = (char)(size == 1 ? point : (0xf00U >> size) | point);
    return size;
}

/* Needs room for a whole character, so it only ever writes to the layer's own room. */
static size_t produce_utf16(pg_source *source, layer *self, char *into, size_t room) {
    layer *below = self - 1;
    size_t made = 0;
    while (room - made >= 4 && !self->ended) {
        pg_span input = look(source, below, 4);
        uint32_t point = input.size >= 2 ? utf16_unit(source, input.at) : 0;
        uint32_t next = input.size >= 4 ? utf16_unit(source, input.at + 2) : 0;
        bool paired = point >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10;
        if (input.size == 0) {
            self->ended = true;
        } else if (input.size == 1 || (!paired && point >= 0xd800 && point < 0xe000)) {
            fail(source, self, "the UTF-16 text is damaged or truncated: half a character");
        } else {
            point = paired ? 0x10000 + ((point & 0x3ff) << 10 | (next & 0x3ff)) : point;
            made += put_utf8(into + made, point);
            consume(below, paired ? 4 : 2);
        }
    }
    return made;
}

static bool has_mark(pg_span text, size_t offset, const char *mark, size_t size) {
    return text.size >= offset + size && memcmp(text.at + offset, mark, size) == 0;
}

#define HAS_MARK(text, offset, mark) has_mark(text, offset, mark, sizeof(mark) - 1)

static const char *foreign_storage(pg_span start) {
    if (HAS_MARK(start, 0, "\3757zXZ")) {
        return "compressed with xz; pipe it in: xz -dc FILE | JOB -";
    }
    if (HAS_MARK(start, 0, "BZh") && HAS_MARK(start, 4, "1AY&SY")) {
        return "compressed with bzip2; pipe it in: bzip2 -dc FILE | JOB -";
    }
    if (HAS_MARK(start, 0, "PK\3\4") || HAS_MARK(start, 0, "\320\317\21\340")) {
        return "a zip archive or a spreadsheet; unpack it, or save it as CSV";
    }
    if (HAS_MARK(start, TAR_MARK_AT, "ustar\0") || HAS_MARK(start, TAR_MARK_AT, "ustar  \0")) {
        return "a tar archive; unpack it first";
    }
    if (HAS_MARK(start, 0, "PAR1\25")) {
        return "Parquet; export it as CSV";
    }
    if (HAS_MARK(start, 0, "\377\376\0\0") || HAS_MARK(start, 0, "\0\0\376\377")) {
        return "UTF-32; save it as UTF-8";
    }
    return NULL;
}

static void add_decompressor(pg_source *source) {
    pg_span start = look(source, source->top, MARK_BYTES);
    /* A zstd archive may open with a frame to be skipped, as pzstd's do. */
    bool skippable = HAS_MARK(start, 1, "\52\115\30") && (start.at[0] & 0xf0) == 0x50;
    if (HAS_MARK(start, 0, "\37\213")) {
        source->storage.gzip = true;
        (++source->top)->produce = produce_gzip;
        if (inflateInit2(&source->gzip, GZIP_WINDOW) != Z_OK) {
            fail(source, source->top, "zlib cannot start");
        }
    } else if (HAS_MARK(start, 0, "\50\265\57\375") || skippable) {
        source->storage.zstd = true;
        (++source->top)->produce = produce_zstd;
        source->zstd = ZSTD_createDStream();
        if (source->zstd == NULL) {
            fail(source, source->top, "libzstd cannot start");
        }
    }
}

static void add_decoder(pg_source *source) {
    pg_span start = look(source, source->top, MARK_BYTES);
    const char *foreign = foreign_storage(start);
    source->big_endian = HAS_MARK(start, 0, "\376\377");
    if (foreign != NULL) {
        consume(source->top, start.size);
        source->fault[0] = '\0';
        fail(source, source->top, "this is %s", foreign);
    } else if (source->big_endian || HAS_MARK(start, 0, "\377\376")) {
        source->storage.utf16 = true;
        (++source->top)->produce = produce_utf16;
    }
}

pg_source *pg_source_open_at(const char *path, uint64_t offset) {
    pg_source *source = pg_alloc(1, sizeof *source);
    source->top = source->layers;
    source->top->produce = produce_stored;
    source->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (source->descriptor < 0 ||
        (offset > 0 && lseek(source->descriptor, (off_t)offset, SEEK_SET) < 0)) {
        fail(source, source->top, "cannot read: %s", strerror(errno));
    }
    return source;
}

pg_source *pg_source_open(const char *path) {
    pg_source *source = pg_source_open_at(path, 0);
    add_decompressor(source);
    add_decoder(source);
    return source;
}

void pg_source_close(pg_source *source) {
    if (source == NULL) {
        return;
    }
    if (source->storage.gzip) {
        inflateEnd(&source->gzip);
    }
    ZSTD_freeDStream(source->zstd);
    if (source->descriptor >= 0) {
        close(source->descriptor);
    }
    for (layer *each = source->layers; each <= source->top; each++) {
        free(each->room);
    }
    free(source);
}

pg_storage pg_source_storage(const pg_source *source) {
    return source->storage;
}

size_t pg_source_read(pg_source *source, char *into, size_t room) {
    layer *top = source->top;
    size_t done = 0;
    while (done < room && (top->held.size > 0 || !top->ended)) {
        size_t wanted = room - done < MOST_AT_ONCE ? room - done : MOST_AT_ONCE;
        /* Decoders always work in steps of one size, so a fault is met at one place. */
        if (top->held.size == 0 && top == source->layers) {
            done += top->produce(source, top, into + done, wanted);
            continue;
        }
        pg_span held = look(source, top, 1);
        size_t size = held.size < wanted ? held.size : wanted;
        memcpy(into + done, held.at, size);
        consume(top, size);
        done += size;
    }
    return done;
}

const char *pg_source_fault(const pg_source *source) {
    return source->fault[0] != '\0' ? source->fault : NULL;
}
