#!/bin/sh
# Usage: ./build.sh TARGET [--name=value ...]. With no target it lists them.
set -eu
cd "$(dirname "$0")"
if ! command -v dotnet > /dev/null; then
    echo "build.sh: dotnet is not on the PATH. Install the .NET 10 SDK." >&2
    exit 1
fi
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
restored=$(dotnet tool restore 2>&1) || { echo "$restored" >&2; exit 1; }
case "${1:--}" in
    -*) exec dotnet cake --description ;;
esac
target=$1
shift
exec dotnet cake --target="$target" "$@"
