package table

import (
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// maxHeaders is how many rows may name the columns: groups, names and units.
const maxHeaders = 3

// A layout is where a table lies in its file.
type layout struct {
	separator  byte
	width      int
	valueWidth int          // the width up to the last column of values
	data       []sampledRow // the first rows of values
	headers    []record     // the one that gives the columns their names is first
}

// rows returns a scanner at the first row of values.
func (r *reader) rows() *scanner {
	return &scanner{source: r.source, separator: r.separator, at: r.data[0].offset, lines: r.data[0].line - 1}
}

func (r *reader) findLayout() error {
	rows, err := r.findSeparator()
	if err != nil {
		return err
	}
	for _, row := range rows {
		if len(row.cells) > maxColumns {
			return tooWide(row.line)
		}
	}
	r.width = usualWidth(rows)
	start := firstRow(rows, r.width)
	if start < 0 {
		return r.noNumbers(rows)
	}
	r.data = rows[start:]
	r.findHeaders(rows[:start])
	return nil
}

func tooWide(line int) error {
	return text.Errorf(line, "this row is over the limit of %d columns; write each point on a line of its own", maxColumns)
}

func (r *reader) noNumbers(rows []sampledRow) error {
	switch {
	case len(rows) == 0:
		return text.Errorf(0, "the file has no rows; write a point on each line, such as 0.5,1.25")
	case strings.IndexAny(trim(rows[0].raw), "<{[") == 0:
		return text.Errorf(rows[0].line, "this looks like XML, HTML or JSON, not a table; save it as CSV")
	}
	row := rows[min(1, len(rows)-1)]
	return text.Errorf(row.line, "found no rows of numbers, only text such as %s; write a point on each line, such as 0.5,1.25", text.Quote(row.raw))
}

// firstRow finds where the values begin, below any titles, details of export and headers.
func firstRow(rows []sampledRow, width int) int {
	// A column counts if it has more values than words.
	balance := make([]int, width)
	for _, row := range rows {
		for i, k := range row.contents[:min(len(row.contents), width)] {
			if k.isValue() {
				balance[i] += 2
			} else if k == word && row.values > 0 {
				balance[i]--
			}
		}
	}
	lead := slices.IndexFunc(balance, func(b int) bool { return b > 0 })
	if lead < 0 {
		return slices.IndexFunc(rows, func(row sampledRow) bool { return row.values > 0 })
	}
	// One number alone may be a title or a count, so look first for a full row.
	full := commonest(rows, sampledRow.filled)
	start := slices.IndexFunc(rows, func(row sampledRow) bool { return row.content(lead).isValue() && row.filled() >= full })
	if start < 0 {
		start = slices.IndexFunc(rows, func(row sampledRow) bool { return row.content(lead).isValue() })
	}
	// Rows just above it belong to the table too, until one has words where values should be.
	for ; start > 0; start-- {
		row := rows[start-1]
		words := 0
		for i, k := range row.contents[:min(len(row.contents), width)] {
			if k == word && balance[i] > 0 {
				words++
			}
		}
		// A row with values, between a header and the rest, is a damaged row and no title.
		damaged := row.values > 0 && len(row.cells) >= width && start > 1 &&
			rows[start-2].values == 0 && rows[start-2].filled() == row.filled()
		if words > 0 && !damaged {
			break
		}
	}
	return start
}

// findHeaders picks the headers from the rows above the values.
func (r *reader) findHeaders(above []sampledRow) {
	filled := 0 // the width that most rows reach, without empty cells at the end
	for _, row := range r.data {
		if row.values > 0 && len(row.cells) == r.width {
			filled = max(filled, row.filled())
		}
	}
	for n := len(above); n > 0 && len(r.headers) < maxHeaders; n-- {
		row := above[n-1]
		first := len(r.headers) == 0
		if first && len(row.cells) == r.width-1 && row.values == 0 && strings.HasPrefix(r.data[0].raw, `"`) && r.numbersTheRows(0) {
			// R leaves out the name of its column of row numbers.
			row.cells = append([]string{""}, row.cells...)
		}
		if first && r.separator == ',' && row.values == 0 && len(row.cells) > 1 && len(row.cells) < filled {
			// Rows wider than their header have commas in their numbers, which checkWidth reports.
			r.width = len(row.cells)
		} else if !r.isWideAsHeader(row.record, filled) || !first && row.values > 0 {
			break
		}
		if row.values > 0 {
			r.warn("took line %d, %s, as the header, although it has numbers", row.line, text.Quote(row.raw))
		}
		r.headers = append(r.headers, row.record)
		above = above[:n-1]
	}
	if len(r.headers) > 1 && looksLikeUnits(r.headers[0]) {
		r.headers[0], r.headers[1] = r.headers[1], r.headers[0]
	}
	if len(r.headers) == 0 {
		// NumPy and gnuplot put the header in a comment.
		if rows := sample(r.data[0].comment, r.separator); len(rows) == 1 && rows[0].values == 0 && rows[0].filled() == filled {
			r.headers = []record{rows[0].record}
		}
	}
	if len(r.headers) > 0 {
		r.width = max(r.width, r.headers[0].filled())
	}
	if i := slices.IndexFunc(above, func(row sampledRow) bool { return row.values > 0 }); i >= 0 {
		r.warn("skipped %s above the table, such as line %d, %s", text.Count(len(above), "line"), above[i].line, text.Quote(above[i].raw))
	}
}

// isWideAsHeader reports whether a row is as wide as a header must be. Where spaces part the
// cells, more words than columns cannot be matched to them.
func (r *reader) isWideAsHeader(row record, filled int) bool {
	if r.separator == ' ' {
		return len(row.cells) == filled
	}
	return len(row.cells) >= filled && (row.filled() > 1 || filled == 1)
}

// looksLikeUnits reports whether a row looks like (s), [m], kg or °C, and so unlike names.
func looksLikeUnits(row record) bool {
	const longest = 4
	isName := func(cell string) bool { return len(cell) > longest && !strings.ContainsAny(cell, "([/") }
	isUnit := func(cell string) bool {
		return cell == "" || strings.ContainsAny(cell, "([/°%") || slices.Contains(commonUnits, cell)
	}
	return !slices.ContainsFunc(row.cells, isName) && slices.ContainsFunc(row.cells, isUnit)
}

var commonUnits = strings.Fields("s ms min h d yr m mm cm km g kg K V mV A mA W Hz Pa hPa ppm deg rad USD EUR -")
