/* The work lists that opt/ asked for: telling them of changes, and starting them afresh. */
#include "codegen/printers.h"

static const char *source_frontier(Emitter *emitter, const Source *source) {
    const char *member = source->kind == SOURCE_MEMO ? "stale" : "dirty";
    return text(emitter, "&%s.%s", source_name(emitter, source),
                source->kind == SOURCE_ROUTE ? "moved" : member);
}

static const char *frontier_of(Emitter *emitter, Watcher watcher) {
    if (watcher.fix != NULL) {
        return text(emitter, "&fix_%d.touched", watcher.fix->index);
    }
    return watcher.step != NULL ? text(emitter, "&work_%d.active", watcher.step->index)
                                : source_frontier(emitter, watcher.source);
}

void emit_notify(Emitter *emitter, Watchers watchers, const char *log) {
    VEC_EACH (i, watchers) {
        Watcher watcher = watchers.items[i];
        if (log == NULL) {
            emit_line(emitter, "pg_frontier_fill(%s);", frontier_of(emitter, watcher));
        } else if (watcher.fix != NULL && watcher.fix->monotonic) {
            emit_line(emitter, "fix_%d.differs |= %s.count > 0;", watcher.fix->index, log);
        } else {
            emit_line(emitter, "pg_frontier_add_changes(%s, %s);", frontier_of(emitter, watcher),
                      log);
        }
    }
}

void emit_forgetting(Emitter *emitter, const Phase *phase) {
    VEC_EACH (i, phase->sources) {
        const Source *source = phase->sources.items[i];
        if (source->kind == SOURCE_MIRROR && source->tracked) {
            emit_line(emitter, "pg_mirror_reset(&%s);", source_name(emitter, source));
        } else if (source->tracked || source->watched) {
            emit_line(emitter, "pg_frontier_fill(%s);", source_frontier(emitter, source));
        }
    }
    if (has_work_list(phase)) {
        emit_line(emitter, "pg_step_reset(&work_%d);", phase->index);
    }
}
