package pcf

import (
	"cmp"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// maxAddress is the most letters in the prefix and period of a boundary point.
const maxAddress = 12

func addressLength(a ifs.Address) int { return len(a.Prefix) + len(a.Period) }

// compareAddresses puts the fixed points of the maps first, in the order of the maps.
func compareAddresses(a, b ifs.Address) int {
	return cmp.Or(addressLength(a)-addressLength(b), slices.Compare(a.First(2*maxAddress), b.First(2*maxAddress)))
}

// shortestAddress returns the shortest address that begins with a word, if any is
// within maxAddress. It shares the word's memory.
func shortestAddress(word ifs.Word) (best ifs.Address, found bool) {
	limit := min(maxAddress, len(word))
	for period := 1; period <= limit; period++ {
		end := len(word)
		for end > period && word[end-1] == word[end-1-period] {
			end--
		}
		if end <= limit {
			best = ifs.Address{Prefix: word[:end-period], Period: word[end-period : end]}
			found = true
			limit = end - 1
		}
	}
	return best, found
}

// shifts returns a, and all that it becomes as letters are dropped from its front.
func shifts(a ifs.Address) (out []ifs.Address) {
	for k := range a.Prefix {
		out = append(out, ifs.Address{Prefix: slices.Clone(a.Prefix[k:]), Period: slices.Clone(a.Period)})
	}
	for k := range a.Period {
		out = append(out, ifs.Address{Period: slices.Concat(a.Period[k:], a.Period[:k])})
	}
	return out
}

// locate returns the point that an address names, and the ratio of the cell in which
// its period first closes.
func locate(maps []similitude, a ifs.Address) (z complex128, ratio float64) {
	prefix, period := identitySimilitude, identitySimilitude
	for _, i := range a.Prefix {
		prefix = prefix.compose(maps[i])
	}
	for _, i := range a.Period {
		period = period.compose(maps[i])
	}
	return prefix.apply(period.fixedPoint()), prefix.ratio * period.ratio
}

func locateExactly(maps []ifs.Map, a ifs.Address) Point {
	period := maps[a.Period[0]]
	for _, i := range a.Period[1:] {
		period = period.Compose(maps[i])
	}
	fixed, _ := period.FixedPoint() // a contraction has one
	p := Point(fixed)
	for _, i := range slices.Backward(a.Prefix) {
		p = image(maps[i], p)
	}
	return p
}
