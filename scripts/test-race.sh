#!/usr/bin/env bash
# Runs under the race detector the tests of the code that starts goroutines. With --all it
# runs every test, which takes many minutes.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install.sh --build libegl-dev
export CGO_ENABLED=1 RAPID_SEED=${RAPID_SEED:-1} GORACE=${GORACE:-atexit_sleep_ms=0}
if [[ ${1:-} == --all ]]; then
  exec scripts/test.sh -race -timeout 1h
fi

# Those of the library, of the cpu back end, and of the viewer's exports.
declare -ra tests=(
  Concurrent Cancel AFaultInAnyTile AFilmFallsBack ANamedBackEnd DrawingFromALockedThread
  EveryKernel AWordThatWraps
  APictureIsSaved SavingDestroys
)
# The egl build saves compiling GLFW again, and is checked nowhere else. Compiling is
# most of the time, so only frond itself is optimised.
go test -race -tags egl -vet=off -gcflags='all=-N -l -dwarf=false' -gcflags='./...=-dwarf=false' \
  -run "^Test($(IFS='|' && echo "${tests[*]}"))" \
  ./render ./render/internal/{device/cpu,device/gl,explore}
