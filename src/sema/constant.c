/* A default is kept as text, and a job reads it as it reads what the user gives. So a default
 * vertex is an id or a name like any other, and is looked up once the graph is there. */
#include "sema/checker.h"

#include "sema/print.h"

static bool is_constant(const Syntax *syntax) {
    if (syntax->kind == SYNTAX_UNARY) {
        SyntaxKind operand = syntax->parts.items[0]->kind;
        return (syntax->op == TOKEN_MINUS || syntax->op == TOKEN_PLUS) &&
               (operand == SYNTAX_INT || operand == SYNTAX_FLOAT || operand == SYNTAX_INF);
    }
    bool compound = syntax->kind == SYNTAX_TUPLE || syntax->kind == SYNTAX_LIST ||
                    (syntax->kind == SYNTAX_CALL && strcmp(syntax->symbol->text, "edge") == 0);
    for (int i = 0; compound && i < syntax->parts.count; i++) {
        compound = is_constant(syntax->parts.items[i]);
    }
    return compound || syntax->kind <= SYNTAX_STRING;
}

static void write_name(const char *name, pg_buffer *out) {
    pg_buffer_puts(out, "\"");
    for (; *name != '\0'; name++) {
        pg_buffer_put(out, name, 1);
        pg_buffer_puts(out, *name == '"' ? "\"" : "");
    }
    pg_buffer_puts(out, "\"");
}

static bool write_scalar(Checker *checker, const Syntax *syntax, const Type *type, pg_buffer *out) {
    if (syntax->kind == SYNTAX_STRING) {
        write_name(syntax->text, out);
        return type == &type_vertex;
    }
    const Expr *value = check_expression(checker, syntax);
    print_expr(out, value);
    return type_fits(value->type, type == &type_vertex ? &type_int : type);
}

/* False if the constant is not of the type. */
static bool write_constant(Checker *checker, const Syntax *syntax, const Type *type,
                           pg_buffer *out) {
    if (syntax->kind <= SYNTAX_STRING || syntax->kind == SYNTAX_UNARY) {
        return write_scalar(checker, syntax, type, out);
    }
    if (type == &type_edge) {
        type = type_tuple(2, (const Type *[]){&type_vertex, &type_float});
    }
    bool is_list = syntax->kind == SYNTAX_LIST;
    bool fits = is_list ? type->kind == TYPE_LIST
                        : type->kind == TYPE_TUPLE && type->count == syntax->parts.count;
    pg_buffer_puts(out, is_list ? "[" : "(");
    for (int i = 0; fits && i < syntax->parts.count; i++) {
        pg_buffer_puts(out, i > 0 ? "," : "");
        fits = write_constant(checker, syntax->parts.items[i], type->parts[is_list ? 0 : i], out);
    }
    pg_buffer_puts(out, is_list ? "]" : ")");
    return fits;
}

/* `inf` alone is a float, which accepts any number in its place. */
static const Type *type_of(Checker *checker, const Syntax *constant) {
    if (constant->kind == SYNTAX_STRING) {
        return &type_vertex;
    }
    return type_replace(check_expression(checker, constant)->type, &type_infinite, &type_float);
}

const char *check_constant(Checker *checker, const Syntax *constant, const Type **type) {
    Position at = syntax_start(constant);
    if (!is_constant(constant)) {
        check_error(checker, at, "a default must be a constant; compute with a `let` instead");
        *type = *type == NULL ? &type_unknown : *type;
        return NULL;
    }
    /* The expressions made here only give types and text, so they need no ids. */
    int integer_id_line = checker->program->integer_id_line;
    *type = *type == NULL ? type_of(checker, constant) : *type;
    checker->program->integer_id_line = integer_id_line;
    pg_buffer text = {0};
    if (!write_constant(checker, constant, *type, &text) && !type_mentions(*type, &type_unknown)) {
        check_error(checker, at, "this default is not of type %s; change one or the other",
                    type_name(*type));
    }
    const char *fallback = pg_arena_printf(checker->arena, "%s", pg_buffer_text(&text));
    pg_buffer_free(&text);
    return fallback;
}
