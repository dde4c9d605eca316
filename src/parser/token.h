/* The words and marks of a program. Tokens and symbols live in the diagnostics' arena. */
#ifndef PARSER_TOKEN_H
#define PARSER_TOKEN_H

#include "base/diagnostics.h"

typedef enum {
    /* Keywords that can only start a line, */
    TOKEN_PARAM,
    TOKEN_INPUT,
    TOKEN_OUTPUT,
    TOKEN_EXTERN,
    TOKEN_DO,
    TOKEN_UNTIL,
    TOKEN_STOP,
    TOKEN_END,
    TOKEN_FOR,
    TOKEN_IF,
    TOKEN_ELSE,
    TOKEN_LOCAL,
    TOKEN_REMOTE,
    TOKEN_ASSERT,
    /* and the others. */
    TOKEN_LET,
    TOKEN_IN,
    TOKEN_WHERE,
    TOKEN_TRUE,
    TOKEN_FALSE,
    TOKEN_INF,
    TOKEN_FIX,

    TOKEN_NAME,
    TOKEN_FIELD,
    TOKEN_MEMBER_NUMBER,
    TOKEN_FLOAT,
    TOKEN_INT,
    TOKEN_STRING,

    /* Writes, in the order of WriteOp. From here to TOKEN_COMMA, a token needs a right side. */
    TOKEN_SET,
    TOKEN_PLUS_SET,
    TOKEN_MINUS_SET,
    TOKEN_TIMES_SET,
    TOKEN_MIN_SET,
    TOKEN_MAX_SET,
    TOKEN_OR_SET,
    TOKEN_AND_SET,
    TOKEN_APPEND_SET,

    TOKEN_ARROW,
    TOKEN_OR,
    TOKEN_AND,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_SHIFT_LEFT,
    TOKEN_SHIFT_RIGHT,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_CONCAT,
    TOKEN_LESS,
    TOKEN_GREATER,
    TOKEN_BAR,
    TOKEN_CARET,
    TOKEN_AMPERSAND,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_SLASH,
    TOKEN_PERCENT,
    TOKEN_QUESTION,
    TOKEN_COLON,
    TOKEN_IS,
    TOKEN_COMMA,

    TOKEN_BANG,
    TOKEN_TILDE,
    TOKEN_DOT,
    TOKEN_OPEN_ROUND,
    TOKEN_CLOSE_ROUND,
    TOKEN_OPEN_SQUARE,
    TOKEN_CLOSE_SQUARE,

    TOKEN_INVALID, /* already reported */
    /* Made by the layout. */
    TOKEN_NEWLINE,
    TOKEN_INDENT,
    TOKEN_DEDENT,
    TOKEN_EOF,
} TokenKind;

/* One for each distinct name or field. */
typedef struct Symbol {
    const char *text;
    int index;
    bool doubtful; /* it stood in a line that did not parse, so its meaning is not known */
    struct Symbol *next;
} Symbol;

typedef struct {
    TokenKind kind;
    Position at;
    const char *text; /* in its line, so it ends after `size` bytes and not in a NUL */
    int size;
    Symbol *symbol; /* of a name or a field */
} Token;

typedef VEC(Token) Tokens;
typedef VEC(Symbol *) Symbols;

/* Cuts `diagnostics->lines` into tokens. False, after an error, if there are too many. */
bool tokenize(Diagnostics *diagnostics, Tokens *tokens, Symbols *symbols);

static inline bool token_is_keyword(TokenKind kind) {
    return kind < TOKEN_NAME;
}

static inline bool token_is_write(TokenKind kind) {
    return kind >= TOKEN_SET && kind <= TOKEN_APPEND_SET;
}

#endif
