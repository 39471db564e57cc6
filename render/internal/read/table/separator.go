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

// A sampled record has the kind of each cell, and the last comment before it.
type sampled struct {
	record
	kinds   []kind
	values  int
	comment string
}

func (s sampled) kind(i int) kind {
	if i < len(s.kinds) {
		return s.kinds[i]
	}
	return absent
}

func sample(source string, separator byte) (rows []sampled) {
	s := scanner{source: source, separator: separator}
	for cells := 0; len(rows) < sampleRows && cells < sampleCells && s.next(); cells += len(s.cells) {
		row := sampled{record: s.record, comment: s.comment}
		row.cells, s.comment = slices.Clone(s.cells), ""
		for _, cell := range row.cells {
			k := kindOf(cell)
			if row.kinds = append(row.kinds, k); k.value() {
				row.values++
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func usualWidth(rows []sampled) int {
	return commonest(rows, func(row sampled) int { return len(row.cells) })
}

// commonest is the usual measure of the rows that have values; of equals, the first to get there.
func commonest(rows []sampled, measure func(sampled) int) (usual int) {
	counts := map[int]int{}
	for _, row := range rows {
		if row.values > 0 {
			n := measure(row)
			if counts[n]++; counts[n] > counts[usual] {
				usual = n
			}
		}
	}
	return usual
}

// merit is high if a separator gives rows of one width, under a header of that width,
// each with two values and no remains of other separators.
func merit(rows []sampled, separator byte) (sum float64) {
	width, headed := usualWidth(rows), false
	for _, row := range rows {
		if row.values == 0 {
			headed = headed || sum == 0 && width > 1 && len(row.cells) == width
			continue
		}
		count, flaw := 0, 0.0
		for i, cell := range row.cells {
			cut := strings.IndexAny(cell, separators)
			switch {
			case row.kinds[i] != word:
				count++
				// 1 234,5 is far likelier to be 1 and 234.5 than 1234 and 5.
				if separator == ',' && row.kinds[i] == numeric && strings.Contains(cell, " ") {
					flaw = max(flaw, 0.125)
				}
			case cut == 0 || cut > 0 && marksOf(cell[:cut]) != 0 && !measured(cell):
				flaw = 0.75
			}
		}
		if sum += float64(min(count, 2)) - flaw; len(row.cells) == width {
			sum += 0.25
		}
	}
	if headed {
		sum *= 2
	}
	return sum / float64(max(len(rows), 1))
}

var measurement = regexp.MustCompile(`^[-+]?[\d.]+ ?[\pL°][^\d\t;|,]*$`)

// measured reports whether a cell is a number with a unit, such as 12 kg.
func measured(cell string) bool { return len(cell) <= maxCell && measurement.MatchString(cell) }

// findSeparator sets the separator, and returns the sample as it splits it.
func (r *reader) findSeparator() (rows []sampled, err error) {
	best := -1.0
	for _, separator := range []byte(separators) {
		candidate := sample(r.source, separator)
		if m := merit(candidate, separator); m > best {
			best, rows, r.separator = m, candidate, separator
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
func (r *reader) singleColumn(rows []sampled) (bool, error) {
	var split *sampled
	var oneName, unsplit, padded bool
	fits := either
	for i, row := range rows {
		if row.values == 0 {
			if split == nil {
				oneName = len(row.cells) == 1
			}
			continue
		}
		if fits &= marksOf(trim(row.raw)); fits == 0 {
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
		return false, text.Errorf(split.line, "%s may be one number or several; give --decimal point for %s", text.Quote(split.raw), other)
	}
	return false, text.Errorf(split.line, "%s may be one number or two; give --decimal comma for a decimal comma, or --decimal point for %s",
		text.Quote(split.raw), other)
}
