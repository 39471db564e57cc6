#!/usr/bin/env bash
# Builds release archives and their checksums.
#
#   scripts/release.sh [FOLDER [TARGET...]]
#
# FOLDER is dist in the checkout unless it is given. A TARGET is OS-ARCH for the full
# program, or OS-ARCH-static for one without cgo, which has no OpenGL and no viewer.
# By default it builds the full program for this machine, static ones for Linux, macOS and
# Windows, and the full one for Windows if mingw-w64 is installed.
set -euo pipefail

if [[ ${1:-} == -* ]]; then
  sed -n '2,/^set /s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
declare project folder host work
project=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$project/dist}"
folder=$(cd "${1:-$project/dist}" && pwd)
cd "$project"
host=$(go env GOHOSTOS)-$(go env GOHOSTARCH)
declare -r mingw=x86_64-w64-mingw32-gcc

declare -a targets=("${@:2}")
if ((${#targets[@]} == 0)); then
  targets=("$host" {linux,darwin}-{amd64,arm64}-static windows-amd64-static)
  if command -v "$mingw" >/dev/null; then
    targets+=(windows-amd64)
  else
    echo "Leaving out windows-amd64, which needs $mingw (Debian's gcc-mingw-w64-x86-64-win32)" >&2
  fi
fi
for target in "${targets[@]}"; do
  if [[ ! $target =~ ^([a-z0-9]+-[a-z0-9]+-static|$host|windows-amd64)$ ]]; then
    echo "$target: expected $host, windows-amd64 or OS-ARCH-static; other full programs are built on their own system" >&2
    exit 2
  fi
done

# version prints the commit's tag, or else the coming release and the commit.
version() {
  local release changed=
  release=$(sed -n 's/^const release = "\(.*\)"$/\1/p' cmd/frond/version.go)
  if [[ ! -e .git ]]; then
    echo "$release-dev"
    return
  fi
  [[ -z $(git status --porcelain --untracked-files=no) ]] || changed=+dirty
  echo "$(git describe --tags --exact-match --match 'v[0-9]*' 2>/dev/null ||
    TZ=UTC git log -1 --abbrev=12 --date=format-local:%Y%m%d%H%M%S --format="$release-dev.%cd-%h")$changed"
}
declare version
version=$(version)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
scripts/install.sh zip
declare -a archives=()
for target in "${targets[@]}"; do
  declare os arch static name=frond-$version-$target program=frond
  IFS=- read -r os arch static <<<"$target"
  declare -a settings=("GOOS=$os" "GOARCH=$arch" CGO_ENABLED=1)
  if [[ $static ]]; then
    settings+=(CGO_ENABLED=0)
  elif [[ $target == "$host" ]]; then
    scripts/install.sh --build
  else
    command -v "$mingw" >/dev/null || scripts/install.sh gcc-mingw-w64-x86-64-win32
    settings+=("CC=$mingw")
  fi
  [[ $os != windows ]] || program=frond.exe

  mkdir "$work/$name"
  env "${settings[@]}" go build -trimpath -ldflags="-s -w -X main.stamp=$version" -o "$work/$name/$program" ./cmd/frond
  cp -R README.md CONTRIBUTING.md docs "$work/$name"
  mkdir "$work/$name/scripts"
  cp scripts/slurm.sh "$work/$name/scripts"
  if [[ $os == windows ]]; then
    archives+=("$name.zip")
    (cd "$work" && zip -qr "$name.zip" "$name")
  else
    archives+=("$name.tar.gz")
    tar -C "$work" --owner=0 --group=0 -czf "$work/$name.tar.gz" "$name"
  fi
done

# Nothing reaches the folder unless every target was built.
cd "$work"
declare -a checksum=(sha256sum)
command -v sha256sum >/dev/null || checksum=(shasum -a 256)
"${checksum[@]}" "${archives[@]}" >SHA256SUMS
mv "${archives[@]}" SHA256SUMS "$folder"
for file in "${archives[@]}" SHA256SUMS; do
  echo "$folder/$file"
done
