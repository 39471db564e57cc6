#!/usr/bin/env bash
# Rewrites docs/gallery.md and its pictures from the built-in scenes.
# FROND names the program; by default it is built from this checkout.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
frond=${FROND:-$work/frond}
[[ ${FROND:-} ]] || CGO_ENABLED=0 go build -o "$frond" ./cmd/frond
declare -r size=320x260
declare -ri columns=3

mkdir "$work/gallery"
"$frond" gallery >"$work/list"
{
  cat <<PAGE
# Gallery

Each picture is the command under it, with \`--size $size\`. \`frond gallery NAME\` prints the scene, with the paper that
it comes from, and \`frond view NAME\` opens it. \`scripts/gallery.sh\` writes this page.

| | | |
|---|---|---|
PAGE
  declare -i count=0
  while read -r name title; do
    "$frond" render "$name" --size "$size" --backend cpu -o "$work/gallery/$name.png" >&2
    # shellcheck disable=SC2016 # the backquotes are Markdown
    printf '| ![%s](gallery/%s.png)<br>`frond render %s`<br>%s ' "$name" "$name" "$name" "$title"
    ((++count % columns)) || echo '|'
  done <"$work/list"
  ((count % columns == 0)) || echo '|'
} >"$work/gallery.md"

# Nothing in docs changes unless every scene was drawn.
rm -rf docs/gallery
mv "$work/gallery" "$work/gallery.md" docs
