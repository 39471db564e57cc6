package table

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/frondlab/frond/render/internal/decimal"
)

// marks is a set of decimal marks.
type marks int

const (
	point marks = 1 << iota
	comma
	either = point | comma
)

// maxPadding is the most zeros that are written in place of an exponent.
const maxPadding = 20

// marksOf returns the decimal marks under which a cell is a number.
func marksOf(cell string) (m marks) {
	for _, mark := range []marks{point, comma} {
		if _, _, ok := parseNumber(cell, mark); ok {
			m |= mark
		}
	}
	return m
}

var signs = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2007", " ")

// narrow replaces typographic signs, spaces and digits by those of ASCII.
func narrow(s string) string {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return signs.Replace(width.Narrow.String(s))
		}
	}
	return s
}

// parseNumber returns the one spelling of a cell's value, and its currency or percent sign.
func parseNumber(cell string, mark marks) (number string, unit rune, ok bool) {
	if isCanonical(cell, mark) {
		return cell, 0, true
	}
	if len(cell) > maxCell {
		return "", 0, false
	}
	s, negative, unit := cutSignAndUnit(leadingMinus(narrow(cell)))
	if above, below, found := strings.Cut(s, "/"); found {
		number, ok = fraction(negative, above, below)
		return number, unit, ok
	}
	decimalMark, groupMarks := ".", ", '_"
	if mark == comma {
		decimalMark, groupMarks = ",", ". '_"
	}
	whole, s := grouped(s, groupMarks)
	part := ""
	if rest, found := strings.CutPrefix(s, decimalMark); found {
		part, s = digits(rest)
		if part == "" && mark == comma {
			return "", 0, false
		}
	}
	exponent, ok := parseExponent(s)
	if !ok {
		return "", 0, false
	}
	return newScientific(negative, whole, part, exponent).String(), unit, whole != "" || part != ""
}

// cutSignAndUnit takes off a sign, and a currency before the number or a currency or percent
// sign after it. The sign may also follow the currency, as in $-5.
func cutSignAndUnit(s string) (rest string, negative bool, unit rune) {
	s, negative = cutSign(s)
	if first, size := utf8.DecodeRuneInString(s); unicode.Is(unicode.Sc, first) {
		s = strings.TrimLeft(s[size:], " ")
		if !negative {
			s, negative = cutSign(s)
		}
		return s, negative, first
	}
	if last, size := utf8.DecodeLastRuneInString(s); last == '%' || unicode.Is(unicode.Sc, last) {
		return strings.TrimRight(s[:len(s)-size], " "), negative, last
	}
	return s, negative, 0
}

// parseExponent reads e-5 or the like, or nothing. Fortran writes D for E.
func parseExponent(s string) (int, bool) {
	if s == "" {
		return 0, true
	}
	if !strings.ContainsAny(s[:1], "eEdD") {
		return 0, false
	}
	exponent, err := strconv.Atoi(s[1:])
	return exponent, err == nil && -maxExponent <= exponent && exponent <= maxExponent
}

// isCanonical reports whether a cell is already spelt as parseNumber would return it, as most are.
func isCanonical(cell string, mark marks) bool {
	whole, rest := digits(strings.TrimPrefix(cell, "-"))
	if whole == "" || len(cell) > maxPadding || whole[0] == '0' && len(whole) > 1 {
		return false
	}
	if rest == "" {
		return cell != "-0"
	}
	part, tail := digits(rest[1:])
	return mark == point && rest[0] == '.' && tail == "" && part != "" && part[len(part)-1] != '0'
}

// leadingMinus rewrites an accountant's (12.5) or 12.5-. It leaves (1), which heads a column.
func leadingMinus(s string) string {
	if len(s) > len("(1)") && s[0] == '(' && s[len(s)-1] == ')' && !strings.Contains(s, "-") {
		return "-" + s[1:len(s)-1]
	}
	if rest, found := strings.CutSuffix(s, "-"); found && !strings.Contains(rest, "-") {
		return "-" + rest
	}
	return s
}

