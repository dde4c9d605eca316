/* From the bytes of a file to its lines, in the diagnostics' arena. */
#ifndef PARSER_SOURCE_H
#define PARSER_SOURCE_H

#include "base/diagnostics.h"

/* Fills `diagnostics->lines`. False, after an error, if this is no text or is past a limit. */
bool source_read(Diagnostics *diagnostics, const char *text, size_t size);

/* The first run of comment lines, if no code comes before it, without its marks. */
const char *source_heading(pg_arena *arena, const SourceLines *lines);

#endif
