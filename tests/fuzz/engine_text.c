/* What bptcross reads of a student's project: its source, build files, answers and messages. */
#include "engine/explain.h"
#include "engine/hanyang/hanyang.h"
#include "fuzz/support.h"

static void read_as_source(const char *text)
{
    Functions functions = {0};
    Text adapter = {0};
    Api api;
    find_functions(text, API_NAMES, 0, &functions);
    if (choose_api(&functions, &api, NULL) == BPT_OK) {
        ENSURE(api.roles[ROLE_OPEN] && api.roles[ROLE_INSERT] && api.roles[ROLE_FIND],
               "an API that cannot be called");
        write_driver(&adapter, &api);
        write_glue(&adapter, &api, 0);
    }
    free(adapter.items);
    free(functions.items);
}

static void read_as_answers(bpt_bytes output, bool acknowledged)
{
    static const Op ops[] = {{1, OP_INSERT, 3, "one"},    {1, OP_FIND},   {2, OP_FIND},
                             {0, OP_SCAN, .last_key = 9}, {1, OP_DELETE}, {1, OP_FIND}};
    bpt_model models[MAX_TABLES] = {0};
    Outcome outcome = {0};
    judge_answers((Ops){ops, BPT_COUNT(ops)}, 0, output, acknowledged, models, &outcome);
    ENSURE(outcome.verdict != PASSED || memmem(output.data, output.size, "one", 3),
           "an engine passed without giving the value");
    for (size_t i = 0; i < MAX_TABLES; i++)
        bpt_model_free(&models[i]);
}

static void ensure_printable(Strings lines)
{
    for (size_t i = 0; i < lines.count; i++)
        ENSURE(!strpbrk(lines.items[i], "\033\r\n\a"), "a control character would be printed");
    strings_free(&lines);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bpt_bytes input = {data, size};
    uint64_t flags = take(&input, 2);
    bpt_word path = scratch_path(flags & 1 ? "CMakeLists.txt" : "Makefile");
    Run run = {0};
    BuildSettings settings = {0};
    cli_set_up("bptcross");
    write_stretched(path.text, &input);
    text_add_bytes(&run.messages, input.data, input.size);
    read_as_source(text_of(&run.messages));
    read_as_answers(input, flags & 2);
    read_build_file(path.text, &settings);
    ensure_printable(last_messages(&run));
    ensure_printable(source_lines(path.text, 2, 1, 1));
    free_build_settings(&settings);
    free_run(&run);
    return 0;
}
