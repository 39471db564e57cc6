package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/local"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render"
)

// This file has the ways of frond eval that find many values together, in float64.

// maxVertices bounds a level of a fractal, and maxExact one in fractions.
const maxVertices, maxExact = 1 << 30, 1 << 22

// lostPlaces is how many decimal places float64 may lose before that needs an answer.
const lostPlaces = 8

func (e *evaluation) placesWithin(bound float64) int {
	if !(bound < 1e300) {
		return -300
	}
	return min(e.query.Places, int(math.Floor(-math.Log10(2*bound+1e-320))))
}

// floats prints values that have a common bound on their error.
func (e *evaluation) floats(count int, bound float64, point func(j int) (x string, y float64)) error {
	places := e.placesWithin(bound)
	if places < e.query.Places-lostPlaces {
		warn(e.cmd, fmt.Sprintf("this function contracts so slowly that float64 gives its values only to within %.1g", bound))
	}
	names, limit := []string{"x", "y"}, []string{}
	if e.bounds {
		names, limit = append(names, "error"), []string{fmt.Sprint("1e", -places)}
	}
	for j := 0; j < count && (j%4096 != 0 || e.cmd.Context().Err() == nil); j++ {
		x, y := point(j)
		e.out.row(names, append([]string{x, floatText(y, places)}, limit...)...)
	}
	return e.cmd.Context().Err()
}

func (e *evaluation) onGrid(f *interp.Function) error {
	points, err := e.gridPoints()
	if err != nil {
		return err
	}
	y, bound, err := f.Grid(e.cmd.Context(), points)
	if err != nil {
		return badInput("--grid", err)
	}
	if e.placesWithin(bound) < e.query.Places-lostPlaces {
		return e.oneByOne()
	}
	from, to, _ := f.Domain(e.query.Along) // the function's own has no faults
	a, _ := from.Float64()
	b, _ := to.Float64()
	return e.floats(points, bound, func(j int) (string, float64) {
		return e.floatX((a*float64(points-1-j) + b*float64(j)) / float64(points-1)), y[j]
	})
}

func (e *evaluation) subdivide(f *interp.Function) error {
	mesh, err := f.Subdivide(e.level)
	if err != nil {
		return badInput("--level", err)
	}
	return e.floats(len(mesh), f.Size()*float64(e.level+8)*1e-15, func(j int) (string, float64) { return e.floatX(mesh[j][0]), mesh[j][1] })
}

func (e *evaluation) solveOnGrid() error {
	system := e.subject.Local()
	if system == nil || e.at == nil || e.exact || e.digits > 0 {
		return badInput("--closure", errors.New(`this takes a scene of kind "local" and --at, and works in float64`))
	}
	places, _, err := e.places()
	if err == nil {
		places, err = system.Grid(places)
	}
	var operator *local.Operator
	if err == nil {
		operator, err = system.Operator(places)
	}
	var y []float64
	if err == nil {
		y, err = operator.Solve(e.cmd.Context())
	}
	if err != nil {
		return badInput("--at", err)
	}
	f, _ := e.subject.Function() // a local scene has one
	return e.floats(len(y), f.Size()*1e-14/(1-system.Contraction(math.Inf(1))), func(j int) (string, float64) { return e.xText(places[j]), y[j] })
}

func (e *evaluation) onFractal() error {
	f, level, names := e.subject.Field(), map[bool]int{true: e.level, false: 1}[e.given("level")], []string{"x", "y", "value"}
	slow := e.exact || e.digits > 0
	if most := map[bool]float64{false: maxVertices, true: maxExact}[slow]; level < 0 || level > 64 || f.Set().Count(level) > most {
		return badInput("--level", fmt.Errorf("expected a level from 0 whose vertices are within the limit of %.0f, but found %d", most, level))
	}
	if e.given("depth") || e.given("address") || e.side != "" || e.closure {
		return badInput("--level", errors.New("the vertices of a fractal take none of --address, --depth, --side and --closure"))
	}
	if known := basisDigits(f); e.digits > known {
		return badInput("--digits", fmt.Errorf("this fractal's harmonic functions are known only to the limit of %d digits", known))
	}
	ctx, places := e.cmd.Context(), fractalPlaces(f)
	if !slow {
		for p := range f.Level(level) {
			if e.out.row(names, floatText(p[0], places[0]), floatText(p[1], places[1]), floatText(p[2], places[2])); ctx.Err() != nil {
				break
			}
		}
		return ctx.Err()
	}
	for p := range f.ExactLevel(level) {
		var row [3]string
		for i, v := range p {
			// A number with a long denominator stands for an irrational one.
			row[i] = numberText(v, cmp.Or(e.digits, places[i]), e.exact && v.Denom().BitLen() < 48+8*level)
		}
		if e.out.row(names, row[:]...); ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

// fractalPlaces gives each column the decimal places that float64 does not spoil.
func fractalPlaces(f *pcf.Function) (places [3]int) {
	var sizes [3]float64
	for p := range f.Level(2) {
		sizes[0], sizes[2] = max(sizes[0], math.Abs(p[0]), math.Abs(p[1])), max(sizes[2], math.Abs(p[2]))
	}
	sizes[1] = sizes[0]
	for i, size := range sizes {
		places[i] = 14 - int(math.Ceil(math.Log10(cmp.Or(size, 1))-0.5))
	}
	return places
}

// basisDigits is how many digits a basis has if it was found in float64, or from a rounded root.
func basisDigits(f *pcf.Function) int {
	longest := 0
	for i := range f.Set().Maps() {
		for _, v := range slices.Concat(f.Basis().Extension(i)...) {
			longest = max(longest, v.Denom().BitLen())
		}
	}
	switch {
	case longest <= 48:
		return math.MaxInt
	case longest < 160:
		return 13
	}
	return 45
}

func (e *evaluation) writeCores() error {
	f, err := e.subject.Function()
	var cores []local.Core
	if err == nil {
		cores, err = local.Train(f, e.level)
	}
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

func (e *evaluation) floatX(x float64) string {
	if e.view.Dates {
		return dateText(x)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// xText gives x as a decimal if it has a short one.
func (e *evaluation) xText(x *big.Rat) string {
	if digits, ends := x.FloatPrec(); !e.view.Dates && (e.exact || ends && digits < 40 && x.Num().BitLen() < 256 || e.digits > 0) {
		return numberText(x, map[bool]int{true: digits, false: e.digits}[ends && digits < 40], e.exact)
	}
	v, _ := x.Float64()
	switch {
	case e.farOut && !e.view.Dates:
		return numberText(x, defaultDigits-int(math.Floor(math.Log10(e.width))), false)
	case x.Sign() != 0 && math.Abs(v) < 1e-300 || math.IsInf(v, 0):
		return new(big.Float).SetPrec(53).SetRat(x).Text('g', -1)
	}
	return e.floatX(v)
}
