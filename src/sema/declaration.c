/* What a program declares, and the fields that it declares by writing them. All of these are known
 * before any item is checked, so a step may read a field that only a later step writes. */
#include "sema/checker.h"

#include "base/limits.h"

static const Type *named_type(Checker *checker, const Syntax *name) {
    const Type *const types[] = {&type_bool, &type_int, &type_float, &type_vertex, &type_edge};
    Nearest nearest = {.sought = name->symbol->text};
    for (size_t i = 0; i < sizeof types / sizeof types[0]; i++) {
        if (strcmp(name->symbol->text, type_name(types[i])) == 0) {
            return types[i];
        }
        nearest_offer(&nearest, type_name(types[i]));
    }
    return check_unknown(checker, name, "is no type", &nearest,
                         "write bool, int, float, vertex, edge, (type, ...) or [type]")
        ->type;
}

static const Type *declared_type(Checker *checker, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_NAME) {
        return named_type(checker, syntax);
    }
    const Type *parts[MAX_TUPLE_WIDTH];
    VEC_EACH (i, syntax->parts) {
        parts[i] = declared_type(checker, syntax->parts.items[i]);
    }
    TypeKind kind = syntax->kind == SYNTAX_LIST ? TYPE_LIST : TYPE_TUPLE;
    return check_type_limits(checker, type_compound(kind, syntax->parts.count, parts), syntax->at);
}

static void refuse_repeat(Checker *checker, const Syntax *name, int line) {
    check_error(checker, name->at, "`%s` is already declared on line %d; remove or rename one",
                name->symbol->text, line);
}

static void declare_param(Checker *checker, const Syntax *syntax) {
    const Syntax *name = syntax->parts.items[0];
    Meaning *meaning = check_meaning(checker, name->symbol);
    if (meaning->binding.global != NULL) {
        refuse_repeat(checker, name, meaning->binding.global->line);
        return;
    }
    const Syntax *type = syntax->parts.items[1];
    const Syntax *constant = syntax->parts.items[2];
    Global *param =
        check_new_global(checker, name->symbol->text,
                         type != NULL ? declared_type(checker, type) : NULL, name->at.line);
    param->is_param = true;
    if (constant != NULL) {
        param->fallback = check_constant(checker, constant, &param->type);
    }
    /* An empty list says nothing of its items. */
    meaning->is_untyped_param =
        type == NULL && (constant == NULL || type_mentions(param->type, &type_unknown));
    if (meaning->is_untyped_param) {
        check_infer(checker, name->symbol, constant != NULL ? param->type : &type_unknown,
                    param->line);
        param->type = checker->inferred[name->symbol->index].type;
    }
    check_note_observed(checker, param->type);
    meaning->binding.global = param;
    meaning->declared = name->at;
    VEC_PUSH(checker->arena, checker->params, name->symbol);
}

static Field *add_field(Checker *checker, const char *name, const Type *type) {
    Field *field = NEW(checker->arena, Field);
    *field = (Field){name, type, checker->program->fields.count, .is_input = false};
    VEC_PUSH(checker->arena, checker->program->fields, field);
    return field;
}

static void declare_edge_lists(Checker *checker) {
    static const char *const NAMES[] = {
        [FIELD_NBR] = "Nbr", [FIELD_IN] = "In", [FIELD_OUT] = "Out"};
    for (int list = 0; list < EDGE_LIST_FIELDS; list++) {
        Field *field = add_field(checker, NAMES[list], type_list(&type_edge));
        VEC_EACH (i, checker->tree->symbols) {
            if (strcmp(checker->tree->symbols.items[i]->text, field->name) == 0) {
                checker->meanings[i].field = field;
            }
        }
    }
}

static bool is_reserved(const Syntax *name) {
    return syntax_is_field(name, "V") || syntax_is_field(name, "Id");
}

static void declare_input(Checker *checker, const Syntax *syntax) {
    const Syntax *name = syntax->parts.items[0];
    Meaning *meaning = check_meaning(checker, name->symbol);
    if (meaning->field != NULL && meaning->field->is_input) {
        refuse_repeat(checker, name, meaning->declared.line);
        return;
    }
    if (meaning->field != NULL || is_reserved(name)) {
        check_error(checker, name->at, "`%s` comes from the graph; give the input another name",
                    name->symbol->text);
        return;
    }
    Field *field =
        add_field(checker, name->symbol->text, declared_type(checker, syntax->parts.items[1]));
    field->is_input = true;
    check_note_observed(checker, field->type);
    if (syntax->parts.items[2] != NULL) {
        field->fallback = check_constant(checker, syntax->parts.items[2], &field->type);
    }
    meaning->field = field;
    meaning->declared = name->at;
}

