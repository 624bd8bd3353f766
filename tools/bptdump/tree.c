/* --tree and --dot */
#include "bptdump/bptdump.h"

typedef struct {
    Dump *dump;
    int32_t status;
    uint64_t dead_ends;
} GraphOutput;

static bpt_step next_step(GraphOutput *drawing, const bpt_visit *visit)
{
    drawing->status |= visit->arrival == BPT_ARRIVED ? EXIT_FINE : EXIT_FAULTS;
    return ferror(stdout)                                       ? BPT_WALK_STOP
           : visit->depth + 1 < drawing->dump->settings->levels ? BPT_WALK_INTO
                                                                : BPT_WALK_PAST;
}

static int32_t draw(Dump *dump, bpt_visitor visitor)
{
    GraphOutput drawing = {dump, EXIT_FINE, 0};
    bpt_error error;
    return bpt_walk(&dump->image, NULL, visitor, &drawing, &error) == BPT_OK ? drawing.status
                                                                             : cli_fail(&error);
}

static bpt_step print_node_json(void *context, const bpt_visit *visit)
{
    GraphOutput *drawing = context;
    bpt_json *json = drawing->dump->json;
    bpt_key_type type = drawing->dump->image.format.key_type;
    const bpt_node *node = &visit->node;
    bpt_json_object(json, NULL);
    bpt_json_number(json, "page", visit->link.page);
    bpt_json_number(json, "parent", visit->parent);
    bpt_json_number(json, "depth", visit->depth);
    bpt_json_range(json, "range", type, &visit->range);
    if (visit->arrival == BPT_ARRIVED) {
        bpt_json_string(json, "kind", node->is_leaf ? "leaf" : "internal");
        bpt_json_number(json, "count", node->count);
        bpt_json_number(json, "fill", bpt_node_fill(node));
        bpt_json_string(json, "first_key",
                        node->count ? bpt_key_word(type, bpt_node_key(node, 0)).text : NULL);
        bpt_json_string(json, "last_key",
                        node->count ? bpt_key_word(type, bpt_node_key(node, node->count - 1)).text
                                    : NULL);
    } else {
        bpt_json_string(json, "error", node_word(visit).text);
    }
    bpt_json_end(json);
    return next_step(drawing, visit);
}

int32_t dump_tree(Dump *dump)
{
    if (!dump->json)
        return show_tree(&dump->image, dump->settings->levels);
    bpt_json_array(dump->json, "tree");
    int32_t status = draw(dump, print_node_json);
    bpt_json_end(dump->json);
    return status;
}

static void print_label(const char *text)
{
    printf("label=\"");
    for (bool first_colon = true; *text; text++) {
        if (*text == ':' && text[1] == ' ' && first_colon) {
            printf("\\n");
            first_colon = false;
            text++;
        } else if (*text == '&') {
            printf("&amp;");
        } else {
            printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
        }
    }
    putchar('"');
}

static bpt_step print_graph_node(void *context, const bpt_visit *visit)
{
    GraphOutput *drawing = context;
    const bpt_image *image = &drawing->dump->image;
    bool arrived = visit->arrival == BPT_ARRIVED,
         seen = visit->arrival == BPT_TWICE || visit->arrival == BPT_CYCLE;
    bpt_word name = visit->arrival == BPT_BAD_LINK ? bpt_wordf("bad%" PRIu64, drawing->dead_ends++)
                                                   : bpt_wordf("p%" PRIu64, visit->link.page);
    if (!seen) {
        printf("  %s [", name.text);
        print_label(node_word(visit).text);
        printf("%s];\n", !arrived ? ", color=red" : visit->node.is_leaf ? ", style=rounded" : "");
    }
    if (visit->depth > 0) {
        printf("  p%" PRIu64 " -> %s [", visit->parent, name.text);
        print_label(
            visit->low_from.page == visit->parent
                ? bpt_wordf(" %s", bpt_key_word(image->format.key_type, visit->range.low.key).text)
                      .text
                : "");
        printf("%s];\n", arrived ? "" : ", color=red");
    }
    bpt_link sibling = arrived && visit->node.is_leaf ? bpt_node_sibling(&visit->node, image->pages)
                                                      : (bpt_link){0};
    if (sibling.page)
        printf("  %s -> p%" PRIu64 " [style=dashed, constraint=false];\n", name.text, sibling.page);
    return next_step(drawing, visit);
}

int32_t dump_graph(Dump *dump)
{
    puts("digraph tree {\n  ordering=out;\n  node [shape=box, fontname=monospace];");
    int32_t status = draw(dump, print_graph_node);
    puts("}");
    return status;
}
