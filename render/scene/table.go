package scene

import (
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/frondlab/frond/render/internal/read/table"
	"github.com/frondlab/frond/render/internal/value"
)

// assumedScale is the scaling factor of a table, which gives none.
var assumedScale = value.Value{Text: "0.25", Place: "`scale` (assumed)"}

func (s *Scene) assumesScale() bool { return s.system["scale"].Place == assumedScale.Place }

// dataKeys lists the keys that name a table and say how to read it. They are gone once it is read.
func dataKeys() []string { return append([]string{"data"}, tableKeys()...) }

// loadTable makes a scene of the function through a table's points.
func loadTable(name, source string, picks value.Table) (*Scene, error) {
	if err := refusePicks(picks, "a table", tableKeys()...); err != nil {
		return nil, err
	}
	s := newScene(name)
	s.system["kind"] = value.Value{Text: "interpolation", Place: name}
	s.system["scale"] = assumedScale
	if err := s.takeTable(s, name, source, picks); err != nil {
		return nil, err
	}
	return s, nil
}

func readTable(name, source string, picks value.Table) (*table.Table, error) {
	options := table.Options{X: picks["x"].Text, Decimal: picks["decimal"].Text, Dates: picks["dates"].Text, Repeats: picks["repeats"].Text}
	if y, given := picks["y"]; given {
		// A flag parts its columns by commas, but in a file a comma is part of the name.
		if y.List == nil && y.Override {
			y = y.Split()
		}
		options.Y = textsOf(y)
	}
	t, err := table.Read(source, options)
	if err != nil {
		return nil, inFile(name, err)
	}
	for i, warning := range t.Warnings {
		t.Warnings[i] = name + ": " + warning
	}
	return t, nil
}

// readData replaces each key "data" by the points of the table that it names, so that the scene
// stands alone from then on. The picks are for the scene's own table, and not an overlay's.
func (s *Scene) readData(picks value.Table) error {
	if !s.system.Has("data") {
		if err := refusePicks(picks, "a scene that names no table"); err != nil {
			return err
		}
	}
	if err := s.readLayerData(s, picks); err != nil {
		return err
	}
	for _, over := range s.overlays {
		if err := s.readLayerData(over, nil); err != nil {
			return err
		}
	}
	return nil
}

// readLayerData is readData for one of the scene's layers. The picks replace its own keys.
func (s *Scene) readLayerData(layer *Scene, picks value.Table) error {
	keys := value.Table{}
	for _, key := range dataKeys() {
		if v, given := layer.system[key]; given {
			keys[key] = v
		}
		if v, given := picks[key]; given {
			keys[key] = v
		}
		delete(layer.system, key)
	}
	data, given := keys["data"]
	if !given {
		return refusePicks(keys, "a scene that names no table")
	}
	if layer.system.Has("points") {
		return data.Errorf("give points or data, but not both")
	}
	path := data.Text
	if !filepath.IsAbs(path) {
		// filepath.Join would shorten "./-" to the name of standard input.
		path = filepath.Dir(s.name) + string(filepath.Separator) + path
	}
	raw, err := readFile(path)
	if err != nil {
		return data.Errorf("cannot read %s: %w", value.Quote(path), err)
	}
	name := filepath.Clean(path)
	source, err := decode(name, raw)
	if err != nil {
		return err
	}
	return s.takeTable(layer, name, source, keys)
}

// takeTable gives one of the scene's layers the points of a table. The scene's view takes the
// columns' names, unless it has labels of its own.
func (s *Scene) takeTable(layer *Scene, name, source string, picks value.Table) error {
	t, err := readTable(name, source, picks)
	if err != nil {
		return err
	}
	if len(t.Rows) > value.MaxRows {
		return &Error{Place: name, Err: fmt.Errorf("the table has %d points, and the limit for a function through them all is %d; frond fit takes more", len(t.Rows), value.MaxRows)}
	}
	points := value.Value{Place: name, List: make([]value.Value, len(t.Rows))}
	for i, row := range t.Rows {
		points.List[i] = value.ListOf(name+":"+strconv.Itoa(t.Lines[i]), row)
	}
	layer.system["points"] = points
	layer.warnings = append(layer.warnings, t.Warnings...)

	offer := func(key, text string) {
		if text != "" && !s.view.Has(key) {
			s.view[key] = value.Value{Text: text, Place: name}
		}
	}
	offer("x-label", asLabel(t.XName))
	offer("y-label", asLabel(t.YNames[0]))
	if t.Dates {
		offer("x-dates", "true")
	}
	return nil
}

// asLabel returns a column's name, or nothing if an axis cannot show it.
func asLabel(name string) string {
	if !value.IsLabel(name) {
		return ""
	}
	return name
}

// days reads a date as days from 1970-01-01, if the scene's x is in dates.
func (s *Scene) days(text string) (days *big.Rat, isDate bool) {
	if s.view["x-dates"].Text != "true" {
		return nil, false
	}
	return table.Date(text)
}

// inDays returns a window as a list, with any dates along x as numbers.
func (s *Scene) inDays(window value.Value) value.Value {
	if window.List == nil {
		window = window.Split()
	}
	window.List = slices.Clone(window.List)
	for i := range min(2, len(window.List)) {
		if days, isDate := s.days(window.List[i].Text); isDate {
			window.List[i].Text = days.RatString()
		}
	}
	return window
}
