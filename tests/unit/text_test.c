/* Files as people save them. */
#include "support.h"

SUITE(text);

typedef struct {
    const char *text;
    size_t size;
    const char *expected; /* the operations, or the start of the message after the file's name */
} Case;

#define CASE(text, expected)                                                                       \
    {                                                                                              \
        text, sizeof(text) - 1, expected                                                           \
    }
#define CLEAN "i1=Ann|i-2=Bo b|"

static bpt_status list_op(void *context, const bpt_op *op, bpt_error *error)
{
    bpt_word *list = context;
    (void)error;
    bpt_append(list->text, sizeof list->text, "%c%s=%s|", "idf"[op->kind],
               bpt_key_word(BPT_KEY_I64, op->key).text, bpt_word_bytes(op->value, 40).text);
    return BPT_OK;
}

static void run_cases(const Case *cases, size_t count, bpt_text_options options)
{
    bpt_format format = format_named("slotted");
    for (const Case *each = cases; each < cases + count; each++) {
        bpt_lines *lines = NULL;
        bpt_word list = {""};
        write_file("in", each->text, each->size);
        MUST(bpt_lines_open(&lines, "in", options.encoding, NULL, &failure));
        bpt_status status = bpt_text_read(lines, &format, &options, NULL, list_op, &list, &failure);
        bpt_lines_close(lines);
        const char *result = status == BPT_OK ? list.text : failure.message + strlen("in, ");
        cr_expect(status == BPT_OK ? strcmp(result, each->expected) == 0
                                   : *each->expected && strncmp(result, each->expected,
                                                                strlen(each->expected)) == 0,
                  "case %d gave %s", (int)(each - cases), result);
    }
}

Test(text, records_load_the_same_however_they_were_saved)
{
    static const Case cases[] = {
        CASE("1\tAnn\n-2\tBo b\n", CLEAN),
        CASE("\xef\xbb\xbf"
             "1,Ann\r\n-2,Bo b",
             CLEAN),
        CASE("1;Ann\r-2;Bo b\r", CLEAN),
        CASE("\n \n1,Ann\n\n,,\n-2,Bo b\n\x1a", CLEAN),
        CASE("key,value\n1,Ann\n-2,Bo b\n", CLEAN),
        CASE("Class list 2024,,\n\n\"Student no\",\"Name\",\n1,Ann,\n-2,Bo b,\n", CLEAN),
        CASE("col1\tcol2\n1\tAnn\n# a remark\n-2\tBo b\n", CLEAN),
        CASE("sep=;\n\"1\";\"Ann\"\n\"-2\";\"Bo b\"\n", CLEAN),
        CASE(" +01 \tAnn\n\xc2\xa0-2\t\"Bo b\"\n", CLEAN),
        CASE("1, \"Ann\"\n-2,Bo b\n", CLEAN),
        CASE("\xff\xfe"
             "1\0,\0A\0n\0n\0\r\0\n\0-\0"
             "2\0,\0B\0o\0 \0b\0",
             CLEAN),
        CASE("\0"
             "1\0,\0A\0n\0n\0\n\0-\0"
             "2\0,\0B\0o\0 \0b",
             CLEAN),
        CASE("1,\"a\r\n\r\nb,\"\"c\"\"\"\r\n2,x\r\n", "i1=a\\n\\nb,\"c\"|i2=x|"),
        CASE("1,C:\\new\n", "i1=C:\\\\new|"),
        CASE("1\ta\\tb\\x00,; \n", "i1=a\\tb\\x00,; |"),
        CASE("1,a;b\n", "i1=a;b|"),
        CASE("1, Ann\n-2, Bo b\n", CLEAN),
        CASE("1,a\n2, b\n", "i1=a|i2= b|"),
        CASE("Spring class, section B\nuserId;surname\n1;Ann\n-2;Bo b\n", CLEAN),
        CASE("\uD559\uBC88,x\n1,Ann\n-2,Bo b\n", CLEAN),
        CASE("key,value\n", ""),
        CASE("", ""),
    };
    run_cases(cases, BPT_COUNT(cases), (bpt_text_options){0});
}

