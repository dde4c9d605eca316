/* Tokens come from a table of PCRE2 patterns, tried in order. The table is compiled once into one
 * alternation, whose (*MARK) tells which row matched. Common slips have rows of their own, so that
 * each gets its own remedy. Patterns match bytes, so no input is invalid to the matcher. */
#include "parser/token.h"

#include "base/limits.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdlib.h>
#include <xxhash.h>

#define BLANK TOKEN_EOF
#define NUMBER_ENDS "(?![\\w.])"

static const struct {
    TokenKind kind;
    const char *pattern;
    const char *complaint;
} RULES[] = {
    {BLANK, "(?:[ \\t\\f]|\\xc2\\xa0)++|(?:#|//)(?s:.*)", NULL},
    {TOKEN_PARAM, "param\\b", NULL},
    {TOKEN_INPUT, "input\\b", NULL},
    {TOKEN_OUTPUT, "output\\b", NULL},
    {TOKEN_EXTERN, "extern\\b", NULL},
    {TOKEN_DO, "do\\b", NULL},
    {TOKEN_UNTIL, "until\\b", NULL},
    {TOKEN_STOP, "stop\\b", NULL},
    {TOKEN_END, "end\\b", NULL},
    {TOKEN_FOR, "for\\b", NULL},
    {TOKEN_IF, "if\\b", NULL},
    {TOKEN_ELSE, "else\\b", NULL},
    {TOKEN_LOCAL, "local\\b", NULL},
    {TOKEN_REMOTE, "remote\\b", NULL},
    {TOKEN_ASSERT, "assert\\b", NULL},
    {TOKEN_LET, "let\\b", NULL},
    {TOKEN_IN, "in\\b", NULL},
    {TOKEN_WHERE, "where\\b", NULL},
    {TOKEN_TRUE, "true\\b", NULL},
    {TOKEN_FALSE, "false\\b", NULL},
    {TOKEN_INF, "inf\\b", NULL},
    {TOKEN_FIX, "fix\\b", NULL},
    {TOKEN_NAME, "[a-z_]\\w*", NULL},
    {TOKEN_FIELD, "[A-Z]\\w*", NULL},
    {TOKEN_MEMBER_NUMBER, "(?<=[\\w)\\]])\\.\\d++\\b", NULL},
    {TOKEN_INT, "(?:0[xX][[:xdigit:]]++|\\d++)" NUMBER_ENDS, NULL},
    {TOKEN_FLOAT, "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?" NUMBER_ENDS, NULL},
    {TOKEN_INVALID, "\\.?\\d[\\w.]*", "malformed number; write it as 42, 0x2a, 0.5 or 1e-9"},
    {TOKEN_STRING, "\"(?:[^\"\\\\]++|\\\\[\"\\\\])*+\"", NULL},
    {TOKEN_INVALID, "\"(?:[^\"\\\\]++|\\\\.)*+\"",
     "unknown escape in this message; only \\\" and \\\\ are escapes"},
    {TOKEN_INVALID, "\"(?s:.*)", "this message is never closed; end it with \" on the same line"},
    {TOKEN_INVALID, "'[^']*'?|\\xe2\\x80[\\x98\\x9c](?s:.*)",
     "these are not Palgol's quotes; put a message between plain \" marks"},
    {TOKEN_INVALID, "/\\*(?s:.*)", "`/*` does not start a comment; use `#` or `//`"},
    {TOKEN_INVALID, "\\*\\*", "there is no `**`; write pow(a, b)"},
    {TOKEN_INVALID, ";", "unexpected `;`; a statement ends with its line"},
    {TOKEN_INVALID, "[{}]", "unexpected brace; blocks are marked by indentation alone"},
    {TOKEN_SET, ":=", NULL},
    {TOKEN_PLUS_SET, "\\+=", NULL},
    {TOKEN_MINUS_SET, "-=", NULL},
    {TOKEN_TIMES_SET, "\\*=", NULL},
    {TOKEN_MIN_SET, "<\\?=", NULL},
    {TOKEN_MAX_SET, ">\\?=", NULL},
    {TOKEN_OR_SET, "\\|=", NULL},
    {TOKEN_AND_SET, "&=", NULL},
    {TOKEN_APPEND_SET, "\\+\\+=", NULL},
    /* A number is never a list, so x<-1 is a comparison. */
    {TOKEN_ARROW, "<-(?![\\d.]|inf\\b)|\\xe2\\x86\\x90", NULL},
    {TOKEN_OR, "\\|\\|", NULL},
    {TOKEN_AND, "&&", NULL},
    {TOKEN_EQUAL, "==", NULL},
    {TOKEN_UNEQUAL, "!=", NULL},
    {TOKEN_SHIFT_LEFT, "<<", NULL},
    {TOKEN_SHIFT_RIGHT, ">>", NULL},
    {TOKEN_AT_MOST, "<=", NULL},
    {TOKEN_AT_LEAST, ">=", NULL},
    {TOKEN_CONCAT, "\\+\\+", NULL},
    {TOKEN_LESS, "<", NULL},
    {TOKEN_GREATER, ">", NULL},
    {TOKEN_BAR, "\\|", NULL},
    {TOKEN_CARET, "\\^", NULL},
    {TOKEN_AMPERSAND, "&", NULL},
    {TOKEN_PLUS, "\\+", NULL},
    {TOKEN_MINUS, "-", NULL},
    {TOKEN_STAR, "\\*", NULL},
    {TOKEN_SLASH, "/", NULL},
    {TOKEN_PERCENT, "%", NULL},
    {TOKEN_QUESTION, "\\?", NULL},
    {TOKEN_COLON, ":", NULL},
    {TOKEN_IS, "=", NULL},
    {TOKEN_COMMA, ",", NULL},
    {TOKEN_BANG, "!", NULL},
    {TOKEN_TILDE, "~", NULL},
    {TOKEN_DOT, "\\.", NULL},
    {TOKEN_OPEN_ROUND, "\\(", NULL},
    {TOKEN_CLOSE_ROUND, "\\)", NULL},
    {TOKEN_OPEN_SQUARE, "\\[", NULL},
    {TOKEN_CLOSE_SQUARE, "\\]", NULL},
    {TOKEN_INVALID, "[\\x80-\\xff]+",
     "this character is not ASCII; outside comments and messages only the arrow may be, in UTF-8"},
    {TOKEN_INVALID, "[[:cntrl:]]",
     "a control character, as in text copied from a terminal; remove it"},
    {TOKEN_INVALID, "(?s:.)", "this character has no meaning in Palgol; remove it"},
};

