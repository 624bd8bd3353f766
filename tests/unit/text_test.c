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

static void list_note(void *context, bool is_warning, const char *message)
{
    bpt_word *list = context;
    bpt_append(list->text, sizeof list->text, "%s%c|", is_warning ? "warning " : "note ",
               message[strlen("in, line ")]);
}

static void run_cases(const Case *cases, size_t count, bpt_text_options options)
{
    bpt_format format = format_named("slotted");
    for (const Case *each = cases; each < cases + count; each++) {
        bpt_lines *lines = NULL;
        bpt_word list = {""};
        options.context = &list;
        write_file("in", each->text, each->size);
        MUST(bpt_lines_open(&lines, "in", options.encoding, NULL, &failure));
        bpt_status status = bpt_text_read(lines, &format, &options, NULL, list_op, &list, &failure);
        bpt_lines_close(lines);
        const char *result =
            status == BPT_OK ? list.text : failure.message + strspn(failure.message, "in") + 1;
        result += *result == ' ';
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

#define NOTED ((bpt_text_options){.on_note = list_note})

Test(text, a_header_says_where_the_key_is)
{
    static const Case cases[] = {
        CASE("val;key\n7;1\n", "note 1|i1=7|"),
        CASE("points\tID\n7\t1\n", "warning 1|i1=7|"),
        CASE("# value,key\n7,1\n", "note 1|i1=7|"),
        CASE("\uC774\uB984,\uD559\uBC88\nAnn,1\n", "note 1|i1=Ann|"),
        CASE("name;id\nKim, Minji;1\n# 2;2\n", "note 1|i1=Kim, Minji|i2=# 2|"),
        CASE("value\tkey\nd\t5\nq\t6\n", "note 1|i5=d|i6=q|"),
        CASE("name,id\n\"a\nb\",1\n", "note 1|i1=a\\nb|"),
        CASE("name\tid\n\"a\t1\nb\"\t2\n", "line 2: a quote opens here and would include"),
        CASE(",key,value\n0,5,a\n", "note 1|i5=a|"),
        CASE("Spring class, room no\nid,name\n1,2\n", "i1=2|"),
        CASE("id,key\n1,secret\n", "i1=secret|"),
        CASE("id,name,remark\n1,Ann,\n", "i1=Ann|"),
        CASE("id,key\n1,2\n", "line 1: the header does not say whether the key is in column 2"),
        CASE("student,room no\n1,2\n", "line 1: the header does not say"),
        CASE("value,key\n7,x\n", "line 2: key \"x\" is not a whole number"),
        CASE("op,key,value\nd,1,a\n", "line 2: column 1 (\"op\") would be lost"),
        CASE("name,id\nAnn,1\nLee, Bo,2\n", "line 3: 3 fields, not 2"),
        CASE("name,id\nAnn,1\nBo\n", "line 3: the row ends before column 2"),
    };
    run_cases(cases, BPT_COUNT(cases), NOTED);
    run_cases((Case[]){CASE("value,key\n7,1\n", "warning 1|i7=1|")}, 1,
              (bpt_text_options){.skip = 1, .on_note = list_note});
}

Test(text, options_choose_the_columns)
{
    static const Case by_number[] = {
        CASE("a,x,1\n\"b\nc\",\"y\nz\",2\n", "i1=a|i2=b\\nc|"),
        CASE("a,x,1\nb,c,y,2\n", "line 2: 4 fields, not 3"),
    };
    static const Case by_name[] = {
        CASE("Roll,Town,Grade\n1,Seoul,A\n", "i1=A|"),
        CASE("grade;roll\n4;1\n", "i1=4|"),
        CASE("roll,mark\n1,A\n", "line 1: there is no column \"grade\""),
        CASE("1,A\n", "line 1: there is no column \"roll\""),
    };
    run_cases(by_number, BPT_COUNT(by_number),
              (bpt_text_options){.key_column = "3", .value_column = "1"});
    run_cases(by_name, BPT_COUNT(by_name),
              (bpt_text_options){.key_column = "roll", .value_column = "grade"});
    run_cases((Case[]){CASE("  1   Ann\n-2 \"Bo b\"\n", CLEAN)}, 1,
              (bpt_text_options){.delimiter = ' '});
}

Test(text, what_changes_a_value_is_said_once)
{
    static const Case cases[] = {
        CASE("1\ta\n2\tC:\\temp\n3\t\\n\n", "i1=a|warning 2|i2=C:\\temp|i3=\\n|"),
        CASE("key,escaped_value\n1,\\n\n", "i1=\\n|"),
        CASE("1\t\"a\nb\"\n2\t\"c\"\n", "note 1|i1=a\\nb|i2=c|"),
        CASE("1,\"a\n2,b\"\n", "warning 1|i1=a\\n2,b|"),
        CASE("1\t\"a\n2\tb\"\n", "line 1: a quote opens here and would include line 2"),
        CASE("```csv\n1,a\n```\n", "i1=a|"),
    };
    run_cases(cases, BPT_COUNT(cases), NOTED);
    run_cases((Case[]){CASE("1\t\"a\n2\tb\"\n", "i1=\"a|i2=b\"|")}, 1,
              (bpt_text_options){.quotes = BPT_QUOTES_PLAIN});
    run_cases((Case[]){CASE("1\t\"a\n2\tb\"\n", "i1=a\\n2\\tb|")}, 1,
              (bpt_text_options){.quotes = BPT_QUOTES_FIELDS});
}

Test(text, an_encoding_gives_up_its_last_letter)
{
    run_cases((Case[]){CASE("1,Le", "i1=Le|"), CASE("i 1 a\nd 1\ni 2 Ha", "i1=a|d1=|i2=Ha|")}, 2,
              (bpt_text_options){.encoding = "CP1258"});
    run_cases((Case[]){CASE("1,\xe0", "i1=\u05D0|")}, 1, (bpt_text_options){.encoding = "CP1255"});
}

Test(text, packed_files_are_named)
{
    static const Case cases[] = {
        CASE("\x1f\x8b\x08\x08", "is not plain text: it is compressed with gzip"),
        CASE("BZh61AY&SY", "is not plain text: it is compressed with bzip2"),
        CASE("\3757zXZ\0", "is not plain text: it is compressed with xz"),
        CASE("\x28\xb5\x2f\xfd", "is not plain text: it is compressed with zstd"),
        CASE("PK\3\4\24", "is not plain text: it is a compressed zip archive"),
        CASE("{\"1\": \"a\"}",
             "line 1: the text ends without one record or operation; it looks like JSON"),
    };
    run_cases(cases, BPT_COUNT(cases), (bpt_text_options){.encoding = "bytes"});
}

Test(text, a_log_passes_over_only_what_changes_no_record)
{
    static const Case cases[] = {
        CASE("i 1 a\nQuit\n\n# end\nq\n", "i1=a|"),
        CASE("i 1 a\nexit\n\ni 2 b\n", "i1=a|warning 2|"),
        CASE("q\ni 2 b\n", "warning 1|"),
        CASE("i 1 a\ns 1 5\nt 2\nc\nd 1\n", "i1=a|d1=|"),
        CASE("i 1 a\np\nl\nr 1 5\nclose 1\nd 1\n", "i1=a|note 2|d1=|"),
        CASE("i 1 a\nbye\n\n", "i1=a|warning 2|"),
        CASE("i 1 a\nf 1 a b\nf 1 7\nd 1 a\n", "i1=a|note 2|f1=|f1=|warning 4|d1=|"),
        CASE("i 1 a\t\ni 2 b \n", "warning 1|i1=a\\t|i2=b |"),
        CASE("i 1 a\nx\ni 2 b\n", "line 2: \"x\" is not an operation"),
        CASE("i 1 a\nr 1\n", "line 2: \"r\" is not an operation"),
        CASE("i 1 a\nd1\n", "line 2: \"d1\" is not an operation"),
        CASE("i 1 a\no 2 b\n", "line 2: \"o\" is not an operation"),
        CASE("Insrt 1 a\ni 2 b\n", "line 1: \"Insrt 1 a\" is not a valid operation"),
        CASE("i one a\ni 2 b\n", "line 1: \"i one a\" is not a valid operation"),
    };
    run_cases(cases, BPT_COUNT(cases), NOTED);
}

#define TWO_TABLES "open a\ni 1 x\no b\ni 2 y\nopen \"./a\"\ni 3 z\n"

Test(text, a_log_is_read_for_one_table)
{
    static const Case cases[] = {
        CASE("open a\ni 1 x\nopen ./a \ni 2 y\nopen b\n", "i1=x|i2=y|"),
        CASE(TWO_TABLES, "line 3: this opens a second table, b, after a; give each"),
        CASE("i 1 x\nopen b\ni 2 y\n", "line 2: this opens b, which may be a second table"),
    };
    static const Case chosen[] = {
        CASE(TWO_TABLES, "i1=x|i3=z|"),
        CASE("open b\ni 1 x\n", "line 2: the log ends without one operation for table a"),
        CASE("i 1 x\nopen a\n", "line 1: no open comes before this operation"),
    };
    run_cases(cases, BPT_COUNT(cases), NOTED);
    run_cases(chosen, BPT_COUNT(chosen), (bpt_text_options){.table = "a"});
    run_cases((Case[]){CASE("i 1 x\nopen b\ni 2 y\n", "i1=x|warning 2|i2=y|")}, 1,
              (bpt_text_options){.table_path = "class/b", .on_note = list_note});
}

#define WITH_IDS "i 0 7 a\ni 3 7 b\ni 0 8 c\n"

Test(text, table_ids_are_never_taken_for_keys_in_silence)
{
    static const Case cases[] = {
        CASE(WITH_IDS, "line 3: 0 comes again, and every operation starts with two numbers"),
        CASE("insert 20 7 a\ninsert 20 8 b\n", "line 2: 20 comes again"),
        CASE("insert 500 7 a\ninsert 500 8 b\n", "i500=7 a|i500=8 b|warning 1|"),
        CASE("i 1 7 a\nd 1 7\n", "line 2: unexpected \"7\" at the end of the delete; if the first"),
        CASE("i 1 7 a\ni 2 7 b\n", "i1=7 a|i2=7 b|warning 1|"),
        CASE("i 1 7 High St\ni 1 9 Low St\nf 1\n", "i1=7 High St|i1=9 Low St|f1=|"),
        CASE("i 1 7\ni 1 8\n", "i1=7|i1=8|"),
    };
    static const Case chosen[] = {
        CASE("open a\nopen b\n" WITH_IDS "d 3 7\nd 0 7\n", "i7=a|i8=c|d7=|"),
        CASE("i 0 7 a\nd 7\n", "line 2: the operation needs a table id and then a key"),
        CASE("i 1 7 a\n", "line 1: the log ends without one operation for table 0"),
    };
    run_cases(cases, BPT_COUNT(cases), NOTED);
    run_cases(chosen, BPT_COUNT(chosen), (bpt_text_options){.table_ids = BPT_IDS_PRESENT});
    run_cases((Case[]){CASE(WITH_IDS, "i0=7 a|i3=7 b|i0=8 c|")}, 1,
              (bpt_text_options){.table_ids = BPT_IDS_NONE});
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

static void require_printed_like_printf(int64_t number)
{
    bpt_word printed = bpt_key_word(BPT_KEY_I64, bpt_key_from_int(BPT_KEY_I64, number));
    REQUIRE(strcmp(printed.text, bpt_wordf("%" PRId64, number).text) == 0, "%" PRId64 " gave %s",
            number, printed.text);
}

Test(text, integer_keys_print_as_printf_does)
{
    uint64_t state = 1;
    for (int64_t group = 0; group < 10000; group++) /* every value in each group of four digits */
        for (int64_t spread = 1; spread <= INT64_C(1000100010001); spread = spread * 10000 + 1)
            require_printed_like_printf(group * spread);
    for (uint32_t i = 0; i < 20000; i++)
        require_printed_like_printf((int64_t)(bpt_random(&state) >> i % 64));
    for (int64_t power = 1; power <= INT64_MAX / 10; power *= 10)
        for (int64_t near = -1; near <= 1; near++) {
            require_printed_like_printf(10 * power + near);
            require_printed_like_printf(-power + near);
        }
    require_printed_like_printf(INT64_MIN);
    require_printed_like_printf(INT64_MAX);
}

Test(text, a_special_byte_is_escaped_at_any_place_in_a_value_of_any_size)
{
    const uint8_t specials[] = {0x00, 0x1f, '\\', 0x7f, 0x80, 0xff};
    uint8_t value[300];
    char text[4 * sizeof value];
    for (size_t size = 1; size <= sizeof value; size++) {
        for (size_t i = 0; i < size; i++)
            value[i] = (uint8_t)(i % 2 ? '~' - i % 30 : ' ' + i % 30);
        REQUIRE(bpt_escape(text, (bpt_bytes){value, size}) == size && !memcmp(text, value, size),
                "%zu plain bytes", size);
        for (size_t at = 0; at < size; at++) {
            uint8_t plain = value[at];
            value[at] = specials[(size + at) % sizeof specials];
            REQUIRE(bpt_escape(text, (bpt_bytes){value, size}) > size && text[at] == '\\',
                    "byte %zu of %zu", at, size);
            value[at] = plain;
        }
    }
}
