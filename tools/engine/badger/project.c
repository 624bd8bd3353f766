/* Finding a BadgerDB project and its skeleton. Its Makefile is not used: most lack folders that it
 * needs. */
#include "engine/badger/badger.h"

#include "io/files.h"

#define SKELETON "buffer.cpp file.cpp page.cpp bufHashTbl.cpp filescan.cpp"
#define REAL_SIZES                                                                                 \
    "8192 1024 1023 1022 683 682 681 512 511 341 340" /* pages, capacities, and halves */
#define ONLY_FOR_TESTS "main.cpp"

/* Where this word first stands in the file's code after one of the words `before`, as a line; or 0.
 */
static uint32_t line_with(const char *path, const char *before, const char *word)
{
    Text text = {0};
    uint32_t line = 0;
    read_text(path, &text, NULL);
    const char *rest = text_of(&text);
    for (Token token, previous = {"", 0}; !line && (token = next_token(&rest)).size > 0;
         previous = token)
        if (token_is(token, word) && (!before || is_among(token_word(previous).text, before))) {
            line = 1;
            for (const char *at = text.items; at < token.at; at++)
                line += *at == '\n';
        }
    free(text.items);
    return line;
}

static const char *folder_of_sources(const Project *project)
{
    return project->header_folders.items[0];
}

uint32_t line_of_struct(const Project *project, const char *name, CliText *file)
{
    CliText header = join_path(folder_of_sources(project), "btree.h");
    snprintf(file->text, sizeof file->text, "%s", path_within(project->root, header.text));
    return line_with(header.text, "struct class", name);
}

/* The folders that have a btree.cpp. One without the skeleton is a stray copy, if another has it.
 */
static Strings find_folders(const Strings *files)
{
    Strings folders[2] = {{0}};
    for (size_t i = 0; i < files->count; i++) {
        if (strcmp(base_name(files->items[i]), "btree.cpp") != 0)
            continue;
        char *folder = cli_need(bpt_folder_of(files->items[i]));
        if (line_with(files->items[i], NULL, "badgerdb") ||
            line_with(files->items[i], NULL, "BTreeIndex"))
            strings_add(&folders[is_regular_file(join_path(folder, "buffer.cpp").text)], "%s",
                        folder);
        free(folder);
    }
    bool has_skeleton = folders[1].count > 0;
    strings_free(&folders[!has_skeleton]);
    strings_sort(&folders[has_skeleton]);
    return folders[has_skeleton];
}

static void add_sources(Project *project, const char *folder)
{
    Strings names = list_folder(folder);
    strings_add(&project->header_folders, "%s", folder);
    CLI_PUSH(project->sources, ((Source){formatted("%s/btree.cpp", folder), .is_listed = true}));
    for (size_t i = 0; i < names.count; i++)
        if (is_source_file(names.items[i]) &&
            !is_among(names.items[i], "btree.cpp " SKELETON " " ONLY_FOR_TESTS))
            CLI_PUSH(project->sources,
                     ((Source){formatted("%s/%s", folder, names.items[i]), .is_listed = false}));
    strings_free(&names);
    project->settings.cxx_standard = bpt_wordf("14");
    strings_add(&project->settings.defines, "-fno-access-control"); /* for the root's number */
}

bpt_status find_badger_project(const char *folder, Project *project, bpt_error *error)
{
    *project = (Project){realpath(folder, NULL), .header_folders = {0}};
    Strings files = project->root ? list_project_files(project->root) : (Strings){0},
            folders = find_folders(&files);
    if (folders.count == 1)
        add_sources(project, folders.items[0]);
    for (size_t i = 0; folders.count == 1 && i < files.count && project->notes.count == 0; i++)
        if (strcmp(base_name(files.items[i]), "btree.cpp") == 0 &&
            strcmp(files.items[i], project->sources.items->path) != 0)
            strings_add(&project->notes, "there are several btree.cpp; %s is tested",
                        path_within(project->root, project->sources.items->path));
    bpt_status status = folders.count == 1 ? BPT_OK
                        : folders.count
                            ? bpt_fail(error, BPT_INVALID, "it holds %zu projects", folders.count)
                            : bpt_fail(error, BPT_NOT_FOUND, "it has no btree.cpp");
    strings_free(&files);
    strings_free(&folders);
    return status;
}

