/* A table or index file, opened with its format known. It may be damaged in any way. */
#ifndef BPT_IMAGE_H
#define BPT_IMAGE_H

#include "io.h"
#include "node.h"

BPT_BEGIN_DECLS

typedef enum {
    BPT_FORMAT_GIVEN,   /* by the caller, and not measured */
    BPT_FORMAT_CERTAIN, /* it explains every written page that was weighed */
    BPT_FORMAT_LIKELY,  /* it explains at least half of them */
} bpt_confidence;

/* How much of a file a format explains. Large files are measured on a sample of their pages. */
typedef struct {
    uint64_t written;   /* pages that hold data, other than free pages */
    uint64_t explained; /* those that read as a header or a node, if only as a damaged one */
} bpt_measure;

typedef struct {
    bpt_file file;
    bpt_format format;
    uint64_t pages;
    bool meta_missing;   /* an index in which no meta page was found */
    char evidence[1024]; /* why this format: a line for each decision */
    bpt_measure measure;
    bpt_confidence confidence;
} bpt_image;

typedef struct {
    const bpt_format *format; /* overrides detection, but for what it does not say */
    const bpt_format *prefer; /* settles only what the evidence cannot */
    bpt_access access;        /* BPT_EXCLUSIVE also recovers from a leftover journal */
    const char *relation;     /* the path of an index's relation, as evidence for its layout */
} bpt_image_options;

/* `options` may be NULL. BPT_NOT_A_TABLE says what the file seems to be instead. */
bpt_status bpt_image_open(bpt_image *image, const char *path, const bpt_image_options *options,
                          bpt_error *error);
/* Detects the format of a file that is open already. The image borrows it: do not close it. */
bpt_status bpt_image_detect(bpt_image *image, const bpt_file *file,
                            const bpt_image_options *options, bpt_error *error);
void bpt_image_close(bpt_image *image);
/*
 * Fails if the file is plainly not in the format that was given for it. Reading in a wrong format
 * only gives nonsense, but writing in one destroys the file.
 */
bpt_status bpt_image_confirm(const bpt_image *image, bpt_error *error);
/* A view of an open file in a known format. It borrows the descriptor: do not close it. */
bpt_image bpt_image_of(const bpt_file *file, const bpt_format *format);
const char *bpt_confidence_name(bpt_confidence confidence);
/* What the evidence left undecided, as far as it matters to a user. */
uint32_t bpt_image_undecided(const bpt_format *format);

/* `out` has room for a whole page. Failures are kept in image->file. */
void bpt_image_read(bpt_image *image, uint64_t page, uint8_t *out);
bpt_link bpt_image_link(bpt_image *image, uint64_t page, bpt_spot spot);

/* Calls `visit` for the pages from `first` to before `end`, but for those in holes. */
typedef bool (*bpt_page_visitor)(void *context, uint64_t page, const uint8_t *bytes);
void bpt_image_scan(bpt_image *image, uint64_t first, uint64_t end, bpt_page_visitor visit,
                    void *context);

/* The header, and an index's meta page. A field that the format lacks is 0. */
typedef struct {
    bpt_link root, first_free;
    uint64_t magic, page_count;
    bpt_page_kind root_kind; /* where the file records it */
    uint32_t height, attribute_offset, key_type_code;
    char relation[BPT_RELATION_NAME_SIZE + 1];
    bool blank; /* the page that should name the root holds nothing */
} bpt_header;

bpt_header bpt_image_header(bpt_image *image);
/* A small new file whose header already names the root that its first insert would write. */
bool bpt_root_is_unwritten(bpt_image *image, const bpt_header *header);

BPT_END_DECLS
#endif
