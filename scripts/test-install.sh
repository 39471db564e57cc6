#!/usr/bin/env bash
# Installs the last commit as a stranger would, outside the checkout: from a clone, from
# release archives, and as a library. Each must draw the same Figure 5. It runs on Linux.
set -euo pipefail
declare project work host
project=$(cd "$(dirname "$0")/.." && pwd)
"$project/scripts/install.sh" git bash-completion
host=$(go env GOHOSTOS)-$(go env GOHOSTARCH)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# expect WHAT TEXT PATTERN fails unless the text matches.
expect() {
  if [[ ! $2 =~ $3 ]]; then
    echo "FAIL: $1: got '$2', want '$3'" >&2
    exit 1
  fi
}

git -c advice.detachedHead=false clone -q "file://$project" clone
# The release's flags, so that each package is compiled once.
GOFLAGS="$(go env GOFLAGS) -trimpath"
export GOFLAGS
GOFLAGS+=" -buildvcs=true" clone/scripts/demo.sh >demo.log || { cat demo.log && false; }
declare -r figure=$work/clone/figure-5.png
declare version
version=$(clone/frond --version)
expect "the clone's version" "$version" "^frond version v[0-9.]+($|.*$(git -C clone rev-parse --short=12 HEAD))"
echo "ok: a clone builds, draws Figure 5 and verifies it: $version"

clone/scripts/release.sh dist "$host" "$host-static" >/dev/null
(cd dist && sha256sum --check --quiet SHA256SUMS)
mkdir unpacked
for archive in dist/frond-*; do
  tar -xzf "$archive" -C unpacked
done
for folder in unpacked/*; do
  expect "$folder" "$(cd "$folder" && echo README.* docs/*)" "README.md .*docs/commands.md"
done

mkdir library
cat >library/main.go <<'GO'
package main

import (
	"context"
	"log"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

func main() {
	s, err := scene.Load("figure-5")
	if err != nil {
		log.Fatal(err)
	}
	picture, err := render.Draw(context.Background(), s)
	if err == nil {
		err = picture.Save("figure-5.png")
	}
	if err != nil {
		log.Fatal(err)
	}
}
GO
(
  cd library
  export GOPROXY=off
  go mod init example.org/stranger 2>/dev/null
  go mod edit -require=github.com/frondlab/frond@v0.0.0 -replace=github.com/frondlab/frond=../clone
  # With no network, the checksums come from frond.
  cp ../clone/go.sum .
  for cgo in 1 0; do
    CGO_ENABLED=$cgo go run -mod=mod .
    cmp figure-5.png "$figure"
    rm figure-5.png
  done
)
echo "ok: another module imports the library, with and without cgo"

# The programs must need nothing from the source.
mv "$figure" wanted.png
rm -rf clone
for target in "$host:compute" "$host-static:auto"; do
  declare -a frond=("$work"/unpacked/*-"${target%:*}"/frond)
  expect "the archive's version" "$("${frond[0]}" --version)" "^frond version v[0-9.]+($|.*${version##*-}$)"
  "${frond[0]}" render figure-5 --backend "${target#*:}" -o drawn.png >/dev/null 2>stderr
  cmp drawn.png wanted.png
  expect "standard error" "$(<stderr)" '^$'
  rm drawn.png
  echo "ok: the archive for ${target%:*} draws Figure 5"
done

# offers prints what bash offers when Tab is pressed after a line.
offers() {
  PATH=${frond[0]%/*}:$PATH COMP_LINE=$1 bash --norc <<'BASH'
source /usr/share/bash-completion/bash_completion
source <(frond completion bash)
compopt() { :; } # it works only at a prompt
read -ra COMP_WORDS <<<"$COMP_LINE"
COMP_POINT=${#COMP_LINE} COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
[[ $(complete -p frond) =~ -F\ ([^ ]+) ]] && "${BASH_REMATCH[1]}"
echo "${COMPREPLY[*]}"
BASH
}
expect "a verb" "$(offers 'frond rend')" '^render$'
expect "a scene" "$(offers 'frond render sierp')" '^sierpinski( |$)'
expect "a flag" "$(offers 'frond render fern --supers')" '^--supersample$'
echo "ok: bash completes verbs, scenes and flags"
