package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/frondlab/frond/bench"
	"github.com/frondlab/frond/render/scene"
)

func newBench() *cobra.Command {
	var options bench.Options
	var format string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "bench [WORKLOAD...]",
		Short: "Measure the back ends against each other and against baselines",
		Long: `Time whole runs of frond, and check each picture and each number that they give.
The default is all but the slowest workloads, on every back end that works here.
The exit status is 1 if a result is wrong; a missed target is only reported.
The workloads are:

` + wrapped(bench.Workloads()),
		Example: `  frond bench
  frond bench fern flam3 --backend compute
  frond bench error-fern tetrahedron --backend cpu --against ./frond-old
  frond bench figure-5 --format benchstat --runs 10 > new.txt`,
		ValidArgs: bench.Workloads(),
		RunE: func(cmd *cobra.Command, names []string) error {
			options.Workloads = names
			if asJSON {
				format = "json"
			}
			return runBench(cmd, options, format)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&options.Backends, "backend", nil, "measure only these back ends, as `NAME[,NAME...]`")
	flags.BoolVar(&options.Slow, "all", false, "take in the workloads that need minutes each")
	flags.IntVar(&options.Runs, "runs", 5, "time `N` runs of each workload, after a warm-up")
	flags.DurationVar(&options.Patience, "time", 15*time.Second, "start no more runs of a workload after this `DURATION`")
	flags.StringVar(&options.Against, "against", "", "time another build of frond, `PROGRAM`, turn about with this one, and print the ratios")
	flags.DurationVar(&options.Limit, "limit", 10*time.Minute, "stop and report a process that runs for this `DURATION`; 0 is no limit")
	flags.BoolVar(&options.Unverified, "unverified", false, "skip the verification of pictures, which can take longer than the runs")
	flags.StringVar(&format, "format", "table", "`table|json|benchstat`")
	flags.BoolVar(&asJSON, "json", false, "the same as --format json")
	return cmd
}

func wrapped(words []string) string {
	var lines []string
	for line := range slices.Chunk(words, 5) {
		lines = append(lines, "  "+strings.Join(line, "  "))
	}
	return strings.Join(lines, "\n")
}

func runBench(cmd *cobra.Command, options bench.Options, format string) (err error) {
	if !slices.Contains([]string{"table", "json", "benchstat"}, format) {
		return &scene.Error{Place: "--format", Err: fmt.Errorf("expected table, json or benchstat, but found %q", format)}
	}
	if options.Runs < 1 {
		return &scene.Error{Place: "--runs", Err: fmt.Errorf("expected at least 1, but found %d", options.Runs)}
	}
	if options.Limit < 0 {
		return &scene.Error{Place: "--limit", Err: fmt.Errorf("expected 0 or more, but found %v", options.Limit)}
	}
	options.Program, err = os.Executable()
	if err != nil {
		return err
	}
	erase := func() {}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		erase = func() { cmd.PrintErr("\r\x1b[K") }
		options.Progress = func(task string) { cmd.PrintErr("\r\x1b[Kmeasuring ", task) }
	}
	report, err := bench.Run(cmd.Context(), options)
	erase()
	if err != nil {
		return err
	}
	switch format {
	case "json":
		err = printJSON(cmd.OutOrStdout(), report)
	case "benchstat":
		err = report.WriteBenchstat(cmd.OutOrStdout())
	default:
		err = report.WriteTable(cmd.OutOrStdout())
	}
	for _, r := range report.Results {
		if r.Problem != "" {
			err = errors.Join(err, fmt.Errorf("%s on %s: %s", r.Workload, r.Backend, r.Problem))
		}
	}
	return err
}
