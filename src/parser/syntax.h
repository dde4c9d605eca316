/* The syntax tree: a program as it was written, with no name resolved. It lives in the
 * diagnostics' arena. */
#ifndef PARSER_SYNTAX_H
#define PARSER_SYNTAX_H

#include "parser/token.h"

#include <stdint.h>

typedef struct Syntax Syntax;
typedef VEC(Syntax *) Syntaxes;

/* Each comment lists the members in use, and then the `parts`. Patterns and types are made of
 * names, tuples and lists, as expressions are. */
typedef enum {
    SYNTAX_BOOL,   /* integer */
    SYNTAX_INT,    /* integer, which is UINT64_MAX if it is any larger */
    SYNTAX_FLOAT,  /* real */
    SYNTAX_INF,    /* */
    SYNTAX_STRING, /* text */
    SYNTAX_NAME,   /* symbol */
    SYNTAX_FIELD,  /* symbol */
    SYNTAX_FIX,    /* the fields */
    SYNTAX_UNARY,  /* op; the operand */
    SYNTAX_BINARY, /* op; left, right */
    SYNTAX_CHOICE, /* condition, then, otherwise */
    SYNTAX_CALL,   /* symbol; the arguments */
    SYNTAX_MEMBER, /* symbol, or integer where that is NULL; the operand */
    /* A list or a comprehension written after something: D[u], xs[0] or sum [...]. */
    SYNTAX_SUBSCRIPT,     /* the something, the bracket */
    SYNTAX_TUPLE,         /* the members */
    SYNTAX_LIST,          /* the items */
    SYNTAX_COMPREHENSION, /* the term, then the clauses: generators, lets and guards */
    SYNTAX_GENERATOR,     /* pattern, list */

    SYNTAX_LET,    /* pattern, value */
    SYNTAX_IF,     /* body, otherwise; condition */
    SYNTAX_FOR,    /* body; pattern, list */
    SYNTAX_LOCAL,  /* op; field, vertex, value */
    SYNTAX_REMOTE, /* op; field, vertex, value */
    SYNTAX_ASSERT, /* condition, string */

    SYNTAX_STEP, /* body; name */
    SYNTAX_STOP, /* name, condition */
    SYNTAX_LOOP, /* body; condition */

    SYNTAX_PARAM,  /* name, type or NULL, default or NULL */
    SYNTAX_INPUT,  /* field, type, default or NULL */
    SYNTAX_OUTPUT, /* names and fields */
    SYNTAX_EXTERN, /* name, the parameters' types, the result's type */
} SyntaxKind;

struct Syntax {
    SyntaxKind kind;
    Position at;   /* of an operator, and otherwise of the first token */
    int last_line; /* of an item */
    int height;    /* in the levels that MAX_EXPRESSION_DEPTH counts */
    TokenKind op;
    const Symbol *symbol;
    uint64_t integer;
    double real;
    const char *text;
    Syntaxes parts, body, otherwise;
};

typedef struct {
    Syntaxes declarations, items;
    Symbols symbols;
    const char *about;
    uint64_t fingerprint;
} SyntaxTree;

/* Parses the source, and fills `diagnostics->lines`. After errors there may still be a tree, which
 * lacks the broken lines and is worth checking; otherwise the result is NULL. */
SyntaxTree *parse_source(Diagnostics *diagnostics, const char *text, size_t size);

/* Where the first token of an expression stands, brackets aside. */
Position syntax_start(const Syntax *syntax);

#endif
