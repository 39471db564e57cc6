package main

import (
	"runtime/debug"
	"strings"
)

// release is the version that this source is, or leads up to. scripts/release.sh reads it.
const release = "v0.1.0"

// stamp is set by scripts/release.sh, through the linker.
var stamp string

// version names this build, as exactly as the way it was built allows.
func version() string {
	if stamp != "" {
		return stamp
	}
	recorded := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		recorded = info.Main.Version
	}
	return versionOf(recorded)
}

// versionOf takes what Go recorded: a tag, a pseudo-version that holds the commit, or
// "(devel)" for a tree with no history. Before the first tag, Go counts from v0.0.0.
func versionOf(recorded string) string {
	if commit, untagged := strings.CutPrefix(recorded, "v0.0.0-"); untagged {
		return release + "-dev." + commit
	}
	if strings.HasPrefix(recorded, "v") {
		return recorded
	}
	return release + "-dev"
}
