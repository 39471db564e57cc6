package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs/collage"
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
	// exactEnds is the interval, and exactKnots the knots, as they were typed.
	exactEnds, exactKnots []*big.Rat
	// samples are what was fitted, if that is known.
	samples *scene.Samples
	ofTable bool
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
			given := cmd.Flags().Changed
			ofTable := len(args) == 1 && !given("formula") && !given("interval")
			ofFormula := len(args) == 0 && given("formula")
			if !ofTable && !ofFormula {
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
	addFlags(cmd, tableFlags)
	return cmd
}

// readOptions reads the flags into f.options, and returns the interval.
func (f *fitting) readOptions(cmd *cobra.Command) (a, b float64, err error) {
	f.cmd = cmd
	f.options.Layout = collage.Layout(f.layout)
	f.options.Method = collage.Method(f.method)
	if f.options.Cells < 1 {
		return 0, 0, badInput("--cells", fmt.Errorf("expected at least 2, but found %d", f.options.Cells))
	}
	if err := cmp.Or(checkPlotName("--plot", f.plot), checkPlotName("--residual", f.residual)); err != nil {
		return 0, 0, err
	}
	exact, ends, err := exactly("--interval", f.interval, 2)
	if err != nil {
		return 0, 0, err
	}
	if ends[0] >= ends[1] {
		return 0, 0, badInput("--interval", errors.New("it must run from left to right"))
	}
	f.exactEnds = exact
	return ends[0], ends[1], f.readOptionalNumbers()
}

func checkPlotName(flag, path string) error {
	if path == "" || slices.Contains([]string{".png", ".pdf", ".svg"}, strings.ToLower(filepath.Ext(path))) {
		return nil
	}
	return badInput(flag, fmt.Errorf("the name must end in .png, .pdf or .svg, but is %q", path))
}

func (f *fitting) readOptionalNumbers() (err error) {
	if f.scale != "auto" {
		_, f.options.Scale, err = numbersOf("--scale", f.scale)
		if err != nil {
			return err
		}
	}
	if f.knots != "" {
		f.options.Cells = 0
		f.exactKnots, f.options.Knots, err = numbersOf("--knots", datesAsDays(f.knots))
		if err != nil {
			return err
		}
	}
	if f.tolerance != "" {
		_, tolerance, err := exactly("--tolerance", f.tolerance, 1)
		if err != nil {
			return err
		}
		f.options.Tolerance = tolerance[0]
	}
	return nil
}

func (f *fitting) fit(cmd *cobra.Command, args []string) error {
	a, b, err := f.readOptions(cmd)
	if err != nil {
		return err
	}
	if len(args) == 1 {
		return f.fitTable(args[0])
	}
	return f.fitFormula(a, b)
}

func (f *fitting) fitTable(name string) error {
	samples, err := scene.ReadSamples(name, settings(f.cmd))
	if err != nil {
		return err
	}
	if err := refuseToReplace(name, f.output, f.plot, f.residual); err != nil {
		return err
	}
	warn(f.cmd, samples.Warnings...)
	f.samples = samples
	f.ofTable = true
	f.exactEnds = []*big.Rat{samples.From, samples.To}
	fit, err := collage.Samples(f.cmd.Context(), samples.X, samples.Y, f.options)
	return f.finish(fit, err, name)
}

func (f *fitting) fitFormula(a, b float64) error {
	g, err := functionOf("--formula", f.formula, "x")
	if err != nil {
		return err
	}
	// These samples are only for the plots.
	const steps = 2048
	f.samples = &scene.Samples{}
	for j := range steps + 1 {
		x := (a*float64(steps-j) + b*float64(j)) / steps
		f.samples.X = append(f.samples.X, x)
		f.samples.Y = append(f.samples.Y, g(x, 0))
	}
	fit, err := collage.Function(f.cmd.Context(), ofX(g), a, b, f.options)
	return f.finish(fit, err, "--formula")
}

// finish writes a fit, or gives its error a place. data is the file or flag that the fit was made from.
func (f *fitting) finish(fit *collage.Fit, err error, data string) error {
	if err != nil {
		return blameOption(err, data)
	}
	warn(f.cmd, fit.Warnings...)
	s, err := scene.New("fit", f.definition(fit), f.axisOptions())
	if err != nil {
		return err
	}
	if _, _, err := s.Build(0); err != nil {
		return err
	}
	reportTo := f.cmd.OutOrStdout()
	switch {
	case f.output != "":
		err = render.SaveScene(f.output, s)
	case !f.asJSON:
		_, err = f.cmd.OutOrStdout().Write(s.TOML())
		reportTo = f.cmd.ErrOrStderr()
	}
	if err != nil {
		return err
	}
	if err := f.report(reportTo, fit, s); err != nil {
		return err
	}
	if err := f.drawResidual(fit); err != nil {
		return err
	}
	return f.drawPlot(s)
}

// blameOption gives an error of package collage its flag, or the place of the data.
func blameOption(err error, data string) error {
	e, ok := errors.AsType[*collage.OptionError](err)
	switch {
	case !ok:
		return err
	case e.Option == "data":
		return badInput(data, errors.New(e.Reason))
	}
	return badInput("--"+e.Option, errors.New(e.Reason))
}
