package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/frondlab/frond/render/internal/read/text"
)

// counted stands for the column of x where the rows are counted 1, 2, 3.
const counted = -1

// name is empty without a header.
func (r *reader) name(column int) string {
	if column == counted || len(r.headers) == 0 {
		return ""
	}
	return strings.Join(strings.Fields(r.headers[0].cell(column)), " ")
}

// label names a column in a message.
func (r *reader) label(column int) string {
	if name := r.name(column); name != "" {
		return fmt.Sprintf("%d (%s)", column+1, text.Quote(name))
	}
	return strconv.Itoa(column + 1)
}

func (r *reader) labels(columns []int) string {
	var labels []string
	for _, column := range columns {
		labels = append(labels, r.label(column))
	}
	return text.List(labels)
}

// named lists the columns of a name: in its own case if there are any, and else in any.
func (r *reader) named(name string) (columns []int) {
	tidy := func(s string) string { return norm.NFC.String(strings.Join(strings.Fields(s), " ")) }
	name = tidy(name)
	equal := func(a, b string) bool { return a == b }
	for _, same := range []func(a, b string) bool{equal, strings.EqualFold} {
		for _, header := range r.headers {
			for i, cell := range header.cells[:min(len(header.cells), r.width)] {
				if same(tidy(cell), name) {
					columns = append(columns, i)
				}
			}
			if columns != nil {
				return columns
			}
		}
	}
	return nil
}

// find returns the column that an option names or numbers.
func (r *reader) find(option, name string) (int, error) {
	columns := r.named(name)
	if n, err := strconv.Atoi(name); columns == nil && err == nil && 1 <= n && n <= r.width {
		return n - 1, nil
	}
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, text.Errorf(r.headers[0].line, "%s names the columns %s; give %s a number", text.Quote(name), r.labels(columns), option)
	}
	for i := range r.width {
		columns = append(columns, i)
	}
	return 0, text.Errorf(0, "there is no column %s; give %s one of %s", text.Quote(name), option, r.labels(columns))
}

// survey returns what each column mostly holds. It reads past the sample only for columns
// that are empty so far.
func (r *reader) survey() []content {
	tallies := make([][contentCount]int, r.width)
	for _, row := range r.data {
		for i, k := range row.contents[:min(len(row.contents), r.width)] {
			if row.values > 0 {
				tallies[i][k]++
			}
		}
	}
	found := make([]content, r.width)
	empty := 0
	for i, t := range tallies {
		switch {
		case t[word] > t[numeric]+t[dated]:
			found[i] = word
		case t[dated] > t[numeric] && r.Options.Dates != "none":
			found[i] = dated
		case t[numeric]+t[dated] > 0:
			found[i] = numeric
		default:
			empty++
		}
	}
	for s := r.rows(); empty > 0 && s.next(); {
		for i, cell := range s.cells[:min(len(s.cells), r.width)] {
			if found[i] != absent {
				continue
			}
			found[i] = contentOf(cell)
			if found[i] != absent {
				empty--
			}
		}
	}
	return found
}

// numbersTheRows reports whether a column numbers the rows, from 0 or from 1.
func (r *reader) numbersTheRows(column int) bool {
	first, _ := strconv.Atoi(r.data[0].cell(column))
	for i, row := range r.data {
		if row.cell(column) != strconv.Itoa(first+i) {
			return false
		}
	}
	return first == 0 || first == 1
}

// namesDates reports whether a column's name suggests dates.
func (r *reader) namesDates(column int) bool {
	name := strings.ToLower(r.name(column))
	return slices.ContainsFunc([]string{"date", "datum", "day", "time", "ymd", "yyyy"}, func(w string) bool { return strings.Contains(name, w) })
}

// hasCompactDates reports whether a column holds dates such as 20200304. A few that do not exist
// are mistakes to report, and do not turn the rest into numbers.
func (r *reader) hasCompactDates(column int) bool {
	good, bad := 0, 0
	for _, row := range r.data {
		if row.content(column) != numeric {
			continue
		}
		d, ok := r.compactCell(row.cells[column])
		if ok {
			_, ok = d.days("")
		}
		if ok {
			good++
		} else {
			bad++
		}
	}
	return r.Options.Dates != "none" && good > 0 && (good >= 9*bad || good >= bad && r.namesDates(column))
}

// compactCell allows for a spreadsheet's having formatted the date as a number.
func (r *reader) compactCell(cell string) (date, bool) {
	number, _, ok := parseNumber(cell, point)
	if !ok {
		number, _, _ = parseNumber(cell, comma)
	}
	return compactDate(number, r.Options.Dates)
}
