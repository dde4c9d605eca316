/* The library is built for any processor of its family. A hot loop that gains from newer
 * instructions is compiled twice, and the processor picks. */
#ifndef PG_GRAPH_TUNED_H
#define PG_GRAPH_TUNED_H

#include "core/fatal.h"

/* Defines `static void name parameters`, which runs `body arguments`, a PG_INLINE function. */
#if defined(__x86_64__)
#define PG_TUNED(name, body, parameters, arguments)                                                \
    __attribute__((target("avx2,bmi,bmi2,popcnt"))) static void name##_modern parameters {         \
        body arguments;                                                                            \
    }                                                                                              \
    static void name parameters {                                                                  \
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {                    \
            name##_modern arguments;                                                               \
        } else {                                                                                   \
            body arguments;                                                                        \
        }                                                                                          \
    }
#else
#define PG_TUNED(name, body, parameters, arguments)                                                \
    static void name parameters {                                                                  \
        body arguments;                                                                            \
    }
#endif

#endif
