/* Expressions, patterns and types, by recursive descent, with binary operators by precedence
 * climbing. Each function bears the name of its rule. Depth is bounded twice: on the way down for
 * the parser's own stack, and by each node's height for that of the later stages. */
#include "parser/parser.h"

#include "base/limits.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static void refuse_depth(Parser *parser, Position at) {
    parser_fail(parser, at,
                "this expression nests more than %d levels deep; split it up with `let`",
                MAX_EXPRESSION_DEPTH);
}

static Syntax *within_depth(Parser *parser, Syntax *node) {
    if (node->height > MAX_EXPRESSION_DEPTH) {
        refuse_depth(parser, node->at);
    }
    return node;
}

/* Parses `rule` one level down. */
static Syntax *nested(Parser *parser, Syntax *(*rule)(Parser *)) {
    if (parser->expression_depth > MAX_EXPRESSION_DEPTH) {
        refuse_depth(parser, parser->token->at);
        return parser_node(parser, SYNTAX_INF, parser->token->at);
    }
    parser->expression_depth++;
    Syntax *node = rule(parser);
    parser->expression_depth--;
    return within_depth(parser, node);
}

static Syntax *leaf(Parser *parser, SyntaxKind kind) {
    const Token *token = parser_take(parser);
    Syntax *node = parser_node(parser, kind, token->at);
    node->symbol = token->symbol;
    return node;
}

static const char *text_of(Parser *parser, const Token *token) {
    return pg_arena_printf(parser->arena, "%.*s", token->size, token->text);
}

void parse_series(Parser *parser, Syntax *node, Syntax *(*rule)(Parser *), int most) {
    int count = 0;
    do {
        if (count++ == most) {
            parser_fail(parser, parser->token->at,
                        "more than %d items between these brackets; use a list", most);
        }
        parser_add(parser, node, rule(parser));
    } while (parser_accept(parser, TOKEN_COMMA));
}

Syntax *parse_name(Parser *parser) {
    if (token_is_keyword(parser_peek(parser))) {
        parser_fail(parser, parser->token->at, "`%s` is a keyword; choose another name",
                    text_of(parser, parser->token));
    } else if (parser_peek(parser) != TOKEN_NAME) {
        parser_unexpected(parser, "a name", "a name starts in lower case");
    }
    return leaf(parser, SYNTAX_NAME);
}

Syntax *parse_field(Parser *parser) {
    if (parser_peek(parser) != TOKEN_FIELD) {
        parser_unexpected(parser, "a field", "a field starts in upper case");
    }
    return leaf(parser, SYNTAX_FIELD);
}

Syntax *parse_string(Parser *parser) {
    const Token *token = parser->token;
    Syntax *node = parser_node(parser, SYNTAX_STRING, token->at);
    if (!parser_accept(parser, TOKEN_STRING)) {
        parser_unexpected(parser, "a message", "write: assert CONDITION, \"message\"");
        return node;
    }
    char *text = pg_arena_zeroed(parser->arena, (size_t)token->size, 1);
    node->text = text;
    for (int i = 1; i < token->size - 1; i++) {
        i += token->text[i] == '\\';
        *text++ = token->text[i];
    }
    return node;
}

/* "(" rule, ... ")", where a single member is just that member. */
static Syntax *tuple_of(Parser *parser, Syntax *(*rule)(Parser *)) {
    const Token *opener = parser_take(parser);
    Syntax *node = parser_node(parser, SYNTAX_TUPLE, opener->at);
    parse_series(parser, node, rule, MAX_TUPLE_WIDTH);
    parser_close(parser, opener);
    return node->parts.count == 1 ? node->parts.items[0] : node;
}

static Syntax *within_type_depth(Parser *parser, Syntax *node) {
    if (node->height > MAX_TYPE_DEPTH) {
        parser_fail(parser, node->at, "tuples and lists nest more than %d deep here; flatten them",
                    MAX_TYPE_DEPTH);
    }
    return node;
}

/* pattern ::= name | "(" pattern, ... ")" */
static Syntax *pattern(Parser *parser) {
    return parser_peek(parser) == TOKEN_OPEN_ROUND ? tuple_of(parser, parse_pattern)
                                                   : parse_name(parser);
}

