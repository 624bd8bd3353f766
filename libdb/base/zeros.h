/* Finding the 4-byte words that are not 0, in pages where most are. */
#ifndef BASE_ZEROS_H
#define BASE_ZEROS_H

#include <stdint.h>

/* The first such word at `at`, `at` + 4 and so on that ends by `end`; or `end`. */
uint32_t bpt_next_used_word(const uint8_t *bytes, uint32_t at, uint32_t end);
uint32_t bpt_used_words(const uint8_t *bytes, uint32_t size);

#endif
