package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// defaultDigits is how many significant digits of the function's size are printed.
const defaultDigits = 15

// maxAlone bounds a grid whose points are evaluated one by one.
const maxAlone = 1 << 22

// An evaluation is one run of frond eval.
type evaluation struct {
	at                                []string
	grid, level, digits, derivative   int
	side, cores                       string
	integral, exact, domains, closure bool
	bounds, asJSON                    bool

	cmd     *cobra.Command
	scene   *scene.Scene
	subject *scene.Subject
	view    scene.View
	graph   interp.Graph
	query   interp.Query
	out     *table
	// spare is how many more digits than usual irrational numbers have.
	spare int
	// width is that of the function's interval. If it is farOut, float64 cannot tell its points apart.
	width  float64
	farOut bool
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
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 2 && cmd.Flags().Changed("derivative") && strings.Trim(args[1], "0123456789") == "" {
				return fmt.Errorf("an order needs an equals sign: --derivative=%s", args[1])
			}
			return oneScene(cmd, args)
		},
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

// badInput blames a flag, unless the error has its place or is an interruption.
func badInput(place string, err error) error {
	if _, placed := errors.AsType[*scene.Error](err); placed || err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return &scene.Error{Place: place, Err: err}
}

func (e *evaluation) given(flag string) bool { return e.cmd.Flags().Changed(flag) }

func (e *evaluation) run(cmd *cobra.Command, name string) (err error) {
	if e.cmd = cmd; e.given("digits") && e.digits < 1 {
		return badInput("--digits", fmt.Errorf("expected at least 1, but found %d", e.digits))
	}
	if e.spare = e.digits; e.given("at") && len(e.at) == 0 {
		return badInput("--at", errors.New("expected a number"))
	}
	if e.scene, err = loadScene(cmd, name); err == nil {
		e.subject, e.view, err = e.scene.Build(e.digits)
	}
	if err != nil {
		return err
	}
	if warn(cmd, e.scene.Warnings()...); e.exact && e.subject.Rounded() && e.subject.Field() == nil {
		return badInput("--exact", errors.New("the scene has irrational numbers, so its values are not fractions; ask for --digits"))
	}
	e.out = newTable(cmd.OutOrStdout(), e.asJSON)
	switch {
	case e.given("cores"):
		return e.writeCores()
	case e.subject.Field() != nil && e.at == nil && !e.given("grid") && !e.given("derivative") && !e.integral && !e.domains:
		err = e.onFractal()
	default:
		if err = badInput(name, e.chooseGraph()); err == nil {
			err = badInput(name, e.sharpen())
		}
		if err == nil {
			err = e.onLine()
		}
	}
	return cmp.Or(err, e.out.close())
}

func (e *evaluation) onLine() error {
	f, plain := e.graph.(*interp.Function)
	plain = plain && e.view.Address == nil && !e.given("depth") && !e.exact && e.digits == 0 && e.side == "" && !e.farOut
	switch {
	case e.domains:
		return e.listDomains()
	case e.closure:
		return e.solveOnGrid()
	case e.given("level") && plain:
		return e.subdivide(f)
	case e.given("level"):
		return badInput("--level", errors.New("subdivision works in float64 on a function with one value, "+
			"and takes none of --derivative, --address, --depth, --exact, --digits and --side; use --grid"))
	case e.at == nil && plain:
		return e.onGrid(f)
	}
	return e.oneByOne()
}

func (e *evaluation) oneByOne() error {
	places, flag, err := e.places()
	for i := 0; err == nil && i < len(places); i++ {
		err = cmp.Or(e.cmd.Context().Err(), badInput(flag, e.print(places[i])))
	}
	return err
}

func (e *evaluation) gridPoints() (int, error) {
	if e.given("grid") && e.grid < 2 {
		return 0, badInput("--grid", fmt.Errorf("expected at least 2 points, but found %d", e.grid))
	}
	return cmp.Or(e.grid, 101), nil
}

