/*
 * Building a project. Each source that defines part of the API is compiled with the calls of that
 * part at its end, so no header has to be right, and C and C++ mix. The other sources go into an
 * archive, from which the linker takes only what is needed, as in the course's own Makefile.
 */

#include "common/parallel.h"
#include "engine/connect/parts.h"
#include "engine/course.h"
#include "io/files.h"

/* What other systems' headers bring in unasked. */
#define USUAL_C "stdint.h stdbool.h stddef.h stdio.h stdlib.h string.h unistd.h fcntl.h limits.h"
#define USUAL_CXX                                                                                  \
    USUAL_C " algorithm array functional limits memory stdexcept string utility vector"

enum {
    MOST_ADAPTATIONS = 20,
    OWN_SOURCES = 2 /* the driver and the runtime, which come after the project's */
};

typedef struct {
    bool is_due, is_done, has_glue, needs_headers;
    Functions functions;
    Strings warnings;
    CliText adapted; /* a copy that is compiled in place of the source, or empty */
    bpt_error error;
} Unit;

typedef struct {
    Compiler compiler;
    Build *build;
    Unit *units;
    size_t count; /* of the project's sources */
    Functions functions;
    Api *api;
    const Course *course;
    Builds *builds;
} Builder;

static const Source *source_at(const Builder *builder, size_t index)
{
    return &builder->compiler.project->sources.items[index];
}

static bool is_cxx(const Builder *builder, size_t index)
{
    return builder->build->c_as_cxx || !ends_with(source_at(builder, index)->path, ".c");
}

static void start_compiling(Text *command, const Compiler *compiler, bool is_cxx)
{
    start_command(command, compiler, is_cxx);
    add_source_flags(command, compiler, is_cxx);
}

/* The preprocessor knows which definitions count, and brings in the typedefs. */
static void read_unit(void *context, size_t index)
{
    Builder *builder = context;
    Text command = {0}, text = {0};
    if (!source_at(builder, index)->has_api)
        return;
    CliText result = join_path(builder->compiler.folder, bpt_wordf("%zu.i", index).text);
    start_compiling(&command, &builder->compiler, is_cxx(builder, index));
    text_add(&command, " -E -o %zu.i", index);
    text_add_word(&command, "", source_at(builder, index)->path);
    bool preprocessed = run_tool(&builder->compiler, &command, NULL) == BPT_OK;
    read_text(preprocessed ? result.text : source_at(builder, index)->path, &text, NULL);
    find_functions(text_of(&text), builder->course->api_names, index,
                   &builder->units[index].functions);
    remove(result.text);
    free(text.items);
}

static bpt_status fit_api(Builder *builder, bpt_error *error)
{
    run_jobs(&(Jobs){read_unit, NULL, builder, builder->compiler.runner->jobs}, builder->count);
    for (const Unit *unit = builder->units; unit < builder->units + builder->count; unit++)
        for (size_t i = 0; i < unit->functions.count; i++)
            if (unit->functions.items[i].is_defined)
                CLI_PUSH(builder->functions, unit->functions.items[i]);
    const Course *course = builder->course;
    BPT_TRY(course->find_api(builder->compiler.project, &builder->functions, &builder->api,
                             builder->build, error));
    for (size_t i = 0; i < builder->count; i++)
        builder->units[i].has_glue = course->is_api_source(builder->api, i);
    return BPT_OK;
}

static bpt_status write_own_source(const Builder *builder, size_t index, bpt_error *error)
{
    const Course *course = builder->course;
    Text text = {0};
    if (index < builder->count)
        course->write_glue(&text, builder->api, index);
    else if (index == builder->count)
        course->write_driver(&text, builder->api);
    else
        write_runtime(&text, builder->build->tracing);
    CliText path = join_path(builder->compiler.folder, bpt_wordf("adapter%zu.c", index).text);
    bpt_status status = write_text(path.text, &text, error);
    free(text.items);
    return status;
}

static void add_usual_headers(Text *command, const char *names)
{
    for (const char *name = names; *name; name += strspn(name, " ")) {
        int32_t length = (int32_t)strcspn(name, " ");
        text_add(command, " -include %.*s", length, name);
        name += length;
    }
}

static void add_source(Text *command, const Builder *builder, size_t index)
{
    const Unit *unit = &builder->units[index];
    const char *path = source_at(builder, index)->path;
    if (unit->needs_headers)
        add_usual_headers(command, is_cxx(builder, index) ? USUAL_CXX : USUAL_C);
    if (*unit->adapted.text) {
        char *folder = cli_need(bpt_folder_of(path));
        text_add_word(command, "-iquote", folder);
        free(folder);
    }
    text_add_word(command, unit->has_glue ? "-include " : "",
                  *unit->adapted.text ? unit->adapted.text : path);
}

