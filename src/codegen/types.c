/* C types for Palgol's, with their descriptors and helper functions, each printed on first use. */
#include "codegen/printers.h"

#include "sema/types.h"

static const Type *represented(const Emitter *emitter, const Type *type) {
    return type == &type_edge && !emitter->program->uses_weights ? &type_vertex : type;
}

static int member_count(const Type *type) {
    return type == &type_edge ? 2 : type->count;
}

static const Type *member_type(const Type *type, int i) {
    if (type == &type_edge) {
        return i == 0 ? &type_vertex : &type_float;
    }
    return type->parts[i];
}

static const char *member_name(Emitter *emitter, const Type *type, int i) {
    if (type == &type_edge) {
        return i == 0 ? "id" : "w";
    }
    return text(emitter, "m%d", i);
}

/* Lists the pieces that `spell` makes of the members. */
typedef const char *MemberSpeller(Emitter *emitter, const Type *type, int i, const void *context);

static const char *join_members(Emitter *emitter, const Type *type, const char *separator,
                                MemberSpeller *spell, const void *context) {
    const char *joined = "";
    for (int i = 0; i < member_count(type); i++) {
        joined = text(emitter, "%s%s%s", joined, i > 0 ? separator : "",
                      spell(emitter, type, i, context));
    }
    return joined;
}

static const char *spell_declaration(Emitter *emitter, const Type *type, int i, const void *none) {
    (void)none;
    return text(emitter, "%s m%d;", c_type(emitter, type->parts[i]), i);
}

static const char *spell_descriptor(Emitter *emitter, const Type *type, int i, const void *none) {
    (void)none;
    return c_descriptor(emitter, type->parts[i]);
}

static const char *spell_offset(Emitter *emitter, const Type *type, int i, const void *name) {
    (void)type;
    return text(emitter, "offsetof(%s, m%d)", (const char *)name, i);
}

static const char *compound_name(Emitter *emitter, const Type *type) {
    const char *stem = type->kind == TYPE_LIST ? "list" : "tuple";
    VEC_EACH (i, emitter->compounds) {
        if (emitter->compounds.items[i] == type) {
            return text(emitter, "%s_%d", stem, i);
        }
    }
    const char *parts = join_members(emitter, type, ", ", spell_descriptor, NULL);
    const char *name = text(emitter, "%s_%d", stem, emitter->compounds.count);
    VEC_PUSH(emitter->arena, emitter->compounds, type);
    const char *layout = "PG_LIST, sizeof(pg_list)";
    const char *offsets = "NULL";
    pg_buffer_printf(&emitter->types, "/* %s */\n", type_name(type));
    if (type->kind == TYPE_TUPLE) {
        pg_buffer_printf(&emitter->types, "typedef struct { %s } %s;\n",
                         join_members(emitter, type, " ", spell_declaration, NULL), name);
        layout = text(emitter, "PG_TUPLE, sizeof(%s)", name);
        offsets = text(emitter, "(const size_t[]){%s}",
                       join_members(emitter, type, ", ", spell_offset, name));
    }
    pg_buffer_printf(&emitter->types,
                     "static const pg_type %s_type = {\n    %s, %s, %d,\n"
                     "    (const pg_type *const[]){%s},\n    %s};\n\n",
                     name, layout, c_bool(type_is_flat(type)), type->count, parts, offsets);
    return name;
}

/* A word for the type in the names of helpers. */
static const char *stem_of(Emitter *emitter, const Type *type) {
    return type->kind < TYPE_TUPLE ? type_name(type) : compound_name(emitter, type);
}

const char *c_type(Emitter *emitter, const Type *type) {
    static const char *const NAMES[] = {"bool",    "pg_vertex", "pg_int", "double",
                                        "pg_edge", NULL,        "pg_list"};
    type = represented(emitter, type);
    return type->kind == TYPE_TUPLE ? compound_name(emitter, type) : NAMES[type->kind];
}

const char *c_descriptor(Emitter *emitter, const Type *type) {
    type = represented(emitter, type);
    return text(emitter, type->kind < TYPE_TUPLE ? "&pg_type_%s" : "&%s_type",
                stem_of(emitter, type));
}

static const char *spell_constant(Emitter *emitter, const Type *type, int i, const void *sign) {
    return c_extreme(emitter, member_type(type, i), *(const int *)sign);
}

/* A sign of 0 gives the default. */
const char *c_extreme(Emitter *emitter, const Type *type, int sign) {
    static const char *const SCALARS[][3] = {
        {"false", "false", "true"},
        {"PG_VERTEX_NEG_INF", "PG_VERTEX_INF", "PG_VERTEX_INF"},
        {"PG_INT_NEG_INF", "0", "PG_INT_INF"},
        {"(-PG_FLOAT_INF)", "0.0", "PG_FLOAT_INF"}};
    type = represented(emitter, type);
    if (type->kind <= TYPE_FLOAT) {
        return SCALARS[type->kind][sign + 1];
    }
    if (type->kind == TYPE_LIST) {
        return "PG_EMPTY_LIST";
    }
    return text(emitter, "((%s){%s})", c_type(emitter, type),
                join_members(emitter, type, ", ", spell_constant, &sign));
}

