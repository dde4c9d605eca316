/* The statements of a step. Writes are where fields get their types: each widens its field to hold
 * the value, unless the field's type is declared. */
#include "sema/checker.h"

#include "sema/print.h"

static Stmt *add_statement(Checker *checker, Block *block, StmtKind kind, Position at) {
    Stmt *stmt = NEW(checker->arena, Stmt);
    *stmt = (Stmt){.kind = kind, .line = at.line, .column = at.column};
    VEC_PUSH(checker->arena, *block, stmt);
    return stmt;
}

static void add_lets(Checker *checker, Block *block, const Clauses *lets, int from, Position at) {
    for (int i = from; i < lets->count; i++) {
        Stmt *stmt = add_statement(checker, block, STMT_LET, at);
        stmt->variable = lets->items[i].variable;
        stmt->value = lets->items[i].value;
    }
}

static void check_let(Checker *checker, const Syntax *syntax, Block *block) {
    Clauses lets = {0};
    check_clause(checker, syntax, &lets);
    add_lets(checker, block, &lets, 0, syntax->at);
}

static void check_for(Checker *checker, const Syntax *syntax, Block *block) {
    int mark = checker->shadowed.count;
    Clauses clauses = {0};
    check_clause(checker, syntax, &clauses);
    Stmt *stmt = add_statement(checker, block, STMT_FOR, syntax->at);
    stmt->variable = clauses.items[0].variable;
    stmt->value = clauses.items[0].value;
    add_lets(checker, &stmt->body, &clauses, 1, syntax->at);
    check_block(checker, &syntax->body, &stmt->body);
    check_leave_scope(checker, mark);
}

static void check_if(Checker *checker, const Syntax *syntax, Block *block) {
    Stmt *stmt = add_statement(checker, block, STMT_IF, syntax->at);
    stmt->value = check_condition(checker, syntax->parts.items[0], "`if`");
    check_block(checker, &syntax->body, &stmt->body);
    check_block(checker, &syntax->otherwise, &stmt->otherwise);
}

static void check_assert(Checker *checker, const Syntax *syntax, Block *block) {
    Stmt *stmt = add_statement(checker, block, STMT_ASSERT, syntax->at);
    stmt->value = check_condition(checker, syntax->parts.items[0], "`assert`");
    stmt->message = syntax->parts.items[1]->text;
}

static const Type *bits_type(Checker *checker, const Field *field, Operand *value,
                             const char *user) {
    const Type *type = value->expr->type;
    if (type == &type_unknown && (field->type == &type_bool || !checker->closing)) {
        return type;
    }
    type = type == &type_bool ? type : &type_int;
    value->expr = check_as(checker, *value, type, user);
    return type;
}

/* The least type that the field can have for this write. */
static const Type *written_type(Checker *checker, const Stmt *stmt, Operand *value) {
    const char *user = pg_arena_printf(checker->arena, "`%s`", write_spelling(stmt->op));
    switch (stmt->op) {
    case WRITE_ADD:
    case WRITE_SUBTRACT:
    case WRITE_MULTIPLY:
        return check_number_type(checker, value, user);
    case WRITE_OR:
    case WRITE_AND:
        return bits_type(checker, stmt->field, value, user);
    case WRITE_APPEND:
        value->expr = check_as_list(checker, *value, user);
        return value->expr->type;
    default:
        return value->expr->type;
    }
}

static void refuse_value(Checker *checker, const Syntax *name, const Field *field, Operand value,
                         const Type *type) {
    if (field->index < EDGE_LIST_FIELDS) {
        check_error(checker, value.at,
                    "`%s` holds [edge], but this is %s; make an edge with edge(id, w)", field->name,
                    type_name(type));
    } else if (field->is_input) {
        check_error(checker, value.at,
                    "`%s` is declared as %s, but this write needs %s; widen the declaration",
                    field->name, type_name(field->type), type_name(type));
    } else {
        check_error(checker, value.at,
                    "`%s` holds %s from line %d, but this write needs %s; use another field",
                    field->name, type_name(field->type),
                    checker->inferred[name->symbol->index].line, type_name(type));
    }
}

