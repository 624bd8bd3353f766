/* Formats, their names and their fields. */
#include "bpt/field.h"
#include "support.h"

SUITE(format);

static bpt_word detected_name(void)
{
    bpt_image image;
    REQUIRE(bpt_image_open(&image, TABLE, NULL, &failure) == BPT_OK, "%s", failure.message);
    bpt_word name = bpt_format_name(&image.format);
    bpt_image_close(&image);
    return name;
}

static void make_table_with_both_signs(const bpt_format *format, int64_t count)
{
    clear_scratch();
    MUST(bpt_load(TABLE, NULL, &(bpt_load_options){format, .min_pages = 3}, NULL, &failure));
    bpt_table *table = open_table_with((bpt_table_options){.format = format});
    for (int64_t i = 0; i < count; i++) {
        bpt_op op = sample_record(format, i * 7 % count - count / 2, 0);
        REQUIRE(bpt_insert(table, op.key, op.value, &failure) == BPT_OK, "%s", failure.message);
    }
    MUST(bpt_table_close(table, &failure));
}

Test(format, every_combination_of_traits_is_detected_even_without_its_header)
{
    const uint32_t slotted_only = BPT_TRAIT_MAGIC | BPT_TRAIT_SLOT16 | BPT_TRAIT_BODY_OFFSETS;
    for (uint32_t i = 0; i < 128; i++) {
        bpt_format format = bpt_format_table(i < 64 ? BPT_SLOTTED : BPT_FIXED, i % 64, 2024);
        if (format.base == BPT_FIXED && format.traits & slotted_only)
            continue;
        make_table_with_both_signs(&format, 3);
        cr_assert_str_eq(detected_name().text, bpt_format_name(&format).text);
        make_table_with_both_signs(&format, 200);
        cr_assert_str_eq(detected_name().text, bpt_format_name(&format).text);

        Contents contents = read_file(TABLE);
        memset(contents.data, 0xa5, BPT_TABLE_PAGE);
        write_file(TABLE, contents.data, contents.size);
        free(contents.data);
        uint32_t told_by_pages = ~(uint32_t)(BPT_TRAIT_MAGIC | BPT_TRAIT_NULL_ONES);
        bpt_format found = format_named(detected_name().text);
        cr_assert(found.base == format.base && !((found.traits ^ format.traits) & told_by_pages),
                  "%s", bpt_format_name(&format).text);
    }
}

Test(format, every_index_layout_is_detected_for_every_key_type)
{
    for (const char *family = BPT_INDEX_FAMILIES; *family; family++) {
        for (bpt_key_type type = BPT_KEY_I32; type <= BPT_KEY_STRING; type++) {
            bpt_format format;
            if (!bpt_format_index(&format, *family, type))
                continue;
            bpt_word name = bpt_format_name(&format);
            generate(name.text, 3000, (bpt_orders){0}, 0);
            /* Unused entries as we write them suit both S and D when keys are strings. */
            if (*family != 'D' || type != BPT_KEY_STRING)
                cr_assert_str_eq(detected_name().text, name.text);
            bpt_report report = check_file(TABLE, NULL, NULL);
            cr_assert(report.records == 3000 && report.errors == 0, "%s", name.text);
            bpt_report_free(&report);
        }
    }
}

Test(format, names_are_printed_in_one_order_and_bad_ones_are_refused)
{
    bpt_format format = format_named("slotted,null-ones,slot16,magic=2022");
    cr_assert_str_eq(bpt_format_name(&format).text, "slotted,magic=2022,slot16,null-ones");
    const char *const bad[] = {"",
                               "heap",
                               "slotted,magic",
                               "slotted,magic=x",
                               "fixed,body-offsets",
                               "badger,layout=Z",
                               "badger,layout=K,key=double",
                               "badger,leaf=1:2:3:4:5",
                               "badger,key=int,leaf=10:-:-:100:4",
                               "badger,key=int,leaf=10:-:0:100",
                               "badger,key=int,level=1:1",
                               "badger,key=int,leaf=600:-:0:2728:8184:parent@8",
                               "badger,key=int,leaf=600:-:0:2728:8190",
                               "badger,key=int,meta=1:0:16:24:28",
                               "badger,slot16"};
    for (size_t i = 0; i < BPT_COUNT(bad); i++)
        cr_assert_eq(bpt_format_parse(bad[i], &format, NULL), BPT_INVALID, "%s", bad[i]);
}