// places lists where to evaluate, and the flag that said so.
func (e *evaluation) places() (places []*big.Rat, flag string, err error) {
	for _, text := range e.at {
		x, err := e.scene.Number("--at", text, e.spare)
		if err != nil {
			return nil, "", err
		}
		places = append(places, x)
	}
	if places != nil {
		return places, "--at", nil
	}
	points, err := e.gridPoints()
	if err != nil {
		return nil, "", err
	}
	from, to, err := e.graph.Domain(e.query.Along)
	if err == nil && (from == nil || to == nil) {
		err = errors.New("this continuation's domain has no end; give a finite --address, or --at")
	} else if points > maxAlone {
		err = fmt.Errorf("the limit is %d points where each is evaluated alone", maxAlone)
	}
	for j := 0; err == nil && j < points; j++ {
		x := new(big.Rat).Sub(to, from)
		places = append(places, x.Mul(x, big.NewRat(int64(j), int64(points-1))).Add(x, from))
	}
	return places, "--grid", badInput("--grid", err)
}

func (e *evaluation) print(x *big.Rat) error {
	if e.given("depth") && e.view.Address == nil {
		branches, err := interp.Branches(e.graph, x, e.view.Depth, e.query)
		for _, b := range branches {
			e.row(x, b.Value, []string{"probability", "address"}, chanceText(b.Chance, e.exact), b.Word.Text(e.graph.Letters()))
		}
		return err
	}
	v, err := e.graph.At(x, e.query)
	if _, corner := errors.AsType[*interp.CornerError](err); corner && e.at == nil {
		e.cmd.PrintErrln("frond: warning:", err.Error()+"; --side picks one")
		return nil
	} else if corner {
		return fmt.Errorf("%w; --side picks one", err)
	} else if _, outside := errors.AsType[*interp.DomainError](err); outside && e.view.Address == nil && e.graph.Letters() > 0 {
		return fmt.Errorf("%w; --address or --depth continues the function", err)
	} else if err != nil {
		return err
	}
	if e.digits > 0 && e.digits > v.Places {
		warn(e.cmd, fmt.Sprintf("the integral of a formula is numerical, and has only %d places at x = %s", v.Places, e.xText(x)))
	}
	e.row(x, v, nil)
	return nil
}

func (e *evaluation) row(x *big.Rat, v interp.Value, more []string, cells ...string) {
	names, row := []string{"x"}, []string{e.xText(x)}
	for j, y := range v.Y {
		if j < e.subject.Coordinates()-1 {
			names, row = append(names, valueName(e.subject, j)), append(row, numberText(y, v.Places, e.exact))
		}
	}
	if e.bounds {
		names, row = append(names, "error"), append(row, map[bool]string{true: "0", false: fmt.Sprint("1e", -v.Places)}[e.exact])
	}
	e.out.row(append(names, more...), append(row, cells...)...)
}

func valueName(subject *scene.Subject, j int) string {
	switch {
	case j == 0:
		return "y"
	case subject.Kind() == "polynomial":
		return "y" + strings.Repeat("'", j)
	}
	return fmt.Sprint("y", j+1)
}

func (e *evaluation) listDomains() error {
	const most = 1 << 20
	if math.Pow(float64(e.graph.Letters()), float64(e.view.Depth)) > most {
		return badInput("--depth", fmt.Errorf("that is more than the limit of %d words", most))
	}
	words := []ifs.Address{e.query.Along}
	for range e.view.Depth {
		var next []ifs.Address
		for i := range words {
			for n := range e.graph.Letters() {
				next = append(next, ifs.Address{Prefix: append(slices.Clip(words[i].Prefix), n)})
			}
		}
		words = next
	}
	for _, word := range words {
		from, to, err := e.graph.Domain(word)
		if err = cmp.Or(err, e.cmd.Context().Err()); err != nil {
			return badInput("--domains", err)
		}
		row := []string{word.Prefix.Text(e.graph.Letters()), "-inf", "inf"}
		if word.Period != nil {
			row[0] += "(" + word.Period.Text(e.graph.Letters()) + ")"
		}
		for i, end := range []*big.Rat{from, to} {
			if end != nil {
				row[i+1] = e.xText(end)
			}
		}
		e.out.row([]string{"address", "from", "to"}, row...)
	}
	return nil
}
