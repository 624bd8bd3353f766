/* Asking for huge pages. */
#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20
};

void *bpt_allocate_huge(size_t size)
{
#ifdef MADV_HUGEPAGE
    void *memory = NULL;
    size_t whole_pages = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    if (whole_pages >= size && posix_memalign(&memory, HUGE_PAGE, whole_pages) == 0) {
        madvise(memory, whole_pages, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(size);
}
