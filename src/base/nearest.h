/* Finds the name that a misspelt one was most likely meant to be. It keeps the caller's strings. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

/* Set `sought`, zero the rest, and offer each candidate. */
typedef struct {
    const char *sought;
    const char *best; /* NULL while none is near enough; the first offered wins a tie */
    int distance;
} Nearest;

void nearest_offer(Nearest *nearest, const char *candidate);

#endif
