/* What the grammar's functions share: a cursor over the tokens, and a way to fail.
 *
 * After the first error in a line the parser is `failed`: it sees only a NEWLINE and takes nothing,
 * so every rule returns soon, with a node that will be dropped. */
#ifndef PARSER_PARSER_H
#define PARSER_PARSER_H

#include "parser/syntax.h"

typedef struct {
    pg_arena *arena;
    Diagnostics *diagnostics;
    const Token *token; /* the next */
    bool failed;
    bool certain; /* of which block each line belongs to */
    int expression_depth, block_depth;
    bool saw_stray_closer; /* an `end` or `until` that was indented too far */
} Parser;

TokenKind parser_peek(const Parser *parser);
const Token *parser_take(Parser *parser);
bool parser_accept(Parser *parser, TokenKind kind);
/* Fails unless that token is next. `wanted` says what it is, and `remedy` how to mend the line. */
void parser_expect(Parser *parser, TokenKind kind, const char *wanted, const char *remedy);
/* Takes the bracket that closes `opener`. */
void parser_close(Parser *parser, const Token *opener);

void parser_fail(Parser *parser, Position at, const char *format, ...) PG_PRINTF(3, 4);
/* Fails with "expected WANTED, found ...; REMEDY". */
void parser_unexpected(Parser *parser, const char *wanted, const char *remedy);

Syntax *parser_node(Parser *parser, SyntaxKind kind, Position at);
/* `part` may be NULL. */
void parser_add(Parser *parser, Syntax *node, Syntax *part);

/* The rules of expression.c. */
Syntax *parse_expression(Parser *parser);
Syntax *parse_name(Parser *parser);
Syntax *parse_field(Parser *parser);
Syntax *parse_string(Parser *parser);
Syntax *parse_pattern(Parser *parser);
Syntax *parse_type(Parser *parser);
Syntax *parse_let(Parser *parser);
/* Adds the pattern and the list to `node`. */
void parse_generator(Parser *parser, Syntax *node);
/* Adds what `rule` parses to `node`, for as long as commas follow, and at most `most` times. */
void parse_series(Parser *parser, Syntax *node, Syntax *(*rule)(Parser *), int most);

#endif