static const Type *extern_type(Checker *checker, const Syntax *syntax) {
    const Type *type = declared_type(checker, syntax);
    if (type != &type_bool && !type_is_number(type)) {
        return check_error(checker, syntax->at,
                           "C cannot take or return %s; pass bool, int, float or vertex",
                           type_name(type))
            ->type;
    }
    return type;
}

static void declare_extern(Checker *checker, const Syntax *syntax) {
    const Syntax *name = syntax->parts.items[0];
    const char *text = name->symbol->text;
    Meaning *meaning = check_meaning(checker, name->symbol);
    if (meaning->function != NULL) {
        refuse_repeat(checker, name, meaning->function->line);
        return;
    }
    if (strcmp(text, "main") == 0 || strncmp(text, "pg_", 3) == 0) {
        check_error(
            checker, name->at,
            "`main` and names that start with `pg_` belong to the job; rename the function");
    }
    Extern *function = NEW(checker->arena, Extern);
    *function = (Extern){text, checker->program->externs.count, .line = name->at.line};
    for (int i = 1; i < syntax->parts.count; i++) {
        const Type *type = extern_type(checker, syntax->parts.items[i]);
        const Type *in_c = type == &type_vertex ? &type_int : type;
        if (i + 1 < syntax->parts.count) {
            VEC_PUSH(checker->arena, function->parameters, in_c);
        } else {
            function->result = in_c;
            meaning->returns_vertex = type == &type_vertex;
        }
    }
    meaning->function = function;
    VEC_PUSH(checker->arena, checker->program->externs, function);
}

static void declare_written(Checker *checker, const Syntax *name) {
    Meaning *meaning = check_meaning(checker, name->symbol);
    if (meaning->field == NULL) {
        meaning->field =
            add_field(checker, name->symbol->text, checker->inferred[name->symbol->index].type);
        meaning->declared = name->at;
    }
    if (!meaning->field->is_written) {
        meaning->field->is_written = true;
        VEC_PUSH(checker->arena, checker->program->outputs, meaning->field);
    }
}

/* Also makes them the outputs, in the order of their first writes. */
static void declare_all_written(Checker *checker, const Syntaxes *lines) {
    VEC_EACH (i, *lines) {
        const Syntax *line = lines->items[i];
        bool writes = line->kind == SYNTAX_LOCAL || line->kind == SYNTAX_REMOTE;
        if (writes && !is_reserved(line->parts.items[0])) {
            declare_written(checker, line->parts.items[0]);
        }
        declare_all_written(checker, &line->body);
        declare_all_written(checker, &line->otherwise);
    }
}

void check_declarations(Checker *checker) {
    declare_edge_lists(checker);
    VEC_EACH (i, checker->tree->declarations) {
        const Syntax *syntax = checker->tree->declarations.items[i];
        if (syntax->kind == SYNTAX_PARAM) {
            declare_param(checker, syntax);
        } else if (syntax->kind == SYNTAX_INPUT) {
            declare_input(checker, syntax);
        } else if (syntax->kind == SYNTAX_EXTERN) {
            declare_extern(checker, syntax);
        }
    }
    declare_all_written(checker, &checker->tree->items);
}

static void add_output(Checker *checker, const Syntax *name) {
    Meaning *meaning = check_meaning(checker, name->symbol);
    if (meaning->is_output) {
        check_error(checker, name->at, "`%s` is already an output; name it once",
                    name->symbol->text);
        return;
    }
    meaning->is_output = true;
    if (syntax_is_field(name, "Id")) {
        check_error(checker, name->at, "the id is always the first column; leave `Id` out");
    } else if (name->kind == SYNTAX_FIELD) {
        const Field *field = check_field(checker, name);
        if (field != NULL) {
            VEC_PUSH(checker->arena, checker->program->outputs, field);
        }
    } else if (meaning->binding.global != NULL) {
        meaning->binding.global->is_output = true;
        check_note_observed(checker, meaning->binding.global->type);
    } else {
        Nearest nearest = check_nearest(checker, name->symbol);
        check_unknown(checker, name, "is no whole-graph value", &nearest,
                      "define it with a `let` outside any step");
    }
}

void check_outputs(Checker *checker) {
    bool declared = false;
    VEC_EACH (i, checker->tree->declarations) {
        const Syntax *syntax = checker->tree->declarations.items[i];
        if (syntax->kind != SYNTAX_OUTPUT) {
            continue;
        }
        checker->program->outputs.count = declared ? checker->program->outputs.count : 0;
        declared = true;
        VEC_EACH (j, syntax->parts) {
            add_output(checker, syntax->parts.items[j]);
        }
    }
    VEC_EACH (i, checker->program->outputs) {
        check_note_observed(checker, checker->program->outputs.items[i]->type);
    }
}
