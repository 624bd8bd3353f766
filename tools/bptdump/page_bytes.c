/* One page field by field with nothing left out: as hexadecimal, and as JSON. */
#include "bptdump/bptdump.h"
#include "format/has.h"

enum {
    ROW_BYTES = 16
};

static void print_row(const Page *page, uint32_t at, uint32_t size, const char *label)
{
    printf("  %4u ", at);
    for (uint32_t i = 0; i < size; i++)
        printf(" %02x", page->bytes[at + i]);
    printf("%*s  %s\n", (int32_t)(3 * (ROW_BYTES - size)), "", label);
}

static bpt_word characters(const uint8_t *bytes, uint32_t size)
{
    bpt_word word = {"|"};
    for (uint32_t i = 0; i < size; i++)
        word.text[i + 1] = (char)(bytes[i] >= ' ' && bytes[i] < 0x7f ? bytes[i] : '.');
    word.text[size + 1] = '|';
    return word;
}

static void print_long_field(const Page *page, const bpt_field *field)
{
    bool folding = false;
    for (uint32_t done = 0; done < field->width; done += ROW_BYTES) {
        const uint8_t *row = page->bytes + field->at + done;
        uint32_t size = (uint32_t)bpt_min(ROW_BYTES, field->width - done);
        bool repeats = done > 0 && memcmp(row - ROW_BYTES, row, size) == 0;
        if (repeats && !folding)
            puts("     *");
        folding = repeats;
        if (!repeats)
            print_row(page, field->at + done, size,
                      done ? characters(row, size).text
                           : bpt_wordf("%s %s, %u bytes", characters(row, size).text,
                                       bpt_field_name(field).text, field->width)
                                 .text);
    }
}

void print_hex(const Dump *dump, const Page *page)
{
    for (const bpt_field *field = page->fields.items;
         field < page->fields.items + page->fields.count; field++) {
        if (field->type == BPT_FIELD_VALUE || field->type == BPT_FIELD_UNUSED)
            print_long_field(page, field);
        else
            print_row(
                page, field->at, field->type == BPT_FIELD_MISSING ? 0 : field->width,
                bpt_wordf(
                    "%s = %s", bpt_field_name(field).text,
                    bpt_field_word(field, &dump->image.format, page->bytes, dump->image.pages).text)
                    .text);
    }
}

static void print_content(const Dump *dump, const bpt_field *field, const uint8_t *at)
{
    const bpt_format *format = &dump->image.format;
    bpt_json *json = dump->json;
    uint64_t number = bpt_get(at, field->width);
    bpt_link link = bpt_link_decode(format, number, dump->image.pages);
    if (field->type == BPT_FIELD_KEY) {
        bpt_json_key(json, "value", format->key_type, bpt_key_load(format->key_type, at));
    } else if (field->type == BPT_FIELD_VALUE) {
        bpt_json_bytes(json, "value",
                       (bpt_bytes){at, bpt_has_slots(format)
                                           ? field->width
                                           : strnlen((const char *)at, field->width)});
    } else if (field->type == BPT_FIELD_DELETED) {
        bpt_json_bool(json, "value", bpt_field_is_set(field, format, at - field->at));
    } else if (field->type == BPT_FIELD_POINTER) {
        bpt_json_string(json, "raw", bpt_word_number(number).text);
        if (link.page)
            bpt_json_number(json, "value", link.page);
        else
            bpt_json_string(json, "value", NULL);
    } else if (field->type != BPT_FIELD_UNUSED && field->type != BPT_FIELD_MISSING) {
        bpt_json_number(json, "value", number);
    }
}

static void print_field_json(const Dump *dump, const Page *page, const bpt_field *field)
{
    bpt_json *json = dump->json;
    bpt_json_object(json, NULL);
    bpt_json_string(json, "name", bpt_field_name(field).text);
    bpt_json_number(json, "offset", field->at);
    bpt_json_number(json, "size", field->width);
    print_content(dump, field, page->bytes + field->at);
    if (dump->settings->hex && field->type != BPT_FIELD_MISSING) {
        char hex[2 * BPT_MAX_PAGE + 1] = "";
        for (size_t i = 0; i < field->width; i++)
            snprintf(hex + 2 * i, 3, "%02x", page->bytes[field->at + i]);
        bpt_json_string(json, "hex", hex);
    }
    bpt_json_end(json);
}

void print_page_json(const Dump *dump, const Page *page)
{
    bpt_json *json = dump->json;
    bpt_json_object(json, NULL);
    bpt_json_number(json, "page", page->number);
    bpt_json_string(json, "role", page->role);
    bpt_json_string(json, "kind", bpt_page_kind_name(page->kind));
    if (page->in_tree) {
        bpt_json_number(json, "depth", page->depth);
        bpt_json_range(json, "range", dump->image.format.key_type, &page->range);
    }
    bpt_json_array(json, "fields");
    for (uint32_t i = 0; i < page->fields.count; i++)
        print_field_json(dump, page, &page->fields.items[i]);
    bpt_json_end(json);
    bpt_json_array(json, "findings");
    for (size_t i = 0; i < page->finding_count; i++)
        bpt_json_finding(json, &page->findings[i]);
    bpt_json_end(json);
    bpt_json_end(json);
}
