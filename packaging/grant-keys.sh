#!/bin/sh
# Usage: grant-keys.sh VFDD CONFIG
# The service runs this as root before it starts. It has udev give the user vfdd the input devices that the config file
# names, now and whenever they are plugged in, and takes back any others. The group input would have every keyboard.
set -eu
file=/run/udev/rules.d/99-vfdd-keys.rules

# The server itself reports a fault of the config file.
rules=$("$1" keys --config "$2" --udev-rules vfdd 2>/dev/null) || rules=
[ "$rules" != "$(cat "$file" 2>/dev/null)" ] || exit 0

umask 022
mkdir -p "${file%/*}"
if [ -n "$rules" ]; then printf '%s\n' "$rules" >"$file"; else rm "$file"; fi
udevadm control --reload
[ -d /dev/input ] || exit 0
find /dev/input -type c -user vfdd -exec chown root {} \; -exec chmod u+w {} \;
udevadm trigger --subsystem-match=input --sysname-match='event*'
udevadm settle --timeout=5 || true
