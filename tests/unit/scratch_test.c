/* Clearing away what a killed bptcross has left. */
#include "engine/process.h"
#include "support.h"

#include <sys/stat.h>

SUITE(scratch);

static char *scratch_with_a_table(void)
{
    char *folder = make_scratch(".", &failure);
    REQUIRE(folder, "%s", failure.message);
    write_file(join_path(folder, "t.db").text, (const uint8_t *)"x", 1);
    return folder;
}

Test(scratch, only_a_folder_whose_claim_has_ended_is_removed)
{
    char *running = scratch_with_a_table(), *killed = scratch_with_a_table(),
         *never_claimed = scratch_with_a_table();
    FILE *claim = claim_scratch(running);
    fclose(claim_scratch(killed));
    cr_assert(mkdir("renamed", 0700) == 0 && symlink("renamed", SCRATCH_PREFIX "link") == 0);
    fclose(claim_scratch("renamed"));

    remove_unclaimed_scratch(".");
    cr_assert(!is_folder(killed));
    cr_assert(is_folder(SCRATCH_PREFIX "link"));
    cr_assert(is_regular_file(join_path(running, "t.db").text));
    cr_assert(is_regular_file(join_path(never_claimed, "t.db").text));

    fclose(claim);
    remove_unclaimed_scratch(".");
    cr_assert(!is_folder(running));
    remove_tree(never_claimed);
    remove_tree("renamed");
    free(running);
    free(killed);
    free(never_claimed);
}
