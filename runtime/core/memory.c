/* Small things come from malloc. Large arrays are mapped, so that they are zero for free, grow
 * without a copy, and go back to the system when released. */
#include "core/memory.h"

#include "core/fatal.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

enum { LINE = 64, PAGE = 4096, HUGE_PAGE = 2 << 20, HUGE_HEAP = 32 << 20 };

/* The sanitizer watches only what comes from malloc. */
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__)
static const size_t MAPPED_FROM = (size_t)1 << 30;
#else
static const size_t MAPPED_FROM = (size_t)1 << 20;
#endif

/* Lies just before each array. */
typedef struct {
    char *base;
    size_t mapped; /* the length of the mapping; 0 if `base` came from malloc */
    size_t bytes;
} Header;

static _Noreturn void out_of_memory(size_t count, size_t size) {
    pg_fatal(
        "out of memory: could not get %.1f MiB more; use more hosts, or raise the memory limit",
        (double)count * (double)size / (1 << 20));
}

static size_t checked_bytes(size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 4) {
        out_of_memory(count, size);
    }
    return bytes;
}

void *pg_alloc(size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size);
    void *block = calloc(1, bytes > 0 ? bytes : 1);
    if (block == NULL) {
        out_of_memory(count, size);
    }
    return block;
}

void *pg_realloc(void *block, size_t count, size_t size) {
    size_t bytes = checked_bytes(count, size);
    void *moved = realloc(block, bytes > 0 ? bytes : 1);
    if (moved == NULL) {
        out_of_memory(count, size);
    }
    return moved;
}

char *pg_strdup(const char *text) {
    size_t size = strlen(text) + 1;
    return memcpy(pg_alloc(size, 1), text, size);
}

static size_t round_up(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}

/* Under a hypervisor, the first touch of a small page can cost a tenth of that of a huge one. So
 * malloc is made to extend its heap in one step, and that step is advised before it is touched. */
void pg_memory_start(void) {
    char *before = sbrk(0);
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TOP_PAD, HUGE_HEAP);
    void *volatile lever = malloc(HUGE_PAGE / 2);
    free(lever);
    char *after = sbrk(0);
    char *first = before + (round_up((uintptr_t)before, PAGE) - (uintptr_t)before);
    if (after > first) {
        madvise(first, (size_t)(after - first), MADV_HUGEPAGE);
    }
}

static Header *header_of(void *array) {
    return (Header *)array - 1;
}

static void *place(char *base, size_t offset, size_t mapped, size_t bytes) {
    *header_of(base + offset) = (Header){base, mapped, bytes};
    return base + offset;
}

/* Huge pages begin `front` bytes into the mapping. */
static char *map_aligned(size_t front, size_t length) {
    char *raw =
        mmap(NULL, length + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (raw == MAP_FAILED) {
        out_of_memory(length, 1);
    }
    size_t lead = round_up((uintptr_t)raw + front, HUGE_PAGE) - front - (uintptr_t)raw;
    if (lead > 0) {
        munmap(raw, lead);
    }
    munmap(raw + lead + length, HUGE_PAGE - lead);
    madvise(raw + lead, length, MADV_HUGEPAGE);
    return raw + lead;
}

static void *make_array(size_t count, size_t size, bool zeroed) {
    size_t bytes = checked_bytes(count, size);
    if (bytes < MAPPED_FROM) {
        size_t padded = bytes + (size_t)3 * LINE;
        char *base = zeroed ? pg_alloc(padded, 1) : pg_realloc(NULL, padded, 1);
        return place(base, round_up((uintptr_t)base + LINE, LINE) - (uintptr_t)base, 0, bytes);
    }
    if (!zeroed) {
        /* The header gets a small page, so that room which is never used costs no huge one. */
        size_t length = PAGE + round_up(bytes + LINE, HUGE_PAGE);
        return place(map_aligned(PAGE, length), PAGE, length, bytes);
    }
    /* Columns are walked side by side; staggered starts keep them out of each other's cache sets.
     */
    static unsigned turn;
    size_t offset = LINE + (size_t)(turn++ % 16) * (PAGE + 5 * LINE);
    size_t length = round_up(offset + bytes + LINE, HUGE_PAGE);
    return place(map_aligned(0, length), offset, length, bytes);
}

void *pg_array(size_t count, size_t size) {
    return make_array(count, size, true);
}

void *pg_array_unset(size_t count, size_t size) {
    return make_array(count, size, false);
}

void *pg_array_resize(void *array, size_t count, size_t size) {
    if (array == NULL) {
        return pg_array(count, size);
    }
    size_t bytes = checked_bytes(count, size);
    Header old = *header_of(array);
    if (old.mapped == 0 || bytes < MAPPED_FROM) {
        /* Only a mapping that starts on a huge page keeps its huge pages when it moves. */
        void *copy = make_array(bytes, 1, bytes >= MAPPED_FROM);
        memcpy(copy, array, bytes < old.bytes ? bytes : old.bytes);
        pg_array_free(array);
        return copy;
    }
    size_t offset = (size_t)((char *)array - old.base);
    size_t length = round_up(offset + bytes + LINE, HUGE_PAGE);
    char *base = mremap(old.base, old.mapped, length, MREMAP_MAYMOVE);
    if (base == MAP_FAILED) {
        out_of_memory(count, size);
    }
    return place(base, offset, length, bytes);
}

void pg_array_free(void *array) {
    if (array == NULL) {
        return;
    }
    Header header = *header_of(array);
    if (header.mapped > 0) {
        munmap(header.base, header.mapped);
    } else {
        free(header.base);
    }
}
