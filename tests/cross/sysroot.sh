# shellcheck shell=bash disable=SC2154,SC2034 # dev sets $top, and its commands use what is set here
# Builds for another of Debian's architectures, against that architecture's packages. Sourced by dev's commands.
# Remove build/sysroot to download the packages afresh.

# Chooses the architecture for all that follows. $emulator is qemu-user, as the least processor that it offers.
choose_architecture() {
  arch=${1:-}
  case $arch in
  amd64) triplet=x86_64-linux-gnu emulator='qemu-x86_64 -cpu Opteron_G1,-pni' ;;
  arm64) triplet=aarch64-linux-gnu emulator='qemu-aarch64 -cpu cortex-a53' ;;
  armhf) triplet=arm-linux-gnueabihf emulator='qemu-arm -cpu cortex-a9,neon=off' ;;
  mipsel) triplet=mipsel-linux-gnu emulator='qemu-mipsel -cpu 24Kf' ;;
  *)
    say "'$arch' is not one of amd64, arm64, armhf and mipsel"
    exit 2
    ;;
  esac
  sysroot=$top/build/sysroot/$arch
  apt_state=$top/build/sysroot/$arch-apt
}

# apt with a state of its own, so that the system's architectures stay as they are.
foreign_apt() {
  apt-get -qq -o APT::Architecture="$arch" -o APT::Architectures="$arch" -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State="$apt_state" -o Dir::State::status="$apt_state/status" -o Dir::Cache="$apt_state" \
    -o Debug::NoLocking=true -o Acquire::Languages=none "$@" >&2
}

# Starts a download. Packages are to be put in $apt_state/archives, which is where `foreign_apt install` puts them.
begin_download() {
  if ! command -v apt-get >/dev/null; then
    say "this command takes its libraries from Debian's packages, so it needs Debian"
    exit 1
  fi
  say "downloading for $arch: $*"
  rm -rf "$apt_state"
  mkdir -p "$apt_state/lists/partial" "$apt_state/archives/partial"
  touch "$apt_state/status"
  foreign_apt update || say "apt-get update failed; trying with the lists that it got"
}

# unpack_download DIR: makes DIR of the packages. DIR/sources has a line for each: its name, its source's, and the version.
unpack_download() {
  local package link
  rm -rf "$1"
  mkdir -p "$1"
  for package in "$apt_state"/archives/*.deb; do
    dpkg -x "$package" "$1"
    # shellcheck disable=SC2016 # these are dpkg's fields
    dpkg-deb --show --showformat '${Package} ${source:Package} ${source:Version}\n' "$package" >>"$1/sources"
  done
  find "$1" -type l -lname '/*' | while read -r link; do ln -sfnr "$1$(readlink "$link")" "$link"; done
  rm -rf "$apt_state"
}

# LuaJIT is for a host that brings a Lua of its own.
need_sysroot() {
  local packages=(libc6-dev "${LIBRARIES[@]}" libluajit-5.1-dev)
  [ "$(cat "$sysroot/wanted" 2>/dev/null)" != "${packages[*]}" ] || return 0
  begin_download "${packages[@]}"
  foreign_apt install -y --download-only --no-install-recommends "${packages[@]}"
  unpack_download "$sysroot"
  rm -rf "$top/build/cross/$arch"*
  echo "${packages[*]}" >"$sysroot/wanted"
}

# cross_build NAME [CMAKE OPTIONS]: builds in build/cross/NAME. The name starts with the architecture's.
cross_build() {
  local compiler=gcc-${triplet//_/-}
  [ "$arch" != "$(dpkg --print-architecture 2>/dev/null)" ] || compiler=gcc
  need "${TOOLS[@]}" "$compiler" lua5.4
  need_sysroot
  build "cross/$1" -DCMAKE_TOOLCHAIN_FILE="$top/cmake/$arch.cmake" -DCMAKE_SYSROOT="$sysroot" "${@:2}"
}