static void check_value(Checker *checker, const Syntax *name, Field *field, Stmt *stmt,
                        Operand value) {
    const Type *type = written_type(checker, stmt, &value);
    if (field->index >= EDGE_LIST_FIELDS && !field->is_input) {
        check_infer(checker, name->symbol, type, stmt->line);
        field->type = checker->inferred[name->symbol->index].type;
    }
    if (!type_fits(type, field->type)) {
        refuse_value(checker, name, field, value, type);
        return;
    }
    if ((stmt->op == WRITE_OR || stmt->op == WRITE_AND) && field->type == &type_float) {
        check_error(checker, name->at, "`%s` holds float, which has no bits for `%s`; use an int",
                    field->name, write_spelling(stmt->op));
    }
    bool sorts = stmt->kind == STMT_REMOTE && stmt->op == WRITE_APPEND &&
                 field->type != type_list(&type_edge);
    if (sorts || stmt->op == WRITE_MIN || stmt->op == WRITE_MAX) {
        check_note_observed(checker, field->type);
    }
    stmt->value = check_widen(checker, value.expr, field->type);
}

static WriteOp operator_class(WriteOp op) {
    return op == WRITE_SUBTRACT ? WRITE_ADD : op;
}

/* Remote writes arrive in no order, so those to one field must commute. */
static void check_commutes(Checker *checker, const Syntax *name, const Stmt *stmt) {
    Meaning *meaning = check_meaning(checker, name->symbol);
    Position at = {stmt->line, stmt->column};
    if (stmt->op == WRITE_SET) {
        check_error(checker, at,
                    "a remote write cannot use `:=`, as several may reach one vertex; combine "
                    "them, with `<?=` or `+=` for instance");
    } else if (meaning->remote_step != checker->step) {
        meaning->remote_step = checker->step;
        meaning->remote_write = stmt;
    } else if (operator_class(meaning->remote_write->op) != operator_class(stmt->op)) {
        check_error(checker, at,
                    "`%s` gets `%s` here and `%s` on line %d, so their order would matter; move "
                    "one to a step of its own",
                    name->symbol->text, write_spelling(stmt->op),
                    write_spelling(meaning->remote_write->op), meaning->remote_write->line);
    }
}

static void check_write(Checker *checker, const Syntax *syntax, Block *block) {
    const Syntax *name = syntax->parts.items[0];
    Stmt *stmt = add_statement(checker, block,
                               syntax->kind == SYNTAX_LOCAL ? STMT_LOCAL : STMT_REMOTE, syntax->at);
    stmt->op = (WriteOp)(syntax->op - TOKEN_SET);
    Operand target = check_operand(checker, syntax->parts.items[1]);
    if (stmt->kind == STMT_REMOTE) {
        stmt->target = check_as_vertex(checker, target, "`remote`");
        check_commutes(checker, name, stmt);
    } else if (target.expr->kind != EXPR_VARIABLE || target.expr->variable != checker->vertex) {
        if (target.expr->kind != EXPR_INF || target.expr->type != &type_unknown) {
            check_error(checker, target.at,
                        "`local` writes at the step's own vertex, `%s`; use `remote` for another",
                        checker->vertex->name);
        }
    }
    Operand value = check_operand(checker, syntax->parts.items[2]);
    Field *field = check_field(checker, name);
    if (field != NULL) {
        stmt->field = field;
        check_value(checker, name, field, stmt, value);
    }
}

void check_block(Checker *checker, const Syntaxes *statements, Block *block) {
    int mark = checker->shadowed.count;
    VEC_EACH (i, *statements) {
        const Syntax *syntax = statements->items[i];
        switch (syntax->kind) {
        case SYNTAX_LET:
            check_let(checker, syntax, block);
            break;
        case SYNTAX_FOR:
            check_for(checker, syntax, block);
            break;
        case SYNTAX_IF:
            check_if(checker, syntax, block);
            break;
        case SYNTAX_ASSERT:
            check_assert(checker, syntax, block);
            break;
        default:
            check_write(checker, syntax, block);
        }
    }
    check_leave_scope(checker, mark);
}
