#!/bin/sh
# Installs a threaded OpenBLAS and LAPACKE with apt, dnf or Homebrew. Does nothing where they are installed already.
set -eu
if [ "$(uname)" = Darwin ] && command -v brew > /dev/null; then
    brew list --versions openblas > /dev/null || brew install openblas
elif command -v apt-get > /dev/null; then
    sh "$(dirname "$0")/apt-install.sh" libopenblas0-pthread liblapacke
elif command -v dnf > /dev/null; then
    rpm --query --quiet openblas-threads && exit 0
    if [ "$(id -u)" -eq 0 ]; then dnf install --assumeyes openblas-threads; else sudo dnf install --assumeyes openblas-threads; fi
else
    echo "Found none of apt, dnf and Homebrew. Install OpenBLAS with LAPACKE, and set MSA_LAPACK to the library's path." >&2
    exit 1
fi
