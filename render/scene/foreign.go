package scene

import (
	"fmt"
	"strings"

	"github.com/frondlab/frond/render/internal/read/foreign"
)

// readForeign makes an affine scene of an entry in a Fractint or flam3 file.
func readForeign(name, source string, picks table, flame bool) (*Scene, error) {
	if err := picks.only("this file", "entry"); err != nil {
		return nil, err
	}
	read := map[bool]func(source, entry string) (*foreign.System, error){false: foreign.ReadIFS, true: foreign.ReadFlame}[flame]
	f, err := read(source, picks["entry"].text)
	if err != nil {
		return nil, inFile(name, err)
	}
	s, place := newScene(name), name
	if f.Name != "" {
		place += ": entry " + quote(f.Name)
	}
	for _, warning := range f.Warnings {
		s.warnings = append(s.warnings, name+": "+warning)
	}
	word := func(t table, key, text string) {
		if text != "" {
			t[key] = value{text: text, place: place}
		}
	}
	listOf := func(texts []string) value {
		list := value{place: place, list: []value{}}
		for _, text := range texts {
			list.list = append(list.list, value{text: text, place: place})
		}
		return list
	}
	list := func(t table, key string, texts []string) {
		if texts != nil {
			t[key] = listOf(texts)
		}
	}
	rows := func(key string, rows [][]string) {
		for _, row := range rows {
			s.top[key] = value{place: place, list: append(s.top[key].list, listOf(row))}
		}
	}
	word(s.top, "kind", "affine")
	rows("maps", f.Maps)
	rows("chaos", f.Chaos)
	list(s.top, "weights", f.Weights)
	list(s.top, "opacity", f.Opacity)
	list(s.top, "transform", f.Transform)
	for _, colour := range f.Colours {
		rows("colors", [][]string{colour[:]})
	}
	var gradient []string
	for _, colour := range f.Gradient {
		gradient = append(gradient, fmt.Sprintf("%06x", colour))
	}
	word(s.top, "gradient", strings.Join(gradient, " "))
	if f.Space {
		// Fractint's y is up.
		list(s.view, "axes", []string{"z", "x", "y"})
	}
	if flame {
		word(s.view, "style", "density")
		word(s.view, "bare", "true")
		word(s.view, "background", f.Background)
		list(s.view, "window", f.Window)
	}
	if f.Width > 0 {
		word(s.view, "size", fmt.Sprintf("%dx%d", f.Width, f.Height))
	}
	return s, nil
}
