package scene

import (
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	tables "github.com/frondlab/frond/render/internal/read/table"
)

// assumed is the place of a value that nobody gave.
const assumed = "--scale (assumed)"

func readTable(name, source string, picks table) (*tables.Table, error) {
	options := tables.Options{X: picks["x"].text, Decimal: picks["decimal"].text, Dates: picks["dates"].text, Repeats: picks["repeats"].text}
	if y, ok := picks["y"]; ok {
		if y.list == nil && y.fromFlag {
			y = y.split()
		}
		for _, column := range y.items() {
			options.Y = append(options.Y, column.text)
		}
	}
	t, err := tables.Read(source, options)
	if err != nil {
		return nil, inFile(name, err)
	}
	for i, warning := range t.Warnings {
		t.Warnings[i] = name + ": " + warning
	}
	return t, nil
}

// readData replaces each key data by the points of the table that it names, so that the scene
// stands alone from then on.
func (s *Scene) readData(picks table) error {
	if _, ok := s.top["data"]; !ok {
		if err := picks.only("a scene that names no table"); err != nil {
			return err
		}
	}
	for _, layer := range s.layers() {
		own := table{}
		for _, key := range dataKeys {
			if v, ok := picks[key]; ok && layer == s {
				own[key] = v
			} else if v, ok := layer.top[key]; ok {
				own[key] = v
			}
			delete(layer.top, key)
		}
		v, ok := own["data"]
		if _, both := layer.top["points"]; ok && both {
			return v.errorf("give points or data, but not both")
		} else if !ok {
			if err := own.only("a scene that names no table"); err != nil {
				return err
			}
			continue
		}
		path := v.text
		if !filepath.IsAbs(path) {
			path = filepath.Dir(s.name) + string(filepath.Separator) + path
		}
		raw, err := readFile(path)
		if err != nil {
			return v.errorf("cannot read %s: %w", quote(path), err)
		}
		source, err := decode(filepath.Clean(path), raw)
		if err == nil {
			err = layer.takeTable(filepath.Clean(path), source, own, s.view)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// takeTable sets the points, and gives a view the columns' names unless it has its own.
func (s *Scene) takeTable(name, source string, picks, view table) error {
	t, err := readTable(name, source, picks)
	if err != nil {
		return err
	}
	if len(t.Rows) > maxMaps {
		return &Error{name, fmt.Errorf("the table has %d points, and the limit for a function through them all is %d; frond fit takes more", len(t.Rows), maxMaps)}
	}
	points := value{place: name, list: make([]value, len(t.Rows))}
	for i, row := range t.Rows {
		point := value{place: name + ":" + strconv.Itoa(t.Lines[i]), list: make([]value, len(row))}
		for j, cell := range row {
			point.list[j] = value{text: cell, place: point.place}
		}
		points.list[i] = point
	}
	s.top["points"], s.warnings = points, append(s.warnings, t.Warnings...)
	for key, label := range map[string]string{"x-label": t.XName, "y-label": t.YNames[0], "x-dates": map[bool]string{true: "true"}[t.Dates]} {
		if _, given := view[key]; !given && asLabel(label) != "" {
			view[key] = value{text: label, place: name}
		}
	}
	return nil
}

// asLabel returns a column's name, or nothing if an axis cannot show it.
func asLabel(name string) string {
	if len(name) > maxText || strings.ContainsFunc(name, unprintable) {
		return ""
	}
	return name
}

// Samples are two columns of a table, in the order of x.
type Samples struct {
	X, Y []float64
	// From and To are the first and last x, exactly.
	From, To       *big.Rat
	XLabel, YLabel string
	// Dates is set if x counts days from 1970-01-01.
	Dates    bool
	Warnings []string
}

// ReadSamples reads a table as Open does, but in float64, and so up to a greater length.
func ReadSamples(name string, flags [][2]string) (*Samples, error) {
	picks, _ := splitPicks(flags)
	raw, err := readFile(name)
	if err != nil {
		return nil, &Error{name, err}
	}
	source, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	t, err := readTable(name, source, picks)
	if err != nil {
		return nil, err
	}
	if len(t.YNames) > 1 {
		return nil, picks["y"].errorf("expected one column")
	}
	out := &Samples{X: make([]float64, len(t.Rows)), Y: make([]float64, len(t.Rows)), XLabel: asLabel(t.XName), YLabel: asLabel(t.YNames[0]), Dates: t.Dates, Warnings: t.Warnings}
	for i, row := range t.Rows {
		for j, column := range [][]float64{out.X, out.Y} {
			if column[i], err = strconv.ParseFloat(row[j], 64); err == nil {
				continue
			}
			exact, ok := new(big.Rat).SetString(row[j])
			if !ok || errors.Is(err, strconv.ErrRange) {
				return nil, &Error{fmt.Sprintf("%s:%d", name, t.Lines[i]), fmt.Errorf("%s is beyond the range of float64", quote(row[j]))}
			}
			column[i], _ = exact.Float64()
		}
	}
	out.From, _ = new(big.Rat).SetString(t.Rows[0][0])
	out.To, _ = new(big.Rat).SetString(t.Rows[len(t.Rows)-1][0])
	return out, nil
}

// inDays returns a window as a list, with any dates along x as numbers.
func (s *Scene) inDays(window value) value {
	if window.list == nil {
		window = window.split()
	}
	window.list = slices.Clone(window.list)
	for i, edge := range window.list[:min(2, len(window.list))] {
		if days, ok := tables.Date(edge.text); ok && s.view["x-dates"].text == "true" {
			window.list[i].text = days.RatString()
		}
	}
	return window
}

// shareScale gives a --scale of one factor to the overlaid tables, which have none of their own.
func (s *Scene) shareScale() {
	for i, over := range s.overlays {
		if v := s.top["scale"]; v.fromFlag && len(v.list) == 1 && over.top["scale"].place == assumed {
			s.overlays = slices.Clone(s.overlays)
			s.overlays[i] = over.Clone()
			s.overlays[i].top["scale"] = v
		}
	}
}

// Number reads a flag's text as the scene reads a number, with irrational ones to so many
// digits more than usual. If x is in dates, it also takes one such as 1990-06-30.
func (s *Scene) Number(flag, text string, digits int) (*big.Rat, error) {
	if days, ok := tables.Date(text); ok && s.view["x-dates"].text == "true" {
		return days, nil
	}
	n, err := newNumbers(s.params, uint(192+4*max(0, min(digits, maxDigits))))
	if err != nil {
		return nil, err
	}
	return n.number(value{text: text, place: flag})
}
