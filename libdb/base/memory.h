/* Large blocks of memory that are used all over. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define BPT_HUGE_PAGE ((size_t)2 << 20)

/*
 * As malloc, but in huge pages where the system has them, which spares a page fault for every
 * 4 KiB. The size is then rounded up to whole ones.
 */
void *bpt_allocate_huge(size_t size);

#endif
