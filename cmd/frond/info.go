package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/render/measure"
)

func newInfo() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info SCENE",
		Short: "Print a scene's maps, and what is known of its set or function",
		Example: `  frond info figure-6
  frond info figure-2 --transform=2,0,1,3,0,0
  frond info super-figure-1 --json`,
		Args: oneScene,
		RunE: func(cmd *cobra.Command, args []string) error { return runInfo(cmd, args[0], asJSON) },
	}
	addFlags(cmd, systemFlags, flagsNamed("overlay", "axes"), fileFlags)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the facts as JSON")
	return cmd
}

func runInfo(cmd *cobra.Command, name string, asJSON bool) error {
	s, err := loadScene(cmd, name)
	if err != nil {
		return err
	}
	// A scene that cannot be built gets its error alone, with no warnings.
	if _, _, err := s.Build(0); err != nil {
		return err
	}
	warn(cmd, s.Warnings()...)
	facts, err := measure.Describe(cmd.Context(), s)
	if err != nil {
		return err
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), factsJSON(facts))
	}
	return printFacts(cmd.OutOrStdout(), facts)
}

func hasIntegral(facts *measure.Facts) bool {
	return facts.Integral != nil && facts.Integral.Err == nil
}

// integralTexts writes an integral as a decimal, and as a fraction if that is short and says more.
func integralTexts(integral *measure.Integral) (decimal, fraction string) {
	decimal = fmt.Sprintf("%.15g", integral.Value)
	if integral.Exact != nil {
		fraction = integral.Exact.RatString()
	}
	if len(fraction) >= 60 || fraction == decimal {
		return decimal, ""
	}
	return decimal, fraction
}
