/* Which of a course's workloads to run. */
#include "engine/course.h"

const Workload *workload_named(const Course *course, const char *name)
{
    for (const Workload *workload = course->workloads; workload->name; workload++)
        if (strcmp(workload->name, name) == 0)
            return workload;
    return NULL;
}

static bool is_named(const WorkloadChoice *choice, const char *name)
{
    bool is_among_names = choice->names.count == 0;
    for (size_t i = 0; i < choice->names.count; i++)
        is_among_names |= strcmp(choice->names.items[i], name) == 0;
    return is_among_names;
}

bool is_chosen(const WorkloadChoice *choice, const Workload *workload, uint32_t abilities)
{
    return is_named(choice, workload->name) && !(workload->needs & ~abilities);
}

bool wants_cases(const WorkloadChoice *choice)
{
    return is_named(choice, CASES);
}

bpt_status check_choice(const Course *course, const WorkloadChoice *choice, uint32_t abilities,
                        const char *who, bpt_error *error)
{
    for (size_t i = 0; i < choice->names.count; i++) {
        const Workload *workload = workload_named(course, choice->names.items[i]);
        if (!workload && strcmp(choice->names.items[i], CASES) != 0)
            return bpt_fail(error, BPT_INVALID, "%s run workload %s, which is for another course",
                            who, choice->names.items[i]);
        if (workload && workload->needs & ~abilities)
            return bpt_fail(error, BPT_INVALID, "%s run workload %s: %s", who, workload->name,
                            workload->purpose);
    }
    return BPT_OK;
}
