package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs/collage"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/scene"
)

// A fitting is what frond fit and frond solve share.
type fitting struct {
	options                         collage.Options
	formula, interval, scale, knots string
	layout, method, tolerance       string
	output, plot, residual          string
	asJSON                          bool

	cmd *cobra.Command
	// ends is the interval, and edges the knots, exactly as typed.
	ends, edges []*big.Rat
	// samples are what was fitted, if that is known.
	samples *scene.Samples
}

func (f *fitting) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.interval, "interval", "0,1", "where a formula is taken, as `a,b`")
	flags.IntVar(&f.options.Cells, "cells", 4, "use `N` maps, on equal cells")
	flags.StringVar(&f.knots, "knots", "", "the cells' edges, as `x0,x1,...`, in place of --cells")
	flags.IntVar(&f.options.Degree, "degree", 1, "each λ is a polynomial of degree `D`")
	flags.StringVar(&f.scale, "scale", "auto", "scaling factors, as `D[,D...]`, or auto to choose them")
	flags.StringVar(&f.layout, "layout", "", "`pairs|global`: a map's domain is its pair of cells, or the whole (default the better)")
	flags.StringVar(&f.method, "method", "", "`iterative|direct|ritz`")
	flags.StringVar(&f.tolerance, "tolerance", "", "split cells until the error is at most `E`")
	flags.BoolVar(&f.options.Compare, "compare", false, "also report the error of the Ritz fit")
	flags.StringVarP(&f.output, "output", "o", "", "write the scene to `FILE` (default standard output)")
	flags.StringVar(&f.plot, "plot", "", "draw the fit, over any data, to `FILE`")
	flags.BoolVar(&f.asJSON, "json", false, "print the report as JSON")
	cmd.MarkFlagsMutuallyExclusive("cells", "knots")
}

func newFit() *cobra.Command {
	var f fitting
	cmd := &cobra.Command{
		Use:   "fit [TABLE]",
		Short: "Fit a fractal function to a table or a formula",
		Long: `Fit a fractal function to a table or a formula by the collage method, in L², and
write it as a scene. Errors are root mean squares.`,
		Example: `  frond fit data.csv --cells 8 -o fit.toml --plot fit.png
  frond fit data.csv --continuous --cells 6 -o smooth.toml
  frond fit --formula 'sin(pi*x)' --interval=0,1 --degree 0 --scale 0.5 --compare -o sine.toml`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 1 || len(args) == 1 == cmd.Flags().Changed("formula") || len(args) == 1 && cmd.Flags().Changed("interval") {
				return errors.New("expected one table, or else --formula and --interval")
			}
			return nil
		},
		RunE: f.fit,
	}
	cmd.Flags().StringVar(&f.formula, "formula", "", "fit `F`, a formula in x")
	f.addFlags(cmd)
	cmd.Flags().BoolVar(&f.options.Continuous, "continuous", false, "keep the fit continuous, as an interpolation scene that has continuations")
	cmd.Flags().StringVar(&f.residual, "residual", "", "draw the data less the fit to `FILE`")
	addFlags(cmd, fileFlags[1:])
	return cmd
}

// numbersOf reads a flag's list.
func numbersOf(flag, text string) (exact []*big.Rat, rounded []float64, err error) {
	for item := range strings.SplitSeq(text, ",") {
		if date, err := time.Parse(time.DateOnly, strings.TrimSpace(item)); err == nil && flag == "--knots" {
			item = strconv.FormatInt(date.Unix()/(24*60*60), 10)
		}
		formula, err := expr.Parse(item)
		var v *big.Rat
		if err == nil {
			v, err = formula.Value(64, nil)
		}
		if err != nil {
			return nil, nil, badInput(flag, fmt.Errorf("in %q, %w", item, err))
		}
		if size := math.Abs(toFloat(v)); v.Sign() != 0 && (size < 1e-100 || size > 1e100) {
			return nil, nil, badInput(flag, fmt.Errorf("%q is not within the limits of 1e-100 and 1e100 in size; rescale it", item))
		}
		exact, rounded = append(exact, v), append(rounded, toFloat(v))
	}
	return exact, rounded, nil
}

// exactly reads a list of so many numbers.
func exactly(flag, text string, count int) ([]*big.Rat, []float64, error) {
	exact, rounded, err := numbersOf(flag, text)
	if err == nil && len(exact) != count {
		err = badInput(flag, fmt.Errorf("expected %d, but found %d numbers", count, len(exact)))
	}
	return exact, rounded, err
}

