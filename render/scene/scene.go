// Package scene reads and writes scenes: a system, and how to look at it.
//
// A scene keeps its numbers as they were typed, so 0.1 is one tenth and
// "sqrt(3)/2" has as many digits as a zoom needs. docs/scenes.md lists the keys.
package scene

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/pngfile"
)

// maxBytes is the largest scene text that is read.
const maxBytes = 64 << 20

// An Error is a fault in what the user gave, and where it is.
type Error struct {
	Place string // a file and line, or a flag
	Err   error
}

func (e *Error) Error() string { return e.Place + ": " + e.Err.Error() }

// Unwrap returns the fault without its place.
func (e *Error) Unwrap() error { return e.Err }

// A Scene is a scene file, with any changes made by Set.
type Scene struct {
	name              string
	top, params, view table
	keyframes         []keyframe // they never change
}

type table map[string]value

// Load reads a gallery name, a scene file, or a PNG that frond wrote. A gallery
// name wins over a file of the same name, which "./" reaches.
func Load(name string) (*Scene, error) {
	if text, ok := GalleryText(name); ok {
		return Parse(name, []byte(text))
	}
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &Error{name, fmt.Errorf("there is no such file or gallery scene%s", suggest(name, Gallery(), "; frond gallery lists them"))}
	}
	if err != nil {
		return nil, &Error{name, withoutPath(err)}
	}
	defer func() { _ = file.Close() }()
	text, err := readScene(file)
	if err != nil {
		return nil, &Error{name, withoutPath(err)}
	}
	return Parse(name, text)
}

func readScene(file io.Reader) ([]byte, error) {
	head := make([]byte, len(pngfile.Signature))
	n, err := io.ReadFull(file, head)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	whole := io.MultiReader(bytes.NewReader(head[:n]), file)
	if string(head) == pngfile.Signature {
		return pngfile.ReadScene(whole, maxBytes)
	}
	return io.ReadAll(io.LimitReader(whole, maxBytes+1))
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// FromSystem makes a scene of a system in the plane, with the default view.
func FromSystem(system *ifs.System) (*Scene, error) {
	if system.Dim() != 2 {
		return nil, fmt.Errorf("a scene holds a system in the plane, but this one has dimension %d", system.Dim())
	}
	var rows, weights []string
	for n, weight := range system.Weights() {
		m := system.Map(n)
		rows = append(rows, fmt.Sprintf(`["%v", "%v", "%v", "%v", "%v", "%v"]`,
			m.At(0, 0), m.At(0, 1), m.At(1, 0), m.At(1, 1), m.At(0, 2), m.At(1, 2)))
		weights = append(weights, fmt.Sprint(weight))
	}
	return Parse("system", fmt.Appendf(nil, "kind = \"affine\"\nmaps = [%s]\nweights = [%s]",
		strings.Join(rows, ", "), strings.Join(weights, ", ")))
}

// Name is the gallery name, or the file's name without folder and extension.
func (s *Scene) Name() string {
	if _, ok := GalleryText(s.name); ok {
		return s.name
	}
	return strings.TrimSuffix(filepath.Base(s.name), filepath.Ext(s.name))
}

// Clone returns a scene that can be changed without changing s.
func (s *Scene) Clone() *Scene {
	return &Scene{s.name, maps.Clone(s.top), maps.Clone(s.params), maps.Clone(s.view), s.keyframes}
}

// Set does what a flag does: key is "scale", "set", "to" or a key of [view], and text
// is what would follow the flag. Resolve checks the value. Setting the depth or
// the address drops the other, if that came from the scene's file.
func (s *Scene) Set(key, text string) error {
	v := value{text: text, place: "--" + key, fromFlag: true}
	switch {
	case key == "set":
		return s.setParam(v)
	case key == "to":
		return s.setGoal(v)
	case key == "scale" && s.top["kind"].text != "interpolation":
		return v.errorf("only a scene of kind \"interpolation\" has scaling factors")
	case key == "scale":
		s.top[key] = v.split()
	case key == "window" || key == "margins":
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
