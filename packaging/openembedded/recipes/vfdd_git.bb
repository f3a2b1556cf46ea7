# This recipe has not been built with BitBake. See docs/deployment.md.
SUMMARY = "Scriptable display server for character VFD front panels"
LICENSE = "MIT & Unicode-DFS-2016"
LIC_FILES_CHKSUM = "file://LICENSE;md5=387211b00639efcb9e6f8da9f0e57c24"

# What is committed on the checkout's branch main. For a product, give your repository and a fixed SRCREV.
SRC_URI = "git://${VFDD_CHECKOUT};protocol=file;branch=main"
SRCREV = "${AUTOREV}"
PV = "0+git${SRCPV}"
S = "${WORKDIR}/git"

# Lua must be 5.4. dunfell's is 5.3: put kirkstone's recipe in a layer of yours.
DEPENDS = "jansson libserialport libuv lua lua-native utf8proc"

inherit cmake pkgconfig bash-completion systemd update-rc.d useradd

PACKAGECONFIG ??= ""
PACKAGECONFIG[vfdweb] = ",,libmicrohttpd"

SYSTEMD_SERVICE:${PN} = "vfdd.service"
INITSCRIPT_NAME = "vfdd"
INITSCRIPT_PARAMS = "defaults 60"
CONFFILES:${PN} = "${sysconfdir}/vfdd.conf"

USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system spi; --system gpio; --system i2c"
USERADD_PARAM:${PN} = "--system --no-create-home --home-dir / --shell /bin/false --user-group \
                       --groups spi,gpio,i2c,dialout vfdd"

do_install:append() {
    install -D -m 0755 ${S}/packaging/vfdd.init ${D}${sysconfdir}/init.d/vfdd

    # useradd makes the user, and the unit goes where this distribution keeps units.
    rm -r ${D}${prefix}/lib/sysusers.d
    if [ "${systemd_system_unitdir}" != "${prefix}/lib/systemd/system" ]; then
        install -D -m 0644 ${D}${prefix}/lib/systemd/system/vfdd.service ${D}${systemd_system_unitdir}/vfdd.service
        rm -r ${D}${prefix}/lib/systemd
    fi
}

FILES:${PN} += "${prefix}/lib/udev"
