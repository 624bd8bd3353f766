/* A growing array of any type: `BPT_VEC(int32_t) numbers = {0};`, released with free(items). */
#ifndef BPT_VEC_H
#define BPT_VEC_H

#include "error.h"

BPT_BEGIN_DECLS

#define BPT_VEC(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Both yield false, and leave the array as it was, when memory runs out. */
#define BPT_RESERVE(vec, more)                                                                     \
    ((vec).count + (more) <= (vec).capacity ||                                                     \
     bpt_vec_grow(&(vec).items, &(vec).capacity, (vec).count + (more), sizeof *(vec).items))
#define BPT_PUSH(vec, item) (BPT_RESERVE(vec, 1) && ((vec).items[(vec).count++] = (item), true))

#define BPT_SORT(vec, compare)                                                                     \
    ((vec).count > 1 ? qsort((vec).items, (vec).count, sizeof *(vec).items, compare) : (void)0)

bool bpt_vec_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size);

BPT_END_DECLS
#endif
