/* Mirrors, routes and answers: the object of each, and the function that fills its channel. */
#include "codegen/printers.h"

#include "sema/types.h"
#include "stm/walk.h"

static void declare_mirror(Emitter *emitter, const Source *mirror) {
    const bool *on = emitter->machine->options.on;
    emit_line(emitter,
              "static pg_mirror %s = {\n.channel = %d, .type = %s, .per_edge = %u,\n"
              ".tracked = %s, .changes_only = %s, .watched = %s,\n};",
              source_name(emitter, mirror), 2 * mirror->index,
              c_descriptor(emitter, mirror->value->type), on[OPT_COMBINE] ? 0 : mirror->directions,
              c_bool(mirror->tracked), c_bool(mirror->tracked && on[OPT_CHANGES]),
              c_bool(mirror->watched));
}

static void declare_route(Emitter *emitter, const Source *route) {
    const char *link =
        route->tracked ? text(emitter, "&%s", column_name(emitter, route->key->field)) : "NULL";
    emit_line(emitter,
              "static pg_route %s = {.channel = %d, .combines = %s, .forwarded = %s, .link = %s};",
              source_name(emitter, route), 2 * route->index,
              c_bool(emitter->machine->options.on[OPT_COMBINE]), c_bool(route->is_forwarded), link);
}

static void declare_answer(Emitter *emitter, const Source *answer) {
    bool wakes = answer->tracked && answer->phase->inactivates;
    emit_line(emitter,
              "static pg_answer %s = {\n"
              ".channel = %d, .type = %s, .route = &%s, .first_hop = &%s,\n"
              ".copied = %s, .readers = %s,\n};",
              source_name(emitter, answer), 2 * answer->index,
              c_descriptor(emitter, answer->value->type), source_name(emitter, answer->route),
              source_name(emitter, first_hop(answer)),
              answer->copies_own ? text(emitter, "&%s", column_name(emitter, answer->value->field))
                                 : "NULL",
              wakes ? text(emitter, "&work_%d.active", answer->phase->index) : "NULL");
}

void declare_source(Emitter *emitter, const Source *source) {
    static void (*const DECLARE[])(Emitter *,
                                   const Source *) = {[SOURCE_MIRROR] = declare_mirror,
                                                      [SOURCE_ROUTE] = declare_route,
                                                      [SOURCE_ANSWER] = declare_answer,
                                                      [SOURCE_AGGREGATE] = declare_aggregate,
                                                      [SOURCE_MEMO] = declare_memo};
    emit_comment(emitter, source->label);
    DECLARE[source->kind](emitter, source);
}

/* A change below the tolerance is not stored, so it is held back until more is added to it. */
static void emit_tracking(Emitter *emitter, const Source *mirror) {
    const Type *type = mirror->value->type;
    const char *differs = c_compare(emitter, OP_UNEQUAL, type, "value", "values[u]");
    if (type == &type_float) {
        emit_line(emitter, "value = pg_hold_back(values[u], value, tolerance);");
    } else if (!type_is_flat(type)) {
        emit_line(emitter, "if (!%s) continue;\npg_value_keep(%s, &value, &%s.store.heap);",
                  differs, c_descriptor(emitter, type), source_name(emitter, mirror));
        differs = "true";
    }
    emit_line(emitter,
              "if (!pg_changes_full(&log)) ((%s *)log.values)[log.count] = values[u];\n"
              "pg_changes_note(&log, u, %s);",
              c_type(emitter, type), differs);
}

static void emit_mirror_values(Emitter *emitter, const Source *mirror, const char *head,
                               bool tracks) {
    emit_line(emitter, "%s {", head);
    emit_line(emitter, "%s value = %s;", c_type(emitter, mirror->value->type),
              emit_bare(emitter, mirror->value));
    if (expr_may_fault(mirror->value)) {
        emit_line(emitter, "if (pg_failed()) pg_mirror_defer(&%s, u);",
                  source_name(emitter, mirror));
    }
    if (tracks) {
        emit_tracking(emitter, mirror);
    }
    emit_line(emitter, "values[u] = value;\n}");
}

