package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"frond": main}) }

func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// fails STATUS TEXT ARGS... runs frond, and wants that status and one line with the text.
			"fails": func(ts *testscript.TestScript, _ bool, args []string) {
				exit, ok := errors.AsType[*exec.ExitError](ts.Exec("frond", args[2:]...))
				stderr := ts.ReadFile("stderr")
				if !ok || strconv.Itoa(exit.ExitCode()) != args[0] || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, args[1]) {
					ts.Fatalf("got %v and %q", exit, stderr)
				}
			},
		},
	})
}

func TestTheManualHasEveryVerbAndFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	known := map[string]bool{"help": true}
	for _, verb := range newRoot().Commands() {
		if !strings.Contains(string(manual), "`frond "+verb.Use+"`") {
			t.Errorf("docs/commands.md lacks `frond %s`", verb.Use)
		}
		verb.Flags().VisitAll(func(f *pflag.Flag) {
			known[f.Name] = true
			if !strings.Contains(string(manual), "`--"+f.Name) {
				t.Errorf("docs/commands.md lacks --%s", f.Name)
			}
		})
	}
	for _, after := range strings.Split(string(manual), "`--")[1:] {
		if name := after[:strings.IndexAny(after, " =`")]; !known[name] {
			t.Errorf("docs/commands.md has --%s, but frond does not", name)
		}
	}
}
