/* A block's margin is the very text before its lines, and a deeper margin extends it. So tabs and
 * spaces both work, and nobody has to say how wide a tab is.
 *
 * A line goes on inside brackets, and where an operator stands on either side of the break. A
 * keyword that can only start a line always does, which keeps an unclosed bracket from swallowing
 * the rest of the program. */
#include "parser/layout.h"

typedef struct {
    const char *text;
    int size;
} Margin;

typedef struct {
    Diagnostics *diagnostics;
    Tokens *laid;
    VEC(Margin) margins;
    int brackets;
    bool certain;
} Layout;

static void add_mark(Layout *layout, TokenKind kind, Position at) {
    VEC_PUSH(layout->diagnostics->arena, *layout->laid, (Token){.kind = kind, .at = at});
}

static Position after(const Token *token) {
    return (Position){token->at.line, token->at.column + token->size};
}

static bool needs_right_side(TokenKind kind) {
    return kind >= TOKEN_SET && kind <= TOKEN_COMMA;
}

static bool continues_line(const Layout *layout, const Token *previous, const Token *token) {
    if (token->at.line == previous->at.line) {
        return true;
    }
    if (token->kind < TOKEN_LET) {
        return false;
    }
    if (token->kind == TOKEN_LET) {
        return layout->brackets > 0 && previous->kind == TOKEN_COMMA;
    }
    return layout->brackets > 0 || needs_right_side(previous->kind) ||
           needs_right_side(token->kind);
}

static Margin outer_margin(const Layout *layout, int levels) {
    return layout->margins.items[layout->margins.count - 1 - levels];
}

static void close_block(Layout *layout, Position at) {
    layout->margins.count--;
    add_mark(layout, TOKEN_DEDENT, at);
}

static void start_line(Layout *layout, const Token *first) {
    Margin margin = {first->text - (first->at.column - 1), first->at.column - 1};
    if (layout->margins.count == 0) {
        VEC_PUSH(layout->diagnostics->arena, layout->margins, margin);
        return;
    }
    Margin current = outer_margin(layout, 0);
    int shared = margin.size < current.size ? margin.size : current.size;
    if (memcmp(margin.text, current.text, (size_t)shared) != 0) {
        diagnose(layout->diagnostics, first->at,
                 "this line's tabs and spaces differ from those of the block above; indent with "
                 "one or the other");
        layout->certain = false;
        return;
    }
    if (margin.size > current.size) {
        VEC_PUSH(layout->diagnostics->arena, layout->margins, margin);
        add_mark(layout, TOKEN_INDENT, first->at);
        return;
    }
    while (layout->margins.count > 1 && margin.size <= outer_margin(layout, 1).size) {
        close_block(layout, first->at);
    }
    if (margin.size != outer_margin(layout, 0).size) {
        diagnose(layout->diagnostics, first->at,
                 "this indentation matches no block around it; line it up with an earlier line");
        layout->certain = false;
        if (first->kind == TOKEN_END || first->kind == TOKEN_UNTIL || first->kind == TOKEN_ELSE) {
            if (layout->margins.count > 1) {
                close_block(layout, first->at);
            }
        }
    }
}

static void count_bracket(Layout *layout, TokenKind kind) {
    if (kind == TOKEN_OPEN_ROUND || kind == TOKEN_OPEN_SQUARE) {
        layout->brackets++;
    } else if ((kind == TOKEN_CLOSE_ROUND || kind == TOKEN_CLOSE_SQUARE) && layout->brackets > 0) {
        layout->brackets--;
    }
}

bool lay_out(Diagnostics *diagnostics, const Tokens *tokens, Tokens *laid) {
    Layout layout = {.diagnostics = diagnostics, .laid = laid, .certain = true};
    Position end = {1, 1};
    bool starts_line = true;
    VEC_EACH (i, *tokens) {
        const Token *token = &tokens->items[i];
        if (starts_line) {
            layout.brackets = 0;
            start_line(&layout, token);
        }
        VEC_PUSH(diagnostics->arena, *laid, *token);
        count_bracket(&layout, token->kind);
        end = after(token);
        starts_line = i + 1 == tokens->count || !continues_line(&layout, token, token + 1);
        if (starts_line) {
            add_mark(&layout, TOKEN_NEWLINE, end);
        }
    }
    while (layout.margins.count > 1) {
        close_block(&layout, end);
    }
    add_mark(&layout, TOKEN_EOF, end);
    return layout.certain;
}
