package value

import (
	"math/big"
	"strconv"
	"strings"
	"sync"
)

// A literal has at most so many characters, and an exponent of at most two digits. It is then
// too short to count towards maxWork.
const maxLiteral, maxLiteralExponent = 100, 99

// powersOfTen has all that a literal may need.
var powersOfTen = sync.OnceValue(func() []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for n := range maxLiteral + maxLiteralExponent {
		powers = append(powers, new(big.Int).Mul(powers[n], big.NewInt(10)))
	}
	return powers
})

// literal reads the numbers of which long tables are made, such as -12.5, 1e-30 and 1/3, far
// sooner than a formula is read. It returns nil for any other text.
func literal(text string) *big.Rat {
	if len(text) > maxLiteral {
		return nil
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	var r *big.Rat
	if above, below, found := strings.Cut(unsigned, "/"); found {
		r = fractionLiteral(above, below)
	} else {
		r = decimalLiteral(unsigned)
	}
	if r != nil && negative {
		r.Neg(r)
	}
	return r
}

func fractionLiteral(above, below string) *big.Rat {
	p, err := strconv.ParseUint(above, 10, 63)
	if err != nil {
		return nil
	}
	q, err := strconv.ParseUint(below, 10, 63)
	if err != nil || q == 0 {
		return nil
	}
	return big.NewRat(int64(p), int64(q))
}

func decimalLiteral(text string) *big.Rat {
	d, ok := splitDecimal(text)
	if !ok {
		return nil
	}
	places := len(d.part)
	if d.exponent != "" {
		exponent, _ := strconv.Atoi(d.exponent) // it is one or two digits
		places -= exponent
	}
	// Once a Rat has a value, Num and Denom refer to its own numbers.
	r := new(big.Rat).SetInt64(0)
	above := r.Num()
	appendDigits(above, d.whole)
	appendDigits(above, d.part)
	if places <= 0 {
		above.Mul(above, powersOfTen()[-places])
		return r
	}
	last := d.whole[len(d.whole)-1]
	if d.part != "" {
		last = d.part[len(d.part)-1]
	}
	if last == '0' || last == '5' {
		return r.SetFrac(above, powersOfTen()[places])
	}
	// Only twos can cancel, so the costly search for a common divisor is spared.
	twos := min(above.TrailingZeroBits(), uint(places))
	above.Rsh(above, twos)
	r.Denom().Rsh(powersOfTen()[places], twos)
	return r
}

// appendDigits writes decimal digits after those of v.
func appendDigits(v *big.Int, digits string) {
	const wordDigits = 19
	for digits != "" {
		count, word := min(len(digits), wordDigits), uint64(0)
		for i := range count {
			word = 10*word + uint64(digits[i]-'0')
		}
		if v.Sign() == 0 {
			v.SetUint64(word)
		} else {
			v.Mul(v, powersOfTen()[count])
			v.Add(v, new(big.Int).SetUint64(word))
		}
		digits = digits[count:]
	}
}

// decimalParts are the digits before and after the point, and the exponent with its sign.
type decimalParts struct {
	whole, part, exponent string
}

// splitDecimal takes apart a text of the form \d+(\.\d+)?(e-?\d\d?)?, and refuses any other.
func splitDecimal(text string) (d decimalParts, ok bool) {
	d.whole, text = cutDigits(text)
	if rest, found := strings.CutPrefix(text, "."); found {
		d.part, text = cutDigits(rest)
		if d.part == "" {
			return d, false
		}
	}
	if rest, found := strings.CutPrefix(text, "e"); found {
		var digits string
		digits, text = cutDigits(strings.TrimPrefix(rest, "-"))
		if digits == "" || len(digits) > 2 {
			return d, false
		}
		d.exponent = rest
	}
	return d, d.whole != "" && text == ""
}

func cutDigits(text string) (digits, rest string) {
	end := 0
	for end < len(text) && '0' <= text[end] && text[end] <= '9' {
		end++
	}
	return text[:end], text[end:]
}
