// Package scene reads and writes scenes: a system, and how to look at it.
//
// A scene keeps its numbers as they were typed, so 0.1 is one tenth and
// "sqrt(3)/2" has as many digits as a zoom needs. docs/scenes.md lists the keys.
package scene

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
)

// Limits on a scene's text. Entries are counted by their commas and lines, before they take memory.
const (
	maxBytes   = 64 << 20
	maxEntries = 1 << 22
)

// An Error is a fault in what the user gave, and where it is.
type Error struct {
	Place string // a file and line, or a flag
	Err   error
}

func (e *Error) Error() string { return e.Place + ": " + e.Err.Error() }

// Unwrap returns the fault without its place.
func (e *Error) Unwrap() error { return e.Err }

// A Scene is a scene file, with any changes made by Set. Goroutines may share one that none
// of them changes.
type Scene struct {
	name              string
	top, params, view table
	keyframes         []keyframe // they never change
	overlays          []*Scene   // likewise
	warnings          []string
	built             *memo
}

func newScene(name string) *Scene {
	return &Scene{name: name, top: table{}, params: table{}, view: table{}, built: &memo{}}
}

type table map[string]value

// FromSystem makes a scene of a system in the plane or in space, with the default view.
func FromSystem(system *ifs.System) (*Scene, error) {
	dim := system.Dim()
	if dim != 2 && dim != 3 {
		return nil, fmt.Errorf("a scene holds a system in the plane or in space, but this one has dimension %d", dim)
	}
	var rows, weights [][]string
	for n, weight := range system.Weights() {
		var linear, shift []string
		for i := range dim {
			for j := range dim {
				linear = append(linear, system.Map(n).At(i, j).String())
			}
			shift = append(shift, system.Map(n).At(i, dim).String())
		}
		rows, weights = append(rows, append(linear, shift...)), append(weights, []string{fmt.Sprint(weight)})
	}
	s := newScene("system")
	s.top["kind"] = value{text: "affine", place: s.name}
	return s, errors.Join(s.SetRows("maps", rows), s.SetRows("weights", weights))
}

// Warnings says what was skipped or assumed in reading the scene.
func (s *Scene) Warnings() []string {
	warnings := slices.Clone(s.warnings)
	if v := s.top["scale"]; v.place == assumed {
		warnings = append(warnings, "the scaling factor is "+v.text+"; --scale sets it, and 0 joins the points by lines")
	}
	for _, over := range s.overlays {
		warnings = append(warnings, over.warnings...)
		if v := over.top["scale"]; v.place == assumed && s.top["scale"].place != assumed {
			warnings = append(warnings, over.name+": the scaling factor is "+v.text+"; to set it, overlay a scene with the keys data and scale")
		}
	}
	return warnings
}

// Name is the gallery name, or the file's name without folder and extension.
func (s *Scene) Name() string {
	if _, ok := GalleryText(s.name); ok {
		return s.name
	}
	if s.name == "-" {
		return "stdin"
	}
	return strings.TrimSuffix(filepath.Base(s.name), filepath.Ext(s.name))
}

// Clone returns a scene that can be changed without changing s.
func (s *Scene) Clone() *Scene {
	clone := *s
	clone.top, clone.params, clone.view = maps.Clone(s.top), maps.Clone(s.params), maps.Clone(s.view)
	return &clone
}

// Set does what a flag does: key is "scale", "set", "to", "show", "transform", "overlay"
// (which reads a scene, as Load does) or a key of [view], and text
// is what would follow the flag. Resolve checks the value. Setting the depth or
// the address drops the other, if that came from the scene's file.
func (s *Scene) Set(key, text string) error {
	v := value{text: text, place: "--" + key, fromFlag: true}
	switch {
	case key == "set":
		return s.setParam(v)
	case key == "to":
		return s.setGoal(v)
	case key == "overlay":
		return s.loadOverlay(text)
	case key == "scale" && !s.has(key):
		return v.errorf("a scene of kind %q has no scaling factors", s.top["kind"].text)
	case key == "transform" && !s.has(key):
		return v.errorf("a scene of kind %q takes no transform", s.top["kind"].text)
	case key == "scale" || key == "transform":
		s.top[key] = v.split()
		s.shareScale()
	case key == "show":
		s.top[key] = v
	case slices.Contains([]string{"window", "margins", "axes", "camera"}, key):
		s.view[key] = v.split()
	case slices.Contains(viewKeys, key):
		s.view[key] = v
	default:
		return v.errorf("there is no such setting%s", suggest(key, viewKeys, ""))
	}
	if other := map[string]string{"depth": "address", "address": "depth"}[key]; !s.view[other].fromFlag {
		delete(s.view, other)
	}
	return nil
}

func (s *Scene) setParam(v value) error {
	name, text, ok := strings.Cut(v.text, "=")
	if name = strings.TrimSpace(name); !ok {
		return v.errorf("expected name=value, but found %s", quote(v.text))
	}
	if _, ok := s.params[name]; !ok {
		if len(s.params) == 0 {
			return v.errorf("%s has no [params], so there is no %s to set", s.name, quote(name))
		}
		return v.errorf("%s has no parameter %s; it has %s", s.name, quote(name), strings.Join(s.params.keys(), ", "))
	}
	s.params[name] = value{text: text, place: "--set " + name, fromFlag: true}
	return nil
}

// Blame returns err as an *Error at the place where a key got its value, or at
// the scene if it has none.
func (s *Scene) Blame(key string, err error) error {
	for _, t := range []table{s.view, s.top} {
		if v, ok := t[key]; ok {
			return v.errorf("%w", err)
		}
	}
	return &Error{s.name, err}
}

func (t table) keys() []string { return slices.Sorted(maps.Keys(t)) }

// has reports whether the scene's kind takes a key.
func (s *Scene) has(key string) bool { return slices.Contains(kindKeys[s.top["kind"].text], key) }
