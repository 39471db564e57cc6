package value

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/expr"
)

// MaxRows bounds a list of maps or of points.
const MaxRows = 1 << 18

// maxWork bounds the sum of the squares of the lengths, in machine words, of a scene's long
// numbers, since each is reduced many times on the way to a picture.
const maxWork = 1 << 24

var notFinite = regexp.MustCompile(`(?i)^\s*[-+]?(nan|inf|infinity)\s*$`)

// An Evaluator works out a scene's numbers and formulas at one precision. Its errors are
// each an *Error.
type Evaluator struct {
	// Bits is the precision of irrational numbers.
	Bits uint
	// Rounded is set once a number has turned out to be irrational.
	Rounded bool

	params Table
	known  map[string]*big.Rat // nil while a parameter is being evaluated
	work   int
}

// NewEvaluator evaluates the parameters, which formulas may then name.
func NewEvaluator(params Table, bits uint) (*Evaluator, error) {
	e := &Evaluator{Bits: bits, params: params, known: map[string]*big.Rat{}}
	for _, name := range params.Keys() {
		if _, err := e.param(name); err != nil {
			return nil, err
		}
	}
	return e, nil
}

func (e *Evaluator) param(name string) (*big.Rat, error) {
	v, ok := e.params[name]
	if !ok {
		return nil, nil //nolint:nilnil // expr takes nil for a name that is not a parameter.
	}
	if r, begun := e.known[name]; begun {
		if r == nil {
			return nil, v.Errorf("this parameter depends on itself")
		}
		return r, nil
	}
	e.known[name] = nil
	r, err := e.Number(v)
	e.known[name] = r
	return r, err
}

// Number reads a decimal, a fraction or a formula without variables.
func (e *Evaluator) Number(v Value) (*big.Rat, error) {
	if r := literal(v.Text); r != nil && v.List == nil {
		return r, nil
	}
	if v.List != nil || notFinite.MatchString(v.Text) {
		return nil, v.Errorf("expected a finite number, but found %s", v.Found())
	}
	formula, err := expr.Parse(v.Text)
	if err != nil {
		return nil, v.inFormula(err)
	}
	r, err := formula.Value(e.Bits, e.param)
	if err != nil {
		return nil, v.inFormula(err)
	}
	// The digits that the precision itself asks for are not counted.
	length := max(r.Num().BitLen(), r.Denom().BitLen())
	words := max(0, length-4*int(e.Bits)) / 64
	e.work += words * words
	if e.work > maxWork {
		return nil, v.Errorf("the scene's numbers have more digits than the limit on work allows; round them")
	}
	if !e.Rounded && r.Denom().BitLen() > 64 {
		e.noteRounding(formula, e.param)
	}
	return r, nil
}

// noteRounding sets Rounded if more digits would change a formula's value.
func (e *Evaluator) noteRounding(f *expr.Formula, lookUp func(string) (*big.Rat, error)) {
	coarse, coarseErr := f.Value(64, lookUp)
	fine, fineErr := f.Value(128, lookUp)
	if coarseErr != nil || fineErr != nil || coarse.Cmp(fine) != 0 {
		e.Rounded = true
	}
}

// inFormula blames v for an error in its formula, unless a parameter has taken the blame.
func (v Value) inFormula(err error) error {
	if _, placed := errors.AsType[*Error](err); placed {
		return err
	}
	return v.Errorf("in %s, %w", Quote(v.Text), err)
}

// Formula reads a formula in some variables, with the parameters' values put in.
func (e *Evaluator) Formula(v Value, variables ...string) (*expr.Formula, error) {
	if v.List != nil {
		return nil, v.Errorf("expected a formula in %s, but found %s", strings.Join(variables, " and "), v.Found())
	}
	f, err := expr.Parse(v.Text)
	if err != nil {
		return nil, v.inFormula(err)
	}
	f, err = f.Bind(e.param, variables...)
	if err != nil {
		return nil, v.inFormula(err)
	}
	if _, err := expr.Compile(variables, f); err != nil {
		return nil, v.inFormula(err)
	}
	// Any ordinary point shows whether the formula takes rationals to rationals.
	e.noteRounding(f, func(name string) (r *big.Rat, _ error) {
		if slices.Contains(variables, name) {
			r = big.NewRat(3, 7)
		}
		return r, nil
	})
	return f, nil
}

// Numbers reads a list of any length, or one number.
func (e *Evaluator) Numbers(v Value) ([]*big.Rat, error) { return Each(v.Items(), e.Number) }

// Row reads a list of so many numbers. shape says in a message what they are.
func (e *Evaluator) Row(v Value, length int, shape string) ([]*big.Rat, error) {
	if len(v.List) != length {
		return nil, v.Errorf("expected %d numbers, %s, but found %s", length, shape, v.Found())
	}
	return Each(v.List, e.Number)
}

// Rows reads a list of such rows.
func (e *Evaluator) Rows(v Value, length int, shape string) ([][]*big.Rat, error) {
	if v.List == nil || len(v.List) > MaxRows {
		return nil, v.Errorf("expected a list of at most %d rows, but found %s", MaxRows, v.Found())
	}
	return Each(v.List, func(row Value) ([]*big.Rat, error) { return e.Row(row, length, shape) })
}

// Points is Rows for points. Each column must be of a size that float64 can bound and draw.
func (e *Evaluator) Points(v Value, length int, shape string) ([][]*big.Rat, error) {
	const largest, smallest = 500, -990 // powers of 2
	rows, err := e.Rows(v, length, shape)
	if err != nil {
		return nil, err
	}
	for column := range length {
		row, size := largestInColumn(rows, column)
		if row >= 0 && (size > largest || size < smallest) {
			cell := v.List[row].List[column]
			return nil, cell.Errorf("%s is the largest of its column, which must be within the limits of 1e-297 and 1e150; rescale it", cell.Found())
		}
	}
	return rows, nil
}

// largestInColumn returns the row of a column's largest number, or -1 if all are 0, and its Log2.
func largestInColumn(rows [][]*big.Rat, column int) (row, size int) {
	row, size = -1, math.MinInt
	for i := range rows {
		if r := rows[i][column]; r.Sign() != 0 && Log2(r) > size {
			row, size = i, Log2(r)
		}
	}
	return row, size
}

// Log2 is within 1 of the binary logarithm of the size of r. It is -1 for 0.
func Log2(r *big.Rat) int { return r.Num().BitLen() - r.Denom().BitLen() }

// Whole reads a whole number within a range.
func (e *Evaluator) Whole(v Value, least, most uint64) (uint64, error) {
	r, err := e.Number(v)
	if err != nil {
		return 0, err
	}
	n := r.Num()
	if !r.IsInt() || !n.IsUint64() || n.Uint64() < least || n.Uint64() > most {
		return 0, v.Errorf("expected a whole number from %d to the limit of %d, but found %s", least, most, v.Found())
	}
	return n.Uint64(), nil
}

// Real reads a number within a range, and rounds it.
func (e *Evaluator) Real(v Value, least, most float64) (float64, error) {
	r, err := e.Number(v)
	if err != nil {
		return 0, err
	}
	x, _ := r.Float64()
	if x < least || x > most {
		return 0, v.Errorf("expected a number from %g to %g, but found %s", least, most, v.Found())
	}
	return x, nil
}

// Reals reads a row of such numbers.
func (e *Evaluator) Reals(v Value, length int, shape string, least, most float64) ([]float64, error) {
	if _, err := e.Row(v, length, shape); err != nil {
		return nil, err
	}
	return Each(v.List, func(item Value) (float64, error) { return e.Real(item, least, most) })
}
