package measure

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/ifs/pcf"
	"github.com/frondlab/frond/render/scene"
)

// Limits on the vertices of a level: in float64, and in fractions.
const (
	maxVertices        = 1 << 30
	maxPreciseVertices = 1 << 22
)

// Fractal has the facts about a function on a post-critically finite fractal.
type Fractal struct {
	// Boundary is V_0 and Vertices is V_1. Each point is an x and a y.
	Boundary, Vertices [][]Number
	// Laplacian and Resistances are the harmonic structure. They are nil if the basis has none.
	Laplacian   [][]Number
	Resistances []Number
	// Terms has a row for each map, with the values of its term r_i on V_0.
	Terms [][]Number
	// Jump is nil if the function is continuous, and otherwise says where it is not.
	Jump error
	// Mean is the integral by the self-similar measure.
	Mean Number
}

func fractalMaps(subject *scene.Subject) []Map { return affineMaps(subject.Field().Set().Maps()) }

func addFractal(facts *Facts, subject *scene.Subject) {
	f := subject.Field()
	laplacian, resistances := f.Basis().Structure()
	facts.Fractal = &Fractal{
		Boundary:    briefPoints(f.Set().Boundary()),
		Vertices:    briefPoints(f.Set().Vertices()),
		Laplacian:   briefRows(laplacian),
		Resistances: briefRow(resistances),
		Terms:       briefRows(f.Terms()),
		Jump:        f.Compatible(nil),
		Mean:        brief(f.Integral()),
	}
}

func briefRow(values []*big.Rat) (row []Number) {
	for _, v := range values {
		row = append(row, brief(v))
	}
	return row
}

func briefRows(matrix [][]*big.Rat) (rows [][]Number) {
	for _, values := range matrix {
		rows = append(rows, briefRow(values))
	}
	return rows
}

func briefPoints(points []pcf.Point) (rows [][]Number) {
	for _, p := range points {
		rows = append(rows, briefRow(p[:]))
	}
	return rows
}

// A Vertex is a point of a fractal, and the function's value there.
type Vertex struct {
	X, Y, Value Number
}

// Vertices gives the values of a function on a fractal at the vertices V_level. It takes only
// the options Places and Exact. With Exact, an irrational number is still written as a decimal.
func (e *Evaluator) Vertices(ctx context.Context, level int) iter.Seq2[Vertex, error] {
	return sequence(func(yield func(Vertex, error) bool) error {
		f := e.subject.Field()
		if err := e.checkVertices(f, level); err != nil {
			return err
		}
		vertices := floatVertices(f, level)
		if e.options.precise() {
			vertices = preciseVertices(f, level, e.options)
		}
		for v := range vertices {
			if !yield(v, nil) {
				break
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (e *Evaluator) checkVertices(f *pcf.Function, level int) error {
	options := e.options
	if f == nil {
		return unsupported("only a function on a fractal has vertices")
	}
	limit := maxVertices
	if options.precise() {
		limit = maxPreciseVertices
	}
	if level < 0 || level > 64 || f.Set().Count(level) > float64(limit) {
		return fmt.Errorf("expected a level from 0 whose vertices are within the limit of %d, but found %d", limit, level)
	}
	if options.calculus() || options.Branches || options.Side != interp.Both {
		return unsupported("the vertices of a fractal have no derivative, integral, continuation or side")
	}
	if known := basisDigits(f); options.Places > known {
		return &OptionError{"Places", fmt.Errorf("this fractal's harmonic functions are known only to the limit of %d digits", known)}
	}
	return nil
}

func floatVertices(f *pcf.Function, level int) iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		position, value := vertexPlaces(f)
		for p := range f.Level(level) {
			if !yield(Vertex{floatDecimal(p[0], position), floatDecimal(p[1], position), floatDecimal(p[2], value)}) {
				return
			}
		}
	}
}

func preciseVertices(f *pcf.Function, level int, options Options) iter.Seq[Vertex] {
	number := func(v *big.Rat, places int) Number {
		// A denominator that is longer than the level accounts for comes from rounding.
		if options.Exact && v.Denom().BitLen() < 48+8*level {
			return fraction(v)
		}
		return decimal(v, cmp.Or(options.Places, places))
	}
	return func(yield func(Vertex) bool) {
		position, value := vertexPlaces(f)
		for p := range f.ExactLevel(level) {
			if !yield(Vertex{number(p[0], position), number(p[1], position), number(p[2], value)}) {
				return
			}
		}
	}
}

// vertexPlaces returns the decimal places that float64 does not spoil, in a vertex's position
// and in its value.
func vertexPlaces(f *pcf.Function) (position, value int) {
	var positionSize, valueSize float64
	for p := range f.Level(2) {
		positionSize = max(positionSize, math.Abs(p[0]), math.Abs(p[1]))
		valueSize = max(valueSize, math.Abs(p[2]))
	}
	places := func(size float64) int { return 14 - int(math.Ceil(math.Log10(cmp.Or(size, 1))-0.5)) }
	return places(positionSize), places(valueSize)
}

// basisDigits returns how many digits of the harmonic basis are right. The length of its
// denominators shows how it was found.
func basisDigits(f *pcf.Function) int {
	longest := 0
	for i := range f.Set().Maps() {
		for _, v := range slices.Concat(f.Basis().Extension(i)...) {
			longest = max(longest, v.Denom().BitLen())
		}
	}
	switch {
	case longest <= 48: // exactly
		return math.MaxInt
	case longest < 160: // by iteration in float64
		return 13
	}
	return 45 // from a rounded root
}
