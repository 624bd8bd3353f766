/*
 * Linux's io_uring takes many reads at once. It is asked only for what the kernel has in its cache,
 * and whatever it leaves undone, for any reason, is read in the usual way.
 */
#include "io/gather.h"

#include "bpt/bytes.h"
#include "io/journal.h"

#if defined(__linux__) && __has_include(<linux/io_uring.h>)
#include <linux/io_uring.h>
#endif

#ifdef IORING_FEAT_RW_CUR_POS /* it came with the plain read, in Linux 5.6 */
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef struct bpt_ring {
    int32_t fd;
    struct io_uring_params layout;
    uint8_t *queues; /* of requests and of results, in one mapping */
    struct io_uring_sqe *requests;
} Ring;

static size_t queues_size(const struct io_uring_params *layout)
{
    return bpt_max(layout->sq_off.array + layout->sq_entries * sizeof(uint32_t),
                   layout->cq_off.cqes + layout->cq_entries * sizeof(struct io_uring_cqe));
}

static size_t requests_size(const struct io_uring_params *layout)
{
    return layout->sq_entries * sizeof(struct io_uring_sqe);
}

static void *map_part(int32_t fd, size_t size, off_t part)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, part);
    return memory == MAP_FAILED ? NULL : memory;
}

void bpt_gatherer_free(bpt_gatherer *gatherer)
{
    Ring *ring = gatherer->ring;
    if (!ring)
        return;
    if (ring->queues)
        munmap(ring->queues, queues_size(&ring->layout));
    if (ring->requests)
        munmap(ring->requests, requests_size(&ring->layout));
    if (ring->fd >= 0)
        close(ring->fd);
    free(ring);
    gatherer->ring = NULL;
}

/* Containers often forbid it. */
static void ask_for_ring(bpt_gatherer *gatherer)
{
    Ring *ring = gatherer->ring = calloc(1, sizeof *ring);
    gatherer->has_asked = true;
    if (!ring)
        return;
    ring->fd = (int32_t)syscall(SYS_io_uring_setup, BPT_GATHER_MOST, &ring->layout);
    if (ring->fd >= 0 && ring->layout.features & IORING_FEAT_RW_CUR_POS) {
        ring->queues = map_part(ring->fd, queues_size(&ring->layout), IORING_OFF_SQ_RING);
        ring->requests = map_part(ring->fd, requests_size(&ring->layout), IORING_OFF_SQES);
    }
    if (!ring->queues || !ring->requests)
        bpt_gatherer_free(gatherer);
}

/* A word that the kernel reads or writes too. */
static _Atomic uint32_t *shared_word(const Ring *ring, uint32_t at)
{
    return (void *)(ring->queues + at);
}

static void add_request(Ring *ring, const struct io_uring_sqe *request)
{
    const struct io_uring_params *layout = &ring->layout;
    _Atomic uint32_t *tail = shared_word(ring, layout->sq_off.tail);
    uint32_t next = atomic_load_explicit(tail, memory_order_relaxed),
             place = next % layout->sq_entries;
    ring->requests[place] = *request;
    atomic_store_explicit(shared_word(ring, layout->sq_off.array) + place, place,
                          memory_order_relaxed);
    atomic_store_explicit(tail, next + 1, memory_order_release);
}

static int64_t enter(const Ring *ring, size_t submitted, size_t awaited)
{
    return syscall(SYS_io_uring_enter, ring->fd, submitted, awaited, IORING_ENTER_GETEVENTS, NULL,
                   (size_t)0);
}

/* It must wait, since the kernel may write to a request's buffer until its result is in. */
static void take_result(Ring *ring, int32_t *results)
{
    const struct io_uring_params *layout = &ring->layout;
    const struct io_uring_cqe *queue = (void *)(ring->queues + layout->cq_off.cqes);
    _Atomic uint32_t *head = shared_word(ring, layout->cq_off.head),
                     *tail = shared_word(ring, layout->cq_off.tail);
    uint32_t next = atomic_load_explicit(head, memory_order_relaxed);
    while (atomic_load_explicit(tail, memory_order_acquire) == next)
        enter(ring, 0, 1);
    results[queue[next % layout->cq_entries].user_data] = queue[next % layout->cq_entries].res;
    atomic_store_explicit(head, next + 1, memory_order_release);
}

/* Sets the result of each read that it tries: how many bytes came, or minus an error number. */
static void read_cached(bpt_gatherer *gatherer, const bpt_gathering *wanted, int32_t *results)
{
    if (!gatherer->has_asked)
        ask_for_ring(gatherer);
    if (!gatherer->ring)
        return;
    for (size_t i = 0; i < wanted->count; i++)
        add_request(gatherer->ring,
                    &(struct io_uring_sqe){.opcode = IORING_OP_READ,
                                           .fd = wanted->file->fd,
                                           .off = wanted->offsets[i],
                                           .addr = (uintptr_t)(wanted->out + i * wanted->size),
                                           .len = wanted->size,
                                           .rw_flags = RWF_NOWAIT,
                                           .user_data = i});
    int64_t taken = enter(gatherer->ring, wanted->count, wanted->count);
    for (int64_t i = 0; i < taken; i++)
        take_result(gatherer->ring, results);
    /* Requests are left in its queue, or the file system cannot say what is in the cache. */
    if (taken != (int64_t)wanted->count || results[0] == -EOPNOTSUPP)
        bpt_gatherer_free(gatherer);
}
#else
void bpt_gatherer_free(bpt_gatherer *gatherer)
{
    (void)gatherer;
}

static void read_cached(bpt_gatherer *gatherer, const bpt_gathering *wanted, const int32_t *results)
{
    (void)gatherer, (void)wanted, (void)results;
}
#endif

void bpt_gather(bpt_gatherer *gatherer, const bpt_gathering *wanted)
{
    int32_t results[BPT_GATHER_MOST] = {0};
    bpt_file *file = wanted->file;
    const uint32_t size = wanted->size;
    if (!bpt_overlay_of(file))
        read_cached(gatherer, wanted, results);
    /* A file that has grown is still read only as far as it went. */
    for (size_t i = 0; i < wanted->count; i++)
        if (results[i] != (int32_t)size || wanted->offsets[i] + size > file->size)
            bpt_file_read(file, wanted->offsets[i], wanted->out + i * size, size);
}
