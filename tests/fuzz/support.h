/*
 * Random bytes rarely make a page, so an input is a recipe: which sound file to start from, and
 * then which bytes to change in it.
 */
#ifndef FUZZ_SUPPORT_H
#define FUZZ_SUPPORT_H

#include "bpt/check.h"
#include "bpt/load.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define TABLE scratch_path("t.db").text
#define ENSURE(condition, why)                                                                     \
    do {                                                                                           \
        if (!(condition))                                                                          \
            give_up(#condition, why);                                                              \
    } while (0)

_Noreturn void give_up(const char *condition, const char *why);
/* Takes a number of up to 8 bytes off the input; zeros once it has run out. */
uint64_t take(bpt_bytes *input, size_t width);
bpt_word scratch_path(const char *name);
void clear_scratch(void);
void write_file(const char *path, bpt_bytes bytes);
uint64_t hash_file(const char *path);
/* Empties the scratch folder, makes TABLE by the recipe, and returns the format it started in. */
bpt_format make_damaged_table(bpt_bytes *input);

#endif
