/* Files of unknown format: as they are, or packed here with gzip or zstd and perhaps cut short. */
#include "fuzz/readers.h"
#include "io/pack.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size % 5 > 1) {
        return fuzz_format(data, size, PG_FORMAT_DETECT);
    }
    pg_buffer packed = {0};
    pg_pack(size % 5 == 0 ? PG_GZIP : PG_ZSTD, (pg_span){(const char *)data, size}, &packed);
    size_t lost = choices_of(data, size) % packed.size;
    const char *path = file_with((const uint8_t *)packed.data, packed.size - lost);
    check_agreement((Input){.paths = {path}, .options = {.weights = true}}, size);
    pg_buffer_free(&packed);
    return 0;
}
