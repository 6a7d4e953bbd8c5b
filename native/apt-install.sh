#!/bin/sh
# Installs those of the named Debian packages that are missing, through sudo unless run as root.
set -eu
for package in "$@"; do
    shift
    dpkg-query --show --showformat='${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed' || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

apt() {
    set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 "$@"
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

echo "Installing $*"
apt update
apt install --yes --no-install-recommends "$@" > /dev/null
