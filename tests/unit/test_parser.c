/* The parser: tokens, layout, the shape of trees, and what it makes of a file's bytes. */
#include "base/nearest.h"
#include "parser/layout.h"
#include "parser/source.h"
#include "parser/syntax.h"

#include <setjmp.h>
#include <stddef.h>

#include <cmocka.h>

static pg_arena arena;
static Diagnostics diagnostics;
static pg_buffer text;

static int release(void **state) {
    (void)state;
    pg_arena_free(&arena);
    pg_buffer_free(&text);
    return 0;
}

static const SyntaxTree *parse_bytes(const char *source, size_t size) {
    diagnostics = (Diagnostics){.arena = &arena, .path = "test.pal"};
    return parse_source(&diagnostics, source, size);
}

static const SyntaxTree *parse(const char *source) {
    const SyntaxTree *tree = parse_bytes(source, strlen(source));
    assert_int_equal(diagnostics.count, 0);
    return tree;
}

/* With blanks between them, and ; { } for the layout's own. */
static const char *tokens_of(const char *source) {
    diagnostics = (Diagnostics){.arena = &arena, .path = "test.pal"};
    Tokens tokens = {0};
    Tokens laid = {0};
    Symbols symbols = {0};
    assert_true(source_read(&diagnostics, source, strlen(source)));
    assert_true(tokenize(&diagnostics, &tokens, &symbols));
    assert_true(lay_out(&diagnostics, &tokens, &laid));
    text.size = 0;
    for (const Token *token = laid.items; token->kind != TOKEN_EOF; token++) {
        bool marks = token->kind >= TOKEN_NEWLINE;
        pg_buffer_printf(&text, "%s%.*s", text.size > 0 ? " " : "", marks ? 1 : token->size,
                         marks ? &";{}"[token->kind - TOKEN_NEWLINE] : token->text);
    }
    return pg_buffer_text(&text);
}

static void outline(const Syntax *syntax) {
    if (syntax->parts.count == 0) {
        pg_buffer_puts(&text, syntax->symbol != NULL ? syntax->symbol->text : "_");
        return;
    }
    VEC_EACH (i, syntax->parts) {
        pg_buffer_puts(&text, i == 0 ? "(" : " ");
        outline(syntax->parts.items[i]);
    }
    pg_buffer_puts(&text, ")");
}

/* The expression's names, with brackets around the parts of each node. */
static const char *shape_of(const char *expression) {
    const SyntaxTree *tree = parse(pg_arena_printf(&arena, "let x = %s", expression));
    text.size = 0;
    outline(tree->items.items[0]->parts.items[1]);
    return pg_buffer_text(&text);
}

static void the_longest_token_wins(void **state) {
    (void)state;
    assert_string_equal(tokens_of("a<?=b++=c++d<=e<<f"), "a <?= b ++= c ++ d <= e << f ;");
    assert_string_equal(tokens_of("format in inf info"), "format in inf info ;");
    assert_string_equal(tokens_of("e<-xs x<-1 x<-inf"), "e <- xs x < - 1 x < - inf ;");
    assert_string_equal(tokens_of("t.0.1 0.1 (.5).2 1e-3"), "t .0 .1 0.1 ( .5 ) .2 1e-3 ;");
    assert_string_equal(tokens_of("\"a # \\\" b\" # c"), "\"a # \\\" b\" ;");
}

static void indentation_makes_blocks(void **state) {
    (void)state;
    assert_string_equal(tokens_of("a\n b\n\n# c\n     d\ne"), "a ; { b ; { d ; } } e ;");
    assert_string_equal(tokens_of("  a\n  \tb"), "a ; { b ; }");
}

static void brackets_and_operators_join_lines(void **state) {
    (void)state;
    assert_string_equal(tokens_of("[a\nb\n  ]\nc"), "[ a b ] ; c ;");
    assert_string_equal(tokens_of("a +\n  b\n  && c\nd"), "a + b && c ; d ;");
    assert_string_equal(tokens_of("[a,\nlet b"), "[ a , let b ;");
    assert_string_equal(tokens_of("(a\nlocal b\nc"), "( a ; local b ; c ;");
}

static void operators_bind_as_in_c(void **state) {
    (void)state;
    assert_string_equal(shape_of("a || b && c | d ^ e & f == g < h << i + j * k"),
                        "(a (b (c (d (e (f (g (h (i (j k))))))))))");
    assert_string_equal(shape_of("a * b + c - d"), "(((a b) c) d)");
    assert_string_equal(shape_of("a ? b : c ? d : e"), "(a b (c d e))");
    assert_string_equal(shape_of("-a.id * b"), "(((a)) b)");
}

