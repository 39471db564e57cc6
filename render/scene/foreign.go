package scene

import (
	"fmt"
	"strings"

	"github.com/frondlab/frond/render/internal/read/foreign"
	"github.com/frondlab/frond/render/internal/value"
)

// loadFractint makes an affine scene of an entry in an .ifs file.
func loadFractint(name, source string, picks value.Table) (*Scene, error) {
	system, err := readEntry(name, source, picks, foreign.ReadIFS)
	if err != nil {
		return nil, err
	}
	s, at := sceneOfEntry(name, system)
	if system.Space {
		at.setList(s.view, "axes", []string{"z", "x", "y"}) // Fractint's y is up
	}
	return s, nil
}

// loadFlame makes an affine scene of an entry in a .flame file.
func loadFlame(name, source string, picks value.Table) (*Scene, error) {
	system, err := readEntry(name, source, picks, foreign.ReadFlame)
	if err != nil {
		return nil, err
	}
	s, at := sceneOfEntry(name, system)
	at.setText(s.view, "style", string(Density))
	at.setText(s.view, "bare", "true")
	at.setText(s.view, "background", system.Background)
	at.setList(s.view, "window", system.Window)
	return s, nil
}

func readEntry(name, source string, picks value.Table, read func(source, entry string) (*foreign.System, error)) (*foreign.System, error) {
	if err := refusePicks(picks, "this file", "entry"); err != nil {
		return nil, err
	}
	system, err := read(source, picks["entry"].Text)
	return system, inFile(name, err)
}

// sceneOfEntry makes the part of a scene that does not depend on the file's format.
func sceneOfEntry(name string, system *foreign.System) (*Scene, entryPlace) {
	s, at := newScene(name), entryPlace(name)
	if system.Name != "" {
		at = entryPlace(name + ": entry " + value.Quote(system.Name))
	}
	for _, warning := range system.Warnings {
		s.warnings = append(s.warnings, name+": "+warning)
	}
	var colours [][]string
	for _, colour := range system.Colours {
		colours = append(colours, colour[:])
	}
	var gradient []string
	for _, rgb := range system.Gradient {
		gradient = append(gradient, fmt.Sprintf("%06x", rgb))
	}
	at.setText(s.system, "kind", "affine")
	at.setRows(s.system, "maps", system.Maps)
	at.setRows(s.system, "chaos", system.Chaos)
	at.setRows(s.system, "colors", colours)
	at.setList(s.system, "weights", system.Weights)
	at.setList(s.system, "opacity", system.Opacity)
	at.setList(s.system, "transform", system.Transform)
	at.setText(s.system, "gradient", strings.Join(gradient, " "))
	if system.Width > 0 {
		at.setText(s.view, "size", fmt.Sprintf("%dx%d", system.Width, system.Height))
	}
	return s, at
}

// An entryPlace is the place of all that an entry gives. Its methods set a key, unless the
// entry has nothing for it.
type entryPlace string

func (at entryPlace) setText(t value.Table, key, text string) {
	if text != "" {
		t[key] = value.Value{Text: text, Place: string(at)}
	}
}

func (at entryPlace) setList(t value.Table, key string, texts []string) {
	if texts != nil {
		t[key] = value.ListOf(string(at), texts)
	}
}

func (at entryPlace) setRows(t value.Table, key string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	all := value.Value{Place: string(at)}
	for _, row := range rows {
		all.List = append(all.List, value.ListOf(string(at), row))
	}
	t[key] = all
}
