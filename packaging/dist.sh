# shellcheck shell=bash disable=SC2154 # dev sets $top
# ./dev dist ARCH: static vfdd and vfdctl in build/dist/ARCH, with a config file, an init script and licences.
# Sourced by dev.

# shellcheck source=/dev/null
source "$top/tests/cross/sysroot.sh"
# shellcheck source=/dev/null
source "$top/tests/cross/target.sh"

# write_licences DIR
write_licences() {
  local package source version
  mkdir "$1"
  cp "$top/packaging/copyright" "$1/vfdd"
  cp /usr/share/common-licenses/{LGPL-2.1,LGPL-3,GPL-3} "$1"
  cp "$top/packaging/dist-notice.txt" "$1/README"
  for package in libc6-dev "${LIBRARIES[@]}"; do
    read -r _ source version < <(grep "^$package " "$sysroot/sources")
    cp "$sysroot/usr/share/doc/$package/copyright" "$1/$source"
    echo "  $source $version" >>"$1/README"
  done
  cp "$sysroot"/usr/share/doc/gcc-*-base/copyright "$1/libgcc"
}

# The files get their place only once they have passed the tests.
make_dist() {
  choose_architecture "${1:-}"
  local dist=$top/build/dist/$arch untried=$top/build/cross/$arch/dist program
  need qemu-user
  cross_build "$arch" -DCMAKE_INSTALL_LIBDIR=lib -DVFD_STATIC_PROGRAMS=ON
  build_target_tests
  rm -rf "$dist" "$untried"
  mkdir -p "$untried" "$top/build/dist"
  for program in vfdd vfdctl; do
    "$triplet-strip" -o "$untried/$program" "$top/build/cross/$arch/bin/$program"
  done
  cp "$top"/packaging/vfdd.{conf,init} "$untried"
  write_licences "$untried/licences"
  TARGET_PROGRAMS=$untried run_on_target bin/cross_linkage
  TARGET_PROGRAMS=$untried TARGET_RUN="old_kernel $emulator" run_on_target bin/cross_programs
  mv "$untried" "$dist"
  say "made vfdd and vfdctl in $dist"
}
