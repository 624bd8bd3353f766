/* Large blocks of memory that are used all over. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

/*
 * As malloc, but in huge pages where the system has them, which spares a page fault for every
 * 4 KiB. It may take up to 2 MiB more than was asked for.
 */
void *bpt_allocate_huge(size_t size);

#endif
