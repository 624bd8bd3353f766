/* Asking for huge pages. */
#include "base/base.h"

#include <stdlib.h>
#include <sys/mman.h>

void *bpt_allocate_huge(size_t size)
{
#ifdef MADV_HUGEPAGE
    void *memory = NULL;
    size_t whole_pages = (size + BPT_HUGE_PAGE - 1) / BPT_HUGE_PAGE * BPT_HUGE_PAGE;
    if (whole_pages >= size && posix_memalign(&memory, BPT_HUGE_PAGE, whole_pages) == 0) {
        madvise(memory, whole_pages, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(size);
}
