package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add what is new to the records in testdata/release")

// A surface is what users can rely on: names, each with its shape, such as a function's
// signature. A later surface may add names, but must keep the old ones and their shapes.
type surface map[string]string

// anyShape agrees with every shape. JSON's null has it.
const anyShape = "null"

// breaks lists what was released, and has gone or changed in s.
func (s surface) breaks(released surface) []string {
	var found []string
	for _, name := range slices.Sorted(maps.Keys(released)) {
		shape, kept := s[name]
		switch was := released[name]; {
		case !kept:
			found = append(found, name+" is gone")
		case shape != was && shape != anyShape && was != anyShape:
			found = append(found, fmt.Sprintf("%s was %s, and is %s", name, was, shape))
		}
	}
	return found
}

// wantKept compares a surface with its record, which has a name, a tab and a shape on each line.
// At a release, -update adds the new names. It never drops or changes one.
func wantKept(t *testing.T, record string, now surface) {
	t.Helper()
	path := filepath.Join("testdata", "release", record)
	released := surface{}
	for line := range strings.Lines(contents(t, path)) {
		name, shape, _ := strings.Cut(strings.TrimSpace(line), "\t")
		released[name] = shape
	}
	for _, problem := range now.breaks(released) {
		t.Error(problem)
	}
	if !*update {
		return
	}
	all := maps.Clone(now)
	maps.Copy(all, released)
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(all)) {
		text = fmt.Appendf(text, "%s\t%s\n", name, all[name])
	}
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
}

// wantBreak requires a change to break the given name, or nothing if that is empty.
func wantBreak(t *testing.T, change string, before, after surface, name string) {
	t.Helper()
	found := after.breaks(before)
	named := slices.ContainsFunc(found, func(problem string) bool { return strings.HasPrefix(problem, name+" ") })
	switch {
	case name == "" && len(found) > 0:
		t.Errorf("%s is compatible, but gives %q", change, found)
	case name != "" && !named:
		t.Errorf("%s breaks %s, but gives %q", change, name, found)
	}
}
