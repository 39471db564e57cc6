package interp

import (
	"fmt"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
)

// Limits on a Query.
const (
	maxDigits = 10000
	// maxLetters bounds how far a periodic address is followed to reach a point.
	maxLetters = 1 << 12
	// maxWords bounds the words that Branches tries.
	maxWords = 1 << 16
	// maxWordWork bounds the sum of the squares of the words' lengths past shortWord, since a
	// word's numbers are as long as it is.
	// A long word has long numbers, so its cost grows as the square of its length beyond
	// shortWord. maxWordWork bounds the sum of those squares.
	shortWord   = 32
	maxWordWork = 1 << 20
)

// A Side says from where a point is approached.
type Side int

// The sides. Both is the value itself, and for a derivative requires the two to agree.
const (
	Both Side = iota
	Left
	Right
)

// A Query says which value is wanted, and how well.
type Query struct {
	// Along is the continuation. The zero value is the function itself.
	Along ifs.Address
	Side  Side
	// Places is the number of decimal places: the error is at most half a unit in the last.
	// It may be negative. Exact asks for no error at all.
	Places int
	Exact  bool
}

// bits is -log₂ of the error allowed.
func (q Query) bits() (float64, error) {
	if q.Exact {
		return math.Inf(1), nil
	}
	if q.Places > maxDigits || q.Places < -maxDigits {
		return 0, fmt.Errorf("%d decimal places are beyond the limit of %d", q.Places, maxDigits)
	}
	return float64(q.Places)*math.Log2(10) + 1, nil
}

// A Value has a number for each component of a function.
type Value struct {
	Y     []*big.Rat
	Exact bool
	// Places is as asked for, unless a quadrature gave fewer, by its own estimate.
	Places int
}

// A Graph is a function of x that has continuations.
type Graph interface {
	// Domain returns I_θ. An end at infinity is nil.
	Domain(along ifs.Address) (from, to *big.Rat, err error)
	At(x *big.Rat, q Query) (Value, error)
	// Letters is the number of maps that a word may use: 0 if there are no continuations.
	Letters() int
}

// A DomainError says that a point is outside a function's domain. An end at infinity is nil.
type DomainError struct {
	X, From, To *big.Rat
}

func (e *DomainError) Error() string {
	from, to := "(-∞", "∞)"
	if e.From != nil {
		from = "[" + brief(e.From)
	}
	if e.To != nil {
		to = brief(e.To) + "]"
	}
	return fmt.Sprintf("x = %s is outside the domain %s, %s", brief(e.X), from, to)
}