const char *c_default(Emitter *emitter, const Type *type) {
    return c_extreme(emitter, type, 0);
}

static bool is_new_helper(Emitter *emitter, const char *name) {
    VEC_EACH (i, emitter->helpers) {
        if (strcmp(emitter->helpers.items[i], name) == 0) {
            return false;
        }
    }
    VEC_PUSH(emitter->arena, emitter->helpers, name);
    return true;
}

static const char *comparer(Emitter *emitter, const Type *type);

static const char *spell_order(Emitter *emitter, const Type *type, int i, const void *none) {
    (void)none;
    const Type *member = represented(emitter, member_type(type, i));
    const char *name = member_name(emitter, type, i);
    if (member->kind <= TYPE_FLOAT) {
        return text(emitter, "if (a.%s != b.%s) return a.%s < b.%s ? -1 : 1;", name, name, name,
                    name);
    }
    return text(emitter, "{ int order = %s(a.%s, b.%s); if (order != 0) return order; }",
                comparer(emitter, member), name, name);
}

static const char *comparer(Emitter *emitter, const Type *type) {
    const char *name = text(emitter, "compare_%s", stem_of(emitter, type));
    if (is_new_helper(emitter, name)) {
        const char *c = c_type(emitter, type);
        const char *body =
            type->kind == TYPE_LIST
                ? text(emitter, "return pg_value_compare(%s, &a, &b);", c_descriptor(emitter, type))
                : text(emitter, "%s\n    return 0;",
                       join_members(emitter, type, "\n    ", spell_order, NULL));
        pg_buffer_printf(&emitter->types, "PG_HELPER int %s(%s a, %s b) {\n    %s\n}\n\n", name, c,
                         c, body);
    }
    return name;
}

static const char *chooser(Emitter *emitter, Operator op, const Type *type) {
    const char *name = text(emitter, "%s_%s", op == OP_MIN ? "min" : "max", stem_of(emitter, type));
    if (is_new_helper(emitter, name)) {
        const char *c = c_type(emitter, type);
        const char *better =
            c_compare(emitter, op == OP_MIN ? OP_LESS : OP_GREATER, type, "b", "a");
        pg_buffer_printf(&emitter->types,
                         "PG_HELPER %s %s(%s a, %s b) {\n    return %s ? b : a;\n}\n\n", c, name, c,
                         c, better);
    }
    return name;
}

const char *c_compare(Emitter *emitter, Operator op, const Type *type, const char *a,
                      const char *b) {
    static const char *const SIGNS[] = {"==", "!=", "<", "<=", ">", ">="};
    type = represented(emitter, type);
    if (op == OP_MIN || op == OP_MAX) {
        return text(emitter, "%s(%s, %s)", chooser(emitter, op, type), a, b);
    }
    if (type->kind <= TYPE_FLOAT) {
        return text(emitter, "(%s %s %s)", a, SIGNS[op - OP_EQUAL], b);
    }
    return text(emitter, "(%s(%s, %s) %s 0)", comparer(emitter, type), a, b, SIGNS[op - OP_EQUAL]);
}

static const char *spell_converted(Emitter *emitter, const Type *from, int i, const void *to) {
    return c_convert(emitter, from->parts[i], ((const Type *)to)->parts[i],
                     text(emitter, "value.m%d", i), "site");
}

static const char *converter_body(Emitter *emitter, const Type *from, const Type *to) {
    if (from->kind == TYPE_TUPLE) {
        return text(emitter, "return (%s){%s};", c_type(emitter, to),
                    join_members(emitter, from, ", ", spell_converted, to));
    }
    const char *item =
        text(emitter, "((const %s *)value.items)[i]", c_type(emitter, from->parts[0]));
    return text(emitter,
                "%s *items = pg_arena_take(&pg.scratch, (size_t)value.size * sizeof *items);\n"
                "    for (int64_t i = 0; i < value.size; i++) {\n"
                "        items[i] = %s;\n"
                "    }\n"
                "    return (pg_list){items, value.size};",
                c_type(emitter, to->parts[0]),
                c_convert(emitter, from->parts[0], to->parts[0], item, "site"));
}

const char *c_convert(Emitter *emitter, const Type *from, const Type *to, const char *value,
                      const char *site) {
    if (from == to) {
        return value;
    }
    const char *name = text(emitter, "%s_to_%s", stem_of(emitter, from), stem_of(emitter, to));
    if (to == &type_float) {
        return text(emitter, "pg_%s(%s)", name, value);
    }
    if (to->kind < TYPE_TUPLE) {
        return text(emitter, "pg_%s(%s, %s)", name, value, site);
    }
    if (is_new_helper(emitter, name)) {
        const char *body = converter_body(emitter, from, to);
        pg_buffer_printf(&emitter->types,
                         "PG_HELPER %s %s(%s value, pg_site site) {\n    %s\n}\n\n",
                         c_type(emitter, to), name, c_type(emitter, from), body);
    }
    return text(emitter, "%s(%s, %s)", name, value, site);
}
