// Command frond draws iterated function systems, fractal interpolation functions
// and their continuations. Run frond help for its verbs.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render/scene"
)

// Exit statuses.
const (
	exitFailed   = 1
	exitBadInput = 2
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := untilSignal()
	defer stop()

	// Cobra finds faults in the command line before it runs any verb.
	parsed := false
	root := newRoot()
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := cmd.ValidateFlagGroups()
		parsed = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	_, badInput := errors.AsType[*scene.Error](err)
	message := strings.Join(strings.Fields(scene.AsFlags(err.Error())), " ")
	switch {
	case errors.Is(err, context.Canceled) && !strings.HasPrefix(message, "interrupted"):
		message = "interrupted"
	case !parsed:
		message += fmt.Sprintf(" (see %s --help)", cmd.CommandPath())
	}
	fmt.Fprintln(os.Stderr, "frond:", message)
	if badInput || !parsed {
		return exitBadInput
	}
	return exitFailed
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "frond",
		Short: "Draw iterated function systems, fractal interpolation functions and their continuations",
		Example: `  frond gallery
  frond render figure-5 -o figure-5.png
  frond render fern --style density --size 1920x1080`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Version = version()
	root.AddCommand(
		newRender(), newView(), newEval(), newInfo(), newFit(), newSolve(),
		newAnimate(), newMerge(), newVerify(), newBench(), newGallery(), newDoctor(),
	)
	return root
}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		cmd.PrintErrln("frond: warning:", scene.AsFlags(warning))
	}
}

func printJSON(w io.Writer, report any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}
