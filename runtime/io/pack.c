/* Each piece of text becomes a gzip member or a zstd frame of its own, so no state is kept. The
 * fastest levels are used, since one rank does all the compressing. */
#include "io/pack.h"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

enum { FASTEST = 1, GZIP_WINDOW = 16 + MAX_WBITS, GZIP_MEMORY = 8, LARGEST_PIECE = 16 << 20 };

pg_span pg_unpacked_name(const char *path) {
    pg_span name = pg_span_of(path);
    if (pg_packing_for(path) != PG_UNPACKED) {
        name.size = (size_t)(strrchr(path, '.') - path);
    }
    return name;
}

pg_packing pg_packing_for(const char *path) {
    const char *dot = strrchr(path, '.');
    pg_span ending = pg_span_of(dot != NULL ? dot : "");
    if (pg_span_among(ending, ".gz .gzip")) {
        return PG_GZIP;
    }
    return pg_span_among(ending, ".zst .zstd") ? PG_ZSTD : PG_UNPACKED;
}

static bool pack_gzip(pg_span text, pg_buffer *out) {
    z_stream stream = {.next_in = (const Bytef *)text.at, .avail_in = (uInt)text.size};
    if (deflateInit2(&stream, FASTEST, Z_DEFLATED, GZIP_WINDOW, GZIP_MEMORY, Z_DEFAULT_STRATEGY) !=
        Z_OK) {
        return false;
    }
    stream.avail_out = (uInt)deflateBound(&stream, text.size);
    stream.next_out = (Bytef *)pg_buffer_reserve(out, stream.avail_out);
    int status = deflate(&stream, Z_FINISH);
    out->size += stream.total_out;
    deflateEnd(&stream);
    return status == Z_STREAM_END;
}

static bool pack_zstd(pg_span text, pg_buffer *out) {
    size_t room = ZSTD_compressBound(text.size);
    size_t size = ZSTD_compress(pg_buffer_reserve(out, room), room, text.at, text.size, FASTEST);
    out->size += ZSTD_isError(size) ? 0 : size;
    return !ZSTD_isError(size);
}

void pg_pack(pg_packing packing, pg_span text, pg_buffer *out) {
    do {
        pg_span piece = {text.at, text.size < LARGEST_PIECE ? text.size : LARGEST_PIECE};
        if (!(packing == PG_GZIP ? pack_gzip(piece, out) : pack_zstd(piece, out))) {
            pg_fatal("out of memory while compressing");
        }
        text = pg_span_from(text, piece.size);
    } while (text.size > 0);
}
