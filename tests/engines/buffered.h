/* Goes at the end of course/include/bpt.h. The whole table stays in memory until it is flushed. */
#ifndef POOL_H
#define POOL_H

enum {
    POOL = 64 * PAGE
};

extern char pool[POOL];
extern int64_t pool_size; /* -1 until the file is loaded */

static inline void load_pool(void)
{
    if (pool_size < 0)
        pool_size = pread(table, pool, POOL, 0);
}

static inline ssize_t read_pool(void *out, size_t size, int64_t at)
{
    load_pool();
    if (at >= pool_size)
        return 0;
    memcpy(out, pool + at, size);
    return (ssize_t)size;
}

static inline ssize_t write_pool(const void *in, size_t size, int64_t at)
{
    memcpy(pool + at, in, size);
    pool_size = at + PAGE > pool_size ? at + PAGE : pool_size;
    return (ssize_t)size;
}

static inline int flush_pool(void)
{
    return pwrite(table, pool, (size_t)pool_size, 0) != pool_size;
}

#define pread(file, out, size, at) read_pool(out, size, at)
#define pwrite(file, in, size, at) write_pool(in, size, at)

#endif
