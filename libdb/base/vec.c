/* Growing an array. */
#include "bpt/vec.h"

#include "bpt/bytes.h"

#include <stdlib.h>

bool bpt_vec_grow(void *items_pointer, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = bpt_max(needed, bpt_max(16, *capacity + *capacity / 2));
    if (wanted > SIZE_MAX / item_size)
        return false;
    void *items = NULL;
    memcpy(&items, items_pointer, sizeof items);
    items = realloc(items, wanted * item_size);
    if (!items)
        return false;
    memcpy(items_pointer, &items, sizeof items);
    *capacity = wanted;
    return true;
}