static bpt_status compile(const Builder *builder, size_t index, bpt_error *error)
{
    Unit *unit = &builder->units[index];
    bool is_ours = index >= builder->count;
    Compiler compiler = builder->compiler;
    Text command = {0};
    if (index == builder->count && *builder->builds->driver.text && !*compiler.flags)
        return copy_file(builder->builds->driver.text,
                         join_path(compiler.folder, bpt_wordf("%zu.o", index).text).text, error);
    if (is_ours || unit->has_glue)
        BPT_TRY(write_own_source(builder, index, error));
    if (index == builder->count && builder->course->driver_has_skeleton) {
        compiler.tracing[1] = "";
        start_compiling(&command, &compiler, true);
    } else if (is_ours) {
        start_command(&command, &compiler, false);
        text_add(&command, " -D_GNU_SOURCE");
    } else {
        compiler.warnings = builder->build->tracing ? &unit->warnings : NULL;
        start_compiling(&command, &compiler, is_cxx(builder, index));
        if (compiler.warnings && source_at(builder, index)->has_main)
            text_add(&command, " -Wno-return-type"); /* renamed, main would lack a return */
        add_source(&command, builder, index);
    }
    if (is_ours || unit->has_glue)
        text_add(&command, " adapter%zu.c", index);
    text_add(&command, " -c -o %zu.o", index);
    return run_tool(&compiler, &command, error);
}

/* Compiles the unit, and again for each old construct that can be adapted. */
static bool compile_adapting(const Builder *builder, size_t index, bpt_error *error)
{
    Unit *unit = &builder->units[index];
    CliText copy = join_path(builder->compiler.folder, bpt_wordf("adapted%zu", index).text);
    const char *source = index < builder->count ? source_at(builder, index)->path : NULL;
    for (uint32_t left = MOST_ADAPTATIONS; compile(builder, index, error) != BPT_OK; left--) {
        if (!source || left == 0 ||
            !modernize_source(source, *unit->adapted.text ? copy.text : source, copy.text, error))
            return false;
        unit->adapted = copy;
    }
    error->status = BPT_OK;
    return true;
}

static void compile_unit(void *context, size_t index)
{
    Builder *builder = context;
    Unit *unit = &builder->units[index];
    bpt_error second;
    if (!unit->is_due || unit->is_done || unit->error.status != BPT_OK)
        return;
    unit->is_done = compile_adapting(builder, index, &unit->error);
    unit->needs_headers = unit->error.status == BPT_BAD_INPUT && index < builder->count;
    if (unit->needs_headers)
        unit->is_done = compile_adapting(builder, index, &second);
}

static bpt_status link_objects(const Builder *builder, const char *flags, bpt_error *error)
{
    const char *archiver = getenv("AR");
    Text archive = {0}, objects = {0}, command = {0};
    bool any_cxx = false;
    for (size_t i = 0; i < builder->count + OWN_SOURCES; i++) {
        const Unit *unit = &builder->units[i];
        if (unit->is_done)
            text_add(i >= builder->count || unit->has_glue ? &objects : &archive, " %zu.o", i);
        any_cxx |= unit->is_done && i < builder->count && is_cxx(builder, i);
    }
    if (archive.count > 0)
        text_add(&command, "%s rcs rest.a%s", archiver && *archiver ? archiver : "ar",
                 archive.items);
    remove(join_path(builder->compiler.folder, "rest.a").text);
    bpt_status status = archive.count ? run_tool(&builder->compiler, &command, error) : BPT_OK;
    if (status == BPT_OK) {
        start_command(&command, &builder->compiler, any_cxx);
        text_add(&command, "%s%s%s%s -lm -ldl -o engine", builder->course->link_flags, flags,
                 text_of(&objects), archive.count ? " rest.a" : "");
        status = run_tool(&builder->compiler, &command, error);
    }
    free(archive.items);
    free(objects.items);
    return status;
}

static bpt_status compile_and_link(Builder *builder, bpt_error *error)
{
    size_t total = builder->count + OWN_SOURCES;
    run_jobs(&(Jobs){compile_unit, NULL, builder, builder->compiler.runner->jobs}, total);
    for (size_t i = 0; i < total; i++)
        if (!builder->units[i].is_done && (i >= builder->count || builder->units[i].has_glue))
            return (*error = builder->units[i].error).status;
    bpt_status status = link_objects(builder, "", error);
    if (status == BPT_BAD_INPUT && (strstr(error->message, "multiple definition") ||
                                    strstr(error->message, "duplicate symbol"))) {
        bpt_error twice = *error;
        status = link_objects(builder, " -Wl,--allow-multiple-definition", error);
        if (status == BPT_OK)
            strings_add(&builder->build->notes, "something is defined twice; the first is used: %s",
                        twice.message);
    }
    /* A name that the linker misses is most likely in a source that did not compile. */
    for (size_t i = 0; i < builder->count && status == BPT_BAD_INPUT; i++)
        if (builder->units[i].is_due && !builder->units[i].is_done)
            return (*error = builder->units[i].error).status;
    return status;
}

