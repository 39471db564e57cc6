package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// column yields the line and the cell of each row, for one of the chosen columns.
func (r *reader) column(chosen int) iter.Seq2[int, *string] {
	return func(yield func(int, *string) bool) {
		for i, line := range r.Lines {
			if !yield(line, &r.cells[i*len(r.chosen)+chosen]) {
				return
			}
		}
	}
}

// convert turns the cells into plain numbers.
func (r *reader) convert() (err error) {
	for i, column := range r.chosen {
		switch {
		case column == counted:
		case i == 0 && r.Table.Dates:
			err = r.convertDates()
		default:
			err = r.convertNumbers(i)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) convertNumbers(chosen int) error {
	mark, why, err := r.decimalMark(chosen)
	if err != nil {
		return err
	}
	var unit rune
	for line, cell := range r.column(chosen) {
		number, u, ok := parseNumber(*cell, mark)
		switch {
		case !ok && marksOf(*cell) != 0:
			return text.Errorf(line, "%s has a different decimal mark from %s; write every number the same way, and check `decimal`", text.Quote(*cell), why)
		case !ok:
			return r.notNumber(line, *cell, r.chosen[chosen])
		case line > r.Lines[0] && unitsClash(u, unit):
			return text.Errorf(line, "%s is not in the unit of the rows above it; write the column in one unit", text.Quote(*cell))
		case u != 0:
			unit = u
		}
		*cell = number
	}
	return nil
}

// unitsClash reports whether two signs of currency or percent, 0 for none, cannot share a column.
// Spreadsheets often write the currency in some rows only.
func unitsClash(a, b rune) bool {
	if a == b {
		return false
	}
	return a == '%' || b == '%' || a != 0 && b != 0
}

func (r *reader) notNumber(line int, cell string, column int) error {
	if contentOf(cell) == dated {
		return text.Errorf(line, "expected a number in column %s, but found the date %s; only x can be dates, in every row and without `dates none`", r.label(column), text.Quote(cell))
	}
	mantissa, _, _ := strings.Cut(strings.ToLower(cell), "e")
	if len(cell) > maxCell || marksOf(mantissa) != 0 && isDigit(cell[len(cell)-1]) {
		return text.Errorf(line, "%s in column %s is not a number within the limits of %d characters and an exponent of ±%d; mend or round it",
			text.Quote(cell), r.label(column), maxCell, maxExponent)
	}
	return text.Errorf(line, "expected a finite number in column %s, but found %s; mend it, or write NA to skip the row", r.label(column), text.Quote(cell))
}

// marksShownBy returns the decimal mark that a cell proves, or either if it reads differently
// under each, or else 0.
func marksShownBy(cell string) marks {
	if !strings.ContainsAny(cell, ".,．，") {
		return 0
	}
	return marksOf(cell)
}

// decimalMark finds a column's mark from the option, the column, or the rest of the file.
// why names the source in a message.
func (r *reader) decimalMark(chosen int) (mark marks, why string, err error) {
	switch r.Decimal {
	case "point":
		return point, "`decimal point`", nil
	case "comma":
		return comma, "`decimal comma`", nil
	}
	// doubt is a cell that reads differently under each mark, and hundreds says that some whole
	// number has three digits.
	var doubt string
	var doubtLine int
	hundreds := false
	for line, cell := range r.column(chosen) {
		switch m := marksShownBy(*cell); {
		case m == point || m == comma:
			return m, text.Quote(*cell), nil
		case m == 0:
			hundreds = hundreds || len(strings.TrimPrefix(*cell, "-")) == 3
		case doubt == "" || !strings.Contains(doubt, ",") && strings.Contains(*cell, ","):
			doubt, doubtLine = *cell, line
		}
	}
	if doubt == "" {
		return point, "the rest", nil
	}
	seen := r.marksInFile()
	if seen == point || seen == comma {
		return seen, "the other columns", nil
	}
	// 1.234 is as plain as a number can be. It is in doubt only where points group
	// thousands: beside semicolons or decimal commas, or in a spreadsheet's column with 987.
	if seen == 0 && !strings.Contains(doubt, ",") && r.separator != ';' && (r.separator != '\t' || !hundreds) {
		return point, "the rest", nil
	}
	a, _, _ := parseNumber(doubt, point)
	b, _, _ := parseNumber(doubt, comma)
	return 0, "", text.Errorf(doubtLine, "%s may be %s or %s; give `decimal point` for the first, or `decimal comma` for the second", text.Quote(doubt), a, b)
}

// marksInFile returns the decimal marks that the cells of any column prove.
func (r *reader) marksInFile() (seen marks) {
	for s := r.rows(); seen != either && s.next(); {
		for _, cell := range s.cells {
			if m := marksShownBy(cell); m != either {
				seen |= m
			}
		}
	}
	return seen
}

func (r *reader) convertDates() error {
	order, err := r.dateOrder()
	if err != nil {
		return err
	}
	var short, compact bool
	for line, cell := range r.column(0) {
		d, ok := parseDate(*cell)
		if !ok {
			d, ok = r.compactCell(*cell)
			compact = true
		}
		if !ok {
			return text.Errorf(line, "expected a date like the others in column %s, but found %s; mend it, or give `dates none` if they are numbers", r.label(r.chosen[0]), text.Quote(*cell))
		}
		days, ok := d.days(order)
		if !ok {
			if d.order != "" {
				order = d.order
			}
			return text.Errorf(line, "there is no date %s in the order %s; mend it, or give another order or none with `dates`", text.Quote(*cell), order)
		}
		*cell = d.spell(days)
		short = short || d.shortYear
	}
	if short {
		r.warn("took years of two digits to be from %d to %d", 1900+pivotYear, 1999+pivotYear)
	}
	if compact && r.Options.Dates == "" && !r.namesDates(r.chosen[0]) {
		r.warn("took column %s as dates, YYYYMMDD; `dates none` keeps it as numbers", r.label(r.chosen[0]))
	}
	return nil
}

// dateOrder finds the one order in which every date exists.
func (r *reader) dateOrder() (string, error) {
	if r.Options.Dates != "" {
		return r.Options.Dates, nil
	}
	possible := slices.Clone(orders)
	for line, cell := range r.column(0) {
		d, ok := unordered(*cell)
		if !ok {
			continue
		}
		before := strings.Join(possible, " or ")
		possible = slices.DeleteFunc(possible, func(order string) bool {
			_, exists := d.days(order)
			return !exists
		})
		switch len(possible) {
		case 0:
			return "", text.Errorf(line, "there is no date %s in the order %s; mend it, and see that all rows keep one order", text.Quote(*cell), before)
		case 1:
			return possible[0], nil
		}
	}
	// Several orders are left, which matters only if they disagree on some date.
	for line, cell := range r.column(0) {
		d, ok := unordered(*cell)
		if !ok {
			continue
		}
		first, _ := d.days(possible[0])
		for _, order := range possible[1:] {
			if days, _ := d.days(order); days != first {
				return "", text.Errorf(line, "no row shows the order of day, month and year in %s; give `dates %s`", text.Quote(*cell), strings.Join(possible, "` or `dates "))
			}
		}
	}
	return possible[0], nil
}

// unordered parses a date that does not show its own order.
func unordered(cell string) (date, bool) {
	if run, _ := digits(cell); len(run) > 2 {
		return date{}, false
	}
	d, ok := parseDate(cell)
	return d, ok && d.order == ""
}
