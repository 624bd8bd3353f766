/* Keeping events in a mapped file, which outlasts a crash, and noting the table's reads and writes.
 */
#include "engine/template/tracer.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

ssize_t recorder_read(int file, void *data, size_t size) NAMED("read");
ssize_t recorder_write(int file, const void *data, size_t size) NAMED("write");
ssize_t recorder_pread(int file, void *data, size_t size, off_t at) NAMED("pread");
ssize_t recorder_pread64(int file, void *data, size_t size, off_t at) NAMED("pread64");
ssize_t recorder_pwrite(int file, const void *data, size_t size, off_t at) NAMED("pwrite");
ssize_t recorder_pwrite64(int file, const void *data, size_t size, off_t at) NAMED("pwrite64");
size_t recorder_fread(void *data, size_t size, size_t count, FILE *stream) NAMED("fread");
size_t recorder_fwrite(const void *data, size_t size, size_t count, FILE *stream) NAMED("fwrite");

static Event *events, *unfinished; /* a store is announced before it happens */
static size_t room;
static const char *table_path;

void recorder_open(const char *table)
{
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    int32_t file = openat(AT_FDCWD, EVENTS_FILE, O_RDWR | O_CREAT | O_TRUNC, 0600);
    getrlimit(RLIMIT_FSIZE, &limit);
    room =
        limit.rlim_cur / sizeof(Event) < MOST_EVENTS ? limit.rlim_cur / sizeof(Event) : MOST_EVENTS;
    void *memory =
        ftruncate(file, (off_t)(room * sizeof(Event))) != 0
            ? MAP_FAILED
            : mmap(NULL, room * sizeof(Event), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
    table_path = table;
    events = memory == MAP_FAILED ? NULL : memory;
    if (events)
        events->value = 1;
}

void recorder_make_room(void)
{
    if (events && events->value > room / 2)
        events->value = 1;
}

static uint64_t value_at(uint64_t address, uint32_t size)
{
    uint64_t value = 0;
    for (uint32_t i = size < 8 ? size : 8; i-- > 0;)
        value = value << 8 | ((const uint8_t *)(uintptr_t)address)[i]; /* NOLINT(performance-*) */
    return value;
}

/* The compiler announces the copy of a struct as a store and then a load. */
static bool completes_copy(const Event *event)
{
    return event->kind == EVENT_LOAD && unfinished == &events[events->value - 1] &&
           unfinished->kind == EVENT_STORE && unfinished->size == event->size && event->size > 8;
}

uint32_t recorder_add(Event event)
{
    if (!events)
        return 0;
    if (completes_copy(&event)) {
        unfinished->kind = EVENT_COPY;
        unfinished->source = event.address;
        return 0;
    }
    Event *stored = event.kind == EVENT_LOAD ? NULL : unfinished;
    if (stored) {
        unfinished = NULL;
        stored->value = value_at(stored->address, stored->size);
    }
    if (events->value >= room || (event.kind == EVENT_STEP && !event.value))
        return 0;
    Event *kept = &events[events->value++];
    *kept = event;
    if (event.kind == EVENT_STORE || event.kind == EVENT_COPY)
        unfinished = kept;
    else if (event.kind >= EVENT_LOAD) /* after it is kept, since the address may be junk */
        kept->value = value_at(event.address, event.size);
    return (uint32_t)(kept - events);
}

static bool is_table(int32_t file)
{
    struct stat table, used;
    return events && tracer_is_on() && stat(table_path, &table) == 0 && fstat(file, &used) == 0 &&
           table.st_ino == used.st_ino && table.st_dev == used.st_dev;
}

/* `end` is the offset behind the bytes. A read of any other file only changes memory. */
static void note_transfer(EventKind kind, int32_t file, const void *data, int64_t size, int64_t end,
                          const void *code)
{
    Event event = {kind, (uint32_t)size, .address = (uintptr_t)data,
                   .source = (uint64_t)(end - size)};
    if (size > 0 && is_table(file))
        tracer_note_with_stack(event, code);
    else if (size > 0 && kind == EVENT_READ)
        tracer_note((Event){EVENT_STORE, event.size, .address = event.address}, code);
}

static int64_t position_of(int32_t file)
{
    return tracer_is_on() && is_table(file) ? lseek(file, 0, SEEK_CUR) : 0;
}

ssize_t recorder_read(int file, void *data, size_t size)
{
    static ssize_t (*real)(int, void *, size_t);
    FIND_REAL(real, "read");
    ssize_t done = real(file, data, size);
    note_transfer(EVENT_READ, file, data, done, position_of(file), CALLER);
    return done;
}

ssize_t recorder_write(int file, const void *data, size_t size)
{
    static ssize_t (*real)(int, const void *, size_t);
    FIND_REAL(real, "write");
    nosync_check_write(file, data, size);
    ssize_t done = real(file, data, size);
    note_transfer(EVENT_WRITE, file, data, done, position_of(file), CALLER);
    return done;
}

static ssize_t read_at(int file, void *data, size_t size, off_t at, const void *code)
{
    static ssize_t (*real)(int, void *, size_t, off_t);
    FIND_REAL(real, "pread");
    ssize_t done = real(file, data, size, at);
    note_transfer(EVENT_READ, file, data, done, at + done, code);
    return done;
}

static ssize_t write_at(int file, const void *data, size_t size, off_t at, const void *code)
{
    static ssize_t (*real)(int, const void *, size_t, off_t);
    FIND_REAL(real, "pwrite");
    nosync_check_write(file, data, size);
    ssize_t done = real(file, data, size, at);
    note_transfer(EVENT_WRITE, file, data, done, at + done, code);
    return done;
}

ssize_t recorder_pread(int file, void *data, size_t size, off_t at)
{
    return read_at(file, data, size, at, CALLER);
}

ssize_t recorder_pread64(int file, void *data, size_t size, off_t at)
{
    return read_at(file, data, size, at, CALLER);
}

ssize_t recorder_pwrite(int file, const void *data, size_t size, off_t at)
{
    return write_at(file, data, size, at, CALLER);
}

ssize_t recorder_pwrite64(int file, const void *data, size_t size, off_t at)
{
    return write_at(file, data, size, at, CALLER);
}

size_t recorder_fread(void *data, size_t size, size_t count, FILE *stream)
{
    static size_t (*real)(void *, size_t, size_t, FILE *);
    FIND_REAL(real, "fread");
    size_t done = real(data, size, count, stream);
    if (tracer_is_on())
        note_transfer(EVENT_READ, fileno(stream), data, (int64_t)(size * done), ftello(stream),
                      CALLER);
    return done;
}

size_t recorder_fwrite(const void *data, size_t size, size_t count, FILE *stream)
{
    static size_t (*real)(const void *, size_t, size_t, FILE *);
    FIND_REAL(real, "fwrite");
    size_t done = real(data, size, count, stream);
    if (tracer_is_on())
        note_transfer(EVENT_WRITE, fileno(stream), data, (int64_t)(size * done), ftello(stream),
                      CALLER);
    return done;
}
