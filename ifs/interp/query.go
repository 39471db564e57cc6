package interp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// Limits on a Query.
const (
	maxDigits = 10000
	// maxLetters bounds how far a periodic address is followed to reach a point.
	maxLetters = 1 << 12
	maxWords   = 1 << 16
	// maxSpelling bounds the sum of the squares of the words' lengths past shortWord, since a
	// word's numbers are as long as it is.
	maxSpelling, shortWord = 1 << 20, 32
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

// A line is the x part of a system: an interval, and a rising affine map into it for each
// letter.
type line struct {
	from, to *big.Rat
	letters  int
	cell     func(letter int) (from, to *big.Rat)
}

func (l line) check(along ifs.Address) error {
	for _, n := range slices.Concat(along.Prefix, along.Period) {
		if l.letters == 0 {
			return errors.New("only the function of one system has continuations, and this one changes its system from level to level")
		}
		if n < 0 || n >= l.letters {
			return fmt.Errorf("there is no map %d: the maps are 1 to %d", n+1, l.letters)
		}
	}
	return nil
}

func (l line) domain(along ifs.Address) (from, to *big.Rat, err error) {
	if err := l.check(along); err != nil {
		return nil, nil, err
	}
	ends := []*big.Rat{new(big.Rat).Set(l.from), new(big.Rat).Set(l.to)}
	for i, end := range []*big.Rat{l.from, l.to} {
		for _, n := range along.Period {
			if a, b := l.cell(n); []*big.Rat{a, b}[i].Cmp(end) != 0 {
				ends[i] = nil
			}
		}
		for k := len(along.Prefix) - 1; k >= 0 && ends[i] != nil; k-- {
			a, b := l.cell(along.Prefix[k])
			ends[i] = add(l.from, mul(quo(sub(ends[i], a), sub(b, a)), sub(l.to, l.from)))
		}
	}
	return ends[0], ends[1], nil
}

// descend applies L_θ1, L_θ2, … until x is in the interval, with room on the side asked
// for. It returns the letters used, and x before each and after the last.
func (l line) descend(x *big.Rat, along ifs.Address, side Side) (word ifs.Word, places []*big.Rat, err error) {
	from, to, err := l.domain(along)
	if err != nil {
		return nil, nil, err
	}
	holds := func(from, to, x *big.Rat) bool {
		return (from == nil || x.Cmp(from) > 0 || x.Cmp(from) == 0 && side != Left) && (to == nil || x.Cmp(to) < 0 || x.Cmp(to) == 0 && side != Right)
	}
	if !holds(from, to, x) {
		return nil, nil, &DomainError{x, from, to}
	}
	for places = []*big.Rat{x}; !holds(l.from, l.to, x); places = append(places, x) {
		var n int
		switch k := len(word); {
		case k < len(along.Prefix):
			n = along.Prefix[k]
		case k > maxLetters:
			return nil, nil, fmt.Errorf("x = %s needs more than the limit of %d symbols of the address", brief(places[0]), maxLetters)
		default:
			n = along.Period[(k-len(along.Prefix))%len(along.Period)]
		}
		a, b := l.cell(n)
		word, x = append(word, n), add(a, mul(quo(sub(x, l.from), sub(l.to, l.from)), sub(b, a)))
	}
	return word, places, nil
}

// A Branch is one of the values that the continuations have at a point.
type Branch struct {
	Value
	// Chance is the share of the words whose continuation has this value, and Word is the
	// first of the shortest that do.
	Chance *big.Rat
	Word   ifs.Word
}

// Branches returns every distinct value at x over all the words of a length, likeliest
// first. The chances fall short of 1 by that of the words that do not reach x.
func Branches(g Graph, x *big.Rat, depth int, q Query) ([]Branch, error) {
	var found []Branch
	seen, finer := map[string]int{}, q
	finer.Places += 6
	words, chance, visited := []ifs.Word{nil}, one, 0
	var from, to *big.Rat
	for length, spelling := 0, 0; len(words) > 0; length++ {
		past := max(0, length-shortWord)
		if spelling += len(words) * past * past; spelling > maxSpelling {
			return nil, fmt.Errorf("at x = %s, the limit on work allows a depth of %d; lower it", brief(x), length-1)
		}
		var next []ifs.Word
		for _, word := range words {
			finer.Along = ifs.Address{Prefix: word}
			v, err := g.At(x, finer)
			if outside, ok := errors.AsType[*DomainError](err); ok {
				if from == nil || outside.From.Cmp(from) < 0 {
					from = outside.From
				}
				if to == nil || outside.To.Cmp(to) > 0 {
					to = outside.To
				}
				for n := 0; length < depth && n < g.Letters(); n++ {
					next = append(next, append(slices.Clip(word), n))
				}
				if visited+len(next) > maxWords {
					return nil, fmt.Errorf("x = %s needs more than the limit of %d words; lower the depth", brief(x), maxWords)
				}
				continue
			}
			if errors.Is(err, ErrDropped) {
				continue
			} else if err != nil {
				return nil, err
			}
			key := v.key(q)
			if i, ok := seen[key]; ok {
				found[i].Chance = add(found[i].Chance, chance)
				continue
			}
			v.Places, seen[key] = min(v.Places, q.Places), len(found)
			found = append(found, Branch{v, new(big.Rat).Set(chance), word})
		}
		words, visited, chance = next, visited+len(next), quo(chance, whole(max(g.Letters(), 1)))
	}
	if found == nil && from != nil && (x.Cmp(from) < 0 || x.Cmp(to) > 0) {
		return nil, &DomainError{x, from, to}
	}
	slices.SortStableFunc(found, func(a, b Branch) int { return cmp.Or(b.Chance.Cmp(a.Chance), len(a.Word)-len(b.Word)) })
	return found, nil
}

// key is the same for values that are equal to the places asked for. The odd offset keeps
// round numbers away from where the rounding turns.
func (v Value) key(q Query) string {
	if q.Exact {
		return fmt.Sprint(v.Y)
	}
	unit := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(q.Places, -q.Places))), nil))
	if q.Places < 0 {
		unit.Inv(unit)
	}
	var key []*big.Int
	for _, y := range v.Y {
		r := add(mul(y, unit), big.NewRat(414213, 1000003))
		key = append(key, new(big.Int).Div(r.Num(), r.Denom()))
	}
	return fmt.Sprint(key)
}
