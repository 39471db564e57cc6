#!/usr/bin/env bash
# Does what demo.sh does, and runs the tests. Arguments go to go test.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/demo.sh glslang-tools pngcheck xvfb xdotool xclip libegl-dev \
  openexr poppler-utils librsvg2-bin ffmpeg flam3-utils
# The property tests are seeded. RAPID_SEED=0 tries new cases.
RAPID_SEED=${RAPID_SEED:-1} CGO_ENABLED=1 go test "$@" ./...
