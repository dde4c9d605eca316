/* A line that fails is skipped to its end, and the block under it is still parsed for errors of
 * its own. Then the whole construct is dropped and the names in it become doubtful, so that the
 * checker can go over the rest without blaming it for the gap. */
#include "parser/line.h"

#include "base/limits.h"
#include "base/nearest.h"

Syntax *line_start(Parser *parser, SyntaxKind kind) {
    return parser_node(parser, kind, parser_take(parser)->at);
}

bool line_end(Parser *parser) {
    if (parser_peek(parser) != TOKEN_NEWLINE) {
        bool closes =
            parser_peek(parser) == TOKEN_CLOSE_ROUND || parser_peek(parser) == TOKEN_CLOSE_SQUARE;
        parser_unexpected(parser, "the end of the line",
                          closes ? "this bracket closes nothing"
                                 : "add an operator, or start a new line");
    }
    bool sound = !parser->failed;
    parser->failed = false;
    while (parser_peek(parser) < TOKEN_NEWLINE) {
        parser_take(parser);
    }
    parser_accept(parser, TOKEN_NEWLINE);
    return sound;
}

void line_misplaced(Parser *parser, Position at, const char *message) {
    diagnose(parser->diagnostics, at, "%s", message);
    parser->certain = false;
}

void line_skip_block(Parser *parser) {
    for (int depth = 1; depth > 0;) {
        TokenKind kind = parser_take(parser)->kind;
        depth += (kind == TOKEN_INDENT) - (kind == TOKEN_DEDENT);
    }
}

void line_add(Parser *parser, LineRule *rule, Syntaxes *into) {
    const Token *first = parser->token;
    Syntax *node = rule(parser);
    if (node != NULL) {
        VEC_PUSH(parser->arena, *into, node);
        return;
    }
    for (const Token *token = first; token < parser->token; token++) {
        if (token->symbol != NULL) {
            token->symbol->doubtful = true;
        }
    }
}

bool line_may_nest(Parser *parser) {
    if (parser->block_depth < MAX_BLOCK_DEPTH) {
        return true;
    }
    if (parser->certain) {
        diagnose(parser->diagnostics, parser->token->at,
                 "blocks nest more than %d deep here, counting each `else if`; flatten them",
                 MAX_BLOCK_DEPTH);
    }
    parser->certain = false;
    return false;
}

/* Parses the block that starts here, if one does. */
static bool optional_block(Parser *parser, LineRule *rule, Syntaxes *into) {
    if (!parser_accept(parser, TOKEN_INDENT)) {
        return false;
    }
    if (!line_may_nest(parser)) {
        line_skip_block(parser);
        return true;
    }
    parser->block_depth++;
    parse_lines(parser, rule, into);
    parser->block_depth--;
    parser_take(parser);
    return true;
}

void parse_lines(Parser *parser, LineRule *rule, Syntaxes *into) {
    while (parser_peek(parser) != TOKEN_DEDENT && parser_peek(parser) != TOKEN_EOF) {
        if (parser_peek(parser) == TOKEN_INDENT) {
            line_misplaced(parser, parser->token->at,
                           "unexpected indentation; line it up with the line above");
            optional_block(parser, rule, into);
        } else {
            line_add(parser, rule, into);
        }
    }
}

bool parse_block(Parser *parser, Position head, LineRule *rule, Syntaxes *into) {
    if (parser_peek(parser) == TOKEN_COLON) {
        parser_fail(parser, parser->token->at, "unexpected `:`; indentation alone opens a block");
    }
    bool sound = line_end(parser);
    if (!optional_block(parser, rule, into) && sound) {
        line_misplaced(parser, head, "this block is empty; indent its body on the lines below");
    }
    return sound;
}

Syntax *line_drop(Parser *parser, LineRule *rule) {
    Syntaxes dropped = {0};
    line_end(parser);
    optional_block(parser, rule, &dropped);
    return NULL;
}

Syntax *line_finish(Parser *parser, Syntax *node) {
    node->last_line = parser->token->at.line;
    return line_end(parser) ? node : NULL;
}

const char *line_remedy(Parser *parser, const char *const *keywords, const char *remedy) {
    const Symbol *symbol = parser->token->symbol;
    Nearest nearest = {.sought = symbol != NULL ? symbol->text : ""};
    for (; symbol != NULL && strlen(symbol->text) > 1 && *keywords != NULL; keywords++) {
        nearest_offer(&nearest, *keywords);
    }
    return nearest.best == NULL
               ? remedy
               : pg_arena_printf(parser->arena, "did you mean `%s`?", nearest.best);
}

Syntax *line_stray_closer(Parser *parser, const char *message) {
    line_misplaced(parser, parser->token->at, message);
    parser->failed = true;
    parser->saw_stray_closer = true;
    line_end(parser);
    return NULL;
}
