/* Items, declarations and the whole program. A line's first keyword picks its rule. */
#include "base/limits.h"
#include "parser/layout.h"
#include "parser/line.h"
#include "parser/source.h"

#include <limits.h>
#include <xxhash.h>

static bool starts_statement(TokenKind kind) {
    return kind >= TOKEN_IF && kind <= TOKEN_ASSERT;
}

/* Takes the `end` or `until` that closes `node`. */
static bool closer(Parser *parser, Syntax *node, TokenKind kind, const char *message) {
    bool excused = parser->saw_stray_closer;
    parser->saw_stray_closer = false;
    if (parser_accept(parser, kind)) {
        return true;
    }
    if (!excused) {
        diagnose(parser->diagnostics, node->at, "%s", message);
    }
    return false;
}

/* step ::= "for" name "in" "V" block "end" */
static Syntax *step(Parser *parser) {
    static const char *const FORM = "a step starts: for name in V";
    Syntax *node = line_start(parser, SYNTAX_STEP);
    if (parser_peek(parser) == TOKEN_OPEN_ROUND) {
        parser_unexpected(parser, "a name", FORM);
    }
    parser_add(parser, node, parse_name(parser));
    parser_expect(parser, TOKEN_IN, "`in`", FORM);
    if (parser_peek(parser) != TOKEN_FIELD || strcmp(parser->token->symbol->text, "V") != 0) {
        parser_unexpected(parser, "`V`", FORM);
    }
    parser_take(parser);
    parser->saw_stray_closer = false;
    bool sound = parse_block(parser, node->at, parse_statement, &node->body);
    while (starts_statement(parser_peek(parser))) {
        if (node->body.count > 0 && parser->certain) {
            line_misplaced(parser, parser->token->at, "this line has left its step; indent it");
        }
        line_add(parser, parse_statement, &node->body);
    }
    parser->saw_stray_closer |= !sound;
    if (!closer(parser, node, TOKEN_END, "this step has no `end`; add one, lined up with `for`")) {
        return sound ? node : NULL;
    }
    return line_finish(parser, node) != NULL && sound ? node : NULL;
}

/* loop ::= "do" block "until" exp */
static Syntax *loop(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_LOOP);
    bool sound = parse_block(parser, node->at, parse_item, &node->body);
    if (closer(parser, node, TOKEN_UNTIL, "this `do` has no `until`; add one, lined up with it")) {
        parser_add(parser, node, parse_expression(parser));
        return line_finish(parser, node) != NULL && sound ? node : NULL;
    }
    return NULL;
}

/* stop ::= "stop" name "where" exp */
static Syntax *stop(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_STOP);
    parser_add(parser, node, parse_name(parser));
    parser_expect(parser, TOKEN_WHERE, "`where`", "write: stop name where CONDITION");
    parser_add(parser, node, parse_expression(parser));
    return line_finish(parser, node);
}

static Syntax *not_an_item(Parser *parser) {
    static const char *const KEYWORDS[] = {"for",   "do",     "until",  "stop",  "let", "end",
                                           "param", "output", "extern", "input", NULL};
    const Token *token = parser->token;
    if (token->kind == TOKEN_END) {
        return line_stray_closer(parser, "this `end` closes no step; a `do` ends with `until`");
    }
    if (token->kind == TOKEN_UNTIL) {
        return line_stray_closer(parser, "this `until` closes no loop; line it up with its `do`");
    }
    if (token->kind <= TOKEN_EXTERN) {
        parser_fail(parser, token->at, "`%.*s` cannot be inside a loop; move it to the top",
                    token->size, token->text);
    } else if (starts_statement(token->kind)) {
        parser_fail(parser, token->at,
                    "`%.*s` belongs inside a step; put it between `for v in V` and `end`",
                    token->size, token->text);
    } else {
        parser_unexpected(parser, "a step, a loop or a declaration",
                          line_remedy(parser, KEYWORDS, "a step starts: for name in V"));
        line_end(parser);
        if (parser_accept(parser, TOKEN_INDENT)) {
            line_skip_block(parser);
        }
        return NULL;
    }
    return line_drop(parser, parse_statement);
}

Syntax *parse_item(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_FOR:
        return step(parser);
    case TOKEN_DO:
        return loop(parser);
    case TOKEN_STOP:
        return stop(parser);
    case TOKEN_LET:
        return line_finish(parser, parse_let(parser));
    default:
        return not_an_item(parser);
    }
}

