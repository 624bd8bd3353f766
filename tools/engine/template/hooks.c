/*
 * With -fsanitize=thread a compiler announces each call, load and store. These functions take the
 * place of that sanitizer's library, and of the C library's copying, and only record what happens.
 */
#include "engine/template/tracer.h"

#include <dlfcn.h>
#include <string.h>

#define HOOK(result, name, parameters)                                                             \
    result hook_##name parameters NAMED("__tsan_" #name);                                          \
    result hook_##name parameters
#define STAND_IN(result, name, parameters)                                                         \
    result stand_in_##name parameters NAMED(#name);                                                \
    result stand_in_##name parameters

static void note(EventKind kind, const volatile void *address, size_t size, const void *source,
                 const void *code)
{
    if (size > 0 && tracer_is_on())
        tracer_note((Event){kind, (uint32_t)size, 0, 0, (uintptr_t)address, (uintptr_t)source, 0},
                    code);
}

/* clang-format off */
#define ACCESSES(prefix, size)                                                                     \
    HOOK(void, prefix##read##size, (void *at)) { note(EVENT_LOAD, at, size, NULL, CALLER); }       \
    HOOK(void, prefix##write##size, (void *at)) { note(EVENT_STORE, at, size, NULL, CALLER); }

#define ATOMIC_CHANGE(bits, name, builtin)                                                         \
    HOOK(uint##bits##_t, atomic##bits##_##name, (uint##bits##_t *at, uint##bits##_t value))        \
    { return builtin(at, value, __ATOMIC_SEQ_CST); }

#define ATOMIC_SWAP(bits, name)                                                                    \
    HOOK(int, atomic##bits##_compare_exchange_##name,                                              \
         (uint##bits##_t *at, uint##bits##_t *old, uint##bits##_t value))                          \
    { return __atomic_compare_exchange_n(at, old, value, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST); }

#define ATOMICS(bits)                                                                              \
    HOOK(uint##bits##_t, atomic##bits##_load, (uint##bits##_t *at))                                \
    { return __atomic_load_n(at, __ATOMIC_SEQ_CST); }                                              \
    HOOK(uint##bits##_t, atomic##bits##_compare_exchange_val,                                      \
         (uint##bits##_t *at, uint##bits##_t old, uint##bits##_t value))                           \
    { return __sync_val_compare_and_swap(at, old, value); }                                        \
    ATOMIC_CHANGE(bits, store, __atomic_exchange_n)                                                \
    ATOMIC_CHANGE(bits, exchange, __atomic_exchange_n)                                             \
    ATOMIC_CHANGE(bits, fetch_add, __atomic_fetch_add)                                             \
    ATOMIC_CHANGE(bits, fetch_sub, __atomic_fetch_sub)                                             \
    ATOMIC_CHANGE(bits, fetch_and, __atomic_fetch_and)                                             \
    ATOMIC_CHANGE(bits, fetch_or, __atomic_fetch_or)                                               \
    ATOMIC_SWAP(bits, strong)                                                                      \
    ATOMIC_SWAP(bits, weak)

ACCESSES(, 1) ACCESSES(, 2) ACCESSES(, 4) ACCESSES(, 8) ACCESSES(, 16)
ACCESSES(unaligned_, 2) ACCESSES(unaligned_, 4) ACCESSES(unaligned_, 8) ACCESSES(unaligned_, 16)
ATOMICS(8) ATOMICS(16) ATOMICS(32) ATOMICS(64)

HOOK(void, read_range, (void *at, size_t size)) { note(EVENT_LOAD, at, size, NULL, CALLER); }
HOOK(void, write_range, (void *at, size_t size)) { note(EVENT_STORE, at, size, NULL, CALLER); }
HOOK(void, atomic_thread_fence, (void)) { __atomic_thread_fence(__ATOMIC_SEQ_CST); }
HOOK(void, init, (void)) {}
HOOK(void, vptr_update, (void)) {}
HOOK(void, vptr_read, (void)) {}
HOOK(void, func_exit, (void)) { tracer_pop(); }
/* clang-format on */

/* The caller's variables lie between this frame and its own, unless the machine has them above. */
HOOK(void, func_entry, (void *site))
{
    uintptr_t *own = __builtin_frame_address(0), low = (uintptr_t)(own + 2);
    Event frame = {EVENT_CALL, *own > low ? (uint32_t)(*own - low) : 0, .address = low};
    tracer_push(frame, CALLER, site);
}

static void *copy(void *to, const void *from, size_t size, const void *code)
{
    static void *(*real)(void *, const void *, size_t);
    FIND_REAL(real, "memmove");
    note(EVENT_COPY, to, size, from, code);
    return real(to, from, size);
}

static void *fill(void *to, int byte, size_t size, const void *code)
{
    static void *(*real)(void *, int, size_t);
    FIND_REAL(real, "memset");
    if (code)
        note(EVENT_STORE, to, size, NULL, code);
    return real(to, byte, size);
}

/* Looking the real one up may itself ask for memory, and can do without. */
static void *allocate(size_t size, bool clears, const void *code)
{
    static void *(*real)(size_t);
    static bool is_looking;
    if (!real && !is_looking) {
        is_looking = true;
        FIND_REAL(real, "malloc");
    }
    void *memory = real ? real(size) : NULL;
    if (memory && tracer_is_on())
        tracer_note((Event){EVENT_ALLOCATE, (uint32_t)size, 0, 0, (uintptr_t)memory, 0, clears},
                    code);
    return memory && clears ? fill(memory, 0, size, NULL) : memory;
}

/* clang-format off */
#define BOTH(name, parameters, body) HOOK(void *, name, parameters) body STAND_IN(void *, name, parameters) body
BOTH(memcpy, (void *to, const void *from, size_t size), { return copy(to, from, size, CALLER); })
BOTH(memmove, (void *to, const void *from, size_t size), { return copy(to, from, size, CALLER); })
BOTH(memset, (void *to, int byte, size_t size), { return fill(to, byte, size, CALLER); })
STAND_IN(void *, malloc, (size_t size)) { return allocate(size, false, CALLER); }
/* clang-format on */

STAND_IN(void *, calloc, (size_t count, size_t size))
{
    return size && count > SIZE_MAX / size ? NULL : allocate(count * size, true, CALLER);
}

STAND_IN(char *, strcpy, (char *to, const char *from))
{
    return copy(to, from, strlen(from) + 1, CALLER);
}

STAND_IN(char *, strncpy, (char *to, const char *from, size_t size))
{
    size_t length = strnlen(from, size);
    copy(to, from, length, CALLER);
    fill(to + length, 0, size - length, CALLER);
    return to;
}
