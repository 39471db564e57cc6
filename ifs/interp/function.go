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
	"github.com/frondlab/frond/ifs/internal/rat"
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
	// cellOf gives the cell of each map, if there is one level, and so continuations.
	cellOf []int
	// order is how many times the nonlinear equations have been differentiated.
	order int
	// ranges enclose the values of the function, and of each derivative up to the order.
	ranges []expr.Interval
	// maxYSlope bounds |∂F/∂y|. It is 1 or more only for a derivative, which may still have
	// values at some points.
	maxYSlope float64
	// closedForm is the formula that the function is known to equal, if any.
	closedForm *expr.Formula
	// system is that of formulas from which the equations came, if any.
	system *analytic.System
	// table is the long table that the function interpolates, if any.
	table *knots.Table
}

// A level is a Level that is ready for use, with its numbers in float64 too.
type level struct {
	from, width           *big.Rat
	floatFrom, floatWidth float64
	cells                 []cell
	starts                []float64 // the position at which each cell begins
}

// A cell is a Cell that is ready for use.
type cell struct {
	// Source, Scale and Formula are as in Cell.
	Source  int
	Scale   *big.Rat
	Formula *expr.Formula
	*exactCell

	// scale and poly are Scale and Poly, rounded.
	scale float64
	poly  []float64
	// xSlope is that of L, which the papers call a_n. ySlope bounds |∂F/∂y|.
	xSlope, ySlope float64
	// jets holds F and its derivatives along the graph, up to the function's order. program
	// computes them and then ∂F/∂y, from x, y and y's derivatives. Both are nil if scale and
	// poly say all.
	jets    []*expr.Formula
	program *expr.Program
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

// contracts reports whether every equation contracts in y, so that there is a value at every x.
func (f *Function) contracts() bool { return f.maxYSlope < 1 }

// check refuses equations that do not contract, and values too small for float64.
func (f *Function) check() error {
	for i, l := range f.levels {
		for n := range l.cells {
			if slope := l.cells[n].ySlope; !(slope < 1) {
				return &CellError{i, n, fmt.Sprintf("it scales y by up to %.4g, but must scale it by less than 1", slope)}
			}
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
	// A cell needs the interval of its source, so all the intervals come first.
	for i := range levels {
		l, err := newLevel(levels, i)
		if err != nil {
			return nil, err
		}
		f.levels[i] = l
	}
	for i, l := range levels {
		for n, c := range l.Cells {
			if err := f.setCell(&f.levels[i], n, c); err != nil {
				return nil, &CellError{i, n, err.Error()}
			}
		}
	}
	if len(levels) == 1 {
		for n := range levels[0].Cells {
			f.cellOf = append(f.cellOf, n)
		}
	}
	return f, f.findRanges()
}

// newLevel checks level i, and returns its interval with room for its cells.
func newLevel(levels []Level, i int) (level, error) {
	cells := levels[i].Cells
	for n, c := range cells {
		rises := c.From != nil && c.To != nil && c.From.Cmp(c.To) < 0
		if !rises || n > 0 && c.From.Cmp(cells[n-1].To) != 0 {
			return level{}, &CellError{i, n, "its cell must begin where the one before it ends, and end further right"}
		}
		hasSource := c.Source >= 0 && c.Source < len(levels)
		hasEquation := c.Scale != nil || c.Formula != nil
		if !hasSource || !hasEquation || slices.Contains(c.Poly, nil) {
			return level{}, &CellError{i, n, "its equation is incomplete"}
		}
	}
	l := level{from: cells[0].From, cells: make([]cell, len(cells))}
	l.width = rat.Sub(cells[len(cells)-1].To, l.from)
	l.floatFrom = rat.Float(l.from)
	l.floatWidth = rat.Float(l.width)
	if l.floatWidth < smallest || l.floatWidth+math.Abs(l.floatFrom) > 1/smallest {
		return level{}, fmt.Errorf("the interval is beyond the limits: it must be at least %g long, and within %g of 0; rescale x",
			smallest, 1/smallest)
	}
	return l, nil
}

// setCell prepares cell n of a level. The cells must be set in order.
func (f *Function) setCell(l *level, n int, given Cell) (err error) {
	c := &l.cells[n]
	length := rat.Sub(given.To, given.From)
	ratio := rat.Quo(length, f.levels[given.Source].width)
	c.Source = given.Source
	c.Scale = given.Scale
	c.Formula = given.Formula
	c.xSlope = rat.Float(ratio)
	if c.xSlope >= 1 {
		return errors.New("its cell must be shorter than its domain")
	}
	up := rat.Quo(l.width, length)
	back := rat.Quo(rat.Sub(given.From, l.from), length)
	c.exactCell = newExactCell(&fractions{given.From, given.To, given.Poly, ratio}, newPullback(up, back))
	l.starts = append(l.starts, rat.Float(back)/rat.Float(up))
	if c.Scale != nil {
		c.scale = rat.Float(c.Scale)
		c.ySlope = math.Abs(c.scale)
	}
	if c.Formula == nil {
		c.poly = rat.Floats(given.Poly)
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

// compose returns a template with the formulas in place of the names a, b and c, in that order.
func compose(template string, parts ...*expr.Formula) *expr.Formula {
	values := map[string]*expr.Formula{}
	for i, part := range parts {
		values["abc"[i:i+1]] = part
	}
	return expr.MustParse(template).With(values)
}

// jetNames names x, y and the derivatives of y up to an order.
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
	last := jets[len(jets)-1]
	names := jetNames(len(jets))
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
	shift := rat.Sub(exact.From, rat.Mul(exact.ratio, f.levels[c.Source].from))
	return analytic.Map{compose("a*x + b", expr.Constant(exact.ratio), expr.Constant(shift)), f.equation(c)}
}

// CellOf returns the cell that belongs to a letter of a word.
func (f *Function) CellOf(letter int) int { return f.cellOf[letter] }

// Ends returns the first and last point of each level's graph.
func (f *Function) Ends() [][2][2]float64 {
	ends := make([][2][2]float64, len(f.levels))
	for i, l := range f.levels {
		ends[i][0][0] = l.floatFrom
		ends[i][1][0] = rat.Float(l.x(one))
		ends[i][0][1], _ = f.floatValue(i, zero, false)
		ends[i][1][1], _ = f.floatValue(i, one, true)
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

// x returns the point at a position.
func (l *level) x(t *big.Rat) *big.Rat { return rat.Add(l.from, rat.Mul(t, l.width)) }

// position undoes x.
func (l *level) position(x *big.Rat) *big.Rat { return rat.Quo(rat.Sub(x, l.from), l.width) }

// share is the part of the level's width that a cell covers.
func (l *level) share(c *cell) float64 { return rat.Float(c.length()) / l.floatWidth }

// strip returns one of the equal parts of the interval on which a formula is bounded.
func (l *level) strip(i int) expr.Interval {
	return expr.Interval{
		Low:  l.floatFrom + l.floatWidth*float64(i)/strips,
		High: l.floatFrom + l.floatWidth*float64(i+1)/strips,
	}
}
