package text

import (
	"fmt"
	"strconv"
	"strings"
)

// What a message shows of a file is cut to these lengths.
const (
	maxQuoted = 40 // characters
	maxListed = 40 // names
)

// An Error is a fault in a file. The caller adds the file's name.
type Error struct {
	Line   int // from 1; 0 for none
	Reason string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Reason
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Reason)
}

// Errorf returns an *Error at a line.
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// Quote makes a piece of a file short, and safe to print on a terminal.
func Quote(s string) string {
	count := 0
	for i := range s {
		count++
		if count > maxQuoted {
			return strconv.Quote(s[:i] + "…")
		}
	}
	return strconv.Quote(s)
}

// List joins the items of a message, and counts those that are too many to show.
func List(items []string) string {
	if len(items) > maxListed {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxListed], ", "), len(items)-maxListed)
	}
	return strings.Join(items, ", ")
}

// Count writes "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
