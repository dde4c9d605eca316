/* Calls to `extern` functions: dlsym finds them, and libffi calls them by their declared types. */
#include "interp/state.h"

#include "base/limits.h"
#include "value/arith.h"

#include <dlfcn.h>
#include <ffi.h>

typedef union {
    bool truth;
    int64_t whole;
    double real;
    ffi_arg widened; /* libffi returns a bool as this */
} Cell;

void interp_find_externs(const Program *program) {
    VEC_EACH (i, program->externs) {
        const Extern *function = program->externs.items[i];
        if (dlsym(RTLD_DEFAULT, function->name) == NULL) {
            pg_exit(PG_EXIT_FAILURE, 0,
                    "%s:%d: error: no C function `%s` was found; give the file that defines it",
                    program->file, function->line, function->name);
        }
    }
}

static ffi_type *foreign_type(const Type *type) {
    return type == &type_bool  ? &ffi_type_uint8
           : type == &type_int ? &ffi_type_sint64
                               : &ffi_type_double;
}

static Cell cell_of(const Type *type, Value value) {
    return type == &type_bool  ? (Cell){.truth = value.whole != 0}
           : type == &type_int ? (Cell){.whole = value.whole}
                               : (Cell){.real = pg_float_argument(value.real)};
}

Value interp_call(const Extern *function, const Value *arguments, pg_site site) {
    ffi_type *types[MAX_TUPLE_WIDTH];
    Cell cells[MAX_TUPLE_WIDTH];
    void *places[MAX_TUPLE_WIDTH];
    VEC_EACH (i, function->parameters) {
        types[i] = foreign_type(function->parameters.items[i]);
        cells[i] = cell_of(function->parameters.items[i], arguments[i]);
        places[i] = &cells[i];
    }
    ffi_cif interface;
    if (ffi_prep_cif(&interface, FFI_DEFAULT_ABI, (unsigned)function->parameters.count,
                     foreign_type(function->result), types) != FFI_OK) {
        pg_fatal("libffi cannot call `%s`", function->name);
    }
    Cell result = {0};
    ffi_call(&interface, FFI_FN(dlsym(RTLD_DEFAULT, function->name)), &result, places);
    if (function->result != &type_float) {
        return value_whole(function->result == &type_bool ? result.widened != 0 : result.whole);
    }
    Value real = value_real(pg_float_result(result.real, site));
    interp_check();
    return real;
}
