/* bptcross must tell each year's API from its declarations, and call it rightly. */
#include "engine/hanyang/hanyang.h"
#include "support.h"

SUITE(api);

/* Whether the call that is written for the role has this text in it. */
static void expect_call(const char *source, Role role, const char *wanted)
{
    Functions functions = {0};
    Text text = {0};
    Api api;
    find_functions(source, API_NAMES, 0, &functions);
    MUST(choose_api(&functions, &api, &failure));
    write_call(&text, &api, role, "");
    cr_expect(strstr(text.items, wanted), "no %s in %s", wanted, text.items);
    free(text.items);
    free(functions.items);
}

#define ONE_TABLE "int open_table(char *); int db_insert(int64_t key, char value[120]);"
#define SIZED                                                                                      \
    "int64_t open_table(const char *p); int db_insert(int64_t, int64_t, char *, uint16_t);"

Test(api, the_return_type_says_how_a_find_answers)
{
    expect_call(ONE_TABLE "char *db_find(int64_t);", ROLE_FIND,
                "return (const char *)db_find((int64_t)adapter_key);");
    expect_call(ONE_TABLE "int db_find(int64_t, char *);", ROLE_FIND, " ? 0 : adapter_text;");
    expect_call(ONE_TABLE "bool db_find(int64_t, char *);", ROLE_FIND, " ? adapter_text : 0;");
    expect_call(ONE_TABLE "record *db_find(int64_t);", ROLE_FIND, "adapter_record->value");
}

Test(api, parameter_types_tell_apart_what_counts_cannot)
{
    expect_call(ONE_TABLE "char *db_find(int64_t, off_t *at);", ROLE_FIND,
                "(off_t *)adapter_spare");
    expect_call(ONE_TABLE "int db_find(int64_t, char **);", ROLE_FIND, "&adapter_text");
    expect_call(SIZED "int db_find(int64_t, int64_t, char *, uint16_t);", ROLE_FIND,
                "(uint16_t)adapter_size");
    expect_call(SIZED "int db_find(int64_t, int64_t, char *, uint16_t *, int);", ROLE_FIND,
                "(uint16_t *)&adapter_size, (int)adapter_transaction()");
    expect_call("int open_table(char *); int db_insert(int, int64_t, char *);"
                "int db_find(int, int64_t, char *, int);",
                ROLE_FIND, "(int)adapter_transaction()");
    expect_call("typedef char *text; using id = long;" SIZED "int db_find(id, id, text, int *);",
                ROLE_FIND, "(text)adapter_text");
}

Test(api, only_int_and_bool_results_are_judged)
{
    const char *source = "int open_db(char *); char *find(int64_t); int insert(int64_t, char *);"
                         "pagenum_t delete(int64_t);";
    expect_call(source, ROLE_INSERT, "return insert(");
    expect_call(source, ROLE_DELETE, "return ADAPTER_NO_RESULT");
}

Test(api, comments_strings_classes_and_dead_code_declare_nothing)
{
    expect_call("// int db_find(int64_t, char *);\n"
                "#if 0\nint db_find(int64_t, char *);\n#ifdef X\n#endif\n#endif\n"
                "const char *s = \"{ int db_find(int64_t, char *);\"; char c = '{';"
                "class A { int db_find(int64_t, char *); }; int A::db_find(int64_t, char *) {}"
                "extern \"C\" {" ONE_TABLE "char *db_find(int64_t); }",
                ROLE_FIND, "return (const char *)db_find((int64_t)adapter_key);");
}

Test(api, every_beginning_of_a_source_can_be_read)
{
    const char *source = "namespace a { typedef struct { int k; } *p; /* x */ char *find(p, "
                         "std::vector<int> &v) { return \"\\\"\"; } }\n#if 0\n\\\n";
    size_t most = 0;
    for (size_t length = 0; length <= strlen(source); length++) {
        Functions functions = {0};
        char *start = strndup(source, length);
        find_functions(start, API_NAMES, 0, &functions);
        most = bpt_max(most, functions.count);
        free(functions.items);
        free(start);
    }
    cr_expect(most == 1);
}
