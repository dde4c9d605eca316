/* Checks the arguments of the options that override detection. */
#include "io/options.h"

#include "io/number.h"

#include <string.h>

bool pg_read_options_format(pg_read_options *options, const char *text) {
    static const char *const spellings[] = {
        [PG_FORMAT_EDGES] = "edges edgelist edge-list el wel snap csv tsv",
        [PG_FORMAT_KONECT] = "konect",
        [PG_FORMAT_MATRIX_MARKET] = "mtx mm matrixmarket matrix-market",
        [PG_FORMAT_DIMACS] = "dimacs gr",
        [PG_FORMAT_METIS] = "metis graph",
        [PG_FORMAT_PREGEL] = "pregel pregel+",
    };
    for (int format = PG_FORMAT_EDGES; format <= PG_FORMAT_PREGEL; format++) {
        if (pg_span_among(pg_span_of(text), spellings[format])) {
            options->format = (pg_format)format;
            return true;
        }
    }
    return false;
}

bool pg_read_options_ids(pg_read_options *options, const char *text) {
    bool names = strcmp(text, "names") == 0;
    if (!names && strcmp(text, "numbers") != 0) {
        return false;
    }
    options->ids = names ? PG_IDS_NAMES : PG_IDS_NUMBERS;
    return true;
}

int pg_split_columns(const char *text, pg_span columns[3]) {
    for (int count = 0; count < 3; count++) {
        const char *end = strchrnul(text, ',');
        columns[count] = pg_span_trim((pg_span){text, (size_t)(end - text)});
        int64_t position = 1;
        if (columns[count].size == 0 || (pg_parse_id(columns[count], &position) && position < 1)) {
            return 0;
        }
        if (*end == '\0') {
            return count > 0 ? count + 1 : 0;
        }
        text = end + 1;
    }
    return 0;
}

bool pg_read_options_columns(pg_read_options *options, const char *text) {
    pg_span columns[3];
    if (pg_split_columns(text, columns) == 0) {
        return false;
    }
    options->columns = text;
    return true;
}
