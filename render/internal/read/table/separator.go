package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// The layout of a file is judged from no more than this much of its beginning.
const (
	sampleRows  = 2000
	sampleCells = 1 << 16
)

// separators are in order of preference. A single column ties under all, and gets the first.
const separators = "\t;|, "

// A sampledRow is a record with the content of each cell, and the last comment before it.
type sampledRow struct {
	record
	contents []content
	values   int
	comment  string
}

func (s sampledRow) content(i int) content {
	if i < len(s.contents) {
		return s.contents[i]
	}
	return absent
}

func sample(source string, separator byte) (rows []sampledRow) {
	s := scanner{source: source, separator: separator}
	for cells := 0; len(rows) < sampleRows && cells < sampleCells && s.next(); cells += len(s.cells) {
		row := sampledRow{record: s.record, comment: s.comment}
		row.cells = slices.Clone(s.cells)
		s.comment = ""
		for _, cell := range row.cells {
			c := contentOf(cell)
			row.contents = append(row.contents, c)
			if c.isValue() {
				row.values++
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func usualWidth(rows []sampledRow) int {
	return commonest(rows, func(row sampledRow) int { return len(row.cells) })
}

// commonest returns the most frequent measure of the rows that have values. In a tie, it is the
// one that reached that count first.
func commonest(rows []sampledRow, measure func(sampledRow) int) (usual int) {
	counts := map[int]int{}
	for _, row := range rows {
		if row.values > 0 {
			n := measure(row)
			counts[n]++
			if counts[n] > counts[usual] {
				usual = n
			}
		}
	}
	return usual
}

// merit is high if a separator gives rows of one width, under a header of that width,
// each with two values and no remains of other separators.
func merit(rows []sampledRow, separator byte) (sum float64) {
	width := usualWidth(rows)
	headed := false
	for _, row := range rows {
		if row.values == 0 {
			headed = headed || sum == 0 && width > 1 && len(row.cells) == width
			continue
		}
		count, flaw := 0, 0.0
		for i, cell := range row.cells {
			cut := strings.IndexAny(cell, separators)
			switch {
			case row.contents[i] != word:
				count++
				// 1 234,5 is far likelier to be 1 and 234.5 than 1234 and 5.
				if separator == ',' && row.contents[i] == numeric && strings.Contains(cell, " ") {
					flaw = max(flaw, 0.125)
				}
			case cut == 0 || cut > 0 && marksOf(cell[:cut]) != 0 && !hasUnit(cell):
				flaw = 0.75
			}
		}
		sum += float64(min(count, 2)) - flaw
		if len(row.cells) == width {
			sum += 0.25
		}
	}
	if headed {
		sum *= 2
	}
	return sum / float64(max(len(rows), 1))
}

var measurement = regexp.MustCompile(`^[-+]?[\d.]+ ?[\pL°][^\d\t;|,]*$`)

// hasUnit reports whether a cell is a number with a unit, such as 12 kg.
func hasUnit(cell string) bool { return len(cell) <= maxCell && measurement.MatchString(cell) }

// findSeparator sets the separator, and returns the sample as it splits it.
func (r *reader) findSeparator() (rows []sampledRow, err error) {
	best := -1.0
	for _, separator := range []byte(separators) {
		candidate := sample(r.source, separator)
		if m := merit(candidate, separator); m > best {
			best = m
			rows = candidate
			r.separator = separator
		}
	}
	if r.separator != ',' && r.separator != ' ' {
		return rows, nil
	}
	single, err := r.singleColumn(rows)
	if single {
		r.separator = separators[0]
		rows = sample(r.source, r.separator)
	}
	return rows, err
}

// singleColumn reports whether the seeming separator lies inside numbers, as in 12,5.
// Pairs of whole numbers look the same, and are taken as pairs unless something is odd.
func (r *reader) singleColumn(rows []sampledRow) (bool, error) {
	var (
		split   *sampledRow // the first row of several cells
		oneName bool        // the header has one cell
		unsplit bool        // some row has one cell
		padded  bool        // some second cell begins with a needless 0
		fits    = either    // the marks under which every row is one number
	)
	for i, row := range rows {
		if row.values == 0 {
			if split == nil {
				oneName = len(row.cells) == 1
			}
			continue
		}
		fits &= marksOf(trim(row.raw))
		if fits == 0 {
			return false, nil
		}
		if len(row.cells) == 1 {
			unsplit = true
			continue
		}
		if split == nil {
			split = &rows[i]
		}
		padded = padded || len(row.cells[1]) > 1 && row.cells[1][0] == '0'
	}
	switch {
	case split == nil:
		return false, nil
	case r.separator == ' ':
		return oneName && (unsplit || padded), nil
	case r.Decimal == "comma":
		return fits&comma != 0, nil
	case !oneName && !unsplit && !padded:
		return false, nil
	case r.Decimal == "point":
		return fits&point != 0, nil
	case fits == point && (unsplit || padded):
		return true, nil
	}
	other := "two columns"
	if fits&point != 0 {
		other = "one number with a thousands separator (for two columns, add the header x,y)"
	}
	if fits == point {
		return false, text.Errorf(split.line, "%s may be one number or several; give `decimal point` for %s", text.Quote(split.raw), other)
	}
	return false, text.Errorf(split.line, "%s may be one number or two; give `decimal comma` for a decimal comma, or `decimal point` for %s",
		text.Quote(split.raw), other)
}