/* First the sources that look like the library. If they lack something, then all the others. */
static bpt_status build_in_stages(Builder *builder, bpt_error *error)
{
    bool any_listed = false, any_left = false;
    for (size_t i = 0; i < builder->count; i++)
        any_listed |= source_at(builder, i)->is_listed && !source_at(builder, i)->has_main;
    for (size_t i = 0; i < builder->count + OWN_SOURCES; i++) {
        const Source *source = i < builder->count ? source_at(builder, i) : NULL;
        builder->units[i].is_due =
            !source || builder->units[i].has_glue ||
            (!source->has_main && !source->is_outside && (source->is_listed || !any_listed));
        any_left |= !builder->units[i].is_due;
    }
    bpt_status status = compile_and_link(builder, error);
    bpt_error later;
    if (status == BPT_BAD_INPUT && any_left) {
        for (size_t i = 0; i < builder->count; i++)
            builder->units[i].is_due = true;
        status = compile_and_link(builder, &later) == BPT_OK ? BPT_OK : status;
    }
    for (size_t i = 0; i < builder->count && status == BPT_OK; i++)
        if (builder->units[i].is_done && *builder->units[i].adapted.text)
            strings_add(&builder->build->notes,
                        "%s compares a pointer with 0 by < or >, which new compilers refuse",
                        path_within(builder->compiler.project->root, source_at(builder, i)->path));
    for (size_t i = 0; i < builder->count && status == BPT_OK; i++)
        if (builder->units[i].is_done && builder->units[i].needs_headers)
            strings_add(&builder->build->notes,
                        "an #include is missing, so the usual headers were added: %s",
                        builder->units[i].error.message);
    return status;
}

static bpt_status attempt(Compiler compiler, const Course *course, Builds *builds, Build *build,
                          bpt_error *error)
{
    size_t count = compiler.project->sources.count;
    Builder builder = {compiler,
                       build,
                       cli_need(calloc(count + OWN_SOURCES, sizeof(Unit))),
                       count,
                       .course = course,
                       .builds = builds};
    strings_free(&build->notes);
    bpt_status status = fit_api(&builder, error);
    if (status == BPT_OK)
        status = build_in_stages(&builder, error);
    for (Unit *unit = builder.units; unit < builder.units + count; unit++) {
        for (size_t i = 0; i < unit->warnings.count; i++)
            strings_add(&build->warnings, "%s", unit->warnings.items[i]);
        strings_free(&unit->warnings);
        free(unit->functions.items);
    }
    course->free_api(builder.api);
    free(builder.units);
    free(builder.functions.items);
    return status;
}

bpt_status build_project(const Runner *runner, const Course *course, Builds *builds,
                         const char *flags, Build *build, bpt_error *error)
{
    const Project *project = builds->project;
    CliText folder = join_path(runner->programs, "build.XXXXXX");
    Compiler compiler = {runner, project, folder.text, flags, {"", ""}, NULL};
    bool has_c = false, has_cxx = build->c_as_cxx;
    bpt_error other;
    if (!mkdtemp(folder.text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->programs);
    for (size_t i = 0; i < project->sources.count; i++)
        *(ends_with(project->sources.items[i].path, ".c") ? &has_c : &has_cxx) = true;
    if (build->tracing && has_c)
        compiler.tracing[0] = tracing_flags(&compiler, false, build->tracing);
    if (build->tracing && has_cxx)
        compiler.tracing[1] = tracing_flags(&compiler, true, build->tracing);
    if (!*compiler.tracing[0] && !*compiler.tracing[1])
        build->tracing = TRACE_NOTHING;
    bpt_status status = attempt(compiler, course, builds, build, error);
    if (status == BPT_BAD_INPUT && has_c) { /* many .c files are C++, or are used from it */
        build->c_as_cxx = !build->c_as_cxx;
        status = attempt(compiler, course, builds, build, &other) == BPT_OK ? BPT_OK : status;
    }
    if (status == BPT_BAD_INPUT)
        bpt_fail_at(error, status, "%s",
                    starts_with(error->message, "adapter")
                        ? "its functions cannot be called as the course says"
                        : "it does not compile");
#ifdef __APPLE__
    Text gather_lines = {0}; /* its linker leaves the line numbers in the object files */
    text_add(&gather_lines, "dsymutil engine");
    run_tool(&compiler, &gather_lines, NULL);
#endif
    build->root = project->root;
    if (status == BPT_OK && !*flags && !build->tracing)
        builds->driver = join_path(folder.text, bpt_wordf("%zu.o", project->sources.count).text);
    if (status == BPT_OK)
        build->program = formatted("%s/engine", folder.text);
    return status;
}

void free_build(Build *build)
{
    free(build->program);
    strings_free(&build->notes);
    strings_free(&build->warnings);
}