static void a_bar_ends_the_term_only_before_a_generator(void **state) {
    (void)state;
    assert_string_equal(shape_of("[a | b]"), "((a b))");
    assert_string_equal(shape_of("[a | b | c <- d, e | f]"), "((a b) (c d) (e f))");
    assert_string_equal(shape_of("[a | (b) | (c, d) <- e]"), "((a b) ((c d) e))");
}

static void the_fingerprint_follows_the_tokens_alone(void **state) {
    (void)state;
    static const char UTF16[] = "\xff\xfel\0e\0t\0 \0x\0=\0[\0y\0|\0y\0\x90\x21z\0]\0";
    uint64_t plain = parse("let x = [y | y <- z]\n")->fingerprint;
    assert_int_equal(parse("\xef\xbb\xbf# c\r\n\rlet x=[y|\r\n y←z] // d")->fingerprint, plain);
    assert_int_equal(parse_bytes(UTF16, sizeof UTF16 - 1)->fingerprint, plain);
    assert_int_not_equal(parse("let x = [y | y <- w]\n")->fingerprint, plain);
    assert_int_not_equal(parse("for v in V\n if a\n  let b = c\n  let d = e\nend")->fingerprint,
                         parse("for v in V\n if a\n  let b = c\n let d = e\nend")->fingerprint);
}

/* A change here would make every stored checkpoint look like another program's. */
static void the_fingerprint_is_stable(void **state) {
    (void)state;
    assert_int_equal(parse("for v in V\n local A[v] := [e | e <- In[v]]\nend")->fingerprint,
                     0xe7f15e00594e2a26);
}

static void the_heading_is_the_first_comment(void **state) {
    (void)state;
    assert_string_equal(parse("\n# One.\n#\n//   Two.\n\n# Not.\nlet x = 1")->about,
                        "One.\n\n  Two.");
    assert_string_equal(parse("let x = 1\n# Not.")->about, "");
}

static void a_broken_line_is_dropped_and_its_names_doubted(void **state) {
    (void)state;
    static const char SOURCE[] = "let a = )\nlet b = 1\nlet c = (\n";
    const SyntaxTree *tree = parse_bytes(SOURCE, sizeof SOURCE - 1);
    assert_int_equal(diagnostics.count, 2);
    assert_int_equal(tree->items.count, 1);
    assert_true(tree->symbols.items[0]->doubtful);
    assert_false(tree->symbols.items[1]->doubtful);
}

static void errors_are_sorted_and_not_repeated(void **state) {
    (void)state;
    parse("let x = 1\nlet y = 2");
    diagnose(&diagnostics, (Position){2, 5}, "later");
    diagnose(&diagnostics, (Position){1, 1}, "earlier");
    diagnose(&diagnostics, (Position){2, 5}, "echo");
    text.size = 0;
    diagnostics_format(&diagnostics, &text);
    assert_string_equal(pg_buffer_text(&text),
                        "test.pal:1:1: error: earlier\n  let x = 1\n  ^\n"
                        "test.pal:2:5: error: later\n  let y = 2\n      ^\n");
}

static const char *nearest_to(const char *sought) {
    static const char *const NAMES[] = {"Distance", "Rank", "Ranks", "Degree"};
    Nearest nearest = {.sought = sought};
    for (size_t i = 0; i < sizeof NAMES / sizeof NAMES[0]; i++) {
        nearest_offer(&nearest, NAMES[i]);
    }
    return nearest.best != NULL ? nearest.best : "none";
}

static void the_nearest_name_is_near(void **state) {
    (void)state;
    assert_string_equal(nearest_to("Rnak"), "Rank");
    assert_string_equal(nearest_to("ranks"), "Ranks");
    assert_string_equal(nearest_to("Dgre"), "none");
    assert_string_equal(nearest_to("Degre"), "Degree");
    assert_string_equal(nearest_to("Dist"), "Distance");
    assert_string_equal(nearest_to("Weight"), "none");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_longest_token_wins),
        cmocka_unit_test(indentation_makes_blocks),
        cmocka_unit_test(brackets_and_operators_join_lines),
        cmocka_unit_test(operators_bind_as_in_c),
        cmocka_unit_test(a_bar_ends_the_term_only_before_a_generator),
        cmocka_unit_test(the_fingerprint_follows_the_tokens_alone),
        cmocka_unit_test(the_fingerprint_is_stable),
        cmocka_unit_test(the_heading_is_the_first_comment),
        cmocka_unit_test(a_broken_line_is_dropped_and_its_names_doubted),
        cmocka_unit_test(errors_are_sorted_and_not_repeated),
        cmocka_unit_test(the_nearest_name_is_near),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
