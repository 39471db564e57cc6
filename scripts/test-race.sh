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

# Those of the library, of the planner, of the cpu back end, and of the viewer's exports.
declare -ra tests=(
  Concurrent Cancel AFaultInAnyTile AFilmFallsBack ANamedBackEnd DrawingFromALockedThread
  ThreadsDoNotChange CopiesThatCoincide EveryKernel OrderAndBatches AWordThatWraps
  APictureIsSaved SavingDestroys
)
declare -ra packages=(./render ./render/internal/{plan,device/cpu,device/gl,viewer/explore})
# go test passes in silence when a name matches nothing.
for name in "${tests[@]}"; do
  if ! find "${packages[@]}" -maxdepth 1 -name '*_test.go' -exec cat {} + | grep "^func Test$name" >/dev/null; then
    echo "no test's name begins Test$name" >&2
    exit 1
  fi
done
# The egl build saves compiling GLFW again, and is checked nowhere else. Compiling is
# most of the time, so only frond itself is optimised.
go test -race -tags egl -vet=off -gcflags='all=-N -l -dwarf=false' -gcflags='./...=-dwarf=false' \
  -run "^Test($(IFS='|' && echo "${tests[*]}"))" "${packages[@]}"
