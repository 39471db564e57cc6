package scene

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A value is a scalar as typed, or a list, with the place to blame for it.
type value struct {
	text     string
	list     []value // not nil for a list
	place    string  // "file:line: key", or a flag
	fromFlag bool
}

func (v value) errorf(format string, args ...any) error {
	return &Error{v.place, fmt.Errorf(format, args...)}
}

// split reads a flag's text as a list.
func (v value) split() value {
	out := value{place: v.place, fromFlag: true}
	for text := range strings.SplitSeq(v.text, ",") {
		out.list = append(out.list, value{text: strings.TrimSpace(text), place: v.place, fromFlag: true})
	}
	return out
}

// items returns the entries of a list. A scalar is a list of one.
func (v value) items() []value {
	if v.list == nil {
		return []value{v}
	}
	return v.list
}

// found describes v for a message.
func (v value) found() string {
	if v.list != nil {
		return fmt.Sprintf("a list of %d", len(v.list))
	}
	return quote(v.text)
}

// oneOf returns v's text, which must be among the choices.
func (v value) oneOf(choices ...string) (string, error) {
	if v.list != nil || !slices.Contains(choices, v.text) {
		last := len(choices) - 1
		return "", v.errorf("expected %s or %s, but found %s%s", strings.Join(choices[:last], ", "), choices[last], v.found(), suggest(v.text, choices, ""))
	}
	return v.text, nil
}

// quote keeps a user's text short and on one line.
func quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// suggest names the choice nearest to a mistyped word, if one is near.
func suggest(word string, choices []string, otherwise string) string {
	best, least := "", min(3, len(word)/2+1)
	for _, choice := range choices {
		if d := editDistance(strings.ToLower(word[:min(len(word), 64)]), choice); d < least {
			best, least = choice, d
		}
	}
	if best == "" {
		return otherwise
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
