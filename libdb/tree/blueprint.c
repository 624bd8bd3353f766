/* What a new file's header holds besides the tree. */
#include "format/has.h"
#include "format/index_layout.h"
#include "tree/builder.h"

void bpt_blueprint_inherit(bpt_blueprint *blueprint, bpt_image *image)
{
    const bpt_format *from = &image->format, *to = &blueprint->format;
    if (bpt_has_meta_page(from)) {
        bpt_header header = bpt_image_header(image);
        /* Members that have no known meaning stay. Junk behind them could hide the page. */
        if (!image->meta_missing && memcmp(&from->header, &to->header, sizeof to->header) == 0 &&
            bpt_index_layouts_agree(from, to))
            bpt_file_read(&image->file, bpt_page_offset(from, from->meta_page), blueprint->meta,
                          BPT_META_ROOM);
        if (!image->meta_missing)
            bpt_blueprint_name_relation(
                blueprint, &(bpt_index_source){header.relation, header.attribute_offset}, NULL);
    } else if (from->base == to->base && from->header.root.at == to->header.root.at) {
        bpt_image_read(image, 0,
                       blueprint->meta); /* 2018 join tables keep their column count here */
    }
}

bpt_status bpt_blueprint_name_relation(bpt_blueprint *blueprint, const bpt_index_source *source,
                                       bpt_error *error)
{
    const bpt_header_layout *header = &blueprint->format.header;
    uint8_t *field = blueprint->meta + header->relation_name.at;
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
    bpt_spot_put(header->attribute_offset, blueprint->meta, source->key_offset);
    return BPT_OK;
}
