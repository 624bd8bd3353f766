/* Putting the adapter's template and the fitted calls together. */

#include "engine/hanyang/hanyang.h"

#define LIBRARY_START "/* The library's headers"
#define LIBRARY_END "/* End of the library's part"

static const char *const adapter_lines[] = {
#include "hanyang/template/adapter.c.inc"
    NULL};

/* From the line that starts with `first` to before the one with `end`. NULL is the file's end. */
static void copy_lines(Text *out, const char *const *lines, const char *first, const char *end)
{
    while (*lines && !starts_with(*lines, first))
        lines++;
    for (; *lines && !(end && starts_with(*lines, end)); lines++)
        text_add(out, "%s\n", *lines);
}

static void write_abilities(Text *out, const Api *api)
{
    text_add(out, "#define ADAPTER_ABILITIES \"");
    announce_abilities(out, abilities_of(api));
    text_add(out, "\"\n#define ADAPTER_CLOSING \"%s\"\n",
             api->roles[ROLE_SHUTDOWN] ? "shutdown" : "close");
}

/* All headers are read as one text, since one may have the typedefs that another uses. */
static bpt_status read_headers(char *const *headers, size_t count, Text *includes,
                               Functions *functions, bpt_error *error)
{
    Text text = {0};
    bpt_status status = BPT_OK;
    for (size_t i = 0; i < count && status == BPT_OK; i++) {
        char *path = realpath(headers[i], NULL);
        const char *name = path ? path : headers[i];
        status = strpbrk(name, "\"\n")
                     ? bpt_fail(error, BPT_INVALID,
                                "cannot use %s: C cannot include a name with a quote in it", name)
                     : read_text(headers[i], &text, error);
        text_add(&text, "\n");
        text_add(includes, "#include \"%s\"\n", name);
        free(path);
    }
    find_functions(text_of(&text), API_NAMES, 0, functions);
    free(text.items);
    return status;
}

bpt_status write_adapter(Text *out, char *const *headers, size_t count, bpt_error *error)
{
    Functions functions = {0};
    Api api;
    copy_lines(out, adapter_lines, "", count ? LIBRARY_START : NULL);
    if (count == 0)
        return BPT_OK;
    text_add(out, LIBRARY_START ", and the calls of its API. */\n");
    bpt_status status = read_headers(headers, count, out, &functions, error);
    if (status == BPT_OK && (status = choose_api(&functions, &api, error)) == BPT_NOT_FOUND)
        bpt_fail(error, status, "these headers do not declare %s; name the one that does as well",
                 bpt_wordf("%s", error->message).text);
    if (status == BPT_OK) {
        write_abilities(out, &api);
        for (Role role = 0; role < ROLE_COUNT; role++)
            write_call(out, &api, role, "static ");
        copy_lines(out, adapter_lines, LIBRARY_END, NULL);
    }
    free(functions.items);
    return status;
}

void write_driver(Text *out, const Api *api)
{
    text_add(out, "void tracer_step(void);\n#define ADAPTER_STEP tracer_step\n");
    copy_lines(out, adapter_lines, "", LIBRARY_START);
    write_abilities(out, api);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (api->roles[role])
            declare_call(out, role);
        else
            write_call(out, api, role, "static ");
    }
    copy_lines(out, adapter_lines, LIBRARY_END, NULL);
}

/* No system header is included: after a student's macros and typedefs it might not compile. */
void write_glue(Text *out, const Api *api, size_t source)
{
    text_add(out, "typedef __INT64_TYPE__ adapter_number;\n");
    copy_lines(out, adapter_lines, "/* What the calls may use", "/* End of what the calls");
    text_add(out, "#ifdef __cplusplus\n#define ADAPTER_LINKAGE extern \"C\"\n"
                  "#else\n#define ADAPTER_LINKAGE\n#endif\n");
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (api->roles[role] && api->roles[role]->source == source)
            write_call(out, api, role, "ADAPTER_LINKAGE ");
}
