/* The names in types/, which editors offer to users, against those that a scene really finds. Each test compares two
 * sorted lists, so a name that is missing from either side fails it. */
#include "support/process.h"

/* The named fields of a class in types/, each on a line. */
static char *declared(const char *class_name) {
    return shell("cat \"$top\"/types/*.lua \"$top\"/types/vfd/*.lua | awk -v class='%s' '"
                 "  /^---@class / { name = $2; sub(/:$/, \"\", name) }"
                 "  /^---@field [A-Za-z_]/ && name == class { sub(/[?]$/, \"\", $2); print $2 }"
                 "  /^function / && name == class { sub(/[(].*/, \"\"); sub(/.*[.]/, \"\"); print }'",
                 class_name);
}

static char *sorted(const char *lines) {
    write_file("lines", lines);
    return shell("LC_ALL=C sort lines");
}

/* The keys of the tables that a list of Lua expressions gives, each on a line. They can use `canvas` and `time`, and
 * what the statement has made while the scene loaded. */
static char *found_after(const char *statement, const char *tables) {
    write_file("names.lua", format("local ui = require 'vfd.ui'\n"
                                   "local panel %s\n"
                                   "local function keep_panel(_, _, it) panel = it return true end\n"
                                   "return ui.canvas { visible = keep_panel, draw = function(canvas, time)\n"
                                   "  for _, names in ipairs { %s } do\n"
                                   "    for name in pairs(names) do print(name) end\n"
                                   "  end\n"
                                   "end }\n",
                                   statement, tables));
    return shell("\"$vfdd\" render names.lua --panel 8-MD-06INKM 2>&1 >/dev/null | sed 's/^vfdd: //' | sort -u");
}

static char *found_in(const char *tables) {
    return found_after("", tables);
}

static void assert_same_names(const char *what, const char *in_types, const char *in_runtime) {
    assert_string_not_equal(in_runtime, "");
    if (strcmp(sorted(in_types), sorted(in_runtime)) != 0)
        FAIL("for %s, types/ has:\n%sand the runtime has:\n%s", what, sorted(in_types), sorted(in_runtime));
}

/* The names of the Lua files in a folder of the checkout, each on a line. */
static char *files_in(const char *folder) {
    return shell("cd \"$top/%s\" && ls *.lua | sed 's/[.]lua$//'", folder);
}

TEST(vfd_and_vfd_prop_have_the_declared_functions) {
    assert_same_names("vfd", declared("vfd"), found_in("(require 'vfd')"));
    assert_same_names("vfd.prop", declared("vfd.prop"), found_in("(require 'vfd.prop')"));
}

TEST(the_canvas_the_time_and_the_panel_have_the_declared_fields) {
    assert_same_names("the canvas", declared("vfd.Canvas"), found_in("canvas, getmetatable(canvas).__index"));
    assert_same_names("time", declared("vfd.Time"), found_in("time"));
    assert_same_names("the panel", declared("vfd.Panel"), found_in("panel"));
}

TEST(vfd_ui_has_the_declared_widgets) {
    assert_same_names("vfd.ui", declared("vfd.ui"), format("bind\n%s", files_in("widgets")));
}

TEST(each_widget_has_the_properties_that_its_constructor_declares) {
    const char *common = declared("vfd.Props");
    char *widgets = files_in("widgets");
    assert_string_not_equal(widgets, "");
    for (const char *widget = strsep(&widgets, "\n"); *widget; widget = strsep(&widgets, "\n")) {
        char *class_name =
            shell("sed -n 's/^---@field %s fun(props?: \\([^)]*\\)).*/\\1/p' \"$top/types/vfd/ui.lua\"", widget);
        class_name[strcspn(class_name, "\n")] = '\0';
        const char *own = strcmp(class_name, "vfd.Props") == 0 ? "" : declared(class_name);
        assert_same_names(widget, format("%s%s", common, own),
                          found_after(format("local node = ui.%s {}", widget), "node.class.props"));
    }
}

TEST(each_module_that_widgets_or_feeds_share_has_the_declared_functions) {
    char *modules = format("%s%s", files_in("widgets/lib"), files_in("scripts/feeds/lib"));
    assert_same_names("the modules", files_in("types/vfd"), format("prop\nui\n%s", modules));
    for (const char *file = strsep(&modules, "\n"); *file; file = strsep(&modules, "\n")) {
        const char *module = format("vfd.%s", file);
        assert_contains(read_file(format(SOURCE_DIR "/types/vfd/%s.lua", file)), format("---@meta %s\n", module));
        if (strcmp(file, "chooser") != 0) /* that one is a function, and has no names in it */
            assert_same_names(module, declared(module), found_in(format("(require '%s')", module)));
    }
}

RUN_TESTS(CASE(vfd_and_vfd_prop_have_the_declared_functions),
          CASE(the_canvas_the_time_and_the_panel_have_the_declared_fields), CASE(vfd_ui_has_the_declared_widgets),
          CASE(each_widget_has_the_properties_that_its_constructor_declares),
          CASE(each_module_that_widgets_or_feeds_share_has_the_declared_functions))
