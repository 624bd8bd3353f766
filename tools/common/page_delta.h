/* Storing a page in little space, given a base page that is much like it. */
#ifndef COMMON_PAGE_DELTA_H
#define COMMON_PAGE_DELTA_H

#include "common/texts.h"

void delta_encode(Text *delta, const uint8_t *page, const uint8_t *base, uint32_t size);
/* Takes one page's delta off `rest`. False if it is no such thing. */
bool delta_decode(bpt_bytes *rest, uint8_t *page, const uint8_t *base, uint32_t size);

#endif
