/* Distance counts inserted, dropped, replaced and swapped letters, and ignores case. Only a few
 * edits are of interest, so they are simply tried. Failing that, one name may be the start of the
 * other, as Dist is of Distance. */
#include "base/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { SHORTEST_STEM = 3 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static bool within(const char *a, const char *b, int edits) {
    while (*a != '\0' && same_letter(*a, *b)) {
        a++;
        b++;
    }
    if (*a == '\0' || *b == '\0') {
        return strlen(a) + strlen(b) <= (size_t)edits;
    }
    if (edits == 0) {
        return false;
    }
    bool swapped = same_letter(a[0], b[1]) && same_letter(a[1], b[0]);
    return within(a + 1, b + 1, edits - 1) || within(a + 1, b, edits - 1) ||
           within(a, b + 1, edits - 1) || (swapped && within(a + 2, b + 2, edits - 1));
}

void nearest_offer(Nearest *nearest, const char *candidate) {
    size_t size = strlen(nearest->sought);
    int most = size < 5 ? 1 : size < 8 ? 2 : 3;
    if (nearest->best != NULL) {
        most = nearest->distance - 1;
    }
    for (int edits = 0; edits <= most; edits++) {
        if (within(nearest->sought, candidate, edits)) {
            nearest->best = candidate;
            nearest->distance = edits;
            return;
        }
    }
    size_t shared = strnlen(candidate, size);
    if (nearest->best == NULL && shared >= SHORTEST_STEM &&
        strncasecmp(nearest->sought, candidate, shared) == 0) {
        nearest->best = candidate;
        nearest->distance = most + 1;
    }
}
