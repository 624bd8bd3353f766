/* Index layouts that no one has listed, made from a seed. */
#ifndef TESTS_LAYOUTS_H
#define TESTS_LAYOUTS_H

#include "bpt/format.h"

/* What a compiler makes of structs with added members in any order. Some overflow the page. */
bpt_format random_structs(uint64_t seed);
/* Any capacities and offsets that do not collide, with room to spare between them. */
bpt_format random_offsets(uint64_t seed);

#endif
