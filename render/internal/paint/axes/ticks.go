package axes

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/frondlab/frond/render/internal/decimal"
)

// A scale is the ticks of one axis. All is exact, so it reads at any zoom.
type scale struct {
	ticks []tick
	// note says what to multiply the labels by and add to them, if anything.
	note string
}

type tick struct {
	at    float64 // from 0 to 1 along the axis
	label string  // empty for a minor tick
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// newScale puts at most about so many labels, 1, 2 or 5 times a power of ten apart.
func newScale(from, to *big.Rat, labels float64) scale {
	length := new(big.Rat).Sub(to, from)
	step, exponent, minors := roundStep(length, labels)
	unit := decimal.Power(exponent)
	minor := new(big.Rat).Mul(unit, big.NewRat(step, minors))
	offset, shown, note := choosePrefix(from, to, exponent)
	s := scale{note: note}
	for k := floor(new(big.Rat).Quo(from, minor)); ; k.Add(k, big.NewInt(1)) {
		value := new(big.Rat).Mul(new(big.Rat).SetInt(k), minor)
		if value.Cmp(to) > 0 {
			return s
		}
		at, _ := new(big.Rat).Quo(new(big.Rat).Sub(value, from), length).Float64()
		t := tick{at: at}
		if new(big.Int).Mod(k, big.NewInt(minors)).Sign() == 0 {
			units := value.Quo(value, unit).Num()
			t.label = label(new(big.Int).Sub(units, offset), shown)
		}
		if at >= 0 {
			s.ticks = append(s.ticks, t)
		}
	}
}

// roundStep returns the distance between labels as step·10^exponent, and how many minor ticks
// divide it.
func roundStep(length *big.Rat, labels float64) (step int64, exponent int, minors int64) {
	log := decimal.Log10(length) - math.Log10(max(labels, 2.5)) - 1e-9
	exponent = int(math.Floor(log))
	switch wanted := math.Pow(10, log-math.Floor(log)); {
	case wanted <= 2:
		return 2, exponent, 4
	case wanted <= 5:
		return 5, exponent, 5
	}
	return 1, exponent + 1, 5
}

// choosePrefix keeps labels short. They count units of 10^exponent; it returns
// how many units to take from each, the power of ten to show them at, and the note
// that undoes both.
func choosePrefix(from, to *big.Rat, exponent int) (offset *big.Int, shown int, note string) {
	const mostDigits = 7
	offset = new(big.Int)
	shown = exponent
	digits := int(max(decimal.Log10(from), decimal.Log10(to))) + 1 - exponent
	if exponent < -5 || exponent > 0 && min(digits, mostDigits)+exponent > mostDigits {
		shown = 0
		note = strings.ReplaceAll(fmt.Sprintf("× 1e%d", exponent), "-", "−")
	}
	if digits <= mostDigits {
		return offset, shown, note
	}
	// The offset is the middle of the axis, to the nearest hundred units.
	middle := new(big.Rat).Add(from, to)
	middle.Quo(middle, decimal.Power(exponent+2)).Quo(middle, big.NewRat(2, 1))
	offset.Mul(floor(middle.Add(middle, big.NewRat(1, 2))), big.NewInt(100))
	text := label(new(big.Int).Abs(offset), exponent)
	if exponent < 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if len(text) > 32 {
		text = fmt.Sprintf("%s…%s (%d digits)", text[:16], text[len(text)-8:], len(strings.Replace(text, ".", "", 1)))
	}
	sign := " + "
	if offset.Sign() < 0 {
		sign = " − "
	}
	return offset, shown, strings.TrimSpace(note + sign + text)
}

// label writes units·10^exponent.
func label(units *big.Int, exponent int) string {
	value := new(big.Rat).Mul(new(big.Rat).SetInt(units), decimal.Power(exponent))
	return strings.Replace(value.FloatString(max(0, -exponent)), "-", "−", 1)
}
