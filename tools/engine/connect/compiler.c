/* Compiler command lines, and the first error in what a compiler prints. */
#include "engine/connect/parts.h"

/* The students' compilers took what today's refuse, and their Makefiles do not optimise. */
#define LENIENT_C                                                                                  \
    "-x c -std=gnu11 -fcommon -fpermissive -Wno-implicit-function-declaration -Wno-implicit-int "  \
    "-Wno-int-conversion -Wno-incompatible-pointer-types -Wno-return-type -Wno-return-mismatch"
#define LENIENT_CXX "-x c++ -fpermissive -Wno-narrowing -Wno-register"
/* The first two make a program's behaviour depend on how it is built. */
#define USEFUL_WARNINGS                                                                            \
    " -Wreturn-type -Wno-error=return-type -Wuninitialized -Wconversion -Wno-sign-conversion"
/* Each copy must be a real call, for template/hooks.c to see it. */
#define MEMORY_TRACING                                                                             \
    " -fsanitize=thread -U_FORTIFY_SOURCE -fno-builtin-memcpy -fno-builtin-memmove "               \
    "-fno-builtin-memset -fno-builtin-strcpy -fno-builtin-strncpy"

/* With DWARF 5, some versions of addr2line name the wrong file for code that was included. */
void start_command(Text *command, const Compiler *compiler, bool is_cxx)
{
    const char *chosen = getenv(is_cxx ? "CXX" : "CC");
    text_add(command, "%s -g -gdwarf-4 -O0%s -pthread%s%s",
             chosen && *chosen ? chosen
             : is_cxx          ? "c++"
                               : "cc",
             compiler->warnings ? "" : " -w", *compiler->flags ? " " : "", compiler->flags);
}

void add_source_flags(Text *command, const Compiler *compiler, bool is_cxx)
{
    const Project *project = compiler->project;
    const char *standard = project->settings.cxx_standard.text;
    if (is_cxx)
        text_add(command, " " LENIENT_CXX " -std=gnu++%s", *standard ? standard : "17");
    else
        text_add(command, " " LENIENT_C);
    text_add(command, "%s%s -Dmain=project_main", compiler->tracing[is_cxx],
             compiler->warnings ? USEFUL_WARNINGS : "");
    for (size_t i = 0; i < project->settings.defines.count; i++)
        text_add_word(command, "", project->settings.defines.items[i]);
    /* A header in some odd folder must not stand in for the system's <time.h>. */
    for (size_t i = 0; i < project->header_folders.count; i++) {
        const char *folder = project->header_folders.items[i];
        bool is_usual = is_among(base_name(folder), "include inc includes");
        text_add_word(command, is_usual ? "-I" : "-iquote", folder);
        if (!is_usual)
            text_add_word(command, "-idirafter", folder);
    }
}

static void remove_all(char *text, const char *part)
{
    for (char *at = text; (at = strstr(at, part)) != NULL;)
        memmove(at, at + strlen(part), strlen(at + strlen(part)) + 1);
}

static bpt_status first_error(const Compiler *compiler, const Run *run, bpt_error *error)
{
    static const char *const signs[] = {"error: ", "undefined reference", "multiple definition",
                                        "referenced from", "duplicate symbol"};
    char *line = NULL, *root = formatted("%s/", compiler->project->root);
    bool is_error = false;
    for (bpt_bytes rest = bytes_of_text(&run->output), next;
         !is_error && take_line(&rest, &next);) {
        free(line);
        line = cli_need(strndup((const char *)next.data, next.size));
        for (size_t i = 0; i < BPT_COUNT(signs); i++)
            is_error |= strstr(line, signs[i]) != NULL;
    }
    if (line)
        remove_all(line, root);
    bpt_fail(error, BPT_BAD_INPUT, "%s", line ? line : "the compiler failed, and did not say why");
    free(line);
    free(root);
    return BPT_BAD_INPUT;
}

static void keep_warnings(const Compiler *compiler, const Run *run)
{
    char *root = formatted("%s/", compiler->project->root);
    for (bpt_bytes rest = bytes_of_text(&run->output), next; take_line(&rest, &next);) {
        char *line = cli_need(strndup((const char *)next.data, next.size));
        const char *option = strrchr(line, '[');
        if (starts_with(line, root) && option &&
            is_among(option, "[-Wreturn-type] [-Wuninitialized] [-Wmaybe-uninitialized] "
                             "[-Wsometimes-uninitialized] [-Wconversion] [-Wshorten-64-to-32]"))
            strings_add(compiler->warnings, "%s", line + strlen(root));
        free(line);
    }
    free(root);
}

static bpt_status judge_tool(const Compiler *compiler, const char *command, const Run *run,
                             bpt_error *error)
{
    if (*compiler->runner->limits.cancel)
        return bpt_fail(error, BPT_CANCELLED, "interrupted");
    if (run->ending == END_NOT_STARTED)
        return bpt_fail(error, BPT_IO,
                        "building it needs %.*s, which is not installed (CC, CXX and AR name "
                        "other tools)",
                        (int32_t)strcspn(command, " "), command);
    if (run->ending == END_TIMED_OUT)
        return bpt_fail(error, BPT_LIMIT, "the compiler did not finish");
    return run->ending == END_EXITED && run->code == 0 ? BPT_OK : first_error(compiler, run, error);
}

bpt_status run_tool(const Compiler *compiler, Text *command, bpt_error *error)
{
    const Runner *runner = compiler->runner;
    const Limits limits = {120,      (uint64_t)1 << 30,     (uint64_t)4 << 30,
                           16 << 20, runner->limits.cancel, .wrapper = runner->limits.wrapper};
    char *script = formatted("export LC_ALL=C TMPDIR=\"$PWD\"; %s 2>&1", text_of(command));
    Run run = {0};
    if (runner->listener.on_command)
        runner->listener.on_command(text_of(command));
    run_process(&(Launch){script, compiler->folder, .limits = limits}, &run);
    bpt_status status = judge_tool(compiler, text_of(command), &run, error);
    if (compiler->warnings)
        keep_warnings(compiler, &run);
    free_run(&run);
    free(script);
    free(command->items);
    *command = (Text){0};
    return status;
}

/*
 * gcc can leave the standard library out. With clang, calls of its inlined functions must be left
 * out, since they have no address and would not link.
 */
const char *tracing_flags(const Compiler *compiler, bool is_cxx, Tracing tracing)
{
    if (tracing == TRACE_MEMORY)
        return MEMORY_TRACING;
    static const char *const choices[] = {
        (" -finstrument-functions "
         "-finstrument-functions-exclude-file-list=/include/c++/,/usr/include/"),
        " -finstrument-functions-after-inlining", " -finstrument-functions"};
    for (size_t i = 0; i < BPT_COUNT(choices); i++) {
        Text command = {0};
        start_command(&command, compiler, is_cxx);
        text_add(&command, "%s -E -x c /dev/null", choices[i]);
        if (run_tool(compiler, &command, NULL) == BPT_OK)
            return choices[i];
    }
    return "";
}