static void require_every_byte_named_once(const char *name)
{
    static bpt_fields fields;
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image image;
    generate(name, 1500, (bpt_orders){0}, 70);
    bpt_report report = check_file(TABLE, NULL, NULL);
    MUST(bpt_image_open(&image, TABLE, NULL, &failure));
    for (uint64_t page = 0; page < image.pages; page++) {
        uint32_t end = 0;
        bpt_image_read(&image, page, bytes);
        bpt_fields_of(&fields, &image.format, bytes,
                      bpt_page_reading(&image.format, page, bpt_pagemap_get(&report.map, page)));
        for (uint32_t i = 0; i < fields.count; end += fields.items[i++].width)
            REQUIRE(fields.items[i].at == end, "%s, page %" PRIu64 ": %s", name, page,
                    fields.items[i].name);
        cr_assert_eq(end, bpt_page_length(&image.format, page));
    }
    bpt_report_free(&report);
    bpt_image_close(&image);
}

Test(format, the_field_table_names_every_byte_once)
{
    for (const char *const *name = table_formats; *name; name++)
        require_every_byte_named_once(*name);
    for (const char *const *name = index_formats; *name; name++)
        require_every_byte_named_once(*name);
}

Test(format, keys_keep_their_order_and_their_text)
{
    const struct {
        bpt_key_type type;
        const char *ascending[6];
    } cases[] = {
        {BPT_KEY_I64, {"-9223372036854775808", "-10", "0", "99", "100", "9223372036854775807"}},
        {BPT_KEY_U64, {"0", "7", "9223372036854775807", "-9223372036854775808", "-2", "-1"}},
        {BPT_KEY_I32, {"-2147483648", "-1", "0", "1", "65536", "2147483647"}},
        {BPT_KEY_DOUBLE, {"-inf", "-2.5", "0.0", "0.1", "0.30000000000000004", "1e+300"}},
        {BPT_KEY_STRING, {"", "a", "aaaaaaaaaa", "aaaaaaaaab", "ab", "\xed\x95\x9c"}},
    };
    for (size_t i = 0; i < BPT_COUNT(cases); i++) {
        bpt_key previous = {0, 0}, key;
        for (size_t j = 0; j < BPT_COUNT(cases[i].ascending); j++, previous = key) {
            uint8_t stored[BPT_STRING_KEY_SIZE];
            MUST(bpt_key_parse(cases[i].type, bpt_bytes_of(cases[i].ascending[j]), &key, &failure));
            bpt_key_store(cases[i].type, stored, key);
            cr_assert_str_eq(bpt_key_word(cases[i].type, bpt_key_load(cases[i].type, stored)).text,
                             cases[i].ascending[j]);
            cr_assert(j == 0 || bpt_key_less(previous, key), "%s", cases[i].ascending[j]);
        }
    }
}

Test(format, every_byte_is_escaped_wherever_it_stands)
{
    for (uint32_t i = 0; i < 256 * 20; i++) {
        uint8_t value[20], back[80];
        char text[80];
        size_t size = 0;
        memset(value, 'a', sizeof value);
        value[i / 256] = (uint8_t)i;
        size_t length = bpt_escape(text, (bpt_bytes){value, sizeof value});
        for (size_t j = 0; j < length; j++)
            REQUIRE(text[j] >= ' ' && text[j] < 0x7f, "byte %u came through", i % 256);
        REQUIRE(bpt_unescape(back, &size, (bpt_bytes){(uint8_t *)text, length}, NULL) == BPT_OK &&
                    size == sizeof value && !memcmp(back, value, size),
                "byte %u", i % 256);
    }
    cr_assert_str_eq(bpt_word_bytes(bpt_bytes_of("\xc0\x80 \xed\xa0\x80 \xc3\xa9"), 80).text,
                     "\\xc0\\x80 \\xed\\xa0\\x80 \xc3\xa9");
}
