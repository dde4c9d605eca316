#include "stm/machine.h"

bool loop_within(const Loop *inner, const Loop *outer) {
    while (inner != NULL && inner != outer) {
        inner = inner->parent;
    }
    return inner != NULL;
}

Source *first_hop(const Source *source) {
    while (source->route != NULL) {
        source = source->route;
    }
    return (Source *)source;
}

Write *write_of(const Phase *phase, const Field *field) {
    VEC_EACH (i, phase->writes) {
        if (phase->writes.items[i]->field == field) {
            return phase->writes.items[i];
        }
    }
    return NULL;
}

bool writes_remotely(const Phase *phase) {
    VEC_EACH (i, phase->writes) {
        if (phase->writes.items[i]->remote) {
            return true;
        }
    }
    return false;
}

bool is_gathered(const Phase *phase, const Expr *expr) {
    VEC_EACH (i, phase->gathered) {
        if (phase->gathered.items[i] == expr) {
            return true;
        }
    }
    return false;
}
