/* The stated limits of the language. They bound the time, memory and stack that any stage of the
 * compiler can be made to use; docs/language.md lists them for users. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

enum {
    MAX_PROGRAM_BYTES = 1 << 20,
    MAX_PROGRAM_TOKENS = 100000,
    MAX_LINE_BYTES = 1 << 16,
    MAX_NAME_BYTES = 128,
    /* Loops, steps, `for` and `if` inside one another. Each `else if` is a level. */
    MAX_BLOCK_DEPTH = 100,
    /* Each bracket, each operator of a run and each clause of a comprehension is a level. Casts
     * can make the checked tree up to three times as deep. */
    MAX_EXPRESSION_DEPTH = 1200,
    /* Also the parameters of an extern. */
    MAX_TUPLE_WIDTH = 64,
    /* Also the nesting of a pattern. */
    MAX_TYPE_DEPTH = 16,
    /* Scalars, tuples and lists in a type, written out. */
    MAX_TYPE_SIZE = 256,
    /* Passes over the program until the types of its fields settle. */
    MAX_INFERENCE_ROUNDS = 200,
    /* Expression nodes that lets add by being copied into comprehensions over V. */
    MAX_COPIED_NODES = 100000,
    MAX_ERRORS_SHOWN = 20,
};

#endif
