/* The course's table of operations, and what it tells a student about the API that it found. */
#include "engine/hanyang/hanyang.h"

#include <stdlib.h>

static bool is_api_source(const Api *api, size_t source)
{
    for (Role role = 0; role < ROLE_COUNT; role++)
        if (api->roles[role] && api->roles[role]->source == source)
            return true;
    return false;
}

static const char *file_of(const Project *project, const Function *function)
{
    return path_within(project->root, project->sources.items[function->source].path);
}

static void note_api(const Project *project, const Functions *functions, const Api *api,
                     Strings *notes)
{
    const Function *insert = api->roles[ROLE_INSERT];
    for (size_t i = 0; i < functions->count; i++) {
        const Function *other = &functions->items[i];
        if (is_twin(other, insert) && !is_api_source(api, other->source))
            strings_add(notes, "%s is defined in %s too; the one in %s is tested",
                        insert->name.text, file_of(project, other), file_of(project, insert));
    }
    for (Role role = ROLE_INSERT; role <= ROLE_FIND; role++)
        if (api->roles[role]->is_stub)
            strings_add(notes, "%s is still empty", api->roles[role]->name.text);
    if (!api->roles[ROLE_DELETE])
        strings_add(notes, "%s, so only inserts and finds are tested",
                    api->delete_is_stub ? "db_delete is empty" : "there is no db_delete");
}

static bpt_status find_api(const Project *project, const Functions *functions, Api **found,
                           Build *build, bpt_error *error)
{
    Api *api = *found = cli_need(calloc(1, sizeof *api));
    bpt_status status = choose_api(functions, api, error);
    if (status == BPT_NOT_FOUND)
        bpt_fail(error, status, "none of its sources defines %s",
                 bpt_wordf("%s", error->message).text);
    BPT_TRY(status);
    note_api(project, functions, api, &build->notes);
    build->has_two_closings = api->roles[ROLE_CLOSE] && api->roles[ROLE_SHUTDOWN];
    build->abilities = abilities_of(api);
    return BPT_OK;
}

static bpt_status find_own_project(const char *folder, Project *project, bpt_error *error)
{
    return find_project(folder, API_NAMES, OPEN_NAMES, project, error);
}

static void free_api(Api *api)
{
    free(api);
}

const Course hanyang_course = {
    .find_project = find_own_project,
    .api_names = API_NAMES,
    .free_api = free_api,
    .link_flags = "",
    .find_api = find_api,
    .is_api_source = is_api_source,
    .write_glue = write_glue,
    .write_driver = write_driver,
    .write_adapter = write_adapter,
    .learn_habits = learn_habits,
    .compare_with_rules = compare_with_rules,
    .list_cases = list_cases,
    .set_up_case = set_up_case,
    .workloads = workloads,
    .workload_count = WORKLOAD_COUNT,
    .make_workload = make_workload,
    .make_follow_up = make_follow_up,
};
