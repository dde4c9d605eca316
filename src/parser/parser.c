/* The cursor, and the wording of "expected this, found that". */
#include "parser/parser.h"

enum { LONGEST_QUOTE = 40 };

TokenKind parser_peek(const Parser *parser) {
    return parser->failed ? TOKEN_NEWLINE : parser->token->kind;
}

const Token *parser_take(Parser *parser) {
    const Token *token = parser->token;
    if (!parser->failed && token->kind != TOKEN_EOF) {
        parser->token++;
    }
    return token;
}

bool parser_accept(Parser *parser, TokenKind kind) {
    bool found = !parser->failed && parser->token->kind == kind;
    if (found) {
        parser_take(parser);
    }
    return found;
}

/* A line with an invalid token has been reported, and anything else in it may be an echo. */
static bool line_is_reported(const Parser *parser) {
    const Token *token = parser->token;
    while (token->kind < TOKEN_INVALID) {
        token++;
    }
    return token->kind == TOKEN_INVALID;
}

void parser_fail(Parser *parser, Position at, const char *format, ...) {
    if (!parser->failed && !line_is_reported(parser)) {
        va_list arguments;
        va_start(arguments, format);
        diagnose_with(parser->diagnostics, at, format, arguments);
        va_end(arguments);
    }
    parser->failed = true;
}

static const char *describe(const Parser *parser, const Token *token) {
    switch (token->kind) {
    case TOKEN_NEWLINE:
        return "the end of the line";
    case TOKEN_INDENT:
    case TOKEN_DEDENT:
    case TOKEN_EOF:
        return "the end of the block";
    case TOKEN_STRING:
        return "a message";
    default:
        return pg_arena_printf(parser->arena, "`%.*s`",
                               token->size < LONGEST_QUOTE ? token->size : LONGEST_QUOTE,
                               token->text);
    }
}

void parser_unexpected(Parser *parser, const char *wanted, const char *remedy) {
    if (!parser->failed) {
        parser_fail(parser, parser->token->at, "expected %s, found %s; %s", wanted,
                    describe(parser, parser->token), remedy);
    }
}

void parser_expect(Parser *parser, TokenKind kind, const char *wanted, const char *remedy) {
    if (!parser_accept(parser, kind)) {
        parser_unexpected(parser, wanted, remedy);
    }
}

void parser_close(Parser *parser, const Token *opener) {
    bool round = opener->kind == TOKEN_OPEN_ROUND;
    if (parser_accept(parser, round ? TOKEN_CLOSE_ROUND : TOKEN_CLOSE_SQUARE) || parser->failed) {
        return;
    }
    if (parser_peek(parser) == TOKEN_NEWLINE) {
        parser_fail(parser, opener->at, "this `%c` is never closed; add the `%c`", opener->text[0],
                    round ? ')' : ']');
        return;
    }
    parser_unexpected(parser, round ? "`)`" : "`]`",
                      pg_arena_printf(parser->arena, "close the `%c` at %d:%d, or add an operator",
                                      opener->text[0], opener->at.line, opener->at.column));
}

Syntax *parser_node(Parser *parser, SyntaxKind kind, Position at) {
    Syntax *node = NEW(parser->arena, Syntax);
    node->kind = kind;
    node->at = at;
    return node;
}

void parser_add(Parser *parser, Syntax *node, Syntax *part) {
    VEC_PUSH(parser->arena, node->parts, part);
    if (part != NULL && part->height >= node->height) {
        node->height = part->height + 1;
    }
}

Position syntax_start(const Syntax *syntax) {
    while (syntax->kind == SYNTAX_BINARY || syntax->kind == SYNTAX_CHOICE ||
           syntax->kind == SYNTAX_MEMBER || syntax->kind == SYNTAX_SUBSCRIPT) {
        syntax = syntax->parts.items[0];
    }
    return syntax->at;
}
