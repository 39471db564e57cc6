package pcf

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// This file checks the caller's numbers, and writes them for error messages.

// maxSize keeps products of the caller's numbers within float64.
const maxSize = 1e100

// usable reports whether a number from the caller is present and within maxSize.
func usable(a *big.Rat) bool { return a != nil && math.Abs(rat.Float(a)) <= maxSize }

var unusable = fmt.Sprintf("is missing or beyond the limit of %g", maxSize)

// brief writes a number for an error message: exactly if that is short.
func brief(a *big.Rat) string {
	if digits, exact := a.FloatPrec(); exact && digits <= 15 && a.Num().BitLen() <= 64 {
		return a.FloatString(digits)
	}
	if a.Num().BitLen() <= 20 && a.Denom().BitLen() <= 20 {
		return a.RatString()
	}
	return strconv.FormatFloat(rat.Float(a), 'g', 14, 64)
}
