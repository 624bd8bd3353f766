/* Linked ahead of libdb's io/sys.c, so that any call that changes a file can be made to fail. */
#include "io/files.h"
#include "support.h"

#include <errno.h>
#include <unistd.h>

static struct {
    bool armed, struck;
    FaultKind kind;
    uint64_t calls_left;
} fault;

static _Thread_local struct {
    int32_t fd;
    char letter;
} calls[256];
static _Thread_local size_t call_count; /* the builder syncs on a second thread */

void arm_fault(FaultKind kind, uint64_t calls_before)
{
    fault.armed = true;
    fault.struck = false;
    fault.kind = kind;
    fault.calls_left = calls_before;
}

bool disarm_fault(void)
{
    fault.armed = false;
    return fault.struck;
}

const char *recent_calls(int32_t fd)
{
    static char letters[BPT_COUNT(calls) + 1];
    for (size_t i = 0; i < call_count; i++)
        letters[i] = (char)(calls[i].letter - (calls[i].fd == fd ? 'a' - 'A' : 0));
    letters[call_count] = '\0';
    call_count = 0;
    return letters;
}

static bool fails(int32_t fd, char letter)
{
    if (letter && call_count < BPT_COUNT(calls)) {
        calls[call_count].fd = fd;
        calls[call_count++].letter = letter;
    }
    if (!fault.armed || (!fault.struck && fault.calls_left-- > 0))
        return false;
    bool first = !fault.struck;
    fault.struck = true;
    errno = ENOSPC;
    return first || fault.kind >= FAULT_KILL || (fault.kind == FAULT_DISK_FULL && letter == 'w');
}

int64_t bpt_sys_write(int32_t fd, const uint8_t *data, size_t size, uint64_t offset)
{
    bool first = !fault.struck;
    if (!fails(fd, 'w'))
        return pwrite(fd, data, size, (off_t)offset);
    bool tears =
        first && size > 2 && (fault.kind == FAULT_DISK_FULL || fault.kind == FAULT_KILL_TORN);
    return tears ? pwrite(fd, data, size * 2 / 5, (off_t)offset) : -1;
}

int32_t bpt_sys_resize(int32_t fd, uint64_t size)
{
    return fails(fd, 0) ? -1 : ftruncate(fd, (off_t)size);
}

int32_t bpt_sys_sync(int32_t fd)
{
    return fails(fd, 's') ? -1 : 0;
}

int32_t bpt_sys_rename(const char *from, const char *to)
{
    return fails(-1, 0) ? -1 : rename(from, to);
}

int32_t bpt_sys_link(const char *from, const char *to)
{
    return fails(-1, 0) ? -1 : link(from, to);
}

int32_t bpt_sys_unlink(const char *path)
{
    return fails(-1, 0) ? -1 : unlink(path);
}
