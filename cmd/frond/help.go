package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// headingMark is the annotation that holds a flag's heading in the help.
const headingMark = "heading"

// firstHeading is over the flags that have no other: a verb's own, and the common settings.
const firstHeading = "Common flags"

// listUnder moves some of a verb's flags to a heading further down its help.
func listUnder(cmd *cobra.Command, heading string, flags ...string) {
	for _, flag := range flags {
		annotate(cmd, flag, headingMark, heading)
	}
}

// printGroupedUsage is cobra's usage, but with the flags under headings. The headings come in the
// order of their first flags.
func printGroupedUsage(cmd *cobra.Command) error {
	headings := []string{firstHeading}
	groups := map[string]*pflag.FlagSet{firstHeading: newFlagGroup()}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		heading := firstHeading
		if marks := flag.Annotations[headingMark]; marks != nil {
			heading = marks[0]
		}
		if groups[heading] == nil {
			headings = append(headings, heading)
			groups[heading] = newFlagGroup()
		}
		groups[heading].AddFlag(flag)
	})
	var usage strings.Builder
	fmt.Fprintf(&usage, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasExample() {
		fmt.Fprintf(&usage, "\nExamples:\n%s\n", cmd.Example)
	}
	for _, heading := range headings {
		fmt.Fprintf(&usage, "\n%s:\n%s", heading, groups[heading].FlagUsages())
	}
	_, err := io.WriteString(cmd.OutOrStderr(), usage.String())
	return err
}

func newFlagGroup() *pflag.FlagSet {
	group := pflag.NewFlagSet("", pflag.ContinueOnError)
	group.SortFlags = false
	return group
}
