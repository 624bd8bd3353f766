/*
 * What the fuzz targets share. Random bytes rarely make a page, so an input is a recipe: which file
 * to start from, and then which bytes to change in it. The first byte chooses a sound file, or is
 * 255 if a file follows: its size in 3 bytes, and runs of a length byte, a place of 3 bytes and
 * data, up to a length of 0. tests/scripts/seeds.py writes the fixtures in that form.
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
const char *sample_format_name(uint64_t choice);
bpt_word scratch_path(const char *name);
/* Returns how many files there were. */
size_t clear_scratch(void);

typedef struct {
    uint8_t *data; /* to be freed */
    size_t size;
} FileBytes;

FileBytes read_file(const char *path);
void write_file(const char *path, bpt_bytes bytes);
uint64_t hash_file(const char *path);
/* The file, opened with the name of `format`, has no errors and so many records. Those of the
 * model, unless it is NULL. */
void ensure_sound(const char *path, const bpt_format *format, uint64_t records,
                  const bpt_model *model);
/* Writes the rest of the input, with one part repeated, so that a short input can pass a limit. */
void write_stretched(const char *path, bpt_bytes *input);
/* Empties the scratch folder, and makes TABLE by the recipe. `start`, if not NULL, gets the format
 * before the damage. */
void make_damaged_table(bpt_bytes *input, bpt_format *start);

#endif
