package interp

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs/analytic"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/internal/knots"
)

// smallest bounds the length of an interval and the size of a function, for float64's sake.
const smallest = 1e-300

// A Level is a function on an interval, given by an equation on each cell of a partition.
type Level struct {
	Cells []Cell // from left to right
}

// A Cell is the equation f(L(x)) = F(x, g(x)). Here g is the function of the level Source,
// and L is the rising affine map from g's interval to [From, To].
type Cell struct {
	From, To *big.Rat
	Source   int
	// With a Scale, F(x, y) is Scale·y plus Formula, in x; or if there is no Formula, plus
	// Poly, constant first, in the t that runs from 0 to 1 across g's interval. With no
	// Scale, F is Formula, in x and y.
	Scale   *big.Rat
	Poly    []*big.Rat
	Formula *expr.Formula
}

// A CellError blames a cell of a level. Both are counted from 0.
type CellError struct {
	Level, Index int
	Reason       string
}

func (e *CellError) Error() string { return fmt.Sprintf("map %d: %s", e.Index+1, e.Reason) }

// A Function is the bounded solution of a set of functional equations. It need not be
// continuous: at a jump it takes the value from the right. It is immutable.
type Function struct {
	levels []level
	// letters gives the cell of each map, if there is one level, and so continuations.
	letters []int
	// order is how many times the nonlinear equations have been differentiated.
	order int
	// size bounds the function and, with an order, each of its derivatives up to that.
	size []expr.Interval
	// steepest bounds |∂F/∂y|. It is 1 or more only for a derivative, which may still have
	// values at some points.
	steepest float64
	// source is the formula that the function is known to equal, if any.
	source *expr.Formula
	system *analytic.System
	// table is the long table that the function interpolates, if any.
	table *knots.Table
}

type level struct {
	from, width *big.Rat
	cells       []cell
	start, span float64
	shares      []float64 // where each cell begins, from 0 to 1
}

type cell struct {
	// Source, Scale and Formula are as in Cell.
	Source  int
	Scale   *big.Rat
	Formula *expr.Formula
	*exactCell

	a, scale float64
	poly     []float64
	// jets holds F and its derivatives up to the function's order. program computes them
	// and then ∂F/∂y, from x, y and y's derivatives.
	jets    []*expr.Formula
	program *expr.Program
	steep   float64 // bounds |∂F/∂y|
}

