/* A change of the system's zone, in a mount namespace with an /etc of its own. */
#include "support/process.h"

TEST(a_clock_follows_a_new_system_zone_at_once) {
    write_file("zone.lua", "return require('vfd.ui').clock { format = 'zone %z' }");
    shell("mkdir etc; ln -s /usr/share/zoneinfo/Asia/Tokyo etc/localtime");
    struct process *vfdd = start("env -u TZ unshare -rm sh -c 'mount --bind etc /etc && exec \"$vfdd\" zone.lua'");
    await_output(vfdd, "|zone +0900");
    shell("ln -sf /usr/share/zoneinfo/Asia/Kolkata etc/localtime");
    await_output(vfdd, "|zone +0530");
}

RUN_TESTS(CASE(a_clock_follows_a_new_system_zone_at_once))
