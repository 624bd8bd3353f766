/* The course's table of operations. */
#include "engine/badger/badger.h"

#define WRAP " -Wl,--wrap=_ZN8badgerdb6BufMgr"

static bool is_api_source(const Api *api, size_t source)
{
    (void)api;
    return source == 0;
}

const Course badger_course = {
    .find_project = find_badger_project,
    .api_names = "",
    .find_api = find_badger_api,
    .free_api = free_badger_api,
    .is_api_source = is_api_source,
    .write_glue = write_badger_glue,
    .write_driver = write_badger_driver,
    .driver_has_skeleton = true,
    .link_flags =
        WRAP "8readPageEPNS_4FileEjRPNS_4PageE" WRAP "9allocPageEPNS_4FileERjRPNS_4PageE" WRAP
             "9unPinPageEPNS_4FileEjb" WRAP "9flushFileEPKNS_4FileE",
    .learn_habits = learn_badger_habits,
    .compare_with_rules = compare_with_badger_rules,
    .list_cases = list_badger_cases,
    .set_up_case = set_up_badger_case,
    .workloads = badger_workloads,
    .workload_count = BADGER_WORKLOADS,
    .make_workload = make_badger_workload,
    .make_follow_up = make_badger_follow_up,
};
