package local

import (
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// These are never changed.
var (
	zero = new(big.Rat)
	half = big.NewRat(1, 2)
	one  = big.NewRat(1, 1)
)

func length(s Span) *big.Rat { return rat.Sub(s[1], s[0]) }

func spanText(s Span) string { return fmt.Sprintf("[%.10g, %.10g]", rat.Float(s[0]), rat.Float(s[1])) }

func denominatorBits(s Span) int { return max(s[0].Denom().BitLen(), s[1].Denom().BitLen()) }

// intersection returns the common part of two spans that meet.
func intersection(a, b Span) Span {
	common := a
	if b[0].Cmp(a[0]) > 0 {
		common[0] = b[0]
	}
	if b[1].Cmp(a[1]) < 0 {
		common[1] = b[1]
	}
	return common
}

// A Span is an interval, from left to right.
type Span = [2]*big.Rat

// Pairs gives each two neighbouring cells their union as a domain: the layout of the paper's
// section 4.2.
func Pairs(cells []Span) ([]Span, error) {
	if len(cells)%2 != 0 {
		return nil, fmt.Errorf("cells pair up only if their number is even, and there are %d", len(cells))
	}
	domains := make([]Span, len(cells))
	for n := range cells {
		first := n - n%2
		domains[n] = Span{cells[first][0], cells[first+1][1]}
	}
	return domains, nil
}
