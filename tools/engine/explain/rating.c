/* Choosing a frame of a stack, and adding it to the suspects. */
#include "engine/explain/clues.h"

bool is_likely(double share, double best)
{
    const double always = 0.99, nearly_always = 0.9, factor = 0.5;
    return share >= (best >= always ? nearly_always : factor * best);
}

double best_share(Frames frames)
{
    double best = 0;
    for (size_t i = frames.own; i < frames.count; i++)
        if (i == frames.own || !frames.places[i]->is_helper)
            best = frames.places[i]->failure_share > best ? frames.places[i]->failure_share : best;
    return best;
}

size_t likely_frame(Frames frames)
{
    double best = best_share(frames);
    for (size_t i = frames.own; i < frames.count; i++)
        if ((i == frames.own || !frames.places[i]->is_helper) &&
            is_likely(frames.places[i]->failure_share, best))
            return i;
    return frames.own;
}

bpt_word line_word(const SourceLocation *place, const SourceLocation *other)
{
    if (!place)
        return bpt_wordf("a library");
    return other && strcmp(place->file, other->file) == 0
               ? bpt_wordf("line %u", place->line)
               : bpt_wordf("%s:%u", place->file, place->line);
}

bool is_suspect(const Evidence *evidence, const SourceLocation *place)
{
    for (size_t i = 0; i < evidence->suspects.count; i++)
        if (is_same_function(&evidence->suspects.items[i].place, place))
            return true;
    return false;
}

/* If a caller is likelier than the line that did it, that line comes second. */
bool add_suspect(Evidence *evidence, Frames frames, bool is_observed, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *deed = vformatted(format, arguments);
    va_end(arguments);
    const size_t chosen[] = {likely_frame(frames), frames.own};
    for (size_t i = 0; frames.count > 0 && i < BPT_COUNT(chosen); i++) {
        size_t at = chosen[i];
        Suspect suspect = {*frames.places[at], .is_observed = is_observed && at == frames.own};
        if (at + 1 < frames.count)
            suspect.caller = *frames.places[at + 1];
        if (at > frames.own)
            bpt_append(suspect.why, sizeof suspect.why, "called %s, where %s ",
                       frames.places[at - 1]->function.text,
                       line_word(frames.places[frames.own], frames.places[at]).text);
        bpt_append(suspect.why, sizeof suspect.why, "%s", deed);
        if (!is_suspect(evidence, &suspect.place))
            CLI_PUSH(evidence->suspects, suspect);
    }
    free(deed);
    return frames.count > 0;
}
