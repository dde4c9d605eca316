/* The statements of a step. A line's first keyword picks its rule. */
#include "parser/line.h"

/* if ::= "if" exp block ["else" (if | block)] */
static Syntax *if_statement(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_IF);
    parser_add(parser, node, parse_expression(parser));
    bool sound = parse_block(parser, node->at, parse_statement, &node->body);
    Position at = parser->token->at;
    if (!parser_accept(parser, TOKEN_ELSE)) {
        return sound ? node : NULL;
    }
    if (parser_peek(parser) != TOKEN_IF) {
        sound &= parse_block(parser, at, parse_statement, &node->otherwise);
        return sound ? node : NULL;
    }
    parser->block_depth++;
    if (line_may_nest(parser)) {
        line_add(parser, if_statement, &node->otherwise);
    } else {
        do {
            parser->failed = true;
            line_drop(parser, parse_statement);
        } while (parser_peek(parser) == TOKEN_ELSE);
    }
    parser->block_depth--;
    return sound ? node : NULL;
}

/* for ::= "for" "(" generator ")" block */
static Syntax *for_statement(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_FOR);
    const Token *opener = parser->token;
    if (opener->kind == TOKEN_NAME && opener[1].kind == TOKEN_IN) {
        parser_fail(parser, node->at,
                    "steps do not nest; `end` the step above, or loop with: for (name <- list)");
        line_drop(parser, parse_statement);
        if (parser_accept(parser, TOKEN_END)) {
            line_end(parser);
        }
        return NULL;
    }
    parser_expect(parser, TOKEN_OPEN_ROUND, "`(`", "write: for (name <- list)");
    parse_generator(parser, node);
    parser_close(parser, opener);
    return parse_block(parser, node->at, parse_statement, &node->body) ? node : NULL;
}

/* write ::= ("local" | "remote") Field "[" exp "]" op exp */
static Syntax *write_statement(Parser *parser, SyntaxKind kind) {
    Syntax *node = line_start(parser, kind);
    parser_add(parser, node, parse_field(parser));
    const Token *opener = parser->token;
    parser_expect(parser, TOKEN_OPEN_SQUARE, "`[`", "name the vertex, as in Field[v]");
    parser_add(parser, node, parse_expression(parser));
    parser_close(parser, opener);
    node->op = parser_peek(parser);
    if (!token_is_write(node->op)) {
        parser_unexpected(parser, "a write", "use one of := += -= *= <?= >?= |= &= ++=");
    }
    parser_take(parser);
    parser_add(parser, node, parse_expression(parser));
    return line_finish(parser, node);
}

/* assert ::= "assert" exp "," string */
static Syntax *assert_statement(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_ASSERT);
    parser_add(parser, node, parse_expression(parser));
    parser_expect(parser, TOKEN_COMMA, "`,`", "write: assert CONDITION, \"message\"");
    parser_add(parser, node, parse_string(parser));
    return line_finish(parser, node);
}

static Syntax *not_a_statement(Parser *parser) {
    static const char *const KEYWORDS[] = {"if",    "else",   "for",    "let",
                                           "local", "remote", "assert", NULL};
    const Token *token = parser->token;
    if (token->kind == TOKEN_END) {
        return line_stray_closer(parser, "this `end` closes nothing; only `for name in V` has one, "
                                         "lined up with its `for`");
    }
    if (token->kind == TOKEN_ELSE) {
        parser_fail(parser, token->at, "this `else` has no `if`; line it up with one");
    } else if (token->kind <= TOKEN_STOP) {
        parser_fail(parser, token->at, "`%.*s` cannot be inside a step; move it out of the step",
                    token->size, token->text);
    } else if (token->kind == TOKEN_FIELD && token[1].kind == TOKEN_OPEN_SQUARE) {
        parser_fail(parser, token->at,
                    "a write must say where it goes; start it with `local`, "
                    "or with `remote` for another vertex");
    } else {
        parser_unexpected(
            parser, "a statement",
            line_remedy(parser, KEYWORDS, "one starts with if, for, let, local, remote or assert"));
    }
    return line_drop(parser, token->kind == TOKEN_DO ? parse_item : parse_statement);
}

Syntax *parse_statement(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_IF:
        return if_statement(parser);
    case TOKEN_FOR:
        return for_statement(parser);
    case TOKEN_LET:
        return line_finish(parser, parse_let(parser));
    case TOKEN_LOCAL:
        return write_statement(parser, SYNTAX_LOCAL);
    case TOKEN_REMOTE:
        return write_statement(parser, SYNTAX_REMOTE);
    case TOKEN_ASSERT:
        return assert_statement(parser);
    default:
        return not_a_statement(parser);
    }
}
