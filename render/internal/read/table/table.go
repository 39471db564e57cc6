// Package table reads points from tables as spreadsheets, loggers and people write them.
// It finds the separator, the header, the decimal mark and the order of dates from the
// file, and where the file does not show one, it asks for an option, by its
// name in back quotes.
package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// Limits on a table.
const (
	maxRows     = 1 << 22
	maxColumns  = 1 << 14
	maxChosen   = 64   // columns of y
	maxCell     = 1000 // bytes of a number
	maxExponent = 1000
)

// Options settle what a file leaves open. Each is the value of the setting of its name, and
// may be empty.
type Options struct {
	X       string   // a column's name in any case, or its number from 1
	Y       []string // likewise
	Decimal string   // point or comma
	Dates   string   // dmy, mdy, ymd or none
	Repeats string   // mean, first or last
}

// A Table is the points of a file.
type Table struct {
	// Rows hold x and then each y, by strictly rising x. A number is an exact decimal or
	// fraction, such as -1234.5, 1e-30 or 1/3, whatever its spelling in the file.
	Rows     [][]string
	Lines    []int  // of each row, from 1
	XName    string // empty without a header
	YNames   []string
	Dates    bool // x is days since 1970-01-01
	Warnings []string
}

// A reader holds a table on its way from text to rows.
type reader struct {
	Options
	Table
	layout
	source string
	chosen []int    // x and then each y; x may be counted
	cells  []string // of the chosen columns, row after row
}

// Read reads a table from decoded text. Its errors are *text.Error.
func Read(source string, o Options) (*Table, error) {
	r := &reader{Options: o, source: source}
	for _, step := range []func() error{r.checkOptions, r.findLayout, r.choose, r.collect, r.convert, r.sortRows} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t := r.Table
	return &t, nil
}

func (r *reader) checkOptions() error {
	for _, option := range []struct {
		name   string
		value  *string
		values []string
	}{
		{"decimal", &r.Decimal, []string{"point", "comma"}},
		{"dates", &r.Options.Dates, []string{"dmy", "mdy", "ymd", "none"}},
		{"repeats", &r.Repeats, []string{"mean", "first", "last"}},
	} {
		*option.value = strings.ToLower(*option.value)
		if *option.value != "" && !slices.Contains(option.values, *option.value) {
			return text.Errorf(0, "`%s` must be one of %s, not %s", option.name, text.List(option.values), text.Quote(*option.value))
		}
	}
	if len(r.Y) > maxChosen {
		return text.Errorf(0, "`y` names %d columns, but the limit is %d", len(r.Y), maxChosen)
	}
	return nil
}

func (r *reader) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
