/* Declarations, items and statements: the rules that take whole lines.
 *
 * A line that fails is skipped to its end, and the block under it is still parsed for errors of
 * its own. Then the whole construct is dropped and the names in it become doubtful, so that the
 * checker can go over the rest without blaming it for the gap. */
#include "parser/parser.h"

#include "base/limits.h"
#include "base/nearest.h"
#include "parser/layout.h"
#include "parser/source.h"

#include <limits.h>
#include <xxhash.h>

/* Returns NULL for a construct that is dropped. */
typedef Syntax *LineRule(Parser *parser);

static LineRule statement, item;

static Syntax *keyword(Parser *parser, SyntaxKind kind) {
    return parser_node(parser, kind, parser_take(parser)->at);
}

/* Moves on to the next line. False if this one failed. */
static bool end_line(Parser *parser) {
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

static void misplaced(Parser *parser, Position at, const char *message) {
    diagnose(parser->diagnostics, at, "%s", message);
    parser->certain = false;
}

static void skip_block(Parser *parser) {
    for (int depth = 1; depth > 0;) {
        TokenKind kind = parser_take(parser)->kind;
        depth += (kind == TOKEN_INDENT) - (kind == TOKEN_DEDENT);
    }
}

static void add_line(Parser *parser, LineRule *rule, Syntaxes *into) {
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

static bool may_nest(Parser *parser) {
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

static void lines(Parser *parser, LineRule *rule, Syntaxes *into);

/* Parses the block that starts here, if one does. */
static bool optional_block(Parser *parser, LineRule *rule, Syntaxes *into) {
    if (!parser_accept(parser, TOKEN_INDENT)) {
        return false;
    }
    if (!may_nest(parser)) {
        skip_block(parser);
        return true;
    }
    parser->block_depth++;
    lines(parser, rule, into);
    parser->block_depth--;
    parser_take(parser);
    return true;
}

static void lines(Parser *parser, LineRule *rule, Syntaxes *into) {
    while (parser_peek(parser) != TOKEN_DEDENT && parser_peek(parser) != TOKEN_EOF) {
        if (parser_peek(parser) == TOKEN_INDENT) {
            misplaced(parser, parser->token->at,
                      "unexpected indentation; line it up with the line above");
            optional_block(parser, rule, into);
        } else {
            add_line(parser, rule, into);
        }
    }
}

/* Ends the line that heads a block, and parses the block. False if the line failed. */
static bool block(Parser *parser, Position head, LineRule *rule, Syntaxes *into) {
    if (parser_peek(parser) == TOKEN_COLON) {
        parser_fail(parser, parser->token->at, "unexpected `:`; indentation alone opens a block");
    }
    bool sound = end_line(parser);
    if (!optional_block(parser, rule, into) && sound) {
        misplaced(parser, head, "this block is empty; indent its body on the lines below");
    }
    return sound;
}

/* Gives up on a line, and on the block under it. */
static Syntax *drop(Parser *parser, LineRule *rule) {
    Syntaxes dropped = {0};
    end_line(parser);
    optional_block(parser, rule, &dropped);
    return NULL;
}

static Syntax *finish(Parser *parser, Syntax *node) {
    node->last_line = parser->token->at.line;
    return end_line(parser) ? node : NULL;
}

/* What to do about a line that starts with no keyword that fits. */
static const char *remedy_among(Parser *parser, const char *const *keywords, const char *remedy) {
    const Symbol *symbol = parser->token->symbol;
    Nearest nearest = {.sought = symbol != NULL ? symbol->text : ""};
    for (; symbol != NULL && strlen(symbol->text) > 1 && *keywords != NULL; keywords++) {
        nearest_offer(&nearest, *keywords);
    }
    return nearest.best == NULL
               ? remedy
               : pg_arena_printf(parser->arena, "did you mean `%s`?", nearest.best);
}

/* if ::= "if" exp block ["else" (if | block)] */
static Syntax *if_statement(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_IF);
    parser_add(parser, node, parse_expression(parser));
    bool sound = block(parser, node->at, statement, &node->body);
    Position at = parser->token->at;
    if (!parser_accept(parser, TOKEN_ELSE)) {
        return sound ? node : NULL;
    }
    if (parser_peek(parser) != TOKEN_IF) {
        sound &= block(parser, at, statement, &node->otherwise);
        return sound ? node : NULL;
    }
    parser->block_depth++;
    if (may_nest(parser)) {
        add_line(parser, if_statement, &node->otherwise);
    } else {
        do {
            parser->failed = true;
            drop(parser, statement);
        } while (parser_peek(parser) == TOKEN_ELSE);
    }
    parser->block_depth--;
    return sound ? node : NULL;
}

/* for ::= "for" "(" generator ")" block */
static Syntax *for_statement(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_FOR);
    const Token *opener = parser->token;
    if (opener->kind == TOKEN_NAME && opener[1].kind == TOKEN_IN) {
        parser_fail(parser, node->at,
                    "steps do not nest; `end` the step above, or loop with: for (name <- list)");
        drop(parser, statement);
        if (parser_accept(parser, TOKEN_END)) {
            end_line(parser);
        }
        return NULL;
    }
    parser_expect(parser, TOKEN_OPEN_ROUND, "`(`", "write: for (name <- list)");
    parse_generator(parser, node);
    parser_close(parser, opener);
    return block(parser, node->at, statement, &node->body) ? node : NULL;
}

/* write ::= ("local" | "remote") Field "[" exp "]" op exp */
static Syntax *write_statement(Parser *parser, SyntaxKind kind) {
    Syntax *node = keyword(parser, kind);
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
    return finish(parser, node);
}

/* assert ::= "assert" exp "," string */
static Syntax *assert_statement(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_ASSERT);
    parser_add(parser, node, parse_expression(parser));
    parser_expect(parser, TOKEN_COMMA, "`,`", "write: assert CONDITION, \"message\"");
    parser_add(parser, node, parse_string(parser));
    return finish(parser, node);
}