static void emit_tracked_values(Emitter *emitter, const Source *mirror) {
    const char *name = source_name(emitter, mirror);
    const Type *type = mirror->value->type;
    emit_line(emitter, "pg_changes log = %s.changes;", name);
    if (type == &type_float) {
        emit_line(emitter, "const double tolerance = %s.warm ? pg.settings.tolerance : 0;", name);
    }
    if (type_is_flat(type)) {
        emit_line(emitter,
                  "if (run.items == NULL%s) {\nPG_EACH_BLOCK(block, 0, run.count) "
                  "{\npg_changes_save(log, values, block);",
                  type == &type_float ? " && tolerance == 0" : "");
        emit_mirror_values(emitter, mirror, "for (pg_slot u = block.from; u < block.to; u++)",
                           false);
        emit_line(emitter, "log = pg_changes_find(log, values, block);\n}\n} else {");
    } else {
        emit_line(emitter, "if (%s.borrows) {", name);
        emit_mirror_values(emitter, mirror, "PG_EACH(u, run)", false);
        emit_line(emitter, "} else {");
    }
    emit_mirror_values(emitter, mirror, "PG_EACH(u, run)", true);
    emit_line(emitter, "}\n%s.changes = log;", name);
}

static void emit_mirror(Emitter *emitter, const Source *mirror) {
    const char *name = source_name(emitter, mirror);
    const Type *type = mirror->value->type;
    const char *c = c_type(emitter, type);
    emit_constant(emitter, type, "rest",
                  mirror->rest != NULL ? emit_expr(emitter, mirror->rest)
                                       : c_default(emitter, type));
    emit_line(emitter,
              "const pg_slots run = pg_mirror_begin(&%s, &rest);\n%s *const values = %s.values;",
              name, c, name);
    if (mirror->tracked) {
        emit_tracked_values(emitter, mirror);
    } else {
        emit_mirror_values(emitter, mirror, "for (pg_slot u = 0; u < run.count; u++)", false);
    }
    emit_line(emitter, "pg_mirror_send(&%s);", name);
}

/* Faults are dropped: the step meets them again, if they are real. */
static void emit_requests(Emitter *emitter, const Source *route) {
    const char *name = source_name(emitter, route);
    emit_line(emitter, "if (!pg_route_begin(&%s)) return;", name);
    const char *rewind = block_allocates(route->requests) ? emit_scratch_mark(emitter) : NULL;
    emit_line(emitter,
              route->vertex != NULL ? "const pg_slots run = PG_ALL_OWN;\nPG_EACH(u, run) {" : "{");
    if (route->running_only && emitter->program->has_stop) {
        emit_line(emitter, "if (((const bool *)pal_stopped.data)[u]) continue;");
    }
    emit_block(emitter, route->requests);
    if (emitter->program->externs.count > 0) {
        emit_line(emitter, "pg_fault_take();");
    }
    if (rewind != NULL) {
        emit_line(emitter, "%s", rewind);
    }
    emit_line(emitter, "}\npg_fault_take();\npg_route_send(&%s);", name);
}

static void emit_forwarding(Emitter *emitter, const Source *route) {
    const char *name = source_name(emitter, route);
    const char *from = source_name(emitter, route->route);
    emit_line(emitter,
              "pg_forward_begin(&%s, &%s);\nfor (int rank = 0; rank < pg.ranks; rank++) {\n"
              "size_t count;\nconst pg_arrival *arrivals = pg_route_arrivals(&%s, rank, &count);\n"
              "for (size_t i = 0; i < count; i++) {\nconst pg_slot u = arrivals[i].at;",
              name, from, from);
    emit_line(emitter, "pg_forward(&%s, rank, arrivals[i].key, %s);\n}\n}\npg_forward_send(&%s);",
              name, emit_bare(emitter, route->value), name);
}

