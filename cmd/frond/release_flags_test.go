package main

import (
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func TestReleasedVerbsAndFlagsStay(t *testing.T) {
	wantKept(t, "flags.txt", commandSurface(newRoot()))
}

// commandSurface has every verb and flag, with those that cobra adds.
func commandSurface(root *cobra.Command) surface {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	s := surface{}
	s.addVerb(root)
	return s
}

func (s surface) addVerb(verb *cobra.Command) {
	path := verb.CommandPath()
	s[path] = "a verb"
	verb.InitDefaultHelpFlag()
	verb.Flags().VisitAll(func(f *pflag.Flag) {
		s[path+" --"+f.Name] = flagShape(f)
		if f.Shorthand != "" {
			s[path+" -"+f.Shorthand] = "--" + f.Name
		}
	})
	for _, below := range verb.Commands() {
		s.addVerb(below)
	}
}

func flagShape(f *pflag.Flag) string {
	if f.NoOptDefVal != "" {
		return "a switch"
	}
	if _, repeats := f.Value.(pflag.SliceValue); repeats {
		return "a list"
	}
	return "a value"
}

func TestReleasedFlagsCheckCanFail(t *testing.T) {
	program := func(verb string, define func(*pflag.FlagSet)) surface {
		root, below := &cobra.Command{Use: "p"}, &cobra.Command{Use: verb}
		define(below.Flags())
		root.AddCommand(below)
		return commandSurface(root)
	}
	released := func(f *pflag.FlagSet) { f.StringP("out", "o", "", "") }
	for _, c := range []struct {
		change, verb string
		define       func(*pflag.FlagSet)
		broken       string
	}{
		{"a renamed verb", "paint", released, "p draw"},
		{"a renamed flag", "draw", func(f *pflag.FlagSet) { f.StringP("file", "o", "", "") }, "p draw --out"},
		{"a lost short flag", "draw", func(f *pflag.FlagSet) { f.String("out", "", "") }, "p draw -o"},
		{"a flag that takes no value", "draw", func(f *pflag.FlagSet) { f.BoolP("out", "o", false, "") }, "p draw --out"},
		{"a new flag", "draw", func(f *pflag.FlagSet) {
			released(f)
			f.Bool("new", false, "")
		}, ""},
	} {
		wantBreak(t, c.change, program("draw", released), program(c.verb, c.define), c.broken)
	}
}