Syntax *parse_pattern(Parser *parser) {
    return within_type_depth(parser, nested(parser, pattern));
}

/* type ::= name | "(" type, ... ")" | "[" type "]" */
static Syntax *type(Parser *parser) {
    const Token *first = parser->token;
    if (parser_peek(parser) == TOKEN_OPEN_ROUND) {
        return tuple_of(parser, parse_type);
    }
    if (parser_accept(parser, TOKEN_OPEN_SQUARE)) {
        Syntax *node = parser_node(parser, SYNTAX_LIST, first->at);
        parser_add(parser, node, parse_type(parser));
        parser_close(parser, first);
        return node;
    }
    if (parser_peek(parser) != TOKEN_NAME) {
        parser_unexpected(parser, "a type",
                          "write bool, int, float, vertex, edge, (type, ...) or [type]");
    }
    return leaf(parser, SYNTAX_NAME);
}

Syntax *parse_type(Parser *parser) {
    return within_type_depth(parser, nested(parser, type));
}

/* Whether a pattern and an arrow start at the token. */
static bool starts_generator(const Token *token) {
    int depth = 0;
    do {
        if (token->kind == TOKEN_OPEN_ROUND || token->kind == TOKEN_CLOSE_ROUND) {
            depth += token->kind == TOKEN_OPEN_ROUND ? 1 : -1;
        } else if (token->kind != TOKEN_NAME && token->kind != TOKEN_FIELD &&
                   token->kind != TOKEN_COMMA && !token_is_keyword(token->kind)) {
            return false;
        }
        token++;
    } while (depth > 0);
    return token->kind == TOKEN_ARROW || token->kind == TOKEN_IN;
}

/* generator ::= pattern "<-" exp */
void parse_generator(Parser *parser, Syntax *node) {
    parser_add(parser, node, parse_pattern(parser));
    parser_expect(parser, TOKEN_ARROW, "`<-`", "a generator reads: name <- list");
    parser_add(parser, node, parse_expression(parser));
}

/* let ::= "let" pattern "=" exp */
Syntax *parse_let(Parser *parser) {
    Syntax *node = leaf(parser, SYNTAX_LET);
    parser_add(parser, node, parse_pattern(parser));
    parser_expect(parser, TOKEN_IS, "`=`", "write: let name = value");
    parser_add(parser, node, parse_expression(parser));
    return node;
}

/* clause ::= generator | let | exp */
static Syntax *clause(Parser *parser) {
    if (parser_peek(parser) == TOKEN_LET) {
        return parse_let(parser);
    }
    if (parser->failed || !starts_generator(parser->token)) {
        return parse_expression(parser);
    }
    Syntax *node = parser_node(parser, SYNTAX_GENERATOR, parser->token->at);
    parse_generator(parser, node);
    return node;
}

/* bracket ::= "[" [exp, ...] "]" | "[" exp "|" clause, ... "]" */
static Syntax *bracket(Parser *parser) {
    const Token *opener = parser_take(parser);
    Syntax *node = parser_node(parser, SYNTAX_LIST, opener->at);
    if (parser_peek(parser) != TOKEN_CLOSE_SQUARE) {
        parse_series(parser, node, parse_expression, INT_MAX);
    }
    if (node->parts.count > 1 && parser_peek(parser) == TOKEN_BAR) {
        parser_fail(parser, parser->token->at,
                    "a comprehension has one term; make these a tuple: [(a, b) | ...]");
    }
    if (parser_accept(parser, TOKEN_BAR)) {
        node->kind = SYNTAX_COMPREHENSION;
        parse_series(parser, node, clause, INT_MAX);
        node->height += node->parts.count - 2;
    }
    parser_close(parser, opener);
    return node;
}

static Syntax *number(Parser *parser) {
    const char *text = text_of(parser, parser->token);
    Syntax *node = leaf(parser, parser_peek(parser) == TOKEN_INT ? SYNTAX_INT : SYNTAX_FLOAT);
    if (node->kind == SYNTAX_INT) {
        node->integer = strtoull(text, NULL, strpbrk(text, "xX") != NULL ? 16 : 10);
        return node;
    }
    node->real = strtod(text, NULL);
    if (isinf(node->real)) {
        parser_fail(parser, node->at, "this number is too large for a float; write `inf` for that");
    }
    return node;
}

