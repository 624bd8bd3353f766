/* Reading many stretches at once gives what reading each gives, wherever the file lies. */
#include "io/gather.h"
#include "support.h"

#include <fcntl.h>
#include <unistd.h>

SUITE(gather);

enum {
    STRETCH = 4096,
    FILE_SIZE = 40 * STRETCH + 100
};

static uint8_t content[FILE_SIZE + 2 * STRETCH], out[BPT_GATHER_MOST][STRETCH];

/* The scratch folder is in memory, where Linux may decline; a temporary file mostly is not. */
static bpt_file open_content(bool is_on_disk)
{
    char path[] = "/var/tmp/bpt-test.XXXXXX";
    uint64_t random = 1;
    bpt_file file;
    for (size_t i = 0; i < FILE_SIZE; i++)
        content[i] = (uint8_t)bpt_random(&random);
    int32_t fd = is_on_disk ? mkstemp(path) : -1;
    write_file(fd >= 0 ? path : TABLE, content, FILE_SIZE);
    MUST(bpt_file_open(&file, fd >= 0 ? path : TABLE, BPT_EXCLUSIVE, &failure));
    cr_assert(fd < 0 || (unlink(path) == 0 && close(fd) == 0));
    return file;
}

static void require_gathered(bpt_file *file, bpt_gatherer *gatherer, size_t count, uint64_t *random)
{
    bpt_gathering wanted = {file, out[0], STRETCH, count, {0}};
    for (size_t i = 0; i < count; i++)
        wanted.offsets[i] = bpt_random(random) % (FILE_SIZE + STRETCH);
    memset(out, 1, sizeof out);
    bpt_gather(gatherer, &wanted);
    MUST(bpt_file_status(file, &failure));
    for (size_t i = 0; i < count; i++)
        REQUIRE(memcmp(out[i], content + wanted.offsets[i], STRETCH) == 0, "at byte %" PRIu64,
                wanted.offsets[i]);
}

static void forget_cached_pages(const bpt_file *file)
{
    cr_assert(fsync(file->fd) == 0);
#ifdef POSIX_FADV_DONTNEED
    posix_fadvise(file->fd, 0, 0, POSIX_FADV_DONTNEED);
#endif
}

Test(gather, stretches_are_read_up_to_the_size_that_the_file_had)
{
    for (uint64_t place = 0, random = 2; place < 2; place++) {
        bpt_file file = open_content(place == 1);
        bpt_gatherer gatherer = {0};
        cr_assert(pwrite(file.fd, content, STRETCH, FILE_SIZE) == STRETCH);
        for (size_t round = 0; round < 100; round++) {
            if (round % 25 == 1)
                forget_cached_pages(&file);
            require_gathered(&file, &gatherer, BPT_GATHER_MOST - round % BPT_GATHER_MOST, &random);
        }
        bpt_gatherer_free(&gatherer);
        bpt_file_close(&file);
    }
}

Test(gather, a_file_that_shrinks_is_a_failure)
{
    bpt_file file = open_content(true);
    bpt_gatherer gatherer = {0};
    cr_assert(ftruncate(file.fd, STRETCH + 1) == 0);
    bpt_gather(&gatherer, &(bpt_gathering){&file, out[0], STRETCH, 2, {0, STRETCH}});
    cr_assert(file.failure.status == BPT_IO && strstr(file.failure.message, "shrank"));
    bpt_gatherer_free(&gatherer);
    bpt_file_close(&file);
}
