/* A last page that the file ends in. Its missing bytes read as zeros, but they are not zeros. */
#ifndef READ_CUT_H
#define READ_CUT_H

#include "bpt/field.h"
#include "bpt/image.h"

/* How many bytes of the page the file has. */
uint32_t bpt_bytes_present(const bpt_image *image, uint64_t page);
/* Narrows the view of that page to the entries that are wholly there, and sets its `cut`. */
void bpt_apply_cut(bpt_image *image, uint64_t page, bpt_node *node);
/* The view of a page with the cut applied. */
bpt_node bpt_image_node(bpt_image *image, uint64_t page, const uint8_t *bytes, bool is_leaf);
/* Replaces the fields of the page that the file does not have whole with one called "missing". */
void bpt_cut_fields(const bpt_image *image, uint64_t page, bpt_fields *fields);
/* How many integer columns a fixed table's header says that its values have, or 0 for text. */
uint32_t bpt_value_columns(bpt_image *image);

#endif
