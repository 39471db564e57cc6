package interp

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/internal/rat"
)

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
	// Continuations are nested, so a word that reaches x speaks for all that begin with it.
	// Only the words that fall short are extended.
	search := branchSearch{query: q, index: map[string]int{}}
	finer := q
	finer.Places += 6 // so that equal values round alike
	words := []ifs.Word{nil}
	chance := one
	tried, work := 0, 0
	for length := 0; len(words) > 0; length++ {
		excess := max(0, length-shortWord)
		work += len(words) * excess * excess
		if work > maxWordWork {
			return nil, fmt.Errorf("at x = %s, the limit on work allows a depth of %d; lower it", brief(x), length-1)
		}
		var longer []ifs.Word
		for _, word := range words {
			finer.Along = ifs.Address{Prefix: word}
			v, err := g.At(x, finer)
			outside, fallsShort := errors.AsType[*DomainError](err)
			switch {
			case fallsShort:
				search.cover(outside)
				if length < depth {
					longer = appendExtensions(longer, word, g.Letters())
				}
				if tried+len(longer) > maxWords {
					return nil, fmt.Errorf("x = %s needs more than the limit of %d words; lower the depth", brief(x), maxWords)
				}
			case err == nil:
				search.add(v, word, chance)
			case !errors.Is(err, ErrDropped):
				return nil, err
			}
		}
		words = longer
		tried += len(longer)
		chance = rat.Quo(chance, rat.Int(max(g.Letters(), 1)))
	}
	if search.found == nil && !holds(search.from, search.to, x, Both) {
		return nil, &DomainError{x, search.from, search.to}
	}
	slices.SortStableFunc(search.found, func(a, b Branch) int {
		return cmp.Or(b.Chance.Cmp(a.Chance), len(a.Word)-len(b.Word))
	})
	return search.found, nil
}

func appendExtensions(words []ifs.Word, word ifs.Word, letters int) []ifs.Word {
	for letter := range letters {
		words = append(words, append(slices.Clip(word), letter))
	}
	return words
}

// A branchSearch gathers the distinct values at one point.
type branchSearch struct {
	query Query
	found []Branch
	index map[string]int // in found, by a value's key
	// from and to enclose the domains that fell short of the point.
	from, to *big.Rat
}

func (s *branchSearch) add(v Value, word ifs.Word, chance *big.Rat) {
	key := v.key(s.query)
	if i, seen := s.index[key]; seen {
		s.found[i].Chance = rat.Add(s.found[i].Chance, chance)
		return
	}
	v.Places = min(v.Places, s.query.Places)
	s.index[key] = len(s.found)
	s.found = append(s.found, Branch{v, rat.Clone(chance), word})
}

func (s *branchSearch) cover(domain *DomainError) {
	if s.from == nil || domain.From.Cmp(s.from) < 0 {
		s.from = domain.From
	}
	if s.to == nil || domain.To.Cmp(s.to) > 0 {
		s.to = domain.To
	}
}

// key is the same for values that are equal to the places asked for. Equal values differ in their
// last bits, and would get different keys if they lay on a boundary of the rounding. Values are
// often round numbers, so an irregular offset moves the boundaries away from those.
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
		r := rat.Add(rat.Mul(y, unit), big.NewRat(414213, 1000003))
		key = append(key, new(big.Int).Div(r.Num(), r.Denom()))
	}
	return fmt.Sprint(key)
}
