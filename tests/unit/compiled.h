/* Takes the text of a program through the compiler's stages, for the tests of the later ones. */
#ifndef TESTS_UNIT_COMPILED_H
#define TESTS_UNIT_COMPILED_H

#include "stm/machine.h"

/* Fails the test if the program has errors. All results last until the next call. */
const Machine *compile_at(int level, const char *source);
const Machine *compile_without(const char *optimization, const char *source);

const char *plan_of(const Machine *machine);
const char *dot_of(const Machine *machine);
const char *c_of(const Machine *machine);

int count_sources(const Phase *phase, SourceKind kind);
/* Fails the test unless `words` occur in `whole`. */
void assert_says(const char *whole, const char *words);

#endif