static void emit_replies(Emitter *emitter, const Source *answer) {
    const char *name = source_name(emitter, answer);
    const Type *type = answer->value->type;
    emit_line(emitter,
              "pg_answer_begin(&%s);\nfor (int rank = 0; rank < pg.ranks; rank++) {\n"
              "const pg_reply reply = pg_reply_begin(&%s, rank);\n"
              "for (size_t i = 0; i < reply.count; i++) {\nconst pg_slot u = reply.arrivals[i].at;",
              name, name);
    emit_constant(emitter, type, "value", emit_expr(emitter, answer->value));
    if (expr_may_fault(answer->value)) {
        emit_line(emitter, "if (pg_failed()) pg_reply_defer(&%s, reply.arrivals[i].key);", name);
    }
    if (type_is_flat(type)) {
        emit_line(emitter, "pg_buffer_put(reply.out, &value, sizeof value);");
    } else {
        emit_line(emitter, "pg_value_pack(%s, &value, reply.out);", c_descriptor(emitter, type));
    }
    emit_line(emitter, "}\npg_reply_end(&%s, rank);\n}", name);
}

static void emit_answer_lookup(Emitter *emitter, const Source *answer) {
    const char *name = source_name(emitter, answer);
    const Type *type = answer->value->type;
    begin_function(emitter, "PG_HELPER %s %s_for(pg_vertex key, pg_site site)",
                   c_type(emitter, type), name);
    if (answer->copies_own) {
        const char *route = source_name(emitter, answer->route);
        emit_line(emitter,
                  "const uint32_t place = pg_table_offset(&%s.table, key);\n"
                  "if (PG_LIKELY(place < %s.table.window)) return ((const %s *)%s.values)[place];",
                  route, route, c_type(emitter, type), name);
    } else if (answer->route->route == NULL) {
        emit_line(emitter, "const pg_slot u = pg_slot_of(key);\nif (pg_is_own(&pg.graph, u)) {");
        emitter->site = "site";
        emit_line(emitter, "return %s;\n}", emit_bare(emitter, answer->value));
        emitter->site = NULL;
    }
    emit_line(emitter, "if (!pg_vertex_check(key, PG_FAULT_READ_INF, site)) return %s;",
              c_default(emitter, type));
    emit_line(emitter, "return ((const %s *)%s.values)[pg_answer_place(&%s, &%s, key, site)];",
              c_type(emitter, type), name, name, source_name(emitter, first_hop(answer)));
    end_function(emitter);
}

void emit_source_functions(Emitter *emitter, const Source *source) {
    set_running(emitter, source->phase, source->vertex);
    if (source->kind == SOURCE_MEMO) {
        emit_memo_update(emitter, source);
        return;
    }
    if (source->kind == SOURCE_AGGREGATE) {
        emit_aggregate_functions(emitter, source);
        return;
    }
    emit_comment(emitter, source->label);
    begin_function(emitter, "static void %s_send(void)", source_name(emitter, source));
    if (source->kind == SOURCE_MIRROR) {
        emit_mirror(emitter, source);
    } else if (source->kind == SOURCE_ANSWER) {
        emit_replies(emitter, source);
    } else {
        (source->route != NULL ? emit_forwarding : emit_requests)(emitter, source);
    }
    end_function(emitter);
    if (source->kind == SOURCE_ANSWER) {
        emit_answer_lookup(emitter, source);
    }
}

static const char *module_of(const Source *source) {
    static const char *const MODULES[] = {[SOURCE_MIRROR] = "mirror",
                                          [SOURCE_ROUTE] = "route",
                                          [SOURCE_ANSWER] = "answer",
                                          [SOURCE_AGGREGATE] = "aggregate",
                                          [SOURCE_MEMO] = NULL};
    return MODULES[source->kind];
}

void emit_receive(Emitter *emitter, const Source *source) {
    const char *name = source_name(emitter, source);
    bool is_forward = source->kind == SOURCE_ROUTE && source->route != NULL;
    if (source->kind == SOURCE_AGGREGATE) {
        emit_line(emitter, "%s_receive();", name);
    } else {
        emit_line(emitter, "pg_%s_receive(&%s);", is_forward ? "forward" : module_of(source), name);
    }
}

void emit_source_release(Emitter *emitter, const Source *source) {
    if (module_of(source) != NULL) {
        emit_line(emitter, "pg_%s_free(&%s);", module_of(source), source_name(emitter, source));
    }
}
