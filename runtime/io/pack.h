/* Compression of result files, chosen by the ending of their names. */
#ifndef PG_IO_PACK_H
#define PG_IO_PACK_H

#include "core/buffer.h"
#include "io/span.h"

typedef enum { PG_UNPACKED, PG_GZIP, PG_ZSTD } pg_packing;

pg_packing pg_packing_for(const char *path);
/* Without .gz or .zst. */
pg_span pg_unpacked_name(const char *path);

/* Appends the text as a whole archive. Archives that are joined are one archive. */
void pg_pack(pg_packing packing, pg_span text, pg_buffer *out);

#endif
