/* The pages of an index that detection judges by, held in memory, and the runs of cells in them. */
#ifndef DETECT_INDEX_SAMPLE_H
#define DETECT_INDEX_SAMPLE_H

#include "bpt/image.h"

enum {
    BPT_SAMPLE_PAGES = 48
};

typedef struct {
    bpt_file *file, *relation; /* the relation may be NULL */
    bpt_format container;      /* any index format: it says where pages lie */
    uint64_t pages;
    uint32_t count;
    uint64_t page[BPT_SAMPLE_PAGES];
    uint8_t *bytes[BPT_SAMPLE_PAGES];
} bpt_sample;

/* Takes written pages: those that the meta page may name, the first ones, and some further on. */
bpt_status bpt_sample_take(bpt_sample *sample, bpt_file *file, uint64_t meta_page,
                           bpt_error *error);
/* Also after a failure to take it. */
void bpt_sample_free(bpt_sample *sample);
/* Any page of the file. One that is not in the sample is read into `scratch`. */
const uint8_t *bpt_sample_page(const bpt_sample *sample, uint64_t page, uint8_t *scratch);
uint32_t bpt_sample_word(const bpt_sample *sample, uint64_t page, uint32_t at);
bool bpt_names_page(const bpt_sample *sample, const bpt_format *format, uint64_t number);
/* Whether a programmer may have chosen the number for "no page". Junk is not so round. */
bool bpt_is_likely_null(const bpt_sample *sample, const bpt_format *format, uint32_t number);
/* Makes the number the format's "no page". */
static inline void bpt_take_null(bpt_format *format, uint32_t number)
{
    format->no_page = number == UINT32_MAX ? 0 : number;
}
/* 1 for a leaf, and one more for each step down to the first leaf; 0 if none is reached. */
uint32_t bpt_sample_height(const bpt_sample *sample, const bpt_format *format, uint64_t page);
/* Whether the word at `at` names a leaf, and the next word names that leaf's sibling. */
bool bpt_chain_crosses(const bpt_sample *sample, const bpt_format *format, const uint8_t *bytes,
                       uint32_t at);
bool bpt_page_holds_word(const uint8_t *bytes, uint64_t word);
/* Whether the word is what allocation leaves at the start of a page. */
bool bpt_is_allocation_mark(const uint8_t *word);
/* Removes from a copy of a page what its allocation left there. */
void bpt_wipe_allocation_mark(uint8_t *bytes, uint64_t page);

/* Whether the cell could point into a relation, or be a key that someone chose. */
bool bpt_is_likely_id(const uint8_t *cell);
bool bpt_is_likely_key(bpt_key_type type, const uint8_t *cell);
/* Whether string keys that start at `at` would have their first letters cut off. */
bool bpt_is_inside_text(bpt_key_type type, const uint8_t *bytes, uint32_t at);
/* How many such cells follow each other from `at` on, before byte `end`. Integers must ascend. */
uint32_t bpt_id_run(const uint8_t *bytes, uint32_t at, uint32_t end);
uint32_t bpt_key_run(bpt_key_type type, const uint8_t *bytes, uint32_t at, uint32_t end);

#endif
