package value

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// MaxLabel is the most characters in a title, a label or a name.
const MaxLabel = 500

// Label returns v's text, which must be one line that a picture can show.
func (v Value) Label() (string, error) {
	if v.List != nil || !IsLabel(v.Text) {
		return "", v.Errorf("expected one line of at most %d characters, but found %s", MaxLabel, v.Found())
	}
	return v.Text, nil
}

// IsLabel reports whether Label would take a text.
func IsLabel(text string) bool {
	return utf8.ValidString(text) && utf8.RuneCountInString(text) <= MaxLabel && !strings.ContainsFunc(text, unprintable)
}

// unprintable takes in the two characters beyond the controls that XML, and so SVG, forbids.
func unprintable(r rune) bool { return unicode.IsControl(r) || r == 0xfffe || r == 0xffff }

// Quote keeps a user's text short and on one line.
func Quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// Suggest returns the end of a message about a mistyped word: the nearest choice if one is
// near, and else otherwise.
func Suggest(word string, choices []string, otherwise string) string {
	const longest, mostEdits = 64, 2
	word = strings.ToLower(word[:min(len(word), longest)])
	nearest, allowed := "", min(mostEdits, len(word)/2)
	for _, choice := range choices {
		if edits := levenshtein.ComputeDistance(word, choice); edits <= allowed {
			nearest, allowed = choice, edits-1
		}
	}
	if nearest == "" {
		return otherwise
	}
	return fmt.Sprintf("; did you mean %q?", nearest)
}
