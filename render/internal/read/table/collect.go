package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// A tally counts the rows that were skipped for one reason.
type tally struct {
	count, line int
	raw         string // of the first
}

func (t *tally) add(row record) {
	t.count++
	if t.count == 1 {
		t.line, t.raw = row.line, row.raw
	}
}

// collect copies the chosen cells of every whole row, and accounts for all other rows.
func (r *reader) collect() error {
	var gaps, footer, headers tally
	clock := r.clockColumn()
	// The count of lines is only a guess, which blank ones must not turn into much memory.
	guess := min(strings.Count(r.source, "\n")+1, maxRows, len(r.source)/(2*len(r.chosen))+1)
	r.cells = make([]string, 0, guess*len(r.chosen))
	r.Lines = make([]int, 0, guess)
	for s := r.rows(); s.next(); {
		row := s.record
		switch {
		case len(row.cells) > maxColumns:
			return tooWide(row.line)
		case slices.ContainsFunc(r.headers, func(h record) bool { return slices.Equal(h.cells, row.cells) }):
			headers.add(row)
			continue
		case r.isProse(row):
			footer.add(row)
			continue
		case footer.count > 0:
			return text.Errorf(footer.line, "expected numbers, but found %s; mend this line, or begin it with # to skip it", text.Quote(footer.raw))
		case len(r.Lines)+gaps.count == maxRows:
			return text.Errorf(row.line, "the table is over the limit of %d rows; thin it out or split it", maxRows)
		}
		if err := r.checkWidth(row); err != nil {
			return err
		}
		start := len(r.cells)
		whole := true
		for _, column := range r.chosen {
			if column == counted {
				r.cells = append(r.cells, strconv.Itoa(len(r.Lines)+gaps.count+1))
				continue
			}
			r.cells = append(r.cells, row.cell(column))
			whole = whole && !missing(row.cell(column))
		}
		if !whole {
			r.cells = r.cells[:start]
			gaps.add(row)
			continue
		}
		if clock > 0 && !missing(row.cell(clock)) {
			r.cells[start] += " " + row.cell(clock)
		}
		r.Lines = append(r.Lines, row.line)
	}
	if len(r.Lines) == 0 {
		columns := slices.DeleteFunc(slices.Clone(r.chosen), func(column int) bool { return column == counted })
		return text.Errorf(r.data[0].line, "no row has numbers in all of the columns %s; choose others with `x` and `y`", r.labels(columns))
	}
	if gaps.count > 0 {
		r.warn("skipped %s with a missing value, the first at line %d", text.Count(gaps.count, "row"), gaps.line)
	}
	if headers.count > 0 {
		r.warn("skipped %s of the header, the first at line %d", text.Count(headers.count, "repeat"), headers.line)
	}
	if footer.count > 0 {
		r.warn("skipped a footer of %s from line %d, %s", text.Count(footer.count, "line"), footer.line, text.Quote(footer.raw))
	}
	return nil
}

// clockColumn finds times of day in the column after the dates, or returns 0.
func (r *reader) clockColumn() int {
	if !r.Table.Dates {
		return 0
	}
	x, first := r.chosen[0], r.data[0]
	dateAlone := first.content(x) == dated && !strings.Contains(first.cell(x), ":")
	if _, isClock := parseClock(first.cell(x + 1)); !isClock || !dateAlone {
		return 0
	}
	return x + 1
}

var totals = []string{"total", "totals", "total:", "grand total", "sum"}

// isProse reports whether a row is text, such as a total or a note, and not a point.
func (r *reader) isProse(row record) bool {
	lead := r.chosen[0]
	if lead == counted {
		lead = r.chosen[1]
	}
	cell := row.cell(lead)
	isTotal := func(total string) bool { return strings.EqualFold(total, row.cells[0]) }
	if lead > 0 && slices.ContainsFunc(totals, isTotal) && (r.chosen[0] == counted || !contentOf(cell).isValue()) {
		return true
	}
	if missing(cell) {
		// A note fills only the first cell.
		return row.filled() == 1 && contentOf(row.cells[0]) == word && len(row.cells) < r.width
	}
	if isDigit(cell[0]) || isCanonical(cell, point) {
		// A mistyped number is not a footer, but "12 rows" is.
		_, rest := digits(cell)
		return row.filled() == 1 && r.width > 1 && strings.HasPrefix(rest, " ") && contentOf(cell) == word
	}
	return contentOf(cell) == word
}

// checkWidth refuses a row whose cells may have slid into other columns.
func (r *reader) checkWidth(row record) error {
	if r.separator == ' ' && r.valueWidth > 2 && len(row.cells) < r.valueWidth {
		return text.Errorf(row.line, "this row has %s where others have %d, and spaces do not show which is missing; write NA in its place",
			text.Count(len(row.cells), "value"), r.valueWidth)
	}
	for _, cell := range row.cells[min(len(row.cells), r.width):] {
		if contentOf(cell).isValue() && (r.separator != ' ' || r.valueWidth == r.width) {
			return text.Errorf(row.line, "%s has %d cells, but the table has %s; put quotes round a number with a separator in it, or name every column in the header",
				text.Quote(row.raw), row.filled(), text.Count(r.width, "column"))
		}
	}
	return nil
}
