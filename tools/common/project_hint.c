/* Pointing to bptcross when a tool for tables is given a project. */
#include "common/texts.h"

static bool is_project(const char *path)
{
    static const char *const parts[] = {"Makefile", "CMakeLists.txt", "src",
                                        "bpt.c",    "btree.cpp",      "db/src"};
    const char *ending = strrchr(path, '.');
    bool is_one = ending && is_among(ending, ".c .cc .cpp .h") && bpt_path_exists(path);
    for (size_t i = 0; i < BPT_COUNT(parts); i++) {
        char *part = formatted("%s/%s", path, parts[i]);
        is_one |= bpt_path_exists(part);
        free(part);
    }
    return is_one;
}

void cli_hint_at_blame(const char *path)
{
    if (path && is_project(path))
        cli_message("this tool reads tables; to test a project's code, run: bptcross --blame %s",
                    cli_quoted(path).text);
}
