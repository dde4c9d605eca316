/* Finding a file's layout from its name, its first lines and the user's options. */
#ifndef PG_IO_DETECT_H
#define PG_IO_DETECT_H

#include "io/layout.h"
#include "value/value.h"

typedef struct {
    pg_read_options options;
    /* For attribute files. */
    const char *field;
    const pg_type *type;
    bool named;
} pg_request;

/* Opens `path` as `lines`, which the caller closes, and leaves them at the first row. `first` is
 * the layout of the input's first file, or NULL for that file itself. */
bool pg_detect(const pg_request *request, const char *path, pg_role role, const pg_layout *first,
               pg_lines *lines, pg_layout *layout, pg_buffer *error);

#endif