// New makes the function of the first level. Each equation must contract in y. The numbers
// are kept, and must not be changed afterwards.
func New(levels ...Level) (*Function, error) {
	f, err := build(levels, 0)
	if err != nil {
		return nil, err
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	return f, nil
}

// check refuses equations that do not contract, and values too small for float64.
func (f *Function) check() error {
	for i, l := range f.levels {
		if n := slices.IndexFunc(l.cells, func(c cell) bool { return !(c.steep < 1) }); n >= 0 {
			return &CellError{i, n, fmt.Sprintf("it scales y by up to %.4g, but must scale it by less than 1", l.cells[n].steep)}
		}
	}
	if f.Size() < smallest && !f.every(isZero) {
		return fmt.Errorf("the values are all below the limit of %g; rescale y", smallest)
	}
	return nil
}

func build(levels []Level, order int) (*Function, error) { return buildFor(nil, levels, order) }

// buildFor also takes the system that the equations come from, which knows where their
// graph is and how to undo them.
func buildFor(system *analytic.System, levels []Level, order int) (*Function, error) {
	f := &Function{levels: make([]level, len(levels)), order: order, system: system}
	if len(levels) == 0 || slices.ContainsFunc(levels, func(l Level) bool { return len(l.Cells) == 0 }) {
		return nil, errors.New("a function needs a level, and each level a cell")
	}
	for i, l := range levels {
		for n, c := range l.Cells {
			switch {
			case c.From == nil || c.To == nil || c.From.Cmp(c.To) >= 0 || n > 0 && c.From.Cmp(l.Cells[n-1].To) != 0:
				return nil, &CellError{i, n, "its cell must begin where the one before it ends, and end further right"}
			case c.Source < 0 || c.Source >= len(levels) || c.Scale == nil && c.Formula == nil || slices.Contains(c.Poly, nil):
				return nil, &CellError{i, n, "its equation is incomplete"}
			}
		}
		from := l.Cells[0].From
		width := sub(l.Cells[len(l.Cells)-1].To, from)
		if span := toFloat(width); span < smallest || span+math.Abs(toFloat(from)) > 1/smallest {
			return nil, fmt.Errorf("the interval is beyond the limits: it must be at least %g long, and within %g of 0; rescale x", smallest, 1/smallest)
		}
		f.levels[i] = level{from: from, width: width, start: toFloat(from), span: toFloat(width), cells: make([]cell, len(l.Cells))}
	}
	for i, l := range levels {
		for n, c := range l.Cells {
			if err := f.place(&f.levels[i], n, c); err != nil {
				return nil, &CellError{i, n, err.Error()}
			}
		}
	}
	for n := 0; len(levels) == 1 && n < len(levels[0].Cells); n++ {
		f.letters = append(f.letters, n)
	}
	return f, f.bound()
}

func (f *Function) place(l *level, n int, given Cell) (err error) {
	c := &l.cells[n]
	length := sub(given.To, given.From)
	ratio := quo(length, f.levels[given.Source].width)
	c.Source, c.Scale, c.Formula, c.a = given.Source, given.Scale, given.Formula, toFloat(ratio)
	if c.a >= 1 {
		return errors.New("its cell must be shorter than its domain")
	}
	up, back := quo(l.width, length), quo(sub(given.From, l.from), length)
	c.exactCell = newExactCell(&fractions{given.From, given.To, given.Poly, ratio}, newStretch(up, back))
	l.shares = append(l.shares, toFloat(back)/toFloat(up))
	if c.Scale != nil {
		c.scale = toFloat(c.Scale)
		c.steep = math.Abs(c.scale)
	}
	if c.Formula == nil {
		c.poly = toFloats(given.Poly)
		if f.order == 0 {
			return nil
		}
	}
	c.jets = []*expr.Formula{f.equation(c)}
	for range f.order {
		c.jets = append(c.jets, totalDerivative(c.jets, ratio))
	}
	c.program, err = expr.Compile(jetNames(f.order), append(slices.Clip(c.jets), c.jets[0].Derivative("y"))...)
	return err
}

// equation writes F out in x and y.
func (f *Function) equation(c *cell) *expr.Formula {
	if c.Scale == nil {
		return c.Formula
	}
	rest := c.Formula
	if rest == nil {
		source := &f.levels[c.Source]
		t := compose("(x - a)/b", expr.Constant(source.from), expr.Constant(source.width))
		rest = expr.MustParse("0")
		for _, v := range slices.Backward(c.exact().Poly) {
			rest = compose("a*b + c", rest, t, expr.Constant(v))
		}
	}
	return compose("a*y + b", expr.Constant(c.Scale), rest)
}

// compose puts formulas for a, b and c.
func compose(template string, parts ...*expr.Formula) *expr.Formula {
	values := map[string]*expr.Formula{}
	for i, part := range parts {
		values["abc"[i:i+1]] = part
	}
	return expr.MustParse(template).With(values)
}

func jetNames(order int) []string {
	names := []string{"x", "y"}
	for k := range order {
		names = append(names, fmt.Sprint("y", k+1))
	}
	return names
}

// totalDerivative differentiates the last of the jets along the graph. It sums to the
// series of Barnsley and Vince's Theorem 6.3.
func totalDerivative(jets []*expr.Formula, ratio *big.Rat) *expr.Formula {
	last, names := jets[len(jets)-1], jetNames(len(jets))
	sum := last.Derivative("x")
	for k := range jets {
		sum = compose("a + b*c", sum, last.Derivative(names[k+1]), expr.MustParse(names[k+2]))
	}
	return compose("a/b", sum, expr.Constant(ratio))
}

// Levels returns the equations. Their numbers must not be changed. It is nil for the
// derivative of nonlinear equations, which has none of its own.
func (f *Function) Levels() []Level {
	if f.order > 0 {
		return nil
	}
	return f.equations()
}

func (f *Function) equations() []Level {
	levels := make([]Level, len(f.levels))
	for i, l := range f.levels {
		for _, c := range l.cells {
			exact := c.exact()
			levels[i].Cells = append(levels[i].Cells, Cell{exact.From, exact.To, c.Source, c.Scale, exact.Poly, c.Formula})
		}
	}
	return levels
}

// Map writes out (L(x), F(x, y)) for a cell of a level.
func (f *Function) Map(level, cell int) analytic.Map {
	c := &f.levels[level].cells[cell]
	exact := c.exact()
	shift := sub(exact.From, mul(exact.ratio, f.levels[c.Source].from))
	return analytic.Map{compose("a*x + b", expr.Constant(exact.ratio), expr.Constant(shift)), f.equation(c)}
}

// CellOf returns the cell that belongs to a letter of a word.
func (f *Function) CellOf(letter int) int { return f.letters[letter] }

// Ends returns the first and last point of each level's graph.
func (f *Function) Ends() [][2][2]float64 {
	ends := make([][2][2]float64, len(f.levels))
	for i, l := range f.levels {
		ends[i][0][0], ends[i][1][0] = l.start, toFloat(l.at(one))
		ends[i][0][1], _ = f.quick(i, zero, false)
		ends[i][1][1], _ = f.quick(i, one, true)
	}
	return ends
}

// every reports whether all the cells pass a test.
func (f *Function) every(test func(c *cell) bool) bool {
	for _, l := range f.levels {
		for n := range l.cells {
			if !test(&l.cells[n]) {
				return false
			}
		}
	}
	return true
}

func isLinear(c *cell) bool { return c.Scale != nil }

func isZero(c *cell) bool {
	return !slices.ContainsFunc(c.exact().Poly, func(v *big.Rat) bool { return v.Sign() != 0 })
}

func isPolynomial(c *cell) bool { return c.Formula == nil }

func (l *level) at(t *big.Rat) *big.Rat { return add(l.from, mul(t, l.width)) }

func (l *level) share(x *big.Rat) *big.Rat { return quo(sub(x, l.from), l.width) }