enum { RULE_COUNT = sizeof RULES / sizeof RULES[0], SYMBOL_BUCKETS = 1 << 12 };

typedef struct {
    Diagnostics *diagnostics;
    Tokens *tokens;
    Symbols *symbols;
    Symbol **buckets;
    pcre2_match_data *match;
} Lexer;

static const pcre2_code *compiled_rules(void) {
    static pcre2_code *code;
    if (code != NULL) {
        return code;
    }
    pg_buffer pattern = {0};
    for (int i = 0; i < RULE_COUNT; i++) {
        pg_buffer_printf(&pattern, "%s(?:%s)(*:%d)", i > 0 ? "|" : "", RULES[i].pattern, i);
    }
    int error = 0;
    PCRE2_SIZE offset = 0;
    code = pcre2_compile((PCRE2_SPTR)pattern.data, pattern.size, PCRE2_ANCHORED, &error, &offset,
                         NULL);
    if (code == NULL) {
        pg_fatal("PCRE2 refuses the token patterns, with error %d at %zu", error, offset);
    }
    pg_buffer_free(&pattern);
    return code;
}

/* Returns the row that matches at `start`, and sets `size`. The last row takes any byte. */
static int match_rule(Lexer *lexer, const char *line, size_t line_size, size_t start, int *size) {
    int status =
        pcre2_match(compiled_rules(), (PCRE2_SPTR)line, line_size, start, 0, lexer->match, NULL);
    if (status < 0) {
        pg_fatal("PCRE2 could not match a token, with error %d", status);
    }
    *size = (int)(pcre2_get_ovector_pointer(lexer->match)[1] - start);
    return (int)strtol((const char *)pcre2_get_mark(lexer->match), NULL, 10);
}

static Symbol *intern(Lexer *lexer, const char *text, size_t size) {
    Symbol **place = &lexer->buckets[XXH64(text, size, 0) % SYMBOL_BUCKETS];
    for (; *place != NULL; place = &(*place)->next) {
        if (strncmp((*place)->text, text, size) == 0 && (*place)->text[size] == '\0') {
            return *place;
        }
    }
    pg_arena *arena = lexer->diagnostics->arena;
    Symbol *symbol = NEW(arena, Symbol);
    symbol->text = pg_arena_printf(arena, "%.*s", (int)size, text);
    symbol->index = lexer->symbols->count;
    VEC_PUSH(arena, *lexer->symbols, symbol);
    *place = symbol;
    return symbol;
}

static void add_token(Lexer *lexer, Token token) {
    bool named = token.kind == TOKEN_NAME || token.kind == TOKEN_FIELD;
    if (named && token.size > MAX_NAME_BYTES) {
        diagnose(lexer->diagnostics, token.at, "this name is longer than %d bytes; shorten it",
                 MAX_NAME_BYTES);
        token.kind = TOKEN_INVALID;
    } else if (named) {
        token.symbol = intern(lexer, token.text, (size_t)token.size);
    }
    VEC_PUSH(lexer->diagnostics->arena, *lexer->tokens, token);
}

static bool tokenize_line(Lexer *lexer, int number) {
    const char *line = lexer->diagnostics->lines.items[number - 1];
    size_t line_size = strlen(line);
    bool complained = false;
    for (size_t start = 0; start < line_size;) {
        Token token = {.at = {number, (int)start + 1}, .text = line + start};
        int rule = match_rule(lexer, line, line_size, start, &token.size);
        start += (size_t)token.size;
        token.kind = RULES[rule].kind;
        if (token.kind == BLANK) {
            continue;
        }
        if (lexer->tokens->count == MAX_PROGRAM_TOKENS) {
            diagnose(lexer->diagnostics, token.at,
                     "the program has more than %d tokens; move data into an `input` or a `param`",
                     MAX_PROGRAM_TOKENS);
            return false;
        }
        if (token.kind == TOKEN_INVALID && !complained) {
            diagnose(lexer->diagnostics, token.at, "%s", RULES[rule].complaint);
            complained = true;
        }
        add_token(lexer, token);
    }
    return true;
}

bool tokenize(Diagnostics *diagnostics, Tokens *tokens, Symbols *symbols) {
    Lexer lexer = {diagnostics, tokens, symbols,
                   pg_arena_zeroed(diagnostics->arena, SYMBOL_BUCKETS, sizeof(Symbol *)),
                   pcre2_match_data_create(1, NULL)};
    bool within_limit = true;
    for (int line = 1; line <= diagnostics->lines.count && within_limit; line++) {
        within_limit = tokenize_line(&lexer, line);
    }
    pcre2_match_data_free(lexer.match);
    return within_limit;
}
