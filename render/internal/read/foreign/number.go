package foreign

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/read/text"
)

var numberPattern = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?$`)

// These are never changed.
var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
	half = big.NewRat(1, 2)
)

// parseNumber reads a decimal. where places it in a message.
func parseNumber(word string, line int, where string) (*big.Rat, error) {
	s := strings.ReplaceAll(word, "−", "-")
	match := numberPattern.FindStringSubmatch(s)
	if match == nil {
		return nil, text.Errorf(line, "expected a number such as -0.25 in %s, but found %s", where, text.Quote(word))
	}
	// An exponent too large for an int comes back as the nearest one.
	exponent, _ := strconv.Atoi(match[1])
	if len(s) > maxNumber || exponent > maxExponent || exponent < -maxExponent {
		return nil, text.Errorf(line, "%s in %s is over the limits of %d characters and an exponent of ±%d; round it", text.Quote(word), where, maxNumber, maxExponent)
	}
	r, _ := new(big.Rat).SetString(s)
	return r, nil
}

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }

func float(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func texts(numbers []*big.Rat) []string {
	out := make([]string, len(numbers))
	for i, r := range numbers {
		out[i] = decimal.Text(r)
	}
	return out
}

// An affine is a b c d e f for (ax+by+e, cx+dy+f).
type affine [6]*big.Rat

var identity = affine{one, zero, zero, one, zero, zero}

// after returns m∘n.
func (m affine) after(n affine) affine {
	dot := func(row int, x, y *big.Rat) *big.Rat { return add(mul(m[2*row], x), mul(m[2*row+1], y)) }
	return affine{
		dot(0, n[0], n[2]), dot(0, n[1], n[3]), dot(1, n[0], n[2]), dot(1, n[1], n[3]),
		add(dot(0, n[4], n[5]), m[4]), add(dot(1, n[4], n[5]), m[5]),
	}
}

// A term is a number times a formula.
type term struct {
	factor  *big.Rat
	formula string // empty for 1
}

func (t term) times(r *big.Rat) term { return term{mul(t.factor, r), t.formula} }

// sum writes a constant plus terms as one formula.
func sum(constant *big.Rat, terms ...term) string {
	s := ""
	for _, t := range terms {
		size := new(big.Rat).Abs(t.factor)
		switch {
		case t.formula == "" || size.Sign() == 0:
			constant = add(constant, t.factor)
		case size.Cmp(one) == 0:
			s += sign(t.factor) + t.formula
		default:
			s += sign(t.factor) + decimal.Text(size) + "*" + t.formula
		}
	}
	if constant.Sign() != 0 || s == "" {
		s = decimal.Text(constant) + s
	}
	return strings.TrimPrefix(s, "+")
}

func sign(r *big.Rat) string {
	if r.Sign() < 0 {
		return "-"
	}
	return "+"
}

// cosSin returns the cosine and sine of so many half turns. At right angles they are numbers, and
// elsewhere formulas.
func cosSin(halves *big.Rat) (cos, sin term) {
	wholeTurns := new(big.Int).Div(halves.Num(), new(big.Int).Lsh(halves.Denom(), 1))
	halves = sub(halves, new(big.Rat).SetInt(wholeTurns.Lsh(wholeTurns, 1)))
	if quarters := add(halves, halves); quarters.IsInt() {
		cosines := [4]*big.Rat{one, zero, neg(one), zero}
		q := quarters.Num().Int64()
		return term{factor: cosines[q]}, term{factor: cosines[(q+3)%4]}
	}
	angle := "(" + strings.TrimPrefix(halves.Num().String()+"*pi/", "1*") + halves.Denom().String() + ")"
	return term{one, "cos" + angle}, term{one, "sin" + angle}
}
