/* The parts of reading that are not installed. */
#ifndef READ_READ_H
#define READ_READ_H

#include "bpt/field.h"
#include "bpt/image.h"
#include "bpt/io.h"
#include "bpt/walk.h"

/* One step down a path, for callers that keep the path themselves. */
/* Reads the visit's page into `bytes`, unless its link is bad. It has an ancestor for each depth.
 */
void bpt_arrive(bpt_image *image, bpt_visit *visit, const uint64_t *ancestors, uint8_t *bytes);

/* As bpt_visit_child, for loops in which copying the result would take most of the time. */
void bpt_aim_at_child(bpt_visit *child, const bpt_visit *parent, uint32_t index, uint64_t pages);

/* A walk that does not read the pages which its caller knows already. */
/* Gets each child before it is read. True: the caller has dealt with it, and marked the map. */
typedef bool (*bpt_shortcut)(void *context, const bpt_visit *visit);

/* As bpt_walk, where `shortcut` may be NULL. */
bpt_status bpt_walk_with_shortcut(bpt_image *image, const bpt_walk_options *options,
                                  bpt_shortcut shortcut, bpt_visitor visitor, void *context,
                                  bpt_error *error);

/* cut.c */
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

/* digest.c: a sum over records that tells whether two sets of them are the same, in whatever order.
 */
uint64_t bpt_record_digest(const bpt_format *format, bpt_key key, bpt_bytes value);
/* Adds the records of a leaf to the uint64_t that `sum` points to. */
void bpt_digest_visit(void *sum, const bpt_visit *visit);

/* Single pages and records of a BadgerDB relation. */
bool bpt_is_relation_page(const uint8_t *bytes, uint64_t page);
/* The record with that id, read into `page`. It has no data if there is no such record. */
bpt_bytes bpt_relation_record(bpt_file *relation, const uint8_t *id, uint8_t *page);

#endif