/* An `end` or `until` where no step or loop of this indentation is open. */
static Syntax *stray_closer(Parser *parser, const char *message) {
    misplaced(parser, parser->token->at, message);
    parser->failed = true;
    parser->saw_stray_closer = true;
    end_line(parser);
    return NULL;
}

static Syntax *not_a_statement(Parser *parser) {
    static const char *const KEYWORDS[] = {"if",    "else",   "for",    "let",
                                           "local", "remote", "assert", NULL};
    const Token *token = parser->token;
    if (token->kind == TOKEN_END) {
        return stray_closer(parser, "this `end` closes nothing; only `for name in V` has one, "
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
        parser_unexpected(parser, "a statement",
                          remedy_among(parser, KEYWORDS,
                                       "one starts with if, for, let, local, remote or assert"));
    }
    return drop(parser, token->kind == TOKEN_DO ? item : statement);
}

static Syntax *statement(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_IF:
        return if_statement(parser);
    case TOKEN_FOR:
        return for_statement(parser);
    case TOKEN_LET:
        return finish(parser, parse_let(parser));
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
    Syntax *node = keyword(parser, SYNTAX_STEP);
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
    bool sound = block(parser, node->at, statement, &node->body);
    while (starts_statement(parser_peek(parser))) {
        if (node->body.count > 0 && parser->certain) {
            misplaced(parser, parser->token->at, "this line has left its step; indent it");
        }
        add_line(parser, statement, &node->body);
    }
    parser->saw_stray_closer |= !sound;
    if (!closer(parser, node, TOKEN_END, "this step has no `end`; add one, lined up with `for`")) {
        return sound ? node : NULL;
    }
    return finish(parser, node) != NULL && sound ? node : NULL;
}

/* loop ::= "do" block "until" exp */
static Syntax *loop(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_LOOP);
    bool sound = block(parser, node->at, item, &node->body);
    if (closer(parser, node, TOKEN_UNTIL, "this `do` has no `until`; add one, lined up with it")) {
        parser_add(parser, node, parse_expression(parser));
        return finish(parser, node) != NULL && sound ? node : NULL;
    }
    return NULL;
}

