/* Allocation. Nothing here returns NULL: a failure ends the job with one message. */
#ifndef PG_CORE_MEMORY_H
#define PG_CORE_MEMORY_H

#include <stddef.h>

/* Puts the start of malloc's heap on huge pages. For a job to call first. */
void pg_memory_start(void);

/* Zeroed memory for small things. The caller releases it with free(). */
void *pg_alloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *pg_realloc(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *pg_strdup(const char *text) __attribute__((returns_nonnull));

/* Zeroed memory for arrays that follow the graph's size: 64-byte aligned, with 64 bytes of slack
 * at the end for vector loads. Large ones use huge pages and cost nothing until touched.
 * The caller releases it with pg_array_free, which accepts NULL. */
void *pg_array(size_t count, size_t size) __attribute__((returns_nonnull));
/* The same without the zeroing, for room that may never be used. */
void *pg_array_unset(size_t count, size_t size) __attribute__((returns_nonnull));
/* Keeps the contents, without copying a large array. What it adds is not zeroed. */
void *pg_array_resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
void pg_array_free(void *array);

#endif
