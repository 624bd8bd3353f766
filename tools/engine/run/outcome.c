/* Verdicts and flaws. */
#include "engine/run.h"

#include <stdarg.h>
#include <stdio.h>

const char *verdict_name(Verdict verdict)
{
    static const char *const names[] = {"passed",
                                        "not run",
                                        "not started",
                                        "crash",
                                        "timeout",
                                        "over a limit",
                                        "unreadable file",
                                        "damaged file",
                                        "wrong records",
                                        "wrong answer",
                                        "wrong return value",
                                        "leaked pages",
                                        "broken buffer rule"};
    return names[verdict];
}

void conclude(Outcome *outcome, Verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    outcome->verdict = verdict;
    vsnprintf(outcome->reason, sizeof outcome->reason, format, arguments);
    va_end(arguments);
}

bool count_flaw(Outcome *outcome, Flaw flaw)
{
    if (outcome->verdict != PASSED || flaw >= FLAW_COUNT || !*outcome->flaws[flaw].reason)
        return false;
    outcome->verdict = (Verdict)(WRONG_RESULT + flaw);
    outcome->noticed_at = outcome->flaws[flaw].noticed_at;
    memcpy(outcome->reason, outcome->flaws[flaw].reason, sizeof outcome->flaws[flaw].reason);
    return true;
}

bool count_any_flaw(Outcome *outcome)
{
    return count_flaw(outcome, FLAW_RESULT) || count_flaw(outcome, FLAW_LEAK) ||
           count_flaw(outcome, FLAW_RULE);
}