/* stop ::= "stop" name "where" exp */
static Syntax *stop(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_STOP);
    parser_add(parser, node, parse_name(parser));
    parser_expect(parser, TOKEN_WHERE, "`where`", "write: stop name where CONDITION");
    parser_add(parser, node, parse_expression(parser));
    return finish(parser, node);
}

static Syntax *not_an_item(Parser *parser) {
    static const char *const KEYWORDS[] = {"for",   "do",     "until",  "stop",  "let", "end",
                                           "param", "output", "extern", "input", NULL};
    const Token *token = parser->token;
    if (token->kind == TOKEN_END) {
        return stray_closer(parser, "this `end` closes no step; a `do` ends with `until`");
    }
    if (token->kind == TOKEN_UNTIL) {
        return stray_closer(parser, "this `until` closes no loop; line it up with its `do`");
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
                          remedy_among(parser, KEYWORDS, "a step starts: for name in V"));
        end_line(parser);
        if (parser_accept(parser, TOKEN_INDENT)) {
            skip_block(parser);
        }
        return NULL;
    }
    return drop(parser, statement);
}

static Syntax *item(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_FOR:
        return step(parser);
    case TOKEN_DO:
        return loop(parser);
    case TOKEN_STOP:
        return stop(parser);
    case TOKEN_LET:
        return finish(parser, parse_let(parser));
    default:
        return not_an_item(parser);
    }
}

/* param ::= "param" name [":" type] ["=" exp]      input ::= "input" Field ":" type ["=" exp] */
static Syntax *param_or_input(Parser *parser, SyntaxKind kind) {
    Syntax *node = keyword(parser, kind);
    parser_add(parser, node, kind == SYNTAX_PARAM ? parse_name(parser) : parse_field(parser));
    if (kind == SYNTAX_INPUT && parser_peek(parser) != TOKEN_COLON) {
        parser_unexpected(parser, "`:`", "an input needs a type, as in: input Left: bool");
    }
    parser_add(parser, node, parser_accept(parser, TOKEN_COLON) ? parse_type(parser) : NULL);
    parser_add(parser, node, parser_accept(parser, TOKEN_IS) ? parse_expression(parser) : NULL);
    return finish(parser, node);
}

static Syntax *field_or_name(Parser *parser) {
    return parser_peek(parser) == TOKEN_FIELD ? parse_field(parser) : parse_name(parser);
}

/* output ::= "output" (Field | name), ... */
static Syntax *output(Parser *parser) {
    Syntax *node = keyword(parser, SYNTAX_OUTPUT);
    parse_series(parser, node, field_or_name, INT_MAX);
    return finish(parser, node);
}

/* extern ::= "extern" name "(" [type, ...] ")" ":" type */
static Syntax *extern_function(Parser *parser) {
    static const char *const FORM = "write: extern name(type, ...): type";
    Syntax *node = keyword(parser, SYNTAX_EXTERN);
    parser_add(parser, node, parse_name(parser));
    const Token *opener = parser->token;
    parser_expect(parser, TOKEN_OPEN_ROUND, "`(`", FORM);
    if (parser_peek(parser) != TOKEN_CLOSE_ROUND) {
        parse_series(parser, node, parse_type, MAX_TUPLE_WIDTH);
    }
    parser_close(parser, opener);
    parser_expect(parser, TOKEN_COLON, "`:`", FORM);
    parser_add(parser, node, parse_type(parser));
    return finish(parser, node);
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
        return item(parser);
    }
}

/* program ::= (declaration | item)+ */
static void program(Parser *parser, SyntaxTree *tree) {
    Syntaxes all = {0};
    lines(parser, declaration_or_item, &all);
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
