/* Matrix Market files. */
#include "fuzz/readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_format(data, size, PG_FORMAT_MATRIX_MARKET);
}
