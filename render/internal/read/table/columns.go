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
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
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

// find returns the column that a flag names or numbers.
func (r *reader) find(flag, name string) (int, error) {
	columns := r.named(name)
	if n, err := strconv.Atoi(name); columns == nil && err == nil && 1 <= n && n <= r.width {
		return n - 1, nil
	}
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, text.Errorf(r.headers[0].line, "%s names the columns %s; give %s a number", text.Quote(name), r.labels(columns), flag)
	}
	for i := range r.width {
		columns = append(columns, i)
	}
	return 0, text.Errorf(0, "there is no column %s; give %s one of %s", text.Quote(name), flag, r.labels(columns))
}

// survey returns what each column mostly holds. It reads past the sample only for columns
// that are empty so far.
func (r *reader) survey() []kind {
	tallies := make([][kinds]int, r.width)
	for _, row := range r.data {
		for i, k := range row.kinds[:min(len(row.kinds), r.width)] {
			if row.values > 0 {
				tallies[i][k]++
			}
		}
	}
	found, empty := make([]kind, r.width), 0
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
			if found[i] == absent {
				if found[i] = kindOf(cell); found[i] != absent {
					empty--
				}
			}
		}
	}
	return found
}

// counts reports whether a column numbers the rows, from 0 or from 1.
func (r *reader) counts(column int) bool {
	first, _ := strconv.Atoi(r.data[0].cell(column))
	for i, row := range r.data {
		if row.cell(column) != strconv.Itoa(first+i) {
			return false
		}
	}
	return first == 0 || first == 1
}

// choose settles the columns of x and y.
func (r *reader) choose() (err error) {
	x, ys := counted, make([]int, len(r.Y))
	if r.X != "" {
		if x, err = r.find("--x", r.X); err != nil {
			return err
		}
	}
	for i, name := range r.Y {
		if ys[i], err = r.find("--y", name); err != nil {
			return err
		}
	}
	found := r.survey()
	if r.X == "" || len(ys) == 0 {
		if x, ys, err = r.complete(found, x, ys); err != nil {
			return err
		}
	}
	r.chosen, r.XName = append([]int{x}, ys...), r.name(x)
	for _, y := range ys {
		r.YNames = append(r.YNames, r.name(y))
	}
	r.Table.Dates = x != counted && (found[x] == dated || r.compact(x))
	for i, k := range found {
		if k.value() {
			r.valued = i + 1
		}
	}
	return nil
}

// complete chooses whichever of x and y no flag gave.
func (r *reader) complete(found []kind, x int, ys []int) (int, []int, error) {
	var free, others []int
	for i, k := range found {
		switch {
		case i == x || slices.Contains(ys, i):
		case k.value():
			free = append(free, i)
		case k == word || r.name(i) != "":
			others = append(others, i)
		}
	}
	all := slices.Clone(free)
	// Data frames are saved with their row numbers in a first column without a name.
	if len(free)+len(ys) > 2 && len(free) > 1 && free[0] == 0 && len(r.headers) > 0 && r.name(0) == "" && r.counts(0) {
		free = free[1:]
	}
	prefer := func(is func(column int) bool) {
		if i := slices.IndexFunc(free, is); i > 0 {
			column := free[i]
			free = slices.Insert(slices.Delete(free, i, i+1), 0, column)
		}
	}
	if x == counted && len(free) > 0 && (len(ys) > 0 || len(free) > 1) {
		// A date cannot be y, so if it is second it changes places.
		prefer(func(i int) bool {
			return i == free[min(1, len(free)-1)] && found[free[0]] != dated && !r.compact(free[0]) &&
				(found[i] == dated || r.namesDates(i) && r.compact(i))
		})
		prefer(func(i int) bool { return strings.EqualFold(r.name(i), "x") })
		x, free = free[0], free[1:]
	}
	if len(ys) == 0 {
		prefer(func(i int) bool { return strings.EqualFold(r.name(i), "y") })
		i := slices.IndexFunc(free, func(i int) bool { return found[i] == numeric })
		empty := slices.IndexFunc(others, func(i int) bool { return found[i] == absent })
		switch {
		case empty >= 0 && (i < 0 || x == counted):
			return 0, nil, text.Errorf(r.data[0].line, "column %s has no values; fill it, or choose columns with --x and --y", r.label(others[empty]))
		case i >= 0 && x == counted && len(others) > 0 && others[0] > free[i] && measured(r.data[0].cell(others[0])):
			return 0, nil, text.Errorf(r.data[0].line, "column %s has units in its cells, as in %s; move them to the header, or choose another column with --y",
				r.label(others[0]), text.Quote(r.data[0].cell(others[0])))
		case i < 0:
			return 0, nil, text.Errorf(r.data[0].line, "found no column of numbers for y in rows such as %s; add one, or choose columns with --x and --y", text.Quote(r.data[0].raw))
		}
		ys = []int{free[i]}
		free = slices.Delete(free, i, i+1)
	}
	skipped := len(others) > 0 && others[0] < max(x, slices.Max(ys))
	switch {
	case x == counted && len(others) > 0:
		r.warn("took column %s against 1, 2, 3, since column %s does not hold numbers or dates", r.labels(ys), r.label(others[0]))
	case x != counted && (len(free) > 0 || skipped || len(all) > 2):
		r.warn("took column %s as x and %s as y, out of %d; --x and --y choose others", r.label(x), r.labels(ys), r.width)
	}
	return x, ys, nil
}

func (r *reader) namesDates(column int) bool {
	name := strings.ToLower(r.name(column))
	return slices.ContainsFunc([]string{"date", "datum", "day", "time", "ymd", "yyyy"}, func(w string) bool { return strings.Contains(name, w) })
}

// compact reports whether a column holds dates such as 20200304. A few that do not exist
// are mistakes to report, and do not turn the rest into numbers.
func (r *reader) compact(column int) bool {
	good, bad := 0, 0
	for _, row := range r.data {
		if row.kind(column) != numeric {
			continue
		}
		if d, ok := r.compactCell(row.cells[column]); !ok {
			bad++
		} else if _, ok := d.days(""); ok {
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
