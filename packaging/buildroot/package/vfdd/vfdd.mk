################################################################################
#
# vfdd
#
################################################################################

# This package has not been built with Buildroot. See docs/deployment.md.

VFDD_SITE = $(abspath $(BR2_EXTERNAL_VFDD_PATH)/../..)
VFDD_SITE_METHOD = local
VFDD_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build
VFDD_LICENSE = MIT, Unicode-DFS-2016
VFDD_LICENSE_FILES = LICENSE packaging/copyright
VFDD_INSTALL_STAGING = YES
VFDD_SUPPORTS_IN_SOURCE_BUILD = NO
VFDD_DEPENDENCIES = host-lua host-pkgconf jansson libserialport libuv lua utf8proc

ifeq ($(BR2_PACKAGE_LIBMICROHTTPD),y)
VFDD_DEPENDENCIES += libmicrohttpd
endif

define VFDD_USERS
	vfdd -1 vfdd -1 * - - spi,gpio,i2c,dialout Front panel display server
endef

define VFDD_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 0755 $(@D)/packaging/vfdd.init \
		$(TARGET_DIR)/etc/init.d/S60vfdd
endef

$(eval $(cmake-package))