/* fix ::= "fix" "[" Field, ... "]" */
static Syntax *fix(Parser *parser) {
    Syntax *node = leaf(parser, SYNTAX_FIX);
    const Token *opener = parser->token;
    parser_expect(parser, TOKEN_OPEN_SQUARE, "`[`", "write: fix[Field, ...]");
    parse_series(parser, node, parse_field, INT_MAX);
    parser_close(parser, opener);
    node->height = node->parts.count;
    return node;
}

/* name | name "(" [exp, ...] ")" */
static Syntax *name_or_call(Parser *parser) {
    Syntax *node = leaf(parser, SYNTAX_NAME);
    const Token *opener = parser->token;
    if (!parser_accept(parser, TOKEN_OPEN_ROUND)) {
        return node;
    }
    node->kind = SYNTAX_CALL;
    if (parser_peek(parser) != TOKEN_CLOSE_ROUND) {
        parse_series(parser, node, parse_expression, MAX_TUPLE_WIDTH);
    }
    parser_close(parser, opener);
    /* min and max of many are a run of operators. */
    node->height += node->parts.count > 2 ? node->parts.count - 2 : 0;
    return node;
}

static Syntax *boolean(Parser *parser) {
    bool truth = parser_peek(parser) == TOKEN_TRUE;
    Syntax *node = leaf(parser, SYNTAX_BOOL);
    node->integer = truth;
    return node;
}

static Syntax *primary(Parser *parser) {
    switch (parser_peek(parser)) {
    case TOKEN_INT:
    case TOKEN_FLOAT:
        return number(parser);
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        return boolean(parser);
    case TOKEN_INF:
        return leaf(parser, SYNTAX_INF);
    case TOKEN_STRING:
        return parse_string(parser);
    case TOKEN_NAME:
        return name_or_call(parser);
    case TOKEN_FIELD:
        return leaf(parser, SYNTAX_FIELD);
    case TOKEN_FIX:
        return fix(parser);
    case TOKEN_OPEN_ROUND:
        return tuple_of(parser, parse_expression);
    case TOKEN_OPEN_SQUARE:
        return bracket(parser);
    default:
        parser_unexpected(parser, "a value",
                          parser_peek(parser) == TOKEN_IF ? "a choice reads: condition ? a : b"
                                                          : "complete the expression");
        return leaf(parser, SYNTAX_INF);
    }
}

/* member ::= "." name | "." number */
static Syntax *member(Parser *parser, Syntax *operand) {
    const Token *token = parser_take(parser);
    Syntax *node = parser_node(parser, SYNTAX_MEMBER, token->at);
    parser_add(parser, node, operand);
    if (token->kind == TOKEN_MEMBER_NUMBER) {
        node->integer = strtoull(token->text + 1, NULL, 10);
        return node;
    }
    node->symbol = parser->token->symbol;
    parser_expect(parser, TOKEN_NAME, "`id`, `w` or a number", "a field is read as Field[vertex]");
    return node;
}

/* postfix ::= primary (member | bracket)* */
static Syntax *postfix(Parser *parser) {
    Syntax *node = primary(parser);
    for (;; within_depth(parser, node)) {
        TokenKind next = parser_peek(parser);
        if (next == TOKEN_DOT || next == TOKEN_MEMBER_NUMBER) {
            node = member(parser, node);
        } else if (next == TOKEN_OPEN_SQUARE) {
            Syntax *operand = node;
            Syntax *inside = bracket(parser);
            node = parser_node(parser, SYNTAX_SUBSCRIPT,
                               operand->parts.count == 0 ? operand->at : inside->at);
            /* The subscript and its bracket are one level. */
            inside->height--;
            parser_add(parser, node, operand);
            parser_add(parser, node, inside);
        } else {
            return node;
        }
    }
}

