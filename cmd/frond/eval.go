package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/measure"
)

// Defaults for --grid, and for --level on a fractal.
const (
	defaultGrid  = 101
	defaultLevel = 1
)

// An evaluation is one run of frond eval.
type evaluation struct {
	at                                []string
	grid, level, digits, derivative   int
	side, cores                       string
	integral, exact, domains, closure bool
	bounds, asJSON                    bool

	cmd       *cobra.Command
	evaluator *measure.Evaluator
	out       *table
	// hasAddress is set if the scene, or --address, names one continuation.
	hasAddress bool
}

func newEval() *cobra.Command {
	var e evaluation
	cmd := &cobra.Command{
		Use:   "eval SCENE",
		Short: "Print values of a function, its continuations, its derivatives or its integral",
		Long: `Print values as CSV. Each is right to within one unit in its last decimal place.
With --address they are those of one continuation, and with --depth every distinct
value over all the words of that length, with its probability.`,
		Example: `  frond eval figure-6 --at=1/8,1/3 --exact
  frond eval weierstrass --at=1/3 --digits 50
  frond eval figure-2 --at=3 --depth 4
  frond eval example-3.7 --grid 101 --derivative
  frond eval pcf-figure-3 --level 2`,
		Args: evalArgs,
		RunE: func(cmd *cobra.Command, args []string) error { return e.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&e.at, "at", nil, "evaluate at `X[,X...]`")
	flags.IntVar(&e.grid, "grid", 0, "evaluate at `N` evenly spaced points, from end to end (default 101)")
	flags.IntVar(&e.level, "level", 0, "evaluate at the vertices V_`M` of a fractal, or after M rounds of subdivision")
	flags.IntVar(&e.derivative, "derivative", 0, "the derivative, or with =`K` that of order K")
	flags.Lookup("derivative").NoOptDefVal = "1"
	flags.BoolVar(&e.integral, "integral", false, "the integral from the left end")
	flags.StringVar(&e.side, "side", "", "take the limit from the `left|right`")
	flags.IntVar(&e.digits, "digits", 0, "give `N` decimal places (default 15 digits of the function's size)")
	flags.BoolVar(&e.exact, "exact", false, "give exact fractions")
	flags.BoolVar(&e.bounds, "bounds", false, "add a column with a bound on the error")
	flags.BoolVar(&e.domains, "domains", false, "list the domain of each continuation")
	flags.BoolVar(&e.closure, "closure", false, "for a local function, take in the points that --at's come from, and solve on that grid")
	flags.StringVar(&e.cores, "cores", "", "write the tensor train of --level digits to `FILE`, as .npy")
	flags.BoolVar(&e.asJSON, "json", false, "print JSON in place of CSV")
	addFlags(cmd, flagsNamed("address", "depth"), systemFlags, fileFlags)
	cmd.MarkFlagsMutuallyExclusive("at", "grid", "level", "domains")
	cmd.MarkFlagsMutuallyExclusive("derivative", "integral", "domains", "closure", "cores")
	cmd.MarkFlagsMutuallyExclusive("exact", "digits")
	return cmd
}

func evalArgs(cmd *cobra.Command, args []string) error {
	if len(args) == 2 && cmd.Flags().Changed("derivative") && strings.Trim(args[1], "0123456789") == "" {
		return fmt.Errorf("an order needs an equals sign: --derivative=%s", args[1])
	}
	return oneScene(cmd, args)
}

func (e *evaluation) given(flag string) bool { return e.cmd.Flags().Changed(flag) }

// valueOr returns the value of a flag if it was given, even as 0.
func (e *evaluation) valueOr(flag string, value, otherwise int) int {
	if e.given(flag) {
		return value
	}
	return otherwise
}

func (e *evaluation) run(cmd *cobra.Command, name string) error {
	e.cmd = cmd
	options, err := e.options(name)
	if err != nil {
		return err
	}
	s, err := loadScene(cmd, name)
	if err != nil {
		return err
	}
	subject, view, err := s.Build(e.digits)
	if err != nil {
		return err
	}
	warn(cmd, s.Warnings()...)
	e.hasAddress = view.Address != nil
	e.evaluator, err = measure.NewEvaluator(s, options)
	if err != nil {
		return blameFlag(name, err)
	}
	if e.given("cores") {
		return e.writeCores()
	}
	e.out = newTable(cmd.OutOrStdout(), e.asJSON)
	err = e.print(subject.Field() != nil)
	return cmp.Or(err, e.out.close())
}

// options reads the flags. It refuses the zeros that measure.Options would take for defaults.
func (e *evaluation) options(name string) (measure.Options, error) {
	options := measure.Options{
		Derivative: e.derivative,
		Integral:   e.integral,
		Branches:   e.given("depth"),
		Places:     e.digits,
		Exact:      e.exact,
		Warn:       func(message string) { warn(e.cmd, message) },
	}
	switch {
	case e.given("digits") && e.digits < 1:
		return options, badInput("--digits", fmt.Errorf("expected at least 1, but found %d", e.digits))
	case e.given("at") && len(e.at) == 0:
		return options, badInput("--at", errors.New("expected a number"))
	case e.given("derivative") && e.derivative == 0:
		return options, badInput(name, errors.New("the order of a derivative is from 1 to the limit of 16, not 0"))
	}
	switch e.side {
	case "":
	case "left":
		options.Side = interp.Left
	case "right":
		options.Side = interp.Right
	default:
		return options, badInput("--side", fmt.Errorf("expected left or right, but found %q", e.side))
	}
	return options, nil
}

// print chooses the values that the flags ask for. A function on a fractal has its vertices
// printed, unless a flag takes it for a function of x.
func (e *evaluation) print(onFractal bool) error {
	ctx := e.cmd.Context()
	ofX := e.at != nil || e.given("grid") || e.given("derivative") || e.integral || e.domains
	switch {
	case onFractal && !ofX:
		if e.given("depth") || e.given("address") || e.side != "" || e.closure {
			return badInput("--level", errors.New("the vertices of a fractal take none of --address, --depth, --side and --closure"))
		}
		level := e.valueOr("level", e.level, defaultLevel)
		return blameFlag("--level", e.printVertices(e.evaluator.Vertices(ctx, level)))
	case e.domains:
		return blameFlag("--domains", e.printDomains(e.evaluator.Domains(ctx)))
	case e.closure:
		err := e.printPoints(e.evaluator.Closure(ctx, e.at...))
		if errors.Is(err, errors.ErrUnsupported) {
			return badInput("--closure", errors.New(`this takes a scene of kind "local" and --at, and works in float64`))
		}
		return blameFlag("--at", err)
	case e.given("level"):
		err := e.printPoints(e.evaluator.Subdivide(ctx, e.level))
		if errors.Is(err, errors.ErrUnsupported) {
			err = fmt.Errorf("%w, and takes none of --derivative, --address, --depth, --exact, --digits and --side; use --grid", err)
		}
		return blameFlag("--level", err)
	case e.at != nil:
		return blameFlag("--at", e.advise(e.printPoints(e.evaluator.At(ctx, e.at...))))
	}
	points := e.valueOr("grid", e.grid, defaultGrid)
	return blameFlag("--grid", e.advise(e.printPoints(e.evaluator.Grid(ctx, points))))
}

func (e *evaluation) writeCores() error {
	cores, err := e.evaluator.TensorTrain(e.level)
	if err != nil {
		return badInput("--cores", fmt.Errorf("%w (--level gives the digits)", err))
	}
	var values []float64
	for _, core := range cores {
		for _, m := range core {
			values = append(values, m[0][0], m[0][1], m[1][0], m[1][1])
		}
	}
	return render.SaveArray(e.cores, values, len(cores), len(cores[0]), 2, 2)
}