static bpt_status list_skeleton(const char *folder, Strings *skeleton, bpt_error *error)
{
    CliText exceptions = join_path(folder, "exceptions");
    Strings names = list_folder(exceptions.text);
    for (size_t i = 0; i < names.count; i++)
        if (ends_with(names.items[i], "exception.cpp"))
            strings_add(skeleton, "exceptions/%s", names.items[i]);
    strings_free(&names);
    for (const char *name = SKELETON; *name; name += strspn(name, " ")) {
        bpt_word file = bpt_wordf("%.*s", (int32_t)strcspn(name, " "), name);
        if (is_regular_file(join_path(folder, file.text).text))
            strings_add(skeleton, "%s", file.text);
        else if (is_among(file.text, "buffer.cpp file.cpp"))
            return bpt_fail(error, BPT_NOT_FOUND,
                            "it lacks BadgerDB's %s; --skeleton FOLDER adds the course's files",
                            file.text);
        name += strlen(file.text);
    }
    return BPT_OK;
}

bpt_status find_badger_api(const Project *project, const Functions *functions, Api **found,
                           Build *build, bpt_error *error)
{
    static const char *const names[KEY_TYPES][2] = {{"LeafNodeInt", "NonLeafNodeInt"},
                                                    {"LeafNodeDouble", "NonLeafNodeDouble"},
                                                    {"LeafNodeString", "NonLeafNodeString"}};
    CliText header = join_path(folder_of_sources(project), "btree.h");
    Api *api = *found = cli_need(calloc(1, sizeof *api));
    (void)functions;
    for (size_t i = 0; i < KEY_TYPES; i++)
        api->has_nodes[i] = line_with(header.text, "struct class > using", names[i][0]) &&
                            line_with(header.text, "struct class > using", names[i][1]) &&
                            line_with(header.text, NULL, "IndexMetaInfo");
    build->abilities = CAN_SCAN | CAN_ACKNOWLEDGE | IS_INDEX |
                       (line_with(header.text, NULL, "deleteEntry") ? CAN_DELETE : 0);
    return list_skeleton(folder_of_sources(project), &api->skeleton, error);
}

void free_badger_api(Api *api)
{
    if (api)
        strings_free(&api->skeleton);
    free(api);
}

/* Replaces the number in "SIZE = 8192". */
static bpt_status shrink_page(const char *header, bpt_error *error)
{
    Text text = {0}, copy = {0};
    read_text(header, &text, NULL);
    const char *rest = text_of(&text);
    Token last[3] = {{"", 0}, {"", 0}, {"", 0}};
    while (!copy.items && (last[2] = next_token(&rest)).size > 0) {
        if (token_is(last[0], "SIZE") && token_is(last[1], "=") && token_is(last[2], "8192"))
            text_add(&copy, "%.*s%d%s", (int32_t)(last[2].at - text.items), text.items, SMALL_PAGE,
                     rest);
        memmove(last, last + 1, 2 * sizeof *last);
    }
    bpt_status status = copy.items
                            ? write_text(header, &copy, error)
                            : bpt_fail(error, BPT_NOT_FOUND, "page.h does not say SIZE = 8192");
    free(text.items);
    free(copy.items);
    return status;
}

bpt_status copy_with_small_pages(const Runner *runner, const Project *project, Project *copy,
                                 bpt_error *error)
{
    CliText folder = join_path(runner->programs, "copy.XXXXXX");
    if (!mkdtemp(folder.text))
        return bpt_fail_errno(error, "cannot make a folder in %s", runner->programs);
    for (const char *number = REAL_SIZES; *number; number += strspn(number, " ")) {
        bpt_word word = bpt_wordf("%.*s", (int32_t)strcspn(number, " "), number);
        if (line_with(project->sources.items->path, NULL, word.text) ||
            line_with(join_path(folder_of_sources(project), "btree.h").text, NULL, word.text))
            return bpt_fail(error, BPT_INVALID,
                            "its code has the number %s, which fits only the real size", word.text);
        number += strlen(word.text);
    }
    copy_project(project->root, folder.text);
    BPT_TRY(find_badger_project(folder.text, copy, error));
    return shrink_page(join_path(folder_of_sources(copy), "page.h").text, error);
}