/* unary ::= ("-" | "+" | "!" | "~") unary | postfix */
static Syntax *unary(Parser *parser) {
    TokenKind op = parser_peek(parser);
    if (op != TOKEN_MINUS && op != TOKEN_PLUS && op != TOKEN_BANG && op != TOKEN_TILDE) {
        return postfix(parser);
    }
    Syntax *node = leaf(parser, SYNTAX_UNARY);
    node->op = op;
    parser_add(parser, node, nested(parser, unary));
    return node;
}

/* 0 if the next token is no binary operator. */
static int next_precedence(const Parser *parser) {
    static const int PRECEDENCES[TOKEN_EOF + 1] = {
        [TOKEN_OR] = 1,          [TOKEN_AND] = 2,     [TOKEN_BAR] = 3,      [TOKEN_CARET] = 4,
        [TOKEN_AMPERSAND] = 5,   [TOKEN_EQUAL] = 6,   [TOKEN_UNEQUAL] = 6,  [TOKEN_LESS] = 7,
        [TOKEN_AT_MOST] = 7,     [TOKEN_GREATER] = 7, [TOKEN_AT_LEAST] = 7, [TOKEN_SHIFT_LEFT] = 8,
        [TOKEN_SHIFT_RIGHT] = 8, [TOKEN_PLUS] = 9,    [TOKEN_MINUS] = 9,    [TOKEN_CONCAT] = 9,
        [TOKEN_STAR] = 10,       [TOKEN_SLASH] = 10,  [TOKEN_PERCENT] = 10,
    };
    TokenKind kind = parser_peek(parser);
    return kind == TOKEN_BAR && starts_generator(parser->token + 1) ? 0 : PRECEDENCES[kind];
}

/* binary ::= unary (operator unary)*, for operators above the precedence `floor`. */
static Syntax *binary(Parser *parser, int floor) {
    Syntax *left = unary(parser);
    for (int precedence; (precedence = next_precedence(parser)) > floor;) {
        TokenKind op = parser_peek(parser);
        Syntax *node = leaf(parser, SYNTAX_BINARY);
        node->op = op;
        parser_add(parser, node, left);
        parser->expression_depth++;
        parser_add(parser, node, binary(parser, precedence));
        parser->expression_depth--;
        left = within_depth(parser, node);
    }
    return left;
}

/* Nothing may follow an expression that other languages would take for an operator. */
static void refuse_foreign_operator(Parser *parser, const Syntax *before) {
    const Token *token = parser->token;
    TokenKind kind = parser_peek(parser);
    const char *word = kind == TOKEN_NAME ? token->symbol->text : "";
    bool operand_follows = kind == TOKEN_NAME || kind == TOKEN_FIELD;
    if (kind == TOKEN_IS) {
        parser_fail(parser, token->at, "`=` does not compare; write `==`");
    } else if (kind == TOKEN_ARROW) {
        parser_fail(parser, token->at,
                    "`<-` needs a name on its left; to compare with a negative value, write `< -`");
    } else if (strcmp(word, "and") == 0 || strcmp(word, "or") == 0) {
        parser_fail(parser, token->at, "`%s` is a reducer, not an operator; write `%s`", word,
                    word[0] == 'a' ? "&&" : "||");
    } else if (kind == TOKEN_FOR) {
        parser_fail(parser, token->at,
                    "unexpected `for`; a comprehension reads [term | x <- list]");
    } else if (operand_follows && before->kind == SYNTAX_NAME &&
               strcmp(before->symbol->text, "not") == 0) {
        parser_fail(parser, before->at, "there is no `not`; write `!`");
    }
}

/* exp ::= binary ["?" exp ":" exp] */
static Syntax *expression(Parser *parser) {
    Syntax *condition = binary(parser, 0);
    if (parser_peek(parser) != TOKEN_QUESTION) {
        refuse_foreign_operator(parser, condition);
        return condition;
    }
    Syntax *node = leaf(parser, SYNTAX_CHOICE);
    parser_add(parser, node, condition);
    parser_add(parser, node, parse_expression(parser));
    parser_expect(parser, TOKEN_COLON, "`:`", "a choice reads: condition ? a : b");
    parser_add(parser, node, parse_expression(parser));
    return node;
}

Syntax *parse_expression(Parser *parser) {
    return nested(parser, expression);
}
