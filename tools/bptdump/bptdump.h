/* What bptdump's views share. */
#ifndef BPTDUMP_BPTDUMP_H
#define BPTDUMP_BPTDUMP_H

#include "bpt/field.h"
#include "bpt/json.h"
#include "bpt/walk.h"
#include "bptdump/page_notes.h"
#include "common/show.h"

typedef struct {
    bool header, free_list, tree, map, records, dot, draw;
    const char *pages, *key, *other;
    bool hex, json, csv, bom, all_bytes, as_columns, all;
    uint32_t forced_kind;
    uint64_t levels, width, around;
    const char *from, *after, *to, *before;
    CliFormat format;
} DumpSettings;

typedef struct {
    const DumpSettings *settings;
    bpt_image image;
    bpt_json *json;    /* NULL for text */
    bpt_report report; /* for the views that need to know what each page is */
    bool is_checked;
    PageNotes notes;
} Dump;

/* One page, ready to be shown. */
typedef struct {
    uint64_t number;
    const char *role;
    bpt_page_kind kind;
    bool in_tree;
    uint32_t depth;
    bpt_range range;
    const bpt_finding *findings;
    size_t finding_count;
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_fields fields;
} Page;

/* The views. Each returns an exit status. */
int32_t dump_summary(Dump *dump);
int32_t dump_header(Dump *dump);
int32_t dump_pages(Dump *dump);
int32_t dump_free_list(Dump *dump);
int32_t dump_map(Dump *dump);
int32_t dump_tree(Dump *dump);
int32_t dump_drawing(Dump *dump);
int32_t dump_graph(Dump *dump);
int32_t dump_path(Dump *dump);
int32_t dump_records(Dump *dump);
int32_t dump_difference(Dump *dump);

void print_page(const Dump *dump, const Page *page);
void print_page_json(const Dump *dump, const Page *page);
void print_hex(const Dump *dump, const Page *page);
/* As members of the open object: "value", "columns", or "page" and "slot". */
void print_value_json(bpt_json *json, const bpt_record_style *style, bpt_bytes value);
/* Runs of the free list in its own order, at most `limit` of them in text. */
void print_free_runs(Dump *dump, uint64_t limit);
/* Exits with a usage error if the text is no key of this file. */
bpt_key key_argument(const Dump *dump, const char *option, const char *text);

/* omissions.c */
/* All zeros before the walk. */
typedef struct {
    bool suspicious;
    uint64_t first_leaf; /* or 0 */
    bpt_link next;       /* of the last leaf */
    bool was_last;       /* the tree has none after that */
} ChainCheck;

void follow_chain_check(ChainCheck *chain, const bpt_visit *visit, uint64_t pages);
/* Adds a stretch of the walk that was followed on its own. */
void join_chain_checks(ChainCheck *chain, const ChainCheck *stretch);
/* Says what is missing from a dump of `printed` keys in `range`. Returns an exit status. */
int32_t report_omissions(bpt_image *image, const ChainCheck *chain, bpt_range range,
                         uint64_t printed);

/* listing.c */
/* Of a stretch of the walk. All zeros before it. */
typedef struct {
    uint64_t keys, gaps, unreadable, disorders;
    bpt_key first, last; /* if it has keys */
    ChainCheck chain;
} ListingTally;

/* Prints into the open array if the dump is JSON. */
bpt_status list_records(Dump *dump, const bpt_record_style *style, bpt_range range,
                        ListingTally *tally, bpt_error *error);

#endif
