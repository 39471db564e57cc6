package measure

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
)

// A Number is a result that knows how to write itself: as a fraction, as a date, or with just
// the digits that are known. The zero value is 0.
type Number struct {
	// The value is rat, or float if rat is nil.
	rat      *big.Rat
	float    float64
	notation notation
	places   int // after the point, in asDecimal; negative for a multiple of 10, 100, …
}

type notation int

const (
	asFloat    notation = iota // the fewest digits that identify the nearest float64
	asDecimal                  // to so many places
	asFraction                 // p/q
	asBrief                    // exactly if that is short, and otherwise to 10 digits
	asDate                     // as days from 1970-01-01
)

func decimal(v *big.Rat, places int) Number {
	return Number{rat: v, notation: asDecimal, places: places}
}

func floatDecimal(v float64, places int) Number {
	return Number{float: v, notation: asDecimal, places: places}
}

func fraction(v *big.Rat) Number { return Number{rat: v, notation: asFraction} }

func brief(v *big.Rat) Number { return Number{rat: v, notation: asBrief} }

// Float64 returns the nearest float64. A date counts days from 1970-01-01.
func (n Number) Float64() float64 {
	if n.rat == nil {
		return n.float
	}
	return toFloat(n.rat)
}

// Rat returns the number as it was computed, which may have more digits than are known to be
// right. It is nil if the number is not finite.
func (n Number) Rat() *big.Rat {
	if n.rat == nil {
		return new(big.Rat).SetFloat64(n.float)
	}
	return new(big.Rat).Set(n.rat)
}

// String writes the number as frond eval and frond info do.
func (n Number) String() string {
	if n.rat == nil && math.IsInf(n.float, 0) && n.notation == asFloat {
		return strings.ToLower(strings.TrimPrefix(fmt.Sprint(n.float), "+"))
	}
	switch n.notation {
	case asDecimal:
		if n.rat == nil {
			return floatText(n.float, n.places)
		}
		return decimalText(n.rat, n.places)
	case asFraction:
		return n.rat.RatString()
	case asBrief:
		return briefText(n.rat)
	case asDate:
		return dateText(n.Float64())
	}
	v := n.Float64()
	if n.rat != nil && beyondFloat64(n.rat, v) {
		return new(big.Float).SetPrec(53).SetRat(n.rat).Text('g', -1)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// beyondFloat64 reports whether rounding overflowed, or came near enough to 0 to lose digits.
func beyondFloat64(exact *big.Rat, rounded float64) bool {
	return math.IsInf(rounded, 0) || exact.Sign() != 0 && math.Abs(rounded) < 1e-300
}

func decimalText(v *big.Rat, places int) string {
	if places >= 0 {
		return trimZeros(v.FloatString(places))
	}
	// Zeros before the point would pass for known digits, so an exponent takes their place.
	digits := trimZeros(new(big.Rat).Mul(v, powerOfTen(places)).FloatString(0))
	if digits == "0" {
		return digits
	}
	point := strings.IndexAny(digits, "123456789") + 1
	mantissa := trimZeros(digits[:point] + "." + digits[point:])
	return fmt.Sprint(mantissa, "e", len(digits)-point-places)
}

func floatText(v float64, places int) string {
	if places < 0 && !math.IsNaN(v) && !math.IsInf(v, 0) {
		return decimalText(new(big.Rat).SetFloat64(v), places)
	}
	return trimZeros(strconv.FormatFloat(v, 'f', places, 64))
}

func briefText(v *big.Rat) string {
	places, terminates := v.FloatPrec()
	switch {
	case terminates && places <= 8:
		return v.FloatString(places)
	case v.Denom().BitLen() <= 24:
		return v.RatString()
	}
	return fmt.Sprintf("%.10g", toFloat(v))
}

func dateText(days float64) string {
	t := time.Unix(int64(math.Round(days*24*60*60)), 0).UTC()
	return strings.TrimSuffix(t.Format("2006-01-02T15:04:05"), "T00:00:00")
}

// trimZeros drops the zeros that end a decimal, and the sign of 0.
func trimZeros(text string) string {
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

func powerOfTen(exponent int) *big.Rat {
	power, _ := new(big.Rat).SetString(fmt.Sprint("1e", exponent))
	return power
}

func toFloat(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}
