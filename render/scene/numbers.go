package scene

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs/expr"
)

var notFinite = regexp.MustCompile(`(?i)^\s*[-+]?(nan|inf|infinity)\s*$`)

// maxWork bounds the sum of the squares of the lengths, in machine words, of a scene's long
// numbers, since each is reduced many times on the way to a picture.
const maxWork = 1 << 24

// numbers evaluates a scene's values at one precision.
type numbers struct {
	bits   uint
	params table
	known  map[string]*big.Rat // nil while a parameter is being evaluated
	// rounded is set once a number has turned out to be irrational.
	rounded bool
	work    int
}

func newNumbers(params table, bits uint) (*numbers, error) {
	n := &numbers{bits: bits, params: params, known: map[string]*big.Rat{}}
	for _, name := range params.keys() {
		if _, err := n.param(name); err != nil {
			return nil, err
		}
	}
	return n, nil
}

func (n *numbers) param(name string) (*big.Rat, error) {
	v, ok := n.params[name]
	if !ok {
		return nil, nil //nolint:nilnil // expr takes nil for a name that is not a parameter.
	}
	r, begun := n.known[name]
	if begun && r == nil {
		return nil, v.errorf("this parameter depends on itself")
	}
	var err error
	if !begun {
		n.known[name] = nil
		r, err = n.number(v)
		n.known[name] = r
	}
	return r, err
}

func (n *numbers) number(v value) (*big.Rat, error) {
	if r := literal(v.text); r != nil && v.list == nil {
		return r, nil
	}
	if v.list != nil || notFinite.MatchString(v.text) {
		return nil, v.errorf("expected a finite number, but found %s", v.found())
	}
	formula, err := expr.Parse(v.text)
	var r *big.Rat
	if err == nil {
		r, err = formula.Value(n.bits, n.param)
	}
	if err == nil {
		// What the precision itself asks for is not counted.
		words := max(0, max(r.Num().BitLen(), r.Denom().BitLen())-4*int(n.bits)) / 64
		if n.work += words * words; n.work > maxWork {
			return nil, v.errorf("the scene's numbers have more digits than the limit on work allows; round them")
		}
	}
	if err == nil && !n.rounded && r.Denom().BitLen() > 64 {
		n.noteRounding(formula, n.param)
	}
	return r, v.inFormula(err)
}

// noteRounding asks whether more digits would change a value.
func (n *numbers) noteRounding(f *expr.Formula, lookUp func(string) (*big.Rat, error)) {
	coarse, err := f.Value(64, lookUp)
	fine, other := f.Value(128, lookUp)
	n.rounded = n.rounded || err != nil || other != nil || coarse.Cmp(fine) != 0
}

func (v value) inFormula(err error) error {
	if _, placed := errors.AsType[*Error](err); err != nil && !placed {
		return v.errorf("in %s, %w", quote(v.text), err)
	}
	return err
}

// formula reads a formula in some variables, with the parameters' values put in.
func (n *numbers) formula(v value, variables ...string) (*expr.Formula, error) {
	if v.list != nil {
		return nil, v.errorf("expected a formula in %s, but found %s", strings.Join(variables, " and "), v.found())
	}
	f, err := expr.Parse(v.text)
	if err == nil {
		f, err = f.Bind(n.param, variables...)
	}
	if err == nil {
		_, err = expr.Compile(variables, f)
	}
	if err != nil {
		return nil, v.inFormula(err)
	}
	n.noteRounding(f, func(name string) (*big.Rat, error) {
		return map[bool]*big.Rat{true: big.NewRat(3, 7)}[slices.Contains(variables, name)], nil
	})
	return f, nil
}

// each reads every entry of a list.
func each[T any](values []value, read func(value) (T, error)) ([]T, error) {
	out := make([]T, len(values))
	for i, v := range values {
		var err error
		if out[i], err = read(v); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// rows reads a list of rows of so many numbers.
func (n *numbers) rows(v value, length int, shape string) ([][]*big.Rat, error) {
	if v.list == nil || len(v.list) > maxMaps {
		return nil, v.errorf("expected a list of at most %d rows, but found %s", maxMaps, v.found())
	}
	return each(v.list, func(row value) ([]*big.Rat, error) { return n.row(row, length, shape) })
}

// coordinates is rows for points. Each column must be of a size that float64 can bound and draw.
func (n *numbers) coordinates(v value, length int, shape string) ([][]*big.Rat, error) {
	const largest, smallest = 500, -990 // powers of 2
	rows, err := n.rows(v, length, shape)
	for j := 0; err == nil && j < length; j++ {
		size, at := math.MinInt, -1
		for i, row := range rows {
			if bits := row[j].Num().BitLen() - row[j].Denom().BitLen(); row[j].Sign() != 0 && bits > size {
				size, at = bits, i
			}
		}
		if at >= 0 && (size > largest || size < smallest) {
			err = v.list[at].list[j].errorf("%s is the largest of its column, which must be within the limits of 1e-297 and 1e150; rescale it", v.list[at].list[j].found())
		}
	}
	return rows, err
}

// reals reads a list of so many numbers within a range.
func (n *numbers) reals(v value, length int, shape string, least, most float64) ([]float64, error) {
	if _, err := n.row(v, length, shape); err != nil {
		return nil, err
	}
	return each(v.list, func(v value) (float64, error) { return n.real(v, least, most) })
}

func (n *numbers) all(values []value) ([]*big.Rat, error) { return each(values, n.number) }

// row reads a list of so many numbers; shape shows it in a message.
func (n *numbers) row(v value, length int, shape string) ([]*big.Rat, error) {
	if len(v.list) != length {
		return nil, v.errorf("expected %d numbers, %s, but found %s", length, shape, v.found())
	}
	return n.all(v.list)
}

func (n *numbers) whole(v value, least, most uint64) (uint64, error) {
	r, err := n.number(v)
	if err != nil {
		return 0, err
	}
	if !r.IsInt() || !r.Num().IsUint64() || r.Num().Uint64() < least || r.Num().Uint64() > most {
		return 0, v.errorf("expected a whole number from %d to the limit of %d, but found %s", least, most, v.found())
	}
	return r.Num().Uint64(), nil
}

func (n *numbers) real(v value, least, most float64) (float64, error) {
	r, err := n.number(v)
	if err != nil {
		return 0, err
	}
	x, _ := r.Float64()
	if x < least || x > most {
		return 0, v.errorf("expected a number from %g to %g, but found %s", least, most, v.found())
	}
	return x, nil
}
