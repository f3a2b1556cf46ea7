/* Debian's own LCDproc clients, against vfdd. */
#include "support/lcdproc.h"

#include <signal.h>
#include <unistd.h>

#include "support/input.h"

static struct rig *rig;
static int port;

static void begin(void) {
    struct process *vfdd = NULL;
    port = free_port();
    rig = start_lcdproc(port, "", &vfdd);
}

static void emit(const char *keys) {
    shell("for key in %s; do \"$bin/vfdctl\" emit $key; done", keys);
}

static struct process *start_screens(const char *screens) {
    write_file("lcdproc.conf", "[CPU]\nActive=no\n[Iface]\nActive=no\n[Memory]\nActive=no\n[Load]\nActive=no\n"
                               "[TimeDate]\nActive=no\n[About]\nActive=no\n[MiniClock]\nActive=no\n");
    return start("'" PEERS "/usr/bin/lcdproc' -f -c lcdproc.conf -s 127.0.0.1 -p %d %s", port, screens);
}

static void check_screen(const char *screen, const char *part, const char *other_part) {
    struct process *client = start_screens(screen);
    await_glass(rig, part);
    await_glass(rig, other_part);
    stop(client, SIGTERM);
    await_glass(rig, "scene");
}

TEST(lcdproc_shows_titles_bars_and_big_digits) {
    begin();
    check_screen("C", "██ CPU", "Usr");
    check_screen("M", "Totl", "Free");
    check_screen("K", "█", "•");
}

TEST(lcdproc_drops_a_screen_from_its_menu) {
    begin();
    start_screens("C");
    await_glass(rig, "Usr");
    emit("Menu Enter");
    await_glass(rig, "CPU               ■");
    emit("Enter Down");
    await_glass(rig, "CPU               □");
    emit("Menu Menu");
    await_glass(rig, "scene");
}

/* Opens the menu, once a client has added to it. */
static void await_clients_menu(void) {
    AWAIT(*shell("\"$bin/vfdctl\" emit Menu; \"$bin/vfdctl\" get | grep _menu_ || true"));
}

/* `job` is the section of the one entry in its menu, which this opens. */
static void start_lcdexec(const char *job) {
    begin();
    write_file("lcdexec.conf",
               format("[lcdexec]\nShell=/bin/sh\nDisplayName=Jobs\n[MainMenu]\nEntry=Job\n[Job]\n%s", job));
    start("'" PEERS "/usr/bin/lcdexec' -f -c lcdexec.conf -a 127.0.0.1 -p %d", port);
    await_clients_menu();
    emit("Enter");
    await_glass(rig, "██ Jobs ");
    await_glass(rig, "▶Job ");
}

TEST(lcdexec_runs_a_command_and_reports_on_it) {
    /* It misses the end of a command that is over at once. */
    start_lcdexec("Exec=\"sleep 1; touch done\"\nFeedback=yes\n");
    emit("Enter");
    await_glass(rig, "successfully");
    assert_int_equal(access("done", F_OK), 0);
    await_glass(rig, "scene");
}

TEST(lcdexec_offers_every_kind_of_item) {
    static const char *const steps[][2] = {{"Enter Up", "0██████████▏      10"},
                                           {"Enter Down Enter", "▶R               two"},
                                           {"Down Enter", "▶C                 ■"},
                                           {"Down Enter Up Right", "\n6"},
                                           {"Enter Down Enter Up Right", "\nB"},
                                           {"Enter Down Enter", "92.000.002.001"},
                                           {"Escape Down", "▶Apply!"},
                                           {"Enter", "scene"}};
    start_lcdexec("Exec=true\nParameter=S\nParameter=R\nParameter=C\nParameter=N\nParameter=A\nParameter=I\n"
                  "[S]\nType=Slider\nValue=5\nMinValue=0\nMaxValue=10\n"
                  "[R]\nType=Ring\nString=one\nString=two\n"
                  "[C]\nType=Checkbox\nValue=off\n"
                  "[N]\nType=Numeric\nValue=5\nMinValue=0\nMaxValue=10\n"
                  "[A]\nType=Alpha\nValue=A\nAllowedChars=AB\nMinLength=0\nMaxLength=4\n"
                  "[I]\nType=IP\nValue=192.0.2.1\n");
    emit("Enter Up");
    await_glass(rig, "▶Apply!"); /* the last that it adds */
    emit("Down");
    for (int i = 0; i < LENGTH(steps); i++) {
        emit(steps[i][0]);
        await_glass(rig, steps[i][1]);
    }
}

TEST(the_perl_module_shows_its_widgets) {
    begin();
    write_file("client.pl",
               "use IO::LCDproc;\n"
               "my $client = IO::LCDproc::Client->new(name => 'perl', host => '127.0.0.1', port => shift);\n"
               "my $screen = IO::LCDproc::Screen->new(name => 'main');\n"
               "my $text = IO::LCDproc::Widget->new(name => 't', align => 'right', xPos => 1, yPos => 2);\n"
               "my $bar = IO::LCDproc::Widget->new(name => 'b', type => 'hbar', xPos => 1, yPos => 3);\n"
               "$client->add($screen); $screen->add($text, $bar); $client->connect; $client->initialize;\n"
               "$text->set(data => \"d\\xE9j\\xE0 vu\"); $bar->set(data => 12); sleep;\n");
    start("perl -I '" PEERS "/usr/share/perl5' client.pl %d", port);
    await_glass(rig, "♥\n             déjà vu\n██▍ ");
}

TEST(lcdexec_is_worked_with_a_remote_and_a_knob) {
    struct input *remote = input_create(0, "Remote", INPUT_REMOTE), *knob = input_create(1, "Knob", INPUT_KNOB);
    input_plug(remote);
    input_plug(knob);
    port = free_port();
    rig = rig_create("20S401DA1");
    rig_plug(rig);
    start(WITH_INPUT "\"$vfdd\" --set channel.name=Ready --panel 20S401DA1:%s --lcdproc %d --keys '*'", rig->device,
          port);
    await_glass(rig, "Ready");
    write_file("lcdexec.conf", "[lcdexec]\nShell=/bin/sh\nDisplayName=Jobs\n[MainMenu]\nEntry=Wrong\nEntry=Right\n"
                               "[Wrong]\nExec=\"touch wrong\"\n[Right]\nExec=\"touch right\"\n");
    start("'" PEERS "/usr/bin/lcdexec' -f -c lcdexec.conf -a 127.0.0.1 -p %d", port);
    await_clients_menu();
    await_glass(rig, "▶Jobs");
    input_tap(remote, KEY_BACK);
    await_glass(rig, "Ready");
    input_tap(remote, KEY_MENU);
    input_tap(remote, KEY_OK);
    await_glass(rig, "▶Wrong ");
    await_glass(rig, " Right ");
    input_send(knob, EV_REL, REL_X, 1);
    await_glass(rig, "▶Right ");
    input_tap(remote, KEY_OK);
    AWAIT(access("right", F_OK) == 0);
    assert_int_not_equal(access("wrong", F_OK), 0);
}

RUN_TESTS(CASE(lcdproc_shows_titles_bars_and_big_digits), CASE(lcdproc_drops_a_screen_from_its_menu),
          CASE(lcdexec_runs_a_command_and_reports_on_it), CASE(lcdexec_offers_every_kind_of_item),
          CASE(the_perl_module_shows_its_widgets), CASE(lcdexec_is_worked_with_a_remote_and_a_knob))
