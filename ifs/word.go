package ifs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Word is a sequence of maps, by their indices from 0.
type Word []int

// Text writes w for a system of so many maps, numbered from 1: "2111", or
// "12.3.10" past nine maps.
func (w Word) Text(maps int) string {
	letters := make([]string, len(w))
	for i, n := range w {
		letters[i] = strconv.Itoa(n + 1)
	}
	if maps > 9 {
		return strings.Join(letters, ".")
	}
	return strings.Join(letters, "")
}

// An Address is a finite word or, if it has a period, an infinite one.
type Address struct {
	Prefix Word
	Period Word // repeats for ever after Prefix
}

// ParseAddress reads "2111", or "21(1)" in which the bracket repeats for ever.
// Dots may part the letters, and must in a system of more than nine maps.
func ParseAddress(text string, maps int) (Address, error) {
	dotted := maps > 9 || strings.Contains(text, ".")
	prefix, rest, periodic := strings.Cut(strings.TrimSpace(text), "(")
	var a Address
	var err error
	if periodic {
		prefix = strings.TrimSuffix(prefix, ".")
	}
	if a.Prefix, err = parseWord(prefix, dotted, maps, 0); err != nil {
		return Address{}, err
	}
	if periodic {
		period, closed := strings.CutSuffix(rest, ")")
		if !closed || period == "" {
			return Address{}, errors.New("the repeating part comes last, in one pair of brackets, as in 21(1)")
		}
		if a.Period, err = parseWord(period, dotted, maps, len(a.Prefix)); err != nil {
			return Address{}, err
		}
	}
	if len(a.Prefix)+len(a.Period) == 0 {
		return Address{}, errors.New("an address needs a symbol, as in 2111 or 21(1)")
	}
	return a, nil
}

func parseWord(text string, dotted bool, maps, before int) (Word, error) {
	if text == "" {
		return nil, nil
	}
	separator := ""
	if dotted {
		separator = "."
	}
	var word Word
	for letter := range strings.SplitSeq(text, separator) {
		n, err := strconv.ParseUint(letter, 10, 31)
		if err != nil || n < 1 || int(n) > maps {
			hint := ""
			if maps > 9 {
				hint = ", parted by dots as in 12.3.10"
			}
			return nil, fmt.Errorf("symbol %d is %q, but the maps are 1 to %d%s", before+len(word)+1, letter, maps, hint)
		}
		word = append(word, int(n)-1)
	}
	return word, nil
}

// First returns the first k letters of a, or all of them if it has fewer.
func (a Address) First(k int) Word {
	word := slices.Clone(a.Prefix)
	for len(word) < k && len(a.Period) > 0 {
		word = append(word, a.Period...)
	}
	return word[:max(0, min(k, len(word)))]
}