// functionOf reads a flag's formula.
func functionOf(flag, text string, variables ...string) (func(x, y float64) float64, error) {
	formula, err := expr.Parse(text)
	if err == nil {
		formula, err = formula.Bind(nil, variables...)
	}
	var program *expr.Program
	if err == nil {
		program, err = expr.Compile(variables, formula)
	}
	return func(x, y float64) float64 {
		v := [2]float64{x, y}
		program.At(v[:], v[:])
		return v[0]
	}, badInput(flag, err)
}

func ofX(f func(x, y float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(x, 0) }
}

// readOptions returns the interval.
func (f *fitting) readOptions(cmd *cobra.Command) (a, b float64, err error) {
	o := &f.options
	f.cmd, o.Layout, o.Method = cmd, collage.Layout(f.layout), collage.Method(f.method)
	if o.Cells < 1 {
		return 0, 0, badInput("--cells", fmt.Errorf("expected at least 2, but found %d", o.Cells))
	}
	for flag, path := range map[string]string{"--plot": f.plot, "--residual": f.residual} {
		if path != "" && !slices.Contains([]string{".png", ".pdf", ".svg"}, strings.ToLower(filepath.Ext(path))) {
			return 0, 0, badInput(flag, fmt.Errorf("the name must end in .png, .pdf or .svg, but is %q", path))
		}
	}
	var ends, tolerance []float64
	if f.ends, ends, err = exactly("--interval", f.interval, 2); err == nil && !(ends[0] < ends[1]) {
		err = badInput("--interval", errors.New("it must run from left to right"))
	}
	if err == nil && f.scale != "auto" {
		_, o.Scale, err = numbersOf("--scale", f.scale)
	}
	if err == nil && f.knots != "" {
		o.Cells = 0
		f.edges, o.Knots, err = numbersOf("--knots", f.knots)
	}
	if err == nil && f.tolerance != "" {
		if _, tolerance, err = exactly("--tolerance", f.tolerance, 1); err == nil {
			o.Tolerance = tolerance[0]
		}
	}
	if err != nil {
		return 0, 0, err
	}
	return ends[0], ends[1], nil
}

func (f *fitting) fit(cmd *cobra.Command, args []string) error {
	a, b, err := f.readOptions(cmd)
	if err != nil {
		return err
	}
	if len(args) == 1 {
		if f.samples, err = scene.ReadSamples(args[0], settings(cmd)); err != nil {
			return err
		}
		if err := refuseToReplace(args[0], f.output, f.plot, f.residual); err != nil {
			return err
		}
		warn(cmd, f.samples.Warnings...)
		f.ends = []*big.Rat{f.samples.From, f.samples.To}
		fit, err := collage.Samples(cmd.Context(), f.samples.X, f.samples.Y, f.options)
		return f.finish(fit, err, args[0])
	}
	g, err := functionOf("--formula", f.formula, "x")
	if err != nil {
		return err
	}
	const drawn = 2048
	f.samples = &scene.Samples{}
	for j := range drawn + 1 {
		x := (a*float64(drawn-j) + b*float64(j)) / drawn
		f.samples.X, f.samples.Y = append(f.samples.X, x), append(f.samples.Y, g(x, 0))
	}
	fit, err := collage.Function(cmd.Context(), ofX(g), a, b, f.options)
	return f.finish(fit, err, "--formula")
}

// finish writes a fit, or gives its error a place. data is what the fit was made from.
func (f *fitting) finish(fit *collage.Fit, err error, data string) error {
	if e, ok := errors.AsType[*collage.OptionError](err); ok {
		return badInput(map[bool]string{true: data, false: "--" + e.Option}[e.Option == "data"], errors.New(e.Reason))
	} else if err != nil {
		return err
	}
	warn(f.cmd, fit.Warnings...)
	s, err := scene.Parse("fit", f.sceneText(fit))
	if err == nil {
		err = f.label(s)
	}
	if err == nil {
		_, _, err = s.Build(0)
	}
	if err != nil {
		return err
	}
	report := f.cmd.OutOrStdout()
	if f.output != "" {
		err = render.SaveScene(f.output, s)
	} else if !f.asJSON {
		_, err = report.Write(s.TOML())
		report = f.cmd.ErrOrStderr()
	}
	if err != nil {
		return err
	}
	return cmp.Or(f.report(report, fit, s, !strings.HasPrefix(data, "--")), f.draw(s, fit))
}
