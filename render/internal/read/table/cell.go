package table

import (
	"slices"
	"strings"
)

// A content is what a cell appears to hold, whatever its decimal mark or order of date.
type content int

const (
	absent content = iota
	word
	numeric
	dated
	contentCount
)

func (c content) isValue() bool { return c == numeric || c == dated }

func contentOf(cell string) content {
	if missing(cell) {
		return absent
	}
	if _, ok := parseDate(cell); ok {
		return dated
	}
	if marksOf(cell) != 0 {
		return numeric
	}
	return word
}

var missingWords = []string{
	"na", "n/a", "n.a.", "<na>", "nan", "-nan", "nat", "null", "none", "nil", "missing", `\n`,
	"-", "--", "---", "–", "—", "−", "?", ".", "..", "...", "…", "*",
}

func missing(cell string) bool {
	if cell == "" {
		return true
	}
	// Most cells are numbers, and need no search.
	if isDigit(cell[len(cell)-1]) {
		return false
	}
	return spreadsheetError(cell) || slices.ContainsFunc(missingWords, func(w string) bool { return strings.EqualFold(w, cell) })
}

var spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}

// spreadsheetError reports whether s begins with what a formula that failed leaves in a cell.
func spreadsheetError(s string) bool {
	return s[0] == '#' && slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(s, e) })
}