Test(text, what_is_ambiguous_is_refused_with_line_and_cause)
{
    static const Case cases[] = {
        CASE("1,a\n2,\"b\n3,c\n", "line 2: a quote opens here and is never closed"),
        CASE("1,a\n1.2E+15,b\n", "line 2: key \"1.2E+15\" is in scientific notation"),
        CASE("1,2E+15;b\n", "line 1: key \"1,2E+15\" is in scientific notation"),
        CASE("1,234;b\n", "line 1: key \"1,234\" is not a plain whole number"),
        CASE("9223372036854775808,a\n", "line 1: key \"9223372036854775808\" is out of range"),
        CASE("18446744073709551617,a\n", "line 1: key \"18446744073709551617\" is out of range"),
        CASE("1O,Ann\n2,Bo\n", "line 1: key \"1O\" is not a whole number"),
        CASE("l0,Ann\n2,Bo\n",
             "line 1: \"l0,Ann\" is not a valid record, and not clearly a header"),
        CASE("O,Ann\n2,Bo\n", "line 1: \"O,Ann\" is not a valid record"),
        CASE("n/a\tAnn\n2\tBo\n", "line 1: \"n/a\\tAnn\" is not a valid record"),
        CASE("\uFF11,Ann\n2,Bo\n", "line 1: \"\uFF11,Ann\" is not a valid record"),
        CASE("1,Ann\n#N/A,Bo\n", "line 2: key \"#N/A\" is not a whole number"),
        CASE(",Ann\n2,Bo\n", "line 1: \",Ann\" is not a valid record"),
        CASE("1 Ann\n2\tBo\n", "line 1: \"1 Ann\" has no tab"),
        CASE("1,Smith, Ann\n", "line 1: 3 fields, not 2"),
        CASE("1,\"a\"b\n", "line 1: \"b\" follows a closing quote"),
        CASE("1\tC:\\data\n", "line 1: \"\\data\" starts no known escape"),
        CASE("1,a\nkey,value\n", "line 2: key \"key\" is not a whole number"),
        CASE("1,a\n2,\xe9t\xe9\n", "line 2: byte 0xe9 is not UTF-8"),
        CASE("1,abc\n2,a\0b\n", "line 2: the line has a NUL byte"),
        CASE("\xff\xfe"
             "1\0,\0a\0\n\0"
             "2",
             "line 2: the text is not valid UTF-16LE"),
        CASE("Only words.\nAnd more words.\n", "line 2: the text ends without one record"),
    };
    run_cases(cases, BPT_COUNT(cases), (bpt_text_options){0});
}

Test(text, logs_get_the_same_care)
{
    static const Case cases[] = {
        CASE("i 1 Ann\ninsert -2 Bo b\nd 1\nFIND 3\n", CLEAN "d1=|f3=|"),
        CASE("\xef\xbb\xbfTest run 3\r\nopen t.db\r\n\r\n  I\t1\tAnn\r\n# remark\r\ni  -2  Bo "
             "b\r\nq",
             CLEAN),
        CASE("i 1 a,\"b\\n \n", "i1=a,\"b\\\\n |"),
        CASE("insrt 1 Ann\ni 2 Bo\n", "line 1: \"insrt 1 Ann\" is not a valid"),
        CASE("i1 Ann\ni 2 Bo\n", "line 1: \"i1 Ann\" is not a valid"),
        CASE("i 1\n", "line 1: insert needs a value"),
        CASE("i 1 a\nd 1 2\n", "line 2: unexpected \"2\""),
        CASE("i 1 a\nu 1 b\n", "line 2: \"u\" is not an operation"),
        CASE("i 1 a\ns 2 b\n", "line 2: \"s\" is not an operation"),
        CASE("i 1e3 a\n", "line 1: key \"1e3\" is in scientific notation"),
    };
    run_cases(cases, BPT_COUNT(cases), (bpt_text_options){0});
}

Test(text, options_settle_what_cannot_be_detected)
{
    run_cases((Case[]){CASE("1,\xc7\xd1\n", "i1=\xed\x95\x9c|"),
                       CASE("1,a\n2,\xc7\n", "line 2: the text is not valid CP949")},
              2, (bpt_text_options){.encoding = "CP949"});
    run_cases((Case[]){CASE("1,\xc7\xd1\n", "i1=\\xc7\\xd1|")}, 1,
              (bpt_text_options){.encoding = "bytes"});
    run_cases((Case[]){CASE("2024 list\n1:2;x\n", "i1=2;x|")}, 1,
              (bpt_text_options){.skip = 1, .delimiter = ':'});
    run_cases(
        (Case[]){CASE("1\tC:\\data\n", "i1=C:\\\\data|"), CASE("id\tx\n", "line 1: key \"id\"")}, 2,
        (bpt_text_options){.no_escapes = true, .no_header = true});
}

Test(text, characters_may_straddle_the_buffers)
{
    const uint64_t count = 40000;
    FILE *out = fopen("in", "w");
    for (uint64_t i = 0; i < count; i++)
        fprintf(out, "%" PRIu64 ",\"\xed\x95\x9c\xea\xb8\x80\r\n\xed\x95\x9c\"\r\n", i);
    fclose(out);
    MUST(bpt_load(TABLE, &(bpt_input){.path = "in"}, NULL, NULL, &failure));
    bpt_model records = records_of(TABLE, NULL);
    for (uint64_t i = 0; i < count; i++)
        REQUIRE(model_holds(&records, bpt_key_from_int(BPT_KEY_I64, (int64_t)i),
                            bpt_bytes_of("\xed\x95\x9c\xea\xb8\x80\n\xed\x95\x9c")),
                "key %" PRIu64, i);
    bpt_model_free(&records);
}
