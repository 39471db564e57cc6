#!/usr/bin/env bash
# Installs those of the named Debian packages that are missing, and says so.
# A first argument --build stands for those that build and run the full program.
set -euo pipefail

if [[ ${1:-} == --build ]]; then
  set -- gcc libc6-dev pkg-config libgl-dev libegl1 libegl-mesa0 libglx-mesa0 libgl1-mesa-dri \
    libx11-dev libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev libxxf86vm-dev "${@:2}"
fi

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu. Make sure you have the equivalents of: $*" >&2
  exit 0
fi
declare -a missing=()
for package in "$@"; do
  if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
    missing+=("$package")
  fi
done
((${#missing[@]})) || exit 0

declare -a root=()
((EUID == 0)) || root=(sudo)
echo "Installing with ${root[*]:+sudo }apt-get: ${missing[*]}" >&2
"${root[@]}" apt-get update -qq
"${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
