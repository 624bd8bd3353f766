/* --path: a search, step by step. */
#include "bptdump/bptdump.h"
#include "detect/deletions.h"

static void print_step(Dump *dump, const bpt_path *path, uint32_t depth, bpt_key key)
{
    const bpt_format *format = &dump->image.format;
    const bpt_path_step *step = &path->steps[depth];
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image_read(&dump->image, step->page, bytes);
    bpt_node node = bpt_node_view(format, bytes, false);
    printf("page %" PRIu64 ": internal, %s; ", step->page,
           bpt_word_plural(step->count, "key", "keys").text);
    if (step->index > 0)
        printf("%s <= ", bpt_key_word(format->key_type, bpt_node_key(&node, step->index - 1)).text);
    printf("%s", bpt_key_word(format->key_type, key).text);
    if (step->index < node.count) {
        bpt_key high = bpt_node_key(&node, step->index);
        printf(" %s %s", bpt_key_equal(high, key) ? "<=" : "<",
               bpt_key_word(format->key_type, high).text);
    }
    printf(", so child %u: %s\n", step->index,
           bpt_link_word(bpt_node_child(&node, step->index, dump->image.pages)).text);
}

static void print_end(const bpt_path *path, bpt_key key)
{
    const bpt_path_step *step = &path->steps[path->length - 1];
    const bpt_format *format = path->leaf.format;
    bpt_word name = bpt_key_word(format->key_type, key);
    printf("page %" PRIu64 ": leaf, %s; ", step->page,
           bpt_word_plural(step->count, "key", "keys").text);
    if (path->found) {
        bpt_bytes value = bpt_node_value(&path->leaf, step->index);
        printf("%s is in slot %u: %s\n", name.text, step->index,
               value.data ? bpt_value_word(format, value, BPT_FIXED_VALUE).text
                          : "its value cannot be read");
    } else if (bpt_path_ends_deleted(path, key)) {
        printf("%s is in slot %u, but flagged as deleted\n", name.text, step->index);
    } else {
        printf("%s is not here; it would go in slot %u\n", name.text, step->index);
    }
}

static void print_path_json(const Dump *dump, const bpt_path *path, bpt_key key, bool reached)
{
    const bpt_format *format = &dump->image.format;
    bpt_json *json = dump->json;
    bpt_json_object(json, "path");
    bpt_json_key(json, "key", format->key_type, key);
    bpt_json_bool(json, "found", path->found);
    if (path->length > 0 && reached && bpt_path_ends_deleted(path, key))
        bpt_json_bool(json, "deleted", true);
    bpt_json_array(json, "steps");
    for (const bpt_path_step *step = path->steps; step < path->steps + path->length; step++) {
        bpt_json_object(json, NULL);
        bpt_json_number(json, "page", step->page);
        bpt_json_number(json, "count", step->count);
        bpt_json_number(json, "index", step->index);
        bpt_json_range(json, "range", format->key_type, &step->range);
        bpt_json_end(json);
    }
    bpt_json_end(json);
    bpt_bytes value = path->found ? bpt_node_value(&path->leaf, path->steps[path->length - 1].index)
                                  : (bpt_bytes){0};
    if (value.data)
        print_value_json(json, &(bpt_record_style){.format = format}, value);
    if (!reached)
        bpt_json_string(json, "error", node_word(&path->end).text);
    bpt_json_end(json);
}

int32_t dump_path(Dump *dump)
{
    bpt_key key = key_argument(dump, "path", dump->settings->key);
    bpt_visit root = bpt_visit_root(&dump->image);
    bpt_path path;
    bpt_weigh_deletions(&dump->image);
    bool reached = bpt_descend(&dump->image, root.link, root.expected, BPT_AIM_KEY, key, &path),
         empty = root.link.state == BPT_LINK_NONE;
    bool sorted = !reached || bpt_node_sorted_prefix(&path.leaf) == path.leaf.count;
    if (dump->json) {
        print_path_json(dump, &path, key, reached || empty);
    } else {
        for (uint32_t depth = 0; depth + reached < path.length; depth++)
            print_step(dump, &path, depth, key);
        if (reached)
            print_end(&path, key);
        else
            printf("%s%s\n", empty ? "the tree is empty" : "the search cannot go on: ",
                   empty ? "" : node_word(&path.end).text);
        if (!sorted)
            puts("this leaf is out of order, so a binary search can miss keys in it");
    }
    return (reached && sorted) || empty ? EXIT_FINE : EXIT_FAULTS;
}
