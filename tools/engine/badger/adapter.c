/* Putting the adapter's templates together with the project's own skeleton. */
#include "engine/badger/badger.h"

static const char *const call_lines[] = {
#include "badger/template/calls.hpp.inc"
    NULL};

static const char *const glue_lines[] = {
#include "badger/template/glue.cpp.inc"
    NULL};

static const char *const tracer_lines[] = {
#include "event.h.inc"
#include "template/tracer.h.inc"
    NULL};

static const char *const driver_lines[] = {
#include "badger/template/pins.cpp.inc"

#include "badger/template/driver.cpp.inc"
    NULL};

void write_badger_glue(Text *out, const Api *api, size_t source)
{
    static const char *const types[KEY_TYPES] = {"Int", "Double", "String"};
    (void)source;
    for (size_t i = 0; i < KEY_TYPES; i++)
        if (api->has_nodes[i])
            text_add(out, "#define ADAPTER_HAS_%s\n", types[i]);
    text_add_lines(out, call_lines);
    text_add_lines(out, glue_lines);
}

/* As one unit, the skeleton compiles several times as fast. */
void write_badger_driver(Text *out, const Api *api)
{
    for (size_t i = 0; i < api->skeleton.count; i++)
        text_add(out, "#include \"%s\"\n", api->skeleton.items[i]);
    text_add(out, "#include <stddef.h>\n#include <stdint.h>\nextern \"C\" {\n");
    text_add_lines(out, tracer_lines);
    text_add(out, "}\nconst long FIRST_KEY = %d, IDS_PER_PAGE = %d;\n", FIRST_KEY, IDS_PER_PAGE);
    text_add_lines(out, call_lines);
    text_add_lines(out, driver_lines);
}
