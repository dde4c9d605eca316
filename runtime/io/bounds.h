/* The stated limits of the readers. They keep a file without line ends from filling the memory. */
#ifndef PG_IO_BOUNDS_H
#define PG_IO_BOUNDS_H

enum {
    PG_LONGEST_ROW = 16 << 20,
    PG_LONGEST_LIST = 1 << 30, /* a line of a METIS or Pregel+ file, which lists a hub's edges */
    PG_LONGEST_NAME = 65535,
    PG_MOST_COLUMNS = 1024, /* a row may have more, but they cannot be chosen */
    PG_DECIDING_ROWS = 1000,
    PG_MOST_TITLE_ROWS = 32,
};

#define PG_LONGEST_ROW_TEXT "16 MiB"
#define PG_LONGEST_LIST_TEXT "1 GiB"

#endif
