#!/usr/bin/env bash
# Installs what frond needs, builds ./frond, draws Figure 5 through OpenGL, and
# checks it against the reference. Arguments are further packages to install.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install.sh --build "$@"
echo "Building ./frond; the first build takes a minute or two" >&2
CGO_ENABLED=1 go build -o frond ./cmd/frond

backend=compute
[[ $(uname) != Darwin ]] || backend=vertex
./frond render figure-5 --backend "$backend" -o figure-5.png
./frond verify figure-5 --backend "$backend"
