/* Reserved bytes that may be deletion flags. */
#include "detect/deletions.h"
#include "check/checker.h"

void bpt_check_reserved(bpt_checker *checker, const bpt_visit *visit)
{
    if (checker->format->open & BPT_DELETION_TRAITS && bpt_reserved_of(&visit->node).used)
        REPORT(checker, BPT_SLOT_MAYBE_DELETED, AT_PAGE(visit->link.page),
               .detail = bpt_deletion_advice(checker->format).text);
}