/* param ::= "param" name [":" type] ["=" exp]      input ::= "input" Field ":" type ["=" exp] */
static Syntax *param_or_input(Parser *parser, SyntaxKind kind) {
    Syntax *node = line_start(parser, kind);
    parser_add(parser, node, kind == SYNTAX_PARAM ? parse_name(parser) : parse_field(parser));
    if (kind == SYNTAX_INPUT && parser_peek(parser) != TOKEN_COLON) {
        parser_unexpected(parser, "`:`", "an input needs a type, as in: input Left: bool");
    }
    parser_add(parser, node, parser_accept(parser, TOKEN_COLON) ? parse_type(parser) : NULL);
    parser_add(parser, node, parser_accept(parser, TOKEN_IS) ? parse_expression(parser) : NULL);
    return line_finish(parser, node);
}

static Syntax *field_or_name(Parser *parser) {
    return parser_peek(parser) == TOKEN_FIELD ? parse_field(parser) : parse_name(parser);
}

/* output ::= "output" (Field | name), ... */
static Syntax *output(Parser *parser) {
    Syntax *node = line_start(parser, SYNTAX_OUTPUT);
    parse_series(parser, node, field_or_name, INT_MAX);
    return line_finish(parser, node);
}

/* extern ::= "extern" name "(" [type, ...] ")" ":" type */
static Syntax *extern_function(Parser *parser) {
    static const char *const FORM = "write: extern name(type, ...): type";
    Syntax *node = line_start(parser, SYNTAX_EXTERN);
    parser_add(parser, node, parse_name(parser));
    const Token *opener = parser->token;
    parser_expect(parser, TOKEN_OPEN_ROUND, "`(`", FORM);
    if (parser_peek(parser) != TOKEN_CLOSE_ROUND) {
        parse_series(parser, node, parse_type, MAX_TUPLE_WIDTH);
    }
    parser_close(parser, opener);
    parser_expect(parser, TOKEN_COLON, "`:`", FORM);
    parser_add(parser, node, parse_type(parser));
    return line_finish(parser, node);
}

static Syntax *declaration_or_item(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_PARAM:
        return param_or_input(parser, SYNTAX_PARAM);
    case TOKEN_INPUT:
        return param_or_input(parser, SYNTAX_INPUT);
    case TOKEN_OUTPUT:
        return output(parser);
    case TOKEN_EXTERN:
        return extern_function(parser);
    default:
        return parse_item(parser);
    }
}

/* program ::= (declaration | item)+ */
static void program(Parser *parser, SyntaxTree *tree) {
    Syntaxes all = {0};
    parse_lines(parser, declaration_or_item, &all);
    VEC_EACH (i, all) {
        Syntaxes *into = all.items[i]->kind >= SYNTAX_PARAM ? &tree->declarations : &tree->items;
        VEC_PUSH(parser->arena, *into, all.items[i]);
    }
    if (tree->items.count == 0 && parser->diagnostics->count == 0) {
        diagnose(parser->diagnostics, parser->token->at,
                 "the program does nothing; add a step, from `for v in V` to `end`");
    }
}

/* Checkpoints store this, so it hashes spellings, which outlast the numbering of TokenKind. */
static uint64_t fingerprint(const Tokens *tokens) {
    static const char *const FIXED[TOKEN_EOF + 1] = {[TOKEN_ARROW] = "<-",
                                                     [TOKEN_NEWLINE] = ";",
                                                     [TOKEN_INDENT] = "{",
                                                     [TOKEN_DEDENT] = "}",
                                                     [TOKEN_EOF] = "."};
    uint64_t hash = 0;
    VEC_EACH (i, *tokens) {
        const Token *token = &tokens->items[i];
        const char *fixed = FIXED[token->kind];
        hash = fixed != NULL ? XXH64(fixed, strlen(fixed), hash)
                             : XXH64(token->text, (size_t)token->size, hash);
    }
    return hash;
}

SyntaxTree *parse_source(Diagnostics *diagnostics, const char *text, size_t size) {
    SyntaxTree *tree = NEW(diagnostics->arena, SyntaxTree);
    Tokens tokens = {0};
    if (!source_read(diagnostics, text, size) || !tokenize(diagnostics, &tokens, &tree->symbols)) {
        return NULL;
    }
    Tokens laid = {0};
    if (!lay_out(diagnostics, &tokens, &laid)) {
        return NULL;
    }
    Parser parser = {diagnostics->arena, diagnostics, laid.items, .certain = true};
    program(&parser, tree);
    tree->about = source_heading(diagnostics->arena, &diagnostics->lines);
    tree->fingerprint = fingerprint(&laid);
    return parser.certain ? tree : NULL;
}
