/* What a new file's header holds besides the tree. */
#include "format/has.h"
#include "format/index_layout.h"
#include "tree/builder.h"

/*
 * Members that have no known meaning stay as they are. But a page with junk all over is found only
 * by a root in its usual place, so with moved members it is written afresh.
 */
static void inherit_meta_page(bpt_build_spec *spec, bpt_image *image)
{
    uint8_t *meta = spec->meta;
    bpt_image_read(image, image->format.meta_page, meta);
    if (!bpt_meta_is_usual(&image->format) &&
        !bpt_all_zero(meta + BPT_META_ROOM, BPT_MAX_PAGE - BPT_META_ROOM))
        memset(meta, 0, BPT_MAX_PAGE);
}

void bpt_spec_inherit(bpt_build_spec *spec, bpt_image *image)
{
    const bpt_format *from = &image->format, *to = &spec->format;
    if (bpt_has_meta_page(from)) {
        bpt_header header = bpt_image_header(image);
        if (!image->meta_missing && memcmp(&from->header, &to->header, sizeof to->header) == 0 &&
            bpt_index_layouts_agree(from, to))
            inherit_meta_page(spec, image);
        if (!image->meta_missing)
            bpt_spec_name_relation(
                spec, &(bpt_index_source){header.relation, header.attribute_offset}, NULL);
    } else if (from->base == to->base && from->header.root.at == to->header.root.at) {
        bpt_image_read(image, 0, spec->meta); /* 2018 join tables keep their column count here */
    }
}

bpt_status bpt_spec_name_relation(bpt_build_spec *spec, const bpt_index_source *source,
                                  bpt_error *error)
{
    const bpt_header_layout *header = &spec->format.header;
    uint8_t *field = spec->meta + header->relation_name.at;
    if (!bpt_has(header->relation_name) || (!source->relation && field[0]))
        return BPT_OK;
    const char *name = source->relation ? source->relation : "relation";
    size_t length = strlen(name);
    bool printable = true;
    for (size_t i = 0; i < length; i++)
        printable &= (uint8_t)name[i] >= ' ' && name[i] != 0x7f;
    if (length == 0 || length > header->relation_name.width || !printable)
        return bpt_fail(error, BPT_INVALID,
                        "a relation's name is 1 to 20 printable bytes, not \"%s\"",
                        bpt_word_bytes(bpt_bytes_of(name), 60).text);
    if (source->key_offset >= BPT_MAX_PAGE)
        return bpt_fail(error, BPT_INVALID, "a key offset is less than %d", BPT_MAX_PAGE);
    memset(field, 0, header->relation_name.width);
    memcpy(field, name, length);
    bpt_spot_put(header->attribute_offset, spec->meta, source->key_offset);
    return BPT_OK;
}