func cutSign(s string) (rest string, negative bool) {
	if strings.HasPrefix(s, "-") {
		return s[1:], true
	}
	return strings.TrimPrefix(s, "+"), false
}

// grouped reads the whole part of a number: 1234, 1,234,567, or 12,34,567 as in India.
func grouped(s, groupMarks string) (whole, rest string) {
	first, after := digits(s)
	if first == "" || len(first) > 3 || first[0] == '0' || after == "" || !strings.Contains(groupMarks, after[:1]) {
		return first, after
	}
	mark := after[:1]
	indian := mark == "," && len(first) < 3
	last := ""
	for rest = after; strings.HasPrefix(rest, mark); {
		last, rest = digits(rest[1:])
		if len(last) != 3 && (len(last) != 2 || !indian) {
			return first, after
		}
	}
	if len(last) != 3 {
		return first, after
	}
	return strings.ReplaceAll(s[:len(s)-len(rest)], mark, ""), rest
}

func fraction(negative bool, above, below string) (string, bool) {
	p, err1 := strconv.ParseUint(above, 10, 63)
	q, err2 := strconv.ParseUint(below, 10, 63)
	if err1 != nil || err2 != nil || q == 0 {
		return "", false
	}
	r := big.NewRat(int64(p), int64(q))
	if negative {
		r.Neg(r)
	}
	return spell(r), true
}

// spell writes r as parseNumber would.
func spell(r *big.Rat) string {
	s := decimal.Text(r)
	if strings.Contains(s, "/") {
		return s
	}
	return scientificOf(s).String()
}

// A scientific is sign × 0.digits × 10^power, with no zero at either end of the digits.
type scientific struct {
	sign   int
	digits string
	power  int
}

func newScientific(negative bool, whole, part string, exponent int) scientific {
	all := strings.TrimLeft(whole+part, "0")
	if all == "" {
		return scientific{}
	}
	n := scientific{1, strings.TrimRight(all, "0"), len(all) - len(part) + exponent}
	if negative {
		n.sign = -1
	}
	return n
}

// scientificOf takes apart a decimal that is known to be well formed.
func scientificOf(number string) scientific {
	s, negative := cutSign(number)
	s, power, found := strings.Cut(s, "e")
	exponent := 0
	if found {
		exponent, _ = strconv.Atoi(power)
	}
	whole, part, _ := strings.Cut(s, ".")
	return newScientific(negative, whole, part, exponent)
}

func (n scientific) String() string {
	sign := ""
	if n.sign < 0 {
		sign = "-"
	}
	switch {
	case n.sign == 0:
		return "0"
	case n.power < -maxPadding || n.power > len(n.digits)+maxPadding:
		return sign + strings.TrimSuffix(n.digits[:1]+"."+n.digits[1:], ".") + "e" + strconv.Itoa(n.power-1)
	case n.power <= 0:
		return sign + "0." + strings.Repeat("0", -n.power) + n.digits
	case n.power < len(n.digits):
		return sign + n.digits[:n.power] + "." + n.digits[n.power:]
	}
	return sign + n.digits + strings.Repeat("0", n.power-len(n.digits))
}

func exact(number string) *big.Rat {
	r, _ := new(big.Rat).SetString(number)
	return r
}

// nearest rounds correctly, so it never reverses the order of two numbers.
func nearest(number string) float64 {
	above, below, found := strings.Cut(number, "/")
	x, _ := strconv.ParseFloat(above, 64)
	if !found {
		return x
	}
	const exactDigits = 15
	if len(above) > exactDigits || len(below) > exactDigits {
		x, _ = exact(number).Float64()
		return x
	}
	y, _ := strconv.ParseFloat(below, 64)
	return x / y
}

// compare orders two numbers exactly.
func compare(a, b string) int {
	switch {
	case a == b:
		return 0
	case strings.Contains(a, "/") || strings.Contains(b, "/"):
		return exact(a).Cmp(exact(b))
	}
	m, n := scientificOf(a), scientificOf(b)
	bySize := cmp.Or(cmp.Compare(m.power, n.power), strings.Compare(m.digits, n.digits))
	return cmp.Or(cmp.Compare(m.sign, n.sign), m.sign*bySize)
}
